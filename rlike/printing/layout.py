"""Laying cells out in lines: plain vectors, named vectors, matrices and arrays."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from rlike.printing.cells import cell_texts, label_texts
from rlike.printing.options import PrintOptions
from rlike.printing.strings import display_width, pad, pad_all, widest
from rlike.values import Array, Kind, Vector, attr, dim_of, dimnames_of, names_of

_TITLE_INDENT = 2


def omission_note(what: str) -> str:
    return f' [ reached getOption("max.print") -- omitted {what} ]'


def shown_count(count: int, options: PrintOptions) -> int:
    """How many of `count` entries to print. A note would take the room of a single one."""
    return count if count <= options.max_print + 1 else options.max_print


def vector_lines(vector: Vector, options: PrintOptions) -> list[str]:
    """An atomic vector, under its names if it has any."""
    count, names = len(vector.data), names_of(vector)
    if count == 0:
        kind = "numeric" if vector.kind == "double" else vector.kind
        return [f"{'named ' if 'names' in vector.attrs else ''}{kind}(0)"]
    shown = shown_count(count, options)
    cells = cell_texts(vector.kind, vector.data[:shown], options)
    if names is not None:
        labels = label_texts(names[:shown], options)
        lines = named_lines(labels, cells, options, align=vector.kind != "complex")
    else:
        if vector.kind == "character":
            cells = pad_all(cells, "right" if options.right else "left")
        lines = _indexed_lines(cells, options)
    return lines if shown == count else [*lines, omission_note(f"{count - shown} entries")]


def _indexed_lines(cells: list[str], options: PrintOptions) -> list[str]:
    label_width = len(str(len(cells))) + 2
    step = max(1, widest(cells[:1]) + options.gap)
    per_line = max(1, (options.width - label_width) // step)
    gap = " " * options.gap
    return [
        f"[{start + 1}]".rjust(label_width) + gap + gap.join(cells[start : start + per_line])
        for start in range(0, len(cells), per_line)
    ]


def named_lines(
    names: list[str], cells: list[str], options: PrintOptions, align: bool = True
) -> list[str]:
    """Rows of names above rows of cells, all right-justified to one width.

    Without `align` the cells keep their own width, which is how R shows complex numbers.
    """
    width = max(widest(names), widest(cells))
    per_line = max(1, options.width // max(1, width + options.gap))
    gap = " " * options.gap

    def aligned(texts: list[str]) -> str:
        return "".join([pad(text, width) + gap for text in texts])

    lines = []
    for start in range(0, len(cells), per_line):
        row = cells[start : start + per_line]
        lines += [
            aligned(names[start : start + per_line]),
            aligned(row) if align else gap.join(row),
        ]
    return lines


@dataclass(frozen=True, slots=True)
class Margins:
    """A matrix's row and column labels, and the titles of the two, if it has titles."""

    rows: list[str] | None = None
    columns: list[str] | None = None
    titles: Sequence[str] | None = None


def margins_of(vector: Vector, options: PrintOptions) -> Margins:
    rows, columns = dimnames_of(vector)[:2]
    titles = names_of(attr(vector, "dimnames"))
    return Margins(
        rows and label_texts(rows, options), columns and label_texts(columns, options), titles
    )


def _row_heads(count: int, margins: Margins) -> tuple[str, list[str]]:
    """The corner above the row labels, and the labels, all of one width."""
    if margins.rows is None:
        width = len(str(count + 1)) + 3
        labels = [f"[{row},]".rjust(width) for row in range(1, count + 1)]
    else:
        width = widest(margins.rows)
        labels = pad_all(margins.rows, "left")
    if margins.titles is None:
        return " " * width, labels
    title = margins.titles[0] or ""
    indent = max(_TITLE_INDENT, display_width(title) - width)
    return pad(title, width + indent, "left"), [" " * indent + label for label in labels]


def _column(
    cells: list[str], index: int, margins: Margins, textual: bool, options: PrintOptions
) -> list[str]:
    """A column's heading and cells, padded to one width."""
    heading = margins.columns[index] if margins.columns else f"[,{index + 1}]"
    width = max(display_width(heading), widest(cells if textual else cells[:1]))
    justify = "left" if textual and not options.right else "right"
    heading_justify = "left" if textual and not margins.columns else justify
    return [pad(heading, width, heading_justify), *(pad(cell, width, justify) for cell in cells)]


