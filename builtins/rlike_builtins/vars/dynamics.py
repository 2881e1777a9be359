"""Forecasts, impulse responses and variance decompositions."""

from collections.abc import Callable

import numpy as np

from rlike.numerics.multivariate.autoregression import Var, fit_var, order_criteria
from rlike.numerics.multivariate.johansen import johansen
from rlike.numerics.normal_quantile import normal_quantile
from rlike.runtime import (
    Context,
    Dots,
    Floats,
    Strings,
    builtin,
    call,
    evaluate,
    invalid,
    match_arg,
    write,
)
from rlike.values import (
    Call,
    Environment,
    RError,
    Value,
    as_float,
    as_int,
    as_ints,
    as_matrix,
    as_string,
    attr,
    explicit_class,
    field,
    is_true,
    matrix,
    r_list,
)
from rlike_builtins.urca.cointegration import (
    error_correction_form,
    named_columns,
    season_columns,
    stacked,
)
from rlike_builtins.vars.estimation import CRITERIA, best_orders, deterministic_columns
from rlike_builtins.vars.fits import Fit, read_fit


def _positive(count: int, name: str) -> int:
    if count < 1:
        raise invalid(name)
    return count


def _season(x: Value, fit: Fit) -> int | None:
    given = attr(field(x, "vecm"), "season") if fit.from_vecm else field(field(x, "call"), "season")
    return None if given is None else as_int(given)


def _future_terms(x: Value, fit: Fit, steps: int, dumvar: Value) -> Floats:
    size, season = len(fit.model.y), _season(x, fit)
    if fit.from_vecm:
        # As in vars, the trend goes on one step behind the time, whatever lag it was fitted at.
        kind = "both" if attr(field(x, "vecm"), "ecdet") == "trend" else "const"
        known = deterministic_columns(kind, None, size - 1, steps)
        known |= season_columns(season, size, steps)
    else:
        known = deterministic_columns(as_string(field(x, "type")), season, size, steps)
    needed, terms = len(fit.terms) - len(known), stacked(known, steps)
    if not needed:
        return terms
    if dumvar is None:
        raise RError(
            "\nNo matrix for dumvar supplied, but object varest contains exogenous variables.\n"
        )
    future = as_matrix(dumvar)
    if future.shape[1] != needed:
        raise RError("\nColumn names of dumvar do not coincide with exogen.\n")
    if len(future) != steps:
        raise RError("\nRow number of dumvar is unequal to n.ahead.\n")
    return np.hstack([terms, future])


@builtin(
    "predict.varest(object, ..., n.ahead = 10, ci = 0.95, dumvar = NULL)", aliases="predict.vec2var"
)
def predict_varest(x: Value, n_ahead: int, ci: float, dumvar: Value) -> Value:
    """Forecasts from a VAR with limits at level `ci`. `dumvar` holds future exogenous values."""
    fit, steps = read_fit(x), _positive(n_ahead, "n.ahead")
    if not 0 < ci < 1:
        raise invalid("ci")
    means = fit.model.forecast(_future_terms(x, fit, steps, dumvar))
    variances = fit.model.forecast_variances(steps, fit.forecast_covariance)
    margins = normal_quantile((1 + ci) / 2) * np.sqrt(variances)
    tables = {
        name: matrix(
            np.column_stack([mean, mean - margin, mean + margin, margin]),
            [f"{name}.fcst"] if steps == 1 else None,
            ["fcst", "lower", "upper", "CI"],
        )
        for name, mean, margin in zip(fit.names, means.T, margins.T)
    }
    parts = {"fcst": tables, "endog": field(x, "y"), "model": x, "exo.fcst": dumvar}
    return r_list(parts, cls="varprd")


@builtin("print.varprd(x, ...)", visible=False)
def print_varprd(x: Value, dots: Dots) -> Value:
    """Print the forecasts from a VAR."""
    call("print", field(x, "fcst"), dots)
    return x


@builtin("Phi(x, nstep = 10, ...)")
def phi(x: Value, nstep: int) -> Floats:
    """The matrices of a VAR's moving-average form, at lags 0 to `nstep`.

    > dim(Phi(VAR(cbind(mdeaths, fdeaths)), nstep = 4))
    [1] 2 2 5
    """
    return read_fit(x).model.responses(abs(nstep), orthogonal=False).transpose(1, 2, 0)


@builtin("Psi(x, nstep = 10, ...)")
def psi(x: Value, nstep: int) -> Floats:
    """As `Phi`, for shocks made orthogonal by the Cholesky factor of their covariance.

    > Psi(VAR(cbind(mdeaths, fdeaths)))[1, 2, 1]
    [1] 0
    """
    return read_fit(x).model.responses(abs(nstep), orthogonal=True).transpose(1, 2, 0)


