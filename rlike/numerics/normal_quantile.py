"""The normal quantile function, by Wichura's algorithm AS 241 (Applied Statistics 37, 1988).

Normal variates come from inverting uniform ones, so only this very approximation gives R's
variates to the last bit.
"""

import math
from collections.abc import Sequence
from typing import TypeVar

import numpy as np

from rlike.numerics.arrays import Floats

_Real = TypeVar("_Real", float, Floats)

# Numerator and denominator of each rational approximation, highest power first.
# fmt: off
_CENTRE = (
    (2509.0809287301226727, 33430.575583588128105, 67265.770927008700853, 45921.953931549871457,
     13731.693765509461125, 1971.5909503065514427, 133.14166789178437745, 3.387132872796366608),
    (5226.495278852854561, 28729.085735721942674, 39307.89580009271061, 21213.794301586595867,
     5394.1960214247511077, 687.1870074920579083, 42.313330701600911252, 1.0),
)
_NEAR_TAIL = (
    (7.7454501427834140764e-4, 0.0227238449892691845833, 0.24178072517745061177,
     1.27045825245236838258, 3.64784832476320460504, 5.7694972214606914055,
     4.6303378461565452959, 1.42343711074968357734),
    (1.05075007164441684324e-9, 5.475938084995344946e-4, 0.0151986665636164571966,
     0.14810397642748007459, 0.68976733498510000455, 1.6763848301838038494,
     2.05319162663775882187, 1.0),
)
_FAR_TAIL = (
    (2.01033439929228813265e-7, 2.71155556874348757815e-5, 0.0012426609473880784386,
     0.026532189526576123093, 0.29656057182850489123, 1.7848265399172913358,
     5.4637849111641143699, 6.6579046435011037772),
    (2.04426310338993978564e-15, 1.4215117583164458887e-7, 1.8463183175100546818e-5,
     7.868691311456132591e-4, 0.0148753612908506148525, 0.13692988092273580531,
     0.59983220655588793769, 1.0),
)
# fmt: on
# So many values in the tails are quicker one by one than as an array.
_FEW = 20


def _polynomial(coefficients: Sequence[float], x: _Real) -> _Real:
    total = coefficients[0] * x
    for coefficient in coefficients[1:-1]:
        total += coefficient
        total *= x
    total += coefficients[-1]
    return total


def _centre(offset: _Real) -> _Real:
    x = 0.180625 - offset * offset
    return offset * _polynomial(_CENTRE[0], x) / _polynomial(_CENTRE[1], x)


def _tail(table: Sequence[Sequence[float]], x: _Real) -> _Real:
    return _polynomial(table[0], x) / _polynomial(table[1], x)


def normal_quantile(p: float) -> float:
    """The standard normal quantile of one probability; NaN if it is not one."""
    offset = p - 0.5
    if -0.425 <= offset <= 0.425:
        return _centre(offset)
    if not 0 < p < 1:
        return offset * math.inf if p in (0, 1) else math.nan
    depth = math.sqrt(-math.log(p if offset < 0 else 1 - p))
    size = _tail(_NEAR_TAIL, depth - 1.6) if depth <= 5 else _tail(_FAR_TAIL, depth - 5)
    return -size if offset < 0 else size


def normal_quantiles(p: Floats) -> Floats:
    """The standard normal quantiles of a vector of probabilities strictly between 0 and 1."""
    offset = p - 0.5
    quantiles = _centre(offset)
    outer = np.flatnonzero(np.abs(offset) > 0.425)
    if outer.size <= _FEW:
        quantiles[outer] = [normal_quantile(each) for each in p[outer].tolist()]
    else:
        tail = p[outer]
        depth = np.sqrt(-np.log(np.minimum(tail, 1 - tail)))
        size = _tail(_NEAR_TAIL, depth - 1.6)
        far = depth > 5
        if far.any():
            size[far] = _tail(_FAR_TAIL, depth[far] - 5)
        quantiles[outer] = np.copysign(size, offset[outer])
    return quantiles
