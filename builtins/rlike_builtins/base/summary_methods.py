"""`summary` of vectors, factors, dates, matrices and data frames."""

import math

import numpy as np

from rlike.printing import display_width, pad_all, widest, zap_small
from rlike.runtime import Dots, Floats, Texts, builtin, call, generic
from rlike.values import (
    NA_INT,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_ints,
    as_string,
    as_strings,
    as_texts,
    attr,
    box,
    character,
    class_of,
    dimnames_of,
    double,
    explicit_class,
    inherits,
    integer,
    is_list,
    is_matrix,
    is_numeric,
    keep_attrs,
    length,
    matrix,
    mode_of,
    na_mask,
    names_of,
    shaped,
    type_of,
    with_attrs,
)
from rlike_builtins.base.printing import digits_option
from rlike_builtins.base.time_values import bare, of_same_kind

_CLASS = ["summaryDefault", "table"]
_STATISTICS = ["Min.", "1st Qu.", "Median", "Mean", "3rd Qu.", "Max."]
_NAS = "NA's"
# Enough that a data frame's summary is rounded once only, when it is formatted.
_UNROUNDED_DIGITS = 12


@generic("summary(object, ...)")
def summary() -> None:
    """Summarise data or a fitted model.

    > summary(c(1, 2, 4, 9))
       Min. 1st Qu.  Median    Mean 3rd Qu.    Max.
       1.00    1.75    3.00    4.00    5.25    9.00
    """


def _six_numbers(x: Value, digits: int | None, quantile_type: int) -> tuple[Floats, int]:
    """The quartiles with the mean among them, and the number of NAs."""
    numbers = as_floats(x)
    present = double(numbers[~np.isnan(numbers)])
    quartiles = as_floats(call("stats::quantile", present, names=False, type=quantile_type))
    six = np.insert(quartiles, 3, as_float(call("mean", present)))
    rounded = six if digits is None else as_floats(call("signif", six, digits))
    return rounded, len(numbers) - length(present)


def _description(x: Value) -> list[str]:
    return [as_string(call("length", x)), next(iter(explicit_class(x)), "-none-"), mode_of(x)]


@builtin("summary.default(object, ..., digits, quantile.type = 7)")
def summary_default(x: Value, dots: Dots, digits: int | None, quantile_type: int) -> Value:
    """Quartiles and mean of numbers, counts of logical values, and the kind of anything else."""
    if is_matrix(x):
        chosen = {} if digits is None else {"digits": digits}
        return call("summary.matrix", x, dots, quantile_type=quantile_type, **chosen)
    if inherits(x, "factor"):
        return call("summary.factor", x, dots)
    if type_of(x) == "logical":
        values = (("FALSE", 0), ("TRUE", 1), (_NAS, NA_INT))
        counts = {name: str(n) for name, code in values if (n := (box(x).data == code).sum())}
        return character(["logical", *counts.values()], names=["Mode", *counts], cls=_CLASS)
    if is_numeric(x):
        six, absent = _six_numbers(x, digits, quantile_type)
        extra = [absent] if absent else []
        return double([*six, *extra], names=_STATISTICS + [_NAS] * len(extra), cls=_CLASS)
    headings = ["Length", "Class", "Mode"]
    if type_of(x) == "list" and length(x):
        sizes, classes, modes = zip(*map(_description, box(x).data))
        cells = np.array([pad_all(list(sizes)), classes, modes], object).T
        rows = pad_all(as_strings(attr(x, "names")), "left")
        return matrix(cells, rows, headings, cls=_CLASS)
    size, _, mode = _description(x)
    return character([size, class_of(x)[0], mode], names=headings, cls=_CLASS)


@builtin("summary.Date(object, digits = 12L, ...)", aliases="summary.POSIXct summary.POSIXlt")
def summary_times(x: Value, digits: int) -> Value:
    """Quartiles and mean of dates or times."""
    six, absent = _six_numbers(bare(x), digits if inherits(x, "Date") else 15, 7)
    times = of_same_kind(double(six, names=_STATISTICS, NAs=absent or None), x)
    return with_attrs(times, cls=[*_CLASS, *explicit_class(times)])


