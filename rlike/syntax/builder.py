"""Builds R's language objects as the parser reduces each rule of the grammar."""

from typing import Any

from lark import Token, Transformer

from rlike.syntax.literals import CONSTANTS, read_number, read_string
from rlike.values import MISSING, Call, RError, Symbol, Value, r_list

Argument = tuple[str | None, Value]
_PLACEHOLDER = Symbol("_")


def _call(fn: Value, arguments: list[Argument]) -> Call:
    return Call(fn, [value for _, value in arguments], [name for name, _ in arguments])


class Builder(Transformer[Token, Value]):
    def __init__(self) -> None:
        super().__init__()
        # Function definitions just built, each with its offset, for the parser to add the source.
        self.definitions: list[tuple[Call, int]] = []

    def binary(self, parts: list[Any]) -> Call:
        left, op, right = parts
        return Call(Symbol("^" if op.value == "**" else op.value), [left, right])

    def rightward(self, parts: list[Any]) -> Call:
        value, arrow, target = parts
        return Call(Symbol("<-" if arrow.value == "->" else "<<-"), [target, value])

    def pipe(self, parts: list[Any]) -> Call:
        left, _, right = parts
        if not isinstance(right, Call):
            raise RError("The pipe operator requires a function call as RHS")
        if right.head == "function":
            raise RError("function 'function' not supported in RHS call of a pipe")
        items = right.items()
        if any(name and value == _PLACEHOLDER for name, value in items):
            return _call(right.fn, [(k, left if v == _PLACEHOLDER else v) for k, v in items])
        return _call(right.fn, [(None, left), *items])

    def prefix(self, parts: list[Any]) -> Call:
        return Call(Symbol(parts[0].value), parts[1:])

    keyword = prefix

    def call(self, parts: list[Any]) -> Call:
        fn, arguments = parts
        if arguments == [(None, MISSING)]:
            arguments = []
        return _call(Symbol(fn) if isinstance(fn, str) else fn, arguments)

    def index(self, parts: list[Any]) -> Call:
        return _call(Symbol("["), [(None, parts[0]), *parts[1]])

    def index2(self, parts: list[Any]) -> Call:
        return _call(Symbol("[["), [(None, parts[0]), *parts[1]])

    def parenthesised(self, parts: list[Any]) -> Call:
        return Call(Symbol("("), parts)

    def block(self, parts: list[Any]) -> Call:
        return Call(Symbol("{"), [part for part in parts if not isinstance(part, Token)])

    def function(self, parts: list[Any]) -> Call:
        keyword, *formals, body = parts
        names = [name for name, _ in formals]
        for name in names:
            if names.count(name) > 1:
                raise RError(f"repeated formal argument '{name}' on line {keyword.line}")
        definition = Call(Symbol("function"), [r_list(dict(formals)) if formals else None, body])
        self.definitions.append((definition, keyword.start_pos))
        return definition

    def formal(self, parts: list[Any]) -> Argument:
        return parts[0].name, parts[2] if len(parts) > 1 else MISSING

    def arguments(self, parts: list[Argument]) -> list[Argument]:
        return parts

    def unnamed(self, parts: list[Any]) -> Argument:
        return None, parts[0] if parts else MISSING

    def named(self, parts: list[Any]) -> Argument:
        tag = parts[0]
        if isinstance(tag, Token) and tag.value != "NULL":
            raise RError("unexpected '='")
        name = tag.name if isinstance(tag, Symbol) else str(tag)
        return name, parts[2] if len(parts) > 2 else MISSING

    def name(self, parts: list[Token]) -> Symbol:
        text = parts[0].value
        if text == "``":
            raise RError("attempt to use zero-length variable name")
        return Symbol(read_string(text) if text[0] == "`" else text)

    def string(self, parts: list[Token]) -> str:
        return read_string(parts[0].value)

    def number(self, parts: list[Token]) -> Value:
        return read_number(parts[0].value)

    def constant(self, parts: list[Token]) -> Value:
        return CONSTANTS[parts[0].value]
