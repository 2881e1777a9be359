"""Base graphics, by what they put in the display list. Positions and labels are GNU R's."""

import numpy as np
import pytest
from numpy.testing import assert_allclose

from rlike.graphics.display import Lines, Marks, Shape, Text
from rlike.graphics.fonts import Font
from rlike.graphics.plotmath import Accent, Scripts
from rlike.graphics.typeset import typeset
from rlike.values import RError, as_floats


def test_a_series_is_a_line_against_time(draw, r):
    (page,) = draw("plot(Nile)")
    (line,) = page.data(Lines)
    assert_allclose(page.user(line), np.column_stack([range(1871, 1971), as_floats(r("Nile"))]))
    years, flows = ["1880", "1900", "1920", "1940", "1960"], ["600", "800", "1000", "1200", "1400"]
    assert page.texts == ["Time", "Nile", *years, *flows]
    assert page.text("Nile").angle == 90


def test_colours_and_symbols_are_recycled_over_points(draw):
    (page,) = draw("plot(1:5, col = c(2, 'blue'), pch = 19)")
    found = {marks.fill: page.user(marks)[:, 0].round().tolist() for marks in page.data(Marks)}
    assert found == {"#DF536B": [1, 3, 5], "#0000FF": [2, 4]}


def test_spikes_start_at_zero_and_take_a_colour_each(draw):
    (page,) = draw("plot(c(1, -0.5, 0.25), type = 'h', col = c(2, 1, 1), lwd = 2)")
    red, black = page.data(Lines)
    assert_allclose(page.user(red), [(1, 0), (1, 1)], atol=1e-12)
    assert_allclose(page.user(black)[:, 1], [0, -0.5, 0, 0.25], atol=1e-12)
    assert black.stroke.width == 1.5


def test_missing_values_break_a_line(draw):
    (page,) = draw("plot(c(1, 2, NA, 4, 5), type = 'l')")
    assert np.isnan(page.data(Lines)[0].points[:, 1]).tolist() == [0, 0, 1, 0, 0]


def test_a_log_axis(draw):
    (page,) = draw("plot(1:3, c(1, 10, 100), log = 'y', ann = FALSE, xaxt = 'n')")
    assert page.texts == ["1", "2", "5", "10", "20", "50", "100"]
    assert_allclose(page.user(page.data(Marks)[0])[:, 1], [0, 1, 2], atol=1e-12)


def test_figures_fill_pages_in_order(draw):
    first, second = draw("par(mfcol = c(2, 2)); for (i in 1:5) plot(i)")
    places = [(panel.region.left > 3.5, panel.region.top < 3.5) for panel in first.panels]
    assert places == [(False, False), (False, True), (True, False), (True, True)]
    assert len(second.panels) == 1


def test_par_new_overlays_a_plot_with_a_second_axis(draw):
    (page,) = draw("plot(mdeaths); par(new = TRUE); plot(1:2, c(0.1, 0.2), axes = FALSE); axis(4)")
    assert page.panels[0].region == page.panels[1].region
    assert page.text("0.10").x > page.panels[1].region.right


def test_a_fitted_line_crosses_the_plot(draw):
    (page,) = draw("plot(dist ~ speed, cars); abline(lm(dist ~ speed, cars), lty = 2)")
    (line,) = page.data(Lines)
    x, y = page.user(line).T
    assert_allclose(y, -17.579095 + 3.932409 * x, atol=1e-4)
    assert_allclose(x, page.panels[0].usr[:2])
    assert line.stroke.dashes


def test_a_formula_against_a_factor_gives_boxes(draw):
    (page,) = draw("plot(c(AirPassengers) ~ gl(12, 12))")
    assert len([shape for shape in page.data(Shape) if shape.fill == "#D3D3D3"]) == 12
    assert "gl(12, 12)" in page.texts


