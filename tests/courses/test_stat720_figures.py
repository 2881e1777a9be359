"""The figures that the STAT 720 lecture prints for `nhtemp` and `AirPassengers`.

Coefficients of its overfitted models are left out: GNU R itself moves them under rounding noise.
"""

import pytest

from rlike.values import as_floats


def rounded(r, code, places):
    return [round(value, places) for value in as_floats(r(code)).tolist()]


def test_temperature_models_chosen_by_aic_and_bic(r):
    r("""
        library(tscourse)
        orders <- expand.grid(p = 0:3, q = 0:3)
        fits <- Map(function(p, q) arima(diff(c(nhtemp)), c(p, 0, q), include.mean = FALSE),
                    orders$p, orders$q)
        by_aic <- arima(c(nhtemp), c(1, 1, 2))
        by_bic <- arima(c(nhtemp), c(0, 1, 1))
    """)
    assert rounded(r, "unlist(orders[which.min(sapply(fits, AIC)), ])", 0) == [1, 2]
    assert rounded(r, "unlist(orders[which.min(sapply(fits, BIC)), ])", 0) == [0, 1]
    assert r("by_aic$coef[[1]]") == pytest.approx(-0.9997, abs=1e-4)
    assert rounded(r, "c(by_aic$loglik, by_aic$aic)", 2) == [-89.56, 187.12]
    assert rounded(r, "c(by_bic$coef, sqrt(by_bic$var.coef))", 4) == [-0.7983, 0.0956]
    assert rounded(r, "by_bic$sigma2", 3) == [1.291]
    assert rounded(r, "c(by_bic$loglik, by_bic$aic)", 2) == [-91.76, 187.52]
    assert rounded(r, "WNtest.LB(by_bic$resid, k = 2, nparms = 1)", 7) == [0.5050558]


def test_first_seasonal_model_of_the_airline_passengers(r):
    r("fit <- arima(AirPassengers, c(1, 1, 1), c(1, 1, 1))")
    assert rounded(r, "c(fit$sigma2, fit$aic)", 1) == [130.8, 1022.3]
    assert rounded(r, "fit$loglik", 2) == [-506.15]


def test_seasonal_model_chosen_by_aic(r):
    r("fit <- arima(AirPassengers, c(1, 1, 2), c(1, 1, 2))")
    assert rounded(r, "fit$loglik", 2) == [-499.16]
    assert r("sqrt(fit$var.coef[6, 6])") == pytest.approx(0.1192, abs=2e-4)


def test_seasonal_model_chosen_by_bic(r):
    r("fit <- arima(AirPassengers, c(1, 1, 0), c(0, 1, 0))")
    assert rounded(r, "c(fit$coef, sqrt(fit$var.coef))", 4) == [-0.3076, 0.0828]
    assert rounded(r, "fit$sigma2", 0) == [137]
    assert rounded(r, "c(fit$loglik, fit$aic)", 2) == [-508.2, 1020.39]
    r('test <- Box.test(fit$resid, type = "Ljung-Box", fitdf = 2, lag = 3)')
    assert rounded(r, "c(test$statistic, test$parameter, test$p.value)", 4) == [2.1689, 1, 0.1408]


def test_search_of_81_seasonal_models(r):
    r("""
        orders <- expand.grid(p = 0:2, q = 0:2, P = 0:2, Q = 0:2)
        criteria <- function(p, q, P, Q) tryCatch({
            fit <- suppressWarnings(arima(AirPassengers, c(p, 1, q), c(P, 1, Q)))
            c(AIC(fit), BIC(fit))
        }, error = function(e) c(NA, NA))
        scores <- do.call(mapply, c(criteria, orders))
    """)
    assert rounded(r, "unlist(orders[which.min(scores[1, ]), ])", 0) == [1, 2, 1, 2]
    assert rounded(r, "unlist(orders[which.min(scores[2, ]), ])", 0) == [1, 0, 0, 0]
    assert rounded(r, "min(scores[1, ], na.rm = TRUE)", 1) == [1012.3]
