"""Drawing indices, with or without replacement and weights. Indices count from 0."""

import numpy as np

from rlike.numerics.arrays import Floats, Ints
from rlike.numerics.errors import NumericsError
from rlike.numerics.random.stream import UniformStream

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


def with_replacement(stream: UniformStream, population: int, size: int, rounding: bool) -> Ints:
    if rounding:
        return (population * stream.take(size)).astype(np.int64)
    bits = (population - 1).bit_length()
    chosen = np.empty(size, dtype=np.int64)
    done = 0
    while size - done > 8:
        # No more candidates than places left, so that none is drawn in vain.
        pieces = (stream.take((size - done) * (bits // 16 + 1)) * 65536).astype(np.int64)
        candidates = np.zeros(size - done, dtype=np.int64)
        for piece in pieces.reshape(size - done, -1).T:
            candidates = candidates << 16 | piece
        candidates &= (1 << bits) - 1
        accepted = candidates[candidates < population]
        chosen[done : done + accepted.size] = accepted
        done += accepted.size
    chosen[done:] = [index_below(stream, population, rounding) for _ in range(size - done)]
    return chosen


def without_replacement(stream: UniformStream, population: int, size: int, rounding: bool) -> Ints:
    if population > _HUGE_POPULATION and size <= population / 2:
        distinct: dict[int, None] = {}
        while len(distinct) < size:
            distinct[index_below(stream, population, rounding)] = None
        return np.array(list(distinct), dtype=np.int64)
    moved: dict[int, int] = {}  # the last item of the urn fills each place that is emptied
    chosen = []
    for left in range(population, population - size, -1):
        place = index_below(stream, left, rounding)
        chosen.append(moved.get(place, place))
        moved[place] = moved.get(left - 1, left - 1)
    return np.array(chosen, dtype=np.int64)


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
