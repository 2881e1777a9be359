"""`str`."""

import math
from functools import partial
from typing import Literal

from rlike.runtime import Context, Dots, Texts, builtin, call, find_method, generic, session, write
from rlike.values import (
    MAX_INT,
    MISSING,
    Environment,
    Missing,
    Value,
    as_int,
    as_strings,
    as_texts,
    attr,
    character,
    explicit_class,
    field,
    is_numeric,
    mode_of,
)
from rlike_builtins.base.environments import as_environment
from rlike_builtins.base.printing import scipen_option
from rlike_builtins.base.wrapping import wrap_text
from rlike_builtins.utils.outline import Outliner, OutlineStyle


@generic("str(object, ...)")
def structure() -> None:
    """Show the structure of a value in a few lines.

    > str(list(order = c(1, 1, 0), name = "ari"))
    List of 2
     $ order: num [1:3] 1 1 0
     $ name : chr "ari"
    """


def _own_description(env: Environment, value: Value, style: OutlineStyle) -> str | None:
    """What the `str` method of the value's class prints, if it has one."""
    method = find_method("str", explicit_class(value), env)
    if method is None:
        return None
    pieces: list[str] = []
    session().sinks.append(pieces.append)
    try:
        place = {"nest.lev": style.nesting, "indent.str": style.indent}
        call(method.function, value, Dots.of({**place, "give.length": style.shows_length}))
    finally:
        session().sinks.pop()
    return "".join(pieces)


def _own_format(env: Environment, value: Value) -> Texts | None:
    method = find_method("format", explicit_class(value), env)
    return None if method is None else as_texts(call(method.function, value))


def _fitted(text: str, width: int, strictness: str) -> str:
    lines = text.splitlines()
    if strictness == "wrap":
        lines = [part for line in lines for part in wrap_text(line, width, exdent=3)]
    if strictness != "no":
        lines = [line if len(line) <= width else line[: width - 2] + ".." for line in lines]
    return "".join(line + "\n" for line in lines)


@builtin(
    "str.default(object, max.level = NA, vec.len, digits.d = 3L, nchar.max = 128, "
    "give.attr = TRUE, drop.deparse.attr = TRUE, give.head = TRUE, give.length, "
    "width = getOption('width'), nest.lev = 0, "
    "indent.str = paste(rep.int(' ', max(0, nest.lev + 1)), collapse = '..'), comp.str = '$ ', "
    "no.list = FALSE, envir = NULL, strict.width = c('no', 'cut', 'wrap'), formatNum, "
    "list.len = 99, ...)",
    visible=False,
    ignores="envir",
    refuses="drop.deparse.attr formatNum",
)
def str_default(
    ctx: Context,
    x: Value,
    max_level: float,
    vec_len: int | None,
    digits: int,
    nchar_max: int,
    give_attr: bool,
    give_head: bool,
    give_length: bool | None,
    width: int,
    nesting: int,
    indent: str,
    bullet: str,
    no_list: bool,
    strictness: Literal["no", "cut", "wrap"],
    list_len: float,
) -> None:
    """Describe any value. `max.level` limits the depth of lists, and `vec.len` the elements."""
    style = OutlineStyle(
        int(max_level) if math.isfinite(max_level) else None,
        *(vec_len, digits, nchar_max, give_attr, give_head, give_length, width),
        *(nesting, indent, bullet, no_list, int(min(MAX_INT, list_len)), scipen_option()),
    )
    outliner = Outliner(partial(_own_format, ctx.env), partial(_own_description, ctx.env))
    write(_fitted(outliner.describe(x, style), width, strictness))


@builtin("ls.str(pos = -1, name, envir, all.names = FALSE, pattern, mode = 'any')")
def list_structures(
    ctx: Context,
    position: Value,
    name: Value | Missing,
    env: Environment | None,
    hidden: bool,
    pattern: str | None,
    mode: str,
) -> Value:
    """The names of variables, which print with the structure of each."""
    place = position if name is MISSING else name
    if env is None:
        found = (
            ctx.env if is_numeric(place) and as_int(place) == -1 else call("as.environment", place)
        )
        assert isinstance(found, Environment)
        env = found
    names = as_strings(call("ls", envir=env, all_names=hidden, pattern=pattern or ""))
    kept = [name for name in names if mode in ("any", mode_of(env.get(name)))]
    return character(kept, envir=env, mode=mode, cls="ls_str")


@builtin("print.ls_str(x, max.level = 1, give.attr = FALSE, ...)", visible=False)
def print_structures(x: Value, max_level: Value, give_attr: bool, dots: Dots) -> Value:
    """Show each variable's name and structure."""
    for name in as_strings(x):
        write(f"{name} : ")
        call("str", field(attr(x, "envir"), name), dots, max_level=max_level, give_attr=give_attr)
    return x


@builtin("lsf.str(pos = -1, envir, ...)")
def list_functions(ctx: Context, position: Value, envir: Value | Missing, options: Dots) -> Value:
    """The functions in an environment, each with its arguments."""
    env = as_environment(position if envir is MISSING else envir, ctx.env)
    return call("ls.str", options, envir=env, mode="function")
