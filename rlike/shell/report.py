"""`rlike report`: a script, R Markdown file or notebook as one page of code, output and plots."""

from __future__ import annotations

import argparse
import os
import re
import sys
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING

from rlike.numerics.errors import NumericsError
from rlike.runtime import Interpreter, call
from rlike.runtime.conditions import Handler, error_text, handling, invoke_restart
from rlike.runtime.errors import Quit, as_r_error
from rlike.runtime.toplevel import run_top_level
from rlike.shell import page
from rlike.shell.cli import add_desktop_options
from rlike.shell.documents import Chunk, Prose, is_on, open_document
from rlike.shell.launch import close_or_exit, desktop_for, read_source
from rlike.shell.runner import Runner, Source, Step
from rlike.syntax import deparse_lines, parse
from rlike.values import RError, Value, as_float, as_string, as_strings, attr, field, type_of
from rlike_builtins.base.file_access import check_writable, write_bytes
from rlike_builtins.grDevices.frontend import collect_plots

if TYPE_CHECKING:
    from rlike.graphics.outputs import Picture

_FRONT_MATTER = re.compile(r"\s*---\n(.*?)\n(?:---|\.\.\.)[ \t]*(?:\n|$)", re.DOTALL)
_INLINE_CODE = re.compile(
    r"(^```.*?^```)|(?<!`)`(?:r|\{r\})[ \n]([^`]+)`", re.DOTALL | re.MULTILINE
)
_PIPE_TABLE = re.compile(r"\n\n(?:Table: .*\n\n)?\|.*\|\n\|[-:|]+\|\n")
_FIGURE_INCHES = {"fig.width": 7.0, "fig.height": 5.0}


@dataclass
class _Piece:
    """Part of a chunk's result: "code", "output", "markdown", "message", "error" or "figure"."""

    kind: str
    text: str = ""
    picture: Picture | None = None


class _Failed(Exception):
    """An error that the document does not allow. It has been reported."""


class _ChunkRun:
    """Runs one chunk, and keeps in order the pieces that its options ask to be shown."""

    def __init__(self, runner: Runner, chunk: Chunk, options: dict[str, Value]) -> None:
        self.runner, self.chunk, self.options = runner, chunk, options
        self.size = [
            as_float(options.get(name) or inches) for name, inches in _FIGURE_INCHES.items()
        ]
        self.pieces: list[_Piece] = []
        self.pending: list[_Piece] = []
        self.failed = False

    def run(self) -> None:
        if not is_on(self.options, "eval"):
            self._add(self.pieces, "code", self.chunk.source.text)
            return
        interpreter, shown = self.runner.interpreter, 0
        collector = collect_plots(interpreter, (self.size[0], self.size[1]))
        interpreter.stdout = lambda text: self._add(self.pending, "output", text)
        with handling([Handler("warning", self._warning), Handler("message", self._message)]):
            for step in self.runner.steps(self.chunk.source):
                shown += len(step.lines)
                self._finish(step, collector.take())
        rest = self.chunk.source.text.split("\n")[shown:]
        self._add(self.pieces, "code", "\n".join(rest))

    def _add(self, pieces: list[_Piece], kind: str, text: str) -> None:
        if (kind == "code" and not is_on(self.options, "echo")) or (
            kind == "output" and self._results in ("hide", "FALSE")
        ):
            return
        if pieces and pieces[-1].kind == kind:
            pieces[-1].text += text
        else:
            pieces.append(_Piece(kind, text))

    @property
    def _results(self) -> str:
        return as_string(self.options.get("output", self.options.get("results")))

    def _warning(self, condition: Value) -> None:
        where = field(condition, "call")
        lead = "Warning" if where is None else f"Warning in {deparse_lines(where)[0]}"
        if is_on(self.options, "warning"):
            self._add(
                self.pending, "message", f"{lead}: {as_string(field(condition, 'message'))}\n"
            )
        invoke_restart("muffleWarning")

    def _message(self, condition: Value) -> None:
        if is_on(self.options, "message"):
            self._add(self.pending, "message", as_string(field(condition, "message")))
        invoke_restart("muffleMessage")

    def _finish(self, step: Step, pictures: list[Picture]) -> None:
        self._add(self.pieces, "code", "".join(line + "\n" for line in step.lines))
        for piece in self.pending:
            is_markdown = piece.kind == "output" and (
                self._results == "asis" or _PIPE_TABLE.match(piece.text)
            )
            self._add(self.pieces, "markdown" if is_markdown else piece.kind, piece.text)
        self.pending.clear()
        if (
            "hide" not in as_strings(self.options.get("fig.show"))
            and self.options.get("fig.keep") != "none"
        ):
            self._place(pictures)
        if step.error is not None:
            self._add(self.pieces, "error", error_text(step.error.message, step.error.call))
            if not is_on(self.options, "error", False):
                self.failed = True
                _fail(self.runner, step.error, step.place)

    def _place(self, pictures: list[Picture]) -> None:
        """A plot that was added to moves down, to show once and complete."""
        for picture in pictures:
            earlier, self.pieces = self.pieces, []
            for piece in earlier:
                if piece.picture is None:
                    self._add(self.pieces, piece.kind, piece.text)
                elif piece.picture.number != picture.number:
                    self.pieces.append(piece)
            self.pieces.append(_Piece("figure", picture=picture))

    def html(self, markdown: page.Markdown) -> list[str]:
        if not is_on(self.options, "include"):
            return []
        held = {"output": self._results == "hold", "figure": self.options.get("fig.show") == "hold"}
        pieces = sorted(self.pieces, key=lambda piece: held.get(piece.kind, False))
        return [
            self._html(piece, markdown) for piece in pieces if piece.picture or piece.text.strip()
        ]

    def _html(self, piece: _Piece, markdown: page.Markdown) -> str:
        if piece.picture is not None:
            caption = as_string(self.options.get("fig.cap"))
            return page.figure_html(piece.picture.png(), caption, self.size[0])
        if piece.kind == "code":
            return page.code_html(piece.text)
        if piece.kind == "markdown":
            return markdown.render(piece.text)
        prefix = as_string(self.options.get("comment", "##"))
        prefix = "" if prefix in ("", "NA") else prefix + " "
        lines = piece.text.rstrip("\n").split("\n")
        return page.text_html("\n".join(prefix + line for line in lines), piece.kind)


