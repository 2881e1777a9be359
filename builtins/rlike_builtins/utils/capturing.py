"""Printed output as text."""

import sys

from rlike.runtime import LazyDots, builtin, force_visibly, print_value, session
from rlike.values import Promise, Value, character
from rlike_builtins.base.connection_types import TextOutput
from rlike_builtins.base.diversions import Stream, divert, target_connection


@builtin(
    'capture.output(..., file = NULL, append = FALSE, type = c("output", "message"), '
    "split = FALSE)",
    visible=None,
)
def capture_output(code: LazyDots, file: Value, append: bool, stream: Stream, split: bool) -> Value:
    """The lines that the arguments print, as a character vector or in a file.

    > capture.output(1 + 1)
    [1] "[1] 2"
    """
    collector = TextOutput("output", None, [])
    diversion = divert(
        collector if file is None else target_connection(file), stream, append, split
    )
    try:
        for argument in code.args:
            session().visible = True
            value = force_visibly(argument) if isinstance(argument, Promise) else argument
            if session().visible:
                print_value(value)
    finally:
        diversion.end()
    collector.close()
    session().visible = file is None
    return character(collector.lines) if file is None else None


@builtin("flush.console()", visible=False)
def flush_console() -> None:
    """Show at once what has been printed so far."""
    sys.stdout.flush()
