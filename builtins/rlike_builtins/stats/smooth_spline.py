"""Cubic smoothing splines."""

from typing import Literal

import numpy as np

from rlike.numerics import smoothing_spline
from rlike.numerics.quantiles import interquartile_range
from rlike.numerics.smoothing_spline import SmoothingSpline, SplineSmoother
from rlike.runtime import Context, Floats, builtin, call, write
from rlike.values import (
    NA_REAL,
    Function,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    box,
    field,
    fields,
    integer,
    is_numeric,
    is_true,
    r_list,
    warning,
)
from rlike_builtins.stats.interpolation import coordinates
from rlike_builtins.stats.model_tools import call_text, floats_of, number_of, number_text


class _Data:
    """The points, and their weighted means at each distinct abscissa."""

    def __init__(self, x: Floats, y: Floats, weights: Floats | None, tol: float | None) -> None:
        if not np.isfinite([x, y]).all():
            raise RError("missing or infinite values in inputs are not allowed")
        weights = np.ones(x.size) if weights is None else weights
        if weights.size != x.size:
            raise RError("lengths of 'x' and 'w' must match")
        if (weights < 0).any():
            raise RError("all weights should be non-negative")
        if not weights.any():
            raise RError("some weights should be positive")
        self.tol = 1e-6 * interquartile_range(x) if tol is None else tol
        if not 0 < self.tol < np.inf:
            raise RError("'tol' must be strictly positive and finite")
        self.x, self.y, self.weights = x, y, weights * np.count_nonzero(weights) / weights.sum()
        cells = np.round((x - x.mean()) / self.tol)
        _, firsts, self.group = np.unique(cells, return_index=True, return_inverse=True)
        if firsts.size < 4:
            raise RError("need at least four unique 'x' values")
        self.places, self.totals = x[firsts], np.bincount(self.group, self.weights).astype(float)
        self._divisors = np.where(self.totals > 0, self.totals, 1.0)
        self.means = np.bincount(self.group, self.weights * y) / self._divisors
        self.within = self.weights @ (y - self.means[self.group]) ** 2

    def generalised_score(self, fit: SmoothingSpline, offset: float, penalty: float) -> float:
        error = np.average((self.y - fit.fitted[self.group]) ** 2, weights=self.weights)
        return error / (1 - (offset + penalty * fit.df) / self.weights.sum()) ** 2

    def grouped_score(self, fit: SmoothingSpline) -> float:
        """Cross-validation that leaves out all the points at one abscissa."""
        errors = (self.means - fit.fitted) / (1 - fit.leverages)
        return (self.within + self.totals @ errors**2) / self.totals.size

    def pointwise_score(self, fit: SmoothingSpline) -> float:
        leverages = (fit.leverages / self._divisors)[self.group] * self.weights
        errors = (self.y - fit.fitted[self.group]) / (1 - leverages)
        return np.average(errors**2, weights=self.weights)


def _inner_knots(scaled: Floats, all_knots: Value, count: Value) -> Floats:
    if is_numeric(all_knots):
        knots = as_floats(all_knots)
        if knots.size < 2 or not ((np.diff(knots) > 0).all() and knots[0] <= 0 < 1 <= knots[-1]):
            raise RError("numeric 'all.knots' must be strictly increasing and cover [0,1]")
        return knots
    if is_true(all_knots):
        return scaled
    count = call(count, scaled.size) if isinstance(count, Function) else count
    number = smoothing_spline.default_knot_count(scaled.size) if count is None else as_int(count)
    if number < 2:
        raise RError("'nknots' must be at least 1")
    if number > scaled.size:
        raise RError("cannot use more inner knots than unique 'x' values")
    return smoothing_spline.spread_knots(scaled, number)


