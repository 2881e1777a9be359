"""Clicks in a plot, and the base plots that are made of several panels or traces."""

import numpy as np
import pytest

from rlike.graphics.display import Lines, Marks
from rlike.graphics.outputs import Collector
from rlike.values import as_floats


@pytest.fixture
def click(r, draw, monkeypatch):
    """Plots 1:10, and queues clicks at user coordinates."""
    draw("plot(1:10)")
    queue = []
    monkeypatch.setattr(Collector, "has_pointer", lambda self: True)
    monkeypatch.setattr(Collector, "click", lambda self: queue.pop(0) if queue else None)

    def add(x, y):
        queue.append(as_floats(r(f'c(grconvertX({x}, to = "ndc"), grconvertY({y}, to = "ndc"))')))

    return add


def test_locator_gives_user_coordinates_until_the_clicks_stop(r, click):
    click(2, 8), click(5, 3)
    assert as_floats(r("unlist(locator())")) == pytest.approx([2, 5, 8, 3])
    assert r("locator(1)") is None


def test_identify_labels_the_nearest_points(r, draw, click):
    click(7.1, 7), click(1, 9), click(2.9, 3)
    (page,) = draw("found <- identify(1:10, labels = letters, pos = TRUE)")
    assert as_floats(r("unlist(found)")).tolist() == [3, 7, 2, 4]
    assert page.texts[-2:] == ["g", "c"]


def test_add_text_writes_each_answer_where_the_click_was(r, draw, click):
    click(4, 6)
    r.interpreter.interactive, r.interpreter.read_line = True, lambda prompt: "Strike"
    (page,) = draw("add.text()")
    assert page.text("Strike").x == pytest.approx(r('grconvertX(4, to = "inches")'))


def test_coplot_shares_the_cases_among_its_panels(draw):
    (page,) = draw("coplot(mpg ~ wt | factor(cyl), data = mtcars)")
    assert [len(marks.points) for marks in page.items(Marks)] == [11, 7, 14]
    assert {"Given : factor(cyl)", "wt", "mpg"} <= set(page.texts)


def test_interaction_plot_joins_the_cell_means(draw):
    (page,) = draw("with(ToothGrowth, interaction.plot(dose, supp, len))")
    means = [page.user(line)[:, 1] for line in page.data(Lines)[:2]]
    assert np.allclose(means, [[13.23, 22.7, 26.06], [7.98, 16.77, 26.14]])
    assert "mean of  len" in page.texts


def test_a_screen_keeps_its_coordinates(draw):
    (page,) = draw(
        """split.screen(c(1, 2)); plot(1:10); screen(2); plot(101:110)
        screen(1, new = FALSE); abline(h = 5)"""
    )
    assert page.user(page.data(Lines)[-2], panel=0)[:, 1] == pytest.approx([5, 5])


def test_only_simple_contour_labels_leave_their_lines_whole(draw):
    def gaps(method):
        (page,) = draw(f'contour(volcano, levels = 150, method = "{method}")')
        return sum(np.isnan(line.points).any() for line in page.data(Lines))

    assert gaps("simple") == 0 < gaps("edge")


def test_page_settings_in_a_plot_call_are_passed_over(draw):
    (page,) = draw("plot(lh, mar = c(1, 1), mfrow = 2, new = TRUE)")
    assert page.panels[0].region.left == pytest.approx(0.82)
