"""Fields of text as R vectors, of a given type or of the simplest one that fits."""

import re
from collections.abc import Collection

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.values import (
    MAX_INT,
    NA_INT,
    NA_REAL,
    Kind,
    RError,
    Vector,
    character,
    coerce,
    complex_vector,
    double,
    logical,
    parse_number,
)
from rlike.values.numerals import parse_complex

_TRUTH = {
    **dict.fromkeys(("T", "TRUE", "True", "true"), 1),
    **dict.fromkeys(("F", "FALSE", "False", "false"), 0),
}
_NOT_IN_INTEGERS = re.compile(r"[^-+0-9\n ]| \n| $")
SPREADSHEET_ERROR = r"#(N/A|DIV/0!|VALUE!|REF!|NUM!|NAME\?|NULL!)"
_MISSING_MARK = re.compile(
    rf"(?i)n[./]?[ad]\.?|null|none|missing|[-.?*]{{1,2}}|{SPREADSHEET_ERROR}"
)
_EXPECTED = {"double": "a real", "integer": "an integer", "logical": "a logical"}


def is_number(field: str, dec: str = ".") -> bool:
    """Whether the field spells a number. A blank or "NA" does not."""
    return field.strip() not in ("", "NA") and parse_number(_with_point(field, dec)) is not None


def marks_missing(field: str) -> bool:
    """Whether the field is one of the ways that people and spreadsheets write "no value"."""
    return _MISSING_MARK.fullmatch(field.strip()) is not None


def text_vector(fields: list[str], na_strings: Collection[str]) -> Vector:
    absent = frozenset(na_strings)
    if absent.isdisjoint(fields):
        return character(fields)
    return character([None if field in absent else field for field in fields])


def simplest_vector(fields: list[str], na_strings: Collection[str], dec: str = ".") -> Vector:
    """Logical, integer, double, complex or else character, as `type.convert` chooses."""
    first = next((each for each in fields if each.strip() and each not in na_strings), "T")
    converted = None
    if first in _TRUTH:
        converted = _logicals(_blanked(fields, na_strings))
    elif parse_complex(_with_point(first, dec)) is not None:
        present = _blanked(fields, na_strings)
        converted = _numbers(present, dec) or _complexes(present, dec)
    return converted or text_vector(fields, na_strings)


def typed_vector(fields: list[str], kind: Kind, na_strings: Collection[str], dec: str) -> Vector:
    """The fields as `scan` reads them for a stated type."""
    if kind == "character":
        return text_vector(fields, na_strings)
    present = _blanked([field.strip() for field in fields], na_strings)
    converted = _of_kind(present, kind, dec)
    if converted is None:
        culprit = next(field for field in present if _of_kind([field], kind, dec) is None)
        raise RError(f"scan() expected '{_EXPECTED.get(kind, 'a ' + kind)}', got '{culprit}'")
    return converted


def _of_kind(fields: list[str], kind: Kind, dec: str) -> Vector | None:
    if kind == "logical":
        return _logicals(fields)
    if kind == "complex":
        return _complexes(fields, dec)
    numbers = _numbers(fields, dec)
    if numbers is None or kind not in ("double", numbers.kind):
        return None
    return coerce(numbers, kind)


def _blanked(fields: list[str], na_strings: Collection[str]) -> list[str]:
    absent = frozenset(na_strings)
    if absent.isdisjoint(fields):
        return fields
    return ["" if field in absent else field for field in fields]


def _with_point(text: str, dec: str) -> str:
    # With another decimal mark, a point makes the field text.
    return text if dec == "." else text.replace(".", "?").replace(dec, ".")


def _logicals(fields: list[str]) -> Vector | None:
    codes = [_TRUTH.get(field) if field.strip() else NA_INT for field in fields]
    return None if None in codes else logical(codes)


def _numbers(fields: list[str], dec: str) -> Vector | None:
    joined = "\n".join(fields)
    if "_" in joined or not joined.isascii():
        return None
    values = _floats(fields if dec == "." else [_with_point(field, dec) for field in fields])
    if values is None:
        return None
    if _NOT_IN_INTEGERS.search(joined) or (np.abs(values) > MAX_INT).any():
        return double(values)
    return coerce(double(values), "integer")


def _floats(fields: list[str]) -> Floats | None:
    try:
        return np.array([float(field) if field else NA_REAL for field in fields], np.float64)
    except ValueError:
        numbers = list(map(parse_number, fields))
        return None if None in numbers else np.array(numbers, np.float64)


def _complexes(fields: list[str], dec: str) -> Vector | None:
    numbers = []
    for field in fields:
        number = parse_complex(_with_point(field, dec))
        if number is None:
            return None
        numbers.append(number)
    return complex_vector(numbers)
