"""Quoting, wrapping and abbreviating strings for display."""

import math
import re
from itertools import chain
from typing import Literal

from rlike.printing import display_width, escape, pad, widest
from rlike.runtime import Strings, builtin, call, invalid
from rlike.values import (
    RError,
    Value,
    Vector,
    as_int,
    as_strings,
    character,
    drop_attrs,
    is_list,
    is_matrix,
    is_single_na,
    is_true,
    length,
    names_of,
    objects,
    r_list,
    type_of,
)
from rlike_builtins.base.formatting import Justify
from rlike_builtins.base.pasting import strings_of, texts_of
from rlike_builtins.base.wrapping import shorten, unique_abbreviations, wrap_text


def _quoted(x: Value, style: Value, plain: str, fancy: str, tex: tuple[str, str]) -> Value:
    if type_of(style) == "character" and length(style) >= 4:
        marks = as_strings(style)[2:4] if plain == '"' else as_strings(style)[:2]
    elif style == "TeX":
        marks = list(tex)
    else:
        marks = list(fancy) if style == "UTF-8" or is_true(style) else [plain, plain]
    return character([marks[0] + text + marks[1] for text in strings_of(x)])


@builtin("sQuote(x, q = getOption('useFancyQuotes'))")
def single_quote(x: Value, style: Value) -> Value:
    """Put text in single quotation marks; plain ones if `q` is FALSE."""
    return _quoted(x, style, "'", "‘’", ("`", "'"))


@builtin("dQuote(x, q = getOption('useFancyQuotes'))")
def double_quote(x: Value, style: Value) -> Value:
    """Put text in double quotation marks; plain ones if `q` is FALSE."""
    return _quoted(x, style, '"', "“”", ("``", "''"))


@builtin("shQuote(string, type = c('sh', 'csh', 'cmd', 'cmd2'))")
def shell_quote(string: Value, shell: Literal["sh", "csh", "cmd", "cmd2"]) -> Value:
    """Quote strings so that a shell takes each as one word."""
    texts = strings_of(string)
    if shell == "cmd":
        return character(['"' + re.sub(r'(\\*)"', r'\1\1\\"', text) + '"' for text in texts])
    if shell == "cmd2":
        return character([re.sub(r'([()%!^"<>&|])', r"^\1", text) for text in texts])
    if shell == "sh" and any("'" in text for text in texts):
        return character(['"' + re.sub(r'(["$`\\])', r"\\\1", text) + '"' for text in texts])
    return character(["'" + text.replace("'", "'\\''") + "'" for text in texts])


@builtin("encodeString(x, width = 0L, quote = '', na.encode = TRUE, justify = 'left')")
def encode_string(x: Value, width: Value, quote: str, na_encode: bool, justify: Justify) -> Value:
    """Strings with the escapes that `print` uses. A `width` of NA pads to the widest."""
    absent = ("NA" if quote else "<NA>") if na_encode else None
    texts = [absent if text is None else escape(text, quote[:1]) for text in texts_of(x)]
    common = width is None or is_single_na(width)
    size = widest(filter(None, texts)) if common else as_int(width)
    padded = [None if text is None else pad(text, size, justify) for text in texts]
    return Vector("character", objects(padded), drop_attrs(x, "class", "levels"))


@builtin(
    "strwrap(x, width = 0.9 * getOption('width'), indent = 0, exdent = 0, prefix = '', "
    "simplify = TRUE, initial = prefix)"
)
def strwrap(
    x: Value, width: float, indent: int, exdent: int, prefix: str, simplify: bool, initial: str
) -> Value:
    """Break text into lines shorter than `width`.

    > strwrap("one two three four", width = 10)
    [1] "one two" "three"   "four"
    """
    blocks: list[list[str]] = []
    for text in strings_of(x):
        lead = prefix if blocks else initial
        room, first_room = width - display_width(prefix), width - display_width(lead)
        first, *rest = wrap_text(text, room, indent, exdent, first_room)
        blocks.append([lead + first, *(prefix + line for line in rest)])
    return character(chain.from_iterable(blocks)) if simplify else r_list(map(character, blocks))


@builtin(
    "abbreviate(names.arg, minlength = 4L, use.classes = TRUE, dot = FALSE, strict = FALSE, "
    "method = c('left.kept', 'both.sides'), named = TRUE)"
)
def abbreviate(
    names: Value,
    size: int,
    use_classes: bool,
    dot: bool,
    strict: bool,
    method: Literal["left.kept", "both.sides"],
    named: bool,
) -> Value:
    """Shorten names, dropping vowels first, while keeping them distinct.

    > abbreviate("seasonal", 5, named = FALSE)
    [1] "sesnl"
    """
    texts = [text and text.strip(" ") for text in texts_of(names)]
    present = [text for text in texts if text is not None]
    if size <= 0:
        short = dict.fromkeys(present, "")
    elif strict:
        short = {text: shorten(text, size, use_classes) for text in present}
    else:
        short = unique_abbreviations(present, size, use_classes, method == "both.sides")
    result = [text and short[text] + "." * (dot and short[text] != text) for text in texts]
    return character(result, names=character(texts) if named else None)


@builtin(
    "formatDL(x, y, style = c('table', 'list'), width = 0.9 * getOption('width'), indent = NULL)"
)
def format_descriptions(
    x: Value, y: Strings | None, style: Literal["table", "list"], width: float, indent: float | None
) -> Value:
    """Lay out items and their descriptions, in two columns or as `item: description`."""
    if y is not None:
        items = as_strings(x)
    elif is_matrix(x) or (is_list(x) and length(x) == 2 and names_of(x) is None):
        cells = as_strings(call("unlist", x))
        items, y = cells[: len(cells) // 2], cells[len(cells) // 2 :]
    else:
        items, y = names_of(x) or [], as_strings(x)
    if len(items) != len(y):
        raise RError("'x' and 'y' must have the same length")
    if not math.isfinite(width if indent is None else indent):
        raise invalid("width" if indent is None else "indent")
    margin = int(max(width / (3 if style == "table" else 9), 3) if indent is None else indent)
    lines: list[str] = []
    for item, text in zip(items, y):
        if style == "list":
            lines += wrap_text(f"{item}: {text}", width, exdent=margin)
            continue
        body = wrap_text(text, width - margin)
        fits = display_width(item) <= margin - 3
        lines.append(pad(item, margin, "left") + body.pop(0) if fits else item)
        lines += [" " * margin + line for line in body]
    return character(lines)
