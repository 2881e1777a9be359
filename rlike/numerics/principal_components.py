"""Principal components as the eigenvectors of a covariance matrix (Jolliffe 2002, chapter 1)."""

from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class Components:
    """Standard deviations, largest first, and the direction of each as a column."""

    deviations: Floats
    axes: Floats


def covariance_components(covariance: Floats) -> Components:
    """The components of a covariance matrix, each with a first loading that is not negative."""
    if not (covariance.size and np.isfinite(covariance).all()):
        raise NumericsError("infinite or missing values in 'x'")
    values, axes = np.linalg.eigh(covariance)
    if values[0] < -9 * np.finfo(float).eps * values[-1]:
        raise NumericsError("covariance matrix is not non-negative definite")
    axes = axes * np.where(axes[0] < 0, -1.0, 1.0)
    return Components(np.sqrt(np.maximum(values[::-1], 0)), axes[:, ::-1])
