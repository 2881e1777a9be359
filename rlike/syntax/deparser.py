"""Values and language objects back to R source, with R's line breaks."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager

import numpy as np

from rlike.syntax.literals import is_syntactic, quote_name, quote_string
from rlike.syntax.operators import POSTFIX, infix_level, needs_brackets, prefix_level
from rlike.values import (
    MISSING,
    NA_INT,
    Call,
    Closure,
    Environment,
    Function,
    S4Object,
    Symbol,
    Value,
    Vector,
    as_strings,
    attrs_of,
    box,
    explicit_class,
    fields,
    is_list,
    is_vector,
    na_mask,
    number_text,
    true_na_mask,
    type_of,
)

Items = Iterable[tuple[str | None, Value]]
_TIGHT = frozenset({"/", "^", ":", "%%", "%/%", "$", "@", "::", ":::", "?"})
_ASSIGNMENTS = frozenset({"<-", "<<-", "=", ":="})
_TYPED_NA = {"integer": "NA_integer_", "double": "NA_real_", "character": "NA_character_"}
_ARITY = {"if": (2, 3), "for": (3,), "while": (2,), "repeat": (1,), "break": (0,), "next": (0,)}


def deparse_lines(
    value: Value, cutoff: int = 60, backtick: bool | None = None, exact: bool = True
) -> list[str]:
    """R's `deparse`. Without `exact`, attributes and the `L` of integers are left out."""
    if isinstance(value, Symbol) and not backtick:
        return [value.name]
    writer = _Writer(cutoff, backtick is not False, exact)
    writer.value(value)
    return [*writer.lines, writer.line]


def deparse(value: Value, exact: bool = True) -> str:
    """The source as one string, with line breaks only where the syntax has them."""
    return "\n".join(deparse_lines(value, 10**9, exact=exact))


def _is_block(value: Value) -> bool:
    return isinstance(value, Call) and value.head == "{"


