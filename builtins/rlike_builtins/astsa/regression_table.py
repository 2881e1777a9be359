"""The short summary of a regression that the textbooks print."""

import math

import numpy as np

from rlike.runtime import Dots, Floats, builtin, call, write
from rlike.values import (
    NA_REAL,
    Value,
    as_bools,
    as_float,
    as_matrix,
    field,
    length,
    matrix,
    names_of,
)
from rlike_builtins.stats.lm_summary import coefficient_rows, write_goodness_of_fit
from rlike_builtins.stats.model_tools import number_text

_COLUMNS = ["Estimate", "     SE", " t.value", " p.value"]


@builtin("ttable(obj, digits = 4, vif = FALSE, ...)", visible=False)
def coefficient_table(model: Value, digits: int, vif: bool, dots: Dots) -> Value:
    """Print a regression's coefficients, with information criteria per observation.

    With `vif` there is a column of variance inflation factors. The result is the model's summary.
    """
    summary = call("summary.lm", model)
    aliased = as_bools(field(summary, "aliased"))
    names = names_of(field(summary, "aliased")) or []
    rows = coefficient_rows(summary)
    if aliased.any():
        _write_singular(summary, matrix(rows, names, _COLUMNS), digits, dots)
        return summary
    table = (vif and _with_inflation(model, rows, names)) or matrix(rows, names, _COLUMNS)
    write("\nCoefficients:\n")
    call("print", call("round", table, digits), dots, na_print=" ")
    write_goodness_of_fit(summary, digits)
    if field(summary, "fstatistic") is not None:
        _write_criteria(model, length(field(summary, "residuals")), aliased.size, digits)
    write("\n")
    return summary


def _with_inflation(model: Value, rows: Floats, names: list[str]) -> Value:
    slopes = np.array(names) != "(Intercept)"
    if slopes.sum() < 2:
        write("No VIFs printed because the model has only one predictor. \n")
        return None
    if slopes.all():
        write("VIFs may not make sense if there is no intercept.\n")
    covariance = as_matrix(call("vcov", model))[np.ix_(slopes, slopes)]
    factors = np.full((slopes.size, 2), NA_REAL)
    factors[slopes, 1] = np.linalg.inv(covariance).diagonal() * covariance.diagonal()
    return matrix(np.hstack([rows, factors]), names, [*_COLUMNS, "", "VIF"])


def _write_singular(summary: Value, table: Value, digits: int, dots: Dots) -> None:
    lost = int(as_bools(field(summary, "aliased")).sum())
    write(f"\nCoefficients: ({lost} not defined because of singularities)\n")
    call("print", call("round", table, digits), dots)
    write_goodness_of_fit(summary, digits)
    write(
        " \nWarning: Due to perfect multicollinearity, at least \n"
        "one variable has been kicked out of the regression. \n"
        "Consider changing the model and trying again. \n"
    )


def _write_criteria(model: Value, n: int, k: int, digits: int) -> None:
    aic, bic = (as_float(call(name, model)) / n - math.log(2 * math.pi) for name in ("AIC", "BIC"))
    corrected = aic + 2 * k * (k + 1) / np.float64(n - k - 1) / n
    aic_text, aicc_text, bic_text = (number_text(round(x, digits)) for x in (aic, corrected, bic))
    write(f"AIC =  {aic_text}    AICc =  {aicc_text}    BIC =  {bic_text} \n")
