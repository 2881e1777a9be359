"""Operators, subscripts and syntax as functions: for `sapply(x, "[", 1)` and `NextMethod()`."""

from collections.abc import Sequence

from rlike.runtime import Context, Dots, LazyDots, builtin, forced, session
from rlike.runtime.arguments import subscript
from rlike.runtime.compiler import FORMS, Place
from rlike.runtime.operations import operate
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Missing,
    RError,
    Symbol,
    Value,
    as_string,
    assign_field,
    assign_subset,
    assign_subset2,
    binary,
    dollar,
    is_true,
    subset,
    subset2,
    unary,
)

PROVIDES = "+ - * / ^ %% %/% == != < > <= >= & | ! { ( if for while repeat && || <- = <<- ~ return"
_OPERATORS = PROVIDES.split()[:16]
_SYNTAX = PROVIDES.split()[16:]


def operator(ctx: Context, e1: Value, e2: Value | Missing) -> Value:
    """Arithmetic, comparison and logic, element by element. The shorter operand is recycled.

    > 1:4 * c(10, 100)
    [1]  10 200  30 400
    """
    op, operands = ctx.builtin.name, [e1] if e2 is MISSING else [e1, e2]
    if ctx.dispatch is None:
        return operate(op, operands, ctx.call, ctx.env)
    return unary(op, e1) if e2 is MISSING else binary(op, e1, e2)


def syntax(ctx: Context, parts: LazyDots) -> Value:
    """Blocks, branches, loops and assignment, called by name.

    > `if`(TRUE, "yes", "no")
    [1] "yes"
    """
    name = ctx.builtin.name
    # Assignments and loops need the expressions. The rest may be handed values, as by `Reduce`.
    needs_exprs = name in ("<-", "=", "<<-", "~", "for", "while", "repeat", "return")
    scope = Environment(ctx.env, {"...": parts})
    elements = [Symbol(f"..{i + 1}") for i in range(len(parts))]
    expr = Call(Symbol(name), parts.exprs if needs_exprs else elements)
    code = FORMS[name](expr, Place.LAST)
    if code is None:
        raise RError(f"{len(parts)} arguments passed to '{name}'")
    return code(ctx.env if needs_exprs else scope)


for _name in _OPERATORS:
    builtin(f"`{_name}`(e1, e2)", primitive=True)(operator)
for _name in _SYNTAX:
    builtin(f"`{_name}`(...)", primitive=True, visible=None)(syntax)


def _subscripts(arguments: Dots, *options: str) -> Sequence[Value]:
    return arguments.without(*options).subscripts


@builtin("`[`(x, ...)", dispatch=True, primitive=True)
def extract(x: Value, indices: LazyDots) -> Value:
    """Elements of a vector, or rows and columns of a matrix, by position, name or condition.

    > c(a = 1, b = 2, c = 3)[-2]
    a c
    1 3
    """
    drop = is_true(indices.get("drop", True))
    return subset(x, _subscripts(indices, "drop", "exact"), drop)


@builtin("`[[`(x, ...)", dispatch=True, primitive=True)
def extract_one(x: Value, indices: LazyDots) -> Value:
    """One element of a list or vector, without its name.

    > list(a = 1, b = "two")[["b"]]
    [1] "two"
    """
    exact = is_true(indices.get("exact", True))
    return subset2(x, _subscripts(indices, "drop", "exact"), exact)


@builtin(".subset(x, ...)", primitive=True)
def extract_plainly(x: Value, indices: LazyDots) -> Value:
    """`[` without dispatch on the class of x."""
    return extract(x, indices)


@builtin(".subset2(x, ...)", primitive=True)
def extract_one_plainly(x: Value, indices: LazyDots) -> Value:
    """`[[` without dispatch on the class of x."""
    return extract_one(x, indices)


def _member_name(parts: Dots) -> str:
    if not len(parts) or not isinstance(parts.exprs[0], Symbol | str):
        raise RError("invalid subscript type 'language'")
    return as_string(parts.exprs[0])


@builtin("`$`(x, ...)", dispatch=True, primitive=True)
def member(x: Value, name: LazyDots) -> Value:
    """The element of a list with that name, or whose name alone starts so.

    > list(residuals = 1:3)$res
    [1] 1 2 3
    """
    return dollar(x, _member_name(name))


def _split_value(parts: Dots) -> tuple[list[Value], Value]:
    """A replacement function's last argument is the new value, named or not."""
    if not len(parts):
        raise RError('argument "value" is missing, with no default')
    return [subscript(arg) for arg in parts.args[:-1]], forced(parts.args[-1])


def _warn_of_the_assignment(ctx: Context) -> None:
    """Make warnings name `x[i] <- v` as the user wrote it."""
    if ctx.outer is not None and ctx.outer.head in ("<-", "=", "<<-"):
        session().current_call = ctx.outer


@builtin("`[<-`(x, ...)", dispatch=True, primitive=True)
def replace_elements(ctx: Context, x: Value, parts: LazyDots) -> Value:
    """Replace elements, rows or columns: `x[i] <- value`."""
    _warn_of_the_assignment(ctx)
    return assign_subset(x, *_split_value(parts))


@builtin("`[[<-`(x, ...)", dispatch=True, primitive=True)
def replace_element(x: Value, parts: LazyDots) -> Value:
    """Replace one element, or remove it from a list with NULL: `x[[i]] <- value`."""
    return assign_subset2(x, *_split_value(parts))


@builtin("`$<-`(x, ...)", dispatch=True, primitive=True)
def replace_member(ctx: Context, x: Value, parts: LazyDots) -> Value:
    """Set or add a list's element by name: `x$name <- value`."""
    _warn_of_the_assignment(ctx)
    return assign_field(x, _member_name(parts), forced(parts.args[-1]))
