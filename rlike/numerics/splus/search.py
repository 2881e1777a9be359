"""The search for the greatest likelihood.

A model with MA terms often has several optima, some with roots on the unit circle. So Marquardt's
method runs roughly from several starts, and Newton's method finishes the best of them.
"""

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from rlike.numerics import arma, bfgs
from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.nelder_mead import nelder_mead
from rlike.numerics.splus.likelihood import Likelihood
from rlike.numerics.splus.model import Model, Polynomial

_ON_CIRCLE = 1 - 1e-9
_NEAR_CIRCLE = 1 + 1e-3
_MOST_ITERATIONS = 60
_ROUGH_GAIN = 1e-5


def _must_stay_invertible(part: Polynomial) -> bool:
    """Reflecting roots leaves the likelihood as it is, but would move the coefficients held."""
    return part.keep_invertible and bool(part.free.any()) and not part.free.all()


class _Surface:
    """The likelihood as a function of the free coefficients."""

    def __init__(self, likelihood: Likelihood, model: Model) -> None:
        self.likelihood, self.template = likelihood, model
        self._values, self._free = model.coefficients, model.free

    def model(self, point: Floats) -> Model:
        values = self._values.copy()
        values[self._free] = point
        return self.template.with_coefficients(values)

    def errors(self, point: Floats) -> Floats:
        try:
            return self.likelihood(self.model(point)).weighted()
        except NumericsError:
            return np.full(self.likelihood.size, np.inf)

    def height(self, point: Floats) -> float:
        """The logarithm of the weighted sum of squares, whether or not the point is allowed."""
        errors = self.errors(point)
        return float(np.log(errors @ errors))

    def allows(self, point: Floats, radius: float = _ON_CIRCLE) -> bool:
        limited = filter(_must_stay_invertible, self.model(point).polynomials)
        return bool(np.isfinite(point).all()) and all(p.roots_outside(radius) for p in limited)

    def bounded_height(self, point: Floats) -> float:
        return self.height(point) if self.allows(point) else math.inf

    def reflected(self, point: Floats) -> Floats:
        """The point of equal likelihood whose MA polynomials are invertible."""
        pieces = [
            -arma.invertible_ma(-part.coefficients)
            if part.keep_invertible and part.free.all()
            else part.coefficients[part.free]
            for part in self.model(point).polynomials
        ]
        return np.concatenate(pieces)


def _marquardt(surface: _Surface, point: Floats, moving: Bools, iterations: int) -> Floats:
    """Damped Gauss-Newton steps in the `moving` coefficients, until they gain little."""
    damping, height, axes = 1e-6, surface.height(point), np.eye(point.size)[moving]
    for _ in range(iterations):
        errors = surface.errors(point)
        slopes = np.array([surface.errors(point + 1e-7 * axis) - errors for axis in axes]) / 1e-7
        normal, pull = slopes @ slopes.T, -slopes @ errors
        if not 0 < np.trace(normal) < math.inf:
            break
        ridge = np.eye(len(axes)) * np.trace(normal) / len(axes)
        while damping < 1e6:
            trial = point + np.linalg.solve(normal + damping * ridge, pull) @ axes
            if (gain := height - surface.bounded_height(trial)) > 0:
                break
            damping = max(damping * 10, 1e-3)
        else:
            break
        point, height, damping = surface.reflected(trial), height - gain, max(damping / 5, 1e-9)
        if gain < _ROUGH_GAIN:
            break
    return point


def _newton(surface: _Surface, point: Floats) -> tuple[Floats, bool]:
    """Newton's method with step halving, and whether it converged."""
    objective, control = bfgs.Objective(surface.height), bfgs.Control(ndeps=5e-5)
    nudges = 2e-6 * np.eye(point.size)
    for _ in range(_MOST_ITERATIONS):
        gradient = (objective.values(point + nudges) - objective.values(point - nudges)) / 4e-6
        curvatures, axes = np.linalg.eigh(bfgs.hessian(objective, point, control))
        step = -axes @ (axes.T @ gradient / np.maximum(np.abs(curvatures), 1e-6))
        # Near the optimum the gain of a good step is lost in rounding.
        ceiling = surface.height(point) + 1e-13
        while np.abs(step).max() > 1e-10 and not surface.bounded_height(point + step) <= ceiling:
            step /= 2
        if np.abs(step).max() > 1e-10:
            point = surface.reflected(point + step)
        if np.abs(step).max() < 1e-6 or -(gradient @ step) < 1e-14:
            return point, True
    return point, False


def _scattered(model: Model, count: int) -> Iterator[Floats]:
    """Starts whose MA parts spread over the invertible region, the same on every run."""
    generator = np.random.default_rng(0)
    for _ in range(count):
        parts = [_scatter(p, generator) if p.kind == "ma" else p for p in model.polynomials]
        yield np.concatenate([part.coefficients[part.free] for part in parts])


def _scatter(part: Polynomial, generator: np.random.Generator) -> Polynomial:
    # The arcsine law favours the edge of the region, where the rival optima lie.
    draws = 0.95 * np.cos(math.pi * generator.random(part.free.size))
    if part.free.all():
        return replace(part, coefficients=arma.ar_from_partials(draws))
    return replace(part, coefficients=draws / max(part.free.sum(), 1))


def _rough_optima(surface: _Surface) -> Iterator[Floats]:
    model = surface.template
    is_ar = np.concatenate([np.full(p.free.sum(), p.kind == "ar") for p in model.polynomials])
    extra = min(max(2 * is_ar.size**2, 4), 32) if not is_ar.all() else 0
    for start in [model.coefficients[model.free], *_scattered(model, extra)]:
        if surface.bounded_height(start) < math.inf:
            # The AR part first, so that it suits the MA part that this start is there to try.
            start = _marquardt(surface, start, is_ar, 1) if is_ar.any() else start
            yield _marquardt(surface, start, np.ones_like(is_ar), _MOST_ITERATIONS)


@np.errstate(all="ignore")
def maximise(likelihood: Likelihood, model: Model) -> tuple[Model, bool]:
    """The model with its free coefficients estimated, and whether the search converged."""
    if not model.free.any():
        return model, True
    surface = _Surface(likelihood, model)
    best = min(_rough_optima(surface), key=surface.height, default=None)
    if best is None:
        raise NumericsError("no starting values give an invertible MA part")
    if not math.isfinite(surface.height(best)):
        raise NumericsError("the model fits the series exactly, so it has no likelihood")
    best, converged = _newton(surface, best)
    if best.size > 1 and not surface.allows(best, _NEAR_CIRCLE):
        # Newton's steps stop where they meet the boundary; a simplex can slide along it.
        for _ in range(3):
            best = nelder_mead(surface.bounded_height, best, maxit=2000, reltol=1e-13).par
    return surface.model(surface.reflected(best)), converged
