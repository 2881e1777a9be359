"""Kernel density estimates."""

import math
from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics import density as kernels
from rlike.runtime import Context, Dots, Floats, builtin, call, generic, write
from rlike.syntax import deparse
from rlike.values import (
    Promise,
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_string,
    field,
    is_numeric,
    r_list,
    type_of,
    warning,
)
from rlike_builtins.stats.model_tools import make_frame

Kernel = Literal[
    "gaussian", "epanechnikov", "rectangular", "triangular", "biweight", "cosine", "optcosine"
]


@builtin("bw.nrd0(x)")
def silverman_bandwidth(x: Floats) -> float:
    """Silverman's rule of thumb: the default bandwidth of `density`.

    > bw.nrd0(precip)
    [1] 3.847892
    """
    return kernels.silverman_bandwidth(x)


@builtin("bw.nrd(x)")
def scott_bandwidth(x: Floats) -> float:
    """Scott's normal reference bandwidth."""
    return kernels.scott_bandwidth(x)


@builtin("bw.ucv(x, nb = 1000L, lower, upper, tol)", refuses="lower upper tol")
def unbiased_bandwidth(x: Floats, bins: int = 1000) -> float:
    """The bandwidth chosen by unbiased cross-validation."""
    return kernels.cross_validated_bandwidth(x, False, bins)


@builtin("bw.bcv(x, nb = 1000L, lower, upper, tol)", refuses="lower upper tol")
def biased_bandwidth(x: Floats, bins: int = 1000) -> float:
    """The bandwidth chosen by biased cross-validation."""
    return kernels.cross_validated_bandwidth(x, True, bins)


@builtin(
    'bw.SJ(x, nb = 1000L, lower, upper, method = c("ste", "dpi"), tol)', refuses="lower upper tol"
)
def sheather_jones_bandwidth(
    x: Floats, bins: int = 1000, method: Literal["ste", "dpi"] = "ste"
) -> float:
    """Sheather and Jones's bandwidth."""
    return kernels.sheather_jones_bandwidth(x, method == "dpi", bins)


_RULES: dict[str, Callable[[Floats], float]] = {
    "nrd0": silverman_bandwidth,
    "nrd": scott_bandwidth,
    "ucv": unbiased_bandwidth,
    "bcv": biased_bandwidth,
    "sj": sheather_jones_bandwidth,
    "sj-ste": sheather_jones_bandwidth,
    "sj-dpi": lambda x: sheather_jones_bandwidth(x, method="dpi"),
}


def _bandwidth(rule: Value, x: Floats) -> float:
    if type_of(rule) != "character":
        return as_float(rule)
    if x.size < 2:
        raise RError("need at least 2 points to select a bandwidth automatically")
    if as_string(rule).lower() not in _RULES:
        raise RError("unknown bandwidth rule")
    return _RULES[as_string(rule).lower()](x)


def _weighted_sample(
    x: Value, weights: Floats | None, na_rm: bool, partial: bool
) -> tuple[Floats, Floats]:
    if not is_numeric(x):
        raise RError("argument 'x' must be numeric")
    values = as_floats(x)
    known = ~np.isnan(values)
    if not (na_rm or known.all()):
        raise RError("'x' contains missing values")
    if weights is None:
        return values[known], np.ones(known.sum()) / known.sum()
    if weights.size != values.size:
        raise RError("'x' and 'weights' have unequal length")
    if not np.isfinite(weights).all():
        raise RError("'weights' must all be finite")
    if (weights < 0).any():
        raise RError("'weights' must not be negative")
    if abs(weights.sum() - 1) < 1.5e-8:
        return values[known], weights[known] / weights[known].sum()
    if not partial:
        warning("sum(weights) != 1  -- will not get true density")
    return values[known], weights[known]


@generic("density(x, ...)")
def density() -> None:
    """A kernel estimate of the density of a sample; `bw` is the kernel's standard deviation.

    > density(precip)$bw
    [1] 3.847892
    """


@builtin(
    'density.default(x, bw = "nrd0", adjust = 1, kernel = window, weights = NULL,'
    ' window = "gaussian", width = NULL, give.Rkern = FALSE, subdensity = FALSE, n = 512,'
    " from, to, cut = 3, na.rm = FALSE, ...)",
    ignores="window",
)
def density_default(
    ctx: Context,
    x: Promise,
    rule: Value,
    adjust: float,
    kernel: Kernel,
    weights: Floats | None,
    width: Value,
    roughness: bool,
    partial: bool,
    count: int,
    low: float | None,
    high: float | None,
    cut: float,
    na_rm: bool,
) -> Value:
    """The estimate for a numeric vector, on a grid of `n` points."""
    if roughness:
        return kernels.kernel_roughness(kernel)
    values, weights = _weighted_sample(x.force(), weights, na_rm, partial)
    finite = np.isfinite(values)
    if width is not None and ctx.missing("bw"):
        rule = as_float(width) / kernels.kernel_width(kernel) if is_numeric(width) else width
    bandwidth = adjust * _bandwidth(rule, values[finite])
    if not math.isfinite(bandwidth):
        raise RError("non-finite 'bw'")
    if bandwidth <= 0:
        raise RError("'bw' is not positive.")
    low = values[finite].min(initial=np.inf) - cut * bandwidth if low is None else low
    high = values[finite].max(initial=-np.inf) + cut * bandwidth if high is None else high
    for name, end in (("from", low), ("to", high)):
        if not math.isfinite(end):
            raise RError(f"non-finite '{name}'")
    grid = np.linspace(low, high, max(count, 1))
    parts = {
        "x": grid,
        "y": kernels.kernel_density(values[finite], weights[finite], grid, bandwidth, kernel),
        "bw": bandwidth,
        "n": values.size,
        "call": ctx.matched_call(),
        "data.name": ctx.label("x"),
        "has.na": False,
    }
    return r_list(parts, cls="density")


def _bandwidth_text(estimate: Value, digits: int | None) -> str:
    return as_string(call("formatC", field(estimate, "bw"), digits=digits))


@builtin("print.density(x, digits = NULL, ...)", visible=False)
def print_density(x: Value, digits: int | None, dots: Dots) -> Value:
    """Print the bandwidth of a density estimate and a summary of its grid."""
    write(f"\nCall:\n\t{deparse(field(x, 'call'))}\n\nData: {field(x, 'data.name')} ")
    write(f"({as_int(field(x, 'n'))} obs.);\tBandwidth 'bw' = {_bandwidth_text(x, digits)}\n\n")
    grid = make_frame({"x": field(x, "x"), "y": field(x, "y")})
    call("print", call("summary", grid), dots, digits=digits)
    return x


@builtin(
    'plot.density(x, main = NULL, xlab = NULL, ylab = "Density", type = "l",'
    " zero.line = TRUE, ...)",
    visible=False,
)
def plot_density(
    x: Value, main: Value, xlab: Value, ylab: Value, kind: str, zero_line: bool, dots: Dots
) -> None:
    """Draw a density estimate."""
    if xlab is None:
        xlab = f"N = {as_int(field(x, 'n'))}   Bandwidth = {_bandwidth_text(x, None)}"
    main = deparse(field(x, "call")) if main is None else main
    call(
        "plot.default",
        field(x, "x"),
        field(x, "y"),
        dots,
        main=main,
        xlab=xlab,
        ylab=ylab,
        type=kind,
    )
    if zero_line:
        call("abline", h=0, lwd=0.25, col="gray")
