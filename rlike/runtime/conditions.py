"""Conditions: signalling errors, warnings and messages to the handlers that a script set up.

An error is always a Python `RError` on its way up, so Python code can catch one. Other conditions
reach an exiting handler by `Unwind`.
"""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from typing import NoReturn

from rlike.runtime.errors import Unwind
from rlike.runtime.interpreter import option, session, write_error
from rlike.syntax import deparse_lines
from rlike.values import (
    Call,
    RError,
    Value,
    as_int,
    as_string,
    explicit_class,
    field,
    r_list,
)

# R keeps this many warnings of one top-level call, and lists them if there are at most ten.
_KEPT_WARNINGS = 50
_LONG_LINE = 75


@dataclass(eq=False)
class Handler:
    """Handles conditions of one class: by running `action` in place or, without one, by exiting."""

    condition_class: str
    action: Callable[[Value], object] | None = None


@dataclass(eq=False)
class Restart:
    name: str


@contextmanager
def handling(handlers: Sequence[Handler]) -> Iterator[None]:
    """Set up handlers; the first is tried first."""
    current = session()
    before = current.handlers
    current.handlers = [*before, *reversed(handlers)]
    try:
        yield
    finally:
        current.handlers = before


@contextmanager
def restartable(name: str) -> Iterator[list[Value]]:
    """Offer a restart that leaves the block. The list receives its arguments if it is taken."""
    current, restart = session(), Restart(name)
    taken: list[Value] = []
    current.restarts.append(restart)
    try:
        yield taken
    except Unwind as jump:
        if jump.target is not restart:
            raise
        taken.append(jump.value)
    finally:
        current.restarts.remove(restart)


def invoke_restart(name: str, arguments: Value = None) -> NoReturn:
    for restart in reversed(session().restarts):
        if restart.name == name:
            raise Unwind(restart, arguments)
    raise RError(f"no 'restart' '{name}' found")


@contextmanager
def muffled(kind: str = "warning") -> Iterator[list[str]]:
    """Silence the warnings (or messages) of a block, and collect their texts."""
    texts: list[str] = []

    def muffle(condition: Value) -> None:
        texts.append(as_string(field(condition, "message")))
        invoke_restart("muffle" + kind.capitalize())

    with handling([Handler(kind, muffle)]):
        yield texts


def make_condition(message: Value, call: Value, kind: str) -> Value:
    classes = ["simple" + kind.capitalize(), kind, "condition"]
    return r_list({"message": message, "call": call}, cls=list(dict.fromkeys(classes)))


def error_condition(error: RError) -> Value:
    if error.condition is not None:
        return error.condition
    classes = [error.condition_class, "error", "condition"]
    return r_list({"message": error.message, "call": error.call}, cls=classes)


def signal(condition: Value, is_error: bool = False) -> None:
    """Offer a condition to the handlers, innermost first. Each sees only the outer ones."""
    current, classes = session(), explicit_class(condition)
    handlers = current.handlers
    try:
        for depth in reversed(range(len(handlers))):
            handler = handlers[depth]
            if handler.condition_class not in classes:
                continue
            if handler.action is None:
                if is_error:
                    return
                raise Unwind(handler, condition)
            current.handlers = handlers[:depth]
            handler.action(condition)
    finally:
        current.handlers = handlers


def signal_warning(text: str, call: Call | None, condition: Value = None) -> None:
    current = session()
    if current.handlers:
        with restartable("muffleWarning") as taken:
            signal(condition or make_condition(text, call, "warning"))
        if taken:
            return
    level = as_int(option("warn", 0))
    if level >= 2:
        raise RError(f"(converted from warning) {text}").locate(call)
    if level == 1:
        write_error(_headed("Warning in ", "Warning: ", text, call) + "\n")
    elif level == 0 and len(current.pending_warnings) < _KEPT_WARNINGS:
        current.pending_warnings.append((text, call))


def message(text: str, condition: Value = None) -> None:
    """R's `message`. The text brings its own line end."""
    with restartable("muffleMessage") as taken:
        signal(condition or make_condition(text, session().current_call, "message"))
    if not taken:
        write_error(text)


def _headed(lead: str, bare_lead: str, text: str, call: Value, tight: bool = False) -> str:
    if call is None:
        return bare_lead + text
    head = f"{lead}{deparse_lines(call)[0]} :"
    if len(head) + len(text.partition("\n")[0]) + 3 * tight + 4 <= _LONG_LINE:
        return f"{head} {text}"
    return f"{head}\n  {text}" if tight else f"{head} \n  {text}"


def error_text(text: str, call: Value, bare_lead: str = "Error: ") -> str:
    """An error as R reports it, with a line end."""
    return _headed("Error in ", bare_lead, text, call).removesuffix("\n") + "\n"


def warnings_text(warnings: Sequence[tuple[str, Call | None]]) -> str:
    """The listing that R prints after a top-level call, and for `warnings()`."""
    if len(warnings) == 1:
        return "Warning message:\n" + _headed("In ", "", *warnings[0], tight=True) + "\n"
    entries = (_headed(f"{n}: In ", f"{n}: ", *w, tight=True) for n, w in enumerate(warnings, 1))
    return "Warning messages:\n" + "".join(entry + "\n" for entry in entries)


def report_warnings(lead: str = "") -> None:
    """Print the warnings that were put off until the end of a top-level call."""
    current = session()
    pending, current.pending_warnings = current.pending_warnings, []
    if not pending:
        return
    current.last_warnings = pending
    if len(pending) <= 10:
        write_error(lead + warnings_text(pending))
    elif len(pending) < _KEPT_WARNINGS:
        write_error(f"{lead}There were {len(pending)} warnings (use warnings() to see them)\n")
    else:
        write_error(f"{lead}There were 50 or more warnings (use warnings() to see the first 50)\n")
