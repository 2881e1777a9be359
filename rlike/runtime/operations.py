"""Operators and subscripts with S3 dispatch: the general path behind the compiler's short cuts."""

from __future__ import annotations

from collections.abc import Sequence

from rlike.runtime.dispatch import as_promises, operator_method
from rlike.runtime.errors import as_r_error
from rlike.runtime.interpreter import session
from rlike.values import Call, Environment, Value, attr, binary, unary


def operate(op: str, operands: Sequence[Value], call: Call, env: Environment) -> Value:
    current = session()
    outer, current.current_call = current.current_call, call
    try:
        if attr(operands[0], "class") is not None or attr(operands[-1], "class") is not None:
            method = operator_method(op, operands, env)
            if method is not None:
                return method.apply(as_promises(operands, call), None, call, env)
        return binary(op, *operands) if len(operands) == 2 else unary(op, operands[0])
    except Exception as fault:
        raise as_r_error(fault).locate(call)  # noqa: B904
    finally:
        current.current_call = outer
