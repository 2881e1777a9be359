"""Mathematical functions of each element."""

import math
from collections.abc import Callable
from typing import Any

import numpy as np

from rlike.runtime import builtin, call
from rlike.values import (
    MISSING,
    NA_INT,
    Array,
    Attrs,
    Missing,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    attrs_of,
    binary,
    box,
    coerce,
    double,
    from_array,
    is_numeric,
    length,
    recycle,
    replace_attrs,
    type_of,
    warning,
)

PROVIDES = """
sqrt exp expm1 log2 log10 log1p sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh
cospi sinpi tanpi floor ceiling trunc sign gamma lgamma digamma trigamma Re Im Mod Arg Conj
besselI besselJ besselK besselY
"""
Elementwise = Callable[[Array], Array]


def _special(name: str, *leading: int) -> Callable[..., Array]:
    def function(*arrays: Array) -> Array:
        from scipy import special

        return getattr(special, name)(*leading, *arrays)

    return function


def _gamma(x: Array) -> Array:
    return np.where((x <= 0) & (x % 1 == 0), np.nan, _special("gamma")(x))


def _of_half_turns(function: Elementwise) -> Elementwise:
    """Exact at multiples of a half, where `function(pi * x)` is off by a rounding error."""

    def exact(x: Array) -> Array:
        result = function(np.pi * np.fmod(x, 2))
        return np.where(x % 0.5 == 0, np.round(result) + 0.0, result)

    return exact


def _tan_of_half_turns(x: Array) -> Array:
    result = np.tan(np.pi * np.fmod(x, 1))
    return np.where(x % 1 == 0.5, np.nan, np.where(x % 0.25 == 0, np.round(result) + 0.0, result))


# Name: its description, the array function, and the scalar one for loops.
_FUNCTIONS: dict[str, tuple[str, Elementwise, Callable[[float], float] | None]] = {
    "sqrt": ("square root", np.sqrt, math.sqrt),
    "exp": ("exponential", np.exp, math.exp),
    "expm1": ("exponential less one", np.expm1, math.expm1),
    "log2": ("logarithm to base 2", np.log2, math.log2),
    "log10": ("logarithm to base 10", np.log10, math.log10),
    "log1p": ("logarithm of one more than the value", np.log1p, math.log1p),
    "sin": ("sine", np.sin, math.sin),
    "cos": ("cosine", np.cos, math.cos),
    "tan": ("tangent", np.tan, math.tan),
    "asin": ("arc sine", np.arcsin, math.asin),
    "acos": ("arc cosine", np.arccos, math.acos),
    "atan": ("arc tangent", np.arctan, math.atan),
    "sinh": ("hyperbolic sine", np.sinh, math.sinh),
    "cosh": ("hyperbolic cosine", np.cosh, math.cosh),
    "tanh": ("hyperbolic tangent", np.tanh, math.tanh),
    "asinh": ("inverse hyperbolic sine", np.arcsinh, math.asinh),
    "acosh": ("inverse hyperbolic cosine", np.arccosh, math.acosh),
    "atanh": ("inverse hyperbolic tangent", np.arctanh, math.atanh),
    "cospi": ("cosine of pi times the value", _of_half_turns(np.cos), None),
    "sinpi": ("sine of pi times the value", _of_half_turns(np.sin), None),
    "tanpi": ("tangent of pi times the value", _tan_of_half_turns, None),
    "floor": ("whole number at or below the value", np.floor, math.floor),
    "ceiling": ("whole number at or above the value", np.ceil, math.ceil),
    "trunc": ("whole part", np.trunc, math.trunc),
    "sign": ("sign (-1, 0 or 1)", np.sign, None),
    "gamma": ("gamma function", _gamma, None),
    "lgamma": ("logarithm of the gamma function", _special("gammaln"), math.lgamma),
    "digamma": ("digamma function", _special("digamma"), None),
    "trigamma": ("trigamma function", _special("polygamma", 1), None),
}
_FOR_COMPLEX = "sqrt exp log log2 log10 sin cos tan asin acos atan sinh cosh tanh asinh acosh atanh"


def _numbers(x: Value) -> Vector:
    if type_of(x) not in ("double", "integer", "logical", "complex"):
        raise RError("non-numeric argument to mathematical function")
    return box(x) if type_of(x) == "complex" else coerce(x, "double")


def _checked(result: Array, missing: Array, source: Array, attrs: Attrs) -> Vector:
    """Missing values stay as they were, and new NaNs are worth a warning."""
    undefined = np.isnan(result)
    if undefined.any():
        if (undefined & ~missing).any():
            warning("NaNs produced")
        result = np.where(missing, source, result)
    return Vector("complex" if result.dtype.kind == "c" else "double", result, attrs)


def apply_elementwise(name: str, function: Elementwise, x: Value) -> Vector:
    vector = _numbers(x)
    if vector.kind == "complex" and name not in _FOR_COMPLEX.split():
        raise RError("unimplemented complex function")
    return _checked(function(vector.data), np.isnan(vector.data), vector.data, vector.attrs)


