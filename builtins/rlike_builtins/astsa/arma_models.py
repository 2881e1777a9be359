"""Simulation and theory of ARMA models whose coefficients are given."""

import numpy as np

from rlike.numerics import arma
from rlike.numerics.arima import simulation
from rlike.numerics.polyroot import polyroot
from rlike.numerics.spectra import squared_gain
from rlike.runtime import Dots, Floats, LazyDots, builtin, call, invalid, message, write
from rlike.values import (
    NA_REAL,
    Function,
    RError,
    Value,
    as_floats,
    as_strings,
    check_length,
    double,
    matrix,
    r_list,
    warning,
)
from rlike_builtins.astsa.style import per_unit
from rlike_builtins.stats.ts_values import Times, series

_LONGEST_PERIOD = 10_000


def _without_lone_zero(coefficients: Floats) -> Floats:
    """In astsa a single 0 stands for no such part."""
    return coefficients[:0] if coefficients.tolist() == [0] else coefficients


def _has_unit_or_inner_root(coefficients: Floats) -> bool:
    return simulation.smallest_root(arma.lag_polynomial(coefficients)) <= 1


def _nearly_cancel(ar: Floats, ma: Floats, tolerance: float) -> bool:
    """Whether an AR and an MA root have reciprocals closer than `tolerance`."""
    ar_roots, ma_roots = polyroot(arma.lag_polynomial(-ar)), polyroot(arma.lag_polynomial(ma))
    return bool((np.abs(np.subtract.outer(1 / ar_roots, 1 / ma_roots)) < tolerance).any())


def _whole(value: float, complaint: str) -> int:
    if not (0 <= value <= _LONGEST_PERIOD and value == round(value)):
        raise RError(complaint)
    return int(value)


@builtin(
    "sarima.sim(ar = NULL, d = 0, ma = NULL, sar = NULL, D = 0, sma = NULL, S = NULL, n = 500,"
    " rand.gen = rnorm, innov = NULL, burnin = NA, t0 = 0, red.tol = .1, ...)"
)
def sarima_sim(
    ar: Floats,
    d: float,
    ma: Floats,
    sar: Floats,
    seasonal_d: float,
    sma: Floats,
    period: float | None,
    n: int,
    rand_gen: Function,
    innov: Floats | None,
    burnin: float,
    t0: float,
    red_tol: float,
    dots: LazyDots,
) -> Value:
    """Simulate `n` values of a seasonal ARIMA model, after `burnin` that are dropped.

    Further arguments, such as `sd`, go to `rand.gen`.

    > c(sarima.sim(ar = 0.5, n = 3, burnin = 0, innov = c(4, 0, 0)))
    [1] 4 2 1
    """
    ar, ma, sar, sma = map(_without_lone_zero, (ar, ma, sar, sma))
    differences = _whole(d, "'d' must be a positive integer")
    seasons = _whole(seasonal_d, "seasonal difference order 'D' must be a positive integer")
    step, seasons = _checked_period(period, ar, ma, sar.size + sma.size, seasons)
    if _has_unit_or_inner_root(-ar) or _has_unit_or_inner_root(-sar):
        raise RError("AR side is not causal")
    if _has_unit_or_inner_root(ma) or _has_unit_or_inner_root(sma):
        raise RError("MA side is not invertible")
    if n < 1:
        raise RError("'n' must be strictly positive")
    usual = 50 + ar.size + ma.size + differences + (seasons + sar.size + sma.size) * step
    dropped = check_length(burnin if burnin >= 0 and burnin % 1 == 0 else usual)
    shocks = as_floats(call(rand_gen, n + dropped, dots)) if innov is None else innov
    if shocks.size < n + dropped:
        warning(f"the number of innovations should be at least 'n + burnin' =  {n + dropped}")
    phi = -np.convolve(arma.lag_polynomial(-ar), arma.lag_polynomial(-sar, step))[1:]
    theta = np.convolve(arma.lag_polynomial(ma), arma.lag_polynomial(sma, step))[1:]
    values = simulation.integrate(simulation.from_rest(shocks, phi, theta), differences)
    values = simulation.integrate(values, seasons, step)[dropped : dropped + n]
    if _nearly_cancel(ar, ma, red_tol):
        write("\nWARNING: (Possible) Parameter Redundancy \n")
    filled = np.concatenate([values, np.full(n - values.size, NA_REAL)])
    return series(filled, Times.starting(t0, n, step))


