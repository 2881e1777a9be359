"""From text to columns of fields, by the rules of `read.table`."""

import itertools
from dataclasses import dataclass

from rlike.values import RError
from rlike_builtins.base.tokens import Dialect, Tokens, after_lines

# R counts the columns in this many lines.
LINES_INSPECTED = 5


@dataclass(frozen=True)
class Layout:
    """The arguments that decide which field goes where. `header` is None if it was not given."""

    dialect: Dialect
    header: bool | None = None
    skip: int = 0
    max_rows: int = -1
    fill: bool = False
    flush: bool = False
    skip_blank: bool = True
    given_names: tuple[str, ...] | None = None


@dataclass(frozen=True)
class RawTable:
    """Columns of fields. With `labelled`, the first holds row names and has no entry in `names`."""

    names: list[str] | None
    columns: list[list[str]]
    labelled: bool
    lines_used: int
    unclosed_quote: bool
    # The first row with more or fewer fields than there are columns, counted from 1.
    uneven_row: int | None


def split_table(text: str, layout: Layout) -> RawTable:
    tokens = Tokens(after_lines(text, layout.skip), layout.dialect)
    lines = _content_lines(tokens, layout)
    if not lines and layout.given_names is None:
        raise RError("no lines available in input")
    names, width, labelled = _shape(tokens, lines, layout)
    body = lines[names is not None :]
    used = len(tokens.lines)
    if 0 < layout.max_rows < len(body):
        body = body[: layout.max_rows]
        used = _position_after(tokens.lines, lines[: len(body) + (names is not None)])
    fields, uneven_row = _fields(tokens, body, width, layout)
    columns = [tokens.restore(fields[k::width]) for k in range(width)]
    lines_used = layout.skip + tokens.source_lines(used)
    return RawTable(names, columns, labelled, lines_used, tokens.unclosed_quote, uneven_row)


def _content_lines(tokens: Tokens, layout: Layout) -> list[str]:
    if not layout.skip_blank:
        return tokens.lines
    if layout.dialect.sep and not layout.dialect.strip_white:
        return list(filter(None, tokens.lines))
    return list(itertools.filterfalse(tokens.is_blank, tokens.lines))


def _position_after(lines: list[str], wanted: list[str]) -> int:
    position = 0
    for line in wanted:
        position = lines.index(line, position) + 1
    return position


def _shape(tokens: Tokens, lines: list[str], layout: Layout) -> tuple[list[str] | None, int, bool]:
    """The header's names, the number of columns, and whether the first holds row names."""
    widths = tokens.widths(lines[:LINES_INSPECTED]) or [0]
    given = layout.given_names
    width = max(*widths, 0 if given is None else len(given))
    if width == 0:
        raise RError("first five rows are empty: giving up")
    labelled = bool(lines) and width - widths[0] == 1 and layout.header is not False
    names = (
        tokens.fields(lines[0], strip_white=True) if lines and (layout.header or labelled) else None
    )
    stated = names if given is None else given
    if stated is not None and len(stated) + labelled < width:
        raise RError("more columns than column names")
    if stated is not None and len(stated) + labelled > width:
        width = len(stated) + labelled
    return names, width, labelled


def _fields(
    tokens: Tokens, lines: list[str], width: int, layout: Layout
) -> tuple[list[str], int | None]:
    widths = tokens.widths(lines)
    if widths.count(width) == len(widths):
        return tokens.split_all(lines), None
    fields: list[str] = []
    uneven_row = None
    for number, line in enumerate(lines, 1):
        row = tokens.split(line) or [""]
        if layout.flush:
            row = row[:width]
        elif len(row) > width and len(row) % width == 1 % width and not row[-1]:
            row.pop()  # a separator at the end of a full line starts no new row
        if len(row) % width and not layout.fill:
            raise RError(f"line {number} did not have {width} elements")
        if len(row) != width:
            uneven_row = uneven_row or number
        fields += row + [""] * (-len(row) % width)
    return fields, uneven_row
