"""Neural network autoregression: the average of several networks on lagged values."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from rlike.numerics import neural_network
from rlike.numerics.autoregression import yule_walker
from rlike.numerics.cleaning import fill_gaps, is_constant
from rlike.numerics.mstl import mstl
from rlike.runtime import (
    Bools,
    Context,
    Dots,
    Floats,
    Ints,
    builtin,
    call,
    invalid,
    not_implemented,
)
from rlike.values import (
    RError,
    Value,
    Vector,
    as_bools,
    as_float,
    as_floats,
    as_int,
    as_ints,
    as_matrix,
    box,
    double,
    field,
    inherits,
    integer,
    matrix,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.transform import Transform
from rlike_builtins.forecast.wording import series_name

_TRAINING_DEFAULTS = {"decay": 0.0, "maxit": 100.0, "rang": 0.7, "MaxNWts": 1000.0, "trace": 0.0}


class Scaling(NamedTuple):
    """The centre and spread of each column; those of no scaling leave it as it is."""

    centre: Floats = np.zeros(1)
    spread: Floats = np.ones(1)

    @staticmethod
    def measured(values: Floats) -> Scaling:
        return Scaling(
            np.nanmean(values, axis=0, keepdims=True).ravel(),
            np.nanstd(values, axis=0, ddof=1, keepdims=True).ravel(),
        )

    @staticmethod
    def of(stored: Value) -> Scaling:
        if stored is None:
            return Scaling()
        return Scaling(as_floats(field(stored, "center")), as_floats(field(stored, "scale")))

    def apply(self, values: Floats) -> Floats:
        return (values - self.centre) / self.spread

    def undo(self, values: Floats) -> Floats:
        return values * self.spread + self.centre

    def to_r(self) -> Value:
        return r_list({"center": self.centre, "scale": self.spread})


class Lags(NamedTuple):
    """`p` successive lags, and `seasonal` multiples of the period."""

    p: int
    seasonal: int
    period: int

    @property
    def each(self) -> Ints:
        return np.union1d(np.arange(1, self.p + 1), self.period * np.arange(1, self.seasonal + 1))

    def label(self, hidden: int) -> str:
        if self.seasonal:
            return f"NNAR({self.p},{self.seasonal},{hidden})[{self.period}]"
        return f"NNAR({self.p},{hidden})"


def _choose_lags(z: Floats, period: int, p: int | None, seasonal: int) -> Lags:
    """Unless it is given, p is the best order of a linear AR model of the adjusted series."""
    if p is None:
        adjusted = fill_gaps(z, [period])
        if period > 1 and z.size > 2 * period:
            adjusted = mstl(adjusted, [period]).adjusted
        p = max(len(yule_walker(adjusted[:, None]).coefficients), 1)
    if p >= z.size:
        warning("Reducing number of lagged inputs due to short series")
    if period == 1 and seasonal > 1:
        warning("Non-seasonal data, ignoring seasonal lags")
    too_short = period > 1 and seasonal > 0 and z.size < period * seasonal + 2
    if too_short:
        warning("Series too short for seasonal lags")
    lags = Lags(min(p, z.size - 1), 0 if period == 1 or too_short else seasonal, period)
    if lags.each.size == 0:
        raise RError("p must be at least 1 where there are no seasonal lags")
    return lags


def _training_options(dots: Dots) -> dict[str, float]:
    for name in dots.names:
        if name not in _TRAINING_DEFAULTS:
            raise not_implemented(f"argument '{name}'")
    return _TRAINING_DEFAULTS | {name: as_float(value) for name, value in dots.named().items()}


def _train(
    inputs: Floats, target: Floats, hidden: int, repeats: int, options: dict[str, float]
) -> list[Floats]:
    count = neural_network.weight_count(inputs.shape[1], hidden)
    if count > options["MaxNWts"]:
        raise RError(f"too many ({count}) weights")
    starts = as_floats(call("runif", count * repeats, -options["rang"], options["rang"]))
    return [
        neural_network.train(
            inputs, target, hidden, start, options["decay"], int(options["maxit"])
        ).weights
        for start in starts.reshape(repeats, count)
    ]


def _network_objects(
    weights: list[Floats], inputs: Floats, target: Floats, hidden: int, decay: float
) -> Vector:
    def network(own: Floats) -> Vector:
        fitted = neural_network.predict(own, inputs, hidden)
        parts = {
            "n": double([inputs.shape[1], hidden, 1]),
            "decay": decay,
            "wts": own,
            "fitted.values": matrix(fitted[:, None]),
            "residuals": matrix((target - fitted)[:, None]),
        }
        return r_list(parts, cls="nnet")

    return r_list(map(network, weights), cls="nnetarmodels")


@dataclass(frozen=True)
class Ensemble:
    """The networks of a fitted model, with what turns data into their inputs."""

    weights: list[Floats]
    hidden: int
    lags: Lags
    scaling: Scaling
    regressor_scaling: Scaling

    @classmethod
    def of(cls, model: Value) -> Ensemble:
        return cls(
            [as_floats(field(network, "wts")) for network in box(field(model, "model")).data],
            as_int(field(model, "size")),
            Lags(*(as_int(field(model, name)) for name in ("p", "P", "m"))),
            Scaling.of(field(model, "scalex")),
            Scaling.of(field(model, "scalexreg")),
        )

    def predict(self, inputs: Floats) -> Floats:
        return np.mean(
            [neural_network.predict(own, inputs, self.hidden) for own in self.weights], axis=0
        )

    def paths(self, z: Floats, regressors: Floats, shocks: Floats) -> Floats:
        """Continue `z` once for each row of `shocks`, feeding each step back in."""
        lags, (count, steps) = self.lags.each, shocks.shape
        memory = int(lags[-1])
        values = np.hstack(
            [np.tile(self.scaling.apply(z[-memory:]), (count, 1)), shocks / self.scaling.spread]
        )
        for step in range(steps):
            known = np.tile(self.regressor_scaling.apply(regressors[step]), (count, 1))
            inputs = np.hstack([values[:, memory + step - lags], known])
            if np.isnan(inputs).any():
                raise RError(
                    "I can't forecast when there are missing values near the end of the series."
                )
            values[:, memory + step] += self.predict(inputs)
        return self.scaling.undo(values[:, memory:])


def _rows_in_use(subset: Value, size: int) -> Bools:
    if type_of(subset) == "logical":
        return np.resize(as_bools(subset), size)
    return (
        np.isin(np.arange(1, size + 1), as_ints(subset))
        if subset is not None
        else np.full(size, True)
    )


def _lagged_inputs(z: Floats, regressors: Floats, lags: Lags) -> Floats:
    """A row for each time, with NaN where a lag reaches before the start."""
    padded = np.concatenate([np.full(lags.each[-1], np.nan), z])
    return np.hstack([padded[lags.each[-1] + np.arange(z.size)[:, None] - lags.each], regressors])


def _check_reuse(model: Value, series: Series, regressors: Floats) -> Ensemble:
    if not inherits(model, "nnetar"):
        raise RError("Model must be a nnetar object")
    ensemble = Ensemble.of(model)
    if series.size <= ensemble.lags.each[-1]:
        raise RError(
            f"Series must be at least of length {ensemble.lags.each[-1] + 1} to use fitted model"
        )
    check_regressors(model, regressors)
    return ensemble


def check_regressors(model: Value, regressors: Floats) -> None:
    known = field(model, "xreg")
    if known is not None and regressors.shape[1] == 0:
        raise RError("No external regressors provided")
    if regressors.shape[1] != (0 if known is None else as_matrix(known).shape[1]):
        raise RError("Number of external regressors does not match fitted model")


@builtin(
    "nnetar(y, p, P = 1, size, repeats = 20, xreg = NULL, lambda = NULL, model = NULL,"
    " subset = NULL, scale.inputs = TRUE, x = y, ...)",
    ignores="y",
)
def nnetar(
    ctx: Context,
    p: int | None,
    seasonal: int,
    hidden: int | None,
    repeats: int,
    xreg: Value,
    lam: Value,
    earlier: Value,
    subset: Value,
    scaled: bool,
    x: Value,
    dots: Dots,
) -> Vector:
    """Fit networks with `size` hidden units to `p` lags and `P` seasonal lags of a series.

    The starting weights are random, so use `set.seed`. `...` may set `decay`, `maxit` and `rang`.

    > nnetar(lynx, repeats = 1)$method
    [1] "NNAR(8,4)"
    """
    for name, count in (("p", p), ("P", seasonal), ("size", hidden), ("repeats", repeats - 1)):
        if count is not None and count < 0:
            raise invalid(name)
    series, options = Series.of(x), _training_options(dots)
    regressors = np.empty((series.size, 0)) if xreg is None else as_matrix(xreg)
    if len(regressors) != series.size:
        raise RError("Number of rows in xreg does not match series length")
    if earlier is None and series.size < 3:
        raise RError("Not enough data to fit a model")
    if earlier is None and is_constant(series.values[~np.isnan(series.values)]):
        warning("Constant data, setting p=1, P=0, lambda=NULL, scale.inputs=FALSE")
        p, seasonal, lam, scaled = 1, 0, None, False
    if earlier is None and any(is_constant(column) for column in regressors.T):
        warning("Constant xreg column, setting scale.inputs=FALSE")
        scaled = False
    if np.isnan(series.values).any():
        warning("Missing values in x, omitting rows")
    transform = Transform.of(lam if earlier is None else field(earlier, "lambda"), series=series)
    z, used = transform.forward(series.values), _rows_in_use(subset, series.size)
    if earlier is None:
        scalings = [
            Scaling.measured(part[used]) if scaled else Scaling() for part in (z, regressors)
        ]
        lags = _choose_lags(z, max(round(series.frequency), 1), p, seasonal)
        hidden = round((lags.each.size + regressors.shape[1] + 1) / 2) if hidden is None else hidden
        net = Ensemble([], hidden, lags, *scalings)
    else:
        net, scaled = (
            _check_reuse(earlier, series, regressors),
            field(earlier, "scalex") is not None,
        )
    target = net.scaling.apply(z)
    inputs = _lagged_inputs(target, net.regressor_scaling.apply(regressors), net.lags)
    rows = used & ~np.isnan(inputs).any(axis=1) & ~np.isnan(target)
    if not rows.any():
        raise RError("No data to fit (possibly due to NA or NaN)")
    if earlier is None:
        net.weights.extend(_train(inputs[rows], target[rows], net.hidden, repeats, options))
    fitted = np.where(rows, transform.back(net.scaling.undo(net.predict(inputs))), np.nan)
    parts = {
        "x": series.to_r(),
        "m": float(net.lags.period),
        "p": float(net.lags.p),
        "P": float(net.lags.seasonal),
        "scalex": net.scaling.to_r() if scaled else None,
        "scalexreg": net.regressor_scaling.to_r() if scaled and xreg is not None else None,
        "size": float(net.hidden),
        "xreg": None if xreg is None else call("as.matrix", xreg),
        "lambda": transform.power,
        "subset": integer(np.flatnonzero(used) + 1),
        "model": _network_objects(
            net.weights, inputs[rows], target[rows], net.hidden, options["decay"]
        ),
        "nnetargs": r_list(dots.named()),
        "fitted": series.like(fitted),
        "residuals": series.like(series.values - fitted),
        "lags": net.lags.each,
        "series": series_name(ctx, "y"),
        "method": net.lags.label(net.hidden),
        "call": ctx.matched_call(),
    }
    return r_list({name: part for name, part in parts.items() if part is not None}, cls="nnetar")
