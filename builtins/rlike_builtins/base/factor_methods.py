"""How factors are subset, compared, joined and printed."""

import itertools
from collections.abc import Sequence

import numpy as np

from rlike.printing import display_width, escape
from rlike.runtime import Context, Dots, LazyDots, builtin, call, forced, write_lines
from rlike.values import (
    MISSING,
    NA_INT,
    Missing,
    RError,
    Value,
    Vector,
    as_texts,
    assign_subset,
    binary,
    box,
    character,
    combine,
    drop_attrs,
    inherits,
    integer,
    is_true,
    keep_attrs,
    length,
    na_vector,
    names_attr,
    r_list,
    replace_attrs,
    subset,
    take,
    warning,
    with_attrs,
)
from rlike_builtins.base.factors import droplevels_factor
from rlike_builtins.base.grouping import codes_of, labels_of, levels_of, make_factor, recoded

_ORDERINGS = ("<", ">", "<=", ">=")


def _as_text(x: Value) -> Vector:
    return replace_attrs(character(as_texts(x)), keep_attrs(x, "names", "dim", "dimnames"))


def codes_for(factor: Value, value: Value) -> Vector:
    """The codes that `value` has among a factor's levels, to be stored in that factor."""
    labels = labels_of(value)
    codes = recoded(np.arange(len(labels)), labels, levels_of(factor))
    if any(code < 0 and label is not None for code, label in zip(codes.tolist(), labels)):
        warning("invalid factor level, NA generated")
    return integer(np.where(codes < 0, NA_INT, codes + 1))


@builtin("`[.factor`(x, ...)")
def extract(x: Value, indices: LazyDots) -> Value:
    """Elements of a factor. With drop = TRUE, the levels left unused go."""
    result = subset(x, indices.without("drop").subscripts)
    return (
        droplevels_factor(result, na_vector("logical")) if is_true(indices.get("drop")) else result
    )


@builtin("`[<-.factor`(x, ...)", aliases="[[<-.factor")
def replace(x: Value, parts: LazyDots) -> Value:
    """Replace elements of a factor. A value that is not among its levels becomes NA."""
    if not len(parts):
        raise RError('argument "value" is missing, with no default')
    return assign_subset(x, Dots(parts.args[:-1]).subscripts, codes_for(x, forced(parts.args[-1])))


@builtin("`is.na<-.factor`(x, value)")
def mark_missing(x: Value, index: Value) -> Value:
    """Make elements of a factor missing, even if NA is one of its levels."""
    return assign_subset(x, [index], na_vector("integer"))


@builtin("as.character.factor(x, ...)")
def as_character(x: Value) -> Value:
    """The label of each element of a factor."""
    return character(as_texts(x))


@builtin("as.logical.factor(x, ...)")
def as_logical(x: Value) -> Value:
    """The labels of a factor, read as TRUE or FALSE."""
    return call("as.logical", character(as_texts(x)))


@builtin("as.list.factor(x, ...)")
def as_list(x: Vector) -> Value:
    """A list of factors of length one."""
    bare = with_attrs(x, names=None)
    return r_list([take(bare, np.array([k])) for k in range(len(x.data))], names=names_attr(x))


def joined_factors(parts: Sequence[Value]) -> Vector:
    """Factors end to end, with the union of their levels."""
    levels = list(dict.fromkeys(itertools.chain.from_iterable(map(levels_of, parts))))
    codes = np.concatenate([recoded(codes_of(each), levels_of(each), levels) for each in parts])
    ordered = all(inherits(each, "ordered") and levels_of(each) == levels for each in parts)
    return make_factor(codes, levels, ordered)


@builtin("c.factor(..., recursive = TRUE)", ignores="recursive")
def concatenate(parts: Dots) -> Value:
    """Join factors, and their levels. Joined with anything else, a factor gives its codes."""
    values = [value for value in parts.values if value is not None]
    plain = combine(parts.values, parts.names)
    if not values or not all(inherits(value, "factor") for value in values):
        return plain
    return with_attrs(joined_factors(values), names=names_attr(plain))


@builtin("rep.factor(x, ...)")
def repeat(x: Value, rest: Dots) -> Value:
    """Repeat the elements of a factor."""
    codes = box(call("rep", replace_attrs(x, keep_attrs(x, "names")), rest))
    return replace_attrs(codes, {**codes.attrs, **keep_attrs(x, "levels", "class")})


