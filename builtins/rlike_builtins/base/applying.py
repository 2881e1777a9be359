"""Applying a function over the elements of lists and vectors."""

from collections.abc import Callable, Sequence
from typing import Literal

import numpy as np

from rlike.runtime import (
    Builtin,
    Context,
    Dots,
    LazyDots,
    Strings,
    builtin,
    call,
    call_function,
    invalid,
    session,
)
from rlike.runtime.arguments import as_tags, matched_call
from rlike.runtime.calls import apply_function
from rlike.values import (
    MISSING,
    Call,
    Closure,
    Environment,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_int,
    attr,
    attrs_of,
    box,
    character,
    class_of,
    coerce,
    combine,
    dim_of,
    dimnames_of,
    elements,
    inherits,
    is_list,
    is_true,
    is_vector,
    keep_attrs,
    length,
    make_call,
    names_attr,
    names_of,
    objects,
    r_list,
    recycle,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.vectors import pick

_ELEMENT = Call(Symbol("[["), [Symbol("X"), Symbol("i")])
_OPERAND = Call(Symbol("[["), [Symbol("x"), Symbol("i")])


def items_of(x: Value) -> Vector:
    """The list that `lapply` walks over."""
    if attr(x, "class") is not None or not is_vector(x):
        x = call("as.list", x)
    return coerce(x, "list")


def applier(
    fun: Function, extra: Dots, env: Environment, shown: Value = _ELEMENT
) -> Callable[[Value], Value]:
    """`function(x) FUN(x, ...)`."""
    tags, application = as_tags([None, *extra.names]), Call(Symbol("FUN"), [shown, Symbol("...")])

    def apply(item: Value) -> Value:
        args = [Promise.of(item, shown), *extra.args]
        return apply_function(fun, args, tags, application, env)

    return apply


@builtin("lapply(X, FUN, ...)")
def lapply(ctx: Context, x: Value, fun: Function, extra: LazyDots) -> Vector:
    """The list of results of a function on each element.

    > lapply(list(a = 1:3), sum)$a
    [1] 6
    """
    items = items_of(x)
    return r_list(map(applier(fun, extra, ctx.env), items.data), names=names_attr(items))


def _stacked(results: Vector, shape: Sequence[int], labels: Sequence[Value]) -> Value:
    """The results side by side, each of that shape."""
    flat = box(combine(results.data.tolist(), use_names=False))
    dimnames = [*labels, attr(results, "names")]
    return with_attrs(
        flat,
        dim=[*shape, len(results.data)],
        dimnames=r_list(dimnames) if any(side is not None for side in dimnames) else None,
    )


@builtin("simplify2array(x, higher = TRUE, ..., except = c(0L, 1L))", refuses="except")
def simplified(results: Vector, higher: bool = False) -> Value:
    """A list of equally long results as a vector, matrix or array."""
    sizes = {length(item) for item in results.data}
    if not is_list(results) or len(sizes) != 1 or sizes == {0}:
        return results
    first = results.data[0]
    if sizes == {1}:
        flat = call("unlist", results, recursive=False)
        return flat if length(flat) == len(results.data) else results
    if not all(is_vector(item) for item in results.data):
        return results
    shape = dim_of(first)
    if higher and shape and all(dim_of(item) == shape for item in results.data):
        return _stacked(results, shape, [character(s) if s else None for s in dimnames_of(first)])
    return _stacked(results, [length(first)], [names_attr(first)])


def _named_after(results: Vector, x: Value, use_names: bool) -> Vector:
    if use_names and type_of(x) == "character" and "names" not in results.attrs:
        return with_attrs(results, names=character(box(x).data))
    return results


def _simplified_if(results: Vector, simplify: Value) -> Value:
    return results if simplify is False else simplified(results, simplify == "array")


@builtin("sapply(X, FUN, ..., simplify = TRUE, USE.NAMES = TRUE)")
def sapply(
    ctx: Context, x: Value, fun: Function, extra: LazyDots, simplify: Value, use_names: bool
) -> Value:
    """The results of a function on each element, as a vector or matrix where they fit one.

    > sapply(1:3, function(k) k^2)
    [1] 1 4 9
    """
    return _simplified_if(_named_after(lapply(ctx, x, fun, extra), x, use_names), simplify)


def _check_result(number: int, result: Value, template: Vector) -> None:
    if length(result) != len(template.data):
        wanted, got = f"length {len(template.data)}", f"length {length(result)}"
    else:
        widening = ["logical", "integer", "double", "complex"]
        allowed = widening[: widening.index(template.kind)] if template.kind in widening else []
        if type_of(result) in (template.kind, *allowed):
            return
        wanted, got = f"type '{template.kind}'", f"type '{type_of(result)}'"
    raise RError(f"values must be {wanted},\n but FUN(X[[{number}]]) result is {got}")


@builtin("vapply(X, FUN, FUN.VALUE, ..., USE.NAMES = TRUE)")
def vapply(
    ctx: Context, x: Value, fun: Function, template: Vector, extra: LazyDots, use_names: bool
) -> Value:
    """Like `sapply`, with each result checked against a template."""
    results = _named_after(lapply(ctx, x, fun, extra), x, use_names)
    for number, result in enumerate(results.data, 1):
        _check_result(number, result, template)
    results = results if use_names else with_attrs(results, names=None)
    if len(template.data) == 1:
        flat = coerce(combine(results.data.tolist(), use_names=False), template.kind)
        return with_attrs(flat, names=attr(results, "names"))
    shape = dim_of(template) or (len(template.data),)
    rows = names_attr(template) or (names_attr(results.data[0]) if len(results.data) else None)
    labels = [rows if use_names else None] if len(shape) == 1 else [None] * len(shape)
    return coerce(_stacked(results, shape, labels), template.kind)


def _as_elements_of_dots(row: Sequence[Value], number: int) -> list[Promise]:
    """Each labelled as in R, where a fit or a test prints `dots[[1L]][[2L]]` as its data's name."""
    return [
        Promise.of(item, make_call("[[", make_call("[[", Symbol("dots"), place), number))
        for place, item in enumerate(row, 1)
    ]


@builtin("mapply(FUN, ..., MoreArgs = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE)")
def mapply(
    ctx: Context, fun: Function, vectors: Dots, more: Value, simplify: Value, use_names: bool
) -> Value:
    """Apply a function to the first elements of several vectors, then the second, and so on.

    > mapply(function(a, b) a + b, 1:3, 4:6)
    [1] 5 7 9
    """
    # A series gives its values here, though for `lapply` zoo's `as.list` method gives its columns.
    columns = [
        (coerce(vector, "list") if inherits(vector, "ts") else items_of(vector)).data
        for vector in vectors.values
    ]
    sizes = [len(column) for column in columns]
    count = max(sizes) if all(sizes) and sizes else 0
    if count and any(count % size for size in sizes):
        warning("longer argument not a multiple of length of shorter")
    fixed = elements(box(more))
    names = [*vectors.names, *(names_of(more) or [""] * len(fixed))]
    rows = zip(*(recycle(column, count) for column in columns))
    results = r_list(
        call_function(fun, [*_as_elements_of_dots(row, number), *fixed], names, ctx.env)
        for number, row in enumerate(rows, 1)
    )
    if use_names and sizes and sizes[0] == count:
        first = vectors.values[0]
        results = _named_after(with_attrs(results, names=names_attr(first)), first, True)
    return _simplified_if(results, simplify)


@builtin("Map(f, ...)")
def map_over(ctx: Context, fun: Function, vectors: Dots) -> Value:
    """The list of results of a function on corresponding elements of several vectors."""
    more, use_names = vectors.get("MoreArgs"), is_true(vectors.get("USE.NAMES", True))
    return mapply(ctx, fun, vectors.without("MoreArgs", "USE.NAMES"), more, False, use_names)


@builtin('replicate(n, expr, simplify = "array")')
def replicate(ctx: Context, count: int, expr: Promise, simplify: Value) -> Value:
    """Evaluate an expression n times and collect the results.

    > replicate(3, 1 + 1)
    [1] 2 2 2
    """
    if count < 0:
        raise invalid("length")
    body = Closure({}, expr.expr, expr.env or ctx.env)
    return _simplified_if(r_list(call_function(body, ()) for _ in range(count)), simplify)


@builtin('rapply(object, f, classes = "ANY", deflt = NULL, how = "unlist", ...)')
def rapply(
    ctx: Context,
    tree: Vector,
    fun: Function,
    classes: Strings,
    default: Value,
    how: Literal["unlist", "replace", "list"],
    extra: LazyDots,
) -> Value:
    """Apply a function to the leaves of a nested list."""
    apply = applier(fun, extra, ctx.env)

    def visit(node: Value) -> Value:
        if node is None:
            return None if how == "replace" else r_list()
        if is_list(node):
            items = objects(map(visit, box(node).data))
            if how == "replace":
                return Vector(box(node).kind, items, attrs_of(node))
            return Vector("list", items, keep_attrs(node, "names"))
        if "ANY" in classes or set(classes) & set(class_of(node)):
            return apply(node)
        return node if how == "replace" else default

    return call("unlist", visit(tree)) if how == "unlist" else visit(tree)


@builtin("eapply(env, FUN, ..., all.names = FALSE, USE.NAMES = TRUE)")
def eapply(
    ctx: Context,
    env: Environment,
    fun: Function,
    extra: LazyDots,
    everything: bool,
    use_names: bool,
) -> Value:
    """Apply a function to each variable of an environment."""
    results = lapply(ctx, call("as.list.environment", env, everything), fun, extra)
    return results if use_names else with_attrs(results, names=None)


@builtin("Reduce(f, x, init, right = FALSE, accumulate = FALSE)")
def reduce(
    ctx: Context, fun: Function, x: Value, init: Value | Missing, right: bool, accumulate: bool
) -> Value:
    """Combine the elements two at a time, from the left or the right.

    > Reduce(`+`, 1:4, accumulate = TRUE)
    [1]  1  3  6 10
    """
    step = -1 if right else 1
    items = ([] if init is MISSING else [init]) + items_of(x).data.tolist()[::step]
    results = items[:1]
    for item in items[1:]:
        pair = [Promise.of(results[-1], Symbol("init")), Promise.of(item, _OPERAND)][::step]
        result = call_function(fun, pair, env=ctx.env, name="f")
        results[len(results) if accumulate else 0 :] = [result]
    if not accumulate:
        return results[0] if results else None
    steps = r_list(results[::step])
    return simplified(steps) if all(length(result) == 1 for result in results) else steps


@builtin("Filter(f, x)")
def keep_if(ctx: Context, fun: Function, x: Value) -> Value:
    """The elements for which a function gives TRUE.

    > Filter(function(k) k > 1, 1:3)
    [1] 2 3
    """
    answers = combine(lapply(ctx, x, fun, LazyDots()).data.tolist())
    return pick(x, np.flatnonzero(as_bools(answers)))


@builtin("Position(f, x, right = FALSE, nomatch = NA_integer_)")
def position(ctx: Context, fun: Function, x: Value, right: bool, nomatch: Value) -> Value:
    """The position of the first element for which a function gives TRUE."""
    apply, numbered = applier(fun, Dots(), ctx.env), list(enumerate(items_of(x).data, 1))
    return next((i for i, item in numbered[:: -1 if right else 1] if is_true(apply(item))), nomatch)


@builtin("Find(f, x, right = FALSE, nomatch = NULL)")
def find(ctx: Context, fun: Function, x: Value, right: bool, nomatch: Value) -> Value:
    """The first element for which a function gives TRUE."""
    place = position(ctx, fun, x, right, None)
    return nomatch if place is None else items_of(x).data[as_int(place) - 1]


@builtin("Negate(f)")
def negate(fun: Function) -> Function:
    """The function that gives the opposite answer."""
    scope = Environment(session().search_path.library, {"f": fun})
    return Closure({"...": MISSING}, make_call("!", make_call("f", Symbol("..."))), scope)


@builtin(
    "Vectorize(FUN, vectorize.args = NULL, SIMPLIFY = TRUE, USE.NAMES = TRUE)",
)
def vectorize(fun: Function, chosen: Strings | None, simplify: Value, use_names: bool) -> Function:
    """A version of a function of single values that takes vectors."""
    varying = [name for name in fun.formals if name != "..."] if chosen is None else chosen
    if not set(varying) <= set(fun.formals):
        raise RError("must specify names of formal arguments for 'vectorize'")

    def over_vectors(ctx: Context, arguments: Dots) -> Value:
        placed = matched_call(fun, list(fun.formals), arguments.values, as_tags(arguments.names))
        given = Dots(placed.args, placed.names)
        fixed = given.without(*varying)
        more = r_list(fixed.values, names=character(name or "" for name in fixed.names))
        vectors = Dots.of({k: v for k, v in given.named().items() if k in varying})
        return mapply(ctx, fun, vectors, more, simplify, use_names)

    return Builtin("vectorized(...)", over_vectors)
