"""Exact tests for counts. A two-sided p-value sums the outcomes no likelier than the one seen."""

import math
from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from scipy.special import gammaln

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.brent import find_root
from rlike.numerics.errors import NumericsError

_SLACK = 1 + 1e-7  # probabilities this close count as equal
_MAX_WORK = 60_000_000

# By the row totals still to fill: minus the log product of the cells' factorials (first row),
# and how many partial tables have that product (second row).
_PartialTables = dict[tuple[int, ...], Floats]


def exact_p_value(probabilities: Floats, observed: int, alternative: str) -> float:
    """The p-value of outcome number `observed`: "less", "greater" or "two.sided"."""
    if alternative == "less":
        return float(probabilities[: observed + 1].sum())
    if alternative == "greater":
        return float(probabilities[observed:].sum())
    return min(1.0, float(probabilities[probabilities <= probabilities[observed] * _SLACK].sum()))


class OddsRatio:
    """Inference from a 2 by 2 table given its margins (Fisher, JRSS 98, 1935)."""

    def __init__(self, table: Ints) -> None:
        (first, second), row = table.sum(axis=0), table[0].sum()
        support = np.arange(max(0, row - second), min(row, first) + 1)
        cells = np.array([support, row - support, first - support, second - row + support])
        self._log_ways = -gammaln(cells + 1).sum(axis=0)
        self._outcomes = np.arange(support.size)
        self._observed = int(table[0, 0] - support[0])

    def p_value(self, ratio: float, alternative: str) -> float:
        return exact_p_value(self._probabilities(ratio), self._observed, alternative)

    def estimate(self) -> float:
        """The conditional maximum-likelihood estimate."""
        if self._observed in (0, self._outcomes[-1]):
            return math.inf if self._observed else 0.0
        return self._solve(self._outcomes, self._observed)

    def lower_limit(self, alpha: float) -> float:
        return self._solve(self._outcomes >= self._observed, alpha) if self._observed else 0.0

    def upper_limit(self, alpha: float) -> float:
        if self._observed == self._outcomes[-1]:
            return math.inf
        return self._solve(-1.0 * (self._outcomes <= self._observed), -alpha)

    def _probabilities(self, ratio: float) -> Floats:
        if ratio in (0, math.inf):
            return (self._outcomes == self._outcomes[-1 if ratio else 0]).astype(float)
        logs = self._log_ways + math.log(ratio) * self._outcomes
        weights = np.exp(logs - logs.max())
        return weights / weights.sum()

    def _solve(self, rising: np.ndarray, target: float) -> float:
        """The ratio at which an increasing function of the outcome has this expectation."""

        def gap(ratio: float) -> float:
            return float(self._probabilities(ratio) @ rising - target)

        if gap(1.0) >= 0:
            return find_root(gap, 0.0, 1.0).x
        return 1 / find_root(lambda inverse: gap(1 / inverse), 2.0**-52, 1.0).x


def independence_p_value(table: Ints) -> float:
    """Freeman and Halton's test for a larger table, merging partial tables that are alike."""
    table = table if table.shape[0] <= table.shape[1] else table.T
    rows, columns = table.sum(axis=1), np.sort(table.sum(axis=0))
    partial = {tuple(sorted(rows.tolist())): np.array([[0.0], [1.0]])}
    for total in columns[:-2].tolist():
        partial = _add_column(partial, total)
    margins = gammaln(np.r_[rows, columns] + 1).sum() - gammaln(rows.sum() + 1)
    threshold = math.log(_SLACK) - gammaln(table + 1).sum()
    p_value = 0.0
    for room, (logs, counts) in partial.items():
        # The last column is whatever the one before it leaves.
        cells = np.array(list(_columns(int(columns[-2]), room)))
        endings = -(gammaln(cells + 1) + gammaln(np.array(room) - cells + 1)).sum(axis=1)
        mass = np.r_[0.0, np.cumsum(counts * np.exp(logs - logs[-1]))]
        rarer = mass[np.searchsorted(logs, threshold - endings, side="right")]
        p_value += float(rarer @ np.exp(endings + logs[-1] + margins))
    return min(1.0, p_value)


def _add_column(partial: _PartialTables, total: int) -> _PartialTables:
    pieces = defaultdict(list)
    work = 0
    for room, tables in partial.items():
        for column in _columns(total, room):
            shift = [[sum(math.lgamma(cell + 1) for cell in column)], [0.0]]
            pieces[tuple(sorted(r - c for r, c in zip(room, column)))].append(tables - shift)
            work += 50 + tables.shape[1]
            if work > _MAX_WORK:
                raise NumericsError("the table is too large for the exact test")
    merged = {}
    for room, parts in pieces.items():
        logs, counts = np.hstack(parts)
        distinct, group = np.unique(logs.round(10), return_inverse=True)
        merged[room] = np.array([distinct, np.bincount(group, counts)])
    return merged


def _columns(total: int, room: tuple[int, ...]) -> Iterator[tuple[int, ...]]:
    if not room:
        yield ()
        return
    for first in range(max(0, total - sum(room[1:])), min(total, room[0]) + 1):
        for rest in _columns(total - first, room[1:]):
            yield (first, *rest)
