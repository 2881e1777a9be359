"""Estimating one ETS model, and choosing among them (Hyndman et al. 2008, chapters 5 and 7)."""

import math
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from itertools import product

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.ets.model import WEIGHT_NAMES, Form, Smoothing, deviance, horizon_errors, run
from rlike.numerics.ets.passes import error_pass
from rlike.numerics.ets.region import Region
from rlike.numerics.ets.start import starting_state, starting_weights
from rlike.numerics.nelder_mead import SimplexMinimum, nelder_mead

USUAL_REGION = Region(
    "both", Smoothing(1e-4, 1e-4, 1e-4, 0.8), Smoothing(0.9999, 0.9999, 0.9999, 0.98)
)
_BEST_DEVIANCE = -1e10  # keeps a perfect fit finite


class OutOfRange(NumericsError):
    """The fixed weights leave the search no starting point."""


@dataclass(frozen=True)
class Search:
    """How to estimate. `criterion` is "lik", "mse", "amse" (over `horizons`), "sigma" or "mae"."""

    fixed: Mapping[str, float] = field(default_factory=dict)
    region: Region = USUAL_REGION
    criterion: str = "lik"
    horizons: int = 3
    maxit: int = 2000


@dataclass(frozen=True)
class Fit:
    """A model run through a series. `residuals` are relative when the error is multiplicative."""

    form: Form
    weights: Smoothing
    states: Floats
    fitted: Floats
    residuals: Floats
    deviance: float
    horizon_mse: Floats
    parameter_count: int
    minimum: SimplexMinimum | None = None

    def criterion(self, name: str) -> float:
        """The "aic", "aicc" or "bic". The variance counts as one more parameter."""
        count, size = self.parameter_count + 1, self.residuals.size
        if name == "bic":
            return self.deviance + math.log(size) * count
        aic = self.deviance + 2 * count
        if name == "aic":
            return aic
        spare = size - count - 1
        return aic + 2 * count * (count + 1) / spare if spare else math.inf


def apply_model(
    y: Floats,
    form: Form,
    weights: Smoothing,
    start: Floats,
    parameter_count: int,
    horizons: int = 3,
    minimum: SimplexMinimum | None = None,
) -> Fit:
    """Run a fully specified model through `y`."""
    fitted, states = run(y, form, weights, start)
    with np.errstate(all="ignore"):
        relative = form.error == "M"
        residuals = (y - fitted) / fitted if relative else y - fitted
        score = deviance(residuals, fitted if relative else None)
        mse = horizon_errors(y, form, weights.phi, states, horizons)
    return Fit(form, weights, states, fitted, residuals, score, mse, parameter_count, minimum)


class _Objective:
    """The criterion as a function of the free weights followed by the free initial states."""

    def __init__(self, y: Floats, form: Form, search: Search, region: Region) -> None:
        self.y, self.form, self.search, self.region = y, form, search, region
        self.free = tuple(name for name in form.weight_names if name not in search.fixed)
        self.present = {*form.weight_names, *search.fixed}
        used = {name: search.fixed.get(name, math.nan) for name in form.weight_names}
        self.template = list(Smoothing(**used))
        self.slots = [WEIGHT_NAMES.index(name) for name in self.free]
        self.errors = error_pass(y, form)
        self.first_season = len(self.free) + form.first_season
        self.season_total = float(form.period) if form.season == "M" else 0.0

    def weights(self, values: list[float]) -> Smoothing:
        for slot, value in zip(self.slots, values):
            self.template[slot] = value
        return Smoothing._make(self.template)

    def state(self, values: list[float]) -> Floats:
        oldest = [self.season_total - math.fsum(values[self.first_season :])]
        return np.array(values[len(self.free) :] + oldest * self.form.has_season)

    def __call__(self, point: Floats) -> float:
        values, form = point.tolist(), self.form
        weights = self.weights(values)
        seasons = values[self.first_season :]
        seasons.append(self.season_total - sum(seasons))
        seasons.reverse()
        if form.season == "M" and min(seasons) < 0:
            return math.inf
        if not self.region.holds(weights, self.free, self.present, form.period):
            return math.inf
        if self.search.criterion == "amse":
            _, states = run(self.y, form, weights, self.state(values))
            return horizon_errors(self.y, form, weights.phi, states, self.search.horizons).mean()
        level = values[len(self.free)]
        slope = values[len(self.free) + 1] if form.has_trend else 0.0
        try:
            return self._score(self.errors(weights, level, slope, seasons))
        except ArithmeticError:
            return math.inf

    def _score(self, errors: Floats) -> float:
        criterion = self.search.criterion
        fitted = None
        if self.form.error == "M" and criterion != "mse":
            fitted = self.y - errors
            errors /= fitted
        if criterion == "lik":
            return max(deviance(errors, fitted), _BEST_DEVIANCE)
        total = np.abs(errors).sum() if criterion == "mae" else errors @ errors
        return float(total) / errors.size


