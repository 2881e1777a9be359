"""Zeros of a complex polynomial, by the three-stage method of Jenkins and Traub.

See Jenkins and Traub, "Algorithm 419: zeros of a complex polynomial", Communications of the ACM 15
(1972). An eigenvalue routine would find the same zeros, but scripts index the result, so the order
matters: this method finds them roughly by increasing modulus, in the order that R lists them.

Polynomials are lists with the leading coefficient first.
"""

import math
import sys
from collections.abc import Iterator

import numpy as np

from rlike.numerics.arrays import Complexes, Floats
from rlike.numerics.errors import NumericsError

Polynomial = list[complex]
# A zero if one was found, and the auxiliary polynomial from which another try would go on.
Outcome = tuple[complex | None, Polynomial]

_EPSILON = sys.float_info.epsilon
_PRODUCT_ERROR = 2 * math.sqrt(2) * _EPSILON
# Each new starting point lies 94 degrees round the circle from the last.
_TURN = complex(-0.06975647374412530, 0.99756405025982424767)


def polyroot(coefficients: Floats | Complexes) -> Complexes:
    """The zeros of c[0] + c[1] z + c[2] z² + ..."""
    if not np.isfinite(coefficients).all():
        raise NumericsError("invalid polynomial coefficient")
    powers = np.flatnonzero(coefficients)
    if powers.size == 0:
        return np.zeros(0, dtype=complex)
    zeros = _zeros(coefficients[powers[0] : powers[-1] + 1])
    return np.array([0j] * int(powers[0]) + list(zeros), dtype=complex)


def has_root_within(coefficients: Floats, radius: float) -> bool:
    """Whether `polyroot` would fail or list a zero so small. Both end coefficients are nonzero."""
    try:
        return any(abs(zero) < radius for zero in _zeros(coefficients))
    except NumericsError:
        return True


def _zeros(coefficients: Floats | Complexes) -> Iterator[complex]:
    polynomial = [complex(c) for c in coefficients[::-1]]
    direction = complex(math.sqrt(0.5), -math.sqrt(0.5))
    try:
        while len(polynomial) > 2:
            zero, direction = _smallest_zero(polynomial, direction)
            yield zero
            polynomial = _divide(polynomial, zero)[:-1]
        if len(polynomial) == 2:
            yield -polynomial[1] / polynomial[0]
    except (OverflowError, ZeroDivisionError) as error:
        raise NumericsError("root finding failed in complex polynomial") from error


def _smallest_zero(polynomial: Polynomial, direction: complex) -> tuple[complex, complex]:
    """Try starting points round a circle inside all the zeros; also return the last direction."""
    radius = _inner_radius([abs(c) for c in polynomial])
    for _ in range(2):
        auxiliary = _unshifted_stage(polynomial)
        for steps in range(10, 100, 10):
            direction = _TURN * direction
            zero, auxiliary = _fixed_stage(polynomial, auxiliary, radius * direction, steps)
            if zero is not None:
                return zero, direction
    raise NumericsError("root finding failed in complex polynomial")


def _divide(polynomial: Polynomial, point: complex) -> Polynomial:
    """Horner's scheme: the quotient by (z - point), followed by the value at `point`."""
    partial = [polynomial[0]]
    for coefficient in polynomial[1:]:
        partial.append(partial[-1] * point + coefficient)
    return partial


def _inner_radius(moduli: list[float]) -> float:
    """Cauchy's lower bound on the moduli of the zeros, to two digits."""
    bound: Polynomial = [*moduli[:-1], -moduli[-1]]
    radius = math.exp((math.log(moduli[-1]) - math.log(moduli[0])) / (len(moduli) - 1))
    if moduli[-2] != 0:
        radius = min(radius, moduli[-1] / moduli[-2])
    while _divide(bound, radius * 0.1)[-1].real > 0:
        radius *= 0.1
    step = radius
    while abs(step / radius) > 0.005:
        *quotient, value = _divide(bound, radius)
        step = value.real / _divide(quotient, radius)[-1].real
        radius -= step
    return radius