def _pairwise(
    function: Callable[[Array, Array], Array], x: Value, y: Value, real: bool = True
) -> Vector:
    a, b = _numbers(x), _numbers(y)
    if real and "complex" in (a.kind, b.kind):
        raise RError("unimplemented complex function")
    if not len(a.data) or not len(b.data):
        return double([])
    count = max(len(a.data), len(b.data))
    left, right = recycle(a.data, count), recycle(b.data, count)
    attrs = a.attrs if len(a.data) == count else b.attrs
    return _checked(function(left, right), np.isnan(left) | np.isnan(right), left + right, attrs)


def _quick(scalar: Callable[[float], float]) -> Callable[[Value], Value]:
    def shortcut(x: Value) -> Value:
        try:
            return float(scalar(x)) if type(x) is float or type(x) is int else None
        except (ValueError, OverflowError):
            return None

    return shortcut


def _declare(name: str, what: str, function: Elementwise, scalar: Any) -> None:
    def elementwise(x: Value) -> Vector:
        return apply_elementwise(name, function, x)

    elementwise.__doc__ = f"For each element, the {what}."
    signature = "trunc(x, ...)" if name == "trunc" else f"{name}(x)"
    builtin(signature, dispatch="Math", primitive=True, quick=scalar and _quick(scalar))(
        elementwise
    )


for _name, _row in _FUNCTIONS.items():
    _declare(_name, *_row)


@builtin("log(x, base)", dispatch="Math", primitive=True, quick=_quick(math.log), aliases="logb")
def log(x: Value, base: Value | Missing) -> Vector:
    """The natural logarithm, or that to another base.

    > log(100, base = 10)
    [1] 2
    """
    if base is MISSING:
        return apply_elementwise("log", np.log, x)
    exact = {10.0: np.log10, 2.0: np.log2}.get(as_float(base)) if length(base) == 1 else None
    return _pairwise(lambda a, b: exact(a) if exact else np.log(a) / np.log(b), x, base, real=False)


def _quick_abs(x: Value) -> Value:
    return abs(x) if type(x) is float or type(x) is int else None


@builtin("abs(x)", dispatch="Math", primitive=True, quick=_quick_abs)
def absolute(x: Value) -> Vector:
    """The absolute value, or the modulus of a complex number."""
    if type_of(x) in ("integer", "logical"):
        data = box(x).data
        return Vector("integer", np.where(data == NA_INT, NA_INT, np.abs(data)), attrs_of(x))
    return Vector("double", np.abs(_numbers(x).data), attrs_of(x))


def round_decimals(x: Array, digits: Array) -> Array:
    """Of the two nearest candidates, the one closer in floating point; the even one in a tie."""
    digits = np.floor(digits.clip(-308, 323) + 0.5)
    scale = 10.0 ** np.minimum(np.abs(digits), 308)
    scaled = np.where(digits < 0, x / scale, x * scale)
    low_count = np.floor(scaled)
    low, high = (np.where(digits < 0, n * scale, n / scale) for n in (low_count, np.ceil(scaled)))
    below, above = x - low, high - x
    rounded = np.where((below < above) | ((below == above) & (low_count % 2 == 0)), low, high)
    # Beyond 15 significant digits there is nothing to round.
    already = digits + (np.frexp(x)[1] - 0.5) * math.log10(2) > 15
    return np.where(digits == 0, np.rint(x), np.where(already | np.isinf(scaled), x, rounded))


def _round_significant(x: Array, digits: Array) -> Array:
    digits = np.clip(np.floor(digits + 0.5), 1, 23)
    places = digits - 1 - np.floor(np.log10(np.abs(x)))
    scale = 10.0 ** np.abs(places)
    rounded = np.where(places > 0, np.rint(x * scale) / scale, np.rint(x / scale) * scale)
    return np.where(np.isfinite(rounded) & (digits < 23), rounded, x)


def _rounded(function: Callable[[Array, Array], Array], x: Value, digits: Value) -> Value:
    if type_of(x) == "complex":
        z = box(x).data
        real, imaginary = (_pairwise(function, double(p), digits).data for p in (z.real, z.imag))
        return Vector("complex", real + 1j * imaginary, attrs_of(x))
    return _pairwise(function, x, digits)


@builtin("round(x, digits = 0, ...)", dispatch="Math", primitive=True)
def round_to(x: Value, digits: Value) -> Value:
    """Round to a number of decimal places. A half goes to the even digit.

    > round(c(0.5, 1.5, 3.14159), c(0, 0, 2))
    [1] 0.00 2.00 3.14
    """
    if type(x) is float and digits == 0 and math.isfinite(x):
        return math.copysign(round(x), x)
    return _rounded(round_decimals, x, digits)


