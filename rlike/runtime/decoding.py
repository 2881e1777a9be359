"""Bytes to text, for scripts and data as people save them."""

import codecs
import re

# UTF-32 comes first, as its little-endian mark begins with that of UTF-16.
_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32-le"),
    (codecs.BOM_UTF32_BE, "utf-32-be"),
    (codecs.BOM_UTF8, "utf-8"),
    (codecs.BOM_UTF16_LE, "utf-16-le"),
    (codecs.BOM_UTF16_BE, "utf-16-be"),
)
_R_NAMES = {
    "ucs-2le": "utf-16-le",
    "ucs-2be": "utf-16-be",
    "ucs-2": "utf-16",
    "macroman": "mac-roman",
}
_UNSPECIFIED = ("", "unknown", "native.enc", "utf-8", "utf8", "utf-8-bom")
_SIGNATURES = (
    (b"PK\x03\x04", "an Excel workbook or a zip archive"),
    (b"\xd0\xcf\x11\xe0", "an Excel or Word file"),
    (b"%PDF-", "a PDF document"),
    (b"\x89PNG", "an image"),
    (b"\xff\xd8\xff", "an image"),
    (b"\x1f\x8b", "a compressed file, perhaps from save() or saveRDS()"),
    (b"RDX2\n", "a file from save()"),
    (b"RDX3\n", "a file from save()"),
    (b"X\n\0\0\0", "a file from saveRDS()"),
)
_MIXED = "mixed"
_FAMILIAR_NAMES = {"cp1252": "Windows-1252", "gb18030": "GBK", _MIXED: "UTF-8 and Windows-1252"}
_SAMPLE = 65536
_CONTROL = re.compile("[\x01-\x06\x0e-\x19\x1c-\x1f]")
_HIGH_RUN = re.compile(rb"[\x80-\xff]+")
# Two characters of GB 2312 in a row, or one that is not inside a Latin word.
_CHINESE = re.compile(rb"[\xa1-\xf7]{3}[\xa1-\xfe]|(?<![A-Za-z])[\xa1-\xd7][\xa1-\xfe](?![A-Za-z])")
# Windows-1252, with its five unassigned bytes taken as in Latin-1.
_WESTERN = "".join(bytes([code]).decode("cp1252", "ignore") or chr(code) for code in range(256))


def decode_text(data: bytes, encoding: str | None = None) -> str:
    """The text in `data`, without a byte-order mark and with "\\n" for every line end.

    A mark outranks `encoding`; with neither, the encoding is told from the bytes. Raises
    ValueError, in words that can follow "cannot read 'name': ", if the data is not text.
    """
    for signature, kind in _SIGNATURES:
        if data.startswith(signature):
            raise ValueError(f"it is not a text file, but {kind}")
    text = _decode(data, encoding)
    sample = text[:_SAMPLE]
    text = text.lstrip("\ufeff").rstrip("\0").removesuffix("\x1a")  # Ctrl-Z ends DOS files
    if "\0" in text or (sample and not text.strip() and "\0" in sample):
        raise ValueError("it is a binary file, not text")
    if len(_CONTROL.findall(sample)) > 2 + len(sample) // 50:
        raise ValueError("it is a binary file, not text")
    if "\r" in text:
        text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    return text


def codec_name(encoding: str) -> str:
    """Python's name for an encoding as R users spell it."""
    name = encoding.lower()
    try:
        name = codecs.lookup(_R_NAMES.get(name, name.replace("utf-8-bom", "utf-8-sig"))).name
        "".encode(name)
    except (LookupError, ValueError):
        raise ValueError(f"the encoding '{encoding}' is not known") from None
    return name


def foreign_encoding(data: bytes, encoding: str | None = None) -> str | None:
    """The encoding that `decode_text` finds by itself, if it is not UTF-8: for telling the user."""
    if encoding is not None and encoding.lower() not in _UNSPECIFIED:
        return None
    marked = next((codec for mark, codec in _MARKS if data.startswith(mark)), None)
    codec = marked or _unmarked_codec(data)
    return None if codec == "utf-8" else _FAMILIAR_NAMES.get(codec, codec[:6].upper())


def _decode(data: bytes, encoding: str | None) -> str:
    for mark, codec in _MARKS:
        if data.startswith(mark):
            return _strictly(data[len(mark) :], codec)
    named = encoding is not None and encoding.lower() not in _UNSPECIFIED
    codec = codec_name(encoding or "") if named else _unmarked_codec(data)
    if codec == _MIXED:
        return "\n".join(map(_utf8_or_western, data.split(b"\n")))
    # As in R and in browsers, Latin-1 is read as its superset.
    return _western(data) if codec in ("iso8859-1", "cp1252") else _strictly(data, codec)


def _unmarked_codec(data: bytes) -> str:
    if wide := _unmarked_utf16(data[:_SAMPLE]):
        return wide
    if data.isascii() or _is_valid(data, "utf-8"):
        return "utf-8"
    if _mostly_utf8(data):
        return _MIXED
    runs = _HIGH_RUN.findall(data)
    # Chinese characters are pairs of high bytes, where Western accents mostly stand alone.
    paired = sum(len(run) - len(run) % 2 for run in runs)
    seems_chinese = paired >= 0.8 * sum(map(len, runs)) and _CHINESE.search(data)
    return "gb18030" if seems_chinese and _is_valid(data, "gb18030") else "cp1252"


def _is_valid(data: bytes, codec: str) -> bool:
    try:
        data.decode(codec)
    except UnicodeDecodeError:
        return False
    return True


def _strictly(data: bytes, codec: str) -> str:
    try:
        return data.decode(codec)
    except UnicodeError:
        raise ValueError(f"it is not valid {codec.upper()} text") from None


def _unmarked_utf16(sample: bytes) -> str | None:
    """Mostly Latin text in UTF-16 has a zero in every other byte."""
    even, odd = sample[::2].count(0), sample[1::2].count(0)
    if max(even, odd) <= len(sample) // 4 or min(even, odd) > len(sample) // 40:
        return None
    return "utf-16-le" if odd > even else "utf-16-be"


def _mostly_utf8(data: bytes) -> bool:
    """Whether a few lines in a code page were pasted into a UTF-8 file."""
    text = data.decode("utf-8", "replace")
    damaged = text.count("\ufffd")
    return len(text) - len(text.encode("ascii", "ignore")) - damaged > 2 * damaged


def _utf8_or_western(line: bytes) -> str:
    try:
        return line.decode("utf-8")
    except UnicodeDecodeError:
        return _western(line)


def _western(data: bytes) -> str:
    return data.decode("latin-1").translate(_WESTERN)
