"""The exact innovations of an ARIMA model, from a banded Cholesky factor.

See Ansley, Biometrika 66 (1979). Let w be the differenced series, with zeros before the sample, and
m = p + d the degree of the AR and differencing polynomials together. Put z = w for the first m
values and z = φ(B) w after. The covariance matrix of z is then banded, of half-width max(m - 1, q).
At lag k it holds

- the ARMA autocovariance, within the first m values;
- Σ θ[j] ψ[j - k], between one of those and a later value;
- the MA autocovariance, among later values.

R does not difference exactly: it gives the d values before the sample a prior of variance κ. That
adds κ H Hᵀ to the leading d × d block, where H holds the coefficients that reach before the sample.

The squared pivots of the factor are the Kalman filter's variances, and one triangular solve gives
its standardised innovations.

Here polynomials include their leading 1, and come as rows of a matrix: one for each model.
"""

from collections.abc import Iterator

import numpy as np

from rlike.numerics.arma import lag_polynomial, padded
from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.lapack import dgesv, dpbtrf, dtbsv, dtbtrs

KAPPA = 1e6


class BandedCovariance:
    """The covariance of z for all models of the same degrees, on series of one length."""

    def __init__(self, p: int, q: int, differencing: Floats, n: int, kappa: float = KAPPA) -> None:
        d = differencing.size - 1
        self.p, self.q, self.n = p, q, n
        self.head = p + d
        self.width = max(self.head - 1, q)
        # Without an MA part the covariance beyond the head is the identity.
        self.size = n if q else min(n, max(self.head, 1))
        self._moments = _Moments(p, q, max(self.head, 1))
        self._head_index = self._index_head()[: self.size]
        self._prior = _diffuse_prior(differencing, self.width, kappa)[: self.size]
        self._band = np.empty((self.size, self.width + 1))

    def _index_head(self) -> Ints:
        """For each entry in the first m columns of the band, its place in a row of moments."""
        column, lag = np.indices((self.head, self.width + 1))
        crossing = np.where(lag <= self.q, self._moments.cross_start + lag, -1)
        return np.where(column + lag < self.head, lag, crossing)

    def bands(self, ar: Floats, ma: Floats) -> Iterator[Floats]:
        """The covariance for each model in turn, each in the same array.

        Row t of a band is column t of the matrix, from the diagonal down.
        """
        moments = self._moments(ar, ma)
        tails = np.zeros((len(moments), self.width + 1))
        tails[:, : self.q + 1] = moments[:, -self.q - 2 : -1]
        band, index, prior = self._band, self._head_index, self._prior
        head, tail, diffuse = band[: len(index)], band[len(index) :], band[: len(prior)]
        for row, tail_row in zip(moments, tails):
            row.take(index, out=head, mode="wrap")
            tail[:] = tail_row
            diffuse += prior
            yield band

    def factorise(self, band: Floats) -> bool:
        """Turn a band, in place, into its Cholesky factor; say whether it has one."""
        return not dpbtrf(band.T, 1, self.width + 1, 1)[1]

    def factors(self, ar: Floats, ma: Floats) -> Iterator[Floats | None]:
        """The factor for each model in turn, each in the same array; None where there is none."""
        return (band if self.factorise(band) else None for band in self.bands(ar, ma))

    def whiten(self, factor: Floats, z: Floats) -> None:
        """Turn z, in place, into the standardised innovations."""
        dtbsv(self.width, factor.T, z, 1, 0, 1, 0, 0, 1)

    def whiten_rows(self, factor: Floats, z: Floats) -> None:
        """`whiten` for each row of a matrix."""
        z[:, : self.size] = dtbtrs(factor.T, z[:, : self.size].T, uplo="L")[0].T

    def transform(self, w: Floats, ar: Floats) -> Floats:
        """z from w, along the last axis, for one AR polynomial."""
        z = w.copy()
        if self.n > self.head:
            for lag in np.flatnonzero(ar[1:]) + 1:
                z[..., self.head :] += ar[lag] * w[..., self.head - lag : self.n - lag]
        return z


