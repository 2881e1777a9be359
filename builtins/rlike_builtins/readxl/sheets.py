"""The cells of a worksheet, read by calamine, and their columns as R vectors."""

import datetime
import io
import re
from typing import Any, TypeAlias

from rlike.values import (
    NA_REAL,
    RError,
    Value,
    as_int,
    as_string,
    character,
    coerce,
    double,
    parse_number,
    type_of,
)
from rlike_builtins.base.file_access import read_bytes

# An empty cell is None.
Cell: TypeAlias = bool | float | str | datetime.datetime | None
Grid: TypeAlias = list[list[Cell]]

_UNIX_EPOCH = datetime.datetime(1970, 1, 1)
_EXCEL_EPOCH = datetime.datetime(1899, 12, 30)
_RANGE = re.compile(r"\$?([A-Z]{0,3})\$?(\d*)(?::\$?([A-Z]{0,3})\$?(\d*))?")
_MOST_CELLS = 50_000_000
TYPES = ("logical", "date", "numeric", "text")


class Workbook:
    def __init__(self, name: str) -> None:
        from python_calamine import CalamineError, CalamineWorkbook

        try:
            self._book = CalamineWorkbook.from_filelike(io.BytesIO(read_bytes(name)))
        except CalamineError:
            hint = "If it is a text file, use read.csv() or read.table()."
            raise RError(
                f"cannot read '{name}': it is damaged, or no workbook", hint=hint
            ) from None
        self.sheet_names: list[str] = self._book.sheet_names

    def grid(self, sheet: Value) -> Grid:
        """All the cells from A1 on. `sheet` is a name, a number, or NULL for the first."""
        from python_calamine import CalamineError

        try:
            chosen = self._book.get_sheet_by_name(self._sheet_name(sheet))
            last_row, last_column = chosen.end or (0, 0)
            if last_row * last_column > _MOST_CELLS:
                raise RError("the sheet spans more than 50 million cells")
            return [list(map(_cell, row)) for row in chosen.to_python(skip_empty_area=False)]
        except CalamineError as fault:
            raise RError(f"cannot read the sheet: {fault}") from None

    def _sheet_name(self, sheet: Value) -> str:
        if type_of(sheet) == "character":
            if as_string(sheet) not in self.sheet_names:
                raise RError(f"Sheet '{as_string(sheet)}' not found")
            return as_string(sheet)
        number, count = 1 if sheet is None else as_int(sheet), len(self.sheet_names)
        if not 1 <= number <= count:
            raise RError(f"Can't retrieve sheet in position {number}, only {count} sheet(s) found.")
        return self.sheet_names[number - 1]


def _cell(content: Any) -> Cell:
    if isinstance(content, bool | str | datetime.datetime):
        return None if content == "" else content
    if isinstance(content, datetime.date):
        return datetime.datetime.combine(content, datetime.time())
    if isinstance(content, datetime.time):
        return datetime.datetime.combine(datetime.date(1899, 12, 31), content)
    if isinstance(content, datetime.timedelta):
        return content / datetime.timedelta(days=1)
    return float(content)


def trimmed(grid: Grid, rows: bool = True, columns: bool = True) -> Grid:
    """The grid without the empty rows and columns at its edges."""
    used_rows = [k for k, row in enumerate(grid) if any(cell is not None for cell in row)]
    used = [k for k, column in enumerate(zip(*grid)) if any(cell is not None for cell in column)]
    if not used:
        return []
    kept = grid[used_rows[0] : used_rows[-1] + 1] if rows else grid
    return [row[used[0] : used[-1] + 1] for row in kept] if columns else kept


def _column_number(letters: str) -> int:
    return sum((ord(letter) - 64) * 26**power for power, letter in enumerate(reversed(letters)))


def within_range(grid: Grid, cells: str) -> Grid:
    """The cells that "B3:D87", "B:D" or "3:87" names, with empty ones where the sheet ends."""
    match = _RANGE.fullmatch(cells.upper())
    if match is None or not cells:
        raise RError(f"Can't guess format of this cell reference: {cells}")
    left, top = match[1], match[2]
    right, bottom = match[3] or left, match[4] or top
    rows = range(int(top) - 1, int(bottom)) if top else range(len(grid))
    width = len(grid[0]) if grid else 0
    columns = range(_column_number(left) - 1, _column_number(right)) if left else range(width)
    if len(rows) * len(columns) > _MOST_CELLS:
        raise RError("the range spans more than 50 million cells")
    part = [
        [grid[i][j] if 0 <= i < len(grid) and j < width else None for j in columns] for i in rows
    ]
    return trimmed(part, rows=not top, columns=not left) if not (top and left) else part


def cell_text(cell: Cell) -> str | None:
    if isinstance(cell, bool):
        return str(cell).upper()
    if cell is None or isinstance(cell, str):
        return cell
    return repr(cell_number(cell)).removesuffix(".0")


def cell_number(cell: Cell) -> float:
    if isinstance(cell, datetime.datetime):
        return (cell - _EXCEL_EPOCH) / datetime.timedelta(days=1)
    number = parse_number(cell) if isinstance(cell, str) else cell
    return NA_REAL if number is None else float(number)


def _seconds(cell: Cell) -> float:
    if isinstance(cell, datetime.datetime):
        return (cell - _UNIX_EPOCH).total_seconds()
    if isinstance(cell, float):
        return cell * 86400 + (_EXCEL_EPOCH - _UNIX_EPOCH).total_seconds()
    return NA_REAL


def guessed_type(cells: list[Cell]) -> str:
    """The first of `TYPES` that can hold all the cells."""
    ranks = {datetime.datetime: 1, float: 2, str: 3}
    return TYPES[max((ranks.get(type(cell), 0) for cell in cells), default=0)]


def typed_column(cells: list[Cell], kind: str) -> Value:
    if kind == "text":
        return character(map(cell_text, cells))
    if kind == "date":
        return double(list(map(_seconds, cells)), cls=["POSIXct", "POSIXt"], tzone="UTC")
    numbers = double(list(map(cell_number, cells)))
    return numbers if kind == "numeric" else coerce(numbers, "logical")
