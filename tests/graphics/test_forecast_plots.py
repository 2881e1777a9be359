"""The plots of the forecast package, by what they leave in the display list."""

import numpy as np
import pytest

from rlike.graphics.display import Lines, Shape
from rlike.values import RError, as_floats


@pytest.fixture(autouse=True)
def forecasts(r):
    r("library(fpp2); fc <- snaive(UKgas, h = 7)")


def fills(page):
    return [shape.fill for shape in page.data(Shape)]


def colours(page, points):
    return [line.stroke.colour for line in page.data(Lines) if len(line.points) == points]


def test_a_forecast_in_base_graphics(r, draw):
    (page,) = draw("plot(fc, include = 20)")
    assert fills(page) == ["#DBDBDF", "#B1B5CE"]
    history, future = (page.user(line) for line in page.data(Lines))
    assert history[:, 1] == pytest.approx(as_floats(r("tail(UKgas, 20)")))
    assert future[:, 0] == pytest.approx(1987 + np.arange(7) / 4)
    assert page.user(page.data(Shape)[0])[:7, 1] == pytest.approx(as_floats(r("fc$lower[, 2]")))
    assert "Forecasts from Seasonal naive method" in page.texts


def test_tsdisplay_has_three_panels_and_restores_the_page(draw):
    first, second = draw("tsdisplay(UKgas); plot(1:3)")
    assert (len(first.panels), len(second.panels)) == (3, 1)
    assert {"UKgas", "ACF", "PACF"} <= set(first.texts)


def test_acf_has_its_ticks_at_the_seasons(draw):
    (page,) = draw("Acf(co2)")
    assert {"6", "12", "18", "24"} <= set(page.texts)


def test_seasonplot_labels_each_year(draw):
    (page,) = draw("seasonplot(USAccDeaths, year.labels = TRUE)")
    assert len(colours(page, 12)) == 6
    assert {"1973", "1978", "Jan", "Month"} <= set(page.texts)


def test_autoplot_shades_the_intervals_as_r_does(draw):
    (page,) = draw("print(autoplot(fc))")
    assert [fill for fill in fills(page) if fill != "#EBEBEB"] == ["#C3C3F6", "#7D7DEF"]
    assert colours(page, 7) == ["#0000CC"]


def test_autolayer_tints_the_colour_of_its_series(draw):
    (page,) = draw('print(autoplot(UKgas) + autolayer(fc, series = "Last year"))')
    assert "#F4C9C6" in fills(page)
    assert {"series", "Last year", "UKgas", "Time"} <= set(page.texts)


@pytest.mark.parametrize(
    ("code", "texts"),
    [
        ("checkresiduals(fc)", {"Residuals from Seasonal naive method", "ACF", "residuals"}),
        ("print(autoplot(decompose(UKgas)))", {"data", "trend", "seasonal", "remainder"}),
        ("print(ggseasonplot(USAccDeaths, polar = TRUE))", {"Jan", "Dec", "1973", "9000"}),
        ("print(ggsubseriesplot(UKgas))", {"Q1", "Q4", "Quarter"}),
        ("print(gglagplot(UKgas, lags = 2))", {"lag 1", "lag 2", "Quarter"}),
        ("print(autoplot(arima(lh, c(1, 0, 1))))", {"Inverse AR roots", "Inverse MA roots"}),
    ],
)
def test_ggplots_fill_one_page_with_their_labels(draw, code, texts):
    (page,) = draw(code)
    assert texts <= set(page.texts)


def test_seasonal_plots_need_a_season(r):
    with pytest.raises(RError, match="Data are not seasonal"):
        r("ggseasonplot(Nile)")
