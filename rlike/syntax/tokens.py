"""The post-lexer: reserved words, and which line ends separate statements."""

from collections.abc import Iterable, Iterator

from lark import Token

from rlike.syntax.literals import CONSTANTS, KEYWORDS

END_OF_STATEMENT = "END_OF_STATEMENT"
TOO_DEEP = "TOO_DEEP"
# R stops at 50. The limit keeps the recursive stages (compiler, deparser) on safe ground.
MAX_NESTING = 200

_RESERVED = KEYWORDS | dict.fromkeys(CONSTANTS, "CONSTANT")
_OPERAND_ENDS = frozenset({"NAME", "BACKTICKED", "STRING", "NUMBER", "CONSTANT", "JUMP"})
_CLOSERS = frozenset({"_CLOSE", "_END_BRACKET", "_END_BRACE"})
_HEADED = frozenset({"IF", "WHILE", "FOR", "FUNCTION"})
_OPENERS = {"_OPEN": "(", "_BRACKET": "[", "_BRACKETS": "[[", "_BRACE": "{"}
_HEADER = "h"


def settle_line_ends(tokens: Iterable[Token]) -> Iterator[Token]:
    """Drop each line end that continues an expression, and mark where top-level ones end.

    A line end counts only after a complete operand, outside round and square brackets, and not
    before an `else` within braces.
    """
    nesting: list[str] = []
    previous, complete = "", False
    held: Token | None = None
    for token in tokens:
        if token.type == "NAME":
            token.type = _RESERVED.get(token.value, "NAME")
        elif token.type == "SEPARATOR":
            if not nesting and (complete or (token.value == ";" and previous)):
                token.type = END_OF_STATEMENT
                previous, complete = "", False
                yield token
                continue
            if token.value == "\n":
                held = token if complete and nesting[-1] == "{" else held
                continue
        if held is not None and token.type != "_ELSE":
            yield held
        held = None
        complete = _track(token, previous, nesting)
        previous = token.type
        if len(nesting) > MAX_NESTING:
            token.type = TOO_DEEP
        yield token


def _track(token: Token, previous: str, nesting: list[str]) -> bool:
    """Follow the brackets, and say whether an expression could end with this token."""
    if token.type in _OPENERS:
        is_header = token.type == "_OPEN" and previous in _HEADED
        nesting.extend(_HEADER if is_header else _OPENERS[token.type])
        return False
    if token.type in _CLOSERS:
        return not nesting or nesting.pop() != _HEADER
    return token.type in _OPERAND_ENDS
