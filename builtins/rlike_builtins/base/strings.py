"""Measuring, cutting and recasing strings."""

import re
from collections.abc import Callable, Iterator, Sequence
from itertools import cycle, islice
from typing import Literal

from rlike.printing import display_width
from rlike.printing.strings import trim_to_width
from rlike.runtime import Ints, Texts, builtin, call, invalid
from rlike.syntax import is_syntactic
from rlike.values import (
    MAX_INT,
    NA_INT,
    RError,
    Value,
    Vector,
    as_ints,
    as_strings,
    as_texts,
    attr,
    box,
    character,
    check_length,
    inherits,
    integer,
    is_single_na,
    is_true,
    keep_attrs,
    length,
    logical,
    objects,
    recycle,
    type_of,
)
from rlike_builtins.base.pasting import strings_of, texts_of


def character_of(x: Value) -> Vector:
    """`x` itself if it is text, else `as.character(x)`, which has no attributes."""
    return box(x) if type_of(x) == "character" else character(texts_of(x))


def map_texts(x: Value, change: Callable[[str], str | None]) -> Vector:
    """Apply `change` to each string that is not NA, keeping the attributes."""
    vector = character_of(x)
    texts = [None if text is None else change(text) for text in vector.data.tolist()]
    return Vector("character", objects(texts), vector.attrs)


def _byte_count(text: str) -> int:
    return len(text.encode("utf-8", "surrogateescape"))


@builtin("nchar(x, type = 'chars', allowNA = FALSE, keepNA = NA)", ignores="allowNA")
def nchar(x: Value, unit: Literal["bytes", "chars", "width"], keep_na: Value) -> Value:
    """The size of each string, in characters, bytes or columns.

    > nchar(c("ar", "arima"))
    [1] 2 5
    """
    if inherits(x, "factor"):
        raise RError("'nchar()' requires a character vector")
    measure: Callable[[str], int] = {"bytes": _byte_count, "width": display_width}.get(unit, len)
    keeps = unit != "width" if is_single_na(keep_na) else is_true(keep_na)
    absent = NA_INT if keeps else 2
    sizes = [absent if text is None else measure(text) for text in as_texts(x)]
    return Vector("integer", integer(sizes).data, keep_attrs(x, "names", "dim", "dimnames"))


@builtin("nzchar(x, keepNA = FALSE)", primitive=True)
def nzchar(x: Value, keep_na: Value) -> Value:
    """Whether each string has any characters."""
    absent = NA_INT if is_true(keep_na) else 1
    filled = [absent if text is None else text != "" for text in as_texts(x)]
    return Vector("logical", logical(filled).data, keep_attrs(x, "names", "dim", "dimnames"))


def _bounds(start: Value, stop: Value, count: int) -> Iterator[tuple[int, int]]:
    if count and not (length(start) and length(stop)):
        raise RError("invalid substring arguments")
    return zip(cycle(as_ints(start).tolist()), cycle(as_ints(stop).tolist()))


@builtin("substr(x, start, stop)")
def substr(x: Value, start: Value, stop: Value) -> Value:
    """The characters from `start` to `stop` of each string.

    > substr("2021-03", 6, 7)
    [1] "03"
    """
    vector = character_of(x)
    parts = [
        None if text is None or NA_INT in (first, last) else text[max(first, 1) - 1 : max(last, 0)]
        for text, (first, last) in zip(vector.data.tolist(), _bounds(start, stop, length(vector)))
    ]
    return Vector("character", objects(parts), vector.attrs)


@builtin("substring(text, first, last = 1000000L)")
def substring(text: Value, first: Value, last: Value) -> Value:
    """Like `substr`, but the strings too are recycled.

    > substring("abc", 1:3, 1:3)
    [1] "a" "b" "c"
    """
    vector = character_of(text)
    count = max(length(first), length(last))
    if 0 < len(vector.data) < count:
        vector = character(recycle(vector.data, count))
    return substr(vector, first, last)


