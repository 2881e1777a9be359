"""Asking an object's type, and changing it."""

from collections.abc import Callable

import numpy as np

from rlike.runtime import Context, Dots, builtin, call, invalid, session
from rlike.values import (
    DTYPES,
    NA,
    NO_ATTRS,
    Array,
    Closure,
    Environment,
    Function,
    Kind,
    RError,
    Symbol,
    Value,
    Vector,
    as_string,
    as_texts,
    attr,
    binary,
    box,
    character,
    coerce,
    drop_attrs,
    identical,
    inherits,
    is_atomic,
    is_list,
    is_matrix,
    is_numeric,
    is_vector,
    keep_attrs,
    length,
    logical,
    mode_of,
    na_mask,
    names_attr,
    r_list,
    replace_attrs,
    true_na_mask,
    type_of,
    unary,
    warning,
)

PROVIDES = """
as.numeric as.double as.integer as.logical as.character as.complex as.raw
is.null is.logical is.integer is.double is.complex is.character is.raw is.list is.pairlist
is.expression is.atomic is.recursive is.function is.primitive is.environment is.symbol is.name
is.call is.language is.matrix is.array is.object isS4
"""
_KINDS: dict[str, Kind] = {"numeric": "double", **{kind: kind for kind in DTYPES}}


def _is_of_type(*types: str) -> Callable[[Value], bool]:
    return lambda x: type_of(x) in types


_TESTS: dict[str, Callable[[Value], bool]] = {
    **{f"is.{kind}": _is_of_type(kind) for kind in DTYPES},
    "is.null": _is_of_type("NULL"),
    "is.pairlist": _is_of_type("NULL"),
    "is.integer": lambda x: type_of(x) == "integer" and not inherits(x, "factor"),
    "is.atomic": lambda x: x is None or is_atomic(x),
    "is.recursive": lambda x: not (x is None or is_atomic(x) or isinstance(x, Symbol)),
    "is.function": _is_of_type("closure", "builtin"),
    "is.primitive": _is_of_type("builtin"),
    "is.environment": _is_of_type("environment"),
    "is.symbol": _is_of_type("symbol"),
    "is.name": _is_of_type("symbol"),
    "is.call": _is_of_type("language"),
    "is.language": _is_of_type("language", "symbol", "expression"),
    "is.matrix": is_matrix,
    "is.array": lambda x: attr(x, "dim") is not None,
    "is.object": lambda x: attr(x, "class") is not None,
    "isS4": _is_of_type("S4"),
}


def _declare_test(name: str, test: Callable[[Value], bool]) -> None:
    def is_kind(x: Value) -> bool:
        return test(x)

    is_kind.__doc__ = f"Whether x is of the kind `{name.removeprefix('is').lstrip('.')}`."
    builtin(f"{name}(x)", primitive=True, quick=test)(is_kind)


def _declare_conversion(name: str, kind: Kind) -> None:
    def as_kind(ctx: Context, x: Value) -> Vector:
        # R reports a failed conversion against the function that asked for it.
        session().current_call = ctx.outer
        return Vector(kind, coerce(x, kind).data)

    as_kind.__doc__ = f"The elements as a plain {name} vector, without names or other attributes."
    builtin(f"as.{name}(x = NULL, ...)", dispatch=True, primitive=True)(as_kind)


for _name, _test in _TESTS.items():
    _declare_test(_name, _test)
for _name in ("double", "numeric", "integer", "logical", "character", "complex", "raw"):
    _declare_conversion(_name, _KINDS[_name])


@builtin("is.numeric(x)", dispatch=True, primitive=True)
def is_number(x: Value) -> bool:
    """Whether x holds numbers. Factors and dates do not count."""
    return is_numeric(x)


@builtin('is.vector(x, mode = "any")')
def is_plain_vector(x: Value, mode: str) -> bool:
    """Whether x is a vector with no attributes but names."""
    return is_vector(x) and not drop_attrs(x, "names") and mode in ("any", type_of(x), mode_of(x))


@builtin("typeof(x)")
def typeof(x: Value) -> str:
    """How an object is stored.

    > typeof(1L)
    [1] "integer"
    """
    return type_of(x)


@builtin("mode(x)")
def mode(x: Value) -> str:
    """The broad type of an object: integers and doubles are both "numeric"."""
    return mode_of(x)


@builtin("storage.mode(x)")
def storage_mode(x: Value) -> str:
    """How an object is stored, with all functions alike."""
    return "function" if isinstance(x, Function) else type_of(x)


@builtin("`storage.mode<-`(x, value)", aliases="mode<-")
def set_storage_mode(x: Value, value: str) -> Value:
    """Change the type of the elements and keep the attributes."""
    if value in ("call", "name"):
        return call(f"as.{value}", x)
    if value not in _KINDS:
        raise RError("invalid value")
    return x if value == mode_of(x) else coerce(x, _KINDS[value])


