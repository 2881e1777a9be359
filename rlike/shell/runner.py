"""Running source text one top-level statement at a time, and reporting what goes wrong."""

from __future__ import annotations

import os
import traceback
from collections.abc import Iterator
from dataclasses import dataclass

from rlike.runtime import Interpreter, write
from rlike.runtime.conditions import error_text, report_warnings
from rlike.runtime.errors import InternalError, as_r_error
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import RSyntaxError, Statement, statements
from rlike.values import RError, is_true
from rlike_builtins.grDevices.frontend import flush_plots

_SHOWN_LINES = 5


@dataclass(frozen=True)
class Source:
    """R code. `first_line` is its place in the file `name`, which may hold other things too."""

    text: str
    name: str | None = None
    first_line: int = 1


@dataclass(frozen=True)
class Step:
    """A statement that has been tried. `lines` are those up to its end not given before."""

    line: int
    lines: list[str]
    error: RError | None
    place: str


class _Reader:
    """Hands out the statements of a text, and raw lines to a statement that reads its own data."""

    def __init__(self, text: str, keep_source: bool) -> None:
        self.lines = text.split("\n")
        self.keep_source = keep_source
        self.done = 0

    def next_line(self, prompt: str) -> str | None:
        if self.done == len(self.lines):
            return None
        self.done += 1
        return self.lines[self.done - 1]

    def __iter__(self) -> Iterator[Statement | RSyntaxError]:
        """After a syntax error, or lines read as data, parsing resumes on the next line."""
        while self.done < len(self.lines):
            rest = "\n" * self.done + "\n".join(self.lines[self.done :])
            try:
                for statement in statements(rest, self.keep_source):
                    self.done = statement.last_line
                    yield statement
                    if self.done != statement.last_line:
                        break
                else:
                    return
            except RSyntaxError as error:
                self.done = len(self.lines) if error.incomplete else error.line
                yield error


class Runner:
    """Use within `interpreter.active()`."""

    def __init__(self, interpreter: Interpreter, echo: bool = False, keep_going: bool = False):
        self.interpreter = interpreter
        self.echo = echo
        self.keep_going = keep_going

    def run(self, source: Source) -> bool:
        """Whether all of it ran without an error."""
        succeeded = True
        for step in self.steps(source):
            if step.error is not None:
                self.report(step.error, step.place)
                succeeded = False
                if not self.keep_going:
                    break
        return succeeded

    def steps(self, source: Source) -> Iterator[Step]:
        """Run the statements one by one, leaving it to the caller to report their errors."""
        reader = _Reader(source.text, is_true(self.interpreter.options.get("keep.source")))
        if not self.interpreter.interactive:
            self.interpreter.read_console = reader.next_line
        shown = 0
        for item in reader:
            if self.echo:
                for number in range(shown, reader.done):
                    write(("+ " if number >= item.line else "> ") + reader.lines[number] + "\n")
            error = item if isinstance(item, RSyntaxError) else self._execute(item)
            place = "" if error is None else _place(source, reader.lines, item)
            yield Step(
                source.first_line + item.line - 1, reader.lines[shown : reader.done], error, place
            )
            shown = reader.done

    def _execute(self, statement: Statement) -> RError | None:
        error = None
        try:
            run_top_level(statement.expr)
            report_warnings()
        except RError as failure:
            error = failure
        try:
            flush_plots(self.interpreter)
        except Exception as fault:
            error = error or as_r_error(fault)
        return error

    def report(self, error: RError, place: str = "", with_hint: bool = True) -> None:
        from rlike.shell.hints import hint_for

        stderr = self.interpreter.stderr
        if isinstance(error, InternalError) and os.environ.get("RLIKE_DEBUG"):
            stderr("".join(traceback.format_exception(error.__cause__)))
        stderr(error_text(error.message, error.call))
        report_warnings("In addition: ")
        stderr(place)
        if with_hint and (hint := hint_for(error)):
            stderr(f"Hint: {hint}\n")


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
