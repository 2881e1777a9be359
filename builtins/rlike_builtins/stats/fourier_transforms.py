"""Discrete Fourier transforms and convolution."""

from typing import Literal

import numpy as np

from rlike.numerics.spectra import next_composite
from rlike.runtime import Ints, builtin
from rlike.values import (
    NA_INT,
    Array,
    RError,
    Vector,
    coerce,
    complex_vector,
    from_array,
    inherits,
    integer,
    is_matrix,
    replace_attrs,
    shaped,
)


def _numbers(z: Vector) -> Array:
    if z.kind not in ("logical", "integer", "double", "complex") or inherits(z, "factor"):
        raise RError("non-numeric argument")
    return shaped(coerce(z, "complex"))


def _transform(z: Vector, inverse: bool, axes: tuple[int, ...] | None) -> Vector:
    data = _numbers(z)
    if data.size > 1:
        data = (
            np.fft.ifftn(data, axes=axes, norm="forward")
            if inverse
            else np.fft.fftn(data, axes=axes)
        )
    return replace_attrs(complex_vector(data + 0.0), z.attrs)


@builtin("fft(z, inverse = FALSE)")
def fft(z: Vector, inverse: bool) -> Vector:
    """The discrete Fourier transform. The inverse is not divided by the length.

    > fft(c(1, 2, 3, 4))
    [1] 10+0i -2+2i -2+0i -2-2i
    """
    return _transform(z, inverse, None)


@builtin("mvfft(z, inverse = FALSE)")
def mvfft(z: Vector, inverse: bool) -> Vector:
    """The discrete Fourier transform of each column of a matrix."""
    if not is_matrix(z):
        raise RError("vector-valued (multivariate) series required")
    return _transform(z, inverse, (0,))


@builtin("nextn(n, factors = c(2L, 3L, 5L))")
def nextn(n: Ints, factors: Ints) -> Vector:
    """The first length from n on that is a product of the `factors`, and so quick to transform.

    > nextn(1001)
    [1] 1024
    """
    if len(factors) == 0:
        raise RError("no factors")
    if (factors <= 1).any():
        raise RError("invalid factors")
    return integer([k if k == NA_INT else next_composite(k, factors.tolist()) for k in n.tolist()])


@builtin("convolve(x, y, conj = TRUE, type = c('circular', 'open', 'filter'))")
def convolve(
    x: Vector, y: Vector, conj: bool, kind: Literal["circular", "open", "filter"]
) -> Vector:
    """Sums of products of x and shifted y, by Fourier transforms.

    The product of two polynomials is `convolve(x, rev(y), type = "open")`.

    > round(convolve(c(1, 2), rev(c(1, 3)), type = "open"))
    [1] 1 5 6
    """
    first, second = _numbers(x).ravel(order="F"), _numbers(y).ravel(order="F")
    if not (len(first) and len(second)):
        raise RError("invalid 'times' value")
    margin = len(second) - 1
    if kind != "circular":
        first, second = np.pad(first, (margin, 0)), np.pad(second, (0, len(first) - 1))
    elif len(first) != len(second):
        raise RError("length mismatch in convolution")
    transfer = np.fft.fft(second)
    result = np.fft.ifft(np.fft.fft(first) * (transfer.conj() if conj else transfer))
    if kind == "filter":
        result = result[margin : len(result) - margin]
    return from_array(result if "complex" in (x.kind, y.kind) else result.real)
