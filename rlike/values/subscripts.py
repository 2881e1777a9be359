"""Turning an R subscript into positions, counted from 0, with -1 for NA."""

from __future__ import annotations

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlike.values.build import box, type_of
from rlike.values.coercion import as_floats, recycle
from rlike.values.errors import OutOfBounds, RError, check_length
from rlike.values.model import MISSING, NA_INT, Array, Symbol, Value, Vector
from rlike.values.query import dim_of, dimnames_of, is_atomic, names_of, shaped

Positions = NDArray[np.int64]
_FAR = 2.0**53


def lowest(numbers: Array) -> Any:
    """As `numbers.min()`, at a fifth of the cost for the short arrays that loops use."""
    return numbers.item(numbers.argmin())


def highest(numbers: Array) -> Any:
    return numbers.item(numbers.argmax())


def _subscript(index: Value) -> Vector:
    if index is None:
        return Vector("integer", np.empty(0, np.int64))
    if type(index) is Vector and index.kind == "integer":
        return index
    if not is_atomic(index) or type_of(index) in ("complex", "raw"):
        raise RError(f"invalid subscript type '{type_of(index)}'")
    return box(index)


def single_place(index: Value, count: int) -> int | None:
    """The position that a plain number picks, if it is one of `count`."""
    if (type(index) is int or type(index) is float) and 1 <= index <= count:
        return int(index) - 1
    return None


def line_of(matrix: Vector, indices: Sequence[Value]) -> slice | None:
    """The cells of `m[i, ]` or `m[, j]`, if that is what the subscripts ask for."""
    dim = dim_of(matrix) if len(indices) == 2 else None
    if dim is None or len(dim) != 2:
        return None
    if indices[1] is MISSING and (row := single_place(indices[0], dim[0])) is not None:
        return slice(row, None, dim[0])
    if indices[0] is MISSING and (column := single_place(indices[1], dim[1])) is not None:
        return slice(column * dim[0], (column + 1) * dim[0])
    return None


def positions(target: Vector, index: Value, new_names: list[str] | None = None) -> Positions:
    """The elements that `target[index]` means. They may lie beyond its end.

    With `new_names`, unknown names get new positions and are appended to that list.
    """
    count = len(target.data)
    if index is MISSING:
        return np.arange(count)
    if (single := single_place(index, count)) is not None:
        return np.array([single])
    subscript = _subscript(index)
    if "dim" in subscript.attrs and _is_coordinates(target, subscript):
        return _from_coordinates(target, subscript)
    if subscript.kind == "character":
        return _from_names(subscript, names_of(target) or (), count, new_names)
    if subscript.kind == "logical":
        return _from_mask(subscript, count)
    return _from_numbers(subscript, count)


def axis_positions(index: Value, extent: int, labels: Sequence[str] | None) -> Positions:
    """The rows (or columns) that one subscript of an array means."""
    if index is MISSING:
        return np.arange(extent)
    if (single := single_place(index, extent)) is not None:
        return np.array([single])
    subscript = _subscript(index)
    if subscript.kind == "character":
        found = _from_names(subscript, labels or (), extent, None)
        if (found < 0).any():
            raise OutOfBounds()
        return found
    if subscript.kind == "logical":
        if len(subscript.data) > extent:
            raise RError("(subscript) logical subscript too long")
        return _from_mask(subscript, extent)
    found = _from_numbers(subscript, extent)
    if len(found) and highest(found) >= extent:
        raise OutOfBounds()
    return found


def _from_numbers(subscript: Vector, count: int) -> Positions:
    numbers = subscript.data
    if subscript.kind == "double":
        if not len(numbers) or not (lowest(numbers) > -_FAR and highest(numbers) < _FAR):
            numbers = np.where(np.isfinite(numbers), np.clip(numbers, -_FAR, _FAR), NA_INT)
        numbers = numbers.astype(np.int64)
    if not len(numbers) or lowest(numbers) > 0:
        return numbers - 1
    if len(numbers) == 1 and -count <= numbers[0] < 0:
        kept = np.arange(count - 1)
        kept[-numbers[0] - 1 :] += 1
        return kept
    missing = numbers == NA_INT
    if not ((numbers < 0) & ~missing).any():
        return np.where(missing, 0, numbers)[numbers != 0] - 1
    if missing.any() or (numbers > 0).any():
        raise RError("only 0's may be mixed with negative subscripts")
    keep = np.ones(count, bool)
    keep[-numbers[(numbers < 0) & (numbers >= -count)] - 1] = False
    return np.flatnonzero(keep)


