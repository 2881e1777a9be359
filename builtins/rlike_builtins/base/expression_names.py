"""The names that an expression or a formula mentions."""

from rlike.runtime import builtin, call
from rlike.values import Value, box, character, inherits, is_list, is_matrix, length, names_of
from rlike_builtins.stats.formula_terms import symbols_in


@builtin("all.names(expr, functions = TRUE, max.names = -1L, unique = FALSE)")
def all_names(expr: Value, functions: bool, most: int, unique: bool) -> list[str]:
    """Every name in an expression, those of functions included.

    > all.names(quote(sin(x) + x))
    [1] "+"   "sin" "x"   "x"
    """
    parts = box(expr).data if is_list(expr) else [expr]
    names = [name for part in parts for name in symbols_in(part, functions)]
    names = list(dict.fromkeys(names)) if unique else names
    return names if most < 0 else names[:most]


@builtin("all.vars(expr, functions = FALSE, max.names = -1L, unique = TRUE)")
def all_variables(expr: Value, functions: bool, most: int, unique: bool) -> list[str]:
    """The variables that an expression or a formula uses.

    > all.vars(log(y) ~ x + I(x^2))
    [1] "y" "x"
    """
    return all_names(expr, functions, most, unique)


@builtin("labels(object, ...)", dispatch=True)
def labels(x: Value) -> Value:
    """The terms of a formula or model; otherwise the names or positions of the elements."""
    if is_matrix(x) or inherits(x, "data.frame"):
        return call("dimnames", x)
    return character(name or str(i) for i, name in enumerate(names_of(x) or [""] * length(x), 1))
