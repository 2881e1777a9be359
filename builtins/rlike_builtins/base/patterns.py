"""Searching, replacing and splitting by regular expression."""

from collections.abc import Iterable
from itertools import cycle, islice
from typing import Any

import numpy as np

from rlike.runtime import Texts, builtin, invalid
from rlike.values import (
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
    elements,
    integer,
    is_single_na,
    is_true,
    length,
    logical,
    matrix,
    na_mask,
    na_vector,
    names_attr,
    names_of,
    r_list,
    take,
    type_of,
    warning,
)
from rlike_builtins.base.formatting import shaped_like
from rlike_builtins.base.pasting import texts_of
from rlike_builtins.base.regex_dialects import (
    Match,
    Pattern,
    PatternError,
    all_matches,
    compile_pattern,
    compile_replacement,
    replace_all,
    split,
)
from rlike_builtins.base.strings import map_texts

_OPTIONS = "ignore.case = FALSE, perl = FALSE, fixed = FALSE, useBytes = FALSE)"
Span = tuple[int, int]  # start counted from 1, and length


def _single(value: Value, name: str) -> str | None:
    texts = texts_of(value)
    if not texts:
        raise invalid(name)
    if len(texts) > 1:
        warning(f"argument '{name}' has length > 1 and only the first element will be used")
    return texts[0]


def _compiled(pattern: str, ignore_case: bool, perl: bool, fixed: bool) -> Pattern:
    if fixed and ignore_case:
        warning("argument 'ignore.case = TRUE' will be ignored")
    try:
        return compile_pattern(pattern, perl=perl, fixed=fixed, ignore_case=ignore_case)
    except PatternError as error:
        reason = "" if perl else f", reason '{error}'"
        raise RError(f"invalid regular expression '{pattern}'{reason}") from None


def _pattern(value: Value, ignore_case: bool, perl: bool, fixed: bool) -> Pattern | None:
    """The compiled pattern; None if it is NA."""
    text = _single(value, "pattern")
    return None if text is None else _compiled(text, ignore_case, perl, fixed)


@builtin("grepl(pattern, x, " + _OPTIONS, ignores="useBytes")
def grepl(pattern: Value, x: Value, ignore_case: bool, perl: bool, fixed: bool) -> Value:
    """Whether each string matches.

    > grepl("^s?ar", c("ar1", "ma1", "sar1"))
    [1]  TRUE FALSE  TRUE
    """
    compiled, texts = _pattern(pattern, ignore_case, perl, fixed), texts_of(x)
    if compiled is None:
        return na_vector("logical", len(texts))
    return logical([text is not None and compiled.search(text) is not None for text in texts])


@builtin(
    "grep(pattern, x, ignore.case = FALSE, perl = FALSE, value = FALSE, fixed = FALSE, "
    "useBytes = FALSE, invert = FALSE)",
    ignores="useBytes",
)
def grep(
    pattern: Value, x: Value, ignore_case: bool, perl: bool, value: bool, fixed: bool, invert: bool
) -> Value:
    """The positions of the strings that match, or with `value` the strings.

    > grep("ma", c("ar1", "ma1", "sma1"))
    [1] 2 3
    """
    texts = character(texts_of(x), names=names_attr(x))
    matched = box(grepl(pattern, texts, ignore_case, perl, fixed))
    if na_mask(matched).any():
        return na_vector("character" if value else "integer", length(texts))
    places = np.flatnonzero(matched.data != invert)
    return take(texts, places) if value else integer(places + 1)


def _substitute(
    pattern: Pattern | None, replacement: Value, x: Value, perl: bool, fixed: bool, every: bool
) -> Value:
    template = _single(replacement, "replacement")
    if pattern is None:
        return na_vector("character", length(x))
    if template is None:
        return map_texts(x, lambda text: None if pattern.search(text) else text)
    expand = compile_replacement(template, perl=perl, fixed=fixed)
    if every:
        return map_texts(x, lambda text: replace_all(pattern, expand, text))
    return map_texts(x, lambda text: pattern.sub(expand, text, count=1))


@builtin("sub(pattern, replacement, x, " + _OPTIONS, ignores="useBytes")
def sub(
    pattern: Value, replacement: Value, x: Value, ignore_case: bool, perl: bool, fixed: bool
) -> Value:
    r"""Replace the first match in each string. `\\1` in the replacement is the first group.

    > sub("([a-z]+)([0-9])", "\\1[\\2]", "ar1")
    [1] "ar[1]"
    """
    compiled = _pattern(pattern, ignore_case, perl, fixed)
    return _substitute(compiled, replacement, x, perl, fixed, every=False)


