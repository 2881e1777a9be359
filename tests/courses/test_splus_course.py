"""The S-PLUS course functions from R code: published and independently computed figures."""

import re

import numpy as np
import pytest

from rlike.values import RError, as_floats, as_matrix, as_strings

AIRLINE = "model.pdq(d = 1, q = 1, D = 1, Q = 1, period = 12)"
ADDITIVE = "model.like.tseries(d = 1, D = 1, period = 12, q = c(1, 12, 13))"


def table_row(printed, heading, first_cell):
    """The numbers in the row that starts with `first_cell`, under `heading`."""
    section = printed.split(f"\n{heading}\n")[1]
    row = re.search(rf"^\s*{re.escape(first_cell)} (.*)", section, re.MULTILINE)
    return [float(cell) for cell in row[1].split()]


@pytest.mark.parametrize(
    ("gamma", "model", "coefficients", "deviance", "s", "q24", "first", "last"),
    [
        (0, AIRLINE, [0.401823, 0.556937], -489.3930, 0.036716, 23.620,
         [419.15, 450.42, 484.03], [400.59, 525.46, 689.25]),
        (0, ADDITIVE, [0.392251, 0.592991, -0.303949], -490.0477, 0.036498, 23.070,
         [418.61, 449.65, 482.99], [395.34, 524.10, 694.80]),
        (-0.3, AIRLINE, [0.435708, 0.583874], -1225.8266, 0.0022038, 24.819,
         [413.70, 452.18, 495.44], [390.42, 537.46, 765.43]),
    ],
)  # fmt: skip
def test_airline_fits(r, capsys, gamma, model, coefficients, deviance, s, q24, first, last):
    r(f"fit <- esti(AirPassengers, gamma = {gamma}, model = {model})")
    printed = capsys.readouterr().out
    estimates = as_floats(r("c(fit$model[[1]]$ma, fit$model[[2]]$ma)"))
    assert estimates[estimates != 0] == pytest.approx(coefficients, abs=1e-5)
    assert r("c(fit$n.used, fit$n.cond)").data.tolist() == [131, 13]
    assert r("fit$loglik") == pytest.approx(deviance, abs=1e-4)
    assert r("sqrt(fit$sigma2)") == pytest.approx(s, rel=5e-5)
    freedom = str(24 - len(coefficients))
    assert table_row(printed, "Ljung-Box Statistics", freedom)[0] == pytest.approx(q24, abs=1e-3)
    assert table_row(printed, "Forecasts", "1") == pytest.approx(first, abs=0.01)
    assert table_row(printed, "Forecasts", "24") == pytest.approx(last, abs=0.01)


def test_airline_report_names_its_components_and_has_no_constant(r, capsys):
    r("esti(AirPassengers, gamma = 0, model = model.pdq(d = 1, q = 1, D = 1, Q = 1))")
    printed = capsys.readouterr().out
    assert "Component 1 :: ma: 1 ndiff: 1 Component 2 :: ma: 1 ndiff: 1 period: 12" in printed
    assert "Constant term" not in printed
    errors = [
        table_row(printed, "Parameter Estimation Results", k)[1] for k in ("ma(1)", "ma(12*1)")
    ]
    assert errors == pytest.approx([0.08001, 0.07257], abs=1e-5)


def test_lynx_fits_match_published_s_plus_output(r):
    r("fit <- arima.mle(lynx, list(order = c(1, 0, 1)), xreg = 1)")
    assert as_floats(r("c(fit$model$ar, fit$model$ma)")) == pytest.approx(
        [0.54776, -0.61034], abs=1e-5
    )
    assert r("fit$reg.coef") == pytest.approx(1587.058, abs=2e-3)
    covariance = [0.008222784, 0.003866884, 0.003866884, 0.007371418]
    assert as_floats(r("fit$var.coef")) == pytest.approx(covariance, abs=1e-8)
    assert r("arima.mle(lynx - mean(lynx), list(ma = 0))$model$ma") == pytest.approx(
        -0.79335, abs=1e-5
    )


