"""Local polynomial regression."""

import math
from dataclasses import replace
from typing import Literal

import numpy as np

from rlike.numerics.loess import LocalSurface
from rlike.numerics.loess import loess as fit_loess
from rlike.runtime import Context, Dots, Floats, builtin, call, write
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    as_floats,
    as_int,
    as_matrix,
    as_strings,
    character,
    dimnames_of,
    double,
    field,
    fields,
    inherits,
    is_matrix,
    is_numeric,
    length,
    matrix,
    names_of,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.lm import DIGITS, single_response
from rlike_builtins.stats.model_frame import ModelFrame, frame_of_call, frame_of_new_data
from rlike_builtins.stats.model_tools import (
    call_text,
    components,
    floats_of,
    labelled,
    number_of,
    number_text,
    signif_text,
)
from rlike_builtins.stats.samples import complete_pairs

Family = Literal["gaussian", "symmetric"]


@builtin(
    'loess.control(surface = c("interpolate", "direct"), statistics = c("approximate", "exact"),'
    ' trace.hat = "exact", cell = 0.2, iterations = 4L, iterTrace = FALSE, ...)',
    refuses="trace.hat iterTrace",
)
def loess_control(
    surface: Literal["interpolate", "direct"],
    statistics: Literal["approximate", "exact"],
    cell: float,
    iterations: int,
) -> Value:
    """Settings for `loess`. A "direct" surface is fitted at every point, and can extrapolate."""
    parts = {"surface": surface, "statistics": statistics, "trace.hat": "exact"}
    return r_list({**parts, "cell": cell, "iterations": iterations})


def _predictors(frame: ModelFrame) -> Floats:
    columns = [frame.columns[name] for name in frame.terms.columns[frame.terms.has_response :]]
    if not all(map(is_numeric, columns)):
        raise RError("predictors must all be numeric")
    x = np.hstack([np.empty((frame.size, 0)), *map(as_matrix, columns)])
    if not 1 <= x.shape[1] <= 4:
        raise RError("only 1-4 predictors are allowed")
    return x


def _trimmed_deviations(x: Floats) -> Floats:
    trim = math.ceil(0.1 * len(x))
    return np.sort(x, axis=0)[trim : len(x) - trim].std(axis=0, ddof=1)


def _surface(x: Floats, weights: Floats, settings: Value) -> LocalSurface:
    cell = None if field(settings, "surface") == "direct" else number_of(settings, "cell")
    return LocalSurface(
        x, weights, number_of(settings, "span"), as_int(field(settings, "degree")), cell
    )


@builtin(
    "loess(formula, data, weights, subset, na.action, model = FALSE, span = 0.75, enp.target,"
    " degree = 2L, parametric = FALSE, drop.square = FALSE, normalize = TRUE,"
    ' family = c("gaussian", "symmetric"), method = "loess", control = NULL, ...)',
    ignores="formula data weights subset na.action",
    refuses="parametric drop.square method",
)
def loess(
    ctx: Context,
    keep_frame: bool,
    span: float,
    target: float | None,
    degree: int,
    normalize: bool,
    family: Family,
    control: Value,
    dots: Dots,
) -> Value:
    """Fit a smooth surface by local polynomials, each through the share `span` of the points.

    > predict(loess(dist ~ speed, cars), data.frame(speed = 15))
           1
    41.20523
    """
    frame = frame_of_call(ctx, "weights")
    x, y = _predictors(frame), single_response(frame)
    if not (len(x) and np.isfinite(x).all() and np.isfinite(y.data).all()):
        raise RError("NA/NaN/Inf in foreign function call (arg 1)" if len(x) else "invalid 'x'")
    if target is not None and ctx.missing("span"):
        span = 1.2 * math.comb(x.shape[1] + max(degree, 0), x.shape[1]) / target
    limits = fields(call("loess.control", dots)) | fields(control)
    iterations = as_int(limits["iterations"]) if family == "symmetric" else 1
    shape = {"span": span, "degree": degree, "normalize": normalize, "family": family}
    settings = r_list({**shape, **limits, "iterations": iterations})
    divisor = _trimmed_deviations(x) if normalize and x.shape[1] > 1 else np.ones(x.shape[1])
    if not (divisor > 0).all():
        raise RError("NA/NaN/Inf in foreign function call (arg 2)")
    weights = np.ones(len(x)) if frame.weights is None else frame.weights
    fit = fit_loess(
        _surface(x / divisor, weights, settings),
        y.data,
        iterations,
        limits["statistics"] == "exact",
    )
    names = frame.terms.columns[1:]
    parts = {
        "n": len(x),
        "fitted": fit.fitted,
        "residuals": double(y.data - fit.fitted, **y.attrs),
        "enp": fit.delta1 + 2 * fit.trace - len(x),
        "s": fit.sigma,
        "one.delta": fit.delta1,
        "two.delta": fit.delta2,
        "trace.hat": fit.trace,
        "divisor": divisor,
        "robust": fit.robustness,
        "pars": settings,
        "call": ctx.matched_call(),
        "terms": frame.terms_object,
        "xnames": character(names, names=names),
        "x": matrix(x, frame.row_names.data, names if len(names) == x.shape[1] else None),
        "y": y,
        "weights": weights,
        "model": frame.to_r() if keep_frame else None,
        "na.action": frame.omitted,
    }
    return components(parts, cls="loess")


