"""openxlsx: reading a worksheet into a data frame."""

from rlike.runtime import Strings, builtin, call
from rlike.values import Value, as_strings, attr, character, set_attr

VERSION = "4.2.5"


@builtin(
    "read.xlsx(xlsxFile, sheet = 1, startRow = 1, colNames = TRUE, rowNames = FALSE, "
    "detectDates = FALSE, skipEmptyRows = TRUE, skipEmptyCols = TRUE, rows = NULL, cols = NULL, "
    'check.names = FALSE, sep.names = ".", namedRegion = NULL, na.strings = "NA", '
    "fillMergedCells = FALSE)",
    refuses="skipEmptyRows skipEmptyCols namedRegion fillMergedCells",
)
def read_xlsx(
    path: str,
    sheet: Value,
    first: int,
    header: bool,
    row_names: bool,
    dates: bool,
    rows: Value,
    columns: Value,
    check_names: bool,
    joint: str,
    absent: Strings,
) -> Value:
    """Read a sheet into a data frame. Dates stay Excel's day numbers unless detectDates = TRUE."""
    from rlike_builtins.readxl.frames import plain_frame, selected
    from rlike_builtins.readxl.sheets import Workbook

    grid = Workbook(path).grid(sheet)
    grid = selected(grid[max(first - 1, 0) :] if rows is None else grid, rows, columns)
    frame = plain_frame(grid, header, absent, dates)
    names = [joint.join(name.split()) for name in as_strings(attr(frame, "names"))]
    labels = {"row_names": 1} if row_names else {}
    return call(
        "data.frame", set_attr(frame, "names", character(names)), check_names=check_names, **labels
    )