class _Moments:
    """Rows of ARMA autocovariances, cross covariances, MA autocovariances and a final zero."""

    def __init__(self, p: int, q: int, lags: int) -> None:
        self._p, self._q, self._lags = p, q, lags
        self.cross_start = max(lags, p + 1)
        row, column = np.indices((p + 1, p + 1))
        # These index a polynomial with a zero appended. LAPACK reads the transpose.
        self._backward = np.where(column >= row, column - row, -1)
        self._forward = np.where((row > 0) & (row + column <= p), row + column, -1)
        lag, power = np.indices((q + 1, q + 1))
        self._shifted = np.minimum(lag + power, q + 1)
        self._ar_band = np.empty((max(self.cross_start, q + 1), p + 1))

    def __call__(self, ar: Floats, ma: Floats) -> Floats:
        q, start = self._q, self.cross_start
        table = np.zeros((len(ar), start + 2 * q + 3))
        weights = np.empty((len(ar), 2, q + 1))
        weights[:] = ma[:, None, :]
        groups = equal_runs(ar) if self._p else []
        if q:
            for first, last in groups:
                self._ar_band[: q + 1] = ar[first]
                self._unfilter(weights[first:last, 0])
        products = weights @ _with_zero(ma).take(self._shifted, axis=1)
        table[:, start:-1] = products.reshape(len(ar), -1)
        forced = min(q + 1, start)
        table[:, :forced] = products[:, 0, :forced]
        padded_ar = _with_zero(ar)
        for first, last in groups:
            self._solve_autocovariances(padded_ar[first], table[first:last, :start])
        return table

    def _unfilter(self, rows: Floats) -> None:
        """Divide each row, in place, by the AR polynomial that the band holds."""
        storage = self._ar_band[: rows.shape[1]].T
        for row in rows:
            dtbsv(self._p, storage, row, 1, 0, 1, 0, 1, 1)

    def _solve_autocovariances(self, ar: Floats, forcing: Floats) -> None:
        """Solve φ(B) γ(k) = forcing(k) in place: a linear system to lag p, a recursion beyond."""
        count = self._p + 1
        backward = ar.take(self._backward)
        system = backward + ar.take(self._forward)
        _, _, first, singular = dgesv(system.T, forcing[:, :count].T, 1)
        if singular:
            forcing[:] = np.nan
        elif self._lags <= count:
            forcing[:] = first.T
        else:
            forcing[:, :count] = first.T.dot(backward)
            self._ar_band[:] = ar[:-1]
            self._unfilter(forcing)


def equal_runs(rows: Floats) -> list[tuple[int, int]]:
    """The stretches of equal rows. The points of a gradient differ in one place only."""
    if len(rows) == 1:
        return [(0, 1)]
    changes = (rows[1:] != rows[:-1]).any(axis=1).tolist()
    edges = [0, *(i for i, changed in enumerate(changes, 1) if changed), len(rows)]
    return list(zip(edges, edges[1:]))


def _with_zero(rows: Floats) -> Floats:
    extended = np.zeros((len(rows), rows.shape[1] + 1))
    extended[:, :-1] = rows
    return extended


def _diffuse_prior(differencing: Floats, width: int, kappa: float) -> Floats:
    """κ H Hᵀ in band storage."""
    d = differencing.size - 1
    reach = padded(differencing[1:], 2 * d + width)
    shifted = reach[np.add.outer(np.arange(d + width), np.arange(d))]
    column, lag = np.indices((d, width + 1))
    return kappa * (shifted[:d] @ shifted.T)[column, column + lag]


def difference_from_zero(values: Floats, differencing: Floats) -> Floats:
    """δ(B) along the last axis, with zeros before the sample."""
    w = values.copy()
    for lag in np.flatnonzero(differencing[1:]) + 1:
        w[..., lag:] += differencing[lag] * values[..., :-lag]
    return w


def innovations(series: Floats, phi: Floats, theta: Floats) -> tuple[Floats, Floats]:
    """The standardised innovations of a stationary ARMA model, and their relative variances.

    `series` has no gaps. It may be a matrix with one series in each row.
    """
    n = series.shape[-1]
    ar, ma = lag_polynomial(-phi), lag_polynomial(theta)
    covariance = BandedCovariance(phi.size, theta.size, np.ones(1), n)
    factor = next(covariance.factors(ar[None, :], ma[None, :]))
    if factor is None or not np.isfinite(factor[:, 0]).all():
        raise NumericsError("non-stationary AR part")
    z = covariance.transform(np.atleast_2d(series), ar)
    covariance.whiten_rows(factor, z)
    variances = np.ones(n)
    variances[: covariance.size] = factor[:, 0] ** 2
    return z.reshape(series.shape), variances
