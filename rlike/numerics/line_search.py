"""A step length that meets the strong Wolfe conditions.

Moré and Thuente, "Line search algorithms with guaranteed sufficient decrease", ACM TOMS 20 (1994).
"""

import math
from collections.abc import Callable
from typing import NamedTuple

_DECREASE = 1e-3
_CURVATURE = 0.9
_NARROW_BRACKET = 0.1
_MAX_TRIALS = 20
_SAFEGUARD = 0.66


class Trial(NamedTuple):
    """A step along the line, with the function's value and slope there."""

    step: float
    value: float
    slope: float

    def tilted(self, slope: float) -> "Trial":
        """The same trial on the function less a line of this slope through the origin."""
        return Trial(self.step, self.value - self.step * slope, self.slope - slope)


def wolfe_search(
    probe: Callable[[float], Trial], origin: Trial, step: float, longest: float
) -> Trial | None:
    """The accepted trial, which is always the last one probed, or None if there is none."""
    required_slope = _DECREASE * origin.slope
    best = other = origin
    bracketed, seeking_decrease = False, True
    low, high = 0.0, 5 * step
    widths = (2 * longest, longest)
    for _ in range(_MAX_TRIALS):
        trial = probe(step)
        decreased = trial.value <= origin.value + step * required_slope
        if decreased and abs(trial.slope) <= -_CURVATURE * origin.slope:
            return trial
        descending = decreased and trial.slope <= required_slope
        at_limit = step == longest if descending else step == 0
        if at_limit or (bracketed and _exhausted(step, low, high)):
            return trial
        seeking_decrease &= not (decreased and trial.slope >= 0)
        tilt = required_slope if seeking_decrease and not decreased else 0.0
        tilt = tilt if trial.value <= best.value else 0.0
        seen = best.tilted(tilt), other.tilted(tilt), trial.tilted(tilt)
        step = _next_step(*seen, bracketed, low, high)
        if seen[2].value > seen[0].value:
            other, bracketed = trial, True
        elif seen[2].slope * seen[0].slope < 0:
            best, other, bracketed = trial, best, True
        else:
            best = trial
        if bracketed:
            low, high = sorted((best.step, other.step))
            if high - low >= _SAFEGUARD * widths[0]:
                step = best.step + (other.step - best.step) / 2
            widths = (widths[1], high - low)
        else:
            low, high = step + 1.1 * (step - best.step), step + 4 * (step - best.step)
        step = min(max(step, 0.0), longest)
        if math.isnan(step) or (bracketed and _exhausted(step, low, high)):
            step = best.step
    return None


def _exhausted(step: float, low: float, high: float) -> bool:
    return step <= low or step >= high or high - low <= _NARROW_BRACKET * high


def _next_step(
    best: Trial, other: Trial, trial: Trial, bracketed: bool, low: float, high: float
) -> float:
    """The four cases of section 4 of the paper."""
    span = trial.step - best.step
    if span == 0:
        return best.step
    if trial.value > best.value:
        cubic = _cubic_minimum(best, trial)
        bend = (best.value - trial.value) / span + best.slope
        quadratic = best.step + best.slope / bend / 2 * span if bend else cubic
        nearer = abs(cubic - best.step) < abs(quadratic - best.step)
        return cubic if nearer else cubic + (quadratic - cubic) / 2
    crossed = trial.slope * best.slope < 0
    limit = high if span > 0 else low
    if not crossed and abs(trial.slope) >= abs(best.slope):
        return _cubic_minimum(trial, other) if bracketed else limit
    cubic = _cubic_minimum(trial, best)
    secant = trial.step - trial.slope / (trial.slope - best.slope) * span
    if crossed:
        return max(secant, cubic, key=lambda step: abs(step - trial.step))
    if not (cubic - trial.step) * span > 0:
        cubic = limit
    if not bracketed:
        farther = max(secant, cubic, key=lambda step: abs(step - trial.step))
        return min(max(farther, low), high)
    nearest = min(secant, cubic, key=lambda step: abs(step - trial.step))
    guard = trial.step + _SAFEGUARD * (other.step - trial.step)
    return min(guard, nearest) if span > 0 else max(guard, nearest)


def _cubic_minimum(a: Trial, b: Trial) -> float:
    """The local minimum of the cubic that matches two trials; NaN if it has none."""
    span = b.step - a.step
    if span == 0:
        return math.nan
    theta = 3 * (a.value - b.value) / span + a.slope + b.slope
    scale = max(abs(theta), abs(a.slope), abs(b.slope)) or 1.0
    discriminant = (theta / scale) ** 2 - (a.slope / scale) * (b.slope / scale)
    if not discriminant > 0:
        return math.nan
    gamma = math.copysign(scale * math.sqrt(discriminant), span)
    bottom = gamma - a.slope + gamma + b.slope
    return a.step + (gamma - a.slope + theta) / bottom * span if bottom else math.nan