@builtin("signif(x, digits = 6)", dispatch="Math", primitive=True)
def signif(x: Value, digits: Value) -> Value:
    """Round to a number of significant digits.

    > signif(123456, 2)
    [1] 120000
    """
    if type_of(x) != "complex":
        return _rounded(_round_significant, x, digits)
    z = box(x).data
    larger = np.maximum(np.abs(z.real), np.abs(z.imag))
    places = as_float(digits) - 1 - np.floor(np.log10(np.where(larger > 0, larger, 1)))
    return _rounded(round_decimals, x, double(places))


@builtin("atan2(y, x)")
def atan2(y: Value, x: Value) -> Vector:
    """The angle of the point (x, y), between -pi and pi."""
    return _pairwise(np.arctan2, y, x)


@builtin("beta(a, b)")
def beta(a: Value, b: Value) -> Vector:
    """The beta function."""
    return _pairwise(_special("beta"), a, b)


@builtin("lbeta(a, b)")
def lbeta(a: Value, b: Value) -> Vector:
    """The logarithm of the beta function."""
    return _pairwise(_special("betaln"), a, b)


def _binomial(n: Array, k: Array) -> Array:
    k = np.rint(k)
    # For negative n, through the identity with the upper index negated.
    upper, sign = np.where(n < 0, k - n - 1, n), np.where((n < 0) & (k % 2 == 1), -1, 1)
    result = np.where(k < 0, 0, sign * _special("binom")(upper, k))
    return np.where(n % 1 == 0, np.rint(result), result) + 0.0


@builtin("choose(n, k)")
def choose(n: Value, k: Value) -> Vector:
    """The binomial coefficient.

    > choose(5, 2)
    [1] 10
    """
    for count in _numbers(k).data.real.tolist():
        if math.isfinite(count) and abs(count - round(count)) > 1e-7:
            warning(f"'k' ({count:.2f}) must be integer, rounded to {round(count)}")
    return _pairwise(_binomial, n, k)


@builtin("lchoose(n, k)")
def lchoose(n: Value, k: Value) -> Vector:
    """The logarithm of the absolute binomial coefficient."""

    def logarithm(n: Array, k: Array) -> Array:
        large = -np.log(n + 1) - _special("betaln")(n - k + 1, k + 1)
        return np.where((n > 100) & (k >= 0) & (k <= n), large, np.log(np.abs(_binomial(n, k))))

    return _pairwise(logarithm, n, k)


@builtin("factorial(x)")
def factorial(x: Value) -> Vector:
    """x!, the product 1 * 2 * ... * x."""
    return apply_elementwise("factorial", lambda n: _gamma(n + 1), x)


@builtin("lfactorial(x)")
def lfactorial(x: Value) -> Vector:
    """The logarithm of x!."""
    return apply_elementwise("lfactorial", lambda n: _special("gammaln")(n + 1), x)


def _declare_complex_part(name: str, what: str, function: Elementwise) -> None:
    def part(z: Value) -> Value:
        if type_of(z) not in ("double", "integer", "logical", "complex"):
            raise RError("non-numeric argument to function")
        return replace_attrs(from_array(np.array(function(_numbers(z).data))), attrs_of(z))

    part.__doc__ = f"The {what} of each complex number."
    builtin(f"{name}(z)", dispatch="Complex", primitive=True)(part)


_declare_complex_part("Re", "real part", np.real)
_declare_complex_part("Im", "imaginary part", np.imag)
_declare_complex_part("Mod", "modulus", np.abs)
_declare_complex_part("Arg", "argument (angle)", np.angle)
_declare_complex_part("Conj", "conjugate", np.conj)


@builtin("psigamma(x, deriv = 0L)")
def psigamma(x: Value, order: Value) -> Vector:
    """A derivative of the digamma function."""
    return _pairwise(lambda a, n: _special("polygamma")(np.rint(n), a), x, order)


def _declare_bessel(kind: str) -> None:
    def bessel(x: Value, order: Value, scaled: bool) -> Vector:
        name = f"{kind.lower()}v{'e' * (scaled and kind in 'IK')}"
        return _pairwise(lambda a, nu: _special(name)(nu, a), x, order)

    bessel.__doc__ = f"The Bessel function {kind} of order nu."
    builtin(f"bessel{kind}(x, nu, expon.scaled = FALSE)")(bessel)


for _kind in "IJKY":
    _declare_bessel(_kind)


@builtin("jitter(x, factor = 1, amount = NULL)")
def jitter(x: Value, factor: float, amount: float | None) -> Value:
    """Add a little uniform noise, so that equal values do not hide each other in a plot."""
    if not is_numeric(x):
        raise RError("'x' must be numeric")
    finite = as_floats(x)[np.isfinite(as_floats(x))]
    if not len(finite):
        return x
    span = np.ptp(finite) or abs(finite[0]) or 1.0
    if amount is None:
        distinct = np.unique(round_decimals(finite, 3 - np.floor(np.log10([span]))))
        gap = np.diff(distinct).min() if len(distinct) > 1 else (distinct[0] or span) / 10
        amount = factor / 5 * abs(gap)
    amount = amount or factor * span / 50
    return binary("+", x, call("runif", length(x), -amount, amount))
