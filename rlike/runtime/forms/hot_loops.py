"""The body of a loop that has run many times, as one generated Python function.

A statement on plain numbers, such as `x[t] <- 0.5 * x[t - 1] + e[t]`, becomes straight-line Python
in place of a dozen closures. It has no effect until its last step, so whenever a value is not what
the short cut expects, the statement is simply run again by its ordinary compiled form.
"""

from __future__ import annotations

import math
from typing import Any

from rlike.runtime.compiler import compile_expr, lookup_function, redefined
from rlike.runtime.forms.in_place import store, unshared
from rlike.runtime.forms.indexing import flat_position, is_plain
from rlike.runtime.forms.operators import power
from rlike.values import (
    MAX_INT,
    MISSING,
    NO_ATTRS,
    Call,
    Environment,
    Promise,
    Symbol,
    Value,
    Vector,
)
from rlike.values.arithmetic import COMPARISONS
from rlike.values.model import Code

_INFIX = {"+": "+", "-": "-", "*": "*", "/": "/", "%%": "%", "%/%": "//"}
_PURE_FUNCTIONS = frozenset({"sqrt", "exp", "log", "abs", "sin", "cos", "floor", "length"})
# Python's compiler allows only so many nested blocks.
_DEEPEST = 10


class _Unsuited(ValueError):
    """When generating: an expression has no short cut. When running: a value does not fit it."""


def _value(env: Environment, name: str) -> Any:
    owner = env.owner(name)
    value = owner.vars[name] if owner else None
    return value.value if type(value) is Promise and value.code is None else value


def _number(value: Any) -> float:
    if type(value) is not float and type(value) is not int:
        raise _Unsuited
    return value


def _item(env: Environment, name: str, indices: tuple[float, ...]) -> float:
    vector = _value(env, name)
    if type(vector) is not Vector or vector.kind != "double":
        raise _Unsuited
    position, attrs = flat_position(vector, indices), vector.attrs
    if position < 0 or (
        attrs and ("names" in attrs or "dimnames" in attrs or not is_plain(vector))
    ):
        raise _Unsuited
    return vector.data.item(position)


def _put(bindings: dict[str, Any], name: str, indices: tuple[float, ...], value: float) -> None:
    vector = unshared(bindings, name)
    if vector is None:
        raise _Unsuited
    is_simple = vector.kind == "double" and vector.attrs is NO_ATTRS and len(indices) == 1
    if is_simple and type(indices[0]) is int and 1 <= indices[0] <= len(vector.data):
        vector.data[indices[0] - 1] = value
    elif not store(vector, indices, value, False):
        raise _Unsuited


def _apply(env: Environment, name: str, argument: Any) -> float:
    quick = getattr(lookup_function(name, env), "quick", None)
    return _number(quick(argument) if quick else None)


