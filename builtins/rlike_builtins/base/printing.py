"""`print`, its default method and its simplest other methods."""

from rlike.printing import Printer, PrintOptions
from rlike.runtime import (
    Context,
    Dots,
    builtin,
    call,
    call_function,
    generic,
    invalid,
    lookup_function,
    option,
    write,
)
from rlike.values import (
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_int,
    as_string,
    attr,
    explicit_class,
    inherits,
    length,
    names_of,
    r_list,
    with_attrs,
)

MAX_DIGITS = 22


def digits_option() -> int:
    return as_int(option("digits", 7))


def scipen_option() -> int:
    return as_int(option("scipen") or 0)


def width_option() -> int:
    return as_int(option("width", 80))


def decimal_mark_option() -> str:
    return as_string(option("OutDec", "."))


def print_options() -> PrintOptions:
    """How to print when nothing but `options()` has a say."""
    return PrintOptions(
        digits_option(),
        scipen_option(),
        width_option(),
        decimal_mark_option(),
        as_int(option("max.print", 99999)),
    )


@generic("print(x, ...)")
def print_generic() -> None:
    """Show a value, by the method for its class.

    > print(c(a = 1.5, b = 2))
      a   b
    1.5 2.0
    """


@builtin(
    "print.default(x, digits = NULL, quote = TRUE, na.print = NULL, print.gap = NULL, "
    "right = FALSE, max = NULL, width = NULL, useSource = TRUE, ...)",
    visible=False,
)
def print_default(
    ctx: Context,
    x: Value,
    digits: int | None,
    quote: bool,
    na_print: str | None,
    print_gap: int | None,
    right: bool,
    most: int | None,
    width: int | None,
    use_source: bool,
) -> Value:
    """Show any value. Numbers get at least `digits` significant digits.

    > print(pi * 1:2, digits = 3)
    [1] 3.14 6.28
    """
    if digits is not None and not 1 <= digits <= MAX_DIGITS:
        raise RError(f"invalid printing digits {digits}")
    if print_gap is not None and print_gap < 0:
        raise RError("'gap' must be non-negative integer")
    if most is not None and most < 0:
        raise invalid("max")
    usual = print_options()
    options = PrintOptions(
        usual.digits if digits is None else digits,
        usual.scipen,
        usual.width if width is None else width,
        usual.decimal_mark,
        usual.max_print if most is None else most,
        quote,
        right,
        1 if print_gap is None else print_gap,
        na_print,
        use_source,
    )
    Printer(options, write, lambda part: _print_part(ctx, part), _format_part).print(x)
    return x


def _print_part(ctx: Context, part: Value) -> None:
    """Print a classed element of a list, with the arguments that were given for the list."""
    given = [name for name in ctx.builtin.names[1:-1] if not ctx.missing(name)]
    dots = ctx.dots()
    arguments = [Promise.of(part, Symbol("x")), *map(ctx.argument, given), *dots.args]
    printer = lookup_function("print", ctx.env)
    assert printer is not None
    call_function(printer, arguments, [None, *given, *dots.names], ctx.env, "print")


def _format_part(part: Value) -> Value:
    return call("format", part)


@builtin("print.function(x, useSource = TRUE, ...)", visible=False)
def print_function(x: Function, use_source: bool, dots: Dots) -> Value:
    """Show a function's definition."""
    return call("print.default", x, dots, useSource=use_source)


@builtin("noquote(obj, right = FALSE)")
def noquote(obj: Value, right: bool) -> Value:
    """Mark strings to be printed without quotes.

    > noquote(c("AR", "MA"))
    [1] AR MA
    """
    if inherits(obj, "noquote"):
        return obj
    classes = [*explicit_class(obj), "noquote"]
    labels = [""] * (len(classes) - 1) + ["right"] if right else None
    return with_attrs(obj, cls=with_attrs(call("c", classes), names=labels))


@builtin("print.noquote(x, quote = FALSE, right = FALSE, ...)", visible=False)
def print_noquote(x: Value, quote: bool, right: bool, dots: Dots) -> Value:
    """Show strings without quotes."""
    right = right or "right" in (names_of(attr(x, "class")) or ())
    others = [name for name in explicit_class(x) if name != "noquote"]
    call("print", with_attrs(x, cls=others or None), dots, quote=quote, right=right)
    return x


@builtin("`[.noquote`(x, ...)", aliases="c.noquote")
def noquote_part(ctx: Context, x: Value) -> Value:
    """Part of, or more of, an unquoted vector stays unquoted."""
    return with_attrs(ctx.next_method(), cls=attr(x, "class"))


@builtin("print.listof(x, ...)", visible=False)
def print_listof(x: Vector, dots: Dots) -> Value:
    """Show each element of a list under its name."""
    names = names_of(x) or [f"Component {i}" for i in range(1, length(x) + 1)]
    for name, item in zip(names, x.data):
        write(f"{name} :\n")
        call("print", item, dots)
        write("\n")
    return x


@builtin("print.simple.list(x, ...)", visible=False)
def print_simple_list(x: Value, dots: Dots) -> Value:
    """Show a list of single values as one column."""
    column = call("cbind", Dots.of({"_": call("unlist", x)}))
    return call("print", noquote(column, False), dots)


@builtin(
    "prmatrix(x, rowlab = dn[[1]], collab = dn[[2]], quote = TRUE, right = FALSE, na.print = NULL)",
    visible=False,
)
def prmatrix(
    ctx: Context,
    x: Value,
    rowlab: Promise,
    collab: Promise,
    quote: bool,
    right: bool,
    na_print: Value,
) -> Value:
    """Show a matrix, with other row and column labels if they are given."""
    table = call("as.matrix", x)
    labels = [
        call(getter, table) if ctx.missing(name) else given.force()
        for name, given, getter in (("rowlab", rowlab, "rownames"), ("collab", collab, "colnames"))
    ]
    shown = call("dimnames<-", table, r_list(labels))
    call("print.default", shown, quote=quote, right=right, na_print=na_print)
    return table
