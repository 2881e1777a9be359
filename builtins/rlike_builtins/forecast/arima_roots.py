"""Plots of the inverse roots of a model's AR and MA polynomials."""

from contextlib import nullcontext
from typing import Literal

import numpy as np

from rlike.numerics.arma import lag_polynomial
from rlike.numerics.arrays import Complexes
from rlike.numerics.polyroot import polyroot
from rlike.runtime import Dots, Floats, Strings, builtin, call
from rlike.values import Value, as_floats, field, warning
from rlike_builtins.graphics.calling import divided_page
from rlike_builtins.stats.arima_objects import Terms


def _inverse_roots(coefficients: Floats) -> Complexes:
    return 1 / polyroot(lag_polynomial(np.where(np.abs(coefficients) > 1e-8, coefficients, 0)))


def _draw(roots: Complexes, main: Value, xlab: Value, ylab: Value, dots: Dots) -> None:
    """Roots outside the unit circle are red."""
    side, marks = [-1.0, 1.0], [-1.0, 0.0, 1.0]
    frame = {"type": "n", "bty": "n", "xaxt": "n", "yaxt": "n", "asp": 1}
    call("plot", side, side, dots, xlab=xlab, ylab=ylab, main=main, **frame)
    for axis, labels in enumerate((["-1", "0", "1"], ["-i", "0", "i"]), 1):
        call("axis", axis, at=marks, labels=labels, line=0.5, tck=-0.025)
    circle = np.exp(2j * np.pi * np.linspace(0, 1, 361))
    call("lines", circle.real, circle.imag, col="gray")
    call("segments", [-2, 0], [0, -2], [2, 0], [0, 2], col="gray")
    if roots.size:
        colours = ["red" if abs(root) >= 1 else "black" for root in roots]
        call("points", roots.real, roots.imag, pch=19, col=colours)


@builtin(
    "plot.Arima(x, type = c('both', 'ar', 'ma'), main, xlab = 'Real', ylab = 'Imaginary', ...)",
    visible=False,
)
def plot_arima(
    model: Value,
    kind: Literal["both", "ar", "ma"],
    main: Strings | None,
    xlab: Value,
    ylab: Value,
    dots: Dots,
) -> None:
    """The inverse roots, which lie inside the unit circle if the model is causal and invertible.

    > plot(Arima(lh, order = c(1, 0, 1)))
    """
    terms = Terms.of(model)
    phi, theta = terms.orders.expand(terms.coefficients)
    roots = {"AR": _inverse_roots(-phi), "MA": _inverse_roots(theta)}
    shown = [name for name in roots if roots[name].size and kind in ("both", name.lower())]
    if not shown:
        warning("No roots to plot")
        _draw(np.zeros(0, complex), main[0] if main else "No AR or MA roots", xlab, ylab, dots)
        return
    with divided_page(1, 2, pty=("s",)) if len(shown) > 1 else nullcontext():
        for i, name in enumerate(shown):
            title = main[i % len(main)] if main else f"Inverse {name} roots"
            _draw(roots[name], title, xlab, ylab, dots)


@builtin(
    "plot.ar(x, main = 'Inverse AR roots', xlab = 'Real', ylab = 'Imaginary', ...)", visible=False
)
def plot_ar(model: Value, main: Value, xlab: Value, ylab: Value, dots: Dots) -> None:
    """The inverse roots of an autoregression, in the unit circle."""
    _draw(_inverse_roots(-as_floats(field(model, "ar"))), main, xlab, ylab, dots)