@builtin('as.vector(x, mode = "any")', dispatch=True)
def as_vector(x: Value, mode: str) -> Value:
    """A plain vector: a matrix loses its shape, a series its times, a factor its codes.

    > as.vector(matrix(1:4, 2))
    [1] 1 2 3 4
    """
    if mode == "symbol":
        return as_name(x)
    if mode != "any" and mode not in _KINDS:
        raise invalid("mode")
    if inherits(x, "factor") and mode in ("any", "character"):
        return character(as_texts(x))
    if inherits(x, "data.frame") and mode in ("any", "list"):
        return replace_attrs(x, keep_attrs(x, "names"))
    if mode == "any":
        return replace_attrs(x, NO_ATTRS) if is_atomic(x) else x
    if mode == "list":
        return as_list(x, Dots())
    return replace_attrs(x if mode == mode_of(x) else coerce(x, _KINDS[mode]), NO_ATTRS)


@builtin("as.list(x, ...)", dispatch=True, aliases="as.list.default as.list.function as.pairlist")
def as_list(x: Value, options: Dots) -> Value:
    """The elements of a vector, call or environment as a list."""
    if isinstance(x, Environment):
        return call("as.list.environment", x, options)
    if isinstance(x, Closure):
        return r_list({**x.formals, "": x.body})
    if type_of(x) == "list":
        return x
    items = coerce(x, "list")
    return r_list(items.data, names=names_attr(items))


@builtin("as.name(x)", aliases="as.symbol")
def as_name(x: Value) -> Symbol:
    """The name that a string spells."""
    if not as_string(x):
        raise RError("attempt to use zero-length variable name")
    return Symbol(as_string(x))


@builtin("as.expression(x, ...)")
def as_expression(x: Value) -> Value:
    """An expression vector holding x, or the elements of the list x."""
    return coerce(x if is_list(x) else r_list([x]), "expression")


@builtin("as.null(x, ...)", ignores="x")
def as_null() -> None:
    """NULL, whatever x is."""


def _flags(x: Value, flags: Array) -> Vector:
    return Vector("logical", flags.astype(np.int64), keep_attrs(x, "names", "dim", "dimnames"))


def _quick_is_na(x: Value) -> Value:
    return x != x if type(x) in (float, int, str, bool) else None


@builtin("is.na(x)", dispatch=True, primitive=True, quick=_quick_is_na)
def is_na(x: Value) -> Value:
    """Which elements are missing (NA or NaN).

    > is.na(c(1, NA, NaN))
    [1] FALSE  TRUE  TRUE
    """
    if x is not None and not is_vector(x):
        warning(f"is.na() applied to non-(list or vector) of type '{type_of(x)}'")
        return logical(np.zeros(length(x)))
    return _flags(x, na_mask(box(x)))


@builtin("`is.na<-`(x, value)")
def set_na(x: Value, value: Value) -> Value:
    """Make the elements that `value` selects missing."""
    return call("[<-", x, value, value=NA)


@builtin("anyNA(x, recursive = FALSE)", dispatch=True, primitive=True)
def any_na(x: Vector, recursive: bool) -> bool:
    """Whether any element is missing."""
    if is_list(x) and (recursive or inherits(x, "data.frame")):
        return any(is_vector(item) and any_na(box(item), True) for item in x.data)
    return bool(na_mask(x).any())


def _atomic(x: Value) -> Vector:
    if x is not None and not is_atomic(x):
        raise RError(f"default method not implemented for type '{type_of(x)}'")
    return box(x)


@builtin("is.nan(x)", dispatch=True, primitive=True)
def is_nan(x: Value) -> Vector:
    """Which elements are NaN, the result of an undefined operation. NA is not."""
    vector = _atomic(x)
    if vector.kind not in ("double", "complex"):
        return _flags(x, np.zeros(len(vector.data)))
    return _flags(x, np.isnan(vector.data) & ~true_na_mask(vector.data.real))


@builtin("is.finite(x)", dispatch=True, primitive=True)
def is_finite(x: Value) -> Vector:
    """Which elements are ordinary numbers: not NA, NaN or infinite."""
    vector = _atomic(x)
    if vector.kind == "character":
        return _flags(x, np.zeros(len(vector.data)))
    return _flags(x, np.isfinite(vector.data) & ~na_mask(vector))


@builtin("is.infinite(x)", dispatch=True, primitive=True)
def is_infinite(x: Value) -> Vector:
    """Which elements are Inf or -Inf."""
    vector = _atomic(x)
    return _flags(x, np.zeros(length(x)) if vector.kind == "character" else np.isinf(vector.data))


@builtin(
    "identical(x, y, num.eq = TRUE, single.NA = TRUE, attrib.as.set = TRUE, "
    "ignore.bytecode = TRUE, ignore.environment = FALSE, ignore.srcref = TRUE)",
    ignores="ignore.bytecode",
    refuses="num.eq single.NA attrib.as.set ignore.environment ignore.srcref",
)
def are_identical(x: Value, y: Value) -> bool:
    """Whether two objects are exactly the same, in type, values and attributes.

    > identical(1L, 1)
    [1] FALSE
    """
    return identical(x, y)


@builtin("isTRUE(x)")
def is_single_true(x: Value) -> bool:
    """Whether x is one TRUE."""
    return type_of(x) == "logical" and box(x).data.tolist() == [1]


@builtin("isFALSE(x)")
def is_single_false(x: Value) -> bool:
    """Whether x is one FALSE."""
    return type_of(x) == "logical" and box(x).data.tolist() == [0]


@builtin("xor(x, y)")
def xor(x: Value, y: Value) -> Value:
    """Exclusive or, element by element."""
    return binary("&", binary("|", x, y), unary("!", binary("&", x, y)))
