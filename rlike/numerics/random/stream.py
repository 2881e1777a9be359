"""The uniform stream: the Mersenne Twister (Matsumoto and Nishimura 1998), seeded as in R."""

import os
from collections.abc import Sequence
from typing import Any

import numpy as np

from rlike.numerics.arrays import Floats

STATE_WORDS = 624
_WORD_TO_UNIT = 2.3283064365386963e-10
# What a zero word becomes, so that a variate is never 0.
_SMALLEST = 0.5 * 2.328306437080797e-10
# The state is filled from the congruential generator x -> 69069x + 1, after discarding this many.
_DISCARDED = 51


def _seed_words(seed: int) -> list[int]:
    words = []
    for _ in range(_DISCARDED + STATE_WORDS):
        seed = (69069 * seed + 1) & 0xFFFFFFFF
        words.append(seed)
    return words[_DISCARDED:]


class UniformStream:
    """Uniform variates on (0, 1), singly or in bulk, from one sequence.

    Single variates are served from a list made in advance, as a NumPy call each would dominate a
    simulation loop.
    """

    def __init__(self, seed: int | None = None) -> None:
        self._twister = np.random.MT19937(0)
        self._ahead: list[float] = []  # the next variate is last
        self._state_before_ahead: Any = None
        self.seed(seed)

    def seed(self, seed: int | None) -> None:
        """Start the sequence of `set.seed(seed)`, or an unpredictable one for None."""
        if seed is None:
            seed = int.from_bytes(os.urandom(4))
        self.set_state(STATE_WORDS, _seed_words(seed))

    def get_state(self) -> tuple[int, list[int]]:
        """The position in the state vector, and its unsigned words."""
        self._return_unused()
        state = self._twister.state["state"]
        return int(state["pos"]), state["key"].tolist()

    def set_state(self, position: int, words: Sequence[int]) -> None:
        self._ahead.clear()
        state: Any = {"bit_generator": "MT19937", "state": {"key": words, "pos": position}}
        self._twister.state = state

    def one(self) -> float:
        if not self._ahead:
            self._state_before_ahead = self._twister.state
            self._ahead = self._generate(STATE_WORDS)[::-1].tolist()
        return self._ahead.pop()

    def take(self, count: int) -> Floats:
        if not self._ahead:
            return self._generate(count)
        keep = max(len(self._ahead) - count, 0)
        ready = np.array(self._ahead[keep:][::-1], dtype=np.float64)
        del self._ahead[keep:]
        if ready.size == count:
            return ready
        return np.concatenate([ready, self._generate(count - ready.size)])

    def peek(self, count: int) -> Floats:
        """The next variates, without using them up."""
        self._return_unused()
        state = self._twister.state
        variates = self._generate(count)
        self._twister.state = state
        return variates

    def _generate(self, count: int) -> Floats:
        variates = self._twister.random_raw(count).view(np.int64) * _WORD_TO_UNIT
        return np.maximum(variates, _SMALLEST, out=variates)

    def _return_unused(self) -> None:
        if self._ahead:
            self._twister.state = self._state_before_ahead
            self._twister.random_raw(STATE_WORDS - len(self._ahead))
            self._ahead.clear()