def _from_mask(subscript: Vector, count: int) -> Positions:
    mask = subscript.data
    if 0 < len(mask) < count:
        mask = recycle(mask, count)
    found = np.flatnonzero(mask)
    found[mask[found] == NA_INT] = -1
    return found


def _from_names(
    subscript: Vector, names: Sequence[str], count: int, new_names: list[str] | None
) -> Positions:
    wanted = subscript.data.tolist()
    if len(wanted) == 1 and wanted[0] and wanted[0] in names:
        return np.array([names.index(wanted[0])])
    places = {name: place for place, name in reversed(list(enumerate(names))) if name}
    if new_names is None:
        return np.array([places.get(name, -1) for name in wanted], np.int64)
    found = []
    for name in wanted:
        if not name or name not in places:
            places[name] = count + len(new_names)
            new_names.append(name)
        found.append(places[name])
    return np.array(found, np.int64)


def _is_coordinates(target: Vector, subscript: Vector) -> bool:
    dim, shape = dim_of(target), dim_of(subscript) or ()
    return bool(dim) and subscript.kind != "logical" and shape[1:] == (len(dim or ()),)


def _from_coordinates(target: Vector, subscript: Vector) -> Positions:
    dim = np.array(dim_of(target))
    if subscript.kind == "character":
        sides = zip(shaped(subscript).T, dim, dimnames_of(target))
        cells = np.column_stack(
            [axis_positions(Vector("character", names), n, known) + 1 for names, n, known in sides]
        )
    else:
        cells = np.trunc(as_floats(subscript).reshape((-1, len(dim)), order="F"))
    if (cells < 0).any():
        raise RError("negative values are not allowed in a matrix subscript")
    if (cells > dim).any():
        raise OutOfBounds()
    cells = cells[~(cells == 0).any(axis=1)]
    flat = (cells - 1) @ np.cumprod([1, *dim[:-1]])
    return np.where(np.isnan(flat), -1, flat).astype(np.int64)


def one_position(index: Value, count: int, names: Sequence[str] | None, exact: bool = True) -> int:
    """The element that `[[index]]` means; -1 for NA or an unknown name."""
    if isinstance(index, Symbol):
        if index is MISSING:
            raise RError("invalid subscript type 'symbol'")
        index = index.name
    subscript = _subscript(index)
    if len(subscript.data) != 1:
        amount = "less" if len(subscript.data) == 0 else "more"
        raise RError(f"attempt to select {amount} than one element in get1index")
    if subscript.kind == "character":
        return _named_position(subscript.data[0], names or (), exact)
    number = as_floats(subscript)[0]
    if not np.isfinite(number):
        return -1
    if number >= 1:
        return int(min(number, _FAR)) - 1
    where = "get1index <real>" if subscript.kind == "double" else "integerOneIndex"
    if number > -1 or count < 2:
        raise RError(f"attempt to select less than one element in {where}")
    if count > 2 or number <= -3:
        raise RError("invalid negative subscript in get1index <real>")
    return 2 + int(number)


def _named_position(name: str | None, names: Sequence[str], exact: bool) -> int:
    if not name:
        return -1
    if name in names:
        return names.index(name)
    starts = [i for i, known in enumerate(names) if not exact and (known or "").startswith(name)]
    return starts[0] if len(starts) == 1 else -1


def cell_position(target: Vector, indices: Sequence[Value]) -> int:
    """The element that `target[[i, j, ...]]` means."""
    dim = dim_of(target)
    if dim is None or len(dim) != len(indices):
        raise RError("incorrect number of subscripts")
    cell = [one_position(*side) for side in zip(indices, dim, dimnames_of(target))]
    if not all(0 <= place < extent for place, extent in zip(cell, dim)):
        raise OutOfBounds()
    return int(np.ravel_multi_index(cell, dim, order="F"))


def block_positions(axes: Sequence[Positions], dim: Sequence[int]) -> Positions:
    """The flat positions of the block that the axes select, in column order."""
    check_length(math.prod(len(axis) for axis in axes))
    flat, stride = axes[0], dim[0]
    for axis, extent in zip(axes[1:], dim[1:]):
        block = axis[:, None] * stride + flat[None, :]
        if block.size and min(lowest(axis), lowest(flat)) < 0:
            block[(axis[:, None] < 0) | (flat[None, :] < 0)] = -1
        flat, stride = block.ravel(), stride * extent
    return flat
