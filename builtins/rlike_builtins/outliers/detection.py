"""`outdetec` finds outliers in the residuals of a fit, and `lineal` takes them out of a series."""

import numpy as np

from rlike.numerics.outlier_detection import Outlier, detect_outliers, outlier_effects
from rlike.runtime import Ints, builtin
from rlike.values import (
    RError,
    Value,
    Vector,
    as_floats,
    as_ints,
    as_strings,
    attrs_of,
    box,
    character,
    field,
    is_list,
    is_numeric,
    length,
    r_list,
)
from rlike_builtins.stats.model_tools import floats_of, make_frame
from rlike_builtins.stats.ts_values import column_count, series, times_of


@builtin("outdetec(object, dif = c(0, 0), crit, LS = TRUE)")
def outdetec(fit: Value, dif: Ints, crit: float, level_shifts: bool) -> Value:
    """Find additive outliers (AO), level shifts (LS) and transitory changes (TC) in an `arima` fit.

    `dif` is the number of ordinary differences, then the period of each seasonal one; the fit's own
    orders of differencing are not used. Outliers are removed one at a time while the largest ratio
    is above `crit`. The result has the table `atip`, and `sigma2` and `resid` without the outliers.

    > fit <- arima(log(UKDriverDeaths), c(0, 1, 1), c(0, 1, 1))
    > outdetec(fit, dif = c(1, 12), crit = 3.2)$atip[, 1:2]
      Obs type_detected
    1 170            LS
    2  59            LS
    """
    model, residuals = field(fit, "model"), field(fit, "residuals")
    if not is_list(model) or field(model, "phi") is None or residuals is None:
        raise RError("'object' must be a fit made by arima")
    if not dif.size or dif.min() < 0 or dif.max() > length(residuals):
        raise RError("'dif' must be a number of differences, followed by any seasonal periods")
    lags = [1] * dif[0] + dif[1:][dif[1:] > 1].tolist()
    phi, theta = floats_of(model, "phi"), floats_of(model, "theta")
    search = detect_outliers(as_floats(residuals), phi, theta, lags, crit, level_shifts)
    found = search.outliers
    columns = {
        "Obs": np.array([outlier.index + 1 for outlier in found]),
        "type_detected": character(outlier.kind for outlier in found),
        "W_coeff": np.array([outlier.size for outlier in found]),
        "ABS_L_Ratio": np.array([outlier.ratio for outlier in found]),
    }
    adjusted = series(search.residuals, times_of(residuals))
    table = make_frame(columns) if found else None
    return r_list({"atip": table, "sigma2": search.variance, "resid": adjusted})


@builtin("lineal(serie, atip)")
def lineal(serie: Value, atip: Value) -> Value:
    """The series without the effects of the outliers in `atip`, a table from `outdetec`.

    Its first three columns are read as position in the series, kind and size.

    > lineal(c(1, 1, 6, 6), data.frame(3, "LS", 5))
    [1] 1 1 1 1
    """
    if not is_numeric(serie) or column_count(serie) != 1:
        raise RError("'serie' must be one numeric series")
    if atip is None:
        return serie
    if not is_list(atip) or length(atip) < 3:
        raise RError("'atip' must be a table of positions, kinds and sizes, as outdetec makes")
    positions, kinds, sizes = box(atip).data[:3]
    outliers = map(Outlier, (as_ints(positions) - 1).tolist(), as_strings(kinds), as_floats(sizes))
    effects = outlier_effects(outliers, length(serie))
    return Vector("double", as_floats(serie) - effects, attrs_of(serie))
