"""The best regressions of each size, by branch and bound.

The tree of Gatu and Kontoghiorghes (2006), Journal of Computational and Graphical Statistics 15.
"""

import bisect
import math
from functools import cache
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import householder_qr

# Lets the search go on where columns, scaled to unit length, depend on one another.
_RIDGE = 1e-10


class Subset(NamedTuple):
    """A regression with an intercept: its residual sum of squares and its columns."""

    rss: float
    columns: tuple[int, ...]


def best_subsets(x: Floats, y: Floats, largest: int = 8, keep: int = 1) -> list[Subset]:
    """The `keep` best subsets of each size up to `largest`, by size and then by fit."""
    x, y = x - x.mean(axis=0), y - y.mean()
    factored = householder_qr(x)
    if factored.rank == 0:
        raise NumericsError("there is no regressor to choose")
    lengths = np.linalg.norm(x, axis=0)
    search = _Search(x / np.where(lengths > 0, lengths, 1), y, min(largest, factored.rank), keep)
    search.explore(np.arange(x.shape[1]), 0)
    return [subset for subsets in search.best for subset in subsets]


class _Search:
    def __init__(self, x: Floats, y: Floats, largest: int, keep: int) -> None:
        self._gram, self._moments, self._total = (
            x.T @ x + _RIDGE * np.eye(x.shape[1]),
            x.T @ y,
            float(y @ y),
        )
        self._keep = keep
        self.best: list[list[Subset]] = [[] for _ in range(largest)]

    def explore(self, columns: Ints, forced: int) -> None:
        """Consider the subsets of `columns` that hold the first `forced` of them and more."""
        inverse = np.linalg.inv(self._gram[columns[:, None], columns])
        slopes = inverse @ self._moments[columns]
        losses = slopes**2 / inverse.diagonal()
        # With the most useful columns first, good subsets come early and bounds bite soon.
        order = np.concatenate((np.arange(forced), forced + np.argsort(-losses[forced:])))
        bounds = self._total - slopes @ self._moments[columns] + losses[order]
        columns = columns[order]
        depth = max(len(self.best) - 2, 0)
        self._offer_prefixes(columns[:depth], forced)
        self._offer_last_two(columns[:depth], columns[depth:])
        for dropped in reversed(range(forced, min(len(columns) - 1, depth))):
            if bounds[dropped] < self._entry_level(dropped + 1):
                self.explore(np.delete(columns, dropped), dropped)

    def _entry_level(self, size: int) -> float:
        """No subset of this size or more is kept unless it fits better than this."""
        return max(s[-1].rss if len(s) == self._keep else math.inf for s in self.best[size - 1 :])

    def _offer_prefixes(self, columns: Ints, forced: int) -> None:
        factor = np.linalg.cholesky(self._gram[columns[:, None], columns])
        rss = self._total - np.cumsum(np.linalg.solve(factor, self._moments[columns]) ** 2)
        for last in range(forced, len(columns)):
            self._offer(rss[last], columns[: last + 1].tolist())

    def _offer_last_two(self, held: Ints, free: Ints) -> None:
        """Try every one or two of the `free` columns at once, which spares the deepest nodes."""
        cross = self._gram[held[:, None], free]
        solved = np.linalg.solve(
            self._gram[held[:, None], held], np.column_stack((cross, self._moments[held]))
        )
        gram = self._gram[free[:, None], free] - cross.T @ solved[:, :-1]
        moments = self._moments[free] - cross.T @ solved[:, -1]
        spreads = gram.diagonal()
        singles = self._total - self._moments[held] @ solved[:, -1] - moments**2 / spreads
        first, second = _pairs(len(free))
        slopes = gram[first, second] / spreads[first]
        gains = (moments[second] - slopes * moments[first]) ** 2
        pairs = singles[first] - gains / (spreads[second] - slopes * gram[first, second])
        for i in np.argsort(singles)[: self._keep]:
            self._offer(singles[i], [*held.tolist(), int(free[i])])
        for i in np.argsort(pairs)[: self._keep]:
            self._offer(pairs[i], [*held.tolist(), int(free[first[i]]), int(free[second[i]])])

    def _offer(self, rss: float, columns: list[int]) -> None:
        if len(columns) > len(self.best):
            return
        kept = self.best[len(columns) - 1]
        if len(kept) < self._keep or rss < kept[-1].rss:
            bisect.insort(kept, Subset(float(rss), tuple(sorted(columns))))
            del kept[self._keep :]


@cache
def _pairs(count: int) -> tuple[Ints, ...]:
    return np.triu_indices(count, 1)
