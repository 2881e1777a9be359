import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from rlike.graphics.charts.histogram import bin_counts, round_breaks
from rlike.graphics.ticks import axis_limits, linear_axis, pretty_steps

NUMBERS = st.floats(-1e9, 1e9).map(lambda x: round(x, 4))


@given(NUMBERS, NUMBERS, st.integers(1, 30))
def test_round_steps_cover_the_range(a, b, intervals):
    low, high = sorted((a, b))
    steps = pretty_steps(low, high, intervals)
    slack = 1e-6 * steps.unit + 1e-15 * max(-low, high)
    assert steps.values()[0] <= low + slack and steps.values()[-1] >= high - slack
    assert f"{steps.unit:e}"[:8] in ("1.000000", "2.000000", "5.000000")


@given(NUMBERS, NUMBERS)
def test_ticks_lie_on_the_axis(a, b):
    start, stop = axis_limits(a, b, padded=True)
    first, last, count = linear_axis(start, stop, 5)
    slack = 1e-3 * abs(stop - start)
    assert 1 <= count <= 10
    assert all(min(start, stop) - slack <= t <= max(start, stop) + slack for t in (first, last))


@given(st.lists(st.integers(-500, 500), min_size=1, max_size=50), st.booleans())
def test_a_histogram_counts_every_value(tenths, right):
    values = np.array(tenths) / 10
    assert bin_counts(values, round_breaks(values, 7), right, True).sum() == len(values)
