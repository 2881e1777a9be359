"""`kable` and `include_graphics`."""

import re
from collections.abc import Callable
from dataclasses import replace
from itertools import cycle, islice
from typing import Any

from rlike.runtime import Dots, Ints, Strings, builtin, call, not_implemented, option, write_lines
from rlike.values import (
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_int,
    as_string,
    as_strings,
    attr,
    box,
    character,
    class_of,
    elements,
    inherits,
    is_matrix,
    is_numeric,
    is_single_na,
    is_true,
    names_of,
    shaped,
    with_attrs,
)
from rlike_builtins.base.pasting import strings_of
from rlike_builtins.knitr.markup import (
    LatexStyle,
    Table,
    html_table,
    latex_table,
    pipe_table,
    rst_table,
    simple_table,
)

_ALIASES = {"markdown": "pipe", "pandoc": "simple"}
_TEXT_FORMATS = {"pipe": pipe_table, "simple": simple_table, "rst": rst_table}


def _as_table(x: Value) -> Value:
    return (
        x
        if is_matrix(x) or inherits(x, "data.frame")
        else call("as.data.frame", Promise.of(x, Symbol("x")))
    )


def _columns(x: Value) -> list[Value]:
    if inherits(x, "data.frame"):
        return box(x).data.tolist()
    return [Vector(box(x).kind, column) for column in shaped(box(x)).T]


def _cells(column: Value, digits: int, format_args: Dots) -> list[str]:
    absent = as_bools(call("is.na", column))
    if is_numeric(column):
        rounded = call("round", Vector(box(column).kind, box(column).data), digits)
        column = call("format", rounded, format_args.with_defaults({"trim": True}))
    na = as_string(option("knitr.kable.NA", "NA"))
    return [na if gone else text.strip() for text, gone in zip(strings_of(column), absent)]


def _alignment(align: Strings | None, columns: list[Value], latex: bool) -> list[str]:
    if align is None:
        return ["r" if is_numeric(column) else "l" for column in columns]
    sides = list(align[0]) if len(align) == 1 else align
    if not sides or (not latex and set(sides) - set("lrc")):
        raise RError("'align' must be a character vector of possible values 'l', 'r', and 'c'")
    return list(islice(cycle(sides), len(columns)))


def _latex_style(dots: Dots) -> LatexStyle:
    readers: dict[str, Callable[[Value], Any]] = {
        **dict.fromkeys(("booktabs", "longtable", "centering"), is_true),
        **dict.fromkeys(("position", "table.envir", "vline"), as_string),
        "linesep": as_strings,
    }
    if others := dots.without(*readers).named():
        raise not_implemented(f"argument '{next(iter(others))}' of a LaTeX table")
    return LatexStyle(**{k.replace(".", "_"): readers[k](v) for k, v in dots.named().items()})


def _markup(table: Table, name: str, dots: Dots) -> Value:
    if name == "html":
        return html_table(table, as_string(dots.get("table.attr")))
    if name == "latex":
        return latex_table(table, _latex_style(dots))
    if name not in _TEXT_FORMATS:
        raise not_implemented(f"the table format '{name}'")
    padding = as_int(dots.get("padding", int(name != "rst")))
    return character(_TEXT_FORMATS[name](table, padding))


@builtin(
    "kable(x, format = getOption('knitr.table.format', 'pipe'), digits = getOption('digits'), "
    "row.names = NA, col.names = NA, align, caption = NULL, label = NULL, format.args = list(), "
    "escape = TRUE, ...)",
    ignores="label",
)
def kable(
    x: Value,
    style: str | None,
    digits: Ints,
    row_names: Value,
    column_names: Value,
    align: Strings | None,
    caption: str | None,
    format_args: Vector,
    escapes: bool,
    dots: Dots,
) -> Value:
    """A table in Markdown ("pipe" or "simple"), "rst", "html" or "latex".

    > knitr::kable(data.frame(p = 0:1, AIC = c(64.76, 70.12)), digits = 1)[1:4]
    [1] "|  p|  AIC|" "|--:|----:|" "|  0| 64.8|" "|  1| 70.1|"
    """
    name = _ALIASES.get(style or "pipe", style or "pipe")

    def marked_up(data: Value, title: str | None) -> Value:
        columns = _columns(data)
        if not columns:
            raise RError("'x' has no columns")
        extra = Dots(elements(format_args), names_of(format_args))
        cells = [_cells(column, n, extra) for column, n in zip(columns, cycle(digits.tolist()))]
        header = as_strings(call("colnames", data) if is_single_na(column_names) else column_names)
        if header and len(header) != len(columns):
            raise RError("length of 'dimnames' [2] not equal to array extent")
        table = Table(
            cells, header or None, _alignment(align, columns, name == "latex"), title, escapes
        )
        return _markup(_with_row_names(table, data, row_names), name, dots)

    if class_of(x) != ["list"]:
        return with_attrs(box(marked_up(_as_table(x), caption)), format=name, cls="knitr_kable")
    parts = ["\n".join(as_strings(marked_up(_as_table(item), None))) for item in box(x).data]
    heading = [] if caption is None else [f"Table: {caption}"]
    return character("\n\n".join(heading + parts), format=name, cls="knitr_kable")


def _with_row_names(table: Table, data: Value, wanted: Value) -> Table:
    """Row names come first if they are asked for, and by default if they are more than a count."""
    names = as_strings(call("rownames", data))
    counts = [str(row) for row in range(1, len(names) + 1)]
    if not (names != counts if is_single_na(wanted) else is_true(wanted) and bool(names)):
        return table
    header = table.header and [" ", *table.header]
    return replace(table, columns=[names, *table.columns], header=header, align=["l", *table.align])


@builtin("print.knitr_kable(x, ...)", visible=False)
def print_kable(x: Value) -> None:
    """Write a table's text."""
    is_markdown = as_string(attr(x, "format")) not in ("html", "latex")
    write_lines(["", ""] * is_markdown + as_strings(x))


@builtin(
    "include_graphics(path, auto_pdf = FALSE, dpi = NULL, rel_path = TRUE, "
    "error = getOption('knitr.graphics.error', TRUE))",
    ignores="auto_pdf rel_path",
)
def include_graphics(paths: Strings, dpi: Value, must_exist: bool) -> Value:
    """Mark image files for a report to show."""
    local = [path for path in paths if not re.match("https?://", path)]
    absent = [path for path in local if not is_true(call("file.exists", path))]
    if must_exist and absent:
        raise RError("Cannot find the file(s): " + "; ".join(f'"{path}"' for path in absent))
    return character(paths, cls=["knit_image_paths", "knit_asis"], dpi=dpi)