def _checked_period(
    period: float | None, ar: Floats, ma: Floats, seasonal_count: int, differences: int
) -> tuple[int, int]:
    """The period, and the number of seasonal differences, which needs one to count."""
    if period is None:
        if seasonal_count:
            raise RError("the seasonal period 'S' is not specified")
        return 1, 0
    for name, part in (("AR", ar), ("MA", ma)):
        if not period > part.size:
            raise RError(f"{name} order should be less than seasonal order 'S'")
    if not seasonal_count + differences:
        message("Note that S > 0 but no seasonal parameter is specified\n")
    return _whole(period, "invalid 'S' argument"), differences


@builtin("ARMAtoAR(ar = 0, ma = 0, lag.max = 20)")
def arma_to_ar(ar: Floats, ma: Floats, lag_max: int) -> Floats:
    """Weights of the AR(∞) form of an ARMA model: w[t] = x[t] + π1 x[t-1] + ...

    > ARMAtoAR(ma = 0.5, lag.max = 3)
    [1] -0.500  0.250 -0.125
    """
    if lag_max < 1:
        raise RError("invalid value of lag.max")
    return arma.pi_weights(ar, ma, lag_max)


@builtin("polyMul(p, q)")
def poly_mul(p: Floats, q: Floats) -> Floats:
    """The product of two polynomials, each given by its coefficients from the constant up.

    > polyMul(c(1, -1), c(1, 1))
    [1]  1  0 -1
    """
    return np.convolve(p, q) if p.size and q.size else p[:0]


@builtin(
    "arma.spec(ar = 0, ma = 0, var.noise = 1, n.freq = 500, main = NULL, redundancy.tol = .1,"
    " frequency = 1, ylim = NULL, plot = TRUE, ...)",
    visible=False,
)
def arma_spec(
    ar: Floats,
    ma: Floats,
    variance: float,
    count: int,
    main: Value,
    tolerance: float,
    frequency: float,
    ylim: Value,
    plot: bool,
    dots: Dots,
) -> Value:
    """The spectral density of a causal, invertible ARMA model at `n.freq` frequencies.

    > c(arma.spec(ma = 0.5, n.freq = 3, plot = FALSE)$spec)
    [1] 2.25 1.25 0.25
    """
    ar, ma = _without_lone_zero(ar), _without_lone_zero(ma)
    faults = [
        name
        for name, part in (("Causal", -ar), ("Invertible", ma))
        if _has_unit_or_inner_root(part)
    ]
    write("".join(f"WARNING: Model Not {name} \n" for name in faults))
    if faults:
        raise RError("Try Again")
    if count < 1:
        raise invalid("n.freq")
    if tolerance < 0:
        write("\n'redundancy.tol' cannot be negative and has been reset to its default value\n\n")
    if _nearly_cancel(ar, ma, 0.1 if tolerance < 0 else tolerance):
        write("WARNING: (Possible) Parameter Redundancy \n")
    cycles = np.linspace(0, 0.5, count)
    density = variance * squared_gain(ma, cycles) / squared_gain(-ar, cycles)
    if plot:
        flat = np.ptp(density) < variance
        wide = [max(density.min() - 2 * variance, 0.1 * variance), density.max() + 2 * variance]
        title = "(Almost) White Noise" if flat else f"ARMA({ar.size}, {ma.size})"
        labels = {"xlab": per_unit("frequency", "×", frequency), "ylab": "spectrum"}
        # Earlier releases took spectrum()'s `log = "no"`, and the book's examples still pass it.
        scale = {"no": "", "n": "", "yes": "y"}.get("".join(as_strings(dots.get("log"))))
        if scale is not None:
            dots = dots.without("log").with_defaults({"log": scale})
        limits = wide if flat and ylim is None else ylim
        call(
            "astsa::tsplot",
            cycles * frequency,
            density,
            dots.with_defaults(labels),
            main=title if main is None else main,
            ylim=limits,
        )
    return r_list({"freq": double(cycles * frequency), "spec": matrix(density[:, None])})


