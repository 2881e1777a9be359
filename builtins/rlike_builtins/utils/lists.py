"""Small tools for lists and combinations."""

import itertools
import math

import numpy as np

from rlike.runtime import (
    Bools,
    Context,
    LazyDots,
    Strings,
    builtin,
    call,
    session,
    write,
    write_lines,
)
from rlike.values import (
    Function,
    RError,
    Value,
    Vector,
    as_float,
    assign_subset,
    attr,
    box,
    check_length,
    field,
    fields,
    is_list,
    is_numeric,
    length,
    match,
    r_list,
    subset,
    take,
    unbox,
    with_attrs,
)
from rlike_builtins.base.applying import applier, simplified


@builtin("modifyList(x, val, keep.null = FALSE)")
def modify_list(x: Value, changes: Value, keep_null: bool) -> Value:
    """A list with some of its named elements replaced, at any depth."""
    if not is_list(x) or not is_list(changes):
        raise RError(f"is.list({'val' if is_list(x) else 'x'}) is not TRUE")
    for name, value in fields(changes).items():
        if is_list(value) and is_list(field(x, name)):
            value = modify_list(field(x, name), value, keep_null)
        x = assign_subset(x, [name], None if value is None and not keep_null else r_list([value]))
    return x


@builtin("hasName(x, name)")
def has_name(x: Value, names: Value) -> Bools:
    """Whether a list has elements with exactly these names."""
    return match(names, call("names", x)) >= 0


@builtin("combn(x, m, FUN = NULL, simplify = TRUE, ...)")
def combn(
    ctx: Context, x: Vector, size: int, fun: Function | None, simplify: bool, extra: LazyDots
) -> Value:
    """All the ways to choose m elements, one a column.

    > combn(3, 2)
         [,1] [,2] [,3]
    [1,]    1    1    2
    [2,]    2    3    3
    """
    if is_numeric(x) and len(x.data) == 1 and as_float(x) > 0:
        x = box(call("seq_len", x))
    if not 0 <= size <= len(x.data):
        raise RError("m < 0" if size < 0 else "n < m", bare=True)
    check_length(min(math.comb(len(x.data), size) * size, 10**18))
    choices = itertools.combinations(range(len(x.data)), size)
    picks = (unbox(take(x, np.array(places, np.int64))) for places in choices)
    results = r_list(map(applier(fun, extra, ctx.env), picks) if fun else picks)
    if not simplify:
        return results
    table = with_attrs(simplified(results, higher=True), dimnames=None)
    if fun is None and size < 2:
        return with_attrs(table if size else subset(x, [0]), dim=[size, length(results)])
    return table if attr(table, "dim") is not None else with_attrs(table, dim=length(table))


@builtin("menu(choices, graphics = FALSE, title = NULL)", ignores="graphics")
def menu(choices: Strings, title: str | None) -> int:
    """Ask for one of several choices by number; 0 for none."""
    if not session().interactive:
        raise RError("menu() cannot be used non-interactively")
    write_lines([title or "", *(f"{i}: {choice}" for i, choice in enumerate(choices, 1)), ""])
    answers = {str(i): i for i in range(len(choices) + 1)} | {
        c: i for i, c in enumerate(choices, 1)
    }
    while (answer := session().read_line("Selection: ")) is not None:
        if answer.strip() in answers:
            return answers[answer.strip()]
        write("Enter an item from the menu, or 0 to exit\n")
    return 0
