"""R code in files: running it, and writing values as code."""

import contextlib

from rlike.runtime import (
    Context,
    Strings,
    builtin,
    evaluate,
    note,
    option,
    print_value,
    session,
    write,
)
from rlike.syntax import RSyntaxError, deparse_lines, parse, quote_name
from rlike.values import (
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    as_string,
    coerce,
    is_true,
    r_list,
)
from rlike_builtins.base.connection_types import opened, write_text
from rlike_builtins.base.download import is_url
from rlike_builtins.base.file_access import base_name, locate

# Course files whose functions are built in.
_BUNDLED_SOURCES = ("atipics2.r",)
_DPUT_WIDTH = 60


def _parsed(file: Value, encoding: str = "") -> list[Value]:
    with opened(file, "r", encoding) as connection:
        text, name = "\n".join(connection.read_lines()), connection.description
    try:
        return parse(text)
    except RSyntaxError as error:
        raise RError(
            f"{name}:{error.line}:{error.column}: {error.message}", hint=error.hint
        ) from None


def _echo(expr: Value, spaced: bool, longest: float) -> None:
    prompt, more = as_string(option("prompt")), as_string(option("continue"))
    text = prompt + f"\n{more}".join(deparse_lines(expr, 80, backtick=True))
    if len(text) > longest:
        text = text[: int(longest)]
        text += (' ..."' if text.count('"') % 2 else " ....") + " [TRUNCATED] "
    write("\n" * spaced + text + "\n")


@builtin(
    "source(file, local = FALSE, echo = FALSE, print.eval = echo, exprs, spaced = missing(exprs), "
    'verbose = FALSE, max.deparse.length = 150, chdir = FALSE, encoding = "", keep.source = FALSE)',
    visible=False,
    ignores="spaced",
    refuses="verbose keep.source",
)
def source(
    ctx: Context,
    file: Promise,
    local: Value,
    echo: bool,
    print_eval: bool,
    exprs: Promise,
    longest: float,
    chdir: bool,
    encoding: str,
) -> Value:
    """Run the R code in a file. Values print only with print.eval or echo = TRUE."""
    given = ctx.missing("file") and not ctx.missing("exprs")
    target, folder = None if given else file.force(), "."
    if isinstance(target, str) and target and not is_url(target):
        path = locate(target)
        if not path.exists() and _is_bundled(target):
            note(f"'{target}' does not exist; using the built-in versions of its functions")
            return None
        target, folder = str(path) if path.exists() else target, str(path.parent)
    code = coerce(exprs.force(), "list").data.tolist() if given else _parsed(target, encoding)
    env = (
        local
        if isinstance(local, Environment)
        else ctx.env
        if is_true(local)
        else session().global_env
    )
    last = None
    with contextlib.chdir(folder) if chdir else contextlib.nullcontext():
        for expr in code:
            if echo:
                _echo(expr, not given, longest)
            last = {"value": evaluate(expr, env), "visible": session().visible}
            if print_eval and last["visible"]:
                print_value(last["value"])
    return r_list(last) if last else None


def _is_bundled(name: str) -> bool:
    return base_name(name).lower() in _BUNDLED_SOURCES and not session().desktop.strict


@builtin("sys.source(file, envir = baseenv(), ...)", visible=False)
def sys_source(file: Value, envir: Environment) -> None:
    """Run the R code in a file, in a given environment."""
    for expr in _parsed(file):
        evaluate(expr, envir)


def _as_code(value: Value) -> str:
    return "\n".join(deparse_lines(value, _DPUT_WIDTH, backtick=True)) + "\n"


@builtin('dput(x, file = "", control)', visible=False, refuses="control")
def dput(x: Value, file: Value) -> Value:
    """Write a value as the R code that makes it.

    > dput(c(a = 1, b = 2))
    c(a = 1, b = 2)
    """
    write_text(file, _as_code(x))
    return x


@builtin("dget(file, keep.source = FALSE)", ignores="keep.source")
def dget(file: Value) -> Value:
    """The value that `dput` wrote to a file."""
    scope = Environment(session().global_env)
    return [None, *(evaluate(expr, scope) for expr in _parsed(file))][-1]


@builtin(
    'dump(list, file = "dumpdata.R", append = FALSE, control, envir = NULL, evaluate = TRUE)',
    visible=False,
    refuses="control evaluate",
)
def dump(
    ctx: Context, names: Strings, file: Value, append: bool, envir: Environment | None
) -> Strings:
    """Write variables as assignments that `source` can run."""
    values = {name: evaluate(Symbol(name), envir or ctx.env) for name in names}
    text = "".join(f"{quote_name(name)} <-\n{_as_code(value)}" for name, value in values.items())
    write_text(file, text, append)
    return names
