"""The profile likelihood of the Box-Cox power for the response of a linear model."""

import numpy as np

from rlike.numerics.distributions import ChiSquared
from rlike.numerics.least_squares import QR
from rlike.numerics.splines import interpolating_spline
from rlike.runtime import Context, Floats, LazyDots, builtin, call, muffled, session
from rlike.values import RError, Value, as_floats, dollar, inherits, r_list
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.lm import single_response
from rlike_builtins.stats.model_frame import frame_of_model


def _profile(y: Floats, qr: QR, powers: Floats) -> Floats:
    logs = (np.log(y) - np.log(y).mean())[:, None]
    transformed = np.where(powers == 0, logs, np.expm1(powers * logs) / powers)
    return -y.size / 2 * np.log(np.square(qr.residuals(transformed)).sum(axis=0))


def _draw(powers: Floats, heights: Floats, xlab: Value, ylab: Value) -> None:
    """The profile, with its maximum and the 95% interval marked."""
    best, cutoff = heights.argmax(), heights.max() - float(ChiSquared(1).quantile(0.95)) / 2
    ylim = [min(heights.min(), cutoff), heights.max()]
    call("plot", powers, heights, xlab=xlab, ylab=ylab, type="l", ylim=ylim)
    call("abline", h=cutoff, lty=3)
    region = as_floats(call("par", "usr"))
    tenth_inch = (region[1::2] - region[::2]) / as_floats(call("par", "pin")) / 10
    call("text", powers[0] + tenth_inch[0], cutoff + tenth_inch[1], " 95%", xpd=True)
    if 0 < best < powers.size - 1:
        call("segments", powers[best], region[2], powers[best], heights[best], lty=3)
    for i in np.flatnonzero(np.diff(heights > cutoff)):
        share = (cutoff - heights[i]) / (heights[i + 1] - heights[i])
        limit = powers[i] + share * (powers[i + 1] - powers[i])
        call("segments", limit, region[2], limit, cutoff, lty=3)


@builtin(
    "boxcox(object, lambda = seq(-2, 2, 1/10), plotit = TRUE,"
    " interp = plotit && length(lambda) < 100, eps = 1/50, xlab = expression(lambda),"
    ' ylab = "log-Likelihood", ...)',
    dispatch=True,
    visible=None,
    ignores="eps",
)
def boxcox(
    ctx: Context,
    model: Value,
    powers: Floats,
    draw: bool,
    smooth: bool,
    xlab: Value,
    ylab: Value,
    dots: LazyDots,
) -> Value:
    """The log-likelihood of each power `lambda`, for a formula or a linear model.

    > profile <- MASS::boxcox(dist ~ speed, data = cars, plotit = FALSE)
    > profile$x[which.max(profile$y)]
    [1] 0.4
    """
    if inherits(model, "formula"):
        with muffled():
            model = call("lm", model, dots)
    if not inherits(model, "lm"):
        dollar(model, "y")
        raise RError(
            f"\u2018{ctx.label('object')}\u2019 does not have both 'qr' and 'y' components"
        )
    fit = LinearModel(model)
    y = single_response(frame_of_model(model)).data[fit.used]
    if (y <= 0).any():
        raise RError("response variable must be positive")
    heights = _profile(y, fit.qr, powers)
    if smooth:
        order, grid = np.argsort(powers), np.linspace(powers.min(), powers.max(), 100)
        powers, heights = grid, interpolating_spline(powers[order], heights[order])(grid)
    if draw:
        _draw(powers, heights, xlab, ylab)
    session().visible = not draw
    return r_list({"x": powers, "y": heights})
