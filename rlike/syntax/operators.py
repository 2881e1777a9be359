"""Operator precedence, for putting brackets back where a call is not already bracketed."""

import math

from rlike.values import Call, Value, Vector

_LEVELS = (
    "?", "=", "<- <<- :=", "~", "| ||", "& &&", "unary!", "< > <= >= == !=", "+ -", "* /", "%%",
    ":", "unary-", "^", "$ @ [ [[", ":: :::",
)  # fmt: skip
_PRECEDENCE = {op: level for level, ops in enumerate(_LEVELS) for op in ops.split()}
_PREFIX = {"-": "unary-", "+": "unary-", "!": "unary!", "~": "~", "?": "?"}
_RIGHT_TO_LEFT = frozenset({"=", "<-", "<<-", ":=", "^"})
_OPEN_ENDED = frozenset({"if", "for", "while", "repeat", "function"})
POSTFIX = _PRECEDENCE["$"]


def infix_level(op: str | None) -> int | None:
    if op is None or op.startswith("unary") or op in ("[", "[["):
        return None
    return _PRECEDENCE["%%"] if len(op) > 1 and op[0] == op[-1] == "%" else _PRECEDENCE.get(op)


def prefix_level(op: str | None) -> int | None:
    return _PRECEDENCE[_PREFIX[op]] if op in _PREFIX and op else None


def needs_brackets(operand: Value, level: int, op: str | None, on_left: bool) -> bool:
    """Whether `operand`, written beside an operator of that level, would be read differently."""
    if isinstance(operand, Call):
        inner = infix_level(operand.head) if len(operand.args) == 2 else None
        if inner is None:
            return on_left and _swallows(operand, level)
        is_comparison = level == _PRECEDENCE["=="]
        if inner == level and (is_comparison or on_left == (op in _RIGHT_TO_LEFT)):
            return True
        return inner < level or (on_left and _swallows(operand.args[1], level))
    if isinstance(operand, float | int):
        return on_left and operand < 0 and level > _PRECEDENCE["unary-"]
    if isinstance(operand, Vector) and operand.kind == "complex" and len(operand.data) == 1:
        return level > _PRECEDENCE["+"] and not math.isnan(operand.data[0].real)
    is_range = isinstance(operand, Vector) and operand.kind == "integer" and len(operand.data) > 1
    return is_range and level > _PRECEDENCE[":"]


def _swallows(expr: Value, level: int) -> bool:
    """Whether `expr` ends in a prefix form that would take in a following operator."""
    while isinstance(expr, Call) and expr.args:
        if expr.head in _OPEN_ENDED:
            return True
        inner = prefix_level(expr.head) if len(expr.args) == 1 else None
        if inner is not None and inner < level:
            return True
        if inner is None and (len(expr.args) != 2 or infix_level(expr.head) is None):
            return False
        expr = expr.args[-1]
    return False
