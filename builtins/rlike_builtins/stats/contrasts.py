"""How the levels of a factor become columns of a regression."""

import numpy as np

from rlike.numerics.least_squares import householder_qr
from rlike.numerics.orthogonal_polynomials import orthogonal_polynomials
from rlike.runtime import Context, Dots, Floats, as_function, builtin, call, option
from rlike.values import (
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    as_int,
    as_matrix,
    as_strings,
    attr,
    inherits,
    is_numeric,
    length,
    matrix,
    type_of,
    with_attrs,
)
from rlike_builtins.stats.ts_values import column_names


def _levels(n: Value) -> list[str]:
    """The levels, given themselves or by their number."""
    counted = is_numeric(n) and length(n) == 1
    levels = [str(i + 1) for i in range(as_int(n))] if counted else as_strings(n)
    if len(levels) < 2:
        raise RError("not enough degrees of freedom to define contrasts")
    return levels


@builtin("contr.treatment(n, base = 1, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def treatment_contrasts(n: Value, base: int, contrasts: bool) -> Value:
    """Each level against the `base` level: the default for unordered factors.

    > contr.treatment(3)
      2 3
    1 0 0
    2 1 0
    3 0 1
    """
    levels = _levels(n)
    if not 1 <= base <= len(levels):
        raise RError("baseline group number out of range")
    kept = [i for i in range(len(levels)) if i != base - 1 or not contrasts]
    return matrix(np.eye(len(levels))[:, kept], levels, [levels[i] for i in kept])


@builtin("contr.SAS(n, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def last_level_contrasts(n: Value, contrasts: bool) -> Value:
    """Each level against the last."""
    return treatment_contrasts(n, len(_levels(n)), contrasts)


@builtin("contr.sum(n, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def sum_contrasts(n: Value, contrasts: bool) -> Value:
    """Effects that add up to zero, as seasonal ones should."""
    if not contrasts:
        return treatment_contrasts(n, 1, False)
    count = len(_levels(n)) - 1
    return matrix(np.vstack([np.eye(count), -np.ones(count)]), _levels(n))


@builtin("contr.helmert(n, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def helmert_contrasts(n: Value, contrasts: bool) -> Value:
    """Each level against the mean of those before it."""
    if not contrasts:
        return treatment_contrasts(n, 1, False)
    count = len(_levels(n))
    coding = np.diag(np.arange(count)) - np.triu(np.ones((count, count)), 1)
    return matrix(coding[:, 1:], _levels(n))


@builtin("contr.poly(n, scores, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def polynomial_contrasts(n: Value, scores: Floats | None, contrasts: bool) -> Value:
    """Orthogonal polynomials in the levels: the default for ordered factors."""
    count = len(_levels(n))
    scores = np.arange(1.0, count + 1) if scores is None else scores
    if scores.size != count:
        raise RError("'scores' argument is of the wrong length")
    coding = orthogonal_polynomials(scores, count - 1)[0]
    names = [".L", ".Q", ".C", *(f"^{degree}" for degree in range(4, count))][: count - 1]
    if contrasts:
        return matrix(coding, None, names)
    return matrix(np.column_stack([np.ones(count), coding]), None, ["^0", *names])


def _checked_factor(x: Value) -> Value:
    x = call("factor", x, levels=[False, True]) if type_of(x) == "logical" else x
    if not inherits(x, "factor"):
        raise RError("contrasts apply only to factors")
    return x


def contrast_setting(factor: Value) -> Value:
    """A factor's own contrasts, else the name of the function that the options give."""
    defaults = as_strings(option("contrasts")) or ["contr.treatment", "contr.poly"]
    return attr(factor, "contrasts") or defaults[inherits(factor, "ordered")]


@builtin("contrasts(x, contrasts = TRUE, sparse = FALSE)", refuses="sparse")
def contrast_matrix(x: Value, contrasts: bool) -> Value:
    """The matrix that codes a factor: a row for each level."""
    factor = _checked_factor(x)
    setting = contrast_setting(factor) if contrasts else "contr.treatment"
    if type_of(setting) != "character":
        return setting
    return call(as_function(setting), attr(factor, "levels"), contrasts=contrasts)


def set_contrasts(x: Value, how_many: int | None, value: Value, keep_width: bool = False) -> Value:
    """The factor with contrasts given by name, function or matrix."""
    factor = _checked_factor(x)
    levels = as_strings(attr(factor, "levels"))
    if len(levels) < 2:
        raise RError("contrasts can be applied only to factors with 2 or more levels")
    value = call(value, len(levels)) if isinstance(value, Function) else value
    if not is_numeric(value):
        if type_of(value) not in ("NULL", "character"):
            raise RError("numeric contrasts or contrast name expected")
        return with_attrs(factor, contrasts=value)
    coding, names = as_matrix(value), column_names(value)
    if len(coding) != len(levels):
        raise RError("wrong number of contrast matrix rows")
    width = coding.shape[1] if keep_width else how_many or len(levels) - 1
    if coding.shape[1] < width:
        coding = _completed(coding)
        names = names and [*names, *[""] * width]
    return with_attrs(factor, contrasts=matrix(coding[:, :width], levels, names and names[:width]))


def _completed(coding: Floats) -> Floats:
    """The contrasts followed by others that are orthogonal to them."""
    qr = householder_qr(np.column_stack([np.ones(len(coding)), coding]))
    if qr.rank <= coding.shape[1]:
        raise RError("singular contrast matrix")
    return np.hstack([coding, qr.qy(np.eye(len(coding)))[:, qr.rank :]])


@builtin("`contrasts<-`(x, how.many = NULL, value)")
def assign_contrasts(x: Value, how_many: int | None, value: Value) -> Value:
    """Give a factor its own contrasts."""
    return set_contrasts(x, how_many, value)


@builtin("C(object, contr, how.many = NULL, ...)")
def with_contrasts(
    ctx: Context, x: Value, contr: Promise, how_many: int | None, dots: Dots
) -> Value:
    """In a formula, a factor with other contrasts, such as `C(month, sum)`."""
    short = isinstance(contr.expr, Symbol) and contr.expr.name
    if short in ("treatment", "sum", "helmert", "poly", "SAS"):
        setting: Value = f"contr.{short}"
    else:
        setting = contrast_setting(x) if ctx.missing("contr") else contr.force()
    if (how_many or dots) and not is_numeric(setting):
        setting = call(as_function(setting), length(attr(_checked_factor(x), "levels")), dots)
    return set_contrasts(x, how_many, setting)