def test_several_series_get_a_panel_each_and_par_is_restored(draw, r):
    (page,) = draw("before <- par('mar', 'oma', 'mfrow'); plot(EuStockMarkets)")
    assert len(page.panels) == 4
    assert {"DAX", "FTSE", "Time", "EuStockMarkets"} <= set(page.texts)
    assert r("identical(before, par('mar', 'oma', 'mfrow'))") is True


def test_ts_plot_covers_the_times_of_all_series(draw):
    (page,) = draw("ts.plot(ts(1:3), ts(5:6, start = 4), lty = 1:2, gpars = list(col = 3:4))")
    past, future = page.data(Lines)
    assert_allclose(page.user(future), [(4, 5), (5, 6)])
    assert (past.stroke.colour, past.stroke.dashes) == ("#61D04F", ())
    assert future.stroke.dashes


def test_monthplot_draws_each_mean(draw, r):
    (page,) = draw("monthplot(UKgas)")
    means = [page.user(line)[0, 1] for line in page.data(Lines) if len(line.points) == 2]
    assert_allclose(means, as_floats(r("tapply(UKgas, cycle(UKgas), mean)")))
    assert page.texts[:4] == ["Q1", "Q2", "Q3", "Q4"]


def test_histogram_bars_have_unit_area(draw):
    (page,) = draw("hist(lh, prob = TRUE)")
    assert sum(np.ptp(page.user(bar), axis=0).prod() for bar in page.data(Shape)) == pytest.approx(
        1
    )
    assert page.texts[:3] == ["Histogram of lh", "lh", "Density"]


def test_a_legend_sits_in_its_corner_and_holds_its_labels(draw):
    (page,) = draw("plot(1); legend('topright', c('data', 'forecast'), lty = 1:2, col = 1:2)")
    (right, top), label = page.data(Shape)[0].points.max(axis=0), page.text("forecast")
    assert (right, top) == pytest.approx((page.panels[0].region.right, page.panels[0].region.top))
    assert label.x + typeset("forecast", label.font, 0, 0).width / 72 < right


def test_axis_labels_that_would_overlap_are_left_out(draw):
    (page,) = draw("plot(1:100, axes = FALSE, ann = FALSE); axis(1, 1:100)")
    assert 10 < len(page.texts) < 25


def test_dates_label_their_axis(draw):
    (page,) = draw("plot(as.Date('2020-01-15') + c(0, 900), 1:2)")
    assert page.texts[:3] == ["2020", "2021", "2022"]


def test_an_expression_becomes_a_formula(draw):
    (page,) = draw("plot.new(); title(expression(hat(phi)[1]))")
    (title,) = page.items(Text)
    assert title.label.body == Scripts(Accent("φ", "hat"), below="1")
    letter, index = typeset(title.label, Font(), 0, 0).runs
    assert index.y < letter.y and index.font.size < letter.font.size


def test_panel_first_goes_under_the_data(draw):
    (page,) = draw("plot(1:3, panel.first = grid())")
    kinds = [type(item) for item in page.page.items]
    assert kinds[:3] == [Lines, Lines, Marks]


def test_contours_lie_on_their_levels(draw):
    (page,) = draw("x <- -20:20 / 10; contour(x, x, outer(x^2, x^2, '+'), levels = 1)")
    assert_allclose(np.hypot(*page.user(page.data(Lines)[0]).T), 1, atol=0.01)
    assert "1" in [text.label for text in page.data(Text)]


def test_contour_labels_keep_apart(draw):
    (page,) = draw("par(mfrow = c(2, 2)); contour(volcano)")
    places = np.array([(text.x, text.y) for text in page.data(Text)])
    distances = np.linalg.norm(places[:, None] - places, axis=2)[np.triu_indices(len(places), 1)]
    assert len(places) > 8 and distances.min() > 0.18


def test_abbreviated_parameters_reach_the_line(draw):
    (page,) = draw("plot(lh, ty = 'o', lw = 4)")
    assert page.data(Marks) and page.data(Lines)[0].stroke.width == 3


def test_adding_to_no_plot_is_an_error(draw):
    with pytest.raises(RError, match="plot.new has not been called yet"):
        draw("lines(1:3)")
