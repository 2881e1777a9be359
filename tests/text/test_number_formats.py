import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from rlike.printing import (
    Marks,
    apply_marks,
    common_format,
    display_width,
    format_number,
    format_numbers,
)

finite = st.floats(allow_nan=False, allow_infinity=False, min_value=-1e300, max_value=1e300)


@given(st.lists(finite, min_size=1, max_size=8), st.integers(1, 15))
def test_numbers_share_a_width_and_keep_their_digits(numbers, digits):
    texts = format_numbers(np.array(numbers), digits)
    assert len(set(map(len, texts))) == 1
    for number, text in zip(numbers, texts):
        assert float(text) == pytest.approx(number, rel=10.0 ** (1 - digits), abs=5e-324)


@pytest.mark.parametrize("seed", range(20))
def test_long_vectors_take_the_format_of_short_ones(seed):
    rng = np.random.default_rng(seed)
    numbers = np.round(rng.normal(size=5), seed % 9) * 10.0 ** rng.integers(-8, 9)
    assert common_format(np.tile(numbers, 20)) == common_format(numbers)


@given(finite, st.integers(1, 15))
def test_one_number_is_formatted_like_a_vector_of_one(number, digits):
    assert format_number(number, digits) == format_numbers(np.array([number]), digits)[0].strip()


@given(st.integers(-(10**15), 10**15))
def test_big_marks_group_thousands(number):
    assert apply_marks([str(number)], Marks(big_mark=",")) == [f"{number:,}"]


def test_wide_and_combining_characters():
    assert [display_width(text) for text in ("日本", "e\u0301", "a\tb")] == [4, 1, 2]
