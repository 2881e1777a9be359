"""`write.table` and its family."""

from typing import Literal

from rlike.runtime import Dots, Strings, builtin, call
from rlike.values import (
    NA,
    Promise,
    RError,
    Symbol,
    Value,
    as_bools,
    as_ints,
    as_strings,
    dimnames_of,
    inherits,
    is_matrix,
    is_single_na,
    keep_attrs,
    length,
    replace_attrs,
    type_of,
    warning,
)
from rlike_builtins.base.connection_types import write_text
from rlike_builtins.base.frame_model import as_frame, is_frame, row_names_of
from rlike_builtins.base.frame_output import flattened
from rlike_builtins.base.grouping import labels_of


def _quoted(texts: Strings, inner: str) -> Strings:
    return ['"' + text.replace('"', inner) + '"' for text in texts]


def _cells(column: Value, quote: bool, inner: str, na: str, dec: str) -> Strings:
    texts = [text or "" for text in labels_of(column)]
    if type_of(column) == "character" or inherits(column, "factor"):
        texts = _quoted(texts, inner) if quote else texts
    elif dec != ".":
        texts = [text.replace(".", dec) for text in texts]
    return [na if absent else text for text, absent in zip(texts, as_bools(call("is.na", column)))]


def _labels(given: Value, automatic: Strings, name: str) -> Strings | None:
    if type_of(given) == "logical" and length(given) == 1:
        return None if given is False else automatic
    if length(given) != len(automatic):
        raise RError(f"invalid '{name}' specification")
    return as_strings(given)


@builtin(
    'write.table(x, file = "", append = FALSE, quote = TRUE, sep = " ", eol = "\\n", na = "NA", '
    'dec = ".", row.names = TRUE, col.names = TRUE, qmethod = c("escape", "double"), '
    'fileEncoding = "")',
    visible=False,
)
def write_table(
    x: Value,
    file: Value,
    append: bool,
    quote: Value,
    sep: str,
    eol: str,
    na: str,
    dec: str,
    row_names: Value,
    col_names: Value,
    qmethod: Literal["escape", "double"],
    encoding: str,
) -> None:
    """Write a data frame or matrix as text. If writing fails, an old file stays whole.

    > write.table(data.frame(a = 1:2), quote = FALSE)
    a
    1 1
    2 2
    """
    frame = _as_table(x)
    columns, names = flattened(frame, numbered_always=True)
    inner, quoting = '\\"' if qmethod == "escape" else '""', quote is not False
    chosen = range(1, len(columns) + 1) if quote is True else as_ints(quote).tolist()
    cells = [_cells(each, k in chosen, inner, na, dec) for k, each in enumerate(columns, 1)]
    rows = _labels(row_names, _row_labels(x, frame), "row.names")
    header = _labels(col_names, names, "col.names")
    if is_single_na(col_names):
        if rows is None:
            raise RError("'col.names = NA' makes no sense when 'row.names = FALSE'")
        header = ["", *names]
    if rows is not None:
        cells.insert(0, _quoted(rows, inner) if quoting else rows)
    lines = list(map(sep.join, zip(*cells)))
    if header is not None:
        if append:
            warning("appending column names to file")
        lines.insert(0, sep.join(_quoted(header, inner) if quoting else header))
    write_text(file, "".join(line + eol for line in lines), append, encoding)


def _as_table(x: Value) -> Value:
    if is_matrix(x):
        return as_frame(replace_attrs(x, keep_attrs(x, "dim", "dimnames")))
    return x if is_frame(x) else call("data.frame", Promise.of(x, Symbol("x")))


def _row_labels(x: Value, frame: Value) -> Strings:
    # A matrix may repeat a row name, which a data frame would change.
    return (is_matrix(x) and dimnames_of(x)[0]) or as_strings(row_names_of(frame))


def _write_csv(given: Dots, sep: str, dec: str) -> None:
    fixed = ("append", "col.names", "sep", "dec", "qmethod")
    for name in fixed:
        if name in given.names:
            warning(f"attempt to set '{name}' ignored")
    row_names = next((v for k, v in given.named().items() if "row.names".startswith(k)), True)
    col_names = True if row_names is False else NA
    rest = given.without(*fixed)
    call("write.table", rest, sep=sep, dec=dec, col_names=col_names, qmethod="double")


@builtin("write.csv(...)", visible=False)
def write_csv(given: Dots) -> None:
    """`write.table` with commas between the fields. row.names = FALSE drops the first column.

    > write.csv(data.frame(a = 1.5, b = "x"), row.names = FALSE)
    "a","b"
    1.5,"x"
    """
    _write_csv(given, ",", ".")


@builtin("write.csv2(...)", visible=False)
def write_csv2(given: Dots) -> None:
    """`write.table` with semicolons between the fields, and decimal commas."""
    _write_csv(given, ";", ",")
