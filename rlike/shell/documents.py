"""R Markdown, Quarto and notebook files, read as prose and chunks of R code."""

from __future__ import annotations

import json
import re
from collections.abc import Iterator
from dataclasses import dataclass, field

from rlike.runtime import evaluate, session
from rlike.shell.runner import Runner, Source
from rlike.syntax import RSyntaxError, parse_one
from rlike.values import Call, RError, Value, fields, is_true

_CHUNK_START = re.compile(r"([ \t>]*)(`{3,})\s*\{([A-Za-z]\w*)[ ,]*(.*)\}\s*")
_FENCE = re.compile(r"[ \t>]*(`{3,})([^`]*)")
_LABEL = re.compile(r"^\s*[^=,]*(,|$)")
_YAML_OPTION = re.compile(r"#\|\s*([\w.-]+)\s*:\s*(.*?)\s*")
_SET_DEFAULTS = "knitr::opts_chunk$set(error = FALSE, fig.width = 7, fig.height = 5)"
_YAML_WORDS: dict[str, Value] = {"true": True, "false": False, "yes": True, "no": False}


@dataclass(frozen=True)
class Prose:
    """Markdown, with its place for errors in inline code."""

    source: Source


@dataclass(frozen=True)
class Chunk:
    """R code. `header` holds knitr's options as R text; `settings` those of `#|` lines."""

    source: Source
    header: str = ""
    settings: dict[str, Value] = field(default_factory=dict)

    def options(self) -> dict[str, Value]:
        """The options in force now. They may depend on the chunks that ran before."""
        path = session().search_path
        defaults = evaluate(parse_one("knitr::opts_chunk$get()"), path.library)
        try:
            given = parse_one(f"list({_LABEL.sub('', self.header).rstrip(', ')})")
        except RSyntaxError:
            raise RError(f"cannot read the chunk options {{r {self.header}}}") from None
        assert isinstance(given, Call)
        own = {name: evaluate(expr, path.global_env) for name, expr in given.items() if name}
        return {**fields(defaults), **own, **self.settings}

    @property
    def place(self) -> str:
        return f"  at {self.source.name}:{self.source.first_line - 1}\n"


def is_on(options: dict[str, Value], name: str, default: bool = True) -> bool:
    value = options.get(name, default)
    return is_true(value) if type(value) is bool else value is not None


def _yaml_value(text: str) -> Value:
    if re.fullmatch(r"-?\d+(\.\d+)?", text):
        return float(text)
    return _YAML_WORDS.get(text.lower(), text.strip("\"'"))


def _chunk(lines: list[str], name: str, first_line: int, header: str = "") -> Chunk:
    settings = {}
    while lines and lines[0].startswith("#|"):
        if option := _YAML_OPTION.fullmatch(lines[0]):
            settings[option[1].replace("-", ".")] = _yaml_value(option[2])
        lines, first_line = lines[1:], first_line + 1
    return Chunk(Source("\n".join(lines), name, first_line), header, settings)


def _fence_end(lines: list[str], start: int, ticks: str) -> int:
    for number in range(start + 1, len(lines)):
        fence = _FENCE.fullmatch(lines[number])
        if fence and len(fence[1]) >= len(ticks) and not fence[2].strip():
            return number
        if len(ticks) == 3 and _CHUNK_START.fullmatch(lines[number]):
            return number - 1  # Like knitr, forgive a chunk that was never closed.
    return len(lines)


def _markdown_blocks(text: str, name: str) -> Iterator[Prose | Chunk]:
    lines = text.split("\n")
    prose_start = number = 0
    while number < len(lines):
        start, fence = _CHUNK_START.fullmatch(lines[number]), _FENCE.fullmatch(lines[number])
        end = _fence_end(lines, number, fence[1]) if fence else number
        if start and start[3] in "rR":
            yield Prose(Source("\n".join(lines[prose_start:number]), name, prose_start + 1))
            closed = end < len(lines) and _FENCE.fullmatch(lines[end]) and end > number
            code = [line.removeprefix(start[1]) for line in lines[number + 1 : end + (not closed)]]
            yield _chunk(code, name, number + 2, start[4])
            prose_start = end + 1
        number = end + 1
    yield Prose(Source("\n".join(lines[prose_start:]), name, prose_start + 1))


def _notebook_blocks(text: str, name: str) -> list[Prose | Chunk]:
    try:
        notebook = json.loads(text)
        language = notebook.get("metadata", {}).get("kernelspec", {}).get("language", "R").upper()
        cells = [(cell["cell_type"], "".join(cell["source"])) for cell in notebook["cells"]]
    except (ValueError, LookupError, TypeError, AttributeError, RecursionError):
        raise RError(f"'{name}' is not a Jupyter notebook") from None
    if language != "R":
        raise RError(f"'{name}' is a notebook for {language.capitalize()}, not for R")
    places = (f"{name}, cell {number}" for number in range(1, len(cells) + 1))
    return [
        _chunk(source.split("\n"), place, 1) if kind == "code" else Prose(Source(source, place))
        for (kind, source), place in zip(cells, places)
        if kind in ("code", "markdown")
    ]


def _script_blocks(text: str, name: str) -> Iterator[Prose | Chunk]:
    """In a plain script, lines that start with `#'` are prose."""
    line = 1
    for position, part in enumerate(re.split(r"((?:^#'.*\n?)+)", text, flags=re.MULTILINE)):
        if position % 2:
            yield Prose(Source(re.sub(r"(?m)^#' ?", "", part), name, line))
        elif part.strip():
            yield Chunk(Source(part, name, line))
        line += part.count("\n")


def open_document(text: str, name: str) -> list[Prose | Chunk]:
    """The blocks of a document. Also sets the default chunk options, as R Markdown has them."""
    evaluate(parse_one(_SET_DEFAULTS), session().search_path.library)
    if name.lower().endswith(".ipynb"):
        return _notebook_blocks(text, name)
    is_markdown = name.lower().endswith((".rmd", ".qmd", ".md"))
    return list((_markdown_blocks if is_markdown else _script_blocks)(text, name))


def _run_chunk(runner: Runner, chunk: Chunk) -> bool:
    try:
        options = chunk.options()
    except RError as error:
        runner.report(error, chunk.place)
        return False
    if not is_on(options, "eval"):
        return True
    if not is_on(options, "error", False):
        return runner.run(chunk.source)
    Runner(runner.interpreter, runner.echo, keep_going=True).run(chunk.source)
    return True


def run_document(runner: Runner, text: str, name: str) -> bool:
    """Run the R chunks in order; say whether all ran without an error that they do not allow."""
    succeeded = True
    for block in open_document(text, name):
        if isinstance(block, Chunk) and not _run_chunk(runner, block):
            succeeded = False
            if not runner.keep_going:
                break
    return succeeded
