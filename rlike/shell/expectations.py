"""What a file says its code should print: beside it, behind prompts, or in comments."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from rlike.syntax import is_complete
from rlike.syntax.transcript import Exchange, exchanges, has_prompts

# Tells a block of `## ` output from an ordinary comment that starts the same way.
_LOOKS_PRINTED = re.compile(
    r"\[1\]|\[1,\]|\[,1\]|^\s*(Error|Warning|Call:|Time Series:|\$\w)|\d\.\d+ +-?\d"
)


@dataclass(frozen=True)
class Expectation:
    """`parts` are run in order. For a "script" the one part's output is that of the `.out` file."""

    style: Literal["script", "transcript", "comments"]
    parts: list[Exchange]
    marker: str = ""


def looks_printed(lines: list[str]) -> bool:
    return any(_LOOKS_PRINTED.search(line) for line in lines)


def _is_marked(line: str, marker: str) -> bool:
    return line.strip() == marker or line.lstrip().startswith(marker + " ")


def _commented_parts(lines: list[str], marker: str) -> list[Exchange]:
    parts = [Exchange(1)]
    for number, line in enumerate(lines, 1):
        if _is_marked(line, marker) and is_complete("\n".join(parts[-1].code)):
            parts[-1].output.append(line.lstrip()[len(marker) + 1 :])
        elif parts[-1].output:
            parts.append(Exchange(number, [line]))
        else:
            parts[-1].code.append(line)
    return parts


def read_expectation(path: Path, text: str) -> Expectation:
    lines = text.removesuffix("\n").split("\n")
    if has_prompts(text):
        return Expectation("transcript", exchanges("\n".join(lines)))
    if not path.with_suffix(".out").exists():
        if any(_is_marked(line, "#>") for line in lines):
            return Expectation("comments", _commented_parts(lines, "#>"), "#>")
        if looks_printed([line.lstrip()[3:] for line in lines if _is_marked(line, "##")]):
            return Expectation("comments", _commented_parts(lines, "##"), "##")
    return Expectation("script", [Exchange(1, lines)])


def rewritten(text: str, expectation: Expectation, outputs: dict[int, list[str]]) -> str:
    """The file with new output for some parts, which are given by their first lines."""
    lines = text.removesuffix("\n").split("\n")
    for part in reversed(expectation.parts):
        if part.line in outputs:
            start, marker = part.line - 1 + len(part.code), expectation.marker
            new = [f"{marker} {line}".rstrip() if marker else line for line in outputs[part.line]]
            lines[start : start + len(part.output)] = new
    return "\n".join(lines) + "\n"
