"""Orthogonal polynomials as regressors, and how such terms carry over to new data."""

import itertools

import numpy as np

from rlike.numerics.orthogonal_polynomials import Recurrence, orthogonal_polynomials
from rlike.runtime import Dots, Floats, builtin, generic, invalid
from rlike.syntax import deparse
from rlike.values import (
    Call,
    RError,
    Value,
    as_floats,
    as_int,
    as_matrix,
    attr,
    box,
    field,
    integer,
    length,
    matrix,
    r_list,
    type_of,
    with_attrs,
)
from rlike_builtins.stats.model_generics import with_arguments
from rlike_builtins.stats.model_tools import floats_of


def _powers(x: Floats, degree: int, coefs: Value, raw: bool) -> tuple[Floats, Value]:
    """The columns for one variable, and what is needed to compute them again."""
    if raw:
        return x[:, None] ** np.arange(1, degree + 1), None
    if coefs is not None:
        if not degree <= length(field(coefs, "alpha")) == length(field(coefs, "norm2")) - 2:
            raise invalid("coefs")
        return Recurrence(
            floats_of(coefs, "alpha")[:degree], floats_of(coefs, "norm2")[: degree + 2]
        )(x), coefs
    if np.isnan(x).any():
        raise RError("missing values are not allowed in 'poly'")
    columns, recurrence = orthogonal_polynomials(x, degree)
    return columns, r_list({"alpha": recurrence.alpha, "norm2": recurrence.norm2})


@builtin("poly(x, ..., degree = 1, coefs = NULL, raw = FALSE, simple = FALSE)", aliases="polym")
def poly(x: Value, dots: Dots, degree: int, coefs: Value, raw: bool, simple: bool) -> Value:
    """Polynomials in `x` up to `degree`: orthogonal over the data, or plain powers if `raw`.

    > round(poly(1:4, 2)[, 2], 3)
    [1]  0.5 -0.5 -0.5  0.5
    """
    others = dots.values
    if len(others) == 1 and length(others[0]) == 1:
        degree, others = as_int(others[0]), []
    if degree < 1:
        raise RError("'degree' must be at least 1")
    if type_of(x) == "character":
        raise RError("non-numeric argument to binary operator")
    if any(length(other) != len(as_matrix(x)) for other in others):
        raise RError("arguments must have the same length")
    variables = np.hstack([as_matrix(part) for part in (x, *others)]).T
    if len(variables) > 1:
        return _in_several_variables(variables, degree, coefs, raw)
    columns, coefs = _powers(variables[0], degree, coefs, raw)
    result = matrix(columns, None, [str(power + 1) for power in range(degree)])
    degrees = integer(np.arange(1, degree + 1))
    return result if simple else with_attrs(result, coefs=coefs, degree=degrees, cls=_CLASS)


_CLASS = ["poly", "matrix"]


def _in_several_variables(variables: Floats, degree: int, coefs: Value, raw: bool) -> Value:
    known = [None] * len(variables) if coefs is None else box(coefs).data
    fits = [_powers(x, degree, given, raw) for x, given in zip(variables, known)]
    bases = [np.column_stack([np.ones(len(columns)), columns]) for columns, _ in fits]
    every = itertools.product(range(degree + 1), repeat=len(bases))
    powers = [choice[::-1] for choice in every if 0 < sum(choice) <= degree]
    columns = [np.prod([basis[:, k] for basis, k in zip(bases, ks)], axis=0) for ks in powers]
    return matrix(
        np.column_stack(columns),
        None,
        [".".join(map(str, ks)) for ks in powers],
        degree=[sum(ks) for ks in powers],
        coefs=None if raw else r_list(learnt for _, learnt in fits),
        cls=_CLASS,
    )


@builtin("predict.poly(object, newdata = NULL, ...)")
def predict_poly(basis: Value, newdata: Value) -> Value:
    """The same polynomials at new points."""
    if newdata is None:
        return basis
    if not length(attr(basis, "degree")):
        raise RError("'object' must be a result of poly()")
    coefs, degree = attr(basis, "coefs"), int(as_floats(attr(basis, "degree")).max())
    return poly(newdata, Dots(), degree, coefs, coefs is None, True)


@generic("makepredictcall(var, call)")
def make_prediction_call() -> None:
    """The call that computes a term for new data as it was computed for the old."""


@builtin("makepredictcall.default(var, call)")
def prediction_call(variable: Value, made_by: Value) -> Value:
    """Calls of `poly`, `scale`, `bs` and `ns` get the constants that they found."""
    if not isinstance(made_by, Call):
        return made_by
    name = deparse(made_by.fn).rpartition("::")[2]
    if name in ("poly", "polym") and attr(variable, "coefs") is not None:
        return with_arguments(made_by, {"coefs": attr(variable, "coefs")})
    if name in ("bs", "ns") and attr(variable, "knots") is not None:
        parts = ["degree"] * (name == "bs") + ["knots", "Boundary.knots", "intercept"]
        fixed = {part: attr(variable, part) for part in parts}
        return with_arguments(Call(made_by.fn, made_by.args[:1]), fixed)
    if name == "scale":
        found: dict[str, Value] = {
            part: attr(variable, f"scaled:{part}") or False for part in ("center", "scale")
        }
        return with_arguments(Call(made_by.fn, made_by.args[:1]), found)
    return made_by
