"""Results that are zero but for rounding, which students print, have GNU R's rounding error."""

import numpy as np
import pytest

from rlike.numerics.plain_algebra import eliminate, product
from rlike.values import as_float


@pytest.mark.skipif(np.finfo(np.longdouble).nmant != 63, reason="needs x86 extended precision")
@pytest.mark.parametrize(
    ("code", "in_r"),
    [
        ("sum(decompose(co2)$figure)", 4.163336e-17),
        ("cor(residuals(lm(lh ~ time(lh))), time(lh))", 2.228297e-18),
        ("acf(lh, plot = FALSE)$acf[1] - 1", -2.220446e-16),
    ],
)
def test_a_zero_has_the_rounding_error_it_has_in_r(r, code, in_r):
    assert as_float(r(code)) == pytest.approx(in_r, rel=1e-6, abs=0)


def test_an_inverse_times_its_matrix_is_r_s_near_identity():
    matrix = np.array([[1, 0.6, 0.3], [0.6, 1, 0.6], [0.3, 0.6, 1]])
    first_row = product(eliminate(matrix, np.eye(3)), matrix)[0]
    assert first_row == pytest.approx([1, 9.714451e-17, 5.551115e-17], rel=1e-6, abs=0)
