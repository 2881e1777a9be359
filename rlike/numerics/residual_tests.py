"""Statistics that test residuals for normality, randomness and conditional heteroscedasticity."""

import numpy as np

from rlike.numerics.arrays import Bools, Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import least_squares
from rlike.numerics.linear_filter import lag_matrix


@np.errstate(all="ignore")
def jarque_bera(x: Floats) -> float:
    """Jarque and Bera (1987): chi-squared with 2 degrees of freedom for a normal sample."""
    centred = x - x.sum() / x.size
    second, third, fourth = (np.sum(centred**power) / x.size for power in (2, 3, 4))
    return float(x.size * (third**2 / second**3 / 6 + (fourth / second**2 - 3) ** 2 / 24))


@np.errstate(all="ignore")
def standardised_runs(outcomes: Bools) -> float:
    """The number of runs, in standard deviations from its mean (Wald and Wolfowitz 1940)."""
    n, successes = np.float64(outcomes.size), np.count_nonzero(outcomes)
    runs = 1 + np.count_nonzero(outcomes[1:] != outcomes[:-1])
    mixed_pairs = 2 * successes * (n - successes)
    variance = mixed_pairs * (mixed_pairs - n) / (n**2 * (n - 1))
    return float((runs - 1 - mixed_pairs / n) / np.sqrt(variance))


@np.errstate(all="ignore")
def arch_multiplier(x: Floats, lags: int) -> float:
    """Engle's (1982) nR², from the squares on their own past. Rows with a gap are left out."""
    if not 0 < lags < x.size:
        raise NumericsError("wrong embedding dimension")
    rows = lag_matrix(np.square(x), lags + 1)
    rows = rows[~np.isnan(rows).any(axis=1)]
    if not len(rows):
        raise NumericsError("0 (non-NA) cases")
    current = rows[:, 0]
    fit = least_squares(np.column_stack([np.ones(len(rows)), rows[:, 1:]]), current)
    return float(len(rows) * (1 - fit.rss / np.square(current - current.mean()).sum()))
