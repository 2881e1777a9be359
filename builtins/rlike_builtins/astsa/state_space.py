"""The Kalman filter and smoother of Shumway and Stoffer's chapter on state-space models."""

import numpy as np

from rlike.numerics import vector_kalman
from rlike.numerics.vector_kalman import Model, Step
from rlike.runtime import Builtin, Context, Floats, builtin, call, forced, print_value
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_matrix,
    double,
    field,
    integer,
    matrix,
    r_list,
    with_attrs,
)
from rlike_builtins.stats.ts_values import series, times_of, to_series

_FORMALS = (
    "y, A, mu0, Sigma0, Phi, sQ, sR, Ups = NULL, Gam = NULL, input = NULL, S = NULL, version = 1"
)
# Both functions read their arguments by name, in `_problem`.
_NAMES = "y A mu0 Sigma0 Phi sQ sR Ups Gam input S version"


def _table(value: Value, rows: int, name: str, columns: int | None = None) -> Floats:
    values = as_floats(value)
    if not values.size or values.size % rows or columns not in (None, values.size // rows):
        raise RError(f"'{name}' does not conform to the rest of the model")
    return values.reshape(rows, -1, order="F")


def _loadings(value: Value, n: int, q: int, p: int) -> Floats:
    values = np.nan_to_num(as_floats(value))
    if values.size not in (q * p, q * p * n):
        raise RError("'A' does not conform to the rest of the model")
    return np.broadcast_to(values.reshape(-1, p, q).transpose(0, 2, 1), (n, q, p))


def _is_correlated(ctx: Context) -> bool:
    return not ctx.missing("version") and as_int(forced(ctx.argument("version"))) == 2


def _problem(ctx: Context) -> tuple[Floats, Model]:
    """The observations, less the effect of the inputs, and the model."""

    def given(name: str) -> Value:
        if ctx.missing(name) and name in _NAMES.split()[:7]:
            raise RError(f'argument "{name}" is missing, with no default')
        return None if ctx.missing(name) else forced(ctx.argument(name))

    y = np.nan_to_num(as_matrix(call("as.matrix", given("y"))))
    if not y.size:
        raise RError("'y' has no values")
    (n, q), p = y.shape, max(as_int(call("NROW", given("Phi"))), 1)

    def effect(name: str, size: int) -> Floats:
        if given(name) is None or given("input") is None:
            return np.zeros((n, size))
        inputs = _table(given("input"), n, "input")
        return inputs @ _table(given(name), size, name, inputs.shape[1]).T

    state_root, root = _table(given("sQ"), p, "sQ"), _table(given("sR"), q, "sR")
    cross = np.zeros((p, q))
    if given("S") is not None and _is_correlated(ctx):
        cross = state_root @ _table(given("S"), state_root.shape[1], "S", root.shape[1]) @ root.T
    return y - effect("Gam", q), Model(
        transition=_table(given("Phi"), p, "Phi", p),
        loadings=_loadings(given("A"), n, q, p),
        drift=effect("Ups", p),
        state_noise=state_root @ state_root.T,
        noise=root @ root.T,
        cross=cross,
        start=_table(given("mu0"), p, "mu0", 1)[:, 0],
        start_variance=_table(given("Sigma0"), p, "Sigma0", p),
    )


def _over_time(stack: Floats) -> Vector:
    """An array with time as its third dimension; vectors become columns."""
    cube = np.moveaxis(np.atleast_3d(stack), 0, 2)
    return with_attrs(double(cube.ravel(order="F")), dim=integer(cube.shape))


def _filter_results(ctx: Context, steps: Step) -> dict[str, Value]:
    gain = (steps.prediction_gain if _is_correlated(ctx) else steps.gain)[-1]
    like = np.array([[vector_kalman.negative_log_likelihood(steps)]])
    return {
        "Xp": _over_time(steps.predicted),
        "Pp": _over_time(steps.predicted_variance),
        "Xf": _over_time(steps.filtered),
        "Pf": _over_time(steps.filtered_variance),
        "like": like.item() if gain.size == 1 else matrix(like),
        "innov": _over_time(steps.innovation),
        "sig": _over_time(steps.innovation_variance),
        "Kn": gain.item() if gain.size == 1 else matrix(gain),
    }


@builtin("Kfilter(" + _FORMALS + ")", ignores=_NAMES)
def kalman_filter(ctx: Context) -> Value:
    """Predicted (`Xp`, `Pp`) and filtered (`Xf`, `Pf`) states, and minus the log-likelihood.

    The state is x[t] = Phi x[t-1] + Ups u[t] + sQ w[t], and y[t] = A x[t] + Gam u[t] + sR v[t].
    With `version = 2`, `S` is the covariance of v with the next w.

    > round(Kfilter(lh, A = 1, mu0 = 0, Sigma0 = 1, Phi = 0.8, sQ = 0.5, sR = 0.3)$like, 1)
    [1] 16.2
    """
    return r_list(_filter_results(ctx, vector_kalman.run_filter(*_problem(ctx))))


@builtin("Ksmooth(" + _FORMALS + ")", ignores=_NAMES)
def kalman_smoother(ctx: Context) -> Value:
    """The states given all the data (`Xs`, `Ps`), and the results of `Kfilter` for that model."""
    y, model = _problem(ctx)
    steps = vector_kalman.run_filter(y, model)
    means, variances, gains = vector_kalman.run_smoother(steps, model)
    smoothed = {
        "Xs": _over_time(means[1:]),
        "Ps": _over_time(variances[1:]),
        "X0n": matrix(means[0][:, None]),
        "P0n": matrix(variances[0]),
        "J0": matrix(gains[0]),
        "J": _over_time(np.concatenate([gains[1:], np.full_like(gains[:1], NA_REAL)])),
    }
    return r_list(smoothed | _filter_results(ctx, steps))


@builtin("matrixpwr(A, power)", aliases="%^%")
def matrix_power(a: Value, power: float) -> Value:
    """A power of a square matrix, also written `A %^% power`. A root needs a symmetric matrix.

    > diag(c(4, 9)) %^% 0.5
         [,1] [,2]
    [1,]    2    0
    [2,]    0    3
    """
    square = call("as.matrix", a)
    values = as_matrix(square)
    if values.shape[0] != values.shape[1]:
        raise RError("matrix must be square")
    if power.is_integer():
        base = as_matrix(call("solve", square)) if power < 0 else values
        return matrix(np.linalg.matrix_power(base, abs(int(power))))
    if not np.allclose(values, values.T):
        raise RError("a fractional power needs a symmetric matrix")
    roots, vectors = np.linalg.eigh(values)
    return matrix(vectors * roots**power @ vectors.T)


@builtin("ssm(y, A, phi, alpha, sigw, sigv, fixphi = FALSE)", visible=False)
def fit_scalar_model(
    y: Value, loading: float, phi: float, alpha: float, sigw: float, sigv: float, fix_phi: bool
) -> Value:
    """Fit x[t] = alpha + phi x[t-1] + w and y[t] = A x[t] + v, from these starting values.

    The estimates are printed. The result holds the predicted, filtered and smoothed states.
    """
    values = as_floats(y)
    if values.size < 20:
        raise RError("This script requires at least 20 observations")
    level, spread = values[:5].mean(), call("var", call("jitter", values[:5]))
    held = [phi] if fix_phi else []

    def run(function: str, free: Floats) -> Value:
        slope, drift, *noises = np.r_[held, free].tolist()
        inputs = {"Ups": drift, "input": np.ones(values.size)}
        return call(f"astsa::{function}", values, loading, level, spread, slope, *noises, **inputs)

    def loss(free: Floats) -> Value:
        return field(run("Kfilter", free), "like")

    start, control = [phi, alpha, sigw, sigv][len(held) :], r_list({"trace": 1, "REPORT": 1})
    found = call(
        "optim", start, Builtin("loss(p)", loss), method="BFGS", hessian=True, control=control
    )
    estimates = as_floats(field(found, "par"))
    errors = np.sqrt(as_matrix(call("solve", field(found, "hessian"))).diagonal())
    table = np.column_stack([np.r_[estimates[:-2], np.abs(estimates[-2:])], errors])
    print_value(matrix(table, ["phi", "alpha", "sigw", "sigv"][len(held) :], ["estimate", "SE"]))
    states, times = run("Ksmooth", estimates), times_of(to_series(y))
    names = ("Xp", "Pp", "Xf", "Pf", "Xs", "Ps")
    return r_list({name: series(double(as_floats(field(states, name))), times) for name in names})
