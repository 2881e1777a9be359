"""Blocks, branches, loops and function definitions."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from itertools import chain

from rlike.runtime.calls import Program
from rlike.runtime.compiler import Place, compile_expr, form, with_visibility
from rlike.runtime.errors import Break, Next, Unwind
from rlike.runtime.forms.call import has_dots
from rlike.values import (
    NA,
    NA_INT,
    Call,
    Closure,
    Environment,
    RError,
    Symbol,
    Value,
    as_texts,
    box,
    character,
    coerce,
    elements,
    fields,
    inherits,
    is_atomic,
    is_vector,
    length,
    type_of,
    warning,
)
from rlike.values.model import Code

_CHUNK = 65536
HOT_ROUNDS = 1000


@form("{")
def _block(call: Call, place: Place) -> Code:
    *first, last = call.args or [None]
    steps, result = [compile_expr(expr) for expr in first], compile_expr(last, place)

    def run(env: Environment) -> Value:
        for step in steps:
            step(env)
        return result(env)

    return run if steps else result


@form("(")
def _parentheses(call: Call, place: Place) -> Code | None:
    return with_visibility(compile_expr(call.args[0]), place) if len(call.args) == 1 else None


def truth(value: Value, call: Call) -> bool:
    """The condition of an `if` or `while`."""
    if length(value) > 1:
        raise RError("the condition has length > 1").locate(call)
    if length(value) == 0:
        raise RError("argument is of length zero").locate(call)
    answer = coerce(value, "logical").data[0] if is_atomic(value) else NA_INT
    if answer != NA_INT:
        return bool(answer)
    if type_of(value) == "logical":
        raise RError("missing value where TRUE/FALSE needed").locate(call)
    raise RError("argument is not interpretable as logical").locate(call)


@form("if")
def _if(call: Call, place: Place) -> Code | None:
    if len(call.args) not in (2, 3):
        return None
    condition, then = compile_expr(call.args[0]), compile_expr(call.args[1], place)
    nothing = with_visibility(lambda env: None, place, False)
    otherwise = compile_expr(call.args[2], place) if len(call.args) == 3 else nothing

    def run(env: Environment) -> Value:
        test = condition(env)
        if test is True or (test is not False and truth(test, call)):
            return then(env)
        return otherwise(env)

    return run


def _loop_items(sequence: Value, call: Call) -> Iterable[Value]:
    if sequence is not None and not is_vector(sequence) and not isinstance(sequence, Call):
        raise RError("invalid for() loop sequence").locate(call)
    if inherits(sequence, "factor"):
        sequence = character(as_texts(sequence))
    vector = coerce(sequence, "list") if isinstance(sequence, Call) else box(sequence)
    if vector.kind != "integer" or (vector.data == NA_INT).any():
        return elements(vector)

    chunks = (vector.data[i : i + _CHUNK].tolist() for i in range(0, len(vector.data), _CHUNK))
    return chain.from_iterable(chunks)


class _Loop:
    """Runs a loop's body, and compiles it afresh once there have been enough rounds to pay."""

    def __init__(self, body: Value, variable: str | None) -> None:
        self.body, self.variable = body, variable
        self.code = compile_expr(body)
        self.rounds = 0
        self.hot: Callable[[Environment, Iterable[Value]], bool] | None = None

    def run(self, env: Environment, items: Iterable[Value], count: int) -> bool:
        """Run a round for each item, and say whether one met a `break`."""
        self.rounds += count
        if self.hot is None and self.rounds >= HOT_ROUNDS:
            from rlike.runtime.forms.hot_loops import compile_hot

            self.hot = compile_hot(self.body, self.variable)
        if self.hot is not None:
            return self.hot(env, items)
        for item in items:
            if self.variable is not None:
                env.vars[self.variable] = item
            try:
                self.code(env)
            except Next:
                continue
            except Break:
                return True
        return False


@form("for")
def _for(call: Call, place: Place) -> Code | None:
    if len(call.args) != 3 or not isinstance(call.args[0], Symbol):
        return None
    sequence, loop = compile_expr(call.args[1]), _Loop(call.args[2], call.args[0].name)

    def run(env: Environment) -> None:
        items = sequence(env)
        loop.run(env, _loop_items(items, call), length(items))

    return with_visibility(run, place, False)


@form("while", "repeat")
def _while(call: Call, place: Place) -> Code | None:
    if len(call.args) != (2 if call.head == "while" else 1):
        return None
    condition = compile_expr(call.args[0] if call.head == "while" else True)
    loop = _Loop(call.args[-1], None)

    def run(env: Environment) -> None:
        while (test := condition(env)) is True or (test is not False and truth(test, call)):
            if loop.run(env, (None,), 1):
                break

    return with_visibility(run, place, False)


@form("break", "next")
def _jump(call: Call, place: Place) -> Code:
    jump = Break if call.head == "break" else Next

    def run(env: Environment) -> None:
        raise jump

    return run


@form("return")
def _return(call: Call, place: Place) -> Code:
    is_simple = len(call.args) <= 1 and not has_dots(call.args)
    expr = call.args[0] if call.args else None
    if is_simple and place is Place.RESULT:
        return compile_expr(expr, place)
    result = compile_expr(expr, Place.LAST)

    def run(env: Environment) -> None:
        if not is_simple:
            raise RError("multi-argument returns are not permitted").locate(call)
        raise Unwind(env, result(env))

    return run


@form("function")
def _function(call: Call, place: Place) -> Code | None:
    if len(call.args) < 2:
        return None
    formals, body = fields(call.args[0]), call.args[1]
    program = Program(formals, body)

    def run(env: Environment) -> Value:
        closure = Closure(formals, body, env, call.source)
        closure.program = program
        return closure

    return with_visibility(run, place)


@form("~")
def _formula(call: Call, place: Place) -> Code:
    def run(env: Environment) -> Value:
        if "class" in call.attrs:
            return call
        return Call(call.fn, call.args, call.names, {"class": "formula", ".Environment": env})

    return with_visibility(run, place)


def _operand_truth(value: Value, side: str, call: Call) -> bool | None:
    """One side of `&&` or `||`; None for NA."""
    if type_of(value) not in ("logical", "integer", "double", "complex"):
        raise RError(f"invalid '{side}' type in 'x {call.head} y'").locate(call)
    answers = coerce(value, "logical").data
    if len(answers) > 1:
        warning(f"'length(x) = {len(answers)} > 1' in coercion to 'logical(1)'")
    return bool(answers[0]) if len(answers) and answers[0] != NA_INT else None


@form("&&", "||")
def _short_circuit(call: Call, place: Place) -> Code | None:
    if len(call.args) != 2:
        return None
    left, right = map(compile_expr, call.args)
    decisive = call.head == "||"

    def run(env: Environment) -> Value:
        first = left(env)
        if type(first) is not bool:
            first = _operand_truth(first, "x", call)
        if first is decisive:
            return decisive
        second = right(env)
        if type(second) is not bool:
            second = _operand_truth(second, "y", call)
        if second is decisive:
            return decisive
        return NA if first is None or second is None else second

    return with_visibility(run, place)
