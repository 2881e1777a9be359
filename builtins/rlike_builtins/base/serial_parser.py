"""rdata's parser, taught to read raw vectors."""

from typing import Any

from rdata.parser import RObjectType, parse_data
from rdata.parser._xdr import ParserXDR

_XDR_HEADERS = (b"RDX2\nX\n", b"RDX3\nX\n", b"X\n")


class _Parser(ParserXDR):  # type: ignore[misc]
    """A raw vector is stored just as a string is, so it is read as one and then given its type."""

    def parse_R_object(self, *lists: Any, **options: Any) -> Any:
        place = self.file.tell() + 3
        with self.file.getbuffer() as data:
            has_flags = options.get("info_int") is None and place < len(data)
            is_raw = has_flags and data[place] == RObjectType.RAW.value
            if is_raw:
                data[place] = RObjectType.CHAR.value
        node = super().parse_R_object(*lists, **options)
        if is_raw:
            node.info.type = RObjectType.RAW
        return node


def parse_saved(data: bytes) -> Any:
    """The root node of an uncompressed file."""
    for header in _XDR_HEADERS:
        if data.startswith(header):
            body = memoryview(data)[len(header) :]
            parser = _Parser(body, expand_altrep=False, altrep_constructor_dict={})
            root = parser.parse_all().object
            parser.check_complete()
            return root
    return parse_data(data, expand_altrep=False).object
