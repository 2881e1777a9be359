"""Checking one file. `rlike check` runs this in a process of its own, so that it can be stopped."""

from __future__ import annotations

import os
import re
from dataclasses import dataclass, field
from pathlib import Path

from rlike.runtime import Desktop, Interpreter
from rlike.runtime.errors import Quit
from rlike.shell.differences import Difference, Line, differences
from rlike.shell.expectations import Expectation, looks_printed, read_expectation, rewritten
from rlike.shell.launch import read_source
from rlike.shell.runner import Runner, Source
from rlike.syntax.transcript import Exchange
from rlike.values import RError
from rlike_builtins.base.file_access import write_bytes
from rlike_builtins.grDevices.frontend import no_plots

_SHOWN_DIFFERENCES = 20
# What R prints on attaching a package depends on the installation.
_ATTACHES = re.compile(r"\s*(library|require|install\.packages)\(")


@dataclass
class Verdict:
    """`status` is "ok", "close", "FAIL", "updated", or "ran" where nothing was expected."""

    status: str
    details: list[str] = field(default_factory=list)


class _Check:
    def __init__(self, interpreter: Interpreter, path: Path, name: str, tolerance: float) -> None:
        self.interpreter, self.path, self.name, self.tolerance = interpreter, path, name, tolerance
        self.runner = Runner(interpreter)
        self.text = read_source(str(path))
        self.lines = self.text.split("\n")
        self.printed: list[str] = []
        self.complaints: list[str] = []
        interpreter.stdout, interpreter.stderr = self.printed.append, self.complaints.append
        interpreter.read_line = lambda prompt: None

    def run(self, update: bool) -> Verdict:
        expectation = read_expectation(self.path, self.text)
        if expectation.style == "script":
            return self._script(update)
        return self._inline(expectation, update)

    def _output_of(self, part: Exchange, errors_are_output: bool) -> tuple[list[Line], bool]:
        """The lines printed, each with the statement that ended it; and whether all ran."""
        lines: list[Line] = []
        rest, line, succeeded = "", part.line, True
        try:
            for step in self.runner.steps(Source("\n".join(part.code), self.name, part.line)):
                line = step.line
                if step.error is not None:
                    self.complaints.clear()
                    place = "" if errors_are_output else step.place
                    self.runner.report(step.error, place, with_hint=not errors_are_output)
                *whole, rest = (rest + "".join(self.printed)).split("\n")
                self.printed.clear()
                lines += [Line(line, text) for text in whole]
                if step.error is not None and not errors_are_output:
                    succeeded = False
                    break
        except Quit as leaving:
            succeeded = leaving.status == 0
        return [*lines, Line(line, rest)], succeeded

    def _script(self, update: bool) -> Verdict:
        got, succeeded = self._output_of(Exchange(1, self.lines), errors_are_output=False)
        golden = self.path.with_suffix(".out")
        if not succeeded:
            return Verdict("FAIL", "".join(self.complaints).splitlines())
        if not golden.exists() and not update:
            return Verdict("ran", ["no expected output; record it with --update"])
        texts = read_source(str(golden)).split("\n") if golden.exists() else []
        expected = [Line(*numbered) for numbered in enumerate(texts, 1)]
        found = list(differences(expected, got, self.tolerance, exact=True))
        if found and update:
            write_bytes(str(golden), "\n".join(line.text for line in got).encode())
            return Verdict("updated")
        return self._verdict([(d, d.got and d.got.number) for d in found], golden.name)

    def _print_message(self, text: str) -> None:
        """A console shows R's messages among the output; rlike's own notes stay out of it."""
        if not text.startswith("rlike: "):
            self.printed.append(text)

    def _inline(self, expectation: Expectation, update: bool) -> Verdict:
        self.interpreter.stderr = self._print_message
        if expectation.style == "comments":
            self.interpreter.options["warn"] = 1
        found: list[tuple[Difference, int | None]] = []
        outputs: dict[int, list[str]] = {}
        for part in expectation.parts:
            got, _ = self._output_of(part, errors_are_output=True)
            if not any(line.text for line in got) and _may_be_silent(part, expectation):
                continue
            first = part.line + len(part.code)
            expected = [Line(*numbered) for numbered in enumerate(part.output, first)]
            for difference in differences(expected, got, self.tolerance, exact=False):
                found.append((difference, (difference.got or got[-1]).number))
                outputs[part.line] = [line.text for line in (got if got[-1].text else got[:-1])]
        if found and update:
            write_bytes(str(self.path), rewritten(self.text, expectation, outputs).encode())
            return Verdict("updated")
        return self._verdict(found, self.name)

    def _verdict(self, found: list[tuple[Difference, int | None]], expected_in: str) -> Verdict:
        real = [item for item in found if not item[0].within_tolerance]
        close = [item for item in found if item[0].within_tolerance]
        details: list[str] = []
        for (expected, got, is_close), line in (real + close)[:_SHOWN_DIFFERENCES]:
            heading = (
                f"{self.name}:{line}: {self.lines[line - 1].strip()}"
                if line
                else f"{self.name}: output is missing"
            )
            details += [heading + "  (numbers differ within tolerance)" * is_close]
            details += (
                [f"  expected: {expected.text}  ({expected_in}:{expected.number})"]
                if expected
                else []
            )
            details += [f"  got:      {got.text}"] if got else []
        if len(found) > _SHOWN_DIFFERENCES:
            details.append(f"and {len(found) - _SHOWN_DIFFERENCES} more")
        return Verdict("FAIL" if real else "close" if close else "ok", details)


def _may_be_silent(part: Exchange, expectation: Expectation) -> bool:
    is_comment = expectation.marker == "##" and not looks_printed(part.output)
    return is_comment or any(_ATTACHES.match(line) for line in part.code[-1:])


def check_file(name: str, desktop: Desktop, tolerance: float, update: bool) -> Verdict:
    """Run the file in its own folder, drawing nothing."""
    path, interpreter = Path(name).resolve(), Interpreter(desktop)
    no_plots(interpreter)
    with interpreter.active():
        try:
            os.chdir(path.parent)
            return _Check(interpreter, path, name, tolerance).run(update)
        except (RError, OSError) as error:
            return Verdict("FAIL", [str(error)])
        finally:
            interpreter.close()
