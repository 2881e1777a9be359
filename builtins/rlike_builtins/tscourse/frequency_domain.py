"""Spectral densities and their estimates."""

import numpy as np

from rlike.numerics.tscourse import frequency
from rlike.runtime import Floats, builtin, call, invalid
from rlike.values import Function, RError, Value, as_float, check_length, r_list
from rlike_builtins.tscourse.time_domain import sample_autocovariances


def _plot_density(frequencies: Floats, density: Floats, label: str) -> None:
    shown = frequencies >= 0
    call("plot", frequencies[shown], density[shown], type="l", xlab="lambda", ylab=label)


@builtin("ARMAtoSD(phi = NULL, theta = NULL, sigma, plot = TRUE)")
def arma_to_sd(phi: Floats, theta: Floats, sigma: float, plot: bool) -> Value:
    """The spectral density `f` of an ARMA model, at 100001 frequencies `lambda` from -π to π.

    > max(ARMAtoSD(phi = 0.5, sigma = 1, plot = FALSE)$f)
    [1] 0.6366198
    """
    grid = frequency.frequency_grid(100_000)
    density = frequency.arma_density(phi, theta, sigma, grid)
    if plot:
        _plot_density(grid, density, "spectral density")
    return r_list({"f": density, "lambda": grid})


@builtin("SDtoMAinf(f, lambda, trun = 500, tol = 1e-4)")
def sd_to_ma_inf(density: Floats, frequencies: Floats, trun: int, tol: float) -> Value:
    """The MA(∞) weights `c` and the innovations' `sigma` that have a given spectral density.

    `sigma` is of complex type, with no imaginary part.

    > density <- ARMAtoSD(phi = 0.5, sigma = 1, plot = FALSE)
    > round(SDtoMAinf(density$f, density$lambda, trun = 4)$c, 3)
    [1] 1.000 0.500 0.250 0.125
    """
    weights, sigma = frequency.factorise_density(density, frequencies, trun, tol)
    return r_list({"c": weights, "sigma": complex(sigma)})


@builtin("pgram(X, plot = FALSE)")
def pgram(x: Floats, plot: bool) -> Value:
    """The periodogram `I` at the Fourier frequencies `lambda`, and the cumulative periodogram `Y`.

    > round(pgram(c(1, -1, 1, -1))$I, 10)
    [1] 0 0 0 4
    """
    found = frequency.periodogram(x)
    if plot:
        shown = found.frequencies > 0
        labels = {"xlab": "lambda[lambda > 0]", "ylab": "I[lambda > 0]"}
        call("plot", found.frequencies[shown], found.ordinates[shown], type="o", **labels)
    return r_list({"I": found.ordinates, "lambda": found.frequencies, "Y": found.cumulative})


@builtin("parzen(x)")
def parzen(x: Floats) -> float:
    """The Parzen lag window at one point.

    > parzen(0.5)
    [1] 0.25
    """
    if x.size != 1:
        raise RError("the condition has length > 1" if x.size else "argument is of length zero")
    if np.isnan(x[0]):
        raise RError("missing value where TRUE/FALSE needed")
    return frequency.parzen_window(x[0])


@builtin("SDlagWest(X, L, window = parzen, nlambda = 1e4, plot = TRUE)")
def sd_lag_window(x: Floats, last_lag: int, window: Function, nlambda: int, plot: bool) -> Value:
    """A lag-window estimate `f.hat.L` of the spectral density, from autocovariances to lag `L`.

    > round(SDlagWest(lh, L = 6, nlambda = 2, plot = FALSE)$f.hat.L, 4)
    [1] 0.0123 0.0992 0.0123
    """
    if min(last_lag, nlambda) < 1:
        raise invalid("L" if last_lag < 1 else "nlambda")
    gamma = sample_autocovariances(x, last_lag)
    weights = [as_float(call(window, lag / last_lag)) for lag in range(last_lag + 1)]
    grid = frequency.frequency_grid(check_length(nlambda))
    density = frequency.lag_window_density(gamma * weights, grid)
    if plot:
        _plot_density(grid, density, "estimate of spectral density")
    return r_list({"f.hat.L": density, "lambda": grid})