@builtin("gsub(pattern, replacement, x, " + _OPTIONS, ignores="useBytes")
def gsub(
    pattern: Value, replacement: Value, x: Value, ignore_case: bool, perl: bool, fixed: bool
) -> Value:
    """Replace every match in each string.

    > gsub(",", "", "1,234,567")
    [1] "1234567"
    """
    compiled = _pattern(pattern, ignore_case, perl, fixed)
    return _substitute(compiled, replacement, x, perl, fixed, every=True)


def _span(match: Match | None, group: int = 0) -> Span:
    if match is None:
        return -1, -1
    return match.start(group) + 1, match.end(group) - match.start(group)


def _positions(spans: list[Span], in_bytes: bool, **attrs: Any) -> Vector:
    lengths = integer([size for _, size in spans])
    notes: dict[str, Value] = {"match.length": lengths}
    if in_bytes:
        notes |= {"index.type": "chars", "useBytes": True}
    return integer([start for start, _ in spans], **notes, **attrs)


def _group_names(pattern: Pattern) -> list[str]:
    named = {number: name for name, number in pattern.groupindex.items()}
    return [named.get(number, "") for number in range(1, pattern.groups + 1)]


def _captures(pattern: Pattern, matches: list[Match | None], perl: bool) -> dict[str, Any]:
    """The attributes that tell where PCRE's groups matched."""
    if not perl or not pattern.groups:
        return {}
    names = _group_names(pattern)
    spans = [[_span(match, group + 1) for group in range(len(names))] for match in matches]
    table = np.array(spans, np.int64).reshape(len(matches), len(names), 2)
    return {
        "capture.start": matrix(table[..., 0], None, names),
        "capture.length": matrix(table[..., 1], None, names),
        "capture.names": character(names),
    }


def _counts_bytes(texts: Texts, pattern: Pattern) -> bool:
    """What R reports as `useBytes`: that everything was ASCII."""
    return all(text.isascii() for text in (pattern.pattern, *filter(None, texts)))


_NA_MATCH = integer([NA_INT], **{"match.length": integer([NA_INT])})


@builtin("regexpr(pattern, text, " + _OPTIONS, ignores="useBytes")
def regexpr(pattern: Value, text: Value, ignore_case: bool, perl: bool, fixed: bool) -> Value:
    """Where the first match starts in each string, or -1, with its `match.length`."""
    compiled, texts = _pattern(pattern, ignore_case, perl, fixed), texts_of(text)
    if compiled is None:
        return _positions([(NA_INT, NA_INT)] * len(texts), False)
    matches = [None if one is None else compiled.search(one) for one in texts]
    spans = [(NA_INT, NA_INT) if one is None else _span(m) for one, m in zip(texts, matches)]
    in_bytes = _counts_bytes(texts, compiled)
    return _positions(spans, in_bytes, **_captures(compiled, matches, perl))


@builtin("gregexpr(pattern, text, " + _OPTIONS, ignores="useBytes")
def gregexpr(pattern: Value, text: Value, ignore_case: bool, perl: bool, fixed: bool) -> Value:
    """For each string, where all its matches start, with their `match.length`."""
    compiled, texts = _pattern(pattern, ignore_case, perl, fixed), texts_of(text)
    in_bytes = compiled is not None and _counts_bytes(texts, compiled)

    def located(one: str | None) -> Vector:
        if one is None or compiled is None:
            return _NA_MATCH
        matches = all_matches(compiled, one) or [None]
        return _positions([*map(_span, matches)], in_bytes, **_captures(compiled, matches, perl))

    return r_list(map(located, texts))


@builtin("regexec(pattern, text, " + _OPTIONS, ignores="useBytes")
def regexec(pattern: Value, text: Value, ignore_case: bool, perl: bool, fixed: bool) -> Value:
    """For each string, where the first match and each of its groups start."""
    compiled, texts = _pattern(pattern, ignore_case, perl, fixed), texts_of(text)
    in_bytes = compiled is not None and _counts_bytes(texts, compiled)

    def located(one: str | None) -> Vector:
        if one is None or compiled is None:
            return _NA_MATCH
        match = compiled.search(one)
        spans = [_span(match, group) for group in range(compiled.groups + 1 if match else 1)]
        names = ["", *_group_names(compiled)] if match and compiled.groupindex else None
        return _positions(spans, in_bytes, names=names)

    return r_list(map(located, texts))


@builtin("gregexec(pattern, text, " + _OPTIONS, ignores="useBytes")
def gregexec(pattern: Value, text: Value, ignore_case: bool, perl: bool, fixed: bool) -> Value:
    """For each string, a matrix with a column for each match: where it and its groups start."""
    compiled, texts = _pattern(pattern, ignore_case, perl, fixed), texts_of(text)

    def located(one: str | None) -> Vector:
        if one is None or compiled is None:
            return _NA_MATCH
        matches = all_matches(compiled, one)
        if not matches:
            return _positions([_span(None)], _counts_bytes(texts, compiled))
        spans = np.array([[_span(m, g) for m in matches] for g in range(compiled.groups + 1)])
        names = ["", *_group_names(compiled)] if compiled.groupindex else None
        notes = {"match.length": matrix(spans[..., 1], names), "useBytes": one.isascii()}
        return matrix(spans[..., 0], names, None, **notes, **{"index.type": "chars"})

    return r_list(map(located, texts))


