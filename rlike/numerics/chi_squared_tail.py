"""The upper tail of the chi-squared distribution, usually without the cost of importing SciPy.

For whole degrees of freedom it is a finite sum (Abramowitz and Stegun 1964, 26.4.4 and 26.4.5).
"""

import math

# Beyond these the sum is long, or its terms underflow.
_MOST_DF = 500
_LARGEST_STATISTIC = 1400


def chi_squared_tail(statistic: float, df: float) -> float:
    """The probability of a value above `statistic`."""
    if not (1 <= df <= _MOST_DF and df % 1 == 0 and 0 < statistic < _LARGEST_STATISTIC):
        from rlike.numerics.distributions import ChiSquared

        return float(ChiSquared(df).probability(statistic, lower_tail=False))
    half, power = statistic / 2, df % 2 / 2
    terms = [math.erfc(math.sqrt(half))] if power else []
    term = math.exp(-half) * half**power / math.gamma(power + 1)
    for k in range(1, int(df // 2) + 1):
        terms.append(term)
        term *= half / (power + k)
    return min(math.fsum(terms), 1.0)
