import numpy as np
import pytest

from rlike.numerics.random import Generator

# From GNU R 4.2.2: after set.seed(7), the sum of 12000 variates and the next runif(1).
REFERENCE = [
    ("uniform", (), 6009.49542343, 0.451342560351),
    ("normal", (2, 3), 24208.7288595, 0.482895566849),
    ("exponential", (2,), 24118.0608595, 0.0574024158996),
    ("gamma", (0.3,), 3705.89771354, 0.313833599677),
    ("gamma", (1,), 11952.5995751, 0.754457084229),
    ("gamma", (5,), 60033.4763015, 0.570576887811),
    ("gamma", (50,), 600651.751815, 0.266164775472),
    ("student", (1.2,), 1908.01502039, 0.614899957087),
    ("student", (5,), -193.772533959, 0.574730765773),
    ("poisson", (3,), 36085, 0.451342560351),
    ("poisson", (10,), 120636, 0.0129410608206),
    ("poisson", (1000,), 12002509, 0.75002634828),
    ("binomial", (20, 0.8), 191944, 0.451342560351),
    ("binomial", (100, 0.69), 828558, 0.363755798666),
    ("binomial", (100000, 0.3), 360020166, 0.805495198583),
    ("beta", (0.3, 4), 842.738843911, 0.926720574498),
    ("beta", (5, 2), 8577.22932452, 0.847631704994),
    ("geometric", (0.1,), 107875, 0.817354042549),
    ("negative_binomial", (3, 0.2), 144413, 0.953848388046),
    ("variance_ratio", (3, 7), 16753.441306, 0.504247583449),
    ("weibull", (2, 3), 31847.8443045, 0.451342560351),
    ("logistic", (0, 1), 98.5153054064, 0.451342560351),
]


@pytest.mark.parametrize(("method", "parameters", "total", "next_uniform"), REFERENCE)
def test_long_draw_is_rs(method, parameters, total, next_uniform):
    generator = Generator(7)
    assert getattr(generator, method)(12000, *parameters).sum() == pytest.approx(total, rel=1e-10)
    assert generator.one_uniform() == pytest.approx(next_uniform, rel=1e-10)


@pytest.mark.parametrize(("method", "parameters"), [row[:2] for row in REFERENCE])
def test_single_draws_equal_one_long_draw(method, parameters):
    draw = getattr(Generator(3), method)
    singly = np.concatenate([draw(1, *parameters) for _ in range(400)])
    np.testing.assert_allclose(singly, getattr(Generator(3), method)(400, *parameters), rtol=1e-13)


def test_state_taken_between_single_draws_resumes_the_stream():
    generator, other = Generator(1), Generator(2)
    generator.one_normal()
    other.stream.set_state(*generator.stream.get_state())
    assert other.uniform(700).tolist() == Generator(1).uniform(702)[2:].tolist()


def test_invalid_and_degenerate_parameters_use_no_uniforms():
    drawn = Generator(1).normal(3, 5, np.array([-1.0, 0.0, 1.0]))
    np.testing.assert_array_equal(drawn, [np.nan, 5, 5 + Generator(1).one_normal()])
