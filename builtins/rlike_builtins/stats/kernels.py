"""Smoothing kernels (class "tskernel")."""

import numpy as np

from rlike.numerics import smoothing_kernels
from rlike.runtime import Dots, Floats, builtin, call, generic, write, write_lines
from rlike.values import (
    TS_EPS,
    Promise,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_string,
    as_strings,
    attr,
    binary,
    check_length,
    coerce,
    double,
    field,
    from_array,
    inherits,
    is_matrix,
    is_numeric,
    is_vector,
    r_list,
    shaped,
    subset,
    type_of,
)
from rlike_builtins.stats.ts_values import Times, column_names, matrix_of, series, times_of


def kernel_object(weights: Floats, name: str) -> Vector:
    """A kernel from its weights at lags 0 to m."""
    return r_list({"coef": weights, "m": len(weights) - 1}, name=name, cls="tskernel")


def kernel_weights(k: Value, name: str = "k") -> Floats:
    """The weights at lags 0 to m."""
    if not is_kernel(k):
        raise RError(f"'{name}' is not a kernel")
    return as_floats(field(k, "coef"))


def _named_kernel(kind: str, widths: list[int], order: Promise) -> Vector:
    if kind in ("daniell", "modified.daniell"):
        weights = smoothing_kernels.daniell(widths, modified=kind != "daniell")
        title, settings = "Daniell" if kind == "daniell" else "mDaniell", double(widths)
    elif kind in ("fejer", "dirichlet"):
        r = as_float(order.force())
        shape = smoothing_kernels.fejer if kind == "fejer" else smoothing_kernels.dirichlet
        weights, title, settings = shape(widths[0], r), kind.title(), double([*widths, r])
    else:
        raise RError("unknown named kernel")
    return kernel_object(weights, f"{title}({','.join(as_strings(settings))})")


@builtin("kernel(coef, m = 2, r, name = 'unknown')")
def kernel(coef: Value, m: Value, order: Promise, name: str) -> Vector:
    """A symmetric smoothing kernel, from its weights at lags 0, 1, ... or from a name.

    "daniell" averages 2m + 1 values and "modified.daniell" halves the outer two; several values of
    m smooth repeatedly. "fejer" and "dirichlet" also need an order r.

    > kernel("modified.daniell", 1)$coef
    [1] 0.50 0.25
    """
    widths = as_floats(m) if is_numeric(m) else np.empty(0)
    if len(widths) == 0 or not ((widths >= 0) & (widths == np.round(widths))).all():
        raise RError("'m' must be numeric with non-negative integers")
    if type_of(coef) == "character":
        return _named_kernel(as_string(coef), [check_length(width) for width in widths], order)
    if not is_numeric(coef):
        raise RError("'coef' must be a vector")
    weights = as_floats(coef)
    if len(weights) == 0:
        raise RError("'coef' does not have the correct length")
    if not abs(smoothing_kernels.both_sides(weights).sum() - 1) <= TS_EPS:
        raise RError("coefficients do not add to 1")
    return kernel_object(weights, name)


@builtin("is.tskernel(k)")
def is_kernel(k: Value) -> bool:
    """Whether k is a smoothing kernel."""
    return inherits(k, "tskernel")


@builtin("`[.tskernel`(k, i)")
def weights_at(k: Value, lags: Value) -> Value:
    """The weights at these lags, which may be negative."""
    weights = kernel_weights(k)
    return subset(double(smoothing_kernels.both_sides(weights)), [binary("+", lags, len(weights))])


def _by_lag(k: Value) -> tuple[range, Floats]:
    weights = kernel_weights(k)
    return range(1 - len(weights), len(weights)), smoothing_kernels.both_sides(weights)


@builtin("print.tskernel(x, digits = max(3L, getOption('digits') - 3L), ...)", visible=False)
def print_kernel(x: Value, digits: int) -> Value:
    """Show the weight at each lag."""
    lags, weights = _by_lag(x)
    write(f"{as_string(attr(x, 'name'))} \n")
    texts = zip(
        as_strings(call("format", lags)), as_strings(call("format", weights, digits=digits))
    )
    write_lines([f"coef[{lag}] = {weight}" for lag, weight in texts])
    return x


@builtin(
    "plot.tskernel(x, type = 'h', xlab = 'k', ylab = 'W[k]', main = attr(x, 'name'), ...)",
    visible=False,
)
def plot_kernel(x: Value, style: Value, xlab: Value, ylab: Value, main: Value, dots: Dots) -> None:
    """Draw the weight at each lag."""
    call("plot", *_by_lag(x), dots, type=style, xlab=xlab, ylab=ylab, main=main)


@builtin("df.kernel(k)")
def kernel_df(k: Value) -> float:
    """The equivalent degrees of freedom of a periodogram smoothed by this kernel.

    > df.kernel(kernel("daniell", 2))
    [1] 10
    """
    return smoothing_kernels.degrees_of_freedom(kernel_weights(k))


@builtin("bandwidth.kernel(k)")
def kernel_bandwidth(k: Value) -> float:
    """The standard deviation of a kernel, in steps between the values that it smooths."""
    return smoothing_kernels.bandwidth(kernel_weights(k))


@generic("kernapply(x, ...)")
def kernapply_generic() -> None:
    """Smooth a vector, the columns of a matrix, a series or another kernel with a kernel.

    > kernapply(c(1, 4, 1, 7), kernel("daniell", 1))
    [1] 2 4
    """


@builtin("kernapply.default(x, k, circular = FALSE, ...)", aliases="kernapply.vector kernapply.ts")
def kernapply(x: Value, k: Value, circular: bool) -> Vector:
    """Unless the data are taken as circular, they lose m values at each end."""
    if not is_vector(x) or type_of(x) in ("character", "list"):
        raise RError("'kernapply' is not available for object 'x'")
    vector = coerce(x, "complex" if type_of(x) == "complex" else "double")
    smooth = smoothing_kernels.apply_kernel
    values = np.apply_along_axis(smooth, 0, shaped(vector), kernel_weights(k), circular)
    result = matrix_of(vector, values, column_names(x)) if is_matrix(x) else from_array(values)
    if not inherits(x, "ts"):
        return result
    times = times_of(x).tidied()
    return series(result, Times.ending(times.end, len(values), times.frequency))


@builtin("kernapply.tskernel(x, k, ...)")
def compose_kernels(x: Value, k: Value) -> Vector:
    """The kernel that does the work of both."""
    weights = smoothing_kernels.compose(kernel_weights(x, "x"), kernel_weights(k))
    return kernel_object(weights, "unknown")
