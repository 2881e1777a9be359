import numpy as np
import pytest

import rlike


def test_values_go_in_and_come_back():
    session = rlike.Session()
    values = {"n": 3, "x": 0.5, "flag": True, "name": "a", "nothing": None, "big": 2**40}
    session["values"] = values
    assert session["values"] == values
    session["m"] = np.arange(6.0).reshape(2, 3)
    assert session.eval("m[1, 2]") == 1.0
    np.testing.assert_array_equal(session.eval("t(m)"), np.arange(6.0).reshape(2, 3).T)
    session["gaps"] = [1, None, 3]
    np.testing.assert_array_equal(session.eval("gaps + 1L"), [2, np.nan, 4])
    assert session.eval("data.frame(f = factor(c('u', 'v')))")["f"].tolist() == ["u", "v"]


def test_arrays_are_copied_both_ways():
    session, x = rlike.Session(), np.zeros(2)
    session["x"] = x
    x[0] = session["x"][1] = 9
    assert session["x"].tolist() == [0, 0]


def test_a_fit_is_a_dict():
    fit = rlike.Session().eval("arima(lh, order = c(1, 0, 0))")
    np.testing.assert_allclose(fit["coef"], [0.5739, 2.4133], atol=1e-4)


def test_errors():
    session = rlike.Session()
    with pytest.raises(rlike.RError, match="too short"):
        session.eval("stop('too short')")
    with pytest.raises(rlike.RError, match="unexpected end of input"):
        session.eval("f(")
    with pytest.raises(KeyError):
        session["nope"]
    with pytest.raises(TypeError, match="cannot convert a set"):
        session["s"] = {1}


def test_sessions_are_independent():
    first, second = rlike.Session(), rlike.Session()
    first.eval("x <- 1; options(digits = 3); library(tseries); set.seed(1)")
    second.eval("set.seed(1); runif(5)")
    assert "x" not in second and "adf.test" not in second
    assert second.eval("format(pi)") == "3.141593"
    assert first.eval("runif(1)") == pytest.approx(0.2655087)


def test_plots_go_to_a_folder(tmp_path):
    with rlike.Session(plots=tmp_path) as session:
        session.eval("plot(lh)")
    assert len(list(tmp_path.glob("*.png"))) == 1
