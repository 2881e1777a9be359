"""Whether a model has left only noise: `checkresiduals`."""

from __future__ import annotations

import numpy as np

from rlike.numerics.cleaning import join_linearly
from rlike.runtime import Dots, builtin, call, match_arg, muffled, print_value, session, write
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    as_floats,
    as_int,
    as_string,
    class_of,
    double,
    field,
    inherits,
    is_list,
    length,
    warning,
)
from rlike_builtins.forecast.prediction import with_fields
from rlike_builtins.forecast.release import imitates_8_4
from rlike_builtins.forecast.series import Series
from rlike_builtins.forecast.wording import shown_as


def _method_name(model: Value) -> str | None:
    if not is_list(model):
        return None
    if inherits(model, "ar"):
        return f"AR({as_int(field(model, 'order'))})"
    if field(model, "method", partial=True) is not None:
        return as_string(field(model, "method", partial=True))
    if inherits(model, "Arima", "bats"):
        return as_string(call("as.character", model))
    return next((name for name in ("HoltWinters", "StructTS") if inherits(model, name)), None)


def _model_df(model: Value) -> int | None:
    """The degrees of freedom that fitting has used up, where they are known."""
    if inherits(model, "Arima"):
        if imitates_8_4():
            return length(field(model, "coef"))
        return int(as_floats(field(model, "arma"))[:4].sum())
    if inherits(model, "ets", "lm"):
        return length(field(model, "par" if inherits(model, "ets") else "coefficients"))
    if inherits(model, "bats"):
        return length(field(field(model, "parameters"), "vect"))
    if inherits(model, "lagwalk"):
        return as_int(field(field(model, "par"), "includedrift"))
    if inherits(model, "meanf"):
        return 1
    warning("Could not find appropriate degrees of freedom for this model.")
    return None


def _default_lag(residuals: Series, df: int) -> float:
    fifth = residuals.size / 5 if imitates_8_4() else round(residuals.size / 5)
    return max(df + 3, min(2 * residuals.frequency if residuals.frequency > 1 else 10, fifth))


def _ljung_box(residuals: Series, title: str, lag: float, df: int) -> Value:
    known = ~np.isnan(residuals.values)
    first, last = np.flatnonzero(known)[[0, -1]]
    joined = join_linearly(residuals.values, known)[first : last + 1]
    test = call("Box.test", joined, lag=float(lag), type="Ljung-Box", fitdf=float(df))
    statistic = double(as_floats(field(test, "statistic")), names="Q*")
    test = with_fields(test, statistic=statistic, method="Ljung-Box test", **{"data.name": title})
    print_value(test)
    write(f"Model df: {df}.   Total lags used: {as_string(float(lag))}\n\n")
    return test


@builtin(
    "checkresiduals(object, lag, df = NULL, test, plot = TRUE, ...)", visible=None, ignores="df"
)
def check_residuals(
    model: Value, lag: float | None, test: Value | Missing, plot: bool, dots: Dots
) -> Value:
    """Plot a model's residuals with their ACF and histogram, and test them for autocorrelation.

    `test` is "LB" (Ljung-Box), "BG" (Breusch-Godfrey, the default for regressions) or FALSE.
    `lag` defaults to two seasons or ten periods, but at most a fifth of the series.
    """
    is_series = inherits(model, "ts") or "numeric" in class_of(model)
    residuals = model if is_series else call("residuals", model)
    if length(residuals) == 0:
        raise RError("No residuals found")
    method = _method_name(model)
    title = "Residuals" if method is None else f"Residuals from {method}"
    if plot:
        with muffled():
            page = Dots.of({"plot.type": "histogram", "main": title})
            call("forecast::ggtsdisplay", shown_as(residuals, "residuals"), page, dots)
    if test is MISSING:
        test = "BG" if inherits(model, "lm") else "LB"
    model = field(model, "model") if inherits(model, "forecast") else model
    kind = None if test is False or model is None else match_arg(test, ("LB", "BG"))
    if kind and "STL + " in title:
        warning(
            "The fitted degrees of freedom is based on the model used for the seasonally adjusted "
            "data."
        )
    df = _model_df(model) if kind else None
    result = None
    if df is not None:
        series = Series.of(residuals)
        lag = _default_lag(series, df) if lag is None else lag
        if kind == "LB":
            result = _ljung_box(series, title, lag, df)
        else:
            result = with_fields(
                call("lmtest::bgtest", model, order=float(lag)), **{"data.name": title}
            )
    session().visible = result is not None and kind == "BG"
    return result
