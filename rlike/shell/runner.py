"""Running source text one top-level statement at a time, and reporting what goes wrong."""

from __future__ import annotations

import os
import traceback
from collections.abc import Iterator
from dataclasses import dataclass

from rlike.runtime import Interpreter, write
from rlike.runtime.conditions import error_text, report_warnings
from rlike.runtime.errors import InternalError
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import RSyntaxError, Statement, statements
from rlike.values import RError, is_true

_SHOWN_LINES = 5


@dataclass(frozen=True)
class Source:
    """R code. `first_line` is its place in the file `name`, which may hold other things too."""

    text: str
    name: str | None = None
    first_line: int = 1


class Runner:
    """Use within `interpreter.active()`."""

    def __init__(self, interpreter: Interpreter, echo: bool = False, keep_going: bool = False):
        self.interpreter = interpreter
        self.echo = echo
        self.keep_going = keep_going

    def run(self, source: Source) -> bool:
        """Whether all of it ran without an error."""
        lines = source.text.split("\n")
        succeeded, echoed = True, 0
        for item in self.parse(source.text):
            if self.echo:
                echoed = _echo(lines, echoed, item)
            error = item if isinstance(item, RSyntaxError) else self.execute(item)
            if error is not None:
                self.report(error, _place(source, lines, item))
                succeeded = False
                if not self.keep_going:
                    break
        return succeeded

    def parse(self, text: str) -> Iterator[Statement | RSyntaxError]:
        """The statements in order. After a syntax error, parsing resumes on the next line."""
        keep_source = is_true(self.interpreter.options.get("keep.source"))
        while True:
            try:
                yield from statements(text, keep_source)
                return
            except RSyntaxError as error:
                yield error
                if error.incomplete:
                    return
                text = "\n" * error.line + "\n".join(text.split("\n")[error.line :])

    def execute(self, statement: Statement) -> RError | None:
        try:
            run_top_level(statement.expr)
        except RError as error:
            return error
        report_warnings()
        return None

    def report(self, error: RError, place: str = "") -> None:
        stderr = self.interpreter.stderr
        if isinstance(error, InternalError) and os.environ.get("RLIKE_DEBUG"):
            stderr("".join(traceback.format_exception(error.__cause__)))
        stderr(error_text(error.message, error.call))
        report_warnings("In addition: ")
        stderr(place)
        if error.hint:
            stderr(f"Hint: {error.hint}\n")


def _echo(lines: list[str], done: int, item: Statement | RSyntaxError) -> int:
    """Show the lines up to the end of this item behind R's prompts; give how many are shown."""
    last = item.last_line if isinstance(item, Statement) else item.line
    for number in range(done + 1, last + 1):
        write(("+ " if number > item.line else "> ") + lines[number - 1] + "\n")
    return max(done, last)


def _place(source: Source, lines: list[str], item: Statement | RSyntaxError) -> str:
    line = source.first_line + item.line - 1
    if isinstance(item, RSyntaxError):
        where = f"{source.name}:" if source.name else "line "
        before = item.source_line[: item.column - 1][-120:]
        shown = (before + item.source_line[item.column - 1 :][:120]).expandtabs()
        caret = " " * len(before.expandtabs()) + "^"
        return f"  at {where}{line}:{item.column}\n    {shown}\n    {caret}\n"
    if source.name is None:
        return ""
    quoted = [text[:200] for text in lines[item.line - 1 : item.last_line]]
    if len(quoted) > _SHOWN_LINES:
        quoted[_SHOWN_LINES - 1 :] = ["..."]
    return f"  at {source.name}:{line}\n" + "".join(f"    {text}\n" for text in quoted)