@builtin("Ops.factor(e1, e2)", aliases="Ops.ordered")
def compare(ctx: Context, e1: Value, e2: Value | Missing) -> Value:
    """Factors can be tested for equality, and ordered ones for order. Arithmetic gives NA."""
    op, operands = ctx.generic, [e1] if e2 is MISSING else [e1, e2]
    factors = [each for each in operands if inherits(each, "factor")]
    ordered = any(inherits(each, "ordered") for each in factors)
    if op in _ORDERINGS and ordered and e2 is not MISSING:
        return binary(op, *_ranks(operands, factors))
    if op not in ("==", "!=") or e2 is MISSING:
        if ordered:
            warning(f"'{op}' is not meaningful for ordered factors")
        else:
            warning(f"\u2018{op}\u2019 not meaningful for factors")
        return na_vector("logical", max(map(length, operands)))
    if len(factors) == 2 and set(levels_of(e1)) != set(levels_of(e2)):
        raise RError("level sets of factors are different")
    return binary(op, *(character(as_texts(x)) if inherits(x, "factor") else x for x in operands))


def _ranks(operands: list[Value], factors: list[Value]) -> list[Value]:
    levels = levels_of(factors[0])
    if levels_of(factors[-1]) != levels:
        raise RError("level sets of factors are different")
    codes = [recoded(np.arange(length(each)), as_texts(each), levels) for each in operands]
    return [integer(np.where(each < 0, NA_INT, each)) for each in codes]


@builtin("Math.factor(x, ...)", ignores="x")
def refuse_maths(ctx: Context) -> None:
    """Mathematical functions do not apply to factors."""
    raise RError(f"\u2018{ctx.generic}\u2019 not meaningful for factors")


@builtin("Summary.factor(..., na.rm = FALSE)")
def summarise(ctx: Context, parts: Dots, na_rm: bool) -> Value:
    """`min`, `max` and `range` apply to ordered factors; the other summaries to no factor."""
    if not all(inherits(value, "ordered") for value in parts.values) or not len(parts):
        raise RError(f"\u2018{ctx.generic}\u2019 not meaningful for factors")
    if ctx.generic not in ("min", "max", "range"):
        raise RError(f"'{ctx.generic}' not defined for ordered factors")
    whole = joined_factors(parts.values)
    codes = call(ctx.generic, integer(whole.data), na_rm=na_rm)
    return replace_attrs(call("as.integer", codes), whole.attrs)


@builtin("format.factor(x, ...)")
def format_factor(x: Value, rest: Dots) -> Value:
    """The labels of a factor, padded to one width."""
    return call("format", _as_text(x), rest)


def _levels_line(x: Value, quote: bool, most: int | None, width: int) -> str:
    levels = ["<NA>" if each is None else escape(each, '"' * quote) for each in levels_of(x)]
    sep = " < " if inherits(x, "ordered") else " "
    if most is None:
        # R keeps room for the count, the word "Levels", the dots and the last level.
        room = width - 15
        ends = list(itertools.accumulate(display_width(each) + len(sep) for each in levels))
        fits = len(levels) <= 1 or ends[-1] <= room
        most = len(levels) if fits else max(1, sum(end <= room for end in ends))
    if len(levels) <= most:
        return "Levels: " + sep.join(levels)
    shown = [*levels[: max(1, most - 1)], "...", *(levels[-1:] if most > 1 else [])]
    return f"{len(levels)} Levels: " + sep.join(shown)


@builtin(
    'print.factor(x, quote = FALSE, max.levels = NULL, width = getOption("width"), ...)',
    visible=False,
)
def print_factor(x: Value, quote: bool, max_levels: int | None, width: int, rest: Dots) -> Value:
    """Print a factor's labels, and then its levels unless max.levels is 0."""
    if length(x):
        labels = replace_attrs(_as_text(x), drop_attrs(x, "class", "levels"))
        call("print.default", labels, rest, quote=quote)
    else:
        write_lines(["ordered(0)" if inherits(x, "ordered") else "factor(0)"])
    if max_levels != 0:
        write_lines([_levels_line(x, quote, max_levels, width)])
    return x
