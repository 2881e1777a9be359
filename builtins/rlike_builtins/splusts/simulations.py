"""Teaching simulators. All draws come from R's generator, so `set.seed` repeats them."""

import itertools
import math
from typing import Literal

import numpy as np

from rlike.numerics import arma
from rlike.numerics.distributions import Student
from rlike.numerics.splus.description import sample_acf
from rlike.numerics.splus.model import Component, Model
from rlike.printing import format_number
from rlike.runtime import Context, Floats, Ints, builtin, call, session, write
from rlike.syntax import parse_one
from rlike.values import RError, Value, as_float, as_floats
from rlike_builtins.splusts import panels
from rlike_builtins.splusts.data_sets import DataSet
from rlike_builtins.splusts.identification import Working, identify
from rlike_builtins.splusts.models import equation_code, model_name, read_model, whole_number

_SAMPLERS = {"normal": "rnorm", "exponential": "rexp", "uniform": "runif", "cauchy": "rcauchy"}
_MOST_PANELS_A_SIDE = 8


def _simulate(model: Model, size: int) -> Floats:
    parts = {"ar": -model.ar_polynomial()[1:], "ma": model.ma_polynomial()[1:]}
    stationary = call("arima.sim", {k: v for k, v in parts.items() if v.any()}, n=size)
    return arma.recursive_filter(as_floats(stationary), -model.differencing()[1:])


def _draw_coefficients(order: int) -> Floats:
    """A polynomial inside the stationary region, and far enough from zero to be recognised."""
    draws = as_floats(call("runif", order, -1.0, 1.0))
    return np.round(arma.ar_from_partials(np.copysign(0.3, draws) + 0.55 * draws), 2)


def _draw_model() -> Model:
    kind = as_float(call("runif", 1))
    p, q = (0, 2) if kind < 0.35 else (2, 0) if kind < 0.7 else (1, 1)
    ar, ma = _draw_coefficients(p), _draw_coefficients(q)
    # With like signs the two factors of an ARMA(1,1) would nearly cancel.
    return Model((Component.of(ar, 0, -np.copysign(ma, ar) if p == q else ma),))


def _asked_size() -> int | None:
    answer = (session().read_line("Realization size (100): ") or "").strip()
    if answer and not answer.isdecimal():
        raise RError("'realization.size' must be a whole number")
    return int(answer) if answer else None


def _wants_another() -> bool:
    answer = session().read_line("Another realization from the same model? (y/n): ") or ""
    return answer.strip().lower().startswith("y")


@builtin("iden.sim(realization.size = 100, model = NULL, lag.max = 20)", visible=False)
def iden_sim(ctx: Context, realization_size: int, model: Value, lag_max: float) -> Value:
    """Practise identification: simulate a series, show it with `iden`, then reveal its model.

    Without a `model`, an AR(2), MA(2) or ARMA(1,1) is drawn at random. At the prompt it offers
    further realizations first. The result is the last simulated data set.

    > invisible(capture.output(simulated <- iden.sim(60, list(ar = 0.9))))
    > length(simulated$time.series)
    [1] 60
    """
    structure = _draw_model() if model is None else read_model(model)
    if session().interactive and ctx.missing("realization.size"):
        realization_size = _asked_size() or realization_size
    if realization_size < 2:
        raise RError("'realization.size' must be at least 2")
    while True:
        data = DataSet(_simulate(structure, realization_size), title="Simulated data", units="Z")
        identify(data, Working(), whole_number(lag_max, "lag.max", 1))
        if not (session().interactive and _wants_another()):
            break
    write(f"\nThe model is {model_name(structure)}\n")
    for label, value in zip(structure.labels(), structure.coefficients):
        write(f"{label} = {format_number(value)}\n")
    return data.to_r()


def _grid(sizes: Ints, columns: int) -> Ints:
    """Panel numbers, with a row for each sample size."""
    if not (0 < sizes.size <= _MOST_PANELS_A_SIDE and 0 < columns <= _MOST_PANELS_A_SIDE):
        raise RError(f"a page holds from 1 to {_MOST_PANELS_A_SIDE} rows and columns of panels")
    if sizes.min() < 2:
        raise RError("each sample size must be at least 2")
    return np.arange(1, sizes.size * columns + 1).reshape(sizes.size, columns)


