"""xlsx: reading a worksheet into a data frame."""

from rlike.runtime import Dots, builtin, call
from rlike.values import RError, Value

VERSION = "0.6.5"


@builtin(
    "read.xlsx(file, sheetIndex = NULL, sheetName = NULL, rowIndex = NULL, startRow = 1, "
    "endRow = NULL, colIndex = NULL, as.data.frame = TRUE, header = TRUE, colClasses = NA, "
    "keepFormulas = FALSE, encoding, password = NULL, ...)",
    ignores="encoding",
    refuses="as.data.frame colClasses keepFormulas password",
)
def read_xlsx(
    path: str,
    index: Value,
    name: Value,
    rows: Value,
    first: int,
    last: int | None,
    columns: Value,
    header: bool,
    rest: Dots,
) -> Value:
    """Read a sheet, given by its number or name, into a data frame. Whole days become dates."""
    from rlike_builtins.readxl.frames import plain_frame, selected
    from rlike_builtins.readxl.sheets import Workbook

    if index is None and name is None:
        raise RError("Please provide a sheet name OR a sheet index.")
    grid = Workbook(path).grid(index if name is None else name)
    grid = selected(grid[max(first - 1, 0) : last] if rows is None else grid, rows, columns)
    return call("data.frame", plain_frame(grid, header, ["NA"], dates=True), rest)
