"""The stepwise and exhaustive searches among ARIMA orders.

See Hyndman and Khandakar, Journal of Statistical Software 27 (2008).
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import product

from rlike.numerics.arima.candidates import Candidate, Problem, Trial
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.parallel import map_over_cores

Quadruple = tuple[int, int, int, int]

# Changes to one pair of orders, in the order they are tried: first to (P, Q), then to (p, q).
_PAIR_MOVES = ((-1, 0), (0, -1), (1, 0), (0, 1), (-1, -1), (-1, 1), (1, -1), (1, 1))
_PAIR_MOVES_8_4 = ((-1, 0), (1, 0), (0, -1), (0, 1), (-1, -1), (1, 1))
_STAY = (0, 0, 0, 0)


@dataclass(frozen=True)
class Space:
    """The candidates on offer. Quadruples are (p, q, P, Q)."""

    largest: Quadruple = (5, 5, 2, 2)
    start: Quadruple = (2, 2, 1, 1)
    largest_sum: float = 5
    most_trials: int = 94
    constant: bool = False

    def holds(self, candidate: Candidate) -> bool:
        in_range = all(0 <= order <= most for order, most in zip(candidate, self.largest))
        return in_range and (self.constant or not candidate.constant)

    def capped(self, orders: Quadruple) -> Candidate:
        p, q, seasonal_p, seasonal_q = map(min, orders, self.largest)
        return Candidate(p, q, seasonal_p, seasonal_q, self.constant)

    def everything(self) -> list[Candidate]:
        ranges = [range(int(min(most, self.largest_sum)) + 1) for most in self.largest]
        return [
            Candidate(p, q, seasonal_p, seasonal_q, constant)
            for p, q, seasonal_p, seasonal_q in product(*ranges)
            if p + q + seasonal_p + seasonal_q <= self.largest_sum
            for constant in (False, True)[: 1 + self.constant]
        ]


class Observer:
    """Hears how a search goes. One that `shows_scores` makes it check every candidate in full."""

    shows_scores = False

    def approximating(self) -> None:
        """Candidates are about to be fitted by conditional sum of squares."""

    def tried(self, problem: Problem, trial: Trial, planned: int | None) -> None:
        """One more candidate is done, of `planned` if their number is known."""

    def refitting(self) -> None:
        """The best approximate candidates are about to be fitted exactly."""

    def exhausted(self) -> None:
        """An exhaustive search has ended."""


class _Stepwise:
    """A walk from a few standard models to ever better neighbours."""

    def __init__(self, problem: Problem, space: Space, observer: Observer) -> None:
        self.problem, self.space, self.observer = problem, space, observer
        self.trials: list[Trial] = []
        self.current = space.capped(space.start)
        self.best = Trial(self.current, math.inf, failed=True)
        pairs = _PAIR_MOVES_8_4 if problem.release_8_4 else _PAIR_MOVES
        self.moves = [*((0, 0, *pair) for pair in pairs), *((*pair, 0, 0) for pair in pairs), _STAY]

    def run(self) -> None:
        for candidate in self._openings():
            self._try(candidate)
        # A win for the opening without a constant moves the orders, but the walk keeps its own.
        self.current = self.current._replace(constant=self.space.constant)
        while len(self.trials) < self.space.most_trials and self._pass():
            pass

    def _openings(self) -> list[Candidate]:
        null = self.space.capped(_STAY)
        pure = [self.space.capped((1, 0, 1, 0)), self.space.capped((0, 1, 0, 1))]
        bare = [null._replace(constant=False)] if null.constant else []
        return [self.current, null, *(each for each in pure if each != null), *bare]

    def _try(self, candidate: Candidate) -> bool:
        rival = math.inf if self.observer.shows_scores else self.best.score
        trial = self.problem.attempt(candidate, rival)
        self.observer.tried(self.problem, trial, None)
        improves = trial.score < self.best.score or not self.trials
        self.trials.append(Trial(candidate, trial.score, trial.checked))
        if improves:
            self.best, self.current = trial, candidate
        return improves

    def _pass(self) -> bool:
        """Try the new neighbours, and say whether there were any."""
        before, older = len(self.trials), self.problem.release_8_4
        for move in self.moves:
            p, q, seasonal_p, seasonal_q = (a + b for a, b in zip(self.current, move))
            constant = self.current.constant != (move == _STAY)
            neighbour = Candidate(p, q, seasonal_p, seasonal_q, constant)
            if not self._is_new(neighbour):
                continue
            if len(self.trials) >= self.space.most_trials and not older:
                warn(
                    "Stepwise search was stopped early due to reaching the model number limit: "
                    f"`nmodels = {self.space.most_trials}`"
                )
                break
            if self._try(neighbour) and not older:
                break
        return len(self.trials) > before

    def _is_new(self, candidate: Candidate) -> bool:
        return self.space.holds(candidate) and all(t.candidate != candidate for t in self.trials)

    def ranking(self) -> Iterator[Candidate]:
        """The candidates by score, rejected ones last. Each is checked only when its turn comes."""
        rejected = []
        for place, trial in sorted(enumerate(self.trials), key=lambda pair: pair[1].score):
            checked = trial if trial.checked else self.problem.attempt(trial.candidate)
            if checked.score < math.inf:
                yield trial.candidate
            else:
                rejected.append(place)
        yield from (self.trials[place].candidate for place in sorted(rejected))


def stepwise(problem: Problem, exact: Problem | None, space: Space, observer: Observer) -> Trial:
    """The best model of the walk. If `problem` is an approximation, `exact` refits it."""
    walk = _Stepwise(problem, space, observer)
    walk.run()
    if exact is not None and not walk.best.failed:
        observer.refitting()
        for candidate in walk.ranking():
            trial = exact.attempt(candidate)
            observer.tried(exact, trial, None)
            if trial.score < math.inf:
                return trial
    return walk.best


class _Contest:
    """Attempts candidates, each against the best so far. Every worker process has its own."""

    def __init__(self, problem: Problem, check_all: bool) -> None:
        self._problem, self._check_all = problem, check_all
        self._record = math.inf

    def __call__(self, candidate: Candidate) -> Trial:
        trial = self._problem.attempt(candidate, self._record)
        if not self._check_all:
            self._record = min(self._record, trial.score)
        return trial


def exhaustive(problem: Problem, exact: Problem | None, space: Space, observer: Observer) -> Trial:
    """The best of all models. If `problem` is an approximation, `exact` refits it."""
    candidates = space.everything()
    best = None
    for trial in map_over_cores(_Contest(problem, observer.shows_scores), candidates):
        observer.tried(problem, trial, len(candidates))
        if trial.score < (best.score if best else math.inf):
            best = trial
    if best is None:
        raise NumericsError("No ARIMA model able to be estimated")
    if exact is not None:
        observer.refitting()
        best = exact.attempt(best.candidate)
        if best.score == math.inf:
            best = exhaustive(exact, None, space, observer)
    observer.exhausted()
    return best
