"""A loop that has run many times, as one generated Python function.

A statement on plain numbers, such as `x[t] <- 0.5 * x[t - 1] + e[t]`, becomes straight-line Python
in place of a dozen closures. It has no effect until its last step, so whenever a value is not what
the short cut expects, the statement is simply run again by its ordinary compiled form.

Vectors are reached through memory views, kept from round to round. An ordinary statement could
share or replace any vector, so all views are dropped before one runs.
"""

from __future__ import annotations

import math
import re
from collections.abc import Callable, Iterable
from typing import Any

from rlike.runtime.compiler import compile_expr, lookup_function, redefined
from rlike.runtime.errors import Break, Next
from rlike.runtime.forms.in_place import unshared
from rlike.runtime.forms.indexing import is_plain
from rlike.runtime.forms.operators import power
from rlike.values import MAX_INT, MISSING, Call, Environment, Promise, Symbol, Value, Vector, dim_of
from rlike.values.arithmetic import COMPARISONS

# Runs the body once for each item, and says whether it met a `break`.
HotLoop = Callable[[Environment, Iterable[Value]], bool]

_INFIX = {"+": "+", "-": "-", "*": "*", "/": "/", "%%": "%", "%/%": "//"}
_PURE_FUNCTIONS = frozenset({"sqrt", "exp", "log", "abs", "sin", "cos", "floor", "length"})
# Python's compiler allows only so many nested blocks.
_DEEPEST = 12
_DROP_VIEWS = "DROP_VIEWS"
_TEMPLATE = """\
def run(env, items):
    v = env.vars
    DROP_VIEWS
    for item in items:
        try:
{body}
        except Next:
            pass
        except Break:
            return True
    return False
"""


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


def _view(env: Environment, name: str, for_writing: bool) -> tuple[memoryview, int, int]:
    """A vector of doubles without labels; and its rows and columns, or zeros if it is no matrix."""
    vector = unshared(env.vars, name) if for_writing else _value(env, name)
    if type(vector) is not Vector or vector.kind != "double":
        raise _Unsuited
    attrs = vector.attrs
    if not attrs:
        return vector.data.data, 0, 0
    if "names" in attrs or "dimnames" in attrs or not is_plain(vector):
        raise _Unsuited
    dim = dim_of(vector) or ()
    return (vector.data.data, dim[0], dim[1]) if len(dim) == 2 else (vector.data.data, 0, 0)


def _apply(env: Environment, name: str, argument: Any) -> float:
    quick = getattr(lookup_function(name, env), "quick", None)
    return _number(quick(argument) if quick else None)


class _Generator:
    def __init__(self) -> None:
        self.lines: list[str] = []
        self.depth = 3
        self.count = 0
        # R names, with the Python variables that hold their scalar values or their views.
        self.known: dict[str, str] = {}
        self.views: dict[str, str] = {}
        self.written: set[str] = set()
        # Results that cannot be integers, and so cannot overflow.
        self.doubles: set[str] = set()
        helpers = (_Unsuited, _value, _number, _view, _apply, power, Break, Next)
        self.scope: dict[str, Any] = {helper.__name__: helper for helper in helpers}
        self.scope.update(WRITTEN=self.written, DECLINED=(ArithmeticError, ValueError, LookupError))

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
        self.emit(f"    {held} = None; {held} = _number(_value(env, {name!r}))")
        return held

    def _operation(self, op: str, args: list[Value]) -> str:
        if op == "[":
            return self.computed(self._element(args), True)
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

    def view_of(self, name: str) -> str:
        return self.views.setdefault(name, self.fresh())

    def _element(self, args: list[Value]) -> str:
        """The Python expression for `x[i]` or `x[i, j]`, to read or to assign to."""
        if len(args) not in (2, 3) or not isinstance(args[0], Symbol):
            raise _Unsuited
        name, (row, *others) = args[0].name, [self.number(arg) for arg in args[1:]]
        x = self.view_of(name)
        self.emit(f"if {x} is None: {x}, {x}n, {x}m = _view(env, {name!r}, {name!r} in WRITTEN)")
        if not others:
            self.emit(f"if not {row} >= 1: raise _Unsuited")
            return f"{x}[int({row}) - 1]"
        self.emit(f"if not (1 <= {row} <= {x}n and 1 <= {others[0]} <= {x}m): raise _Unsuited")
        return f"{x}[int({row}) - 1 + (int({others[0]}) - 1) * {x}n]"

    def _assignment(self, target: Value, source: Value) -> None:
        value = self.number(source)
        if isinstance(target, Symbol):
            self.emit("if env.locked is not None: raise _Unsuited")
            self.emit(f"v[{target.name!r}] = {value}; {self.view_of(target.name)} = None")
        elif isinstance(target, Call) and target.head == "[" and not target.names:
            place = self._element(list(target.args))
            self.written |= {arg.name for arg in target.args[:1] if isinstance(arg, Symbol)}
            self.emit("if env.locked is not None: raise _Unsuited")
            self.emit(f"{place} = {value}")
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
            self.emit(f"{_DROP_VIEWS}; {ordinary}(env)")
            return
        # Outside the `except`, whose traceback would count as a holder of the vectors.
        self.emit(f"if {done} is None:")
        self.emit(f"    {_DROP_VIEWS}; {ordinary}(env)")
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
        self.emit(f"except DECLINED: {done} = None")

    def source(self) -> str:
        drop = " = ".join(["item", *self.views.values(), "None"])
        text = _TEMPLATE.replace("{body}", "\n".join(self.lines))
        return re.sub(f"^( *){_DROP_VIEWS}", rf"\1{drop}", text, flags=re.MULTILINE)


def compile_hot(body: Value, variable: str | None) -> HotLoop:
    """A loop with this body and variable. Names enter the source only as literals."""
    generator = _Generator()
    if variable is not None:
        generator.emit(f"v[{variable!r}] = item; {generator.view_of(variable)} = None")
    generator.statement(body)
    exec(generator.source(), generator.scope)
    return generator.scope["run"]
