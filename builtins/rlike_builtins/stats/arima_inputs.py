"""From the arguments of `arima` to the terms of the numerical library."""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics import bfgs
from rlike.numerics.arima.fit import Minimizer, Settings
from rlike.numerics.arima.orders import Orders
from rlike.runtime import Builtin, Floats, call, match_arg, write
from rlike.values import (
    MAX_INT,
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    dimnames_of,
    field,
    fields,
    inherits,
    is_list,
    is_numeric,
    length,
    names_of,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.stats.ts_values import Times, column_count, times_of, to_series

_OPTIM_METHODS = ("Nelder-Mead", "BFGS", "CG", "L-BFGS-B", "SANN", "Brent")
_CONTROL_NAMES = frozenset(
    "trace fnscale parscale ndeps maxit abstol reltol alpha beta gamma REPORT"  # noqa: SIM905
    " warn.1d.NelderMead type lmm factr pgtol tmax temp".split()
)


def read_series(x: Value) -> tuple[Floats, Times]:
    if column_count(x) > 1:
        raise RError("only implemented for univariate time series")
    x = to_series(x)
    if not is_numeric(x):
        raise RError("'x' must be numeric")
    return as_floats(x), times_of(x)


def _triple(value: Value, name: str) -> list[int]:
    numbers = as_floats(value) if is_numeric(value) else np.zeros(0)
    if numbers.size != 3 or not (numbers >= 0).all():
        raise RError(f"'{name}' must be a non-negative numeric vector of length 3")
    return [int(min(number, MAX_INT)) for number in numbers.tolist()]


def read_orders(order: Value, seasonal: Value, frequency: float) -> Orders:
    """`seasonal` is an order, or a list of an `order` and a `period`."""
    p, d, q = _triple(order, "order")
    period = frequency
    if is_list(seasonal):
        stated = as_float(field(seasonal, "period", partial=True))
        period = stated if abs(stated) > 0 else frequency
        seasonal = field(seasonal, "order", partial=True)
    if seasonal is None:
        raise RError("'seasonal' must be a list with component 'order'")
    seasons = _triple(seasonal, "seasonal$order")
    if abs(period) > MAX_INT or (any(seasons) and period < 1):
        raise RError("invalid 'seasonal$period' argument")
    return Orders(p, d, q, seasons[0], seasons[1], seasons[2], int(period))


@dataclass(frozen=True)
class Regressors:
    """A design matrix with the names of its columns."""

    values: Floats
    names: list[str]

    @staticmethod
    def none(rows: int) -> "Regressors":
        return Regressors(np.empty((rows, 0)), [])

    def after(self, name: str, column: Floats) -> "Regressors":
        """These regressors, following one more."""
        return Regressors(np.column_stack([column, self.values]), [name, *self.names])

    def with_mean(self) -> "Regressors":
        return self.after("intercept", np.ones(len(self.values)))


def read_regressors(xreg: Value, label: Callable[[], str]) -> Regressors:
    """Columns without names are called after the `label`, and numbered if there are several."""
    values = as_matrix(xreg)
    count = values.shape[1]
    names = names_of(xreg) if inherits(xreg, "data.frame") else [*dimnames_of(xreg), None, None][1]
    if names is None or len(names) != count:
        stem = label()
        names = [stem] if count == 1 else [f"{stem}{i + 1}" for i in range(count)]
    return Regressors(values, names)


def matching_regressors(xreg: Value, rows: int, label: Callable[[], str]) -> Regressors:
    """`read_regressors` for a series of that many `rows`; `xreg` may be NULL."""
    regressors = Regressors.none(rows) if xreg is None else read_regressors(xreg, label)
    if len(regressors.values) != rows:
        raise RError("lengths of 'x' and 'xreg' do not match")
    return regressors


def optional_floats(value: Value, name: str) -> Floats | None:
    if value is not None and type_of(value) not in ("double", "integer", "logical"):
        raise RError(f"'{name}' must be numeric")
    return None if value is None else as_floats(value)


def with_optimiser(settings: Settings, method: Value, control: Value) -> Settings:
    """Take in `optim.method` and `optim.control`."""
    name = match_arg(method, _OPTIM_METHODS, "optim.method")
    given = fields(control) if length(control) else {}
    if name == "BFGS" and not given:
        return settings
    unknown = [key for key in given if key not in _CONTROL_NAMES]
    if unknown and name == "BFGS":
        warning(f"unknown names in control: {', '.join(unknown)}")
    return replace(
        settings,
        control=_read_control(given),
        parscale=optional_floats(given.get("parscale"), "parscale"),
        minimizer=_traced_bfgs(given) if name == "BFGS" else _through_optim(name, given),
    )


def _read_control(given: dict[str, Value]) -> bfgs.Control:
    usual = bfgs.Control()
    control = bfgs.Control(
        maxit=as_int(given.get("maxit", usual.maxit)),
        reltol=as_float(given.get("reltol", usual.reltol)),
        abstol=as_float(given.get("abstol", usual.abstol)),
        ndeps=as_floats(given["ndeps"]) if "ndeps" in given else usual.ndeps,
        fnscale=as_float(given.get("fnscale", usual.fnscale)),
    )
    if control.maxit < 0:
        raise RError("'maxit' is not an integer")
    if not abs(control.fnscale) > 0:
        raise RError("invalid 'fnscale' argument")
    return control


def _traced_bfgs(given: dict[str, Value]) -> Minimizer:
    traced, every = as_float(given.get("trace")) > 0, as_int(given.get("REPORT", 10))
    if every <= 0:
        raise RError('REPORT must be > 0 (method = "BFGS")')

    def minimize(
        objective: bfgs.Objective, start: Floats, control: bfgs.Control
    ) -> tuple[Floats, float, int]:
        minimum = bfgs.minimize(objective, start, control)
        if traced:
            write(minimum.trace(every, control.fnscale))
        return minimum.par, minimum.value, int(not minimum.converged)

    return minimize


def _through_optim(method: str, given: dict[str, Value]) -> Minimizer:
    def minimize(
        objective: bfgs.Objective, start: Floats, control: bfgs.Control
    ) -> tuple[Floats, float, int]:
        def criterion(par: Floats) -> float:
            return objective.value(par)

        settings = r_list({**given, "parscale": control.parscale})
        found = call("optim", start, Builtin("fn(par)", criterion), method=method, control=settings)
        value, code = as_float(field(found, "value")), as_int(field(found, "convergence"))
        return as_floats(field(found, "par")), value, code

    return minimize
