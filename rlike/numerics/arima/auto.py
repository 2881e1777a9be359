"""Automatic ARIMA modelling: choose the differences, bound the orders, and search."""

import math
from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from rlike.numerics.arima.candidates import Candidate, InformationCriterion, Problem, Trial
from rlike.numerics.arima.differencing import (
    UnitRootTest,
    count_differences,
    count_seasonal_differences,
    has_strong_season,
)
from rlike.numerics.arima.fit import MAX_LAG, Method, Settings, fit_arima
from rlike.numerics.arima.orders import Orders
from rlike.numerics.arima.search import Observer, Space, exhaustive, stepwise
from rlike.numerics.arrays import Floats
from rlike.numerics.cleaning import is_constant
from rlike.numerics.errors import NumericsError, warn
from rlike.numerics.least_squares import least_squares
from rlike.numerics.silence import silenced


@dataclass(frozen=True)
class Differencing:
    """How to choose d and D. One that is given is used as it is."""

    d: int | None = None
    D: int | None = None
    most: float = 2
    most_seasonal: float = 1
    test: UnitRootTest = field(default_factory=UnitRootTest)
    seasonal_test: Callable[[Floats, float], bool] = has_strong_season


@dataclass(frozen=True)
class Options:
    """The choices of `auto.arima`. `approximate` is None for "if the series is long"."""

    differencing: Differencing = field(default_factory=Differencing)
    space: Space = field(default_factory=Space)
    seasonal: bool = True
    criterion: InformationCriterion = "aicc"
    stepwise: bool = True
    approximate: bool | None = None
    truncate: int | None = None
    method: Method | None = None
    allow_mean: bool = True
    allow_drift: bool = True
    settings: Settings = field(default_factory=Settings)
    release_8_4: bool = False


@dataclass(frozen=True)
class Selection:
    """The chosen model, which has a fit. It is `searched` unless the data left no choice."""

    problem: Problem
    trial: Trial
    searched: bool = True


def auto_arima(
    series: Floats,
    frequency: float = 1,
    regressors: Floats | None = None,
    options: Options | None = None,
    observer: Observer | None = None,
) -> Selection:
    """Choose a model for a series that is not constant."""
    options, observer = options or Options(), observer or Observer()
    regressors = np.empty((series.size, 0)) if regressors is None else regressors
    if len(regressors) != series.size:
        raise NumericsError("lengths of 'x' and 'xreg' do not match")
    period = max(round(frequency), 1) if options.seasonal else 1
    errors, varying = _regression_errors(series, regressors)
    differences = _choose_differences(errors, varying, frequency, period, options)
    # Like `arima`, the fits cut a fractional frequency short.
    problem = Problem(
        series,
        regressors,
        replace(differences, period=int(frequency)),
        replace(options.settings, method=options.method or "CSS-ML"),
        options.criterion if _observed(series, options) > 3 else "aic",
        release_8_4=options.release_8_4,
    )
    differenced = differences.difference(errors)
    if not differenced.size:
        raise NumericsError("Not enough data to proceed")
    if is_constant(differenced):
        return _without_search(problem, float(differenced.mean()))
    space = _bounded(options, series, period, differences)
    return _search(problem, space, frequency, options, observer)


def _observed(series: Floats, options: Options) -> int:
    return series.size if options.release_8_4 else int((~np.isnan(series)).sum())


def _regression_errors(series: Floats, regressors: Floats) -> tuple[Floats, Floats]:
    """The series less its least-squares fit, and as rows the regressors that vary."""
    varying = regressors.T[[not is_constant(column) for column in regressors.T]]
    if not len(varying):
        return series, varying
    design = np.column_stack([np.ones(series.size), varying.T])
    known = ~np.isnan(design).any(axis=1)
    if np.isinf(design).any() or not known.any():
        raise NumericsError("infinite or missing values in 'x'")
    sizes = np.linalg.svd(design[known], compute_uv=False)
    if sizes.min() / sizes.sum() < 2.0**-52:
        raise NumericsError("xreg is rank deficient")
    errors, usable = series.copy(), known & ~np.isnan(series)
    errors[usable] = least_squares(design[usable], series[usable]).residuals
    return errors, varying


