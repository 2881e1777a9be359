"""Distances between cases, and agglomerative clustering (Lance and Williams 1967)."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError


@np.errstate(all="ignore")
def distances(table: Floats, method: str, power: float = 2.0) -> Floats:
    """From each row to each later one. Sums are scaled up for coordinates that are missing."""
    parts = [_from_row(row, table[i + 1 :], method, power) for i, row in enumerate(table)]
    return np.concatenate([np.empty(0), *parts])


def _from_row(row: Floats, others: Floats, method: str, power: float) -> Floats:
    gaps = np.abs(others - row)
    if method == "canberra":
        gaps /= np.abs(others) + np.abs(row)
    seen = ~np.isnan(gaps)
    gaps[~seen] = 0.0
    if method == "maximum":
        result = gaps.max(axis=1, initial=0.0)
    elif method == "binary":
        seen &= np.isfinite(others) & np.isfinite(row)
        differing = (seen & ((others != 0) != (row != 0))).sum(axis=1)
        result = differing / np.maximum((seen & ((others != 0) | (row != 0))).sum(axis=1), 1)
    else:
        power = {"euclidean": 2.0, "minkowski": power}.get(method, 1.0)
        result = ((gaps**power).sum(axis=1) / (seen.sum(axis=1) / row.size)) ** (1 / power)
    return np.where(seen.any(axis=1), result, np.nan)


def square(lower: Floats, size: int) -> Floats:
    """The symmetric matrix with this lower triangle, given by columns."""
    table = np.zeros((size, size))
    table[np.triu_indices(size, 1)] = lower
    return table + table.T


# From the distances to clusters a and b, the one between them, their sizes, and all the sizes.
_Linkage = Callable[[Floats, Floats, float, float, float, Floats], Floats]
_LINKAGES: dict[str, _Linkage] = {
    "ward": lambda a, b, d, m, n, k: ((m + k) * a + (n + k) * b - k * d) / (m + n + k),
    "single": lambda a, b, *_: np.minimum(a, b),
    "complete": lambda a, b, *_: np.maximum(a, b),
    "average": lambda a, b, d, m, n, k: (m * a + n * b) / (m + n),
    "mcquitty": lambda a, b, *_: (a + b) / 2,
    "median": lambda a, b, d, *_: (a + b - d / 2) / 2,
    "centroid": lambda a, b, d, m, n, k: (m * a + n * b - m * n * d / (m + n)) / (m + n),
}


@dataclass(frozen=True)
class Tree:
    """Each row of `merges` joins two of: case i, written -i, and the cluster of row j, from 1."""

    merges: Ints
    heights: Floats

    def leaf_order(self) -> list[int]:
        """The cases from left to right, counted from 1."""
        order, waiting = [], [len(self.merges)]
        while waiting:
            node = waiting.pop()
            if node < 0:
                order.append(-node)
            else:
                waiting += self.merges[node - 1, ::-1].tolist()
        return order

    def groups(self, count: int) -> Ints:
        """Each case's group when `count` are left, numbered in order of first appearance."""
        size = len(self.merges) + 1
        owners = -np.arange(1, size + 1)
        for step, pair in enumerate(self.merges[: size - count], 1):
            owners[(owners == pair[0]) | (owners == pair[1])] = step
        numbers = {owner: i for i, owner in enumerate(dict.fromkeys(owners.tolist()), 1)}
        return np.array([numbers[owner] for owner in owners.tolist()], dtype=np.int64)


def agglomerate(table: Floats, method: str, members: Floats | None = None) -> Tree:
    """Join the two nearest clusters until one is left. "ward.D2" works on squared distances."""
    if not np.isfinite(table).all():
        raise NumericsError("NA/NaN/Inf in foreign function call (arg 10)")
    size, linkage = len(table), _LINKAGES[method.partition(".")[0]]
    work = table**2 if method == "ward.D2" else table.copy()
    np.fill_diagonal(work, np.inf)
    counts = np.ones(size) if members is None else members.copy()
    names, nearest = -np.arange(1, size + 1), work.min(axis=1)
    merges, heights = np.empty((size - 1, 2), dtype=np.int64), np.empty(size - 1)
    for step in range(size - 1):
        a = int(nearest.argmin())
        b = int(work[a].argmin())
        merges[step] = sorted(names[[a, b]], key=lambda name: (name > 0, abs(name)))
        heights[step] = work[a, b]
        stale = np.isfinite(nearest) & ((work[a] == nearest) | (work[b] == nearest))
        joined = linkage(work[a], work[b], work[a, b], counts[a], counts[b], counts)
        joined[[a, b]] = np.inf
        work[a], work[:, a], work[b], work[:, b] = joined, joined, np.inf, np.inf
        names[a], counts[a] = step + 1, counts[a] + counts[b]
        nearest = np.minimum(nearest, joined)
        nearest[stale] = work[stale].min(axis=1)
    return Tree(merges, np.sqrt(heights) if method == "ward.D2" else heights)
