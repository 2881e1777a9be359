"""A tibble's brief display: ten rows, three significant digits, and the type of each column."""

import math
import textwrap

import numpy as np

from rlike.printing import escape, pad, widest
from rlike.runtime import Strings, builtin, call, option, write_lines
from rlike.syntax import quote_name
from rlike.values import (
    Value,
    as_floats,
    as_int,
    as_strings,
    box,
    class_of,
    elements,
    inherits,
    is_list,
    is_numeric,
    length,
    number_text,
    type_of,
)
from rlike_builtins.base.frame_model import column_names, columns_of, row_count, take_cells
from rlike_builtins.base.grouping import labels_of

_ABBREVIATIONS = {
    "numeric": "dbl",
    "integer": "int",
    "logical": "lgl",
    "character": "chr",
    "complex": "cpl",
    "factor": "fct",
    "ordered": "ord",
    "Date": "date",
    "POSIXct": "dttm",
    "ts": "dbl",
}
_WIDEST_FIXED = 13


def _type_label(column: Value) -> str:
    name = class_of(column)[0]
    return _ABBREVIATIONS.get(name, name)


def _fixed(number: float, digits: int) -> str:
    if not math.isfinite(number) or number == 0:
        return number_text(number)
    places = max(0, digits - 1 - math.floor(math.log10(abs(float(f"{number:.{digits}g}")))))
    text = f"{number:#.{places}f}"
    # A point or a zero at the end says that more digits are hidden.
    return (
        text.rstrip("0").rstrip(".") if math.isclose(float(text), number, rel_tol=1e-15) else text
    )


def _aligned(texts: Strings, mark: str) -> Strings:
    parts = [text.partition(mark) for text in texts]
    left, right = widest(x[0] for x in parts), widest(x[1] + x[2] for x in parts)
    return [whole.rjust(left) + (point + rest).ljust(right) for whole, point, rest in parts]


def _number_cells(column: Value) -> Strings:
    numbers, digits = (
        as_floats(column).tolist(),
        min(max(as_int(option("pillar.sigfig", 3)), 1), 15),
    )
    cells = _aligned([_fixed(number, digits) for number in numbers], ".")
    if widest(cells) <= _WIDEST_FIXED:
        return cells
    powers = [int(f"{x:.{digits - 1}e}".partition("e")[2]) for x in numbers if math.isfinite(x)]
    room, plus = widest(str(abs(power)) for power in powers), "+" * (min(powers) < 0)
    mantissas, exponents = [], []
    for number in numbers:
        power = powers.pop(0) if math.isfinite(number) else None
        mantissas.append(_fixed(number / 10.0 ** (power or 0), digits))
        exponents.append(
            "" if power is None else f"e{'-' if power < 0 else plus}{abs(power):>{room}}"
        )
    return [a + b.ljust(widest(exponents)) for a, b in zip(_aligned(mantissas, "."), exponents)]


def _other_cells(column: Value) -> Strings:
    if is_list(column):
        return [f"<{_type_label(x)} [{length(x)}]>" for x in elements(box(column))]
    if inherits(column, "POSIXct"):
        column = call("format", column, "%Y-%m-%d %H:%M:%S")
        return as_strings(column)
    labels = labels_of(column)
    is_text = type_of(column) == "character" or inherits(column, "factor")
    quoted = any(
        x is not None and (not x or x != x.strip() or '"' in x or "\\" in x) for x in labels
    )
    return [
        (" " * quoted + "<NA>" if is_text else "NA") if x is None else escape(x, '"' * quoted)
        for x in labels
    ]


def _pillar(name: str, column: Value) -> Strings:
    cells = _number_cells(column) if is_numeric(column) else _other_cells(column)
    texts = [quote_name(name), f"<{_type_label(column)}>", *cells]
    return [pad(text, widest(texts), "right" if is_numeric(column) else "left") for text in texts]


def _footer(rows: int, hidden: Strings, width: int) -> Strings:
    parts = [f"{rows:,} more row{'s' * (rows > 1)}"] * bool(rows)
    if hidden:
        parts.append(f"{len(hidden)} more variable{'s' * (len(hidden) > 1)}: {', '.join(hidden)}")
    if not parts:
        return []
    lines = textwrap.wrap("\u2026 with " + ", and ".join(parts), width - 3, subsequent_indent="  ")
    return ["# " + line.replace("\xa0", " ") for line in lines]


@builtin("print.tbl_df(x, width = NULL, ..., n = NULL)", visible=False)
def print_tibble(x: Value, width: float | None, n: float | None) -> Value:
    """Print the first rows of a tibble, and the columns that fit. n = Inf prints all rows."""
    rows = row_count(x)
    shown = (rows if rows <= 20 else 10) if n is None or not n >= 0 else int(min(n, rows))
    room = as_int(option("width")) if width is None or not width >= 10 else int(min(width, 1e6))
    numbers = ["", "", *(str(k + 1) for k in range(shown))]
    lines = [number.rjust(len(numbers[-1])) for number in numbers]
    hidden: Strings = []
    for name, column in zip(column_names(x), columns_of(x)):
        pillar = _pillar(name, take_cells(column, np.arange(shown)))
        if hidden or not shown or widest(lines[:1]) + 1 + widest(pillar) > room:
            hidden.append(f"{quote_name(name)}\xa0<{_type_label(column)}>")
        else:
            lines = [f"{line} {cell}" for line, cell in zip(lines, pillar)]
    heading = f"# A tibble: {rows:,} \u00d7 {length(x):,}"
    body = lines if len(hidden) < length(x) else []
    write_lines([heading, *body, *_footer(rows - shown, hidden, room)])
    return x