def _fail(runner: Runner, error: RError, place: str) -> None:
    runner.report(error, place)
    if not runner.keep_going:
        raise _Failed


class _Report:
    def __init__(self, runner: Runner, folder: Path) -> None:
        self.runner, self.markdown = runner, page.Markdown(folder)
        self.heading: list[str] = []
        self.body: list[str] = []
        self.failed = False

    def add_file(self, path: Path) -> None:
        blocks = open_document(read_source(str(path)), str(path))
        # As knitr does, so that the document's relative paths hold.
        os.chdir(self.markdown.folder)
        with suppress(Quit):
            for block in blocks:
                self._add(block)

    def html(self, default_title: str) -> str:
        return page.whole_page(next(iter(self.heading), default_title), self.heading, self.body)

    def _add(self, block: Prose | Chunk) -> None:
        if isinstance(block, Prose):
            self._add_prose(block.source)
            return
        try:
            run = _ChunkRun(self.runner, block, block.options())
            run.run()
            self.body += run.html(self.markdown)
            self.failed |= run.failed
        except (RError, NumericsError) as error:
            self.failed = True
            _fail(self.runner, as_r_error(error), block.place)

    def _add_prose(self, source: Source) -> None:
        text = _INLINE_CODE.sub(lambda found: found[1] or self._inline(found, source), source.text)
        front = None if self.body else _FRONT_MATTER.match(text)
        if front:
            keys = ("title", "subtitle", "author", "date")
            found = (re.search(rf"^{key}: *(.+)", front[1], re.MULTILINE) for key in keys)
            self.heading = [line[1].strip().strip("\"'") for line in found if line]
        self.body.append(self.markdown.render(text[front.end() :] if front else text))

    def _inline(self, found: re.Match[str], source: Source) -> str:
        try:
            values = [run_top_level(expr, show=False) for expr in parse(found[2])]
            value = values[-1] if values and self.runner.interpreter.visible else None
            if type_of(value) == "double" and attr(value, "class") is None:
                value = call("round", value, self.runner.interpreter.options["digits"])
            return ", ".join(as_strings(call("as.character", value)))
        except RError as error:
            line = source.first_line + source.text.count("\n", 0, found.start())
            self.failed = True
            _fail(self.runner, error, f"  at {source.name}:{line}\n")
            return found[0]


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rlike report", description=__doc__)
    parser.add_argument("file", type=Path, metavar="FILE", help="a .R, .Rmd, .qmd or .ipynb file")
    parser.add_argument("-o", "--output", type=Path, metavar="OUT.html", help="default: FILE.html")
    parser.add_argument(
        "--keep-going", action="store_true", help="show errors in the page and go on"
    )
    add_desktop_options(parser)
    return parser


def main(argv: list[str]) -> int:
    options = _parser().parse_args(argv)
    output = (options.output or options.file.with_suffix(".html")).resolve()
    if output == options.file.resolve():
        raise SystemExit("rlike report: the page would overwrite its own source")
    interpreter = Interpreter(desktop_for(options, options.file))
    report = _Report(
        Runner(interpreter, keep_going=options.keep_going), options.file.resolve().parent
    )
    with interpreter.active():
        try:
            check_writable(str(output))
            report.add_file(options.file)
            write_bytes(str(output), report.html(options.file.stem).encode(errors="replace"))
        except _Failed:
            return 1
        except RError as error:
            raise SystemExit(f"rlike report: {error.message}") from None
        finally:
            close_or_exit(interpreter)
    print(f"rlike: wrote {output}", file=sys.stderr)
    return int(report.failed)
