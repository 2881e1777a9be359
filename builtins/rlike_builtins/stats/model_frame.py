"""Model frames: a formula's variables, evaluated, for the cases that a model is to use."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from rlike.runtime import (
    Builtin,
    Context,
    Floats,
    Ints,
    as_function,
    call,
    evaluate,
    forced,
    option,
)
from rlike.values import (
    MISSING,
    NA_INT,
    Call,
    Environment,
    RError,
    Value,
    Vector,
    as_floats,
    as_ints,
    as_matrix,
    as_strings,
    as_texts,
    attr,
    attrs_of,
    axis_positions,
    box,
    character,
    coerce,
    dim_of,
    dimnames_of,
    drop_attrs,
    explicit_class,
    field,
    fields,
    inherits,
    integer,
    is_atomic,
    is_list,
    is_matrix,
    is_numeric,
    length,
    names_of,
    r_list,
    replace_attrs,
    subset,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.grouping import as_factor
from rlike_builtins.stats.formula_terms import Terms, environment_of
from rlike_builtins.stats.formulas import as_formula, terms_of
from rlike_builtins.stats.missing_values import incomplete_rows, omission
from rlike_builtins.stats.ts_values import row_count

_SERIES_CLASSES = ("ts", "mts", "msts", "matrix", "array")
_OMITTING = {"na.omit": "omit", "na.exclude": "exclude"}


@dataclass(frozen=True)
class ModelFrame:
    """Extra columns such as the weights have names in brackets. `omitted` is R's `na.action`."""

    terms: Terms
    columns: dict[str, Value]
    rows: Vector
    omitted: Value = None

    @staticmethod
    def from_r(frame: Value) -> ModelFrame:
        terms, rows = Terms.from_r(attr(frame, "terms")), box(attr(frame, "row.names"))
        return ModelFrame(terms, fields(frame), rows, attr(frame, "na.action"))

    def to_r(self) -> Vector:
        attrs = {"terms": self.terms_object, "row.names": self.rows, "na.action": self.omitted}
        return r_list(self.columns, **attrs, cls="data.frame")

    @cached_property
    def terms_object(self) -> Call:
        return self.terms.to_r()

    @property
    def size(self) -> int:
        return length(self.rows)

    @cached_property
    def row_names(self) -> Vector:
        return coerce(self.rows, "character")

    @property
    def response(self) -> Value:
        """The response, labelled by case; NULL if the formula has none."""
        if not self.terms.has_response:
            return None
        values = box(self.columns[self.terms.columns[0]])
        if inherits(values, "AsIs"):
            values = with_attrs(values, cls=explicit_class(values)[1:] or None)
        if length(values) == self.size:
            return with_attrs(values, dim=None, dimnames=None, names=self.row_names)
        own_rows, names = dimnames_of(values)
        return with_attrs(values, dimnames=r_list([own_rows or self.row_names, names]))

    @property
    def weights(self) -> Floats | None:
        given = self.columns.get("(weights)")
        if given is not None and not is_numeric(given):
            raise RError("'weights' must be a numeric vector")
        return None if given is None else as_floats(given)

    @property
    def offset(self) -> Floats | None:
        names = [*(self.terms.columns[i] for i in self.terms.offsets), "(offset)"]
        parts = [as_floats(self.columns[name]) for name in names if name in self.columns]
        return np.sum(parts, axis=0) if parts else None

    @property
    def levels(self) -> Vector | None:
        """The levels of each categorical predictor: a model's `xlevels`."""
        names = self.terms.columns[self.terms.has_response :]
        found = {
            name: attr(as_factor(self.columns[name]), "levels")
            for name in names
            if inherits(self.columns[name], "factor") or type_of(self.columns[name]) == "character"
        }
        return r_list(found, names=character(found)) if names else None

    def take(self, places: Ints | None) -> ModelFrame:
        """The cases at these positions, or all of them, no longer as time series."""
        columns = {name: _take_rows(column, places) for name, column in self.columns.items()}
        if places is None:
            return replace(self, columns=columns)
        rows = box(subset(self.rows, [_subscript(places)]))
        if np.unique(places).size < places.size:
            rows = box(call("make.unique", as_strings(rows)))
        return replace(self, columns=columns, rows=rows)


