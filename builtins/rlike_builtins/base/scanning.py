"""`scan`: reading a stream of values, or of records."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from typing import Any

from rlike.runtime import Context, Strings, builtin, note, session, write_error
from rlike.values import (
    MISSING,
    Kind,
    Missing,
    RError,
    Value,
    as_strings,
    box,
    is_atomic,
    is_list,
    names_attr,
    r_list,
    warning,
)
from rlike_builtins.base.connection_types import Connection, Console, TextInput, opened
from rlike_builtins.base.connections import as_lines
from rlike_builtins.base.field_values import marks_missing, typed_vector
from rlike_builtins.base.tokens import Dialect, Tokens, after_lines

_MOST_TITLE_LINES = 20
_ONE_COMMA = re.compile(r"[-+]?\d+(,\d+)?")
_THOUSANDS = re.compile(r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?")


@contextmanager
def input_of(file: Value, text: Value | Missing, encoding: str) -> Iterator[Connection]:
    """What a reader's `file` and `text` arguments stand for."""
    if text is not MISSING:
        yield TextInput("text", as_lines(text))
        return
    with opened(file, "r", encoding) as connection:
        yield connection


def checked_dialect(sep: str, quote: Strings, comment: str, strip_white: bool, dec: str) -> Dialect:
    if len(sep.encode()) > 1:
        raise RError("invalid 'sep' value: must be one byte")
    if len(dec) != 1:
        raise RError("invalid decimal separator")
    if len(comment) > 1:
        raise RError("invalid 'comment.char' value")
    return Dialect(sep, "".join(quote), comment, strip_white, dec)


@dataclass(frozen=True)
class _Request:
    """What to read. `kinds` has an entry for each field of a record, None for one to leave out."""

    dialect: Dialect
    kinds: list[Kind | None]
    records: bool
    most_items: int
    skip: int
    most_lines: int
    na_strings: Strings
    flush: bool
    fill: bool
    skip_blank: bool
    multi_line: bool


def _line_fields(tokens: Tokens, line: str, number: int, request: _Request) -> list[str]:
    fields, width = tokens.split(line), len(request.kinds)
    if tokens.is_blank(line):
        return [] if request.skip_blank else [""] * (width if request.fill else 1)
    if request.flush:
        fields = fields[:width]
    if request.records and len(fields) > width and len(fields) % width == 1 and not fields[-1]:
        fields.pop()
    if len(fields) % width and request.fill:
        fields += [""] * (-len(fields) % width)
    if len(fields) % width and not request.multi_line:
        raise RError(f"line {number} did not have {width} elements")
    return fields


def _read(text: str, request: _Request) -> tuple[list[Value], int, int]:
    """The columns, how many records they hold, and how many lines were used."""
    tokens, width = Tokens(after_lines(text, request.skip), request.dialect), len(request.kinds)
    lines = tokens.lines[: request.most_lines] if request.most_lines > 0 else tokens.lines
    fields: list[str] = []
    used = 0
    for used, line in enumerate(lines, 1):
        fields += _line_fields(tokens, line, used, request)
        if 0 < request.most_items <= len(fields):
            del fields[request.most_items :]
            break
    if tokens.unclosed_quote and used == len(tokens.lines):
        warning("EOF within quoted string")
    if len(fields) % width:
        warning("number of items read is not a multiple of the number of columns")
        fields += [""] * (-len(fields) % width)
    columns: list[Value] = [
        kind
        and typed_vector(
            tokens.restore(fields[k::width]), kind, request.na_strings, request.dialect.dec
        )
        for k, kind in enumerate(request.kinds)
    ]
    return columns, len(fields) // width, max(request.skip, 0) + tokens.source_lines(used)


def _as_meant(text: str, request: _Request, ctx: Context) -> _Request | None:
    """How to read a list of numbers that has a title or its own separator, if that is clear."""
    lines = after_lines(text, request.skip).split("\n")
    titles = 0
    for number, line in enumerate(lines[:_MOST_TITLE_LINES] if ctx.missing("skip") else [], 1):
        words = re.findall(r"[^\s,;]+", line)
        is_prose = re.search(r"[^\W\d]{2}|^\D+$", line) and not any(map(marks_missing, words))
        if words and not is_prose:
            break
        titles = number if words else titles
    body = "\n".join(lines[titles:])
    marks = _marks(body) if ctx.missing("dec") else {}
    if marks is None or not re.search(r"\d", body) or not (titles or marks):
        return None
    return replace(request, dialect=replace(request.dialect, **marks), skip=request.skip + titles)


