"""What a sampler is, and how rejection samplers make long draws with array arithmetic."""

from abc import ABC, abstractmethod
from collections.abc import Callable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.random.stream import UniformStream

Uniform: TypeAlias = Callable[[], float]
# For each position in a block of uniforms: the variate that would start there, and how many
# uniforms it would use. A count of 0 means "too involved: ask the scalar code".
Lookahead: TypeAlias = tuple[Floats, Ints]

# Arrays of this length stay in the processor's cache.
BLOCK = 16384
_FEW = 200
# No lookahead reads further than this beyond its starting position.
_REACH = 8


class Sampler(ABC):
    """One distribution with fixed parameters."""

    @abstractmethod
    def one(self, uniform: Uniform) -> float:
        """Draw one variate, using exactly the uniforms that R uses."""

    def many(self, stream: UniformStream, count: int) -> Floats:
        uniform = stream.one
        return np.fromiter((self.one(uniform) for _ in range(count)), np.float64, count)


@dataclass(frozen=True)
class Constant(Sampler):
    """A degenerate distribution, or NaN for invalid parameters. It uses no uniforms."""

    value: float

    def one(self, uniform: Uniform) -> float:
        return self.value

    def many(self, stream: UniformStream, count: int) -> Floats:
        return np.full(count, self.value, dtype=np.float64)


@dataclass(frozen=True)
class Recipe(Sampler):
    """A distribution given by a function of other samplers."""

    draw: Callable[[Uniform], float]

    def one(self, uniform: Uniform) -> float:
        return self.draw(uniform)


class RejectionSampler(Sampler):
    """A sampler that uses a varying number of uniforms.

    Where a variate starts in the stream depends on all those before it. So the usual outcomes
    are computed for every possible start at once, and a light loop hops from start to start.
    """

    @abstractmethod
    def look_ahead(self, block: Floats) -> Lookahead:
        """The quick outcomes at each position of `block`; those near its end are not used."""

    def many(self, stream: UniformStream, count: int) -> Floats:
        variates = np.empty(count)
        done = 0
        while count - done > _FEW:
            part = self._from_block(stream, count - done)
            variates[done : done + part.size] = part
            done += part.size
        variates[done:] = super().many(stream, count - done)
        return variates

    def _from_block(self, stream: UniformStream, wanted: int) -> Floats:
        block = stream.peek(min(BLOCK, 4 * wanted))
        with np.errstate(all="ignore"):
            values, used = self.look_ahead(block)
        hops = used[:-_REACH].tolist()
        cursor = _Cursor(block)
        starts = []
        position = 0
        try:
            for _ in range(wanted):
                hop = hops[position]
                if not hop:
                    cursor.position = position
                    values[position] = self.one(cursor.uniform)
                    hop = cursor.position - position
                starts.append(position)
                position += hop
        except IndexError:
            pass  # the block has run out; the unfinished variate starts the next one
        stream.take(position)
        return values[starts]


class _Cursor:
    def __init__(self, block: Floats) -> None:
        self._item = block.item
        self.position = 0

    def uniform(self) -> float:
        self.position += 1
        return self._item(self.position - 1)


def later(block: Floats, steps: int) -> Floats:
    """The uniforms that come `steps` after each position."""
    return np.roll(block, -steps)