def _narrowed(region: Region, fixed: Mapping[str, float]) -> Region:
    """The limits that remain given β ≤ α ≤ 1 - γ and the fixed weights."""
    lower, upper = region.lower, region.upper
    lower = lower._replace(alpha=max(lower.alpha, fixed.get("beta", -math.inf)))
    upper = upper._replace(
        alpha=min(upper.alpha, 1 - fixed.get("gamma", -math.inf)),
        beta=min(upper.beta, fixed.get("alpha", math.inf)),
        gamma=min(upper.gamma, 1 - fixed.get("alpha", -math.inf)),
    )
    return Region(region.kind, lower, upper)


def fit_form(y: Floats, form: Form, search: Search | None = None) -> Fit:
    """Estimate the weights and the initial state of one form, by R's Nelder-Mead search."""
    search = search or Search()
    region = _narrowed(search.region, search.fixed)
    guesses = starting_weights(form, search.fixed, region)
    known = {**guesses, **search.fixed}
    if not region.holds(Smoothing(**known), known, known, form.period):
        raise OutOfRange("Parameters out of range")
    objective = _Objective(y, form, search, region)
    with np.errstate(all="ignore"):
        start = np.array([*guesses.values(), *starting_state(y, form)])
        if start.size >= y.size - 1:
            raise NumericsError("Not enough data to estimate this model")
        minimum = nelder_mead(objective, start, maxit=search.maxit)
    best = minimum.par.tolist()
    weights, state = objective.weights(best), objective.state(best)
    return apply_model(y, form, weights, state, start.size, search.horizons, minimum)


def is_forbidden(error: str, trend: str, season: str, additive_only: bool = False) -> bool:
    """Whether the combination can divide by a state near zero, and so has infinite variance."""
    if additive_only and "M" in (error, trend, season):
        return True
    if error == "A":
        return "M" in (trend, season)
    return (error, trend, season) == ("M", "M", "A")


def candidate_forms(
    code: str, period: int, damped: bool | None = None, multiplicative_trend: bool = False
) -> list[Form]:
    """Every form that a code such as "ZAZ" stands for, in the order that breaks ties."""
    choices = ("AM", "NAM" if multiplicative_trend else "NA", "NAM")
    letters = [options if letter == "Z" else letter for letter, options in zip(code, choices)]
    dampings = (True, False) if damped is None else (damped,)
    return [
        Form(error, trend, season, is_damped, period if season != "N" else 1)
        for error, trend, season in product(*letters)
        for is_damped in dampings
        if not (is_damped and trend == "N")
    ]


def select(
    y: Floats,
    forms: Iterable[Form],
    search: Search | None = None,
    criterion: str = "aicc",
    on_out_of_range: Callable[[Form], None] | None = None,
) -> Fit:
    """The best fit by an information criterion. Forms that cannot be fitted are passed over."""
    best, best_score = None, math.inf
    for form in forms:
        try:
            fit = fit_form(y, form, search)
        except NumericsError as error:
            if on_out_of_range and isinstance(error, OutOfRange):
                on_out_of_range(form)
            continue
        if fit.criterion(criterion) < best_score:
            best, best_score = fit, fit.criterion(criterion)
    if best is None:
        raise NumericsError("No model able to be fitted")
    return best
