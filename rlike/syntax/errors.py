"""Syntax errors, in R's words and with their place."""

from lark import Token

from rlike.syntax.tokens import TOO_DEEP
from rlike.values import RError

_TOKEN_NAMES = {
    "NAME": "symbol",
    "BACKTICKED": "symbol",
    "NUMBER": "numeric constant",
    "CONSTANT": "numeric constant",
    "STRING": "string constant",
    "SPECIAL": "SPECIAL",
    "LEFT_ARROW": "assignment",
}
_CURLY_QUOTES = "\u2018\u2019\u201c\u201d\u201e\u00ab\u00bb\u00b4"
_LONG_DASHES = "\u2010\u2011\u2012\u2013\u2014\u2212"


class RSyntaxError(RError):
    """`line` and `column` count from 1. `incomplete` means that more text could mend it."""

    def __init__(
        self,
        message: str,
        text: str,
        offset: int,
        hint: str | None = None,
        incomplete: bool = False,
    ) -> None:
        super().__init__(message, hint=hint)
        line_start = text.rfind("\n", 0, offset) + 1
        self.line = text.count("\n", 0, offset) + 1
        self.column = offset - line_start + 1
        self.source_line = text[line_start:].partition("\n")[0]
        self.incomplete = incomplete


def _context(text: str, start: int, end: int) -> str:
    lines = [line[-200:] for line in text[start:end].split("\n")[-2:]]
    return f' in "{lines[0]}"' if len(lines) == 1 else ' in:\n"' + "\n".join(lines) + '"'


def unexpected_token(text: str, token: Token, first: Token) -> RSyntaxError:
    offset = token.start_pos or 0
    if token.type == TOO_DEEP:
        return RSyntaxError(f"contextstack overflow (line {token.line})", text, offset)
    what = _TOKEN_NAMES.get(token.type, "end of line" if token == "\n" else f"'{token}'")
    starts_line = not text[text.rfind("\n", 0, offset) + 1 : offset].strip()
    hint = None
    if token == ">" and starts_line:
        hint = "The line starts with R's `> ` prompt, as pasted from a handout. Remove the prompt."
    elif token.type == "_ELSE" and starts_line:
        hint = "At top level, `else` must stand on the line where the `if` branch ends."
    context = _context(text, text.rfind("\n", 0, first.start_pos) + 1, token.end_pos or offset)
    return RSyntaxError(f"unexpected {what}{context}", text, offset, hint)


def unexpected_character(text: str, offset: int) -> RSyntaxError:
    char = text[offset]
    if char in "\"'`":
        hint = f"The {char} that opens here is never closed."
        return RSyntaxError("unexpected INCOMPLETE_STRING", text, offset, hint, incomplete=True)
    advice = None
    if char in _CURLY_QUOTES:
        advice = f'{char} is a curly quote, as pasted from a PDF or word processor. Type " instead.'
    elif char in _LONG_DASHES:
        advice = f"{char} is a dash, as pasted from a PDF or word processor. Type - instead."
    context = _context(text, text.rfind("\n", 0, offset) + 1, offset + 1)
    return RSyntaxError(f"unexpected input{context}", text, offset, advice)
