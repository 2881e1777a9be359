"""The figures on the slides of Monash University's ETW3420, topic 6 (ARIMA models).

The slides were made with forecast 8.4. Figures that their scan has damaged are left out.
"""

import pytest

from rlike.values import as_floats, as_ints


@pytest.fixture
def numbers(r):
    r("library(fpp2)")
    return lambda code: as_floats(r(code)).tolist()


def shown(figures):
    """Figures as a slide prints them, each good to one unit in its last place."""
    return [
        pytest.approx(float(figure), abs=1.01 * 10.0 ** -len(figure.partition(".")[2]))
        for figure in figures.split()
    ]


SUMMARY = "c(fit$sigma2, fit$loglik, fit$aic, fit$aicc, fit$bic)"


def ljung_box(numbers, lag=""):
    return numbers(f"unlist(checkresiduals(fit, {lag} plot = FALSE)[1:3])")


def test_differencing(numbers):
    assert numbers("urca::ur.kpss(diff(goog))@teststat") == shown("0.0324")
    assert numbers("c(ndiffs(goog), nsdiffs(log(usmelec)))") == [1, 1]
    assert numbers("ndiffs(diff(log(usmelec), lag = 12))") == [1]


def test_electrical_equipment(numbers):
    fit = 'fit <- Arima(seasadj(stl(elecequip, s.window = "periodic")), order = c(3, 1, 1))'
    assert numbers(f"coef({fit})") == shown("0.0044 0.0916 0.3698 -0.3921")
    assert numbers(SUMMARY) == shown("9.577 -492.69 995.38 995.70 1011.72")
    assert ljung_box(numbers) == shown("24.034 20.0 0.2409")


def test_internet_usage(numbers):
    assert numbers("coef(auto.arima(internet))") == shown("0.6504 0.5256")
    fit = "fit <- auto.arima(internet, stepwise = FALSE, approximation = FALSE)"
    assert numbers(f"coef({fit})") == shown("1.1513 -0.6612 0.3407")
    assert numbers(SUMMARY) == shown("9.656 -252.00 511.99 512.42 522.37")
    assert ljung_box(numbers) == shown("4.4913 7.0 0.7218")


def test_european_retail_trade(numbers):
    assert numbers("Arima(euretail, c(0, 1, 2), c(0, 1, 1))$aicc") == shown("74.27")
    fit = "fit <- Arima(euretail, c(0, 1, 3), c(0, 1, 1))"
    assert numbers(f"coef({fit})") == shown("0.2630 0.3694 0.4200 -0.6636")
    assert numbers(SUMMARY) == shown("0.156 -28.63 67.26 68.39 77.65")
    assert ljung_box(numbers) == shown("0.51128 4.0 0.9724")


@pytest.mark.parametrize(
    ("order", "seasonal", "aicc", "rmse"),
    [
        ("3, 0, 1", "0, 1, 2", "-485.48", "0.0622"),
        ("3, 0, 1", "1, 1, 1", "-484.25", "0.0630"),
        ("3, 0, 1", "0, 1, 1", "-483.67", "0.0644"),
        ("3, 0, 1", "2, 1, 0", "-476.31", "0.0646"),
        ("3, 0, 0", "2, 1, 0", "-475.12", "0.0661"),
        ("3, 0, 2", "2, 1, 0", "-474.88", "0.0645"),
        ("4, 1, 1", "2, 1, 2", "-487.40", "0.0615"),
    ],
)
def test_drug_sales_tables(r, numbers, order, seasonal, aicc, rmse):
    r(f"model <- function(y) Arima(y, c({order}), c({seasonal}), lambda = 0)")
    assert numbers("model(h02)$aicc") == shown(aicc)
    assert numbers('accuracy(forecast(model(head(h02, -24))), h02)[2, "RMSE"]') == shown(rmse)


def test_drug_sales_residuals(r, numbers):
    r("fit <- Arima(h02, c(3, 0, 1), c(0, 1, 2), lambda = 0)")
    assert numbers(SUMMARY) == shown("0.004278 250.04 -486.08 -485.48 -463.28")
    assert ljung_box(numbers, "lag = 36,") == shown("50.712 30.0 0.01045")


@pytest.mark.parametrize(
    ("data", "today", "on_the_slides", "summary"),
    [
        ("uschange[, 1]", "103101", "202", "0.3511 -165.14 342.28 342.75 361.67"),
        ("euretail", "013011", "112011", "0.1587 -29.62 69.24 70.38 79.63"),
        ("h02, lambda = 0", "211012", "213011", "0.004203 250.8 -487.6 -486.99 -464.83"),
    ],
)
def test_searches_that_have_changed_since(r, numbers, data, today, on_the_slides, summary):
    def orders():
        return "".join(map(str, as_ints(r(f"arimaorder(fit <- auto.arima({data}))"))[:6]))

    assert orders() == today
    r('options(rlike.forecast = "8.4")')
    assert orders() == on_the_slides
    assert numbers(SUMMARY) == shown(summary)
