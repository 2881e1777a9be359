"""ARMA models, autocovariances and prediction."""

import math

import numpy as np

from rlike.numerics.autocorrelation import autocovariances
from rlike.numerics.tscourse import prediction, truncated
from rlike.runtime import Floats, builtin, call, invalid
from rlike.values import RError, Value, Vector, as_floats, as_matrix, attrs_of, is_matrix, r_list
from rlike_builtins.stats.ts_values import Times, nan_as_na, series, times_of

_TRUNCATION = 500


@builtin("ARMAtoMAinf(phi = NULL, theta = NULL, trun = 500)")
def arma_to_ma_inf(phi: Floats, theta: Floats, trun: int) -> Floats:
    """The weights ψ0 to ψtrun of the MA(∞) form of a causal ARMA model.

    > ARMAtoMAinf(phi = 0.5, theta = 0.4, trun = 3)
    [1] 1.000 0.900 0.450 0.225
    """
    return truncated.ma_weights(phi, theta, trun)


@builtin("get.ARMA.data(phi = NULL, theta = NULL, sigma = 1, n, trun = 500)")
def get_arma_data(phi: Floats, theta: Floats, sigma: float, n: int, trun: int) -> Value:
    """Simulate a causal and invertible ARMA model, by its MA(∞) form cut at `trun`.

    > length(get.ARMA.data(phi = 0.5, n = 30))
    [1] 30
    """
    truncated.require_causal(phi)
    truncated.require_invertible(theta)
    psi = truncated.ma_weights(phi, theta, trun)
    if n < 1 or psi.size != trun + 1:
        raise invalid("n" if n < 1 else "trun")
    shocks = as_floats(call("rnorm", n + trun, 0.0, sigma))
    return series(np.convolve(shocks, psi, "valid"), Times.starting(1.0, n, 1.0))


@builtin("ARMAacvf(phi = NULL, theta = NULL, sigma = 1, max.lag = 12, trun = 500)")
def arma_acvf(phi: Floats, theta: Floats, sigma: float, max_lag: int, trun: int) -> Floats:
    """The autocovariances of a causal ARMA model at lags 0 to `max.lag`, from `trun` weights.

    > ARMAacvf(theta = 0.5, max.lag = 2)
    [1] 1.25 0.50 0.00
    """
    truncated.require_causal(phi)
    psi = truncated.ma_weights(phi, theta, trun)
    if max_lag > psi.size - 1:
        hint = f"tscourse has autocovariances up to lag {psi.size - 1} only."
        raise RError("only 0's may be mixed with negative subscripts", hint=hint)
    return truncated.truncated_autocovariances(psi, sigma, max_lag)


def sample_autocovariances(x: Floats, max_lag: int) -> Floats:
    """Zero at lags that the series does not reach, and all NA if it has a gap."""
    if not x.size or max_lag < 0:
        raise invalid("max.lag" if x.size else "x")
    if np.isnan(x).any():
        return nan_as_na(np.full(max_lag + 1, np.nan))
    known = autocovariances(x, min(max_lag, x.size - 1))
    return np.pad(known, (0, max_lag + 1 - known.size))


@builtin("sample.acf(x, max.lag = 12)")
def sample_acf(x: Floats, max_lag: int) -> Value:
    """Sample autocovariances `gamma.hat` and autocorrelations `rho.hat`, with their `lags`.

    > sample.acf(c(1, 3, 2), max.lag = 2)$rho.hat
    [1]  1.0 -0.5  0.0
    """
    gamma = sample_autocovariances(x, max_lag)
    return r_list({"gamma.hat": gamma, "rho.hat": gamma / gamma[0], "lags": range(max_lag + 1)})


@builtin("DL.1step(X, gamma.0, gamma.n)")
def dl_one_step(x: Floats, gamma_0: float, gamma_n: Floats) -> Value:
    """One-step predictions by the Durbin-Levinson recursion, from autocovariances to lag n.

    The result has `X.pred`, partial autocorrelations `alpha`, variances `v` and weights `Phi`.

    > DL.1step(c(1, 3), 1, c(0.5, 0.25))$X.pred
    [1] 2.0 1.5 2.5
    """
    found = prediction.levinson_predictions(x, np.append(gamma_0, gamma_n))
    alpha = found.weights[1:, 0]
    return r_list(
        {"X.pred": found.values, "alpha": alpha, "v": found.variances, "Phi": found.weights}
    )


@builtin("innov.hstep(X, h, K)")
def innov_h_step(x: Floats, h: int, covariance: Value) -> Value:
    """Predictions and `h` forecasts by the innovations algorithm, from a covariance matrix `K`.

    Centre the series first: the second prediction uses the first value with its mean left in.

    > innov.hstep(c(-1, 1), 1, toeplitz(c(1, 0.5, 0.25)))$X.pred
    [1]  0.0 -0.5  0.5
    """
    if not is_matrix(covariance):
        raise RError("incorrect number of dimensions")
    found = prediction.innovations_predictions(x, h, as_matrix(covariance), centre_first=False)
    return r_list({"X.pred": found.values, "v": found.variances, "Theta": found.weights})


@builtin("ARMA.hstep(X, h, phi, theta, sigma)")
def arma_h_step(x: Floats, h: int, phi: Floats, theta: Floats, sigma: float) -> Value:
    """Predictions and `h` forecasts from an ARMA model, with variances `v`, `aic` and `bic`.

    > ARMA.hstep(c(1, 3), 2, phi = 0.5, theta = NULL, sigma = 1)$X.pred
    [1] 2.00 1.50 2.50 2.25
    """
    covariance = prediction.toeplitz(arma_acvf(phi, theta, sigma, x.size + h, _TRUNCATION))
    found = prediction.innovations_predictions(x, h, covariance)
    deviance, count = -2 * found.log_likelihood(x), phi.size + theta.size + 1
    criteria = {"aic": deviance + 2 * count, "bic": deviance + count * math.log(x.size)}
    return r_list({"X.pred": found.values, "v": found.variances, **criteria})


@builtin("ARMAimpute(X, phi, theta, sigma, plot = TRUE)", visible=False)
def arma_impute(x: Vector, phi: Floats, theta: Floats, sigma: float, plot: bool) -> Value:
    """Fill the NAs of a series with their best linear predictions, and give 95% limits.

    > ARMAimpute(c(1, NA, 3, 2), 0.5, NULL, 1, plot = FALSE)$X.pred
    [1] 1 2 3 2
    """
    values = as_floats(x)
    gamma = arma_acvf(phi, theta, sigma, max(values.size - 1, 1), _TRUNCATION)
    filled, errors = prediction.impute(values, gamma)
    lower, upper, gaps = filled - 1.96 * errors, filled + 1.96 * errors, np.isnan(values)
    result = Vector("double", filled, attrs_of(x))
    if plot:
        call("plot", result, ylim=[lower.min(), upper.max()], ylab="X.pred")
        call("points", result, pch=19, cex=0.7, col=np.where(gaps, "red", "black"))
        times = times_of(x)
        middles, half = times.points()[gaps], 0.5 / times.frequency
        box = middles - half, lower[gaps], middles + half, upper[gaps]
        call("rect", *box, col="#FF000080", border=False)
        call("abline", h=float(values[~gaps].mean()), lty=3)
    positions = {"M": np.flatnonzero(gaps) + 1, "O": np.flatnonzero(~gaps) + 1}
    return r_list({"X.pred": result, "lo.pred": lower, "up.pred": upper, **positions})
