"""What is on the pages of the S-PLUS course functions."""

import pytest

from rlike.graphics.display import Text

AIRLINE = "model.pdq(d = 1, q = 1, D = 1, Q = 1)"


def test_iden_has_a_range_mean_plot_only_without_differences(draw):
    (level,) = draw("iden(AirPassengers)")
    (differenced,) = draw("iden(AirPassengers, d = 1)")
    assert (len(level.panels), len(differenced.panels)) == (4, 3)
    assert "Range-mean plot (groups of 12)" in level.texts
    assert {"AirPassengers", "Sample ACF", "Sample PACF"} <= set(differenced.texts)


def test_esti_heads_both_pages_with_the_model_and_obeys_y_range(draw):
    checks, forecasts = draw(f"esti(AirPassengers, 0, model = {AIRLINE}, y.range = c(100, 1100))")
    caption = "ARIMA(0,1,1)(0,1,1)[12] for log(AirPassengers)"
    assert caption in checks.texts and caption in forecasts.texts
    assert (len(checks.panels), len(forecasts.panels)) == (3, 2)
    limits = forecasts.panels[0].usr
    assert (limits.bottom, limits.height) == pytest.approx((60, 1080))
    assert limits.left + limits.width > 1962.9


def test_a_long_title_shrinks_to_fit_the_page(draw):
    def size(title):
        (page,) = draw(f'iden(list(time.series = lh, title = "{title}"))')
        return next(text.font.size for text in page.items(Text) if text.label == title)

    assert size("Hormone " * 15 + "levels") < 0.6 * size("Hormone levels")


@pytest.mark.parametrize(
    ("code", "panels"),
    [
        ("show.acf(lh)", 13),
        ("arma.roots(c(0.5, -0.1), fplot = FALSE)", 1),
        ('plot.true.acfpacf(list(ar = 0.5), type = "p")', 1),
        ("multiple.acf.sim(sample.size.vec = c(20, 40), number.simulations = 3)", 6),
        ("multiple.ci.sim(conlevs = 0.9)", 2),
    ],
)
def test_each_command_draws_one_page(draw, code, panels):
    assert [len(page.panels) for page in draw(code)] == [panels]
