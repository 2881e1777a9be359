"""Console transcripts: commands behind `> ` and `+ ` prompts, each followed by its output."""

from dataclasses import dataclass, field

from rlike.syntax.errors import RSyntaxError
from rlike.syntax.parser import is_complete, parse


@dataclass
class Exchange:
    """One command and the lines shown after it. `line` is where the command starts, from 1."""

    line: int
    code: list[str] = field(default_factory=list)
    output: list[str] = field(default_factory=list)


def _is_prompted(line: str, prompt: str) -> bool:
    return line.lstrip()[:2] in (prompt, prompt + " ", prompt + "\u00a0")


def has_prompts(text: str) -> bool:
    """Whether some line starts with R's prompt, and the text is not simply R code."""
    return any(_is_prompted(line, ">") for line in text.split("\n")) and not _parses(text)


def _parses(text: str) -> bool:
    try:
        parse(text)
    except RSyntaxError:
        return False
    return True


def exchanges(text: str) -> list[Exchange]:
    """The commands of a transcript. Whatever comes before the first is left out."""
    found: list[Exchange] = []
    for number, line in enumerate(text.split("\n"), 1):
        last = found[-1] if found else None
        if _is_prompted(line, ">"):
            found.append(Exchange(number, [line.lstrip()[2:]]))
        elif last and not last.output and not is_complete("\n".join(last.code)):
            # Handouts often wrap a long command without the `+ ` prompt.
            last.code.append(line.lstrip()[2:] if _is_prompted(line, "+") else line)
        elif last:
            last.output.append(line)
    return found


def commands_only(text: str) -> str:
    """The code of a transcript, without prompts and output; other text as it is."""
    if not has_prompts(text):
        return text
    return "\n".join(line for exchange in exchanges(text) for line in exchange.code)
