"""The median as the STL program finds it, which R's robust fits depend on.

That program selects the two middle values by Hoare's partitioning (Chambers 1971, Communications
of the ACM 14, algorithm 410). When a split falls exactly between them it goes on with one side
only, and takes from the other whichever value was left next to the split.
"""

import numpy as np

from rlike.numerics.arrays import Floats

# Ranges of up to this many values are sorted outright.
_SORTED_RANGE = 11


def stl_median(x: Floats) -> float:
    """The median of `x`, except for the slip described above."""
    n = len(x)
    if n % 2:
        return float(np.median(x))
    values = x.copy()
    first, last, upper = 0, n - 1, n // 2
    while first < upper <= last and (last - first >= _SORTED_RANGE or first == 0):
        left_end, right_start = _partition(values, first, last)
        if (left_end, right_start) == (upper - 1, upper):
            if left_end - first <= last - right_start:
                return float(values[:upper].max() + values[upper]) / 2
            return float(values[upper - 1] + values[upper:].min()) / 2
        first, last = (first, left_end) if upper <= left_end else (right_start, last)
    return float(np.median(x))


def _partition(values: Floats, first: int, last: int) -> tuple[int, int]:
    """Split a range in place about a median of three; give the inner ends of the two sides."""
    samples = [first, (first + last) // 2, last]
    values[samples] = np.sort(values[samples])
    pivot, inside = values[samples[1]], values[first + 1 : last]
    # Two scans run towards each other, and exchange the values they stop at until they cross.
    rising = np.append(first + 1 + np.flatnonzero(inside >= pivot), last)
    falling = np.append(first + 1 + np.flatnonzero(inside <= pivot)[::-1], first)
    pairs = min(len(rising), len(falling))
    swaps = int(np.count_nonzero(rising[:pairs] <= falling[:pairs]))
    low, high = rising[:swaps], falling[:swaps]
    values[low], values[high] = values[high], values[low]
    left_end = np.flatnonzero(values[first : high[-1] if swaps else last] <= pivot)[-1]
    start = (low[-1] if swaps else first) + 1
    return first + int(left_end), int(start + np.argmax(values[start : last + 1] >= pivot))