def _refitter(x: Value, fit: Fit, env: Environment) -> Callable[[Floats], Var]:
    """How the model was estimated, to be done again on other data."""
    if fit.from_vecm:
        form, rank = error_correction_form(field(x, "vecm"))[0], as_int(field(x, "r"))
        return lambda y: johansen(y, form).in_levels(rank)
    made_by = field(x, "call")
    given = dict(made_by.items()) if isinstance(made_by, Call) else {}
    lag_max, ic, exogen = (evaluate(given.get(name), env) for name in ("lag.max", "ic", "exogen"))
    if lag_max is None:
        return lambda y: fit_var(y, fit.model.terms, fit.model.order)
    size, criterion = len(fit.model.y), CRITERIA.index(match_arg(ic, CRITERIA))
    columns = deterministic_columns(as_string(field(x, "type")), _season(x, fit), 0, size)
    terms, longest = (
        stacked(columns | named_columns(exogen, "exo", "exogen"), size),
        as_int(lag_max),
    )
    return lambda y: fit_var(y, terms, best_orders(order_criteria(y, terms, longest))[criterion])


def _selection(wanted: Strings | None, names: list[str], role: str) -> list[str]:
    if wanted is not None and not set(wanted) <= set(names):
        raise RError(
            f"\nPlease provide variables names in {role}\n"
            "that are in the set of endogenous variables.\n"
        )
    return [name for name in names if wanted is None or name in wanted]


@builtin(
    "irf(x, impulse = NULL, response = NULL, n.ahead = 10, ortho = TRUE, cumulative = FALSE,"
    " boot = TRUE, ci = 0.95, runs = 100, seed = NULL, ...)"
)
def irf(
    ctx: Context,
    x: Value,
    impulse: Strings | None,
    response: Strings | None,
    n_ahead: int,
    ortho: bool,
    cumulative: bool,
    boot: bool,
    ci: float,
    runs: int,
    seed: int | None,
) -> Value:
    """Impulse responses of a VAR, with bands from `runs` bootstrap samples of its residuals.

    > fit <- VAR(cbind(mdeaths, fdeaths))
    > round(c(irf(fit, "mdeaths", "fdeaths", n.ahead = 2, boot = FALSE)$irf$mdeaths))
    [1] 109  86  66
    """
    fit, steps = read_fit(x), _positive(n_ahead, "n.ahead")
    impulses = _selection(impulse, fit.names, "impulse")
    responses = _selection(response, fit.names, "response")

    def paths(model: Var) -> Floats:
        each = model.responses(steps, orthogonal=ortho)
        return np.cumsum(each, axis=0) if cumulative else each

    def tables(values: Floats) -> Value:
        chosen = values[:, np.isin(fit.names, responses)]
        return r_list(
            {k: matrix(chosen[:, :, fit.names.index(k)], None, responses) for k in impulses}
        )

    bands: list[Value] = [None, None]
    if boot:
        if not 0 < ci < 1:
            raise RError("\nPlease provide a number between 0 and 1 for the confidence interval.\n")
        if seed is not None:
            call("set.seed", abs(seed))
        size, refit, ci = fit.model.size, _refitter(x, fit, ctx.env), 1 - ci
        draws = as_ints(call("sample.int", size, size * _positive(runs, "runs"), replace=True)) - 1
        samples = fit.model.bootstrap(draws.reshape(runs, size), lambda y: paths(refit(y)))
        bands = [tables(band) for band in np.quantile(samples, [ci / 2, 1 - ci / 2], axis=0)]
    parts = {
        "irf": tables(paths(fit.model)),
        "Lower": bands[0],
        "Upper": bands[1],
        "response": responses,
        "impulse": impulses,
        "ortho": ortho,
        "cumulative": cumulative,
        "runs": float(runs),
        "ci": ci,
        "boot": boot,
        "model": explicit_class(x),
    }
    return r_list(parts, cls="varirf")


@builtin("print.varirf(x, ...)", visible=False)
def print_varirf(x: Value, dots: Dots) -> Value:
    """Print impulse responses and their bands."""
    write("\nImpulse response coefficients\n")
    call("print", field(x, "irf"), dots)
    if is_true(field(x, "boot")):
        for band in ("Lower", "Upper"):
            write(f"\n{band} Band, CI= {as_string(1 - as_float(field(x, 'ci')))} \n")
            call("print", field(x, band), dots)
    return x


@builtin("fevd(x, n.ahead = 10, ...)")
def fevd(x: Value, n_ahead: int) -> Value:
    """The share of each series' forecast error variance that comes from each orthogonal shock.

    > round(fevd(VAR(cbind(mdeaths, fdeaths)), n.ahead = 1)$fdeaths, 2)
         mdeaths fdeaths
    [1,]    0.89    0.11
    """
    fit, steps = read_fit(x), _positive(abs(n_ahead), "n.ahead")
    totals = fit.model.forecast_variances(steps, fit.forecast_covariance)
    shares = fit.model.variance_contributions(steps) / totals[:, :, None]
    tables = {name: matrix(shares[:, i], None, fit.names) for i, name in enumerate(fit.names)}
    return r_list(tables, cls="varfevd")


@builtin("print.varfevd(x, ...)", visible=False)
def print_varfevd(x: Value, dots: Dots) -> Value:
    """Print a forecast error variance decomposition."""
    call("print", call("unclass", x), dots)
    return x
