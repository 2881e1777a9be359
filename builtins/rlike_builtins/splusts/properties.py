"""What a model implies: its roots, true correlations and ψ weights, and its likelihood surface."""

import itertools
from typing import Literal

import numpy as np

from rlike.numerics.arrays import Complexes
from rlike.numerics.errors import NumericsError
from rlike.numerics.polyroot import polyroot
from rlike.numerics.splus.likelihood import Likelihood
from rlike.numerics.splus.model import Model
from rlike.numerics.splus.search import maximise
from rlike.runtime import Context, Floats, builtin, call, invalid, print_value
from rlike.syntax import parse_one
from rlike.values import RError, Value, as_float, as_floats, box, elements, is_list, r_list
from rlike_builtins.splusts import panels
from rlike_builtins.splusts.data_sets import complete, data_set
from rlike_builtins.splusts.estimation import with_constant
from rlike_builtins.splusts.models import (
    equation_code,
    fitted_model,
    model_name,
    polynomial_code,
    read_model,
    whole_number,
)
from rlike_builtins.splusts.reports import numbered, print_section, table


@builtin("arma.roots(coefficients, fplot = TRUE, nplot = 400)", visible=False)
def arma_roots(coefficients: Floats, fplot: bool, nplot: int) -> Complexes:
    """Print and plot the roots of 1 - c1 B - c2 B^2 - ..., and with `fplot` the polynomial too.

    An AR part is stationary, and an MA part invertible, if every `dist` is above 1.

    > arma.roots(c(0.5, -0.1))
       re      im   dist
    1 2.5  1.9365 3.1623
    2 2.5 -1.9365 3.1623
    """
    polynomial = np.append(1.0, -coefficients)
    roots = polyroot(polynomial)
    if not roots.size:
        raise RError("the polynomial is constant, so it has no roots")
    if nplot < 2:
        raise invalid("nplot")
    columns = {"re": roots.real, "im": roots.imag, "dist": np.abs(roots)}
    rounded = {name: np.round(values, 4) + 0.0 for name, values in columns.items()}
    print_value(table(rounded, numbered(roots.size)))
    equation = parse_one(polynomial_code(coefficients))
    with panels.page([[1, 2]] if fplot else [[1]], "Roots of the polynomial", equation):
        call("par", pty="s")
        if fplot:
            _polynomial_panel(polynomial, roots, nplot)
        _circle_panel(roots)
    return roots


def _polynomial_panel(polynomial: Floats, roots: Complexes, count: int) -> None:
    low, high = panels.span(roots.real)
    if max(abs(low), abs(high)) < 1e-8:
        low, high = -1.0, 1.0
    grid = np.linspace(low - 1.2 * abs(low), high + 1.2 * abs(high), count)
    values = np.polyval(polynomial[::-1], grid).astype(float)
    panels.frame(panels.span(grid), panels.span(values, [0]), "On the real line", "B", "Value")
    panels.zero_line()
    call("lines", grid, values, col=panels.BLUE, lwd=2.0)


def _circle_panel(roots: Complexes) -> None:
    reach = max(1.5, 1.05 * float(np.abs(np.append(roots.real, roots.imag)).max()))
    limits, circle = [-reach, reach], np.exp(1j * np.linspace(0, 2 * np.pi, 200))
    heading = "In the complex plane"
    panels.frame(limits, limits, heading, "Real part", "Imaginary part", equal_scales=True)
    call("polygon", circle.real, circle.imag, col=panels.BAND, border=panels.RULE)
    call("abline", h=0.0, v=0.0, col=panels.RULE)
    colours = [panels.BLUE if abs(root) > 1 + 1e-8 else panels.RED for root in roots]
    panels.dots(roots.real, roots.imag, colours, 1.4)


@builtin("tacf(model, nacf = 24)")
def tacf(model: Value, nacf: float) -> Floats:
    """The true autocorrelations of a model at lags 0 to `nacf`. MA signs are the reverse of R's.

    > tacf(list(ma = 0.5), 2)
    [1]  1.0 -0.4  0.0
    """
    return read_model(fitted_model(model)).autocorrelations(whole_number(nacf, "nacf"))


@builtin("tpacf(model, nacf = 24)")
def tpacf(model: Value, nacf: float) -> Floats:
    """The true partial autocorrelations of a model at lags 1 to `nacf`.

    > tpacf(list(ar = c(0.5, 0.3)), 3)
    [1] 0.7142857 0.3000000 0.0000000
    """
    return read_model(fitted_model(model)).partial_autocorrelations(whole_number(nacf, "nacf", 1))


@builtin("psi(model, number.psi = 38)")
def psi(model: Value, number_psi: float) -> Floats:
    """The weights of a model's MA(∞) form, from the leading 1 on.

    > psi(list(ar = 0.5, ma = 0.2), 3)
    [1] 1.000 0.300 0.150 0.075
    """
    return read_model(fitted_model(model)).psi_weights(whole_number(number_psi, "number.psi"))


