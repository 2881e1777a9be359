"""Making factors and changing their levels."""

import itertools

import numpy as np

from rlike.runtime import Dots, Ints, Texts, builtin, call, generic, invalid
from rlike.values import (
    MISSING,
    Missing,
    RError,
    Value,
    Vector,
    as_texts,
    attr,
    box,
    character,
    check_length,
    inherits,
    is_list,
    length,
    names_attr,
    names_of,
    recycle,
    replace_attrs,
    set_attr,
    with_attrs,
)
from rlike_builtins.base.grouping import (
    as_factor,
    cell_codes,
    codes_of,
    distinct,
    factor_of,
    grouping_list,
    labels_of,
    levels_of,
    make_factor,
    recoded,
)


def _check_distinct(levels: Texts) -> None:
    seen = set()
    for position, level in enumerate(levels, 1):
        if level in seen:
            raise RError(f"factor level [{position}] is duplicated")
        seen.add(level)


def _relabelled(codes: Ints, levels: Texts, labels: Texts) -> tuple[Ints, Texts]:
    if len(labels) == len(levels):
        merged = list(dict.fromkeys(labels))
        return np.where(codes < 0, -1, recoded(codes, labels, merged)), merged
    if len(labels) == 1:
        return codes, [f"{labels[0]}{k + 1}" for k in range(len(levels))]
    raise RError(f"invalid 'labels'; length {len(labels)} should be 1 or {len(levels)}")


@builtin(
    "factor(x = character(), levels, labels, exclude = NA, ordered = is.ordered(x), nmax = NA)",
    ignores="nmax",
)
def factor(
    x: Value, levels: Value | Missing, labels: Value | Missing, exclude: Value, ordered: bool
) -> Vector:
    """A vector of categories. The levels are the sorted distinct values, unless they are given.

    > factor(c("b", "a", "b"))
    [1] b a b
    Levels: a b
    """
    codes, found = distinct(x)
    excluded = set(labels_of(exclude))
    wanted = found if levels is MISSING else labels_of(levels)
    kept = [level for level in wanted if level not in excluded]
    codes = recoded(codes, found, kept)
    if labels is MISSING:
        _check_distinct(kept)
    else:
        codes, kept = _relabelled(codes, kept, labels_of(labels))
    result = make_factor(codes, kept, ordered)
    if is_list(x) or names_attr(x) is None:
        return result
    return replace_attrs(result, {"names": names_attr(x), **result.attrs})


@builtin("ordered(x = character(), ...)")
def ordered_factor(x: Value, rest: Dots) -> Value:
    """A factor whose levels have an order, so that `<` and `max` work on it."""
    return call("factor", x, rest, ordered=True)


@builtin("as.factor(x)")
def coerce_to_factor(x: Value) -> Value:
    """x as a factor. One that is a factor already keeps its unused levels."""
    return x if inherits(x, "factor") else with_attrs(factor_of(x), names=names_attr(x))


@builtin("as.ordered(x)")
def coerce_to_ordered(x: Value) -> Value:
    """x as an ordered factor."""
    return x if inherits(x, "ordered") else call("factor", x, ordered=True)


@builtin("is.factor(x)")
def is_factor(x: Value) -> bool:
    """Whether x is a factor."""
    return inherits(x, "factor")


@builtin("is.ordered(x)")
def is_ordered(x: Value) -> bool:
    """Whether x is an ordered factor."""
    return inherits(x, "ordered")


@builtin("levels(x)", dispatch=True)
def levels(x: Value) -> Value:
    """The categories of a factor.

    > levels(factor(c(3, 1, 3)))
    [1] "1" "3"
    """
    return attr(x, "levels")


@builtin("nlevels(x)")
def nlevels(x: Value) -> int:
    """How many categories a factor has."""
    return length(attr(x, "levels"))


@builtin("`levels<-`(x, value)", dispatch=True)
def set_levels(x: Value, value: Value) -> Value:
    """Rename a factor's levels. Equal names merge them; a list maps each new name to old ones."""
    if not inherits(x, "factor"):
        return set_attr(x, "levels", value)
    old = levels_of(x)
    if is_list(value) and names_of(value):
        order: Texts = [*(names_of(value) or ())]
        new_name = {
            each: name for name, olds in zip(order, box(value).data) for each in as_texts(olds)
        }
        renamed = [new_name.get(level) for level in old]
    else:
        order = labels_of(value)
        renamed = order[: len(old)]
        if len(order) < len(old):
            raise RError("number of levels differs")
    return _with_levels(x, renamed, [each for each in dict.fromkeys(order) if each is not None])


def _with_levels(x: Value, old: Texts, new: Texts) -> Vector:
    result = make_factor(recoded(codes_of(x), old, new), new)
    return replace_attrs(result, {**box(x).attrs, "levels": character(new)})


@generic("droplevels(x, ...)")
def droplevels() -> None:
    """Remove the levels that do not occur, from a factor or the factors of a data frame."""


@builtin("droplevels.factor(x, exclude = if (anyNA(levels(x))) NULL else NA, ...)")
def droplevels_factor(x: Value, exclude: Value) -> Value:
    """Remove the levels that do not occur."""
    return factor(x, MISSING, MISSING, exclude, inherits(x, "ordered"))


@builtin("addNA(x, ifany = FALSE)")
def add_na(x: Value, ifany: bool) -> Value:
    """Make NA a level of a factor."""
    result = as_factor(x)
    old = levels_of(result)
    if None in old or (ifany and (codes_of(result) >= 0).all()):
        return result
    return _with_levels(result, old, [*old, None])


@builtin("gl(n, k, length = n*k, labels = seq_len(n), ordered = FALSE)")
def generate_levels(n: int, k: int, count: int, labels: Texts, ordered: bool) -> Value:
    """A factor of n levels, each repeated k times.

    > gl(2, 2, labels = c("lo", "hi"))
    [1] lo lo hi hi
    Levels: lo hi
    """
    if min(n, k, count) < 0 or len(labels) < n:
        raise invalid("labels" if len(labels) < n else "n, k or length")
    check_length(n * k)
    return make_factor(recycle(np.repeat(np.arange(n), k), count), labels, ordered)


def interaction_of(groups: list[Value], drop: bool, sep: str, lexical: bool = False) -> Vector:
    """One level for each combination; unless `lexical`, the first factor varies fastest."""
    factors = [as_factor(each) for each in groups]
    if not factors:
        raise RError("No factors specified")
    rows = max(len(each.data) for each in factors)
    factors = [Vector("integer", recycle(each.data, rows), each.attrs) for each in factors]
    fastest_first = factors[::-1] if lexical else factors
    cells, _ = cell_codes(fastest_first)
    combinations = itertools.product(*map(levels_of, reversed(fastest_first)))
    labels = [sep.join(map(str, each if lexical else each[::-1])) for each in combinations]
    result = make_factor(cells, labels)
    return factor_of(result) if drop else result


@builtin('interaction(..., drop = FALSE, sep = ".", lex.order = FALSE)')
def interaction(groups: Dots, drop: bool, sep: str, lex_order: bool) -> Value:
    """A factor with one level for each combination of the levels of several."""
    given = grouping_list(groups.values[0]) if len(groups) == 1 else groups.values
    return interaction_of(given, drop, sep, lex_order)


def reordered(x: Value, order: list[int]) -> Vector:
    """The factor with its levels in another order."""
    old = levels_of(x)
    return _with_levels(x, old, [old[position] for position in order])
