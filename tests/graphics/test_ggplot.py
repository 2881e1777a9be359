"""ggplot2 charts, by what plotnine leaves in the display list."""

import pytest
from PIL import Image

from rlike.graphics.display import Lines, Shape
from rlike.values import RError
from rlike_builtins.grDevices.frontend import no_plots


@pytest.fixture(autouse=True)
def deaths(r):
    r("library(ggplot2)")
    r("d <- data.frame(t = 1:72, men = c(mdeaths), women = c(fdeaths), half = gl(2, 36))")


def series_colours(page, points):
    return [line.stroke.colour for line in page.data(Lines) if len(line.points) == points]


def test_mapped_colours_are_ggplot2s_and_have_a_key(draw):
    (page,) = draw(
        """print(ggplot(d, aes(t)) + geom_line(aes(y = women, colour = "Women")) +
        geom_line(aes(y = log(men) * 100, colour = "Men")) + ggtitle("Costs $5 or $6") +
        guides(colour = guide_legend(title = "Sex")) + xlab(NULL))"""
    )
    assert series_colours(page, 72) == ["#00BFC4", "#F8766D"]
    assert {"Sex", "Men", "Women", "women", "Costs $5 or $6"} <= set(page.texts)
    assert "t" not in page.texts


def test_facets_ribbons_manual_colours_and_formula_labels(draw):
    (page,) = draw(
        """print(ggplot(d, aes(t, men, colour = half)) + facet_grid(half ~ .) + geom_line() +
        geom_ribbon(aes(ymin = women, ymax = men), fill = "steelblue", alpha = 0.2, colour = NA) +
        scale_colour_manual(values = c("2" = "red", "1" = "grey50")) + ylab(expression(x[t])))"""
    )
    assert series_colours(page, 36) == ["#7F7F7F", "#FF0000"]
    assert [shape.fill for shape in page.data(Shape)].count("#4682B433") == 2
    assert len([label for label in page.texts if not isinstance(label, str)]) == 1


def test_dates_and_a_smoother(draw):
    (page,) = draw(
        """d$t <- as.Date("1974-01-01") + 30 * d$t
        print(ggplot(d, aes(t, men)) + geom_smooth(method = "lm") + theme_bw())"""
    )
    assert {"1976", "1978"} <= set(page.texts)
    assert series_colours(page, 80) == ["#3366FF"]


def test_grid_arrange_shares_a_page_and_base_plots_start_another(draw):
    shared, after = draw(
        """gridExtra::grid.arrange(qplot(men, data = d, bins = 5, main = "left"),
        qplot(t, men, data = d, geom = "line", main = "right"), ncol = 2, top = "both"); plot(1)"""
    )
    assert shared.text("left").x < 3.5 < shared.text("right").x
    assert shared.text("both").y > shared.text("left").y
    assert "Index" in after.texts


def test_ggsave(r):
    r("ggplot(d, aes(t, men)) + geom_step(); ggsave('d.png', width = 3, height = 2, dpi = 50)")
    assert Image.open("d.png").size == (150, 100)
    assert r("is.null(dev.list())") is True


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("ggplot(d, aes(t, nothing)) + geom_line()", "object 'nothing' not found"),
        ("ggplot(d, aes(t, 1:2)) + geom_line()", r"length 1 or the same as the data \(72\)"),
        ("ggplot(d, aes(t, men)) + 1", "Can't add `1` to a <ggplot> object"),
        ("ggplot(d, aes(t, after_stat(open('x'))))", "not implemented"),
    ],
)
def test_mistakes_show_even_when_nothing_is_drawn(r, code, message):
    no_plots(r.interpreter)
    with pytest.raises(RError, match=message):
        r(f"print({code})")


def test_what_plotnine_refuses_is_an_r_error(draw):
    with pytest.raises(RError, match="requires the following missing aesthetics: y"):
        draw("print(ggplot(d, aes(t)) + geom_line())")


def test_a_line_for_each_quantile(draw):
    (page,) = draw(
        """print(ggplot(d, aes(women, men)) + geom_quantile() +
        geom_quantile(quantiles = 0.9, colour = "red") + theme(panel.grid = element_blank()))"""
    )
    assert series_colours(page, 2) == ["#3366FF"] * 3 + ["#FF0000"]
