"""Local regression (Cleveland, Grosse and Shyu, in Statistical Models in S, chapter 8).

The surface is fitted exactly at the vertices of a k-d tree and blended between them (Cleveland and
Grosse, "Computational methods for local regression", 1991). Every step is linear in the response,
so each is kept as a matrix; standard errors and degrees of freedom follow from those.
"""

import itertools
import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError
from rlike.numerics.kd_tree import BlendingTree
from rlike.numerics.lowess import taper
from rlike.numerics.splines import CubicSpline

# Cleveland and Grosse's fitted constants for δ1 and δ2, by degree (1, 2) and predictors (1 to 4).
_DELTA_CONSTANTS = np.array(
    [
        [0.2971620, 0.3802660, 0.5886043, 0.4263766, 0.3346498, 0.6271053],
        [0.5241198, 0.3484836, 0.6687687, 0.6338795, 0.4076457, 0.7207693],
        [0.1611761, 0.3091323, 0.4401023, 0.2939609, 0.3580278, 0.5555741],
        [0.3972390, 0.4171278, 0.6293196, 0.4675173, 0.4699070, 0.6674802],
        [0.2848308, 0.2254512, 0.2914126, 0.5393624, 0.2517230, 0.3898970],
        [0.7603231, 0.2969113, 0.4740130, 0.9664956, 0.3629838, 0.5348889],
        [0.2075670, 0.2822574, 0.2369957, 0.3911566, 0.2981154, 0.3623232],
        [0.5508869, 0.3501989, 0.4371032, 0.7002667, 0.4291632, 0.4930370],
    ]
).reshape(2, 2, 4, 3)
_DELTA_CORRECTION = CubicSpline(
    *np.array(
        [
            (-0.005, -0.090572, 4.4844),
            (0.1204, 0.095807, -0.7978),
            (0.2017, 0.026152, -0.7286),
            (0.2815, -0.031926, -0.4457),
            (0.3705, -0.053718, -0.3495),
            (0.4536, -0.064170, 0.032813),
            (0.5591, -0.058387, 0.1611),
            (0.7132, -0.020636, 0.3350),
            (0.8751, 0.040172, -0.041032),
            (1.005, -0.010856, -0.7736),
        ]
    ).T
)


@dataclass(frozen=True)
class LocalSurface:
    """A smoother for predictors `x` (one a column). Without `cell` every point is fitted."""

    x: Floats
    weights: Floats
    span: float = 0.75
    degree: int = 2
    cell: float | None = 0.2

    def __post_init__(self) -> None:
        if self.degree not in (0, 1, 2):
            raise NumericsError("'degree' must be 0, 1 or 2")
        if not 0 < self.span < math.inf:
            raise NumericsError("span is too small")

    def values(self, y: Floats, at: Floats) -> Floats:
        """The smooth of `y` at each row of `at`; NaN where that would extrapolate the tree."""
        if self.cell is None:
            return np.array([self._local_fit(point)[0] @ y for point in at])
        return self._tree.blend(at) @ (self._at_vertices @ y)

    def operator(self, at: Floats) -> Floats:
        """The matrix that takes a response to its smooth at the rows of `at`."""
        if self.cell is None:
            return np.array([self._local_fit(point)[0] for point in at])
        return self._tree.blend(at) @ self._at_vertices

    def trace(self) -> float:
        """The trace of the hat matrix."""
        if self.cell is None:
            return float(np.trace(self.operator(self.x)))
        return float((self._tree.blend(self.x) * self._at_vertices.T).sum())

    @cached_property
    def _tree(self) -> BlendingTree:
        return BlendingTree(self.x, math.floor(len(self.x) * self.span * (self.cell or 0.0)))

    @cached_property
    def _at_vertices(self) -> Floats:
        return np.vstack([self._local_fit(vertex) for vertex in self._tree.vertices])

    def _local_fit(self, point: Floats) -> Floats:
        """Rows that give the value and each slope of the local polynomial at `point`."""
        size, dimension = self.x.shape
        neighbours = min(size, math.floor(size * self.span + 1e-5))
        if neighbours <= 0:
            raise NumericsError("span is too small")
        offsets = self.x - point
        squared = np.square(offsets).sum(axis=1)
        reach = np.partition(squared, neighbours - 1)[neighbours - 1] * max(1.0, self.span)
        near = np.flatnonzero(squared < reach)
        root = np.sqrt(self.weights[near] * (1 - np.sqrt(squared[near] / reach) ** 3) ** 3)
        design = root[:, None] * _monomials(offsets[near], self.degree)
        lengths = np.linalg.norm(design, axis=0)
        lengths[lengths == 0] = 1.0
        solver = np.linalg.pinv(design / lengths, 100 * np.finfo(float).eps) / lengths[:, None]
        rows = np.zeros((dimension + 1, size))
        rows[: len(solver), near] = solver[: dimension + 1] * root
        return rows


