"""What rlike adds to plotnine: other sides, polar and sideways charts, and viewports."""

import numpy as np
import pytest

from rlike.graphics.display import Lines, Shape, Text
from rlike.graphics.ggplot.figure import Plot
from rlike.values import as_strings


@pytest.fixture(autouse=True)
def hormone(r):
    r("library(ggplot2)")
    r('d <- data.frame(t = 1:48, x = c(lh), half = gl(2, 24, labels = c("am", "pm")))')
    r("line <- ggplot(d, aes(t, x)) + geom_line()")


def panel_of(page):
    return page.data(Lines)[-1].clip


def test_a_second_axis_is_level_with_the_first(draw):
    (page,) = draw('print(line + scale_y_continuous(sec.axis = sec_axis(~ . * 200, "dose")))')
    panel = panel_of(page)
    assert panel.right < page.text("400").x < page.text("dose").x < 7
    share = (page.text("400").y - panel.bottom) / panel.height
    assert share == pytest.approx((2 - 1.295) / (3.605 - 1.295), abs=1e-3)


def test_strips_on_the_left_lie_between_the_axis_and_the_panels(draw):
    (page,) = draw('print(line + facet_grid(half ~ ., switch = "y", labeller = label_both))')
    strip = page.text("half: pm")
    assert 0 < page.text("x").x < page.text("2.0").x < strip.x < panel_of(page).left
    assert strip.angle == 90 and page.text("half: am").y > strip.y


def test_a_bar_in_polar_coordinates_is_a_pie(draw):
    (page,) = draw(
        'print(ggplot(d[1:32, ], aes("", fill = half)) + geom_bar(width = 1) + coord_polar("y"))'
    )
    areas = {}
    for shape in page.data(Shape):
        x, y = (shape.points[np.isfinite(shape.points).all(axis=1)] / shape.clip.width).T
        areas[shape.fill] = abs(x @ np.roll(y, 1) - y @ np.roll(x, 1)) / 2
    disc = np.pi * 0.4**2
    assert areas == pytest.approx({"#F8766D": 0.75 * disc, "#00BFC4": 0.25 * disc}, rel=0.01)


def test_bars_of_a_y_variable_lie_sideways(draw):
    (page,) = draw("print(ggplot(d[1:32, ], aes(y = half)) + geom_bar())")
    long, short = (np.nanmax(s.points, 0) - np.nanmin(s.points, 0) for s in page.data(Shape))
    assert long / short == pytest.approx([3, 1], rel=0.01)
    assert (page.text("count").angle, page.text("half").angle) == (0, 90)


def test_reference_lines_and_annotations_take_a_look_each(draw):
    (page,) = draw(
        """print(line + geom_hline(yintercept = 2:3, lty = 1:2, col = c("red", "blue")) +
        annotate("text", x = 9, y = Inf, label = c("p", "q")))"""
    )
    dashed = {line.stroke.colour: bool(line.stroke.dashes) for line in page.data(Lines)}
    assert (dashed["#FF0000"], dashed["#0000FF"]) == (False, True)
    assert {"p", "q"} <= set(page.texts)


def test_viewports_share_a_page(draw):
    (page,) = draw(
        """library(grid); grid.newpage(); pushViewport(viewport(layout = grid.layout(2, 2)))
        print(line + ggtitle("A"), vp = viewport(layout.pos.row = 2, layout.pos.col = 2))
        grid.draw(textGrob("B", y = 0.75, gp = gpar(fontsize = 20)))"""
    )
    assert page.text("A").x > 3.5 > page.text("A").y
    assert (page.text("B").y, page.text("B").font.size) == (5.25, 20)


def test_a_smoother_that_fails_leaves_the_rest_of_the_chart(draw):
    (page,) = draw('print(line + geom_smooth(method = function(...) stop("no fit")))')
    assert 48 in [len(line.points) for line in page.data(Lines)]


def test_a_chart_beyond_plotnine_warns_and_the_script_goes_on(draw, r, monkeypatch):
    monkeypatch.setattr(Plot, "draw", lambda self: {}["x"])
    (page,) = draw(
        """withCallingHandlers(print(line), warning = function(w) {
        said <<- conditionMessage(w); invokeRestart("muffleWarning") })"""
    )
    assert [text.label for text in page.items(Text)] == ["rlike cannot draw this chart"]
    assert as_strings(r("said")) == ["rlike cannot draw this ggplot: 'x'"]
