"""The plots of time-series methods. Limits are those of `par("usr")` in GNU R."""

import numpy as np
import pytest

from rlike.graphics.display import Lines

# The code, its panels, the limits of the last one, and a text that it shows.
PLOTS = [
    ("acf(lh)", 1, (-0.64, 16.64, -0.334212, 1.05132), "Series  lh"),
    ("pacf(ldeaths)", 1, (0.0266667, 1.55667, -0.449072, 0.801364), "Partial ACF"),
    ("ccf(mdeaths, fdeaths)", 1, (-1.35, 1.35, -0.75513, 1.04283), "mdeaths & fdeaths"),
    ("acf(cbind(mdeaths, fdeaths))", 4, (-0.05, 1.3, -0.763793, 1.06784), "fdeaths & mdeaths"),
    ("plot(stl(log(UKgas), 7))", 4, (1958.93, 1987.82, -0.279029, 0.29303), "remainder"),
    (
        "h <- HoltWinters(UKgas); plot(h, predict(h, 8, TRUE))",
        1,
        (1959.89, 1989.86, 33.3382, 1395.9),
        "Observed / Fitted",
    ),
    ("spectrum(lh)", 1, (0.00166667, 0.519167, -2.18117, 0.269772), "bandwidth = 0.00601"),
    ("spec.ar(lh, log = 'dB')", 1, (-0.02, 0.52, -11.993, 0.758378), "spectrum (dB)"),
    (
        "plot(spectrum(cbind(mdeaths, fdeaths), 5, plot = FALSE), plot.type = 'phase')",
        1,
        (-0.0666667, 6.23333, -3.39292, 3.39292),
        "phase",
    ),
    ("cpgram(lh)", 1, (0, 0.5, 0, 1), "Series:  lh"),
    ("plot(zoo::zoo(c(lh), 2 * 1:48))", 1, (-1.76, 99.76, 1.316, 3.584), "Index"),
    ("TSA::acf(lh)", 1, (0.4, 16.6, -0.317239, 0.609862), "Series lh"),
    ("TSA::periodogram(lh)", 1, (0.00166667, 0.519167, -0.0886421, 3.14114), "Periodogram"),
    ("plot(TSA::arima(lh, c(1, 0, 0)), n1 = 30)", 1, (28.8, 61.2, 1.26117, 3.66699), "Time"),
    ("plot(TSA::armasubsets(log(lynx), 6, 5))", 1, (0.5, 12.5, 0.5, 8.5), "error-lag5"),
]


@pytest.mark.parametrize(("code", "panels", "limits", "text"), PLOTS, ids=[p[0] for p in PLOTS])
def test_has_the_frame_of_gnu_r(draw, code, panels, limits, text):
    (page,) = draw(code)
    assert len(page.panels) == panels
    assert tuple(page.panels[-1].usr) == pytest.approx(limits, rel=1e-5)
    assert text in page.texts


def test_correlogram_marks_the_white_noise_limits(draw):
    (page,) = draw("acf(lh)")
    dashed = [page.user(line)[:, 1] for line in page.data(Lines) if line.stroke.dashes]
    assert np.unique(np.concatenate(dashed).round(5)) == pytest.approx([-0.2829, 0.2829], abs=1e-4)


def test_decomposition_stacks_its_components(draw):
    (page,) = draw("plot(decompose(co2))")
    heights = [page.text(name).y for name in ("observed", "trend", "seasonal", "random")]
    assert heights == sorted(heights, reverse=True)