class _Writer:
    def __init__(self, cutoff: int, backtick: bool, exact: bool) -> None:
        self.cutoff, self.backtick, self.exact = cutoff, backtick, exact
        self.lines: list[str] = []
        self.line = ""
        self.indent = 0
        self.in_block = False

    def put(self, text: str) -> None:
        if not self.line:
            self.line = "    " * min(self.indent, 4) + "  " * max(self.indent - 4, 0)
        self.line += text

    def end_line(self) -> None:
        self.lines.append(self.line)
        self.line = ""

    @contextmanager
    def indented(self, steps: int = 1) -> Iterator[None]:
        before = self.indent
        self.indent += steps
        yield
        self.indent = before

    def wrap(self, indent: int) -> None:
        """Start a new line, at that indent, if this one is past the cutoff."""
        if len(self.line) > self.cutoff:
            self.indent = indent
            self.end_line()

    def value(self, value: Value) -> None:
        shown = self._shown_attrs(value)
        if shown:
            self.put("structure(")
        self._bare(value)
        for name, item in shown.items():
            self.put(f", {name if is_syntactic(name) else quote_string(name)} = ")
            self.value(item)
        if shown:
            self.put(")")

    def _shown_attrs(self, value: Value) -> dict[str, Value]:
        is_formula = isinstance(value, Call) and value.head == "~"
        if not self.exact or is_formula or isinstance(value, Environment | S4Object):
            return {}
        shown = dict(attrs_of(value))
        if _inline_names(value):
            del shown["names"]
        rows = shown.get("row.names")
        if type_of(rows) == "integer" and _is_run(box(rows), 1) and box(rows).data[0] == 1:
            shown["row.names"] = _compact_row_names(box(rows))
        return shown

    def _bare(self, value: Value) -> None:
        if isinstance(value, Symbol):
            self.put(quote_name(value.name) if self.backtick else value.name)
        elif isinstance(value, Call):
            self._call(value)
        elif is_list(value):
            self._list(box(value))
        elif is_vector(value):
            self._atomic(box(value))
        elif isinstance(value, Function):
            self._function(value)
        elif isinstance(value, S4Object):
            self.put(f'new("{explicit_class(value)[0]}", ')
            self._arguments(item for item in value.attrs.items() if item[0] != "class")
            self.put(")")
        else:
            self.put("NULL" if value is None else f"<{type_of(value)}>")

    def _function(self, function: Function) -> None:
        self._header("function (", function.formals)
        self.end_line()
        if isinstance(function, Closure):
            self.value(function.body)
        else:
            self.put(f".Internal({quote_name(getattr(function, 'name', ''))})")

    def _header(self, opening: str, formals: Mapping[str, Value]) -> None:
        self.put(opening)
        self._arguments(formals.items(), formals=True)
        self.put(") ")

    def _arguments(self, items: Items, formals: bool = False) -> None:
        with self.indented(0):
            continuation = self.indent + 1
            for position, (name, item) in enumerate(items):
                if position:
                    self.put(", ")
                    self.wrap(continuation)
                if name:
                    self.put(quote_name(name) + ("" if formals and item is MISSING else " = "))
                self._bracketed(item, isinstance(item, Call) and item.head in ("=", "?"))

    def _list(self, vector: Vector) -> None:
        self.put(vector.kind + "(")
        self._arguments(zip(_inline_names(vector) or [""] * len(vector.data), vector.data))
        self.put(")")

    def _atomic(self, vector: Vector) -> None:
        count, names = len(vector.data), _inline_names(vector)
        if count == 0:
            self.put(f"{'numeric' if vector.kind == 'double' else vector.kind}(0)")
            return
        if not names and _is_run(vector, 2):
            self.put(f"{int(vector.data[0])}:{int(vector.data[-1])}")
            return
        wrapped = count > 1 or bool(names)
        self.put(("as.raw(" if vector.kind == "raw" else "") + ("c(" if wrapped else ""))
        for position, text in enumerate(_element_texts(vector, self.exact)):
            label = f"{quote_name(names[position])} = " if names and names[position] else ""
            self.put(label + text + (", " if position < count - 1 else ""))
            if count > 1:
                self.wrap(self.indent)
        self.put(")" * (wrapped + (vector.kind == "raw")))

    def _bracketed(self, value: Value, needed: bool) -> None:
        if needed:
            self.put("(")
        self.value(value)
        if needed:
            self.put(")")

    def _operand(self, value: Value, level: int, op: str | None, on_left: bool) -> None:
        self._bracketed(value, needs_brackets(value, level, op, on_left))

    def _call(self, call: Call) -> None:
        head, args = call.head or "", call.args
        if head in ("[", "[[") and args:
            self._operand(args[0], POSTFIX, head, True)
            self.put(head)
            self._arguments(call.items()[1:])
            self.put("]" * len(head))
        elif head == "{":
            self._block(call)
        elif head == "(" and len(args) == 1:
            self._bracketed(args[0], True)
        elif head == "function" and len(args) >= 2 and (args[0] is None or is_list(args[0])):
            self._header("function(", fields(args[0]))
            self.value(args[1])
        elif len(args) in _ARITY.get(head, ()):
            self._control(head, call)
        elif len(args) == 2 and (level := infix_level(head)) is not None:
            self._infix(head, level, *args)
        elif len(args) == 1 and (level := prefix_level(head)) is not None:
            self.put(head)
            self._operand(args[0], level, None, False)
        else:
            self._callee(call.fn)
            self.put("(")
            self._arguments(call.items())
            self.put(")")

    def _callee(self, fn: Value) -> None:
        if isinstance(fn, Symbol):
            self.put(quote_name(fn.name))
        else:
            self._bracketed(fn, isinstance(fn, Function) or needs_brackets(fn, POSTFIX, "$", True))

    def _infix(self, op: str, level: int, left: Value, right: Value) -> None:
        self._operand(left, level, op, True)
        self.put(op if op in _TIGHT else f" {op} ")
        with self.indented(0):
            if op not in _TIGHT and op not in _ASSIGNMENTS:
                self.wrap(self.indent + 1)
            self._operand(right, level, op, False)

    def _block(self, call: Call) -> None:
        was_in_block, self.in_block = self.in_block, True
        self.put("{")
        self.end_line()
        with self.indented():
            for statement in call.args:
                self.value(statement)
                self.end_line()
        self.put("}")
        self.in_block = was_in_block

    def _control(self, keyword: str, call: Call) -> None:
        args = call.args
        self.put(keyword + (" " if args else ""))
        if len(args) > 1:
            self.put("(")
            self.value(args[0])
            if keyword == "for":
                self.put(" in ")
                self.value(args[1])
            self.put(") ")
        if keyword == "if":
            self._branches(*args[1:])
        elif args:
            self.value(args[-1])

    def _branches(self, then: Value, *otherwise: Value) -> None:
        own_line = self.in_block and not _is_block(then)
        if own_line:
            self.end_line()
        with self.indented(own_line):
            self.value(then)
        for branch in otherwise:
            if self.in_block:
                self.end_line()
            self.put("else " if self.in_block else " else ")
            self.value(branch)


def _compact_row_names(rows: Vector) -> Vector:
    """R's short form of 1..n. Numbers kept by subsetting carry a mark on their dtype."""
    count = len(rows.data)
    if rows.data.dtype.metadata is None:
        return Vector("integer", np.array([NA_INT, -count]))
    return Vector("integer", np.array([NA_INT, count])) if count > 2 else rows


def _inline_names(value: Value) -> list[str] | None:
    """The names, if they can be written as argument tags."""
    names = attrs_of(value).get("names")
    if names is None or not is_vector(value):
        return None
    return as_strings(names) if any(box(names).data) and not na_mask(box(names)).any() else None


def _is_run(vector: Vector, shortest: int) -> bool:
    data = vector.data
    if vector.kind != "integer" or len(data) < shortest:
        return False
    return bool(data[0] != NA_INT and (np.diff(data) == 1).all())


def _element_texts(vector: Vector, exact: bool) -> list[str]:
    kind = vector.kind
    absent = true_na_mask(vector.data) if kind == "double" else na_mask(vector)
    na = _TYPED_NA.get(kind, "NA") if exact and absent.all() else "NA"
    if kind == "double":
        texts = [number_text(number) for number in vector.data.tolist()]
    else:
        texts = as_strings(Vector(kind, vector.data))
    if kind == "character":
        texts = [quote_string(text) for text in texts]
    prefix, suffix = "0x" * (kind == "raw"), "L" * (kind == "integer" and exact)
    return [na if gone else prefix + text + suffix for text, gone in zip(texts, absent.tolist())]