def _overwritten(text: str, first: int, last: int, new: str) -> str:
    start = max(first, 1) - 1
    new = new[: max(0, min(last, len(text)) - start)]
    return text[:start] + new + text[start + len(new) :]


@builtin("`substr<-`(x, start, stop, value)")
def replace_substr(x: Vector, start: Value, stop: Value, value: Texts) -> Value:
    """Overwrite part of each string. Its length stays the same."""
    if x.kind != "character":
        raise RError("replacing substrings in a non-character object")
    if not value:
        raise RError("invalid value")
    texts = [
        None if text is None or new is None or NA_INT in span else _overwritten(text, *span, new)
        for text, span, new in zip(x.data.tolist(), _bounds(start, stop, length(x)), cycle(value))
    ]
    return Vector("character", objects(texts), x.attrs)


@builtin("`substring<-`(text, first, last = 1000000L, value)")
def replace_substring(text: Vector, first: Value, last: Value, value: Texts) -> Value:
    """Overwrite each string from `first` on. Its length stays the same."""
    return replace_substr(text, first, last, value)


def _recased(text: str, recase: Callable[[str], str]) -> str:
    """Character by character, so that "ß" stays one character as it does in R."""
    if text.isascii():
        return recase(text)
    return "".join(new if len(new := recase(char)) == 1 else char for char in text)


@builtin("toupper(x)")
def toupper(x: Value) -> Value:
    """Strings in upper case.

    > toupper("arima")
    [1] "ARIMA"
    """
    return map_texts(x, lambda text: _recased(text, str.upper))


@builtin("tolower(x)")
def tolower(x: Value) -> Value:
    """Strings in lower case."""
    return map_texts(x, lambda text: _recased(text, str.lower))


@builtin("casefold(x, upper = FALSE)")
def casefold(x: Value, upper: bool) -> Value:
    """`toupper` or `tolower`."""
    return toupper(x) if upper else tolower(x)


def _spelt_out(characters: str) -> str:
    def spell(found: re.Match[str]) -> str:
        if found[1] > found[2]:
            raise RError(f"decreasing range specification ('{found[0]}')")
        return "".join(map(chr, range(ord(found[1]), ord(found[2]) + 1)))

    return re.sub("(.)-(.)", spell, characters)


@builtin("chartr(old, new, x)")
def chartr(old: str, new: str, x: Value) -> Value:
    """Replace each character of `old` by its counterpart in `new`. Ranges such as a-z work."""
    old, new = _spelt_out(old), _spelt_out(new)
    if len(old) > len(new):
        raise RError("'old' is longer than 'new'")
    table = str.maketrans(old, new[: len(old)])
    return map_texts(x, lambda text: text.translate(table))


@builtin("trimws(x, which = c('both', 'left', 'right'), whitespace = '[ \\t\\r\\n]')")
def trimws(x: Value, which: Literal["both", "left", "right"], whitespace: str) -> Value:
    """Remove white space from the ends of strings.

    > trimws("  x ")
    [1] "x"
    """
    for side, pattern in (("left", f"^{whitespace}+"), ("right", f"{whitespace}+$")):
        if which in (side, "both"):
            x = call("sub", pattern, "", x, perl=True)
    return x


def _paired_test(x: Vector, other: Vector, test: Callable[[str, str], bool]) -> Value:
    if x.kind != "character" or other.kind != "character":
        raise RError("non-character object(s)")
    count = max(len(x.data), len(other.data))
    pairs = islice(zip(cycle(x.data), cycle(other.data)), count)
    return logical([NA_INT if a is None or b is None else test(a, b) for a, b in pairs])


@builtin("startsWith(x, prefix)")
def starts_with(x: Vector, prefix: Vector) -> Value:
    """Whether each string starts with `prefix`."""
    return _paired_test(x, prefix, str.startswith)


@builtin("endsWith(x, suffix)")
def ends_with(x: Vector, suffix: Vector) -> Value:
    """Whether each string ends with `suffix`."""
    return _paired_test(x, suffix, str.endswith)


