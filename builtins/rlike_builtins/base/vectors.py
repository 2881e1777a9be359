"""Making vectors and lists, and joining them."""

import numpy as np

from rlike.runtime import Context, Dots, Ints, LazyDots, builtin, call, invalid
from rlike.values import (
    DTYPES,
    NA_INT,
    NO_ATTRS,
    Promise,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_strings,
    as_texts,
    assign_subset,
    attr,
    box,
    character,
    check_length,
    coerce,
    combine,
    complex_vector,
    inherits,
    integer,
    is_list,
    is_vector,
    keep_attrs,
    length,
    match,
    names_of,
    objects,
    recycle,
    subset,
    take,
    type_of,
    with_attrs,
    zero_vector,
)

PROVIDES = "numeric double integer logical character raw"


@builtin("c(..., recursive = FALSE, use.names = TRUE)", dispatch=True, primitive=True)
def c(parts: Dots, recursive: bool, use_names: bool) -> Value:
    """Join values into one vector, of the type that can hold them all.

    > c(1, TRUE, 2.5)
    [1] 1.0 1.0 2.5
    """
    return combine(parts.values, parts.names, recursive, use_names)


def _named(kind: str, items: list[Value], parts: Dots) -> Vector:
    attrs = {"names": character(name or "" for name in parts.names)} if any(parts.names) else {}
    return Vector("list" if kind == "list" else "expression", objects(items), attrs or NO_ATTRS)


@builtin("pairlist(...)", primitive=True)
def make_pairlist(parts: Dots) -> Value:
    """A list, or NULL where there is nothing in it."""
    return make_list(parts) if len(parts) else None


@builtin("list(...)", primitive=True)
def make_list(parts: Dots) -> Vector:
    """A list: a vector whose elements may be anything.

    > list(order = c(0, 1, 1), period = 12)$order
    [1] 0 1 1
    """
    return _named("list", parts.values, parts)


@builtin("alist(...)")
def alist(parts: LazyDots) -> Vector:
    """A list of the arguments as they were written, not evaluated."""
    return _named("list", parts.exprs, parts)


@builtin("expression(...)", primitive=True)
def expression(parts: LazyDots) -> Vector:
    """Unevaluated expressions, for `eval` or for mathematics in plot labels.

    > expression(phi[1], sigma^2)
    expression(phi[1], sigma^2)
    """
    return _named("expression", parts.exprs, parts)


def _leaves(value: Value) -> list[Value]:
    return (
        [leaf for item in box(value).data for leaf in _leaves(item)] if is_list(value) else [value]
    )


@builtin("unlist(x, recursive = TRUE, use.names = TRUE)", dispatch=True)
def unlist(x: Value, recursive: bool, use_names: bool) -> Value:
    """Flatten a list into one vector.

    > unlist(list(1, list(2, 3)))
    [1] 1 2 3
    """
    if not is_list(x) or (type_of(x) == "expression" and not any(map(is_vector, box(x).data))):
        return x
    flat = combine(box(x).data.tolist(), names_of(x), recursive, use_names)
    leaves = _leaves(x) if type_of(flat) == "integer" else []
    if not leaves or not all(inherits(leaf, "factor") for leaf in leaves):
        return flat
    levels = character(
        dict.fromkeys(s for leaf in leaves for s in as_strings(attr(leaf, "levels")))
    )
    codes = match(character(text for leaf in leaves for text in as_texts(leaf)), levels) + 1
    codes[codes == 0] = NA_INT
    return integer(codes, names=attr(flat, "names"), levels=levels, cls="factor")


def _size(value: Value) -> int:
    size = as_float(value) if length(value) == 1 else -1
    if size != size:
        raise RError("vector size cannot be NA/NaN")
    if size < 0:
        raise invalid("length")
    return check_length(size)


@builtin('vector(mode = "logical", length = 0L)')
def vector(mode: str, size: Value) -> Vector:
    """A vector of zeros, empty strings or NULLs, to be filled in later.

    > vector("numeric", 3)
    [1] 0 0 0
    """
    for kind in DTYPES:
        if kind == ("double" if mode == "numeric" else mode):
            return zero_vector(kind, _size(size))
    raise RError(f"vector: cannot make a vector of mode '{mode}'.")


def typed_vector(ctx: Context, size: Value) -> Vector:
    """A vector of that type and length, filled with zeros, FALSE or empty strings.

    > numeric(3)
    [1] 0 0 0
    """
    return vector(ctx.builtin.name, size)