@builtin("summary.factor(object, maxsum = 100L, ...)")
def summary_factor(x: Value, most: int) -> Value:
    """The count of each level. Beyond `maxsum` entries, the rarest are pooled."""
    factor = call("as.factor", x)
    codes, levels = as_ints(factor), as_texts(attr(factor, "levels"))
    absent = int((codes == NA_INT).sum())
    counts = np.bincount(codes[codes != NA_INT] - 1, minlength=len(levels))
    entries = list(zip(levels, counts.tolist()))
    room = most - bool(absent)
    if len(entries) > room:
        entries.sort(key=lambda entry: -entry[1])
        entries[room - 1 :] = [("(Other)", sum(count for _, count in entries[room - 1 :]))]
    entries += [(_NAS, absent)] * bool(absent)
    return integer([count for _, count in entries], names=[name for name, _ in entries] or None)


@builtin("format.summaryDefault(x, digits = max(3L, getOption('digits') - 3L), ...)")
def format_summary(x: Vector, digits: Value, dots: Dots) -> Vector:
    """A summary's figures in one format, and its count of NAs as a whole number."""
    names = names_of(x) or []
    others = [name for name in explicit_class(x) if name not in _CLASS]
    figures, absent = with_attrs(x, cls=others or None), attr(x, "NAs")
    if x.kind == "double" and not others:
        numbers = x.data.copy()
        numbers[np.isfinite(numbers)] = zap_small(numbers[np.isfinite(numbers)], digits_option())
        if names[-1:] == [_NAS]:
            numbers, names, absent = numbers[:-1], names[:-1], numbers[-1].item()
        figures = double(numbers, names=names or None, **keep_attrs(x, "dim", "dimnames"))
    texts = box(call("format", figures, dots, digits=digits))
    if absent is None:
        return texts
    return character([*texts.data, as_string(absent)], names=[*names, _NAS])


@builtin(
    "print.summaryDefault(x, digits = max(3L, getOption('digits') - 3L), quote = FALSE, ...)",
    visible=False,
)
def print_summary(x: Vector, digits: Value, quote: bool, dots: Dots) -> Value:
    """Show a summary."""
    if is_list(x):
        raise RError("'x' must be an atomic vector")
    if x.kind == "character":
        call("print.default", with_attrs(x, cls=None), dots, quote=quote)
    elif inherits(x, "Date", "POSIXct"):
        call("print.default", format_summary(x, digits, Dots()), dots)
    else:
        texts = format_summary(x, digits, Dots())
        shown = np.where(na_mask(x), "", texts.data)
        options = dots.with_defaults({"right": True})
        call("print.default", Vector("character", shown, texts.attrs), options, quote=quote)
    return x


@builtin("summary.matrix(object, ...)")
def summary_matrix(x: Value, dots: Dots) -> Value:
    """A summary of each column."""
    return call("summary.data.frame", call("as.data.frame.matrix", with_attrs(x, cls=None)), dots)


def _indent(title: str, label_width: int) -> str:
    """The blanks that centre a column's title over its colons."""
    return " " * max(0, math.floor(label_width - display_width(title) / 2))


def _summary_columns(title: str, figures: Value, digits: Value) -> list[tuple[str, Texts]]:
    """Headings and cells for one variable: several if it is itself a matrix or a data frame."""
    if not is_matrix(figures):
        texts = call("format", figures, digits=digits)
        labels = pad_all(as_strings(attr(texts, "names")), "left")
        cells: Texts = [f"{label}:{text}  " for label, text in zip(labels, as_strings(texts))]
        return [(_indent(title, widest(labels)) + title, cells)]
    headings = dimnames_of(figures)[1] or []
    columns = []
    for heading, cells in zip(headings, shaped(box(figures)).T.tolist()):
        name = f"{title}.{heading.strip()}" if len(headings) > 1 else title
        indent = _indent(name, (cells[0] or "").find(":"))
        columns.append((indent + name + indent, cells))
    return columns


@builtin("summary.data.frame(object, maxsum = 7L, digits = max(3L, getOption('digits') - 3L), ...)")
def summary_frame(x: Vector, most: int, digits: Value, dots: Dots) -> Value:
    """A table with a summary of each variable."""
    columns = []
    for title, variable in zip(names_of(x) or (), x.data):
        figures = call("summary", variable, dots, maxsum=most, digits=_UNROUNDED_DIGITS)
        columns += _summary_columns(title, figures, digits)
    depth = max((len(cells) for _, cells in columns), default=0)
    table = np.full((depth, len(columns)), None, object)
    for index, (_, cells) in enumerate(columns):
        table[: len(cells), index] = cells
    return matrix(table, [""] * depth, [heading for heading, _ in columns], cls="table")