def _subscript(places: Ints) -> Vector:
    return integer(np.where(places < 0, NA_INT, places + 1))


def _take_rows(column: Value, places: Ints | None) -> Value:
    if attr(column, "tsp") is not None:
        classes = [name for name in explicit_class(column) if name not in _SERIES_CLASSES]
        column = with_attrs(column, tsp=None, msts=None, cls=classes or None)
    if places is None:
        return column
    indices: list[Value] = [_subscript(places), *[MISSING] * is_matrix(column)]
    if inherits(column, "zoo"):
        return call("[", column, *indices)
    part = subset(column, indices, drop=False)
    return replace_attrs(part, {**drop_attrs(column, "names", "dim", "dimnames"), **attrs_of(part)})


def data_scope(data: Value, enclosure: Environment) -> Environment:
    """The environment in which a formula's variables are looked up."""
    if isinstance(data, Environment):
        return data
    if data is not None and not is_list(data):
        if dim_of(data):
            raise RError("'data' must be a data.frame, not a matrix or an array")
        raise RError("'data' must be a data.frame, environment, or list")
    return Environment(enclosure, dict(fields(data)))


def plain_data(data: Value) -> Value:
    """The `data` argument, with a multivariate series or the like turned into a data frame."""
    if explicit_class(data) and not (inherits(data, "data.frame") or isinstance(data, Environment)):
        return call("as.data.frame", data)
    return data


def _evaluated(terms: Terms, data: Value, extras: Mapping[str, Value]) -> ModelFrame:
    scope = data_scope(data, environment_of(terms.formula))
    values = [evaluate(expr, scope) for expr in terms.predvars or terms.variables]
    if terms.predvars is None:
        terms = replace(terms, predvars=list(map(_prediction_call, values, terms.variables)))
    columns = dict(zip(terms.columns, values))
    given = {f"({name})": evaluate(expr, scope) for name, expr in extras.items()}
    columns |= {name: value for name, value in given.items() if value is not None}
    for name, column in columns.items():
        if not is_atomic(column):
            raise RError(f"invalid type ({type_of(column)}) for variable '{name}'")
        if row_count(column) != row_count(next(iter(columns.values()))):
            raise RError(f"variable lengths differ (found for '{name}')")
    rows = attr(data, "row.names")
    count = row_count(next(iter(columns.values()))) if columns else length(rows)
    if rows is None and terms.has_response:
        labels = dimnames_of(values[0])[0] if is_matrix(values[0]) else names_of(values[0])
        rows = character(labels) if labels else None
    automatic = length(rows) != count or rows is None
    return ModelFrame(terms, columns, integer(np.arange(1, count + 1)) if automatic else box(rows))


def _prediction_call(value: Value, expr: Value) -> Value:
    """A call such as `poly(x, 2)` has to remember what it learnt from the data."""
    learnt = attr(value, "class") is not None or attr(value, "dim") is not None
    return call("makepredictcall", value, expr) if learnt and isinstance(expr, Call) else expr


def _handle_missing(frame: ModelFrame, action: Value) -> ModelFrame:
    if action is None:
        return frame
    function = as_function(action)
    if not (isinstance(function, Builtin) and function.name in _OMITTING):
        return ModelFrame.from_r(with_attrs(call(function, frame.to_r()), terms=frame.terms_object))
    dropped = incomplete_rows(r_list(frame.columns))
    if not dropped.any():
        return frame.take(None)
    record = omission(dropped, as_strings(frame.rows), _OMITTING[function.name])
    return replace(frame.take(np.flatnonzero(~dropped)), omitted=record)


def _without_unused_levels(column: Value) -> Value:
    if not inherits(column, "factor"):
        return column
    unused = length(attr(column, "levels")) > np.setdiff1d(as_ints(column), NA_INT).size
    return call("factor", column) if unused else column


def _with_levels(name: str, column: Value, levels: Value) -> Value:
    if not (inherits(column, "factor") or type_of(column) == "character"):
        warning(f"variable '{name}' is not a factor")
        return column
    seen = set(as_texts(column)) - {None, *as_texts(levels)}
    if seen:
        new = [level for level in as_strings(attr(as_factor(column), "levels")) if level in seen]
        raise RError(f"factor {name} has new level{'s' * (len(new) > 1)} {', '.join(new)}")
    return call("factor", column, levels=levels)


