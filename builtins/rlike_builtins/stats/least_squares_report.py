"""`ls.print`: the S-style report of a fit by `lsfit`."""

import numpy as np

from rlike.numerics.distributions import Student, VarianceRatio
from rlike.numerics.least_squares import QR
from rlike.runtime import builtin, call, not_implemented, write
from rlike.values import (
    RError,
    Value,
    as_int,
    as_ints,
    as_matrix,
    field,
    is_matrix,
    is_true,
    matrix,
    names_of,
    r_list,
)
from rlike_builtins.stats.model_tools import floats_of, number_text


def _decomposition(fit: Value) -> QR:
    parts = field(fit, "qr")
    if parts is None:
        raise RError("'ls.out' must be a result of lsfit()")
    factors, pivot = as_matrix(field(parts, "qr")), as_ints(field(parts, "pivot")) - 1
    return QR(factors, floats_of(parts, "qraux"), pivot, as_int(field(parts, "rank")))


@builtin("ls.print(ls.out, digits = 4L, print.it = TRUE)", visible=False)
def print_least_squares(fit: Value, digits: int, show: bool) -> Value:
    """Print the coefficient table, R² and F test of a fit by `lsfit`."""
    qr, constant = _decomposition(fit), is_true(field(fit, "intercept"))
    if is_matrix(field(fit, "residuals")):
        raise not_implemented("ls.print for several responses")
    weights = 1.0 if field(fit, "wt") is None else floats_of(fit, "wt")
    rss = np.nansum(weights * floats_of(fit, "residuals") ** 2)
    estimates = floats_of(fit, "coefficients")[qr.pivot[: qr.rank]]
    effects = np.triu(qr.qr[: qr.rank, : qr.rank]) @ estimates
    explained, df = np.sum(effects[constant:] ** 2), (qr.rank - constant, len(qr.qr) - qr.rank)
    f = explained / df[0] / rss * df[1]
    tail = float(VarianceRatio(*df).probability(f, lower_tail=False))
    figures = [np.sqrt(rss / df[1]), explained / (explained + rss), f, *df, tail]
    texts = [number_text(round(figure, digits)) for figure in figures]
    errors = np.sqrt(np.diag(qr.unscaled_covariance()) * rss / df[1])
    ratios = estimates / errors
    columns = [estimates, errors, ratios, 2 * Student(df[1]).probability(-np.abs(ratios))]
    names = np.array(names_of(field(fit, "coefficients")))[qr.pivot[: qr.rank]]
    table = matrix(np.column_stack(columns), names, ["Estimate", "Std.Err", "t-value", "Pr(>|t|)"])
    if show:
        write("Residual Standard Error={}\nR-Square={}\n".format(*texts))
        write("F-statistic (df={1}, {2})={0}\np-value={3}\n\n".format(*texts[2:]))
        call("print", call("round", table, digits))
        write("\n\n")
    titles = ["Mean Sum Sq", "R Squared", "F-value", "Df 1", "Df 2", "Pr(>F)"]
    summary = call("matrix", texts, 1, dimnames=[None, titles])
    return r_list({"summary": summary, "coef.table": r_list([table])})
