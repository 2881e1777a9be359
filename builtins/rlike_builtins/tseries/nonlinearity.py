"""The BDS test, and the neural network tests for neglected nonlinearity."""

from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.numerics import nonlinearity
from rlike.numerics.distributions import Normal, VarianceRatio
from rlike.runtime import Context, Floats, builtin, call, generic, print_value, write
from rlike.values import (
    RError,
    Value,
    as_floats,
    as_matrix,
    as_string,
    as_strings,
    double,
    field,
    integer,
    matrix,
    r_list,
)
from rlike_builtins.stats.htest import chi_squared_result, htest, upper_tail
from rlike_builtins.stats.model_tools import number_text
from rlike_builtins.tseries.inputs import one_series

Form = Literal["Chisq", "F"]


@builtin(
    "bds.test(x, m = 3, eps = seq(0.5 * sd(x), 2 * sd(x), length.out = 4), trace = FALSE)",
    refuses="trace",
)
def bds_test(ctx: Context, x: Value, m: int, eps: Floats) -> Value:
    """The BDS test that a series is independent and identically distributed.

    > round(bds.test(lh, m = 2, eps = 0.55)$statistic, 2)
      0.55
    2 9.63
    """
    values = one_series(x)
    if m < 2:
        raise RError("m is less than 2")
    if not eps.size or not (eps > 0).all():
        raise RError("invalid eps")
    if values.size < m + 2:
        raise RError("x is too short for this m")
    z = np.column_stack([nonlinearity.bds_statistics(values, m, radius) for radius in eps])
    dimensions = np.arange(2, m + 1)
    labels = as_strings(integer(dimensions)), as_strings(double(eps))
    parts = {
        "statistic": matrix(z, *labels),
        "p.value": matrix(2 * Normal(0, 1).probability(-np.abs(z)), *labels),
        "method": "BDS Test",
        "data.name": ctx.label("x"),
        "parameter": r_list({"m": integer(dimensions), "eps": double(eps)}),
    }
    return r_list(parts, cls="bdstest")


@builtin("print.bdstest(x, digits = 4, ...)", visible=False)
def print_bds_test(x: Value, digits: int) -> Value:
    """Print the statistics and p-values of a BDS test, by dimension and distance."""
    dimensions, radii = (
        call("round", field(field(x, "parameter"), name), digits) for name in ("m", "eps")
    )
    write(f"\n\t {as_string(field(x, 'method'))} \n\n")
    write(f"data:  {as_string(field(x, 'data.name'))} \n\n")
    for heading, values in (
        ("Embedding dimension", dimensions),
        ("Epsilon for close points", radii),
    ):
        write(f"{heading} =  {' '.join(as_strings(call('format', values)))} \n\n")
    labels = [[f"[ {number_text(v)} ]" for v in as_floats(part)] for part in (dimensions, radii)]
    for heading, name in (("Standard Normal", "statistic"), ("p-value", "p.value")):
        write(f"{heading} = \n")
        print_value(call("round", matrix(as_matrix(field(x, name)), *labels), digits))
        write("\n")
    write("\n")
    return x