@builtin("strrep(x, times)")
def strrep(x: Value, times: Ints) -> Value:
    """Each string repeated.

    > strrep("-", 10)
    [1] "----------"
    """
    if ((times < 0) & (times != NA_INT)).any():
        raise RError("invalid 'times' value")
    vector = character_of(x)
    pairs = islice(zip(cycle(vector.data), cycle(times.tolist())), max(length(vector), len(times)))
    check_length(int(times.max(initial=0)) * max(map(len, as_strings(vector)), default=0))
    texts = [None if text is None or count == NA_INT else text * count for text, count in pairs]
    return character(texts, names=attr(vector, "names") if len(texts) == length(vector) else None)


@builtin("strtrim(x, width)")
def strtrim(x: Value, width: Ints) -> Value:
    """Cut strings to a display width."""
    vector = character_of(x)
    if length(vector) and (not len(width) or (width < 0).any() or length(vector) % len(width)):
        raise invalid("width")
    pairs = zip(vector.data, cycle(width.tolist()))
    texts = [text and trim_to_width(text, size) for text, size in pairs]
    return Vector("character", objects(texts), vector.attrs)


def _whole_number(text: str | None, base: int) -> int:
    digits = (text or "").lstrip()
    if base == 0:
        unsigned = digits.lstrip("+-").lower()
        base = 16 if unsigned.startswith("0x") else 8 if unsigned.startswith("0") else 10
    if not re.fullmatch("[-+]?[0-9a-zA-Z]+", digits):
        return NA_INT
    try:
        number = int(digits, base)
    except ValueError:
        return NA_INT
    return number if abs(number) <= MAX_INT else NA_INT


@builtin("strtoi(x, base = 0L)")
def strtoi(x: Value, base: int) -> Value:
    """Read whole numbers in a base. By default "0x" starts base 16 and "0" base 8.

    > strtoi("101", base = 2)
    [1] 5
    """
    if base != 0 and not 2 <= base <= 36:
        raise invalid("base")
    return integer([_whole_number(text, base) for text in texts_of(x)])


def unique_names(names: Sequence[str], sep: str = ".") -> list[str]:
    """Number the repeats of each name, avoiding names that are taken."""
    taken = set(names)
    next_number: dict[str, int] = {}
    result = []
    for name in names:
        if name in next_number:
            number = next_number[name]
            while f"{name}{sep}{number}" in taken:
                number += 1
            next_number[name] = number + 1
            name = f"{name}{sep}{number}"
            taken.add(name)
        else:
            next_number[name] = 1
        result.append(name)
    return result


@builtin("make.unique(names, sep = '.')")
def make_unique(names: Value, sep: str) -> Value:
    """Number the repeats of each name.

    > make.unique(c("x", "x", "y"))
    [1] "x"   "x.1" "y"
    """
    if type_of(names) != "character":
        raise RError("'names' must be a character vector")
    return character(unique_names(as_strings(names), sep))


def syntactic_name(name: str, underscores: bool = True) -> str:
    if not re.match(r"[^\W\d_]|\.(?![0-9])", name):
        name = "X" + name
    name = re.sub(r"[^\w.]" if underscores else r"[^\w.]|_", ".", name)
    return name if is_syntactic(name) else name + "."


@builtin("make.names(names, unique = FALSE, allow_ = TRUE)")
def make_names(names: Value, unique: bool, underscores: bool) -> Value:
    """Turn strings into names that need no backticks.

    > make.names(c("GDP growth", "2020"))
    [1] "GDP.growth" "X2020"
    """
    given = strings_of(names)
    valid = [syntactic_name(name, underscores) for name in given]
    if unique:
        # Names that were valid already have first claim.
        order = sorted(range(len(valid)), key=lambda i: valid[i] != given[i])
        for position, name in zip(order, unique_names([valid[i] for i in order])):
            valid[position] = name
    return character(valid)