@builtin(
    "multiple.acf.sim(model = list(ar = 0.9), sample.size.vec = c(30, 60, 120),"
    " number.simulations = 4, true = FALSE)",
    visible=False,
    ignores="true",
)
def multiple_acf_sim(model: Value, sizes: Ints, number_simulations: int) -> None:
    """Show how sample ACFs vary: a row of fresh realizations of a model for each sample size.

    > multiple.acf.sim(list(ma = 0.9), sample.size.vec = c(50, 500))
    """
    structure, cells = read_model(model), _grid(sizes, number_simulations)
    samples = [_simulate(structure, n) for n in np.repeat(sizes, number_simulations).tolist()]
    with panels.page(cells, "Sample ACFs of simulated series", parse_one(equation_code(structure))):
        for sample in samples:
            acf = sample_acf(sample, int(10 * math.log10(sample.size)))
            panels.correlogram_panel(acf, f"n = {sample.size}", "ACF")


@builtin(
    "multiple.probplot.sim(sample.size.vec = c(10, 20, 60), number.simulations = 5,"
    ' distribution = "normal")',
    visible=False,
)
def multiple_probplot_sim(
    sizes: Ints,
    number_simulations: int,
    distribution: Literal["normal", "exponential", "uniform", "cauchy"],
) -> None:
    """Show how normal probability plots vary, for samples from one `distribution`.

    It is "normal", "exponential", "uniform" or "cauchy".

    > multiple.probplot.sim(distribution = "exponential")
    """
    subtitle = f"Samples from the {distribution.replace('cauchy', 'Cauchy')} distribution"
    with panels.page(_grid(sizes, number_simulations), "Normal probability plots", subtitle):
        for size in np.repeat(sizes, number_simulations).tolist():
            sample = as_floats(call(_SAMPLERS[distribution], size))
            panels.probability_panel(sample, f"n = {size}", "Value")


def _interval_page(
    sizes: Ints, levels: Floats, mu: float, sigma: float, count: int, scale: float, predicts: bool
) -> None:
    """Intervals for the mean or, if `predicts`, for one further observation."""
    cells = _grid(sizes, levels.size)
    if not ((levels > 0) & (levels < 1)).all():
        raise RError("'conlevs' must be between 0 and 1")
    if not (sigma > 0 and count > 0 and scale > 0):
        raise RError("'sigma', 'scale' and 'number.simulations' must be positive")

    def margin(size: int, level: float) -> float:
        """An interval's half-width, in sample standard deviations."""
        return float(Student(size - 1).quantile((1 + level) / 2)) * (predicts + 1 / size) ** 0.5

    reach = scale * sigma * margin(sizes.min(), levels.max())
    title = (
        "Prediction intervals for a new value" if predicts else "Confidence intervals for the mean"
    )
    subtitle = f"Normal samples with mean {mu:g} and standard deviation {sigma:g}; misses are red"
    with panels.page(cells, title, subtitle):
        for size, level in itertools.product(sizes.tolist(), levels.tolist()):
            draws = as_floats(call("rnorm", count * (size + predicts), mu, sigma)).reshape(
                count, -1
            )
            centres = draws[:, :size].mean(axis=1)
            widths = margin(size, level) * draws[:, :size].std(axis=1, ddof=1)
            targets = draws[:, -1] if predicts else np.full(count, mu)
            missed = np.abs(targets - centres) > widths
            heading = f"n = {size}, level {100 * level:g}%: {missed.sum()} of {count} miss"
            panels.frame([1, count], [mu - reach, mu + reach], heading, "Sample", "Interval")
            order = np.arange(1, count + 1, dtype=float)
            colours = [panels.RED if miss else panels.BLUE for miss in missed]
            call("segments", order, centres - widths, order, centres + widths, col=colours)
            call("abline", h=mu, col=panels.INK)
            if predicts:
                panels.dots(order, targets, panels.INK, 0.5)


@builtin(
    "multiple.ci.sim(sample.sizes = c(10, 40), conlevs = c(0.8, 0.95), mu = 100, sigma = 10,"
    " number.simulations = 100, scale = 2.5)",
    visible=False,
)
def multiple_ci_sim(
    sizes: Ints, levels: Floats, mu: float, sigma: float, count: int, scale: float
) -> None:
    """Draw confidence intervals for a normal mean from many samples, with the misses in red.

    > multiple.ci.sim(sample.sizes = c(30, 120), conlevs = c(0.95, 0.99))
    """
    _interval_page(sizes, levels, mu, sigma, count, scale, predicts=False)


@builtin(
    "multiple.pi.sim(sample.sizes = c(30, 120), conlevs = c(0.8, 0.95), mu = 100, sigma = 10,"
    " number.simulations = 100, scale = 2)",
    visible=False,
)
def multiple_pi_sim(
    sizes: Ints, levels: Floats, mu: float, sigma: float, count: int, scale: float
) -> None:
    """Draw prediction intervals from many normal samples, each with the value that it predicts.

    > multiple.pi.sim(sample.sizes = c(10, 40))
    """
    _interval_page(sizes, levels, mu, sigma, count, scale, predicts=True)
