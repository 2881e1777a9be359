"""Least squares by Householder QR, with R's rule for collinear columns.

Columns keep their order, except that one which the earlier columns explain to within `tol` of its
length moves to the end. So the later of two collinear regressors is the one dropped. The factors
are stored in LINPACK's compact form (Dongarra et al., LINPACK Users' Guide, chapter 9).
"""

import math
from dataclasses import dataclass

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError


@dataclass(frozen=True)
class QR:
    """`x[:, pivot] = QR`. R is the upper triangle of `qr`; the rest and `qraux` encode Q."""

    qr: Floats
    qraux: Floats
    pivot: Ints
    rank: int

    @property
    def r(self) -> Floats:
        """The triangular factor of the independent columns."""
        return np.triu(self.qr[: self.rank, : self.rank])

    def qty(self, y: Floats) -> Floats:
        """Qᵀy, for a vector or a matrix."""
        return self._reflect(y, range(self._reflections))

    def qy(self, y: Floats) -> Floats:
        """Qy, for a vector or a matrix."""
        return self._reflect(y, range(self._reflections - 1, -1, -1))

    def basis(self) -> Floats:
        """The first `rank` columns of Q."""
        return self.qy(np.eye(self.qr.shape[0], self.rank))

    def coefficients(self, y: Floats) -> Floats:
        """The solution in the order of the original columns, with NaN for dropped ones."""
        return self.solve_effects(self.qty(y))

    def solve_effects(self, effects: Floats) -> Floats:
        """As `coefficients`, given Qᵀy."""
        solution = np.full((self.qr.shape[1], *effects.shape[1:]), np.nan)
        solution[self.pivot[: self.rank]] = self.back_substitute(effects[: self.rank])
        return solution

    def back_substitute(self, b: Floats) -> Floats:
        """R⁻¹b."""
        solution = np.array(b, dtype=float)
        for j in range(self.rank - 1, -1, -1):
            solution[j] /= self.qr[j, j]
            solution[:j] -= np.multiply.outer(self.qr[:j, j], solution[j])
        return solution

    def residuals(self, y: Floats) -> Floats:
        """The part of `y` orthogonal to the columns."""
        effects = self.qty(y)
        effects[: self.rank] = 0.0
        return self.qy(effects)

    def fitted(self, y: Floats) -> Floats:
        """The projection of `y` on the columns."""
        effects = self.qty(y)
        effects[self.rank :] = 0.0
        return self.qy(effects)

    def unscaled_covariance(self) -> Floats:
        """(XᵀX)⁻¹ for the independent columns, in pivoted order."""
        inverse = self.back_substitute(np.eye(self.rank))
        return inverse @ inverse.T

    def leverages(self) -> Floats:
        """The diagonal of the hat matrix."""
        return np.square(self.basis()).sum(axis=1)

    @property
    def _reflections(self) -> int:
        return min(self.rank, self.qr.shape[0] - 1)

    def _reflect(self, y: Floats, order: range) -> Floats:
        result = np.array(y, dtype=float)
        for j in order:
            if self.qraux[j] != 0:
                normal = self.qr[j:, j].copy()
                normal[0] = self.qraux[j]
                result[j:] -= np.multiply.outer(normal, _inner(normal, result[j:]) / normal[0])
        return result


@dataclass(frozen=True)
class LeastSquaresFit:
    """A regression. Dropped columns have NaN coefficients; `effects` is Qᵀy."""

    qr: QR
    coefficients: Floats
    residuals: Floats
    effects: Floats

    @property
    def rank(self) -> int:
        return self.qr.rank

    @property
    def rss(self) -> float:
        """The residual sum of squares."""
        return float(np.square(self.residuals).sum())

    @property
    def df_residual(self) -> int:
        return len(self.residuals) - self.rank

    def standard_errors(self) -> Floats:
        """The usual standard errors of the coefficients of a single response."""
        variance = self.rss / self.df_residual if self.df_residual else math.nan
        errors = np.full(self.coefficients.size, np.nan)
        kept = self.qr.pivot[: self.rank]
        errors[kept] = np.sqrt(np.diag(self.qr.unscaled_covariance()) * variance)
        return errors


def householder_qr(x: Floats, tol: float = 1e-7) -> QR:
    """Factor a finite matrix as R's `qr` does."""
    work = np.array(x, dtype=float, order="F")
    rows, columns = work.shape
    lengths = np.linalg.norm(work, axis=0)
    negligible = tol * np.where(lengths == 0, 1.0, lengths)
    pivot = np.arange(columns, dtype=np.int64)
    qraux = np.zeros(columns)
    independent = columns
    for j in range(min(rows, columns)):
        length = _length(work[j:, j])
        while j < independent and length < negligible[pivot[j]]:
            work[:, j:] = np.roll(work[:, j:], -1, axis=1)
            pivot[j:] = np.roll(pivot[j:], -1)
            independent -= 1
            length = _length(work[j:, j])
        if j == rows - 1:
            qraux[j:] = np.abs(work[j, j:])
        elif length > 0:
            qraux[j] = _eliminate(work[j:, j:], length)
    return QR(work, qraux, pivot, min(independent, rows))


def _inner(vector: Floats, columns: Floats) -> Floats:
    """Inner products summed from first to last, as the reference BLAS does.

    Scripts print quantities that are all rounding error, such as the mean of the residuals, and
    this order makes even those equal to R's.
    """
    return np.cumsum(columns.T * vector, axis=-1).T[-1]


def _length(vector: Floats) -> float:
    size = math.sqrt(_inner(vector, vector))
    return size if 1e-150 < size < 1e150 else math.hypot(*vector)


def _eliminate(block: Floats, length: float) -> float:
    """Reflect the block's first column onto its first axis; returns the normal's first entry."""
    signed = -length if block[0, 0] < 0 else length
    normal = block[:, 0] * (1 / signed)
    normal[0] += 1
    rest = block[:, 1:].T
    rest -= np.outer(_inner(normal, rest.T) / normal[0], normal)
    block[:, 0] = normal
    block[0, 0] = -signed
    return float(normal[0])


def least_squares(x: Floats, y: Floats, tol: float = 1e-7) -> LeastSquaresFit:
    """Regress `y` (a vector, or a matrix of responses) on the columns of `x`."""
    for name, values in (("x", x), ("y", y)):
        if not np.isfinite(values).all():
            raise NumericsError(f"NA/NaN/Inf in '{name}'")
    qr = householder_qr(x, tol)
    effects = qr.qty(y)
    unexplained = effects.copy()
    unexplained[: qr.rank] = 0.0
    return LeastSquaresFit(qr, qr.solve_effects(effects), qr.qy(unexplained), effects)
