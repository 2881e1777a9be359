"""Sine and cosine regressors for seasonal patterns (Hyndman and Athanasopoulos 2018, 5.4)."""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


class FourierTerms(NamedTuple):
    """The regressors, with names such as "S1-12" for the first sine of period 12."""

    columns: Floats
    names: list[str]


def fourier_terms(times: Floats, periods: Sequence[float], orders: Sequence[int]) -> FourierTerms:
    """The first harmonics of each period, less repeats and sines that are always zero."""
    if len(periods) != len(orders):
        raise NumericsError("Number of periods does not match number of orders")
    if any(2 * order > period for order, period in zip(orders, periods)):
        raise NumericsError("K must be not be greater than period/2")
    labels: dict[float, str] = {}
    for period, order in zip(periods, orders):
        for harmonic in range(1, order + 1):
            labels.setdefault(harmonic / period, f"{harmonic}-{round(period)}")
    columns, names = [], []
    for frequency, label in labels.items():
        sine, cosine = _sine_and_cosine(2 * frequency * times)
        if frequency != 0.5:
            columns.append(sine)
            names.append(f"S{label}")
        columns.append(cosine)
        names.append(f"C{label}")
    return FourierTerms(np.array(columns).reshape(len(names), times.size).T, names)


def _sine_and_cosine(half_turns: Floats) -> tuple[Floats, Floats]:
    """sin(πx) and cos(πx), exactly zero at the quarter turns."""
    angle = np.fmod(half_turns, 2.0)
    sine = np.sin(np.pi * np.where(angle > 1, angle - 2, angle))
    cosine = np.cos(np.pi * angle)
    return np.where(angle % 1 == 0, 0.0, sine), np.where(angle % 1 == 0.5, 0.0, cosine)
