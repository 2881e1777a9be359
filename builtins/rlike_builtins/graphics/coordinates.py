"""The many ways of giving points to a plotting function, and the variables of a formula."""

from dataclasses import dataclass, replace

import numpy as np

from rlike.graphics.canvas import recycled
from rlike.runtime import Argument, Dots, Floats, call, evaluate, expr_of, forced, session
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    attr,
    box,
    dim_of,
    dimnames_of,
    elements,
    fields,
    inherits,
    is_list,
    is_matrix,
    length,
    names_of,
    shaped,
    type_of,
    warning,
)
from rlike_builtins.graphics.calling import numbers


@dataclass(frozen=True)
class Coordinates:
    """Points, their default axis labels, and the R values whose classes choose the axes."""

    x: Floats
    y: Floats
    xlab: str = ""
    ylab: str = ""
    x_source: Value = None
    y_source: Value = None

    def on_scales(self, log: str) -> "Coordinates":
        """Without the values that a log axis cannot show."""
        return replace(
            self,
            x=positive(self.x, "x") if "x" in log else self.x,
            y=positive(self.y, "y") if "y" in log else self.y,
        )


def positive(values: Floats, axis: str) -> Floats:
    if count := int(np.sum(values <= 0)):
        warning(f"{count} {axis} value{'s' * (count > 1)} <= 0 omitted from logarithmic plot")
    return np.where(values > 0, values, np.nan)


def times_of(series: Value) -> Floats:
    """The times of a series' rows; 1, 2, ... for anything else."""
    rows = (dim_of(series) or (length(series),))[0]
    if attr(series, "tsp") is None:
        return np.arange(1.0, rows + 1)
    start, end, _ = numbers(attr(series, "tsp"))
    return np.linspace(start, end, rows)


def columns_of(table: Value) -> tuple[list[Floats], list[str] | None]:
    """The columns of a matrix, a data frame or a vector, with their names."""
    if inherits(table, "data.frame"):
        return [_codes(column) for column in box(table).data], names_of(table)
    if not is_matrix(table):
        return [numbers(table)], None
    rows, count = dim_of(table) or ()
    return list(numbers(table).reshape(count, rows)), dimnames_of(table)[1]


def _codes(column: Value) -> Floats:
    return numbers(call("factor", column) if type_of(column) == "character" else column)


def coordinates(
    x: Value, y: Value, labels: tuple[str, str] = ("", ""), recycle: bool = False
) -> Coordinates:
    """R's `xy.coords`."""
    if y is None:
        points = _from_one(x, labels[0])
    else:
        points = Coordinates(numbers(x), numbers(y), *labels, x, y)
    if len(points.x) == len(points.y):
        return points
    if not recycle:
        raise RError("'x' and 'y' lengths differ")
    across, up = recycled(points.x, points.y)
    return replace(points, x=across, y=up)


def _from_one(x: Value, label: str) -> Coordinates:
    if isinstance(x, Call):
        if x.head != "~" or len(x.args) != 2:
            raise RError("invalid first argument")
        up, across = (evaluate(side, data_scope(None, x)) for side in x.args)
        return coordinates(across, up, (deparse(x.args[1]), deparse(x.args[0])))
    if type_of(x) == "complex":
        data = box(x).data
        return Coordinates(data.real.copy(), data.imag.copy(), f"Re({label})", f"Im({label})")
    if inherits(x, "ts"):
        return Coordinates(times_of(x), columns_of(x)[0][0], "Time", label)
    if is_matrix(x) or inherits(x, "data.frame"):
        columns, names = columns_of(x)
        if len(columns) > 1:
            xlab, ylab = names[:2] if names else (f"{label}[,1]", f"{label}[,2]")
            sources = list(box(x).data[:2]) if is_list(x) else []
            return Coordinates(columns[0], columns[1], xlab, ylab, *sources)
    elif is_list(x) and not inherits(x, "POSIXlt"):
        parts = fields(x)
        if not {"x", "y"} <= set(parts):
            raise RError("'x' is a list, but does not have components 'x' and 'y'")
        return coordinates(parts["x"], parts["y"], (f"{label}$x", f"{label}$y"))
    values = numbers(x)
    return Coordinates(np.arange(1.0, len(values) + 1), values, "Index", label, None, x)


def data_scope(data: Value, formula: Value) -> Environment:
    """Where a formula's variables are looked up: in the data, then where it was written."""
    if isinstance(data, Environment):
        return data
    home = attr(formula, ".Environment")
    table = call("as.data.frame", data) if is_matrix(data) else data
    if table is not None and not is_list(table):
        raise RError("'data' must be a data.frame, environment, or list")
    return Environment(
        home if isinstance(home, Environment) else session().global_env, fields(table)
    )


def _terms(side: Value) -> list[Value]:
    if isinstance(side, Call) and side.head in ("+", "*", ":", "("):
        return [term for arg in side.args for term in _terms(arg)]
    return [] if isinstance(side, float) else [side]


@dataclass(frozen=True)
class Variables:
    """The response and the terms of a formula, each with its expression, and other arguments."""

    response: Promise | None
    terms: list[Promise]
    others: Dots


def variables(formula: Call, data: Value, others: Dots) -> Variables:
    """Evaluate a plot's formula and other arguments among the data, for the rows in `subset`."""
    scope = data_scope(data, formula)
    responses = list(formula.args[:-1])
    terms = _terms(formula.args[-1])
    if Symbol(".") in terms:
        terms = [Symbol(name) for name in scope.vars if Symbol(name) not in responses]
    exprs = responses + terms
    values = [evaluate(expr, scope) for expr in exprs]
    sizes = [(dim_of(value) or (length(value),))[0] for value in values]
    for expr, value, size in zip(exprs, values, sizes):
        if value is None or (is_list(value) and not inherits(value, "POSIXlt")):
            raise RError(f"invalid type ({type_of(value)}) for variable '{deparse(expr)}'")
        if size != sizes[0] and not is_list(value):
            raise RError(f"variable lengths differ (found for '{deparse(expr)}')")
    args = [_among(scope, name, arg) for name, arg in zip(others.names, others.args)]
    others = Dots(args, others.names)
    if (rows := others.get("subset")) is not None:
        values = [call("[", value, rows) for value in values]
        args = [call("[", forced(a), rows) if length(forced(a)) == sizes[0] else a for a in args]
    found = [Promise.of(value, expr) for value, expr in zip(values, exprs)]
    others = Dots(args, others.names).without("subset", "na.action")
    return Variables(found[0] if responses else None, found[len(responses) :], others)


def _among(scope: Environment, name: str | None, argument: Argument) -> Argument:
    if type(argument) is not Promise or argument.env is None or (name or "").startswith("panel."):
        return argument
    value = evaluate(argument.expr, Environment(argument.env, dict(scope.vars)))
    return Promise.of(value, expr_of(argument))


def groups_of(found: Variables, drop: bool = False, sep: str = ".") -> dict[str, Floats]:
    """The response split by the combinations of the terms."""
    if found.response is None:
        raise RError("'formula' missing or incorrect")
    response = numbers(found.response.force())
    if not found.terms:
        return {"": response}
    factors = [call("as.factor", term) for term in found.terms]
    parts = call("split", response, factors, drop=drop, sep=sep)
    return dict(zip(names_of(parts) or (), map(numbers, elements(box(parts)))))


def grid_of(z: Value) -> Floats:
    """A numeric matrix as a two-dimensional array."""
    if not is_matrix(z) or type_of(z) not in ("double", "integer", "logical"):
        raise RError("'z' must be a matrix")
    return numbers(z).reshape(shaped(box(z)).shape, order="F")
