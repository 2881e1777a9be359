"""`auto.arima` as an R function: the older release, and the progress bar."""

import sys

import pytest

from rlike.values import RError, as_float, as_ints
from rlike_builtins.forecast import search_reports

CONSUMPTION = 'uschange[, "Consumption"]'


@pytest.mark.parametrize(
    ("release", "data", "orders", "aicc"),
    [
        # The first three are on the Monash slides.
        ("8.4", CONSUMPTION, [2, 0, 2], 342.75),
        ("8.4", "euretail", [1, 1, 2, 0, 1, 1, 4], 70.38),
        ("8.4", "h02, lambda = 0", [2, 1, 3, 0, 1, 1, 12], -486.99),
        ("8.20", CONSUMPTION, [1, 0, 3, 1, 0, 1, 4], 343.48),
        ("8.20", "euretail", [0, 1, 3, 0, 1, 1, 4], 68.39),
        ("8.20", "h02, lambda = 0", [2, 1, 1, 0, 1, 2, 12], -484.05),
    ],
)
def test_each_release_chooses_its_own_model(r, release, data, orders, aicc):
    r(f'library(fpp2); options(rlike.forecast = "{release}"); fit <- auto.arima({data})')
    assert as_ints(r("arimaorder(fit)")).tolist() == orders
    assert as_float(r("fit$aicc")) == pytest.approx(aicc, abs=0.005)


def test_the_older_release_words_the_variance_its_own_way(r, capsys):
    r(f'library(fpp2); options(rlike.forecast = "8.4"); print(Arima({CONSUMPTION}, c(2, 0, 2)))')
    assert "sigma^2 estimated as 0.3511:  log likelihood=-165.14\n" in capsys.readouterr().out


def test_an_unknown_release_is_refused(r):
    with pytest.raises(RError, match="rlike.forecast"):
        r('options(rlike.forecast = "7"); forecast::auto.arima(lh)')


@pytest.mark.parametrize(
    ("terminal", "delay", "shown"), [(True, 0, True), (False, 0, False), (True, 600, False)]
)
def test_only_a_slow_search_on_a_terminal_shows_progress(
    r, capsys, monkeypatch, terminal, delay, shown
):
    r("library(forecast)")
    monkeypatch.setattr(search_reports, "_QUIET_SECONDS", delay)
    monkeypatch.setattr(sys.stderr, "isatty", lambda: terminal)
    r("auto.arima(lh, stepwise = FALSE, max.order = 1)")
    out, err = capsys.readouterr()
    assert out == ""
    assert ("6/6 models" in err) == shown
    assert err.endswith("\r\x1b[K") == shown


def test_a_weekly_model_is_rejected_as_in_gnu_r(r):
    """Its smallest root is 1.01004, but `polyroot` puts it below the limit of 1.01."""
    search = "auto.arima(astsa::cmort, d = 0, D = 1, max.Q = 0, nmodels = 5, trace = TRUE)"
    line = r(f"library(forecast); capture.output(invisible({search}))[4]")
    assert line == " ARIMA(2,0,2)(1,1,0)[52] with drift         : Inf"
