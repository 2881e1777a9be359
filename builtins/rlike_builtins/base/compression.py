"""The three compressions of R's files: gzip, bzip2 and xz."""

import importlib
import io
import zlib

# A few compressed kilobytes can unpack to more than any machine holds.
MOST_UNPACKED_BYTES = 1 << 30
_SIGNATURES = {b"\x1f\x8b": "gzip", b"\xfd7zXZ\0": "lzma"} | {
    b"BZh%d1AY&SY" % level: "bz2" for level in range(1, 10)
}
_MODULES = {"gzip": "gzip", "bzip2": "bz2", "xz": "lzma"}
METHODS = tuple(_MODULES)


def decompressed(data: bytes) -> bytes:
    """The data unpacked if it is compressed, else as it is. Raises ValueError if it is damaged."""
    module = next((name for start, name in _SIGNATURES.items() if data.startswith(start)), None)
    if module is None:
        return data
    from lzma import LZMAError

    unpacked = io.BytesIO()
    try:
        with importlib.import_module(module).open(io.BytesIO(data)) as source:
            while piece := source.read(1 << 24):
                if unpacked.write(piece) and unpacked.tell() > MOST_UNPACKED_BYTES:
                    raise ValueError("it unpacks to more than 1 GB")
    except (EOFError, OSError, zlib.error, LZMAError):
        raise ValueError("it is damaged or cut short") from None
    return unpacked.getvalue()


def compressed(data: bytes, method: str) -> bytes:
    module = importlib.import_module(_MODULES[method])
    return module.compress(data, 6, mtime=0) if method == "gzip" else module.compress(data)
