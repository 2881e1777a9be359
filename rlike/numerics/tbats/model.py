"""The state space form y = w'x + e, x' = Fx + ge of a BATS or TBATS model (section 3.3).

A state holds the level, the slope, the seasonal states, then past ARMA values and errors.
"""

import math
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats

_LONGEST_DIRECT_CONVOLUTION = 600


class Parameters(NamedTuple):
    """`gammas` has one value for each period, or two runs of them with trigonometric seasons."""

    power: float | None
    alpha: float
    phi: float
    beta: float
    gammas: Floats
    ar: Floats
    ma: Floats


class System(NamedTuple):
    """w, F and g."""

    observation: Floats
    transition: Floats
    gain: Floats

    @property
    def discount(self) -> Floats:
        """D, which takes one state to the next when the observation is zero."""
        return self.transition - self.gain[:, None] * self.observation


@dataclass(frozen=True)
class Shape:
    """Which parts a model has. Without `harmonics` each period has a state for every season."""

    box_cox: bool = False
    trend: bool = False
    damped: bool = False
    periods: tuple[float, ...] = ()
    harmonics: tuple[int, ...] = ()
    p: int = 0
    q: int = 0

    @property
    def gamma_count(self) -> int:
        return len(self.periods) * (2 if self.harmonics else 1)

    @cached_property
    def seasonal_blocks(self) -> list[slice]:
        sizes = [2 * k for k in self.harmonics] or [int(period) for period in self.periods]
        edges = np.cumsum([1 + self.trend, *sizes]).tolist()
        return [slice(start, stop) for start, stop in zip(edges, edges[1:])]

    @property
    def first_arma(self) -> int:
        return self.seasonal_blocks[-1].stop if self.periods else 1 + self.trend

    def vector(
        self, power: float, alpha: float, phi: float, beta: float, gamma: float, arma: float
    ) -> Floats:
        """A value for each estimated parameter, in the order of the search."""
        counts = [self.box_cox, 1, self.damped, self.trend, self.gamma_count, self.p + self.q]
        return np.repeat([power, alpha, phi, beta, gamma, arma], counts)

    def unpack(self, vector: Floats) -> Parameters:
        scalars = iter(vector.tolist())
        power = next(scalars) if self.box_cox else None
        alpha = next(scalars)
        phi = next(scalars) if self.damped else 1.0
        beta = next(scalars) if self.trend else 0.0
        ma = vector.size - self.q
        ar = ma - self.p
        gammas = vector[ar - self.gamma_count : ar]
        return Parameters(power, alpha, phi, beta, gammas, vector[ar:ma], vector[ma:])

    @cached_property
    def _skeleton(self) -> tuple[Floats, Floats, Floats]:
        """The parts of w and F that no parameter changes, and where each gamma enters g."""
        size = self.first_arma + self.p + self.q
        observation, transition = np.zeros(size), np.zeros((size, size))
        loadings = np.zeros((size, self.gamma_count))
        observation[0] = transition[0, 0] = 1.0
        for index, (block, period) in enumerate(zip(self.seasonal_blocks, self.periods)):
            if self.harmonics:
                middle = block.start + self.harmonics[index]
                transition[block, block] = _rotations(period, self.harmonics[index])
                observation[block.start : middle] = loadings[block.start : middle, index] = 1.0
                loadings[middle : block.stop, len(self.periods) + index] = 1.0
            else:
                transition[block, block] = np.roll(np.eye(int(period)), 1, axis=0)
                observation[block.stop - 1] = loadings[block.start, index] = 1.0
        for start, count in ((self.first_arma, self.p), (self.first_arma + self.p, self.q)):
            transition[start : start + count, start : start + count] = np.eye(count, k=-1)
        return observation, transition, loadings

    def system(self, parameters: Parameters) -> System:
        observation, transition, loadings = self._skeleton
        observation, transition = observation.copy(), transition.copy()
        gain = loadings @ parameters.gammas
        gain[0] = parameters.alpha
        if self.trend:
            gain[1] = parameters.beta
            observation[1] = transition[0, 1] = transition[1, 1] = parameters.phi
        if self.p or self.q:
            arma = self.first_arma
            gain[arma] = self.p > 0
            observation[arma:] = np.concatenate([parameters.ar, parameters.ma])
            transition[:, arma:] += gain[:, None] * observation[arma:]
            if self.q:
                gain[arma + self.p] = 1.0
        return System(observation, transition, gain)


def _rotations(period: float, harmonics: int) -> Floats:
    angles = 2 * math.pi * np.arange(1, harmonics + 1) / period
    cosines, sines = np.diag(np.cos(angles) * (period != 2)), np.diag(np.sin(angles))
    return np.block([[cosines, sines], [-sines, cosines]])


def powers_applied(rows: Floats, matrix: Floats, count: int) -> tuple[Floats, Floats]:
    """rows · matrixᵏ stacked for k below `count` (up to a power of two), and the next power."""
    stacked = rows
    while len(stacked) < count * len(rows):
        stacked = np.concatenate([stacked, stacked @ matrix])
        matrix = matrix @ matrix
    return stacked, matrix


def one_step_errors(y: Floats, system: System, discount: Floats, seed: Floats) -> Floats:
    """The errors without a loop over time, as y less w'Dᵗx₀ less a convolution of y with w'Dᵗg.

    Each power t is split into a short and a long step, so that only √n vectors are formed.
    """
    size = y.size
    short, stride = powers_applied(system.observation[None], discount, math.isqrt(size) + 1)
    long, _ = powers_applied(np.array([seed, system.gain]), stride.T, -(-size // len(short)))
    products = long @ short.T
    from_seed, responses = products[0::2].ravel()[:size], products[1::2].ravel()[:size]
    errors = y - from_seed
    if size <= _LONGEST_DIRECT_CONVOLUTION:
        errors[1:] -= np.convolve(responses, y)[: size - 1]
    else:
        padded = 1 << (2 * size).bit_length()
        spectrum = np.fft.rfft(responses, padded) * np.fft.rfft(y, padded)
        errors[1:] -= np.fft.irfft(spectrum, padded)[: size - 1]
    return errors


def run(y: Floats, system: System, seed: Floats) -> tuple[Floats, Floats]:
    """The one-step errors, and the state after each observation (one a column)."""
    errors, states = np.empty(y.size), np.empty((seed.size, y.size))
    state = seed
    for time, value in enumerate(y):
        errors[time] = value - system.observation @ state
        states[:, time] = state = system.transition @ state + system.gain * errors[time]
    return errors, states


def forecast_moments(system: System, state: Floats, steps: int) -> tuple[Floats, Floats]:
    """The forecasts, and their variances in units of the error variance."""
    rows = powers_applied(system.observation[None], system.transition, steps)[0][:steps]
    responses = rows[:-1] @ system.gain
    return rows @ state, np.cumsum(np.concatenate([[1.0], responses**2]))


def sample_path(system: System, state: Floats, errors: Floats) -> Floats:
    """The values that follow `state` when these errors occur."""
    path = np.empty(errors.size)
    for time, error in enumerate(errors):
        path[time] = system.observation @ state + error
        state = system.transition @ state + system.gain * error
    return path
