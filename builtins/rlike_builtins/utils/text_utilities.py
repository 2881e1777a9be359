"""Wildcards, URL escapes and captured groups."""

import re
from urllib.parse import quote, unquote

from rlike.runtime import Dots, Strings, builtin, call
from rlike.values import (
    RError,
    Value,
    Vector,
    as_texts,
    box,
    character,
    class_of,
    elements,
    length,
    names_of,
)


@builtin("glob2rx(pattern, trim.head = FALSE, trim.tail = TRUE)")
def glob_to_regex(patterns: Strings, trim_head: bool, trim_tail: bool) -> list[str]:
    r"""Turn wildcard patterns into regular expressions.

    > glob2rx("*.csv")
    [1] "^.*\\.csv$"
    """
    table = str.maketrans({".": r"\.", "*": ".*", "?": ".", "(": r"\(", "[": r"\[", "{": r"\{"})
    found = [f"^{pattern.translate(table)}$" for pattern in patterns]
    if trim_tail:
        found = [pattern.removesuffix(".*$") for pattern in found]
    return [pattern.removeprefix("^.*") for pattern in found] if trim_head else found


@builtin("URLencode(URL, reserved = FALSE, repeated = FALSE)")
def url_encode(urls: Strings, reserved: bool, repeated: bool) -> list[str]:
    """Escape what a URL cannot hold; with `reserved`, its punctuation too."""
    kept = "" if reserved else "][!$&'()*+,;=:/?@#"
    return [
        url if not repeated and re.search("%[0-9A-Fa-f]{2}", url) else quote(url, kept)
        for url in urls
    ]


@builtin("URLdecode(URL)")
def url_decode(urls: Strings) -> list[str]:
    """Undo the escapes of a URL."""
    return [unquote(url) for url in urls]


@builtin("strcapture(pattern, x, proto, perl = FALSE, useBytes = FALSE)", ignores="useBytes")
def strcapture(pattern: str, x: Value, proto: Vector, perl: bool) -> Value:
    """The groups that a pattern captures, as a data frame with the names and types of `proto`."""
    matches = box(call("regmatches", x, call("regexec", pattern, x, perl=perl))).data
    rows = [as_texts(match)[1:] if length(match) else [None] * length(proto) for match in matches]
    if any(len(row) != length(proto) for row in rows):
        raise RError("The number of captures in 'pattern' != 'length(proto)'")
    columns = [
        call(f"as.{class_of(model)[0]}", character(row[index] for row in rows))
        for index, model in enumerate(elements(proto))
    ]
    return call("data.frame", Dots(columns, names_of(proto)))
