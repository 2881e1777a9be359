"""The line that follows R's error text."""

import pytest

from rlike.shell.hints import hint_for
from rlike.values import RError

HINTS = {
    "forecast::forecast(arima(lh), h = -1)": "In this call `h` is negative.",
    "diag(2) %*% diag(3)": "In this call `x` is a 2 x 2 matrix and `y` is a 3 x 3 matrix.",
    "decompose(lh)": "In this call `x` is a series of length 48 at frequency 1.",
    # The failing `arima` is sarima's own, and so is the default that fails in `lag.plot`.
    "astsa::sarima(lh, 1, d = NA)": "In this call `d` is NA.",
    "lag.plot(lh, lags = NULL)": "In this call `lags` is NULL.",
    "read.csv('C:/week 3/x.csv')": "Put 'x.csv' beside the script, or name its folder with --data.",
    # R's text names the argument.
    "arima(lh, order = c(1, 0))": None,
    # The arguments of the outer call are not at fault.
    "plot(1 + 'a', type = NULL)": None,
    "sapply(1:3, function(i) stop('no'))": None,
    "lines(1:3)": None,
}


@pytest.mark.parametrize("code", HINTS)
def test_hint(r, code):
    with pytest.raises(RError) as caught:
        r(code)
    assert hint_for(caught.value) == HINTS[code]