def data_class(column: Value) -> str:
    """How a variable enters a model."""
    if inherits(column, "factor"):
        return "ordered" if inherits(column, "ordered") else "factor"
    if not is_numeric(column):
        return type_of(column) if type_of(column) in ("logical", "character") else "other"
    return f"nmatrix.{as_matrix(column).shape[1]}" if is_matrix(column) else "numeric"


def build_frame(
    terms: Terms,
    data: Value = None,
    extras: Mapping[str, Value] | None = None,
    cases: Value = None,
    na_action: Value = MISSING,
    drop_levels: bool = False,
    levels: Value = None,
) -> ModelFrame:
    """Evaluate the variables. `extras` and the subset `cases` are expressions in the data."""
    frame = _evaluated(terms, data, extras or {})
    chosen = evaluate(cases, data_scope(data, environment_of(terms.formula)))
    if is_list(chosen):
        raise RError("invalid subscript type 'list'", hint="`subset` must be a vector.")
    if chosen is not None:
        frame = frame.take(axis_positions(chosen, frame.size, as_strings(frame.rows)))
    frame = _handle_missing(frame, option("na.action") if na_action is MISSING else na_action)
    columns = dict(frame.columns)
    for name, known in fields(levels).items():
        if name in columns:
            columns[name] = _with_levels(name, columns[name], known)
    if drop_levels:
        columns = {name: _without_unused_levels(column) for name, column in columns.items()}
    classes = {name: data_class(column) for name, column in columns.items()}
    return replace(frame, columns=columns, terms=replace(frame.terms, classes=classes))


def frame_of_call(ctx: Context, *extras: str, drop_levels: bool = False) -> ModelFrame:
    """The frame for a builtin with formals `formula`, `data`, `subset` and `na.action`."""
    given = forced(ctx.argument("data"))
    data = None if given is MISSING else plain_data(given)
    formula = forced(ctx.argument("formula"))
    if inherits(formula, "lm") and given is MISSING:
        return frame_of_model(formula)
    if formula is MISSING or inherits(formula, "data.frame"):
        data = data if formula is MISSING else formula
        if attr(data, "terms") is not None:
            return ModelFrame.from_r(data)
        formula = call("formula", data)
    return build_frame(
        terms_of(as_formula(formula, ctx.env), data),
        data,
        {name: ctx.expr(name) for name in extras if not ctx.missing(name)},
        None if ctx.missing("subset") else ctx.expr("subset"),
        forced(ctx.argument("na.action")),
        drop_levels,
    )


def frame_of_model(model: Value, terms: Terms | None = None) -> ModelFrame:
    """The frame that a model was fitted to; with `terms`, the same cases for another formula."""
    if terms is None and field(model, "model") is not None:
        return ModelFrame.from_r(field(model, "model"))
    terms, made_by = terms or terms_of(model), field(model, "call")
    env = environment_of(terms.formula)
    data = plain_data(evaluate(field(made_by, "data"), env))
    extras = {name: field(made_by, name) for name in ("weights", "offset")}
    named = "na.action" in (names_of(made_by) or ())
    action = evaluate(field(made_by, "na.action"), env) if named else MISSING
    return build_frame(terms, data, extras, field(made_by, "subset"), action, drop_levels=True)


def frame_of_new_data(model: Value, newdata: Value, na_action: Value = None) -> ModelFrame:
    """The predictors of a model, evaluated on new data and checked against the old."""
    terms, data = terms_of(model).without_response(), plain_data(newdata)
    extras = {"offset": field(field(model, "call"), "offset")}
    frame = build_frame(terms, data, extras, None, na_action, levels=field(model, "xlevels"))
    offered, found = length(attr(data, "row.names")), frame.size + length(frame.omitted)
    if inherits(data, "data.frame") and offered != found:
        warning(
            f"'newdata' had {offered} row{'s' * (offered != 1)} but "
            + ("variable found had 1 row" if found == 1 else f"variables found have {found} rows")
        )
    categorical = {"factor", "ordered", "character"}
    for name, new in (frame.terms.classes or {}).items():
        old = (terms.classes or {}).get(name, new)
        if old != new and not {old, new} <= categorical:
            raise RError(
                f'variable \'{name}\' was fitted with type "{old}" but type "{new}" was supplied'
            )
    return frame
