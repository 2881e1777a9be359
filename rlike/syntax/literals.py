"""How R spells constants, strings and names."""

import math
import re
import unicodedata

from rlike.values import MAX_INT, NA, NA_REAL, RError, Value, complex_vector, na_vector

CONSTANTS: dict[str, Value] = {
    "TRUE": True,
    "FALSE": False,
    "NULL": None,
    "NA": NA,
    "NaN": math.nan,
    "Inf": math.inf,
    "NA_real_": NA_REAL,
    "NA_integer_": na_vector("integer"),
    "NA_character_": na_vector("character"),
    "NA_complex_": na_vector("complex"),
}
KEYWORDS = {
    "if": "IF",
    "else": "_ELSE",
    "while": "WHILE",
    "for": "FOR",
    "in": "_IN",
    "repeat": "REPEAT",
    "function": "FUNCTION",
    "break": "JUMP",
    "next": "JUMP",
}

_SYNTACTIC = re.compile(r"(?:[^\W\d_]|\.(?![0-9]))[\w.]*")
_ESCAPE = re.compile(
    r"\\(?:([0-7]{1,3})|x([0-9a-fA-F]{1,2})|[uU]\{([0-9a-fA-F]{1,8})\}"
    r"|u([0-9a-fA-F]{1,4})|U([0-9a-fA-F]{1,8})|(.))",
    re.DOTALL,
)
_CONTROLS = dict(zip("abfnrtv", "\a\b\f\n\r\t\v"))
_ESCAPED = {char: "\\" + letter for letter, char in _CONTROLS.items()} | {"\\": "\\\\"}


def read_number(text: str) -> Value:
    digits = text[:-1] if text[-1] in "Li" else text
    try:
        number = float.fromhex(digits) if digits[:2] in ("0x", "0X") else float(digits)
    except OverflowError:
        number = math.inf
    if text[-1] == "i":
        return complex_vector([complex(0, number)])
    return int(number) if text[-1] == "L" and number.is_integer() and number <= MAX_INT else number


def read_string(text: str) -> str:
    """The contents of a quoted string or name."""
    if text[0] in "rR":
        fence = len(text) - len(text[2:].lstrip("-"))
        return text[fence + 1 : -fence]
    return _ESCAPE.sub(_unescape, text[1:-1]) if "\\" in text else text[1:-1]


def _unescape(match: re.Match[str]) -> str:
    char = match[6]
    if char is None:
        code = int(match[match.lastindex or 0], 8 if match[1] else 16)
        if code == 0:
            raise RError("nul character not allowed")
        if code > 0x10FFFF or 0xD800 <= code <= 0xDFFF:
            raise RError(f"invalid Unicode point {code:x}")
        return chr(code)
    if char in _CONTROLS or char in "\\\"'` \n":
        return _CONTROLS.get(char, char)
    start = f'character string starting ""{match.string[: match.end()]}"'
    problem = "used without hex digits" if char in "xuU" else "is an unrecognized escape"
    raise RError(
        f"'\\{char}' {problem} in {start}",
        hint="In a Windows path, write / or \\\\ for each backslash.",
    )


def quote_string(text: str, quote: str = '"') -> str:
    """The text as R source."""
    if text.isprintable() and "\\" not in text and quote not in text:
        return quote + text + quote
    return quote + "".join(_escape(char, quote) for char in text) + quote


def _escape(char: str, quote: str) -> str:
    if char == quote:
        return "\\" + char
    if char in _ESCAPED or unicodedata.category(char) != "Cc":
        return _ESCAPED.get(char, char)
    return f"\\{ord(char):03o}" if ord(char) < 128 else f"\\u{ord(char):04x}"


def is_syntactic(name: str) -> bool:
    """Whether the name can be written without backticks."""
    return bool(_SYNTACTIC.fullmatch(name)) and name not in KEYWORDS and name not in CONSTANTS


def quote_name(name: str) -> str:
    return name if not name or is_syntactic(name) else quote_string(name, "`")