@dataclass(frozen=True)
class _Sample:
    """A response and its regressors. `size` counts the values lost to lags too."""

    x: Floats
    y: Floats
    size: int
    label: str

    @classmethod
    def from_series(cls, ctx: Context, series: Value, lag: int, scale: bool) -> "_Sample":
        values = one_series(series)
        if lag < 1:
            raise RError("minimum lag is 1")
        rows = as_matrix(call("embed", _scaled(values, scale)[:, 0], lag + 1))
        return cls(rows[:, 1:], rows[:, 0], values.size, ctx.label("x"))

    @classmethod
    def from_pair(cls, ctx: Context, x: Value, y: Value, scale: bool) -> "_Sample":
        regressors, response = as_matrix(call("as.matrix", x)), one_series(y, "y")
        if np.isnan(regressors).any():
            raise RError("NAs in x")
        if len(regressors) != response.size:
            raise RError("number of rows of x and y must match")
        label = f"{ctx.label('x')} and {ctx.label('y')}"
        return cls(_scaled(regressors, scale), _scaled(response, scale)[:, 0], response.size, label)

    def test(self, extra: Floats, form: Form, author: str, arguments: dict[str, float]) -> Value:
        """Do the extra regressors explain what the linear model leaves?"""
        if not np.isfinite(extra).all():
            raise RError("NA/NaN/Inf in 'x'")
        before, after = np.array(nonlinearity.residual_sums(self.x, self.y, extra))
        added, method = float(extra.shape[1]), f"{author} Neural Network Test"
        if form == "Chisq":
            statistic = self.size * np.log(before / after)
            return chi_squared_result(
                "X-squared", statistic, added, method, self.label, arguments=arguments
            )
        left = self.size - self.x.shape[1] - added
        statistic = (before - after) / added / (after / left)
        return htest(
            statistic={"F": statistic},
            parameter={"df1": added, "df2": left},
            p_value=upper_tail(VarianceRatio(added, left), statistic),
            method=method,
            data_name=self.label,
            arguments=arguments,
        )

    def hidden_units(self, kept: int, units: int, spread: float) -> Floats:
        if not 0 < kept < units:
            raise RError("qstar must be from 1 to q - 1")
        draws = as_floats(call("runif", (self.x.shape[1] + 1) * units, -spread / 2, spread / 2))
        return nonlinearity.hidden_unit_terms(self.x, draws.reshape(units, -1).T, kept)


def _scaled(values: Floats, scale: bool) -> Floats:
    return as_matrix(call("scale", values, scale, scale))


@generic("terasvirta.test(x, ...)")
def terasvirta_test() -> None:
    """Teräsvirta's test that the mean of a series is linear in its past, or of `y` in `x`.

    > round(terasvirta.test(log(lynx), lag = 2)$p.value, 5)
    [1] 3e-05
    """


@builtin('terasvirta.test.ts(x, lag = 1, type = c("Chisq", "F"), scale = TRUE, ...)')
def terasvirta_series(ctx: Context, x: Value, lag: int, form: Form, scale: bool) -> Value:
    """`terasvirta.test` of an autoregression."""
    sample = _Sample.from_series(ctx, x, lag, scale)
    extra = nonlinearity.volterra_terms(sample.x)
    return sample.test(extra, form, "Teraesvirta", {"lag": lag, "scale": scale})


@builtin('terasvirta.test.default(x, y, type = c("Chisq", "F"), scale = TRUE, ...)')
def terasvirta_pair(ctx: Context, x: Value, y: Value, form: Form, scale: bool) -> Value:
    """`terasvirta.test` of a regression."""
    sample = _Sample.from_pair(ctx, x, y, scale)
    return sample.test(nonlinearity.volterra_terms(sample.x), form, "Teraesvirta", {"scale": scale})


@generic("white.test(x, ...)")
def white_test() -> None:
    """White's test that the mean of a series is linear in its past, or of `y` in `x`.

    It draws the weights of `q` hidden units at random, so set a seed first.
    """


@builtin(
    'white.test.ts(x, lag = 1, qstar = 2, q = 10, range = 4, type = c("Chisq", "F"),'
    " scale = TRUE, ...)"
)
def white_series(
    ctx: Context, x: Value, lag: int, kept: int, units: int, spread: float, form: Form, scale: bool
) -> Value:
    """`white.test` of an autoregression."""
    sample = _Sample.from_series(ctx, x, lag, scale)
    arguments = {"lag": lag, "qstar": kept, "q": units, "range": spread, "scale": scale}
    return sample.test(sample.hidden_units(kept, units, spread), form, "White", arguments)


@builtin(
    'white.test.default(x, y, qstar = 2, q = 10, range = 4, type = c("Chisq", "F"),'
    " scale = TRUE, ...)"
)
def white_pair(
    ctx: Context, x: Value, y: Value, kept: int, units: int, spread: float, form: Form, scale: bool
) -> Value:
    """`white.test` of a regression."""
    sample = _Sample.from_pair(ctx, x, y, scale)
    arguments = {"qstar": kept, "q": units, "range": spread, "scale": scale}
    return sample.test(sample.hidden_units(kept, units, spread), form, "White", arguments)
