"""Code points, bytes, encodings and the locale. Strings are always Unicode inside rlike."""

import codecs
import sys
import unicodedata
from dataclasses import dataclass, field

import numpy as np

from rlike.runtime import Strings, Texts, builtin, invalid, session
from rlike.values import (
    NA_INT,
    RError,
    Value,
    Vector,
    as_ints,
    as_string,
    as_strings,
    box,
    character,
    integer,
    is_list,
    logical,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.base.strings import map_texts

_LOCALE = "C.UTF-8"
_CATEGORIES = ("LC_COLLATE", "LC_CTYPE", "LC_MONETARY", "LC_TIME")
_OTHER_CATEGORIES = ("LC_ALL", "LC_NUMERIC", "LC_MESSAGES", "LC_PAPER", "LC_MEASUREMENT")
# Letters and marks that do not decompose into an ASCII one and an accent.
_TRANSLITERATIONS = str.maketrans("øØłŁđĐ‘’“”–", "oOlLdD''\"\"-") | str.maketrans(
    {"ß": "ss", "æ": "ae", "Æ": "AE", "œ": "oe", "Œ": "OE", "€": "EUR", "—": "--"}
)


def _bytes(text: str) -> bytes:
    return text.encode("utf-8", "surrogateescape")


def _raw(data: bytes) -> Vector:
    return Vector("raw", np.frombuffer(data, np.uint8).copy())


@builtin("utf8ToInt(x)")
def utf8_to_int(x: Vector) -> Value:
    """The code points of one string.

    > utf8ToInt("AB")
    [1] 65 66
    """
    if x.kind != "character" or len(x.data) != 1:
        raise RError("argument should be a character vector of length 1")
    return integer([NA_INT] if x.data[0] is None else [*map(ord, x.data[0])])


@builtin(
    "intToUtf8(x, multiple = FALSE, allow_surrogate_pairs = FALSE)", refuses="allow_surrogate_pairs"
)
def int_to_utf8(x: Value, multiple: bool) -> Value:
    """The string with these code points, or with `multiple` one string for each."""
    chars = [
        chr(code).strip("\0") if 0 <= code < 0xD800 or 0xDFFF < code <= sys.maxunicode else None
        for code in as_ints(x).tolist()
    ]
    if multiple:
        return character(chars)
    return character([None if None in chars else "".join(filter(None, chars))])


@builtin("charToRaw(x)")
def char_to_raw(x: Vector) -> Value:
    """The UTF-8 bytes of one string."""
    if x.kind != "character" or not len(x.data):
        raise RError("argument must be a character vector of length 1")
    return _raw(_bytes(as_string(x)))


@builtin("rawToChar(x, multiple = FALSE)")
def raw_to_char(x: Vector, multiple: bool) -> Value:
    """The string that these UTF-8 bytes spell, or with `multiple` one string for each byte."""
    if x.kind != "raw":
        raise RError("argument 'x' must be a raw vector")
    chunks = [bytes([byte]) for byte in x.data.tolist()] if multiple else [x.data.tobytes()]
    return character([chunk.rstrip(b"\0").decode("utf-8", "surrogateescape") for chunk in chunks])


def _codec(name: str, source: str, target: str) -> str:
    try:
        return codecs.lookup(name.partition("//")[0] or "utf-8").name
    except LookupError:
        raise RError(f"unsupported conversion from '{source}' to '{target}'") from None


def _fits(char: str, codec: str) -> bool:
    try:
        char.encode(codec)
    except UnicodeError:
        return False
    return True


def _stand_in(char: str, reader: str, codec: str, target: str, sub: str | None) -> str | None:
    """What replaces a character that the target encoding lacks."""
    if "//TRANSLIT" in target.upper():
        parts = unicodedata.normalize("NFKD", char.translate(_TRANSLITERATIONS))
        return "".join(part for part in parts if _fits(part, codec)) or "?"
    if "//IGNORE" in target.upper():
        return ""
    source = char.encode(reader) if _fits(char, reader) else _bytes(char)
    if sub == "byte":
        return "".join(f"<{byte:02x}>" for byte in source)
    if sub == "c99":
        return f"\\u{ord(char):04x}"
    if sub == "Unicode":
        return f"<U+{ord(char):04X}>"
    return None if sub is None else sub * len(source)


@builtin("iconv(x, from = '', to = '', sub = NA, mark = TRUE, toRaw = FALSE)", ignores="mark")
def iconv(x: Value, source: str, target: str, sub: Texts, to_raw: bool) -> Value:
    """Convert strings between encodings. One that `to` cannot hold becomes NA, or takes `sub`.

    Text that has been read is already Unicode, so `from` matters only for undecoded bytes.
    """
    reader, writer = _codec(source, source, target), _codec(target, source, target)

    def convert(text: str) -> str | None:
        if not _fits(text, "utf-8"):
            text = _bytes(text).decode(reader, "surrogateescape")
        chars = [
            c if _fits(c, writer) else _stand_in(c, reader, writer, target, sub[0]) for c in text
        ]
        return None if None in chars else "".join(filter(None, chars))

    if is_list(x):
        if any(type_of(item) not in ("raw", "NULL") for item in box(x).data):
            raise RError("'x' must be a character vector or a list of NULL or raw vectors")
        x = character(
            None if raw is None else bytes(raw.data).decode(reader, "replace")
            for raw in box(x).data
        )
    converted = map_texts(x, convert)
    if to_raw:
        return r_list(
            None if text is None else _raw(text.encode(writer)) for text in converted.data
        )
    return converted


@builtin("Encoding(x)")
def encoding(x: Vector) -> Value:
    """The encoding of each string: "unknown" for ASCII, as in R, and "UTF-8" otherwise."""
    if x.kind != "character":
        raise RError("a character vector argument expected")
    return character(["unknown" if text.isascii() else "UTF-8" for text in as_strings(x)])


@builtin("`Encoding<-`(x, value)")
def set_encoding(x: Vector, value: Strings) -> Value:
    """Declare an encoding. This changes only strings that hold undecoded bytes."""
    if x.kind != "character":
        raise RError("a character vector argument expected")
    return iconv(x, "latin1", "UTF-8", [None], False) if value[:1] == ["latin1"] else x


@builtin("enc2utf8(x)", aliases="enc2native")
def enc2utf8(x: Vector) -> Value:
    """The strings as they are, since rlike's are always Unicode."""
    if x.kind != "character":
        raise RError("argument is not a character vector")
    return x


@builtin("validUTF8(x)", aliases="validEnc")
def valid_utf8(x: Strings) -> Value:
    """Whether each string is free of undecoded bytes."""
    return logical([_fits(text, "utf-8") for text in x])


@dataclass
class _Locale:
    names: dict[str, str] = field(default_factory=lambda: dict.fromkeys(_CATEGORIES, _LOCALE))


@builtin("Sys.getlocale(category = 'LC_ALL')")
def get_locale(category: str) -> str:
    """The locale's name, for one category or for all."""
    if category not in (*_CATEGORIES, *_OTHER_CATEGORIES):
        raise invalid("category")
    names = session().state(_Locale).names
    if category != "LC_ALL":
        return names.get(category, "C")
    order = ("LC_CTYPE", "LC_NUMERIC", "LC_TIME", "LC_COLLATE", "LC_MONETARY", "LC_MESSAGES")
    return ";".join(f"{name}={names.get(name, 'C')}" for name in order)


@builtin("Sys.setlocale(category = 'LC_ALL', locale = '')")
def set_locale(category: str, locale: str) -> str:
    """Choose a locale. rlike has only C, with English month and day names.

    Any other gives "" and a warning, as R does where that locale is not installed.
    """
    get_locale(category)
    if locale not in ("", "C", "POSIX", "C.UTF-8", "C.utf8"):
        warning(f'OS reports request to set locale to "{locale}" cannot be honored')
        return ""
    for name in _CATEGORIES if category == "LC_ALL" else (category,):
        session().state(_Locale).names[name] = locale.replace("POSIX", "C") or _LOCALE
    return get_locale(category)


@builtin("l10n_info()")
def l10n_info() -> Value:
    """What kind of character set the session uses."""
    return r_list({"MBCS": True, "UTF-8": True, "Latin-1": False, "codeset": "UTF-8"})