def test_intervention_equals_r_s_exact_likelihood_on_the_differenced_data(r):
    r(f"""
        y <- log(UKDriverDeaths); law <- as.numeric(1:198 >= 170)
        fit <- esti(y, model = {AIRLINE}, xreg.in = law, number.forecasts = 6)
        twice <- function(x) diff(diff(x), 12)
        exact <- arima(twice(y), c(0, 0, 1), c(0, 0, 1), xreg = twice(law[1:192]),
                       include.mean = FALSE, optim.control = list(reltol = 1e-13))
        levels <- arima(y, c(0, 1, 1), c(0, 1, 1), xreg = law[1:192], fixed = coef(exact))
    """)
    ours = as_floats(r("c(-fit$model[[1]]$ma, -fit$model[[2]]$ma, fit$reg.coef)"))
    assert ours == pytest.approx(as_floats(r("coef(exact)")), abs=1e-4)
    assert r("fit$loglik") == pytest.approx(r("-2 * exact$loglik"), abs=1e-6)
    kalman = r("predict(levels, 6, newxreg = law[193:198])$pred")
    assert as_floats(r('fit$forecasts[, "Forecast"]')) == pytest.approx(as_floats(kalman), abs=1e-4)


def test_transfer_function_equals_r_s_conditional_least_squares(r):
    r("""
        y <- diff(BJsales); inputs <- lead.matrix(diff(BJsales.lead), 3:5, number.forecasts = 3)
        fit <- esti(y, model = model.pdq(p = 2), xreg.in = inputs, number.forecasts = 3)
        css <- arima(y, c(2, 0, 0), xreg = inputs[1:149, ], method = "CSS",
                     optim.control = list(reltol = 1e-14))
        ahead <- predict(css, 3, newxreg = inputs[150:152, ])
    """)
    assert as_floats(r("c(fit$model$ar, fit$reg.coef)")) == pytest.approx(
        as_floats(r("coef(css)")), abs=1e-4
    )
    upper = as_floats(r("ahead$pred + qnorm(0.975) * ahead$se"))
    assert as_floats(r('fit$forecasts[, "Upper"]')) == pytest.approx(upper, abs=1e-4)


def test_arima_forecast_continues_the_series_and_agrees_with_esti(r):
    r("fit <- esti(lh, model = model.pdq(p = 1, q = 1), number.forecasts = 5)")
    r("ahead <- arima.forecast(lh, fit$model, end = 53, xreg = 1)")
    assert as_floats(r("tsp(ahead$mean)")).tolist() == [49, 53, 1]
    upper = as_floats(r("ahead$mean + qnorm(0.975) * ahead$std.err"))
    assert upper == pytest.approx(as_floats(r('fit$forecasts[, "Upper"]')))


def test_arima_diag_gives_box_pierce_tests_of_the_residuals(r):
    r("checks <- arima.diag(arima.mle(lh, list(ar = 0), xreg = 1), resid = TRUE)")
    direct = r("Box.test(checks$resid[-1], lag = 11, fitdf = 1)$p.value")
    assert r("checks$gof$p.value[10]") == pytest.approx(direct)
    assert r("is.na(checks$resid[1])") is True


def test_iden_reports_the_working_series(r, capsys):
    r("iden(AirPassengers, gamma = 0, d = 1, D = 1)")
    printed = capsys.readouterr().out
    assert "Standard deviation of the working series= 0.045848" in printed
    lags = [table_row(printed, "ACF", lag)[0] for lag in ("1", "3", "12")]
    assert lags == pytest.approx([-0.34112, -0.20214, -0.38661], abs=1e-5)