def table_lines(
    columns: list[list[str]],
    row_count: int,
    margins: Margins,
    options: PrintOptions,
    textual: bool = True,
    shown_rows: int | None = None,
) -> list[str]:
    """Columns of cells under their labels, in as many blocks as the console's width needs."""
    corner, row_labels = _row_heads(row_count, margins)
    heads = [corner, *row_labels[:shown_rows]]
    padded = [_column(cells, j, margins, textual, options) for j, cells in enumerate(columns)]
    gap = " " * options.gap
    lines = []
    for block in _blocks(padded, display_width(corner), options):
        if margins.titles is not None:
            lines.append(" " * display_width(corner) + (margins.titles[1] or ""))
        lines += map(gap.join, zip(heads, *block))
    return lines


def _blocks(
    columns: list[list[str]], margin: int, options: PrintOptions
) -> Iterator[list[list[str]]]:
    block: list[list[str]] = []
    used = margin
    for column in columns:
        width = display_width(column[0]) + options.gap
        if block and used + width >= options.width:
            yield block
            block, used = [], margin
        block.append(column)
        used += width
    yield block


def _slice_lines(
    kind: Kind, grid: Array, margins: Margins, options: PrintOptions, shown_rows: int
) -> list[str]:
    # A list's cells come ready-made, as `kind` "list"; they are laid out like strings.
    columns = [
        column.tolist() if kind == "list" else cell_texts(kind, column, options)
        for column in grid.T
    ]
    textual = kind in ("character", "list")
    return table_lines(columns, len(grid), margins, options, textual, shown_rows)


def _counted(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"


def array_lines(vector: Vector, options: PrintOptions) -> list[str]:
    """A vector with dimensions. The elements of a list must already be their texts."""
    dim = dim_of(vector) or ()
    if len(dim) == 1:
        titles = names_of(attr(vector, "dimnames")) if names_of(vector) else None
        return [*(titles or ()), *vector_lines(vector, options)]
    if len(dim) > 2:
        return _higher_array_lines(vector, dim, options)
    rows, columns = dim
    if rows == columns == 0:
        return ["<0 x 0 matrix>"]
    shown = min(rows, options.max_print // columns) if columns else rows
    grid = vector.data.reshape(dim, order="F")
    lines = _slice_lines(vector.kind, grid, margins_of(vector, options), options, shown)
    return lines if shown == rows else [*lines, omission_note(_counted(rows - shown, "row"))]


def _slice_heading(vector: Vector, place: Sequence[int]) -> str:
    titles = names_of(attr(vector, "dimnames"))
    parts = []
    for axis, (labels, index) in enumerate(zip(dimnames_of(vector)[2:], place), 2):
        if labels is None:
            parts.append(str(index + 1))
        else:
            label = "NA" if labels[index] is None else labels[index]
            parts.append(f"{titles[axis]} = {label}" if titles else label)
    return ", , " + ", ".join(parts)


def _higher_array_lines(vector: Vector, dim: tuple[int, ...], options: PrintOptions) -> list[str]:
    rows, columns, slices = dim[0], dim[1], math.prod(dim[2:])
    margins = margins_of(vector, options)
    if slices == 0:
        blank = table_lines([[] for _ in range(columns)], rows, margins, options, shown_rows=0)
        heading = f"<{' x '.join(map(str, dim))} array of {vector.kind}>"
        return [heading, *blank, *_row_heads(rows, margins)[1], ""]
    grids = vector.data.reshape((rows, columns, slices), order="F")
    rows_left = options.max_print // columns if columns else rows * slices
    lines: list[str] = []
    shown_slices = shown_rows = 0
    while shown_slices < slices and (rows_left > 0 or rows == 0):
        place = [int(i) for i in np.unravel_index(shown_slices, dim[2:], order="F")]
        shown_rows = min(rows, rows_left)
        body = _slice_lines(vector.kind, grids[..., shown_slices], margins, options, shown_rows)
        lines += [_slice_heading(vector, place), "", *body, ""]
        rows_left -= shown_rows
        shown_slices += 1
    omitted = [f"{rows - shown_rows} row(s)"] if shown_rows < rows else []
    omitted += [f"{slices - shown_slices} matrix slice(s)"] if shown_slices < slices else []
    return [*lines, omission_note(" and ".join(omitted))] if omitted else lines