_VERDICTS = {
    "redundant": "\nIt looks like that ARMA model has (approximate) common factors.\n"
    "This means that the model is (possibly) over-parameterized.\nYou might want to try again.\n",
    "sound": "That's a very nice ARMA model!\n",
    "unsure": "Since you lowered the redundancy tolerance, the model may be very nice,\n"
    "but over-parameterization is still a possibility!\n",
}
_USUAL_TOLERANCE = 0.1


@builtin(
    "arma.check(ar = 0, ma = 0, sar = NULL, sma = NULL, S = NULL, redtol = 0.1, plot.it = FALSE,"
    " ...)",
    visible=False,
)
def arma_check(
    ar: Floats,
    ma: Floats,
    sar: Floats,
    sma: Floats,
    period: float | None,
    tolerance: float,
    plot: bool,
    dots: Dots,
) -> None:
    """Say whether a model is causal and invertible, and whether its two sides nearly cancel.

    > arma.check(ar = 0.5, ma = 0.3)
    The model is causal.
    The model is invertible.
    That's a very nice ARMA model!
    """
    sar, sma = _without_lone_zero(sar), _without_lone_zero(sma)
    causal = _passes(-ar, "Model Not Causal")
    invertible = _passes(ma, "Model Not Invertible")
    if period is None and sar.size + sma.size:
        write("No seasonal period was entered so it has been set to S = 12\n")
        period = 12
    step = 1 if period is None else _checked_period(period, ar, ma, 1, 0)[0]
    causal &= _passes(-sar, "Seasonal Part Not Causal")
    invertible &= _passes(sma, "Seasonal Part Not Invertible")
    write("The model is causal.\n" * causal + "The model is invertible.\n" * invertible)
    if not (causal and invertible):
        write("NOTE: Redundancy checked only for causal and invertible models\n")
        return
    if tolerance < 0:
        write("\n'redtol' should not be negative and has been reset to its default value\n")
        tolerance = _USUAL_TOLERANCE
    spread = [arma.lag_polynomial(part, step)[1:] for part in (sar, sma)]
    _write_redundancy({"": (ar, ma), "Seasonal ": (spread[0], spread[1])}, tolerance)
    if plot:
        write("" if period is None else "\nSeasonal roots are not graphed\n")
        _draw_inverse_roots({"AR": -ar, "MA": ma}, tolerance, dots)


def _passes(coefficients: Floats, complaint: str) -> bool:
    fails = _has_unit_or_inner_root(coefficients)
    write(f"WARNING: {complaint} \n" if fails else "")
    return not fails


def _write_redundancy(parts: dict[str, tuple[Floats, Floats]], tolerance: float) -> None:
    kinds = [kind for kind, sides in parts.items() if _nearly_cancel(*sides, tolerance)]
    for kind in kinds:
        write(f"\nWARNING: (Possible) {kind}Parameter Redundancy \n")
    strict = tolerance >= _USUAL_TOLERANCE
    write(_VERDICTS["redundant" if kinds else "sound" if strict else "unsure"])


def _draw_inverse_roots(sides: dict[str, Floats], tolerance: float, dots: Dots) -> None:
    labels = {"xlab": "Re", "ylab": "Im", "main": "Inverse Roots"}
    call("astsa::tsplot", [-1.0, 1.0], [-1.0, 1.0], dots, type="n", asp=1, **labels)
    call("symbols", 0.0, 0.0, circles=1.0, add=True, inches=False)
    colours = as_strings(call("astsa::astsa.col", [4, 2], 0.5))
    for coefficients, colour in zip(sides.values(), colours):
        inverses = 1 / polyroot(arma.lag_polynomial(coefficients))
        if inverses.size:
            places, radii = (inverses.real, inverses.imag), np.full(inverses.size, tolerance)
            call("arrows", 0.0, 0.0, *places, col=colour, lwd=3, length=0.1)
            call("symbols", *places, circles=radii, add=True, inches=False, fg=colour)
    call("legend", "topright", legend=list(sides), pch=15, col=colours, bty="n")
