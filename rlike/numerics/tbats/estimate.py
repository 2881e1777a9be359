"""Maximum likelihood for one shape of model (section 5.1)."""

import math
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.bfgs import Control, Objective, minimize
from rlike.numerics.box_cox import box_cox, inverse_box_cox
from rlike.numerics.errors import NumericsError
from rlike.numerics.least_squares import least_squares
from rlike.numerics.nelder_mead import nelder_mead
from rlike.numerics.tbats.model import Parameters, Shape, one_step_errors, powers_applied, run

_MARGIN = 1.01  # how far roots must stay from, and eigenvalues may pass, the unit circle
_LONG_SEASONS = 16


@dataclass(frozen=True)
class PowerRange:
    """The first guess at the Box-Cox parameter, and its limits."""

    start: float = 1.0
    lower: float = 0.0
    upper: float = 1.0


@dataclass(frozen=True)
class Fit:
    """An estimated model. `errors` and `states` are on the transformed scale."""

    shape: Shape
    vector: Floats
    seed: Floats
    deviance: float
    convergence: int
    errors: Floats
    states: Floats

    @property
    def aic(self) -> float:
        return self.deviance + 2 * (self.vector.size + self.seed.size)


def transformed(y: Floats, power: float | None) -> Floats:
    return y if power is None else box_cox(y, power)


def fit_shape(y: Floats, shape: Shape, powers: PowerRange) -> Fit:
    """Estimate the seed state once, by regression, and then search for the parameters."""
    start, scale = _start_and_scale(shape, powers.start)
    with np.errstate(all="ignore"):
        likelihood = _Likelihood(y, shape, powers, shape.unpack(start))
        if start.size == 1:
            line = minimize(Objective(likelihood), start, Control(parscale=scale))
            vector, value, code = line.par, line.value, int(not line.converged)
        else:
            best = nelder_mead(
                lambda point: likelihood(point * scale), start / scale, maxit=100 * start.size**2
            )
            vector, value, code = best.par * scale, best.value, best.convergence
        parameters = shape.unpack(vector)
        seed = likelihood.seed_for(parameters.power)
        errors, states = run(transformed(y, parameters.power), shape.system(parameters), seed)
    return Fit(shape, vector, seed, value, code, errors, states)


def _start_and_scale(shape: Shape, power: float) -> tuple[Floats, Floats]:
    if shape.harmonics:
        start = shape.vector(power, 0.09, 0.999, 0.05, 0.0, 0.0)
        return start, shape.vector(1e-3, 0.01, 0.01, 0.01, 1e-5, 0.1)
    alpha, beta = (1e-6, 5e-7) if sum(shape.periods) > _LONG_SEASONS else (0.09, 0.05)
    start = shape.vector(power, alpha, 0.999, beta, 1e-3, 0.0)
    return start, shape.vector(1e-3, 0.1, 0.01, 0.01, 0.01, 0.1)


class _Likelihood:
    """Minus twice the log-likelihood. The seed state is kept on the scale of the data."""

    def __init__(self, y: Floats, shape: Shape, powers: PowerRange, first: Parameters) -> None:
        self.y, self.shape, self.powers = y, shape, powers
        self.seed = _seed_state(transformed(y, first.power), shape, first)
        if first.power is not None:
            self.seed = inverse_box_cox(self.seed, first.power)
            self.log_sum = float(np.log(y).sum())

    def seed_for(self, power: float | None) -> Floats:
        return transformed(self.seed, power)

    def __call__(self, vector: Floats) -> float:
        parameters = self.shape.unpack(vector)
        power = parameters.power
        if power is not None and not self.powers.lower < power < self.powers.upper:
            return math.inf
        if not (0.8 <= parameters.phi <= 1 and _is_stable(-parameters.ar)):
            return math.inf
        system = self.shape.system(parameters)
        discount = system.discount
        if not _is_stable(parameters.ma) or _spectral_radius(discount) >= _MARGIN:
            return math.inf
        errors = one_step_errors(transformed(self.y, power), system, discount, self.seed_for(power))
        value = float(errors.size * np.log(errors @ errors))
        return value if power is None else value - 2 * (power - 1) * self.log_sum


def _spectral_radius(matrix: Floats) -> float:
    from scipy.linalg.lapack import dgeev

    real, imaginary, *_ = dgeev(matrix, compute_vl=0, compute_vr=0)
    return float(np.hypot(real, imaginary).max())


def _is_stable(coefficients: Floats) -> bool:
    """Whether the roots of 1 + c₁z + c₂z² + ... are clear of the unit circle."""
    if np.abs(coefficients).sum() * _MARGIN**coefficients.size < 1:
        return True
    companion = np.eye(coefficients.size, k=-1)
    companion[0] = -coefficients
    return _spectral_radius(companion) * _MARGIN <= 1


def _seed_state(y: Floats, shape: Shape, parameters: Parameters) -> Floats:
    """The errors are linear in the seed, so regress those from a zero seed on its effects."""
    system = shape.system(parameters)
    seed = np.zeros(system.gain.size)
    effects = powers_applied(system.observation[None], system.discount, y.size)[0][: y.size]
    estimated = np.arange(seed.size) < shape.first_arma
    dummy_blocks = [] if shape.harmonics else shape.seasonal_blocks
    for block, spare in zip(dummy_blocks, _redundant_seasons(shape.periods)):
        estimated[block.stop - spare : block.stop] = False
    errors, _ = run(y, system, seed)
    seed[estimated] = least_squares(effects[:, estimated], errors).coefficients
    if np.isnan(seed).any():
        raise NumericsError("function cannot be evaluated at initial parameters")
    for block in dummy_blocks:
        seed[block] -= seed[block].mean()
    return seed


def _redundant_seasons(periods: tuple[float, ...]) -> list[int]:
    """For each period, how many of its states the level and the other periods account for."""
    whole = [int(period) for period in periods]
    spare = [1] * len(whole)
    pairs = list(combinations(range(len(whole)), 2))
    nested = {short for short, long in pairs if whole[long] % whole[short] == 0}
    for short, long in reversed(pairs):
        common = math.gcd(whole[short], whole[long])
        if common > 1 and not nested & {short, long}:
            spare[long] = common
    return [whole[index] if index in nested else count for index, count in enumerate(spare)]