@builtin("predict.loess(object, newdata = NULL, se = FALSE, na.action = na.pass, ...)")
def predict_loess(model: Value, newdata: Value, se: bool, na_action: Value) -> Value:
    """The fitted surface at new points; NA outside the data, unless it was fitted "direct"."""
    if newdata is None and not se:
        return call("fitted", model)
    x, divisor = as_matrix(field(model, "x")), floats_of(model, "divisor")
    labels: list[str] | None
    if inherits(newdata, "data.frame"):
        frame = frame_of_new_data(model, newdata, na_action)
        at, labels = _predictors(frame), as_strings(frame.rows)
    else:
        given = field(model, "x") if newdata is None else newdata
        at = as_floats(given).reshape((-1, x.shape[1]), order="F")
        labels = dimnames_of(given)[0] if is_matrix(given) else names_of(given)
    weights = floats_of(model, "weights")
    surface = _surface(x / divisor, weights * floats_of(model, "robust"), field(model, "pars"))
    inside = np.isfinite(at).all(axis=1)
    if surface.cell is not None:
        inside &= ((at >= x.min(axis=0)) & (at <= x.max(axis=0))).all(axis=1)
    fitted, errors = np.full((2, len(at)), NA_REAL)
    fitted[inside] = surface.values(floats_of(model, "y"), at[inside] / divisor)
    if not se:
        return labelled(fitted, labels)
    operator = replace(surface, weights=weights).operator(at[inside] / divisor)
    errors[inside] = number_of(model, "s") * np.sqrt((operator**2 / weights).sum(axis=1))
    return r_list(
        {
            "fit": labelled(fitted, labels),
            "se.fit": labelled(errors, labels),
            "residual.scale": field(model, "s"),
            "df": number_of(model, "one.delta") ** 2 / number_of(model, "two.delta"),
        }
    )


@builtin(f"print.loess(x, {DIGITS}, ...)", visible=False)
def print_loess(x: Value, digits: int) -> Value:
    """Print the size and the residual scale of a local regression."""
    plain = field(field(x, "pars"), "family") == "gaussian"
    write(f"Call:\n{call_text(field(x, 'call'))}\n\nNumber of Observations: {field(x, 'n')} \n")
    write(f"Equivalent Number of Parameters: {number_text(round(number_of(x, 'enp'), 2))} \n")
    write(f"Residual {'Standard Error' if plain else 'Scale Estimate'}: ")
    write(f"{signif_text(number_of(x, 's'), digits)} \n")
    return x


@builtin("summary.loess(object, ...)")
def summary_loess(model: Value) -> Value:
    """A local regression, to be printed with its settings."""
    return with_attrs(model, cls="summary.loess")


@builtin(f"print.summary.loess(x, {DIGITS}, ...)", visible=False)
def print_summary_loess(x: Value, digits: int) -> Value:
    """Print a local regression with its settings."""
    print_loess(x, digits)
    shown = {name: " ".join(as_strings(value)) for name, value in fields(field(x, "pars")).items()}
    robust = f"\t  iterations = {shown['iterations']}" if shown["family"] == "symmetric" else ""
    cell = f"\t  cell = {shown['cell']}" if shown["surface"] == "interpolate" else ""
    unset = " FALSE" * length(field(x, "divisor"))
    write(
        f"Trace of smoother matrix: {number_text(round(number_of(x, 'trace.hat'), 2))}  (exact)\n\n"
        f"Control settings:\n  span     :  {number_text(float(shown['span']))} \n"
        f"  degree   :  {shown['degree']} \n  family   :  {shown['family']}{robust}\n"
        f"  surface  :  {shown['surface']}{cell}\n  normalize:  {shown['normalize']}\n"
        f" parametric: {unset}\ndrop.square: {unset} \n"
    )
    return x


_SMOOTH = 'span = 2/3, degree = 1, family = c("symmetric", "gaussian")'


@builtin(f"loess.smooth(x, y, {_SMOOTH}, evaluation = 50, ...)")
def loess_smooth(x: Value, y: Value, span: float, degree: int, family: Family, count: int) -> Value:
    """A robust local regression of `y` on `x`, at evenly spaced points."""
    xs, ys = complete_pairs(x, y)
    if xs.size == 0 or not np.isfinite([xs, ys]).all():
        raise RError("invalid 'x'")
    surface = LocalSurface(xs[:, None], np.ones(xs.size), span, degree)
    robustness = fit_loess(surface, ys, 4 if family == "symmetric" else 1).robustness
    grid = np.linspace(xs.min(), xs.max(), max(count, 1))
    return r_list({"x": grid, "y": replace(surface, weights=robustness).values(ys, grid[:, None])})


@builtin(
    f"scatter.smooth(x, y = NULL, {_SMOOTH}, xlab = NULL, ylab = NULL, ylim = NULL,"
    " evaluation = 50, ..., lpars = list())",
    visible=False,
)
def scatter_smooth(
    ctx: Context,
    x: Value,
    y: Value,
    span: float,
    degree: int,
    family: Family,
    xlab: Value,
    ylab: Value,
    ylim: Value,
    count: int,
    dots: Dots,
    line_style: Value,
) -> None:
    """A scatter plot with a loess curve through it."""
    points = call("xy.coords", x, y, ctx.label("x"), None if y is None else ctx.label("y"))
    xs, ys = field(points, "x"), field(points, "y")
    curve = loess_smooth(xs, ys, span, degree, family, count)
    labels = {"xlab": xlab, "ylab": ylab}
    labels = {name: field(points, name) if text is None else text for name, text in labels.items()}
    call(
        "plot",
        xs,
        ys,
        dots,
        **labels,
        ylim=ylim or call("range", ys, field(curve, "y"), na_rm=True),
    )
    call("lines", curve, Dots.of(fields(line_style)))
