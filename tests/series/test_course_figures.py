"""The figures that two course handouts print, for the data that rlike bundles.

They are "ARIMA Models for Time Series with R. Practical Cases" (UPC) and a notebook on the price
of bread. Each figure is held to half a unit in the last digit that the handout shows.
"""

from decimal import Decimal

import pytest

from rlike.values import as_floats

SETUP = """
    air <- log(AirPassengers)
    yearly <- diff(air, lag = 12)
    both <- diff(yearly)
    years <- matrix(AirPassengers, nrow = 12)
    spread <- function() summary(lm(apply(years, 2, sd) ~ colMeans(years)))
    figures <- function(x, order, seasonal) {
      fit <- arima(x, order, list(order = seasonal, period = 12))
      c(coef(fit), sqrt(diag(vcov(fit))), fit$sigma2, fit$loglik, fit$aic)
    }
"""
FIGURES = {
    "ARMAacf(0.9, lag.max = 10)": "1.000000 0.900000 0.810000 0.729000 0.656100 0.590490 0.531441"
    " 0.4782969 0.430467 0.387420 0.348678",
    "roots <- polyroot(c(1, -0.75, 0.625)); c(Re(roots), Im(roots), Mod(roots))": "0.6 0.6"
    " 1.113553 -1.113553 1.264911 1.264911",
    "ARMAtoMA(c(1, -0.25), lag.max = 10)": "1.00000000 0.75000000 0.50000000 0.31250000 0.18750000"
    " 0.10937500 0.06250000 0.03515625 0.01953125 0.01074219",
    "t(coef(spread()))": "-11.403254 1.982789 -5.751 0.000185 0.188613 0.006577 28.676 6.19e-11",
    "with(spread(), c(sigma, df[2], r.squared, adj.r.squared))": "2.528 10 0.988 0.9868",
    "f <- spread()$fstatistic; c(f, pf(f[1], f[2], f[3], lower.tail = FALSE))": "822.3 1 10"
    " 6.192e-11",
    "c(var(air), var(yearly), var(both), var(diff(both)), mean(both))": "0.1948838 0.003800061"
    " 0.002102066 0.005669296 0.0002908799",
    "figures(air, c(3, 1, 0), c(0, 1, 1))": "-0.3698 -0.1026 -0.1071 -0.5492"
    " 0.0872 0.0922 0.0873 0.0765 0.001348 244.76 -479.52",
    "figures(air, c(1, 1, 0), c(0, 1, 1))": "-0.3395 -0.5619 0.0822 0.0748 0.001367 243.74 -481.49",
    "figures(air, c(0, 1, 1), c(0, 1, 1))": "-0.4018 -0.5569 0.0896 0.0731 0.001348 244.7 -483.4",
    "figures(both, c(0, 0, 1), c(0, 0, 1))": "-0.4021 -0.5577 -2e-04 0.0897 0.0732 1e-03"
    " 0.001348 244.71 -481.42",
    # The bread prices are not bundled, but these steps need only the printed estimates.
    "t <- 0.6429 / 0.0678; c(t, 2 * pt(t, 121, lower.tail = FALSE))": "9.48230088495575"
    " 2.756085975e-16",
    "t <- -0.1235 / 0.0892; c(t, 2 * pt(t, 120))": "-1.38452914798206 0.168765584887",
    "qt(0.975, 121)": "1.979763762505",
    "5.6608 + 0.6429 * (6.1 - 5.6608) + c(0, -1, 1) * qt(0.975, 121) * sqrt(0.8655)": "5.94316168"
    " 4.101342858118 7.784980501882",
}


@pytest.mark.parametrize("code", FIGURES)
def test_gives_the_printed_figures(r, code):
    printed = [Decimal(figure) for figure in FIGURES[code].split()]
    expected = [
        pytest.approx(float(figure), abs=0.5 * 10.0 ** figure.as_tuple().exponent, rel=0)
        for figure in printed
    ]
    assert as_floats(r(f"{SETUP}\n{code}")).tolist() == expected