def _unshifted_stage(polynomial: Polynomial) -> Polynomial:
    """Five steps from the derivative, which bring out the smaller zeros."""
    degree = len(polynomial) - 1
    auxiliary = [(degree - i) * c / degree for i, c in enumerate(polynomial[:-1])]
    for _ in range(5):
        if abs(auxiliary[-1]) <= 10 * _EPSILON * abs(polynomial[-2]):
            auxiliary = [0j, *auxiliary[:-1]]
        else:
            auxiliary = _combine(-polynomial[-1] / auxiliary[-1], auxiliary, polynomial)
    return auxiliary


def _combine(factor: complex, lower: Polynomial, upper: Polynomial) -> Polynomial:
    return [upper[0], *(factor * a + b for a, b in zip(lower[:-1], upper[1:]))]


class _Shift:
    """The polynomial P and the auxiliary polynomial H, both divided by (z - point)."""

    def __init__(self, polynomial: Polynomial, auxiliary: Polynomial, point: complex) -> None:
        self.point = point
        self.divided = _divide(polynomial, point)
        self._adopt(auxiliary)

    def _adopt(self, auxiliary: Polynomial) -> None:
        self.auxiliary = auxiliary
        self._divided_auxiliary = _divide(auxiliary, self.point)
        value = self._divided_auxiliary[-1]
        self.degenerate = abs(value) <= 10 * _EPSILON * abs(auxiliary[-1])
        self.correction = 0j if self.degenerate else -self.divided[-1] / value

    def advance(self) -> None:
        """Move on to the next H, which is closer to P without its nearest zero."""
        if self.degenerate:
            self._adopt([0j, *self._divided_auxiliary[:-1]])
        else:
            self._adopt(_combine(self.correction, self._divided_auxiliary, self.divided))

    def is_zero(self) -> bool:
        """Whether the value of P is within the rounding error of evaluating it."""
        size, value = abs(self.point), abs(self.divided[-1])
        error = abs(self.divided[0]) * _PRODUCT_ERROR / (_EPSILON + _PRODUCT_ERROR)
        for partial in self.divided:
            error = error * size + abs(partial)
        return value <= 20 * (error * (_EPSILON + _PRODUCT_ERROR) - value * _PRODUCT_ERROR)


def _fixed_stage(
    polynomial: Polynomial, auxiliary: Polynomial, point: complex, steps: int
) -> Outcome:
    """Iterate at one point, and hand over to the last stage once the estimate holds still twice."""
    shift = _Shift(polynomial, auxiliary, point)
    steady, handed_over = 0, False
    for remaining in reversed(range(steps)):
        previous = shift.correction
        shift.advance()
        if shift.degenerate or handed_over or not remaining:
            continue
        estimate = point + shift.correction
        steady = steady + 1 if abs(shift.correction - previous) < abs(estimate) * 0.5 else 0
        if steady == 2:
            zero, _ = _moving_stage(polynomial, shift.auxiliary, estimate)
            if zero is not None:
                return zero, auxiliary
            handed_over = True
    return _moving_stage(polynomial, shift.auxiliary, point + shift.correction)


def _moving_stage(polynomial: Polynomial, auxiliary: Polynomial, point: complex) -> Outcome:
    """Move the shift to each new estimate, for ten steps at most."""
    last_value = relative_step = math.inf
    nudged = False
    for _ in range(10):
        shift = _Shift(polynomial, auxiliary, point)
        if shift.is_zero():
            return point, auxiliary
        value = abs(shift.divided[-1])
        if not nudged and value >= last_value and relative_step < 0.05:
            # A stall means a cluster of zeros: step aside, so that one of them dominates.
            nudge = math.sqrt(max(_EPSILON, relative_step))
            shift = _Shift(polynomial, auxiliary, point * complex(1 + nudge, nudge))
            for _ in range(5):
                shift.advance()
            nudged, value = True, math.inf
        elif value * 0.1 > last_value:
            break
        shift.advance()
        if not shift.degenerate:
            relative_step = abs(shift.correction) / abs(shift.point)
        last_value, auxiliary, point = value, shift.auxiliary, shift.point + shift.correction
    return None, auxiliary