def _found(positions: Value) -> list[Span]:
    sizes = as_ints(attr(positions, "match.length")).tolist()
    if len(sizes) != length(positions):
        raise RError("invalid match data: it has no 'match.length' attribute")
    return list(zip(as_ints(positions).tolist(), sizes))


def _matched_parts(text: str, spans: list[Span]) -> list[str]:
    if spans[0][0] < 0:
        return []
    return [text[start - 1 : start - 1 + size] if size > 0 else "" for start, size in spans]


def _other_parts(text: str, spans: list[Span]) -> list[str]:
    edges = [edge for start, size in spans if start > 0 for edge in (start - 1, start - 1 + size)]
    return [text[a:b] for a, b in zip([0, *edges[1::2]], [*edges[::2], len(text)])]


def _spans_by_string(texts: Texts, found: Vector) -> list[list[Span]]:
    if len(texts) != len(found.data):
        raise RError("‘x’ and ‘m’ must have the same length")
    if found.kind == "list":
        return [_found(positions) or [_span(None)] for positions in found.data]
    return [[span] for span in _found(found)]


def _interleaved(outer: list[str], inner: Iterable[str]) -> list[str]:
    return [piece for pair in zip(outer[:-1], inner) for piece in pair] + outer[-1:]


@builtin("regmatches(x, m, invert = FALSE)")
def regmatches(x: Value, found: Vector, invert: Value) -> Value:
    """The text of the matches that `regexpr`, `gregexpr` or `regexec` found.

    > regmatches("ARIMA(2,1,0)", gregexpr("[0-9]", "ARIMA(2,1,0)"))[[1]]
    [1] "2" "1" "0"
    """
    texts, names = texts_of(x), names_of(x)
    spans = _spans_by_string(texts, found)
    if found.kind != "list" and not is_true(invert) and not is_single_na(invert):
        kept = [i for i, each in enumerate(spans) if each[0][0] > 0]
        first = [_matched_parts(texts[i] or "", spans[i])[0] for i in kept]
        return character(first, names=names and [names[i] for i in kept])

    def parts(text: str | None, each: list[Span]) -> Vector:
        if is_true(invert) or is_single_na(invert):
            if text is None:
                return na_vector("character")
            rest = _other_parts(text, each)
            return character(
                rest if is_true(invert) else _interleaved(rest, _matched_parts(text, each))
            )
        return character(_matched_parts(text or "", each))

    pieces = [parts(text, each) for text, each in zip(texts, spans)]
    if found.kind == "list" and not is_true(invert):
        pieces = [
            shaped_like(as_texts(p), m) if length(p) == length(m) else p
            for p, m in zip(pieces, found.data)
        ]
    return r_list(pieces, names=names)


@builtin("`regmatches<-`(x, m, invert = FALSE, value)")
def replace_regmatches(x: Value, found: Vector, invert: bool, value: Vector) -> Value:
    """Replace the matches, or with `invert` the text around them."""
    texts = texts_of(x)
    one_each = found.kind != "list" and not invert
    replacements = cycle(map(as_strings, elements(value)))
    for index, spans in enumerate(_spans_by_string(texts, found)):
        text = texts[index]
        if one_each and spans[0][0] < 0:
            continue
        new = next(replacements, [])
        if text is None or (spans[0][0] < 0 and not invert):
            continue
        if not new:
            raise RError("must have replacement values for matches")
        rest = _other_parts(text, spans)
        if invert:
            pieces = _interleaved([*islice(cycle(new), len(rest))], _matched_parts(text, spans))
        else:
            pieces = _interleaved(rest, cycle(new))
        texts[index] = "".join(pieces)
    return character(texts, names=attr(x, "names"))


@builtin("strsplit(x, split, fixed = FALSE, perl = FALSE, useBytes = FALSE)", ignores="useBytes")
def strsplit(x: Value, separators: Value, fixed: bool, perl: bool) -> Value:
    """Split each string at the matches of `split`; into characters if that is "".

    > strsplit("2021-Q3", "-")[[1]]
    [1] "2021" "Q3"
    """
    if type_of(x) != "character":
        raise RError("non-character argument")

    def pieces(text: str | None, separator: str | None) -> Vector:
        if text is None or separator is None:
            return character([text])
        if not separator:
            return character(list(text))
        return character(split(_compiled(separator, False, perl, fixed), text))

    every = cycle(texts_of(separators) or [""])
    return r_list(map(pieces, as_texts(x), every), names=attr(x, "names"))
