"""`read_excel` and its companions."""

from collections import Counter

from rlike.runtime import Strings, builtin, message, not_implemented
from rlike.values import (
    RError,
    Value,
    as_ints,
    as_strings,
    box,
    character,
    is_true,
    na_mask,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.frame_model import make_frame, syntactic_names
from rlike_builtins.readxl.sheets import (
    TYPES,
    Cell,
    Grid,
    Workbook,
    cell_text,
    guessed_type,
    trimmed,
    typed_column,
    within_range,
)


def _region(path: str, sheet: Value, cells: str | None, skip: int, rows: float) -> Grid:
    if cells is None:
        grid = trimmed(Workbook(path).grid(sheet)[max(skip, 0) :], columns=False)
        return trimmed(grid[: max(int(min(rows, len(grid))), 0)])
    title, _, cells = cells.rpartition("!")
    return within_range(Workbook(path).grid(title.strip("'") or sheet), cells)


def _cleaned(cell: Cell, absent: Strings, trim: bool) -> Cell:
    cell = cell.strip(" \t") if trim and isinstance(cell, str) else cell
    return None if cell == "" or (absent != [""] and cell_text(cell) in absent) else cell


def _repaired(names: Strings, repair: str) -> Strings:
    """Empty and repeated names get their position, as in "...2"."""
    if repair == "minimal":
        return names
    if repair not in ("unique", "universal"):
        raise not_implemented(f'.name_repair = "{repair}"')
    uses = Counter(names)
    new = [x if x and uses[x] == 1 else f"{x}...{k}" for k, x in enumerate(names, 1)]
    new = syntactic_names(new) if repair == "universal" else new
    if changes := [f"\u2022 `{old}` -> `{name}`\n" for old, name in zip(names, new) if old != name]:
        message("New names:\n" + "".join(changes))
    return new


def _column_types(given: Value, width: int) -> Strings:
    kinds = as_strings(given) or ["guess"]
    if unknown := [kind for kind in kinds if kind not in (*TYPES, "guess", "skip")]:
        raise RError(f"Illegal column type: '{unknown[0]}'")
    if len(kinds) not in (1, width):
        raise RError(f"Sheet 1 has {width} columns, but `col_types` has length {len(kinds)}.")
    return kinds * width if len(kinds) == 1 else kinds


def _column(name: str, cells: list[Cell], kind: str, guess_max: float) -> Value:
    if kind == "guess":
        kind = guessed_type(cells[: max(int(min(guess_max, len(cells))), 0)])
    column = typed_column(cells, kind)
    lost = [cell for cell, gone in zip(cells, na_mask(box(column))) if gone and cell is not None]
    if lost:
        warning(f"Expecting {kind} in column `{name}`: got '{cell_text(lost[0])}'")
    return column


@builtin(
    'read_excel(path, sheet = NULL, range = NULL, col_names = TRUE, col_types = NULL, na = "", '
    "trim_ws = TRUE, skip = 0, n_max = Inf, guess_max = min(1000, n_max), progress = FALSE, "
    '.name_repair = "unique")',
    ignores="progress",
    aliases="read_xlsx read_xls",
)
def read_excel(
    path: str,
    sheet: Value,
    cells: str | None,
    col_names: Value,
    col_types: Value,
    absent: Strings,
    trim: bool,
    skip: int,
    n_max: float,
    guess_max: float,
    repair: str,
) -> Value:
    """Read a sheet of an .xlsx or .xls workbook into a tibble. Dates become UTC date-times."""
    if n_max != n_max or guess_max != guess_max:
        raise RError("`n_max` and `guess_max` must be positive numbers")
    has_header = type_of(col_names) == "logical" and is_true(col_names)
    grid = _region(path, sheet, cells, skip, n_max + has_header)
    columns = [[_cleaned(cell, absent, trim) for cell in column] for column in zip(*grid)]
    names = [(cell_text(column.pop(0)) or "") if has_header else "" for column in columns]
    kinds = _column_types(col_types, len(columns))
    kept = [k for k, kind in enumerate(kinds) if kind != "skip"]
    if type_of(col_names) == "character":
        names = as_strings(col_names)
        if len(names) not in (len(kept), len(columns)):
            raise RError(
                f"Sheet 1 has {len(columns)} columns, but `col_names` has length {len(names)}."
            )
    names = _repaired([names[k] for k in kept] if len(names) > len(kept) else names, repair)
    values = [_column(name, columns[k], kinds[k], guess_max) for name, k in zip(names, kept)]
    return with_attrs(make_frame(values, names), cls=["tbl_df", "tbl", "data.frame"])


@builtin("excel_sheets(path)")
def excel_sheets(path: str) -> Strings:
    """The names of the sheets in a workbook."""
    return Workbook(path).sheet_names


def _span(x: Value, limits: str) -> str:
    ends = as_strings(x)
    if not ends or "NA" in ends:
        raise not_implemented(f"an open-ended range of {limits}")
    return f"{ends[0]}:{ends[-1]}" if len(ends) > 1 or ":" not in ends[0] else ends[0]


@builtin("cell_rows(x)")
def cell_rows(rows: Value) -> str:
    """A range of whole rows, for `read_excel`."""
    return _span(rows, "rows")


@builtin("cell_cols(x)")
def cell_columns(columns: Value) -> str:
    """A range of whole columns, by letter or number, for `read_excel`."""
    if type_of(columns) != "character":
        columns = character(_letters(number) for number in as_ints(columns).tolist())
    return _span(columns, "columns")


def _letters(number: int) -> str:
    return _letters((number - 1) // 26) + chr(65 + (number - 1) % 26) if number > 0 else ""