def _choose_differences(
    errors: Floats, regressors: Floats, frequency: float, period: int, options: Options
) -> Orders:
    rule = options.differencing

    def too_many(orders: Orders) -> bool:
        flattened = any(map(is_constant, orders.difference(regressors)))
        return flattened or bool(np.isnan(orders.difference(errors)).all())

    orders = Orders(D=rule.D or 0 if period > 1 else 0, d=rule.d or 0, period=period)
    if orders.lost >= errors.size:
        raise NumericsError("Not enough data to proceed")
    if rule.D is None and period > 1 and (errors.size > 2 * period or options.release_8_4):
        count = count_seasonal_differences(
            errors, frequency, rule.seasonal_test, rule.most_seasonal
        )
        excess = count > 0 and too_many(Orders(D=count, period=period))
        orders = replace(orders, D=count - excess)
    if rule.d is None:
        count = count_differences(orders.difference(errors), rule.test, rule.most)
        excess = count > 0 and too_many(replace(orders, d=count))
        orders = replace(orders, d=count - excess)
    if orders.D >= 2:
        warn(
            "Having more than one seasonal differences is not recommended. "
            "Please consider using only one seasonal difference."
        )
    elif orders.d + orders.D > 2:
        warn(
            "Having 3 or more differencing operations is not recommended. "
            "Please consider reducing the total number of differences."
        )
    return orders


def _without_search(problem: Problem, level: float) -> Selection:
    """Differencing left a constant, so the model is that differencing and at most a constant."""
    orders, fixed = problem.differences, None
    constant = orders.d + orders.D == 0
    if not problem.regressors.size:
        if not orders.D and orders.d > (1 if problem.release_8_4 else 2):
            raise NumericsError(
                "Data follow a simple polynomial and are not suitable for ARIMA modelling."
            )
        constant = orders.d + orders.D < 2
        step = orders.period if orders.D and not problem.release_8_4 else 1
        fixed = np.array([level / step]) if constant else None
    with silenced():
        settings = replace(problem.settings, fixed=fixed)
        fit = fit_arima(problem.series, orders, problem.design(constant), settings)
    trial = Trial(Candidate(0, 0, 0, 0, constant), fit.aic, fit=fit, aic=fit.aic)
    return Selection(problem, trial, searched=False)


def _bounded(options: Options, series: Floats, period: int, differences: Orders) -> Space:
    """The space cut down to what the length and the period of the series can support."""
    third = _observed(series, options) // 3
    p, q, seasonal_p, seasonal_q = options.space.largest
    seasons = third // period if period > 1 else 0
    seasonal_p, seasonal_q = min(seasonal_p, seasons), min(seasonal_q, seasons)
    p = min(p, third, period - 1 if seasonal_p else MAX_LAG)
    q = min(q, third, period - 1 if seasonal_q else MAX_LAG)
    start = options.space.start
    if series.size < 10:
        start = (min(start[0], 1), min(start[1], 1), 0, 0)
    constants = {0: options.allow_mean, 1: options.allow_drift}
    return replace(
        options.space,
        largest=(p, q, seasonal_p, seasonal_q),
        start=start,
        constant=constants.get(differences.d + differences.D, False),
    )


def _search(
    problem: Problem, space: Space, frequency: float, options: Options, observer: Observer
) -> Selection:
    approximate = options.approximate
    if approximate is None:
        approximate = problem.series.size > 150 or frequency > 12
    search = stepwise if options.stepwise else exhaustive
    if approximate:
        observed, recent = _observed(problem.series, options), slice(-(options.truncate or 0), None)
        problem = replace(
            problem, series=problem.series[recent], regressors=problem.regressors[recent]
        )
        rough = replace(
            problem,
            settings=replace(problem.settings, method=options.method or "CSS"),
            offset=_offset(problem, observed),
        )
        observer.approximating()
        trial = search(rough, problem, space, observer)
    else:
        trial = search(problem, None, space, observer)
    if trial.fit is None or (trial.score == math.inf and options.method != "CSS"):
        raise NumericsError("No suitable ARIMA model found")
    return Selection(problem, trial)


def _offset(problem: Problem, observed: int) -> float:
    """What the exact likelihood of the null model adds to its sum of squares."""
    exact = replace(problem, settings=replace(problem.settings, method="CSS-ML"))
    fit = exact.attempt(Candidate(0, 0, 0, 0, not problem.differences.lost)).fit
    if fit is None or not fit.sigma2 > 0:
        return 0.0
    return -2 * fit.loglik - observed * math.log(fit.sigma2)