def _marks(body: str) -> dict[str, Any] | None:
    """The separator and decimal mark of some numbers; None if commas could be either."""
    if ";" in body:
        return {"sep": ";", "dec": ","} if "," in body else {"sep": ";"}
    words = body.split()
    with_comma = [word for word in words if "," in word]
    if not with_comma:
        return {}
    if all(map(_THOUSANDS.fullmatch, with_comma)):
        return None
    if not all(_ONE_COMMA.fullmatch(word) for word in with_comma) or "." in body:
        return {"sep": ","}
    one_pair_a_line = len(with_comma) == len(words) == len(body.strip().split("\n"))
    return None if one_pair_a_line else {"dec": ","}


def _read_or_rescue(
    text: str, request: _Request, ctx: Context, name: str
) -> tuple[list[Value], int, int]:
    try:
        return _read(text, request)
    except RError as failure:
        if request.kinds != ["double"]:
            raise
        failure.hint = (
            'For numbers separated by commas add sep = ","; for decimal commas, dec = ",".'
            if "," in failure.message.partition("got")[2]
            else "For lines of text above the numbers, add skip = their number; for a mark that "
            'means "missing", na.strings =.'
        )
        rescues = ctx.missing("sep") and not session().desktop.strict
        meant = _as_meant(text, request, ctx) if rescues else None
        if meant is None:
            raise
        try:
            # A separator at the end of a line is not a missing number.
            result = _read(re.sub(r"(?m)[,;][ \t]*$", "", text), meant)
        except RError:
            raise failure from None
    changes = meant.dialect.changes_from(request.dialect)
    changes += [f"skip = {meant.skip}"] if meant.skip != request.skip else []
    note(f"reading '{name}' with {', '.join(changes)}")
    return result


def _typed_in(request: _Request) -> str:
    """The lines that the user types, up to a blank one or until there are enough values."""
    lines: list[str] = []
    count = 0
    while not (0 < request.most_items <= count or 0 < request.most_lines <= len(lines)):
        line = session().read_console(
            f"{count // len(request.kinds) + 1}: " * session().interactive
        )
        if not line:
            break
        lines.append(line)
        count += len(line.split(request.dialect.sep or None))
    return "\n".join(lines)


def _kinds(what: Value) -> list[Kind | None]:
    items = box(what).data.tolist() if is_list(what) else [what]
    if not items:
        raise RError("empty 'what' specified")
    if what is None or not all(item is None or is_atomic(item) for item in items):
        raise RError("invalid 'what' specified")
    return [None if item is None else box(item).kind for item in items]


@builtin(
    'scan(file = "", what = numeric(), nmax = -1L, n = -1L, sep = "", quote, dec = ".", '
    'skip = 0L, nlines = 0L, na.strings = "NA", flush = FALSE, fill = FALSE, strip.white = FALSE, '
    'quiet = FALSE, blank.lines.skip = TRUE, multi.line = TRUE, comment.char = "", '
    'allowEscapes = FALSE, fileEncoding = "", encoding = "unknown", text, skipNul = FALSE)',
    ignores="skipNul",
    refuses="allowEscapes",
)
def scan(
    ctx: Context,
    file: Value,
    what: Value,
    nmax: int,
    n: int,
    sep: str | None,
    quote: Value | Missing,
    dec: str,
    skip: int,
    nlines: int,
    na_strings: Strings,
    flush: bool,
    fill: bool,
    strip_white: bool,
    quiet: bool,
    skip_blank: bool,
    multi_line: bool,
    comment: str,
    file_encoding: str,
    encoding: str,
    text: Value | Missing,
) -> Value:
    """Read all the values in a file, row by row, into one vector of the type of `what`.

    If `what` is a list, the values are dealt out to its elements in turn.

    > scan(text = "4.1 5.2 6", quiet = TRUE)
    [1] 4.1 5.2 6.0
    """
    quotes = as_strings(quote) if quote is not MISSING else [] if sep == "\n" else ["'\""]
    dialect, kinds = checked_dialect(sep or "", quotes, comment, strip_white, dec), _kinds(what)
    most = n if n > 0 else nmax * len(kinds)
    request = _Request(
        dialect,
        kinds,
        is_list(what),
        most,
        skip,
        nlines,
        na_strings,
        flush,
        fill,
        skip_blank,
        multi_line,
    )
    with input_of(file, text, file_encoding or encoding) as connection:
        content = _typed_in(request) if isinstance(connection, Console) else connection.peek()
        columns, count, used = _read_or_rescue(content, request, ctx, connection.description)
        connection.skip_lines(used)
    if not quiet:
        write_error(f"Read {count} {'record' if request.records else 'item'}{'s' * (count != 1)}\n")
    return r_list(columns, names=names_attr(what)) if request.records else columns[0]
