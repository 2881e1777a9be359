"""Drawing indices, with or without replacement and weights. Indices count from 0."""

from collections.abc import Iterator

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.random.sampler import BLOCK
from rlike.numerics.random.stream import UniformStream

_FEW = 8
_HUGE_POPULATION = 10**7
_MANY_LIKELY_ITEMS = 200


def index_below(stream: UniformStream, population: int, rounding: bool) -> int:
    """One index: by rejection on 16-bit pieces, or with `rounding` as before R 3.6."""
    if rounding:
        return int(population * stream.one())
    bits = (population - 1).bit_length()
    while True:
        index = 0
        for _ in range(bits // 16 + 1):
            index = index << 16 | int(stream.one() * 65536)
        index &= (1 << bits) - 1
        if index < population:
            return index


def _candidates(stream: UniformStream, population: int, count: int) -> Ints:
    """The next tries of `index_below`. Callers ask for no more than they are sure to need."""
    bits = (population - 1).bit_length()
    pieces = (stream.take(count * (bits // 16 + 1)) * 65536).astype(np.int64)
    candidates = np.zeros(count, dtype=np.int64)
    for piece in pieces.reshape(count, -1).T:
        candidates = candidates << 16 | piece
    return candidates & ((1 << bits) - 1)


def with_replacement(stream: UniformStream, population: int, size: int, rounding: bool) -> Ints:
    if rounding:
        return (population * stream.take(size)).astype(np.int64)
    chosen = np.empty(size, dtype=np.int64)
    done = 0
    while size - done > _FEW:
        candidates = _candidates(stream, population, size - done)
        accepted = candidates[candidates < population]
        chosen[done : done + accepted.size] = accepted
        done += accepted.size
    chosen[done:] = [index_below(stream, population, rounding) for _ in range(size - done)]
    return chosen


def _places(stream: UniformStream, population: int, size: int, rounding: bool) -> Iterator[int]:
    """An index below the population, then one below one less, and so on."""
    left, end = population, population - size
    while left > end:
        # So many are drawn before the indices need one bit fewer.
        batch = min(left - max(end, 1 << (left - 1).bit_length() >> 1), BLOCK)
        if rounding or batch <= _FEW:
            tries = [index_below(stream, left, rounding)]
        else:
            tries = _candidates(stream, left, batch).tolist()
        for place in tries:
            if place < left:
                yield place
                left -= 1


def without_replacement(stream: UniformStream, population: int, size: int, rounding: bool) -> Ints:
    chosen = np.empty(size, dtype=np.int64)
    if population > _HUGE_POPULATION and size <= population / 2:
        distinct: dict[int, None] = {}
        while len(distinct) < size:
            distinct[index_below(stream, population, rounding)] = None
        chosen[:] = list(distinct)
        return chosen
    urn, drawn = np.arange(population).data, chosen.data
    for k, place in enumerate(_places(stream, population, size, rounding)):
        drawn[k], urn[place] = urn[place], urn[population - k - 1]
    return chosen


def normalised(weights: Floats, at_least_positive: int = 1) -> Floats:
    if not np.isfinite(weights).all():
        raise NumericsError("NA in probability vector")
    if (weights < 0).any():
        raise NumericsError("negative probability")
    if np.count_nonzero(weights) < max(at_least_positive, 1):
        raise NumericsError("too few positive probabilities")
    return weights / np.cumsum(weights)[-1]


def weighted_with_replacement(
    stream: UniformStream, weights: Floats, size: int, rounding: bool
) -> Ints:
    prob = normalised(weights)
    if np.count_nonzero(prob.size * prob > 0.1) > _MANY_LIKELY_ITEMS:
        return _by_alias(stream, prob, size, rounding)
    order = _decreasing_order(prob.tolist())
    return order[np.searchsorted(np.cumsum(prob[order])[:-1], stream.take(size))]


def weighted_without_replacement(stream: UniformStream, weights: Floats, size: int) -> Ints:
    prob = normalised(weights, size)
    order = _decreasing_order(prob.tolist())
    chosen = np.empty(size, dtype=np.int64)
    mass = 1.0
    for k in range(size):
        place = np.searchsorted(np.cumsum(prob[order[:-1]]), mass * stream.one())
        chosen[k] = order[place]
        mass -= prob[chosen[k]]
        order = np.delete(order, place)
    return chosen


def _decreasing_order(keys: list[float]) -> Ints:
    """Heapsort (Williams 1964): where it leaves equal weights decides what R draws."""
    heap = list(range(len(keys)))

    def sift_down(parent: int, end: int) -> None:
        while (child := 2 * parent + 1) < end:
            if child + 1 < end and keys[heap[child + 1]] < keys[heap[child]]:
                child += 1
            if keys[heap[parent]] <= keys[heap[child]]:
                return
            heap[parent], heap[child] = heap[child], heap[parent]
            parent = child

    for parent in reversed(range(len(heap) // 2)):
        sift_down(parent, len(heap))
    for end in reversed(range(1, len(heap))):
        heap[0], heap[end] = heap[end], heap[0]
        sift_down(0, end)
    return np.array(heap, dtype=np.int64)


def _by_alias(stream: UniformStream, prob: Floats, size: int, rounding: bool) -> Ints:
    if rounding:
        heights, whole = np.modf(stream.take(size) * prob.size)
    else:
        pairs = [(index_below(stream, prob.size, False), stream.one()) for _ in range(size)]
        whole, heights = np.reshape(pairs, (size, 2)).T
    cells = whole.astype(np.int64)
    limits, aliases = _alias_table(prob)
    return np.where(heights < limits[cells], cells, aliases[cells])


def _alias_table(prob: Floats) -> tuple[Floats, Ints]:
    """Walker's table (1977): cell k gives k below its limit, and its alias above."""
    share = prob * prob.size
    queue = np.flatnonzero(share < 1).tolist()
    donors = np.flatnonzero(share >= 1).tolist()
    aliases = np.arange(prob.size)
    for cell in queue:
        if not donors:
            break
        aliases[cell] = donor = donors[-1]
        share[donor] += share[cell] - 1
        if share[donor] < 1:
            queue.append(donors.pop())
    return share, aliases
