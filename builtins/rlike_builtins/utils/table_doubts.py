"""Naming what probably went wrong in a table that R reads without complaint."""

import re
from collections.abc import Collection, Iterator, Sequence

from rlike.values import Vector, as_texts, inherits
from rlike_builtins.base.field_values import SPREADSHEET_ERROR, is_number, marks_missing
from rlike_builtins.utils.table_layout import Layout, RawTable

_SAMPLE = 300
_TOTALS = ("total", "totals", "totale", "grand total", "sum", "summe", "合计")
# Spellings of numbers that R takes as text, each with its cure. `{}` is the column.
_STRIP = 'as.numeric(gsub("[^0-9.-]", "", {}))'
_SPELLINGS = {
    r"[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?": (
        f'if the commas group thousands, use {_STRIP}; if they are decimal marks, dec = ","'
    ),
    r"[-+]?\d*,\d+([eE][-+]?\d+)?": 'for decimal commas, use dec = ","',
    r"[-+]?[1-9]\d{0,2}\.\d{3}": (
        'if the points group thousands, use as.numeric(gsub(".", "", {}, fixed = TRUE)); '
        'if they are decimal marks, dec = "."'
    ),
    r"[-+]?\d*\.\d+([eE][-+]?\d+)?": 'for decimal points, use dec = "."',
    r"[-+]?\d{1,3}([.\s'’]\d{3})+(,\d*)?": (
        'it groups thousands: use as.numeric(sub(",", ".", gsub("[^0-9,-]", "", {})))'
    ),
    r"[-+]?\d{1,3}([\s'’]\d{3})+\.\d*": f"it groups thousands: use {_STRIP}",
    r"[−–][\d.,]+": 'its minus sign is typographic: use as.numeric(sub("[−–]", "-", {}))',
    r"\([$€£]?[\d.,]+\)|[\d.,]+-": "R knows a negative number only by a leading minus sign",
    r"-?[$€£¥]\s?-?[\d.,]+|-?[\d.,]+\s?[$€£¥%]": f"take out the unit with {_STRIP}",
    r"[-+]?[\d.]+[,;]": "a separator seems to be left on it: name it with sep =",
    r"\W+[\d.]+\W*|[\d.]+[^\w.]+": f"take out the stray characters with {_STRIP}",
}


def doubts(
    text: str,
    raw: RawTable,
    layout: Layout,
    guessed: Sequence[tuple[str, Vector]],
    named: Collection[str],
) -> Iterator[str]:
    """Likely misreadings with the argument that mends each, the most basic first.

    `guessed` holds the columns whose types were not stated, and `named` the call's arguments.
    """
    yield from _about_shape(raw, layout, named)
    if layout.dialect.comment == "#" and (error := re.search(SPREADSHEET_ERROR, text)):
        yield f'{error[0]} starts a comment; use comment.char = "", na.strings = "{error[0]}"'
    cures = set()
    for name, column in guessed:
        if column.kind == "character" or inherits(column, "factor"):
            for doubt in _about_text_column(
                name, as_texts(column), layout.dialect.dec, raw, layout
            ):
                if (cure := doubt.rpartition("; ")[2]) not in cures:
                    cures.add(cure)
                    yield doubt
    if raw.columns[0] and layout.skip_blank:
        yield from _about_empty_parts(raw)
        if any(column[-1].strip(" :").lower() in _TOTALS for column in raw.columns[:2]):
            above = len(raw.columns[0]) - 1
            yield f"the last row seems to be a total; leave it out with nrows = {above}"


def failure_hint(text: str, layout: Layout, message: str) -> str | None:
    """What to try after one of R's errors about the shape of a table."""
    if "did not have" in message:
        return (
            "The rows differ in length. Read one series with scan(), pad short rows with "
            "fill = TRUE, or check sep =, quote = and skip =."
        )
    if "more columns" not in message and "row.names" not in message:
        return None
    if ";" in text[:1000] and layout.dialect.sep != ";":
        return 'The file has semicolons: try sep = ";", with dec = "," for decimal commas.'
    return (
        "The rows have more fields than the header. Check sep =, dec = and skip =, or keep the "
        "first column with row.names = NULL."
    )


