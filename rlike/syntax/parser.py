"""R source to language objects, one top-level statement at a time."""

from __future__ import annotations

import os
import sys
import threading
from collections.abc import Iterator
from functools import cache
from pathlib import Path
from typing import NamedTuple

import lark
from lark import Lark, Token, UnexpectedCharacters, UnexpectedToken

from rlike.syntax.builder import Builder
from rlike.syntax.errors import RSyntaxError, unexpected_character, unexpected_token
from rlike.syntax.tokens import END_OF_STATEMENT, settle_line_ends
from rlike.values import RError, Value

_builder = Builder()
_builder_lock = threading.Lock()


class Statement(NamedTuple):
    """A top-level expression, with its lines (from 1) and its offsets in the source."""

    expr: Value
    line: int
    last_line: int
    start: int
    end: int


def _table_cache() -> str | bool:
    """A private file for the parser tables. Lark's default is a pickle in the shared /tmp."""
    try:
        folder = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache", "rlike")
        folder.mkdir(parents=True, exist_ok=True)
    except (OSError, RuntimeError):
        return False
    return str(folder / f"grammar-{lark.__version__}-{sys.implementation.cache_tag}.pickle")


@cache
def _lark() -> Lark:
    grammar = Path(__file__).with_name("grammar.lark").read_text("utf-8")
    return Lark(grammar, parser="lalr", lexer="basic", transformer=_builder, cache=_table_cache())


def _tokens(text: str) -> Iterator[Token]:
    source = _lark().parse_interactive(text + "\n")
    try:
        yield from settle_line_ends(source.lexer_thread.lex(source.parser_state))
    except UnexpectedCharacters as error:
        raise unexpected_character(text, error.pos_in_stream or 0) from None


def statements(text: str, keep_source: bool = False) -> Iterator[Statement]:
    """Parse lazily, so that a script runs up to its first syntax error, as in R."""
    tokens = _tokens(text)
    for first in tokens:
        with _builder_lock:
            statement = _statement(first, tokens, text, keep_source)
        yield statement


def _statement(first: Token, rest: Iterator[Token], text: str, keep_source: bool) -> Statement:
    state = _lark().parse_interactive("").parser_state
    _builder.definitions.clear()
    token: Token | None = first
    last = first
    while token is not None:
        is_end = token.type == END_OF_STATEMENT
        try:
            expr = state.feed_token(Token("$END", "") if is_end else token, is_end)
        except UnexpectedToken:
            raise unexpected_token(text, token, first) from None
        except RError as error:
            raise RSyntaxError(error.message, text, last.start_pos or 0, error.hint) from None
        while _builder.definitions:
            definition, start = _builder.definitions.pop()
            definition.source = text[start : last.end_pos] if keep_source else None
        if is_end:
            span = first.line, last.end_line, first.start_pos, last.end_pos
            return Statement(expr, *(place or 0 for place in span))
        last, token = token, next(rest, None)
    raise RSyntaxError("unexpected end of input", text, len(text.rstrip()), incomplete=True)


def parse(text: str) -> list[Value]:
    return [statement.expr for statement in statements(text)]


def parse_one(text: str) -> Value:
    exprs = parse(text)
    if len(exprs) != 1:
        raise RError(f"parsing result not of length one, but {len(exprs)}")
    return exprs[0]


def is_complete(text: str) -> bool:
    """Whether more lines could not help: the text parses, or is wrong already."""
    try:
        parse(text)
    except RSyntaxError as error:
        return not error.incomplete
    return True