def test_roots_come_in_the_order_that_the_course_prints(r, capsys):
    r("arma.roots(c(.5, -.9, .1, .5)); arma.roots(c(1.6, .4))")
    rows = [line.split() for line in capsys.readouterr().out.splitlines()]
    assert [row[1:3] for row in rows[1:5]] == [
        ["0.1275", "0.8875"], ["0.1275", "-0.8875"], ["-1.8211", "0.0000"], ["1.3662", "0.0000"]
    ]  # fmt: skip
    assert rows[6:] == [["1", "0.5495", "0", "0.5495"], ["2", "-4.5495", "0", "4.5495"]]


def test_true_correlations_have_reversed_ma_signs(r):
    seasonal = as_floats(r("tacf(list(list(ma = 0.3), list(ma = 0.7, period = 12)))"))
    assert seasonal[[1, 11, 12, 13]] == pytest.approx(
        [-0.27523, 0.12930, -0.46980, 0.12930], abs=1e-5
    )
    ours, theirs = r("tpacf(list(ar = 0.9, ma = 0.4), 5)"), r("ARMAacf(0.9, -0.4, 5, pacf = TRUE)")
    assert as_floats(ours) == pytest.approx(as_floats(theirs))


def test_contour_corners(r):
    z = as_matrix(r(f"arima.contour(AirPassengers, {AIRLINE})$z"))
    assert (z[0, 0], z[-1, -1]) == pytest.approx((-711.795, -632.362), abs=1e-3)


def test_read_ts_asks_for_what_is_left_out(r, tmp_path):
    (tmp_path / "sales.dat").write_text("1 2 3\n\n4 5\n")
    answers = iter(["sales.dat", "Weekly sales", "Tonnes", "4", "1990", "3"])
    r.interpreter.read_line = lambda prompt: next(answers, None)
    r('d <- read.ts(path = "/no/such/folder/")')
    assert as_floats(r("tsp(d$time.series)")).tolist() == [1990.5, 1991.5, 4]
    assert as_strings(r("c(d$title, d$units)")) == ["Weekly sales", "Tonnes"]
    with pytest.raises(RError, match="'title'"):
        r('read.ts("sales.dat")')


def test_simulators_repeat_under_a_seed_and_restore_the_settings(r):
    r("set.seed(1); first <- iden.sim(); set.seed(1); second <- iden.sim()")
    assert r("identical(first, second)") is True
    r("""
        settings <- function() par(c("mfrow", "mar", "oma", "cex", "mgp", "pty"))
        par(mfrow = c(1, 2), mar = c(1, 2, 3, 4)); before <- settings()
        multiple.acf.sim(); multiple.ci.sim(); multiple.pi.sim(); multiple.probplot.sim()
        show.acf(lh); arma.roots(0.5)
    """)
    assert r("identical(before, settings())") is True


def test_too_few_regressor_rows_shorten_the_forecasts(r):
    r("fit <- suppressWarnings(esti(lh, model = model.pdq(p = 1), xreg.in = sin(1:50)))")
    assert np.shape(as_matrix(r("fit$forecasts"))) == (2, 3)


def test_the_course_never_masks_a_package(r):
    r("library(astsa)")
    assert r("identical(tsplot, astsa::tsplot)") is True


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("iden(letters)", "numeric series"),
        ("iden(rep(1, 20))", "constant"),
        ("iden(diff(Nile), gamma = 0)", "positive data"),
        ("iden(presidents)", "missing"),
        ("iden(lh, d = -1)", "whole number"),
        ("esti(lh, model = 3)", "must be a list"),
        ("esti(lh, model = list(arr = 0.5))", "component"),
        ("esti(lh, model = model.pdq(Q = 1))", "period"),
        ("esti(lh, model = model.pdq(p = 1), xreg.in = 1:10)", "10 rows"),
        ("tacf(list(ar = 1.1))", "not stationary"),
        ("data.subset(lh, first = 5, end = 2)", "in order"),
    ],
)
def test_bad_input_says_what_is_wrong(r, code, message):
    with pytest.raises(RError, match=message):
        r(code)
