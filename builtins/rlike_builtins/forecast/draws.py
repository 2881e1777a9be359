"""The random errors behind simulated paths, drawn in R's order."""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass

import numpy as np

from rlike.numerics.forecast_accuracy import observed_mean
from rlike.runtime import Floats, Ints, call, session
from rlike.values import Value, as_floats, as_ints


@contextmanager
def seeded(seed: Value) -> Iterator[None]:
    """With a seed, draw from it inside the block and leave the user's stream as it was."""
    if seed is None:
        yield
        return
    workspace = session().global_env
    if workspace.get(".Random.seed") is None:
        call("runif", 1)
    before = workspace.get(".Random.seed")
    call("set.seed", seed)
    try:
        yield
    finally:
        call("assign", ".Random.seed", before, envir=workspace)


def positions(population: int, count: int) -> Ints:
    """`count` positions below `population`, with replacement."""
    return as_ints(call("sample.int", population, count, replace=True)) - 1


def normal_draws(count: int, sd: float) -> Floats:
    return as_floats(call("rnorm", count, 0.0, sd))


@dataclass(frozen=True)
class Innovations:
    """Normal errors with deviation `sd` or, to `bootstrap`, the centred residuals resampled."""

    residuals: Floats
    sd: float
    bootstrap: bool

    def draw(self, steps: int, paths: int = 1) -> Floats:
        """A row of errors for each path."""
        if not self.bootstrap:
            return normal_draws(steps * paths, self.sd).reshape(paths, steps)
        seen = self.residuals[~np.isnan(self.residuals)]
        return (seen - observed_mean(seen))[positions(seen.size, steps * paths)].reshape(
            paths, steps
        )