for _name in PROVIDES.split():
    builtin(f"{_name}(length = 0L)")(typed_vector)


@builtin(
    "complex(length.out = 0L, real = numeric(), imaginary = numeric(), modulus = 1, argument = 0)"
)
def make_complex(
    ctx: Context, count: int, real: Value, imaginary: Value, modulus: Value, argument: Value
) -> Vector:
    """Complex numbers from their parts, or from modulus and argument.

    > complex(real = 1, imaginary = -2)
    [1] 1-2i
    """
    is_polar = not (ctx.missing("modulus") and ctx.missing("argument"))
    parts = [as_floats(part) for part in ((modulus, argument) if is_polar else (real, imaginary))]
    count = max(count, *map(len, parts))
    first, second = (recycle(part, count) if len(part) else np.zeros(count) for part in parts)
    if is_polar:
        first, second = first * np.cos(second), first * np.sin(second)
    return complex_vector(np.column_stack([first, second]).view(complex))


def _quick_length(x: Value) -> Value:
    return len(x.data) if type(x) is Vector and "class" not in x.attrs else None


@builtin("length(x)", dispatch=True, primitive=True, quick=_quick_length)
def vector_length(x: Value) -> int:
    """The number of elements.

    > length(AirPassengers)
    [1] 144
    """
    return length(x)


@builtin("`length<-`(x, value)", dispatch=True, primitive=True)
def set_length(x: Vector, value: Value) -> Vector:
    """Cut a vector, or pad it with NA: `length(x) <- n`."""
    result = take(x, np.arange(_size(value)))
    if "names" not in result.attrs:
        return result
    kept = (names_of(x) or [])[: len(result.data)]
    return with_attrs(result, names=character(kept + [""] * (len(result.data) - len(kept))))


@builtin("lengths(x, use.names = TRUE)")
def lengths(x: Vector, use_names: bool) -> Vector:
    """The length of each element of a list.

    > lengths(list(1:3, "a"))
    [1] 3 1
    """
    sizes = [size_of(item) for item in x.data] if is_list(x) else np.ones(len(x.data))
    kept = ("names", "dim", "dimnames") if use_names else ("dim",)
    return Vector("integer", integer(sizes).data, keep_attrs(x, *kept))


def pick(x: Value, places: Ints) -> Value:
    """`x[places + 1]`, through the `[` method of its class if it has one."""
    index = integer(places + 1)
    return subset(x, [index]) if attr(x, "class") is None else call("[", x, index)


@builtin("rev(x)", dispatch=True)
def rev(x: Value) -> Value:
    """The elements in reverse order.

    > rev(1:4)
    [1] 4 3 2 1
    """
    return pick(x, np.arange(size_of(x))[::-1]) if length(x) else x


def size_of(x: Value) -> int:
    """`length(x)`, through the method of its class if it has one."""
    return length(x) if attr(x, "class") is None else as_int(call("length", x))


@builtin("append(x, values, after = length(x))")
def append(x: Value, values: Value, after: int) -> Value:
    """Insert values into a vector, at the end unless `after` says where.

    > append(1:3, 9, after = 1)
    [1] 1 9 2 3
    """
    count = size_of(x)
    if after >= count or after <= 0:
        return call("c", *((x, values) if after > 0 else (values, x)))
    return call("c", pick(x, np.arange(after)), values, pick(x, np.arange(after, count)))


@builtin("replace(x, list, values)")
def replace(x: Value, places: Value, values: Value) -> Value:
    """A copy of x with the elements at `list` replaced.

    > replace(1:4, 2, NA)
    [1]  1 NA  3  4
    """
    return call("[<-", x, places, value=values)


@builtin("ifelse(test, yes, no)")
def ifelse(test: Value, yes: Promise, no: Promise) -> Value:
    """Element by element, `yes` where the test is true and `no` where it is false.

    > ifelse(c(-1, 2) > 0, "up", "down")
    [1] "down" "up"
    """
    if type(test) is bool:
        value = (yes if test else no).force()
        if not isinstance(value, Vector | None):
            return value
    answers = coerce(test, "logical")
    result: Value = answers
    for answer, branch in ((1, yes), (0, no)):
        places = np.flatnonzero(answers.data == answer)
        if len(places):
            source = box(branch.force())
            if not len(source.data):
                raise RError("replacement has length zero")
            chosen = Vector(source.kind, source.data[places % len(source.data)])
            result = assign_subset(result, [integer(places + 1)], chosen)
    return result