def _about_shape(raw: RawTable, layout: Layout, named: Collection[str]) -> Iterator[str]:
    if raw.unclosed_quote:
        yield 'a quotation mark is never closed, so rows are joined; quote = "" reads it as text'
    if raw.uneven_row is not None and not {"fill", "flush"} & {*named}:
        yield (
            f"row {raw.uneven_row} does not have {len(raw.columns)} fields, so values are missing "
            "or misplaced; check sep = and quote =, or leave out a footer with nrows ="
        )
    if raw.labelled and layout.dialect.sep == "," and raw.columns[0]:
        labels = raw.columns[0][:_SAMPLE]
        if not any(raw.columns[-1]):
            yield "the rows end in a comma, so column 1 became row names; use row.names = NULL"
        elif all(map(is_number, labels)) and labels != [str(k + 1) for k in range(len(labels))]:
            yield (
                "the rows have one field more than the header, so the first became row names; "
                'for decimal commas, use sep = ";", dec = ","'
            )
    if raw.names and not raw.labelled and _is_data(raw.names, raw.columns):
        yield "the first line holds numbers but was taken as the header; use header = FALSE"


def _is_data(names: list[str], columns: list[list[str]]) -> bool:
    """Whether the header looks like one more row. Years or other whole steps may well be names."""
    numbers = [name for name in names if is_number(name)]
    if len(numbers) > 2 and all(name.isdigit() and len(name) == 4 for name in numbers):
        return False
    above_numbers = [name for name, cells in zip(names, columns) if cells and is_number(cells[0])]
    return bool(above_numbers) and all(map(is_number, above_numbers))


def _about_text_column(
    name: str, cells: list[str | None], dec: str, raw: RawTable, layout: Layout
) -> Iterator[str]:
    top = [cell.strip() for cell in cells[:_SAMPLE] if cell and cell.strip()]
    if sum(is_number(cell, dec) or _cure(cell) is not None for cell in top) < max(len(top) / 2, 1):
        return
    odd = [(k, cell) for k, cell in enumerate(cells) if cell and _is_odd(cell, dec)]
    if not odd:
        return
    row, cell = odd[0]
    opening = f"column {name} is text, because of {cell!r} in row {row + 1}"
    cure = _cure(cell.strip(" "))
    first_number = next((k for k, each in enumerate(cells) if each and is_number(each, dec)), 0)
    if cure:
        yield f"{opening}; {cure.replace('{}', name)}"
    elif odd[-1][0] < first_number and _is_heading(cell, raw, odd[-1][0]):
        skip = layout.skip + odd[-1][0] + (raw.names is not None)
        advice = f"skip = {skip} (more if there are blank lines), " if skip else ""
        yield f"{opening}; if that line is the header, use {advice}header = TRUE"
    elif row == len(cells) - 1 and _is_heading(cell, raw, row):
        yield f"{opening}; leave out a footer with nrows = {row}"
    else:
        yield f'{opening}; if that marks a missing value, use na.strings = "{cell}"'


def _is_odd(cell: str, dec: str) -> bool:
    return bool(cell.strip()) and not (is_number(cell, dec) and cell.isascii())


def _is_heading(cell: str, raw: RawTable, row: int) -> bool:
    return not marks_missing(cell) and not any(is_number(column[row]) for column in raw.columns)


def _cure(cell: str) -> str | None:
    return next((cure for pattern, cure in _SPELLINGS.items() if re.fullmatch(pattern, cell)), None)


def _about_empty_parts(raw: RawTable) -> Iterator[str]:
    rows = len(raw.columns[0])
    filled = next((k for k in range(rows, 0, -1) if any(c[k - 1].strip() for c in raw.columns)), 0)
    if filled < rows:
        yield f"the last rows are empty and were read as NA; use nrows = {filled}"
    elif not any(column[0].strip() for column in raw.columns):
        yield "the first row is empty and was read as NA; drop it with na.omit()"
    elif not (raw.names or [""])[-1] and len(raw.columns) > 1 and not any(raw.columns[-1]):
        yield "the lines end in a separator, which makes an empty last column"
