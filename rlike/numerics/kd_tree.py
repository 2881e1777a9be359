"""The k-d tree over which loess blends its local fits (Cleveland and Grosse, 1991)."""

import itertools

import numpy as np

from rlike.numerics.arrays import Floats, Ints


class BlendingTree:
    """Boxes of at most `capacity` of the points, and the distinct corners of those boxes."""

    def __init__(self, points: Floats, capacity: int) -> None:
        low, high = points.min(axis=0), points.max(axis=0)
        extent = np.maximum(high - low, 1e-10 * np.maximum(np.abs(low), np.abs(high)) + 1e-30)
        self._cells = _split(points, low - 0.005 * extent, high + 0.005 * extent, capacity)
        corners = {corner for cell in self._cells for corner in itertools.product(*zip(*cell))}
        self.vertices = np.array(sorted(corners))
        self._vertex_index = {corner: i for i, corner in enumerate(sorted(corners))}

    def blend(self, points: Floats) -> Floats:
        """For each point, the weight of the value and slopes at each vertex; NaN outside."""
        count, dimension = self.vertices.shape
        weights = np.full((len(points), count, dimension + 1), np.nan)
        for low, high in reversed(self._cells):
            inside = ((points >= low) & (points <= high)).all(axis=1)
            cell = self._tensor(points[inside], low, high)
            if dimension == 2:
                # A Coons patch: it agrees along each edge with a more finely divided neighbour.
                cell = sum((self._across(points[inside], low, high, a) for a in (0, 1)), -cell)
            weights[inside] = cell
        return weights.reshape(len(points), count * (dimension + 1))

    def _tensor(self, points: Floats, low: Floats, high: Floats) -> Floats:
        """Cubic Hermite interpolation from a cell's own corners."""
        dimension = low.size
        weights = np.zeros((len(points), len(self.vertices), dimension + 1))
        of_value, of_slope = _hermite(points, low, high)
        for sides in itertools.product((0, 1), repeat=dimension):
            vertex = self._vertex_index[tuple(np.where(sides, high, low))]
            for term in range(dimension + 1):
                factors = [
                    (of_slope if axis + 1 == term else of_value)[side, :, axis]
                    for axis, side in enumerate(sides)
                ]
                weights[:, vertex, term] = np.prod(factors, axis=0)
        return weights

    def _across(self, points: Floats, low: Floats, high: Floats, axis: int) -> Floats:
        """Interpolation along `axis` between the two edges that bound it, in two dimensions."""
        along = 1 - axis
        weights = np.zeros((len(points), len(self.vertices), 3))
        rows = np.arange(len(points))
        to_edge, to_edge_slope = _hermite(points[:, axis], low[axis], high[axis])
        for side, level in enumerate((low[axis], high[axis])):
            ends = self._bracket(points[:, along], axis, level, low[along], high[along])
            of_value, of_slope = _hermite(points[:, along], *self.vertices[ends, along])
            for end, vertex in enumerate(ends):
                weights[rows, vertex, 0] += to_edge[side] * of_value[end]
                weights[rows, vertex, 1 + along] += to_edge[side] * of_slope[end]
                weights[rows, vertex, 1 + axis] += to_edge_slope[side] * of_value[end]
        return weights

    def _bracket(self, at: Floats, axis: int, level: float, start: float, stop: float) -> Ints:
        """The vertices on an edge that lie just before and just after each position."""
        position = self.vertices[:, 1 - axis]
        on_line = self.vertices[:, axis] == level
        edge = np.flatnonzero(on_line & (position >= start) & (position <= stop))
        after = np.clip(np.searchsorted(position[edge], at), 1, edge.size - 1)
        return np.array([edge[after - 1], edge[after]])


def _hermite(x: Floats, low: Floats, high: Floats) -> tuple[Floats, Floats]:
    """The weights of the values, then of the slopes, at the two ends."""
    t = (x - low) / (high - low)
    of_value = np.array([(1 - t) ** 2 * (1 + 2 * t), t**2 * (3 - 2 * t)])
    return of_value, np.array([t * (1 - t) ** 2, t**2 * (t - 1)]) * (high - low)


def _split(points: Floats, low: Floats, high: Floats, capacity: int) -> list[tuple[Floats, Floats]]:
    if len(points) <= max(capacity, 1):
        return [(low, high)]
    axis = int(np.ptp(points, axis=0).argmax())
    points = points[np.argsort(points[:, axis], kind="stable")]
    values = points[:, axis]
    last = _last_of_lower_half(values)
    cut = values[last]
    if cut in (low[axis], high[axis]):
        return [(low, high)]
    on_axis = np.arange(low.size) == axis
    lower = _split(points[: last + 1], low, np.where(on_axis, cut, high), capacity)
    return lower + _split(points[last + 1 :], np.where(on_axis, cut, low), high, capacity)


def _last_of_lower_half(values: Floats) -> int:
    """The middle of sorted values, moved to the nearest place that does not part a tie."""
    middle = (values.size - 1) // 2
    for distance in range(values.size):
        for place in (middle + distance, middle - distance):
            if not 0 <= place < values.size - 1:
                return middle
            if values[place] != values[place + 1]:
                return place
    return middle
