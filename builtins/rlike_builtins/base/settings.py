"""Options, and what a script can ask about the process it runs in."""

import gc
import math
import os
import platform
import time

import numpy as np

from rlike.runtime import Dots, Strings, Texts, builtin, call, option, session, write
from rlike.runtime.errors import Quit
from rlike.values import (
    Promise,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_int,
    as_string,
    binary,
    character,
    double,
    fields,
    is_list,
    logical,
    matrix,
    r_list,
    type_of,
    with_attrs,
)

_RANGES = {"digits": (0, 22), "width": (10, 10000), "expressions": (25, 500000)}


def _checked(name: str, value: Value) -> Value:
    if name in _RANGES:
        low, high = _RANGES[name]
        if not low <= as_float(value) <= high:
            raise RError(f"invalid '{name}' parameter, allowed {low}...{high}")
        return as_int(value)
    if name in ("scipen", "warn", "max.print") and not math.isfinite(as_float(value)):
        raise RError(f"invalid value for '{name}'")
    if name == "OutDec" and not isinstance(value, str):
        raise RError("invalid value for 'OutDec'")
    return value


@builtin("options(...)", visible=None)
def options(arguments: Dots) -> Value:
    """Read or set options such as `digits`, `scipen` and `width`. Gives the old values.

    > options(digits = 3)
    > pi
    [1] 3.14
    """
    current = session()
    items = arguments.items()
    if len(items) == 1 and items[0][0] is None and (items[0][1] is None or is_list(items[0][1])):
        items = [*fields(items[0][1]).items()]
    old = {} if len(arguments) else dict(sorted(current.options.items()))
    for name, value in items:
        if name is None and type_of(value) != "character":
            raise RError("invalid argument")
        old[name or as_string(value)] = current.options.get(name or as_string(value))
        if name is not None:
            current.options[name] = _checked(name, value)
            if value is None:
                del current.options[name]
    current.visible = not len(arguments) or any(name is None for name, _ in items)
    return r_list(old)


@builtin("getOption(x, default = NULL)")
def get_option(name: str, default: Value) -> Value:
    """The value of one option.

    > getOption("digits")
    [1] 7
    """
    return option(name, default)


@builtin("interactive()", primitive=True)
def interactive() -> bool:
    """Whether a person is typing the commands."""
    return session().interactive


@builtin("commandArgs(trailingOnly = FALSE)")
def command_args(trailing_only: bool) -> Vector:
    """The words after the script's name on the command line."""
    args = session().command_args
    return character(args if trailing_only else ["rlike", *(["--args", *args] if args else [])])


@builtin('quit(save = "default", status = 0, runLast = TRUE)', aliases="q", ignores="save runLast")
def leave(status: int) -> None:
    """End the session. The workspace is not saved."""
    raise Quit(status)


@builtin('readline(prompt = "")')
def readline(prompt: str) -> str:
    """Ask for a line of text. In a script the answer is empty."""
    if session().interactive:
        return (session().read_line(prompt) or "").strip()
    write(prompt + "\n")
    return ""


@builtin('Sys.getenv(x = NULL, unset = "", names = NA)')
def get_environment(wanted: Strings | None, unset: Texts, names: Value) -> Vector:
    """The values of environment variables."""
    keys = sorted(os.environ) if wanted is None else wanted
    labelled = names is True or (len(keys) > 1 and names is not False)
    fallback = unset[0] if unset else ""
    values = [os.environ.get(key, fallback) for key in keys]
    return character(values, names=character(keys) if labelled else None)


@builtin("Sys.setenv(...)", visible=False)
def set_environment(settings: Dots) -> Vector:
    """Set environment variables."""
    if settings.unnamed():
        raise RError("all arguments must be named")
    os.environ.update({name: as_string(value) for name, value in settings.named().items()})
    return logical([True] * len(settings))


@builtin("Sys.unsetenv(x)")
def unset_environment(names: Strings) -> Vector:
    """Remove environment variables."""
    for name in names:
        os.environ.pop(name, None)
    return logical([True] * len(names))


@builtin("Sys.info()")
def system_info() -> Vector:
    """The names of the system, the machine and the user."""
    system, user = platform.uname(), os.environ.get("USER", "unknown")
    values = [
        system.system,
        system.release,
        system.version,
        system.node,
        system.machine,
        user,
        user,
    ]
    return character(
        values, names=["sysname", "release", "version", "nodename", "machine", "login", "user"]
    )


@builtin("Sys.getpid()")
def process_id() -> int:
    """The number of this process."""
    return os.getpid()


@builtin("Sys.sleep(time)", visible=False)
def sleep(seconds: float) -> None:
    """Wait for some seconds."""
    if not 0 <= seconds < 1e9:
        raise RError("invalid 'time' value")
    time.sleep(seconds)


_STARTED = time.monotonic()
_TIME_NAMES = ["user.self", "sys.self", "elapsed", "user.child", "sys.child"]


@builtin("proc.time()", primitive=True)
def proc_time() -> Vector:
    """The processor time and the clock time used so far, in seconds."""
    used = os.times()
    seconds = [used.user, used.system, time.monotonic() - _STARTED, *used[2:4]]
    return double(np.round(seconds, 3), names=_TIME_NAMES, cls="proc_time")


@builtin("system.time(expr, gcFirst = TRUE)", ignores="gcFirst")
def system_time(expr: Promise) -> Value:
    """How long an expression takes."""
    before = proc_time()
    expr.force()
    return binary("-", proc_time(), before)


@builtin("print.proc_time(x, ...)", visible=False)
def print_proc_time(x: Vector) -> Value:
    """Print times."""
    call("print", double(as_floats(x)[:3], names=["user", "system", "elapsed"]))
    return x


@builtin("gc(verbose = FALSE, reset = FALSE, full = TRUE)", ignores="verbose reset full")
def collect_garbage() -> Vector:
    """Free unused memory, and give the number of Python objects still in use."""
    gc.collect()
    return matrix(np.array([[float(len(gc.get_objects()))]]), ["Ncells"], ["used"])


@builtin("R.Version()")
def version_details() -> Value:
    """The version of R whose behaviour rlike follows, in parts."""
    return with_attrs(session().search_path.resolve("R.version"), cls=None)
