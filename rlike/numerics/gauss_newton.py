"""Nonlinear least squares by Gauss-Newton steps with halving.

It stops on the relative offset criterion (Bates and Watts, Nonlinear Regression Analysis, 2.2).
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import householder_qr

_RELATIVE_STEP = math.sqrt(np.finfo(float).eps)

Linearisation = Callable[[Floats], tuple[Floats, Floats]]
"""Takes parameters to the residuals and to the Jacobian of the model's values."""


@dataclass(frozen=True)
class NonlinearFit:
    """`code` is 0 on convergence, 1 for a singular gradient, 2 for a tiny step, 3 for `maxiter`."""

    par: Floats
    iterations: int
    offset: float
    code: int
    message: str


def finite_differences(
    model: Callable[[Floats], Floats], par: Floats, central: bool = False
) -> tuple[Floats, Floats]:
    """The model's values and Jacobian, by steps in proportion to each parameter."""

    def checked(point: Floats) -> Floats:
        values = model(point)
        if not np.isfinite(values).all():
            raise NumericsError("Missing value or an infinity produced when evaluating the model")
        return values

    values = checked(par)
    relative = _RELATIVE_STEP ** (2 / 3) if central else _RELATIVE_STEP
    columns = []
    for i, step in enumerate(relative * np.where(par == 0, 1.0, np.abs(par))):
        shift = step * (np.arange(par.size) == i)
        behind = checked(par - shift) if central else values
        columns.append((checked(par + shift) - behind) / (2 * step if central else step))
    return values, np.column_stack(columns)


def separable(basis: Callable[[Floats], Floats], y: Floats) -> Linearisation:
    """The problem left once the coefficients of the columns of `basis` are solved for.

    This is Kaufman's form (BIT 15, 1975) of Golub and Pereyra's variable projection.
    """

    def linearise(par: Floats) -> tuple[Floats, Floats]:
        columns = basis(par)
        qr = householder_qr(columns)
        linear = np.nan_to_num(qr.coefficients(y))
        values, jacobian = finite_differences(lambda point: basis(point) @ linear, par)
        return y - values, qr.residuals(jacobian)

    return linearise


def gauss_newton(
    linearise: Linearisation,
    start: Floats,
    maxiter: int = 50,
    tol: float = 1e-5,
    min_factor: float = 1 / 1024,
    scale_offset: float = 0.0,
    report: Callable[[float, float, Floats], None] | None = None,
) -> NonlinearFit:
    """Minimise the sum of squared residuals; `report` gets that sum, the offset and the point."""
    par, factor = start, 1.0
    residuals, jacobian = linearise(par)
    for iteration in range(maxiter + 1):
        qr = householder_qr(jacobian)
        if qr.rank < par.size and iteration == 0:
            raise NumericsError("singular gradient matrix at initial parameter estimates")
        effects = qr.qty(residuals)
        noise = (effects.size - par.size) * scale_offset**2 + np.square(effects[par.size :]).sum()
        offset = math.sqrt(np.square(effects[: par.size]).sum() / noise) if noise else math.inf
        deviance = float(residuals @ residuals)
        if report is not None:
            report(deviance, offset, par)
        if iteration == maxiter:
            break
        if offset <= tol:
            return NonlinearFit(par, iteration, offset, 0, "converged")
        if qr.rank < par.size:
            return NonlinearFit(par, iteration, offset, 1, "singular gradient")
        step = qr.solve_effects(effects)
        while factor >= min_factor:
            residuals, jacobian = linearise(par + factor * step)
            if residuals @ residuals <= deviance:
                break
            factor /= 2
        else:
            message = f"step factor {factor:g} reduced below 'minFactor' of {min_factor:g}"
            return NonlinearFit(par, iteration, offset, 2, message)
        par, factor = par + factor * step, min(2 * factor, 1.0)
    message = f"number of iterations exceeded maximum of {maxiter}"
    return NonlinearFit(par, maxiter, offset, 3, message)
