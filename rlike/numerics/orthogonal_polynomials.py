"""Polynomials orthogonal over a sample (Kennedy and Gentle, Statistical Computing, 1980, 8.3)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import householder_qr


@dataclass(frozen=True)
class Recurrence:
    """p[k+1] = (x - alpha[k]) p[k] - (norm2[k+1] / norm2[k]) p[k-1], where norm2[0] is 1."""

    alpha: Floats
    norm2: Floats

    def __call__(self, x: Floats) -> Floats:
        """The normalised polynomials of degree 1 and up, one a column."""
        columns = [np.zeros(x.size), np.ones(x.size)]
        for k, centre in enumerate(self.alpha):
            ratio = self.norm2[k + 1] / self.norm2[k]
            columns.append((x - centre) * columns[-1] - ratio * columns[-2])
        return np.column_stack(columns[2:]) / np.sqrt(self.norm2[2:])


def orthogonal_polynomials(x: Floats, degree: int) -> tuple[Floats, Recurrence]:
    """The polynomials at `x`, and the recurrence that gives them elsewhere."""
    centre = x.mean(dtype=np.longdouble).astype(float) if x.size else 0.0
    qr = householder_qr(np.vander(x - centre, degree + 1, increasing=True))
    if degree >= np.unique(x).size or qr.rank < degree:
        raise NumericsError("'degree' must be less than number of unique points")
    monic = qr.qy(np.eye(x.size, degree + 1) * np.diag(qr.qr))
    norm2 = np.square(monic).sum(axis=0)
    alpha = (x - centre) @ np.square(monic) / norm2 + centre
    return (monic / np.sqrt(norm2))[:, 1:], Recurrence(alpha[:degree], np.r_[1.0, norm2])