class _Generator:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.depth = 1
        self.count = 0
        self.known: dict[str, str] = {}
        # Results that cannot be integers, and so cannot overflow.
        self.doubles: set[str] = set()
        self.scope: dict[str, Any] = {
            **{f.__name__: f for f in (_Unsuited, _value, _number, _item, _put, _apply, power)},
            "Vector": Vector,
            "NO_ATTRS": NO_ATTRS,
            "_DECLINED": (ArithmeticError, ValueError, LookupError),
        }

    def emit(self, line: str) -> None:
        self.lines.append("    " * self.depth + line)

    def fresh(self) -> str:
        self.count += 1
        return f"t{self.count}"

    def computed(self, code: str, is_double: bool) -> str:
        name = self.fresh()
        self.emit(f"{name} = {code}")
        if is_double:
            self.doubles.add(name)
        return name

    def number(self, expr: Value) -> str:
        """Emit the steps that compute a scalar, and give the Python expression that holds it."""
        if type(expr) is int or (type(expr) is float and math.isfinite(expr)):
            self.doubles |= {f"({expr!r})"} if type(expr) is float else set()
            return f"({expr!r})"
        if isinstance(expr, Symbol) and expr is not MISSING:
            return self.known.get(expr.name) or self._variable(expr.name)
        if not isinstance(expr, Call) or expr.names or expr.head in redefined:
            raise _Unsuited
        return self._operation(expr.head or "", list(expr.args))

    def _variable(self, name: str) -> str:
        held = self.known[name] = self.computed(f"v.get({name!r})", False)
        self.emit(f"if type({held}) is not int and type({held}) is not float:")
        self.emit(f"    {held} = _number(_value(env, {name!r}))")
        return held

    def _operation(self, op: str, args: list[Value]) -> str:
        if op == "[":
            return self._read(*self._element(args))
        if op == "length" and len(args) == 1 and isinstance(args[0], Symbol):
            return self.computed(f"_apply(env, 'length', _value(env, {args[0].name!r}))", False)
        operands = [self.number(arg) for arg in args]
        is_double = op == "/" or any(operand in self.doubles for operand in operands)
        if len(operands) == 1 and op in ("(", "-"):
            return operands[0] if op == "(" else self.computed(f"-{operands[0]}", is_double)
        if len(operands) == 1 and op in _PURE_FUNCTIONS:
            return self.computed(f"_apply(env, {op!r}, {operands[0]})", False)
        if len(operands) == 2 and op == "^":
            return self.computed(f"power({operands[0]}, {operands[1]})", True)
        if len(operands) != 2 or op not in _INFIX:
            raise _Unsuited
        result = self.computed(f" {_INFIX[op]} ".join(operands), is_double)
        if not is_double:
            self.emit(f"if type({result}) is int and abs({result}) > {MAX_INT}: raise _Unsuited")
        return result

    def _element(self, args: list[Value]) -> tuple[str, list[str]]:
        if len(args) not in (2, 3) or not isinstance(args[0], Symbol):
            raise _Unsuited
        return args[0].name, [self.number(arg) for arg in args[1:]]

    def _read(self, name: str, indices: list[str]) -> str:
        general = f"_item(env, {name!r}, ({', '.join(indices)},))"
        if len(indices) > 1:
            return self.computed(general, True)
        x, i = self.computed(f"v.get({name!r})", True), indices[0]
        is_bare = f"type({x}) is Vector and {x}.attrs is NO_ATTRS and {x}.kind == 'double'"
        self.emit(f"{x} = {x}.data.item(int({i}) - 1) if {is_bare} and {i} >= 1 else {general}")
        return x

    def _assignment(self, target: Value, source: Value) -> None:
        value = self.number(source)
        if isinstance(target, Symbol):
            self.emit(f"v[{target.name!r}] = {value}")
        elif isinstance(target, Call) and target.head == "[" and not target.names:
            name, indices = self._element(list(target.args))
            self.emit(f"_put(v, {name!r}, ({', '.join(indices)},), {value})")
        else:
            raise _Unsuited

    def _condition(self, expr: Value, answer: str) -> None:
        if not isinstance(expr, Call) or expr.head not in COMPARISONS or len(expr.args) != 2:
            raise _Unsuited
        a, b = map(self.number, expr.args)
        self.emit(f"if {a} != {a} or {b} != {b}: raise _Unsuited")
        self.emit(f"{answer} = {a} {expr.head} {b}")

    def statement(self, expr: Value) -> None:
        is_form = isinstance(expr, Call) and not redefined and self.depth < _DEEPEST
        head, args = (expr.head, expr.args) if is_form and isinstance(expr, Call) else (None, ())
        if head == "{" and args:
            for part in args:
                self.statement(part)
            return
        start, depth, done, ordinary = len(self.lines), self.depth, self.fresh(), self.fresh()
        self.scope[ordinary], self.known = compile_expr(expr), {}
        try:
            self._attempt(head, list(args), done)
        except _Unsuited:
            del self.lines[start:]
            self.depth = depth
            self.emit(f"{ordinary}(env)")
            return
        # Outside the `except`, whose traceback would count as a holder of the vectors.
        self.emit(f"if {done} is None: {ordinary}(env)")
        for branch, opening in zip(args[1:] if head == "if" else (), (f"elif {done}:", "else:")):
            self.emit(opening)
            self.depth += 1
            self.statement(branch)
            self.depth -= 1

    def _attempt(self, head: str | None, args: list[Value], done: str) -> None:
        """Emit a `try` that leaves `done` None if it declines, else true or an `if`'s answer."""
        self.emit("try:")
        self.depth += 1
        if head == "if" and len(args) in (2, 3):
            self._condition(args[0], done)
        elif head in ("<-", "=") and len(args) == 2:
            self._assignment(*args)
            self.emit(f"{done} = True")
        else:
            raise _Unsuited
        self.depth -= 1
        self.emit(f"except _DECLINED: {done} = None")


def compile_hot(body: Value) -> Code:
    """Code for a loop's body. Its value is not kept. Names enter the source only as literals."""
    generator = _Generator()
    generator.scope["ordinary"] = compile_expr(body)
    generator.emit("if env.locked is not None: return ordinary(env)")
    generator.emit("v = env.vars")
    generator.statement(body)
    exec("\n".join(["def run(env):", *generator.lines]), generator.scope)
    return generator.scope["run"]
