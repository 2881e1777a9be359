"""R's functions for making model frames and design matrices, and for reading them."""

from rlike.runtime import LazyDots, builtin, evaluate, generic
from rlike.values import (
    MISSING,
    Missing,
    Promise,
    Symbol,
    Value,
    as_string,
    attr,
    coerce,
    field,
    inherits,
    is_list,
    to_r,
    with_attrs,
)
from rlike_builtins.stats.design_matrix import design_matrix, design_of_model
from rlike_builtins.stats.formula_terms import environment_of, symbols_in
from rlike_builtins.stats.formulas import as_formula, terms_of
from rlike_builtins.stats.model_frame import (
    ModelFrame,
    build_frame,
    data_scope,
    frame_of_model,
    plain_data,
)
from rlike_builtins.stats.model_tools import make_frame


@generic("model.frame(formula, ...)")
def model_frame() -> None:
    """The variables of a formula or a model as a data frame, without incomplete cases.

    > model.frame(log(dist) ~ speed, cars, subset = 1:2)
      log(dist) speed
    1 0.6931472     4
    2 2.3025851     4
    """


@builtin(
    "model.frame.default(formula, data = NULL, subset = NULL, na.action,"
    " drop.unused.levels = FALSE, xlev = NULL, ...)"
)
def model_frame_default(
    formula: Value,
    data: Value,
    cases: Promise,
    na_action: Value | Missing,
    drop_levels: bool,
    levels: Value,
    extras: LazyDots,
) -> Value:
    """Named arguments in `...`, such as `weights`, become extra columns."""
    if inherits(formula, "data.frame"):
        if attr(formula, "terms") is not None:
            return formula
        data = formula
    elif is_list(formula) and data is None:
        return frame_of_model(formula).to_r()
    data = plain_data(data)
    terms = terms_of(as_formula(formula), data)
    named = {name: expr for name, expr in zip(extras.names, extras.exprs) if name}
    return build_frame(terms, data, named, cases.expr, na_action, drop_levels, levels).to_r()


@builtin('model.response(data, type = "any")')
def model_response(frame: Value, kind: str) -> Value:
    """The response of a model frame."""
    response = ModelFrame.from_r(frame).response
    wants_numbers = kind != "any" and response is not None and not inherits(response, "factor")
    return coerce(response, "double") if wants_numbers else response


@builtin("model.weights(x)")
def model_weights(frame: Value) -> Value:
    """The weights of a model frame, or NULL."""
    return field(frame, "(weights)")


@builtin("model.offset(x)")
def model_offset(frame: Value) -> object:
    """The sum of the offsets of a model frame, or NULL."""
    return ModelFrame.from_r(frame).offset


@builtin("get_all_vars(formula, data = NULL)")
def get_all_vars(formula: Value, data: Value) -> Value:
    """The untransformed variables of a formula, as a data frame."""
    data = plain_data(data)
    expanded = terms_of(as_formula(formula), data).formula
    scope = data_scope(data, environment_of(expanded))
    columns = {name: evaluate(Symbol(name), scope) for name in symbols_in(expanded)}
    rows = attr(data, "row.names")
    frame = make_frame(columns)
    return frame if rows is None else with_attrs(frame, **{"row.names": rows})


@generic("model.matrix(object, ...)")
def model_matrix() -> None:
    """The design matrix of a formula or a model.

    > colnames(model.matrix(~ wool * tension, warpbreaks))[1:4]
    [1] "(Intercept)" "woolB"       "tensionM"    "tensionH"
    """


@builtin("model.matrix.default(object, data = NULL, contrasts.arg = NULL, xlev = NULL, ...)")
def model_matrix_default(formula: Value, data: Value, contrasts: Value, levels: Value) -> Value:
    """The design matrix of a formula, with factors coded by `contrasts.arg` or their own."""
    data = plain_data(data)
    terms = terms_of(formula, data)
    if attr(data, "terms") is None:
        frame = build_frame(terms, data, na_action=MISSING, levels=levels)
    else:
        frame = ModelFrame.from_r(data)
    return design_matrix(frame, contrasts, terms).to_r()


@builtin("model.matrix.lm(object, data = NULL, ...)")
def model_matrix_lm(model: Value, data: Value) -> Value:
    """The design matrix of a fitted model, or the one that it would have for `data`."""
    if data is None:
        return design_of_model(model).to_r()
    return model_matrix_default(model, data, field(model, "contrasts"), field(model, "xlevels"))


@builtin("model.extract(frame, component)")
def model_extract(frame: Value, component: Promise) -> Value:
    """The response, the offset or an extra column of a model frame, labelled by case."""
    name, cases = as_string(component.expr), ModelFrame.from_r(frame)
    if name == "response":
        return cases.response
    values = to_r(cases.offset) if name == "offset" else field(frame, f"({name})")
    return None if values is None else with_attrs(values, names=cases.row_names)
