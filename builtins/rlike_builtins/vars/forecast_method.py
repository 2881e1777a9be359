"""Forecasts from a VAR in the forecast package's form, for its tables and plots."""

import numpy as np

from rlike.runtime import Dots, Floats, builtin, call
from rlike.values import RError, Value, as_matrix, character, field, r_list
from rlike_builtins.stats.ts_values import nan_as_na, series, times_of
from rlike_builtins.vars.fits import read_fit


@builtin("forecast.varest(object, h = 10, level = c(80, 95), fan = FALSE, ...)", ignores="fan")
def forecast_varest(x: Value, h: int, levels: Floats, dots: Dots) -> Value:
    """Forecast each series of a VAR, with limits at each `level` in percent."""
    if not levels.size:
        raise RError("'level' must have at least one value")
    fit, times = read_fit(x), times_of(field(x, "y"))
    model, method = fit.model, f"VAR({fit.model.order})"
    runs = [field(call("predict", x, dots, n_ahead=h, ci=level / 100), "fcst") for level in levels]
    future, labels = times.following(h), [f"{level:g}%" for level in levels]
    errors = np.pad(model.residuals, ((model.order, 0), (0, 0)), constant_values=np.nan)
    forecasts = {}
    for name, observed, residuals in zip(fit.names, model.y.T, errors.T):
        mean, lower, upper, _ = np.array([as_matrix(field(run, name)) for run in runs]).T
        parts = {
            "lower": series(lower, future, labels),
            "upper": series(upper, future, labels),
            "mean": series(mean[:, 0], future),
            "fitted": series(nan_as_na(observed - residuals), times),
            "residuals": series(nan_as_na(residuals), times),
            "method": method,
            "level": levels,
            "x": series(observed, times),
            "series": name,
        }
        forecasts[name] = r_list(parts, cls="forecast")
    methods = character([method] * len(fit.names), names=fit.names)
    return r_list({"model": x, "forecast": forecasts, "method": methods}, cls="mforecast")