@builtin(
    "smooth.spline(x, y = NULL, w = NULL, df, spar = NULL, lambda = NULL, cv = FALSE,"
    " all.knots = FALSE, nknots = NULL, keep.data = TRUE, df.offset = 0, penalty = 1,"
    " control.spar = list(), tol, keep.stuff = FALSE)",
    refuses="keep.stuff",
)
def smooth_spline(
    ctx: Context,
    x: Value,
    y: Value,
    weights: Floats | None,
    df: float | None,
    spar: float | None,
    penalty: float | None,
    cv: Value,
    all_knots: Value,
    knot_count: Value,
    keep_data: bool,
    df_offset: float,
    df_cost: float,
    control: Value,
    tol: float | None,
) -> Value:
    """A cubic smoothing spline: of given `df`, `spar` or `lambda`, or chosen by cross-validation.

    > round(smooth.spline(cars$speed, cars$dist)$df, 3)
    [1] 2.635
    """
    data = _Data(*coordinates(x, y), weights, tol)
    low, extent, size = data.places[0], np.ptp(data.places), data.places.size
    scaled = (data.places - low) / extent
    smoother = SplineSmoother(
        scaled, data.means, data.totals, _inner_knots(scaled, all_knots, knot_count)
    )
    if is_true(cv) and size < data.x.size:
        warning("cross-validation with non-unique 'x' values seems doubtful")
    if df is not None and not 1 < df <= size:
        warning(f"not using invalid df; must have 1 < df <= n := #{{unique x}} = {size}")
        df = None

    def criterion(fit: SmoothingSpline) -> float:
        if df is not None:
            return 3 + (df - fit.df) ** 2
        return (
            data.grouped_score(fit)
            if is_true(cv)
            else data.generalised_score(fit, df_offset, df_cost)
        )

    trials = 0
    if penalty is not None:
        spar, fit = NA_REAL, smoother.at_penalty(penalty)
    elif spar is not None:
        fit = smoother.at_spar(spar)
    else:
        limits = {
            name: as_float(v)
            for name, v in fields(control).items()
            if name in ("low", "high", "tol")
        }
        spar, fit, trials = smoother.search(criterion, **limits)
    score = (
        data.pointwise_score(fit)
        if is_true(cv)
        else data.generalised_score(fit, df_offset, df_cost)
    )
    curve = {"knot": fit.knots, "nk": fit.coefficients.size, "min": low, "range": extent}
    parts = {
        "x": data.places,
        "y": fit.fitted,
        "w": data.totals,
        "yin": data.means,
        "tol": data.tol,
        "data": {"x": data.x, "y": data.y, "w": data.weights} if keep_data else None,
        "no.weights": weights is None,
        "n": data.x.size,
        "lev": fit.leverages,
        "cv": cv,
        "cv.crit": score,
        "pen.crit": data.totals @ (data.means - fit.fitted) ** 2,
        "crit": criterion(fit),
        "df": fit.df,
        "spar": spar,
        "ratio": fit.ratio if penalty is None else NA_REAL,
        "lambda": fit.penalty,
        "iparms": integer([trials], names="niter"),
        "auxM": None,
        "fit": r_list({**curve, "coef": fit.coefficients}, cls="smooth.spline.fit"),
        "call": ctx.matched_call(),
    }
    return r_list(parts, cls="smooth.spline")


@builtin("predict.smooth.spline(object, x, deriv = 0L, ...)")
def predict_smooth_spline(model: Value, at: Vector | None, derivative: int) -> Value:
    """A smoothing spline, or a derivative, at `x`; beyond the data it is a straight line."""
    curve, at = field(model, "fit"), at or box(field(model, "x"))
    extent = number_of(curve, "range")
    scaled = (as_matrix(at).ravel(order="F") - number_of(curve, "min")) / extent
    values = smoothing_spline.spline_values(
        floats_of(curve, "knot"), floats_of(curve, "coef"), scaled, derivative
    )
    return r_list({"x": at, "y": values / extent**derivative})


@builtin("fitted.smooth.spline(object, ...)")
def fitted_smooth_spline(model: Value) -> Floats:
    """The spline at each of the original points."""
    if field(model, "data") is None:
        raise RError("need result of smooth.spline(keep.data = TRUE)")
    return floats_of(predict_smooth_spline(model, box(field(field(model, "data"), "x")), 0), "y")


@builtin('residuals.smooth.spline(object, type = "working", ...)')
def residuals_smooth_spline(
    model: Value, kind: Literal["working", "response", "deviance", "pearson"]
) -> Floats:
    """The original responses less the spline."""
    fitted, data = fitted_smooth_spline(model), field(model, "data")
    scale = np.sqrt(floats_of(data, "w")) if kind in ("deviance", "pearson") else 1.0
    return (floats_of(data, "y") - fitted) * scale


@builtin('print.smooth.spline(x, digits = getOption("digits"), ...)', visible=False)
def print_smooth_spline(x: Value, digits: int) -> Value:
    """Print the smoothing parameter and the criteria of a smoothing spline."""
    spar, penalty, df, rss, score = (
        number_text(number_of(x, name), digits)
        for name in ("spar", "lambda", "df", "pen.crit", "cv.crit")
    )
    trials = as_int(field(x, "iparms"))
    write(f"Call:\n{call_text(field(x, 'call'))}\n\n")
    write(f"Smoothing Parameter  spar= {spar}  lambda= {penalty}")
    write(f" ({trials} iterations)\n" if trials else "\n")
    write(f"Equivalent Degrees of Freedom (Df): {df}\n")
    weighted = "" if is_true(field(x, "no.weights")) else "weighted "
    write(f"Penalized Criterion ({weighted}RSS): {rss}\n")
    write(f"{'PRESS(l.o.o. CV)' if is_true(field(x, 'cv')) else 'GCV'}: {score}\n")
    return x
