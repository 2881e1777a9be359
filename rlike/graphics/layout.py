"""The division of a page into figures: `mfrow`, `mfcol` and `layout`."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from rlike.graphics.display import Region
from rlike.graphics.errors import GraphicsError

MAX_CELLS = 10_007


@dataclass(frozen=True, eq=False)
class Layout:
    """A grid of figure numbers (0 for none). A negative size is absolute, in inches."""

    cells: NDArray[np.int64]
    widths: tuple[float, ...]
    heights: tuple[float, ...]
    respect: bool = False

    @classmethod
    def grid(cls, rows: int, columns: int, by_row: bool = True) -> "Layout":
        if rows * columns > MAX_CELLS:
            raise GraphicsError(f"too many cells in layout, limit {MAX_CELLS}")
        numbers = np.arange(1, rows * columns + 1)
        cells = numbers.reshape((rows, columns), order="C" if by_row else "F")
        return cls(cells, (1.0,) * columns, (1.0,) * rows)

    @property
    def figures(self) -> int:
        return int(self.cells.max())

    @property
    def text_scale(self) -> float:
        """The `cex` that R sets for a grid of this shape."""
        if max(self.cells.shape) > 2:
            return 0.66
        return 0.83 if self.cells.shape == (2, 2) else 1.0

    def position(self, figure: int) -> tuple[int, int]:
        """The row and column, counted from 1, of a figure's first cell."""
        rows, columns = np.nonzero(self.cells == figure)
        return int(rows.min()) + 1, int(columns.min()) + 1

    def region(self, figure: int, area: Region) -> Region:
        """Where a figure lies when the grid fills `area`."""
        across, down = _unit(self.widths, area.width), _unit(self.heights, area.height)
        if self.respect:
            across = down = min(across, down)
        xs, ys = _edges(self.widths, across), _edges(self.heights, down)
        left, _, _, top = area.centred(xs[-1], ys[-1])
        rows, columns = np.nonzero(self.cells == figure)
        return Region(
            left + xs[columns.min()],
            left + xs[columns.max() + 1],
            top - ys[rows.max() + 1],
            top - ys[rows.min()],
        )


def _unit(sizes: tuple[float, ...], room: float) -> float:
    relative = sum(size for size in sizes if size > 0)
    return (room + sum(size for size in sizes if size < 0)) / (relative or 1)


def _edges(sizes: tuple[float, ...], unit: float) -> list[float]:
    return np.cumsum([0.0, *(size * unit if size > 0 else -size for size in sizes)]).tolist()
