"""Worksheets as plain data frames, for the packages xlsx and openxlsx."""

from collections.abc import Collection

from rlike.values import Value, Vector, as_floats, as_ints, double
from rlike_builtins.base.frame_model import make_frame
from rlike_builtins.readxl.sheets import Cell, Grid, cell_text, guessed_type, typed_column

_DAY = 86400


def selected(grid: Grid, rows: Value, columns: Value) -> Grid:
    """The rows and columns with these numbers (all for NULL), less the empty ones."""

    def among(lines: Grid, numbers: Value) -> Grid:
        wanted = set(as_ints(numbers).tolist())
        return [line for k, line in enumerate(lines, 1) if numbers is None or k in wanted]

    def filled(lines: Grid) -> Grid:
        return [line for line in lines if any(cell is not None for cell in line)]

    return filled(_transposed(filled(among(_transposed(among(grid, rows)), columns))))


def _transposed(grid: Grid) -> Grid:
    return list(map(list, zip(*grid)))


def _column(cells: list[Cell], dates: bool) -> Value:
    kind = guessed_type(cells)
    column = typed_column(cells, "numeric" if kind == "date" and not dates else kind)
    if kind == "date" and dates and not (as_floats(column) % _DAY > 0).any():
        return double(as_floats(column) / _DAY, cls="Date")
    return column


def plain_frame(grid: Grid, header: bool, absent: Collection[str], dates: bool) -> Vector:
    columns = _transposed(grid)
    titles = [cell_text(column.pop(0)) if header else None for column in columns]
    values = [_column([None if x in absent else x for x in column], dates) for column in columns]
    return make_frame(values, [title or f"X{k}" for k, title in enumerate(titles, 1)])
