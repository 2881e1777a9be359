"""Simulated annealing with logarithmic cooling (Bélisle, J. Applied Probability 29, 1992)."""

import math
from collections.abc import Callable

from rlike.numerics.arrays import Floats


def anneal(
    objective: Callable[[Floats], float],
    start: Floats,
    propose: Callable[[Floats, float], Floats],
    uniform: Callable[[], float],
    evaluations: int = 10000,
    temperature: float = 10.0,
    per_temperature: int = 10,
    report: Callable[[int, float], None] | None = None,
) -> tuple[Floats, float]:
    """The best point seen and its value. `propose` gets a point and the share of heat left.

    Before each trial, `report` gets the number made so far and the best value.
    """

    def energy(point: Floats) -> float:
        value = objective(point)
        return value if math.isfinite(value) else 1e35

    best = current = (start, energy(start))
    for trial in range(evaluations - 1):
        if report is not None:
            report(trial, best[1])
        heat = temperature / math.log(trial - trial % per_temperature + math.e)
        point = propose(current[0], heat / temperature)
        value = energy(point)
        if value <= current[1] or uniform() < math.exp((current[1] - value) / heat):
            current = (point, value)
            best = current if value <= best[1] else best
    return best