@builtin('plot.true.acfpacf(model, nacf = 24, type = "b", original.par = TRUE)', visible=False)
def plot_true_acfpacf(
    model: Value, nacf: float, kind: Literal["both", "acf", "pacf"], original_par: bool
) -> Value:
    """Plot and print a model's true ACF (`type = "a"`), PACF (`"p"`) or both (`"b"`).

    > plot.true.acfpacf(list(ar = 0.5), nacf = 2, type = "a")
    True ACF
     Lag  ACF
       1 0.50
       2 0.25
    """
    structure, count = read_model(fitted_model(model)), whole_number(nacf, "nacf", 1)
    true = {
        "acf": structure.autocorrelations(count)[1:],
        "pacf": structure.partial_autocorrelations(count),
    }
    shown = {name.upper(): values for name, values in true.items() if kind in (name, "both")}
    lags = np.arange(1, count + 1, dtype=float)
    for position, (name, values) in enumerate(shown.items()):
        print_section(f"True {name}", table({"Lag": lags, name: values}), gap=position > 0)
    cells, equation = [[1], [2]][: len(shown)], parse_one(equation_code(structure))
    with panels.page(cells, "True correlations of the model", equation, restore=original_par):
        for name, values in shown.items():
            ticks = panels.lag_ticks(lags, max(c.period for c in structure.components))
            panels.frame([0, count], [-1, 1], f"True {name}", "Lag", name, x_ticks=ticks)
            panels.spikes(lags, values, panels.BLUE)
    return r_list({f"true.{name}": values for name, values in true.items()})


def _grid(param: Value, name: str, model: Model) -> tuple[int, Floats]:
    parts = elements(box(param)) if is_list(param) else []
    if len(parts) != 2 or as_float(parts[0]) not in range(1, model.coefficients.size + 1):
        raise RError(
            f"'{name}' must be a list of a coefficient's number, from 1 to"
            f" {model.coefficients.size}, and a vector of values"
        )
    values = np.unique(as_floats(parts[1]))
    if values.size < 2 or not np.isfinite(values).all():
        raise RError(f"'{name}' must have at least two different values, all finite")
    return int(as_float(parts[0])) - 1, values


def _profile(likelihood: Likelihood, model: Model, held: dict[int, float]) -> float:
    """The log likelihood with these coefficients held and the others estimated."""
    values, free = model.coefficients, model.free
    values[list(held)], free[list(held)] = list(held.values()), False
    try:
        return (
            -likelihood(maximise(likelihood, model.with_coefficients(values, free))[0]).deviance / 2
        )
    except NumericsError:
        return np.nan


@builtin(
    "arima.contour(data.d, model, param1 = list(1, seq(-0.99, 0.99, length.out = 8)),"
    " param2 = list(2, seq(-0.99, 0.99, length.out = 8)))",
    visible=False,
)
def arima_contour(ctx: Context, data_d: Value, model: Value, param1: Value, param2: Value) -> Value:
    """Contours of the log likelihood over two coefficients, the others being estimated.

    Each `param` is a list of a coefficient's number and its values. Coefficients are numbered
    component by component, AR before MA. The result has `x`, `y`, `z`, `xlab` and `ylab`.

    > surface <- arima.contour(AirPassengers, model.pdq(d = 1, q = 1, D = 1, Q = 1))
    > round(surface$z[8, 8], 3)
    [1] -632.362
    """
    data = complete(data_set(data_d, ctx.label("data.d")))
    structure = read_model(fitted_model(model), data.frequency)
    (first, x), (second, y) = _grid(param1, "param1", structure), _grid(param2, "param2", structure)
    if first == second:
        raise RError("'param1' and 'param2' must name different coefficients")
    mean = with_constant(structure, np.empty((data.values.size, 0)))
    likelihood = Likelihood(data.values, structure, mean)
    points = itertools.product(x, y)
    z = np.array([_profile(likelihood, structure, {first: a, second: b}) for a, b in points])
    if not np.isfinite(z).any():
        raise RError("the likelihood cannot be computed at any point of the grid")
    z = np.where(np.isfinite(z), z, z[np.isfinite(z)].min()).reshape(x.size, y.size)
    xlab, ylab = structure.labels()[first], structure.labels()[second]
    with panels.page([[1]], data.title, f"{model_name(structure)} for {data.units}"):
        panels.frame(panels.span(x), panels.span(y), "Log likelihood", xlab, ylab)
        call("contour", x, y, z, add=True, nlevels=15, col=panels.BLUE, labcex=0.75)
    return r_list({"x": x, "y": y, "z": z, "xlab": xlab, "ylab": ylab})
