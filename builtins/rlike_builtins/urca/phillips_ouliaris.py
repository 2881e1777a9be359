"""The residual-based cointegration tests of Phillips and Ouliaris, Econometrica 58 (1990)."""

from typing import Literal

import numpy as np

from rlike.numerics.least_squares import householder_qr
from rlike.numerics.unit_roots import truncation_lag
from rlike.runtime import Floats, builtin, call
from rlike.values import MISSING, RError, Value, as_matrix, integer, matrix
from rlike_builtins.urca.results import evaluate_with, formal_object

Terms = Literal["none", "constant", "trend"]
# The description of each model, its number of deterministic terms, and these in a formula.
_MODELS = {
    "none": ("none", 0, " - 1"),
    "constant": ("with constant only", 1, ""),
    "trend": ("with constant and linear trend", 2, " + trd"),
}
# At 10%, 5% and 1%, for two to six series.
_CRITICAL = {
    ("Pu", "none"): """20.3933 25.9711 38.3413  26.7022 32.9392 46.4097  33.5359 40.122 55.7341
        39.2826 46.2691 63.2149  44.3725 51.8614 69.4939""",
    ("Pu", "constant"): """27.8536 33.713 48.0021  33.6955 40.5252 53.8731  39.6949 46.7281 63.4128
        45.3308 53.2502 71.5214  50.3537 57.7855 76.7705""",
    ("Pu", "trend"): """41.2488 48.8439 65.1714  46.1061 53.83 69.2629  52.0015 60.2384 78.347
        57.3667 65.8706 84.548  61.6155 70.7416 91.0392""",
    ("Pz", "none"): """33.9267 40.8217 55.1911  62.1436 71.2751 89.6679  99.2664 109.7426 131.5716
        143.0775 155.8019 180.4845  195.6202 210.291 237.7723""",
    ("Pz", "constant"): """47.5877 55.2202 71.9273  80.2034 89.7619 109.4525
        120.3035 132.2207 153.4504  168.8572 182.0749 209.8054  225.2303 241.3316 270.5018""",
    ("Pz", "trend"): """71.9586 81.3812 102.0167  113.4929 124.3933 145.8644
        163.105 175.9902 201.0905  219.5098 234.2865 264.4988  284.01 301.0949 335.9054""",
}


def _residuals(y: Floats, x: Floats, deterministic: int) -> Floats:
    powers = np.vander(np.arange(1.0, len(y) + 1), deterministic)
    return householder_qr(np.hstack([x, powers])).residuals(y)


def _long_run_covariance(errors: Floats, lags: int) -> Floats:
    total = errors.T @ errors
    for lag in range(1, lags + 1):
        products = errors[lag:].T @ errors[:-lag]
        total += (1 - lag / (lags + 1)) * (products + products.T)
    return total / len(errors)


@builtin(
    'ca.po(z, demean = c("none", "constant", "trend"), lag = c("short", "long"),'
    ' type = c("Pu", "Pz"), tol = NULL)'
)
def ca_po(
    z: Value,
    demean: Terms,
    lag: Literal["short", "long"],
    kind: Literal["Pu", "Pz"],
    tolerance: float | None,
) -> Value:
    """The Phillips-Ouliaris tests. A statistic above its critical value points to cointegration.

    "Pu" depends on which series comes first; "Pz" does not.

    > round(ca.po(log(EuStockMarkets[1:200, 1:2]))@teststat, 2)
    [1] 35.05
    """
    table = call("na.omit", call("as.matrix", z))
    values = as_matrix(table)
    n, count = len(values) - 1, values.shape[1]
    if not 2 <= count <= 6 or n < count + 3:
        raise RError("Please provide a matrix with at least two and maximal six columns")
    description, deterministic, terms = _MODELS[demean]
    lags = truncation_lag(n, long=lag == "long")
    errors = _residuals(values[1:], values[:-1], deterministic)
    omega = _long_run_covariance(errors, lags)

    def inverse(square: Floats) -> Floats:
        return as_matrix(call("solve", square, tol=tolerance or np.finfo(float).eps))

    variables = {
        "z": table,
        "zl": call("[", table, -1, MISSING),
        "zr": call("[", table, -n - 1, MISSING),
    }
    if kind == "Pu":
        errors = _residuals(values[:, :1], values[:, 1:], deterministic)
        conditional = omega[0, 0] - omega[0, 1:] @ inverse(omega[1:, 1:]) @ omega[1:, 0]
        statistic, formula = n * n * conditional / np.square(errors).sum(), "z[, 1] ~ z[, -1]"
    else:
        statistic, formula = n * np.trace(omega @ inverse(values[1:].T @ values[1:] / n)), "zl ~ zr"
    variables["trd"] = integer(range(1, len(errors) + 1))
    critical = np.array(_CRITICAL[kind, demean].split(), float).reshape(-1, 3)[[count - 2]]
    slots = {
        "z": table,
        "type": kind,
        "model": description,
        "lag": lags,
        "cval": matrix(critical, ["critical values"], ["10pct", "5pct", "1pct"]),
        "res": matrix(errors),
        "teststat": float(statistic),
        "testreg": evaluate_with(f"summary(lm({formula}{terms}))", variables),
        "test.name": "Phillips and Ouliaris",
    }
    return formal_object("ca.po", slots)