def _monomials(offsets: Floats, degree: int) -> Floats:
    choices = (
        itertools.combinations_with_replacement(range(offsets.shape[1]), order)
        for order in range(degree + 1)
    )
    return np.column_stack([offsets[:, list(c)].prod(axis=1) for c in itertools.chain(*choices)])


@dataclass(frozen=True)
class LoessFit:
    """`delta1` and `delta2` are the traces of (I - L)(I - L)ᵀ and of its square."""

    fitted: Floats
    robustness: Floats
    trace: float
    delta1: float
    delta2: float
    sigma: float


def loess(
    surface: LocalSurface, y: Floats, iterations: int = 1, exact_statistics: bool = False
) -> LoessFit:
    """Smooth `y`; more than one iteration makes the fit resist outliers."""
    x, weights = surface.x, surface.weights
    fitted, robustness = surface.values(y, x), np.ones(y.size)
    for _ in range(iterations - 1):
        errors = np.abs(y - fitted)
        robustness = taper(errors, 6 * float(np.median(errors)) or math.inf, 2)
        fitted = replace(surface, weights=weights * robustness).values(y, x)
    residuals = y - fitted
    if iterations > 1:
        pseudo = fitted + _pseudo_residuals(residuals, weights, robustness)
        residuals = pseudo - surface.values(pseudo, x)
    trace = surface.trace()
    delta1, delta2 = _exact_deltas(surface) if exact_statistics else _deltas(surface, trace)
    variance = float(weights @ residuals**2) / delta1 if delta1 > 0 else math.inf
    return LoessFit(fitted, robustness, trace, delta1, delta2, math.sqrt(variance))


def _pseudo_residuals(residuals: Floats, weights: Floats, robustness: Floats) -> Floats:
    """Residuals that behave, under least squares, as the real ones do under the biweight."""
    scale = (6 * np.median(np.abs(residuals) * np.sqrt(weights))) ** 2 / 5
    slope = np.mean((1 - residuals**2 * weights / scale) * np.sqrt(robustness))
    return robustness * residuals / slope


def _exact_deltas(surface: LocalSurface) -> tuple[float, float]:
    complement = np.eye(len(surface.x)) - surface.operator(surface.x)
    square = complement @ complement.T
    return float(np.trace(square)), float(np.square(square).sum())


def _deltas(surface: LocalSurface, trace: float) -> tuple[float, float]:
    """The interpolation formula for δ1 and δ2, from the trace alone."""
    size, dimension = surface.x.shape
    terms = math.comb(dimension + surface.degree, dimension)
    floor = math.sqrt(terms / size)
    if trace <= 0 or floor >= 1:
        return size - trace, size - trace
    z = min(1.0, max(0.0, (math.sqrt(terms / trace) - floor) / (1 - floor)))
    scale, rise, fall = np.moveaxis(_DELTA_CONSTANTS[:, :, dimension - 1], -1, 0)
    correction = np.exp(_DELTA_CORRECTION(np.array([z])))
    by_degree = size - trace * np.exp(scale * z**rise * (1 - z) ** fall * correction)
    share = (terms - dimension - 1) / math.comb(dimension + 1, 2)
    delta1, delta2 = by_degree @ [1 - share, share]
    return float(delta1), float(delta2)
