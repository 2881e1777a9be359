"""R's values.

NULL is `None`. A length-one vector without attributes is usually a plain `float`, `int`, `bool`
or `str`; every other vector, list included, is a `Vector`. Values are immutable: only indexed
assignment changes one in place, and only when it has proved that nothing else refers to it.
"""

from __future__ import annotations

import struct
from collections.abc import Callable, Mapping, MutableSet, Sequence
from types import MappingProxyType
from typing import Any, Final, Literal, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlike.values.errors import RError

Kind: TypeAlias = Literal[
    "raw", "logical", "integer", "double", "complex", "character", "list", "expression"
]
Array: TypeAlias = NDArray[Any]
Attrs: TypeAlias = Mapping[str, "Value"]
Names: TypeAlias = Sequence[str | None] | None

NO_ATTRS: Final[Attrs] = MappingProxyType({})
NA_INT: Final = -(2**31)
MAX_INT: Final = 2**31 - 1
# As in R, NA is the NaN whose low word is 1954; the processor carries that through arithmetic.
NA_PAYLOAD: Final = 1954
NA_REAL: Final[float] = struct.unpack("<d", struct.pack("<II", NA_PAYLOAD, 0x7FF80000))[0]

# In order of coercion: combining two kinds gives the later one.
DTYPES: Final[dict[Kind, Any]] = {
    "raw": np.uint8,
    "logical": np.int64,
    "integer": np.int64,
    "double": np.float64,
    "complex": np.complex128,
    "character": object,
    "list": object,
    "expression": object,
}
RANK: Final[dict[Kind, int]] = {kind: rank for rank, kind in enumerate(DTYPES)}
NA_OF: Final[dict[Kind, Any]] = {
    "raw": 0,
    "logical": NA_INT,
    "integer": NA_INT,
    "double": NA_REAL,
    "complex": complex(NA_REAL, NA_REAL),
    "character": None,
    "list": None,
    "expression": None,
}


class Vector:
    """An atomic vector or a list. `data` is flat, in column order, with the dtype in `DTYPES`."""

    __slots__ = ("attrs", "data", "kind", "spare")

    def __init__(self, kind: Kind, data: Array, attrs: Attrs = NO_ATTRS) -> None:
        self.kind = kind
        self.data = data
        self.attrs = attrs
        # A longer buffer that `data` is the head of, so that growth by one is amortised.
        self.spare: Array | None = None

    def __repr__(self) -> str:
        return f"Vector({self.kind!r}, {self.data!r}, {dict(self.attrs)!r})"


class Symbol:
    __slots__ = ("name",)

    def __init__(self, name: str) -> None:
        self.name = name

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol) and other.name == self.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return f"Symbol({self.name!r})"


class Missing(Symbol):
    """The empty symbol: an argument that was left out, as in `x[, 1]`."""

    __slots__ = ()


MISSING: Final = Missing("")


class Call:
    """A call. `names` is None, or one entry per argument with None for an unnamed one.

    A function definition is `Call(Symbol("function"), [formals, body])`, where `formals` is NULL
    or a named list of defaults. A formula is a call to `~` with attributes.
    """

    __slots__ = ("args", "attrs", "compiled", "fn", "names", "source")

    def __init__(
        self, fn: Value, args: Sequence[Value] = (), names: Names = None, attrs: Attrs = NO_ATTRS
    ) -> None:
        self.fn = fn
        self.args = args
        self.names = [name or None for name in names] if names and any(names) else None
        self.attrs = attrs
        self.source: str | None = None
        self.compiled: dict[int, Code] | None = None

    @property
    def head(self) -> str | None:
        """The function's name, where it is given by one."""
        return self.fn.name if isinstance(self.fn, Symbol) else None

    def items(self) -> list[tuple[str | None, Value]]:
        return list(zip(self.names or [None] * len(self.args), self.args))

    def __repr__(self) -> str:
        return f"Call({self.fn!r}, {self.args!r}, {self.names!r})"


class Function:
    """What closures and builtins share. A formal without a default maps to `MISSING`."""

    attrs: Attrs = NO_ATTRS

    @property
    def formals(self) -> Mapping[str, Value]:
        raise NotImplementedError


class Closure(Function):
    """A function written in R."""

    def __init__(
        self, formals: Mapping[str, Value], body: Value, env: Environment, source: str | None = None
    ) -> None:
        self._formals = formals
        self.body = body
        self.env = env
        self.source = source
        # The evaluator's compiled form, shared by all closures of one definition.
        self.program: Any = None

    @property
    def formals(self) -> Mapping[str, Value]:
        return self._formals


class S4Object:
    """A formal object. As in R, its slots and its class are its attributes."""

    __slots__ = ("attrs",)

    def __init__(self, attrs: Attrs) -> None:
        self.attrs = attrs


class Foreign:
    """A Python object carried inside an R value, like R's external pointer."""

    __slots__ = ("attrs", "payload")

    def __init__(self, payload: Any, attrs: Attrs = NO_ATTRS) -> None:
        self.payload = payload
        self.attrs = attrs


class Promise:
    """An argument that is evaluated on first use. Forcing it lets go of its environment."""

    __slots__ = ("code", "env", "expr", "value")

    def __init__(self, expr: Value, code: Code | None, env: Environment | None) -> None:
        self.expr = expr
        self.code = code
        self.env = env
        self.value: Value = None

    @staticmethod
    def of(value: Value, expr: Value) -> Promise:
        """A promise that is already kept."""
        promise = Promise(expr, None, None)
        promise.value = value
        return promise

    def force(self) -> Value:
        code = self.code
        if code is not None:
            self.code = _under_evaluation
            try:
                self.value = code(self.env)  # type: ignore[arg-type]
            except BaseException as fault:
                self.code = code
                if isinstance(fault, RError):
                    fault.promises.append(self)
                raise
            self.code = self.env = None
        return self.value


def _under_evaluation(env: Environment) -> Value:
    raise RError(
        "promise already under evaluation: recursive default argument reference "
        "or earlier problems?"
    )


class ActiveBinding:
    """The code of a promise that is renewed whenever it is forced: `makeActiveBinding`."""

    def __init__(self, name: str, action: Callable[[list[Value]], Value]) -> None:
        self.name = name
        self.action = action

    def install(self, env: Environment) -> None:
        env.vars[self.name] = Promise(Symbol(self.name), self, env)

    def __call__(self, env: Environment) -> Value:
        self.install(env)
        return self.action([])


class Environment:
    """Bindings, with a parent. A binding holds a value, a `Promise`, or the `...` arguments."""

    __slots__ = ("attrs", "frame", "locked", "name", "parent", "vars")

    def __init__(
        self, parent: Environment | None, bindings: dict[str, Any] | None = None, name: str = ""
    ) -> None:
        self.vars: dict[str, Any] = {} if bindings is None else bindings
        self.parent = parent
        self.name = name
        self.attrs: Attrs = NO_ATTRS
        self.locked: MutableSet[str] | None = None
        # The call that is running in this environment, if any.
        self.frame: Any = None

    def owner(self, name: str) -> Environment | None:
        """The nearest environment, from this one up, that binds `name`."""
        env: Environment | None = self
        while env is not None and name not in env.vars:
            env = env.parent
        return env

    def get(self, name: str) -> Value:
        """The value bound here, or NULL."""
        value = self.vars.get(name)
        return value.force() if type(value) is Promise else value

    def set(self, name: str, value: Value | Promise) -> None:
        if self.locked is not None:
            self._check_locks(name, self.locked)
            if (active := self.active_binding(name)) is not None:
                active.action([value.force() if isinstance(value, Promise) else value])
                return
        self.vars[name] = value

    def active_binding(self, name: str) -> ActiveBinding | None:
        code = getattr(self.vars.get(name), "code", None)
        return code if isinstance(code, ActiveBinding) else None

    def _check_locks(self, name: str, locked: MutableSet[str]) -> None:
        if name in locked:
            raise RError(f"cannot change value of locked binding for '{name}'")
        # The empty name stands for a lock on the environment itself.
        if "" in locked and name not in self.vars:
            raise RError("cannot add bindings to a locked environment")


Value: TypeAlias = (
    bool | int | float | str | Vector | Symbol | Call | Function | Environment | S4Object | Foreign
) | None
Code: TypeAlias = Callable[[Environment], Value]
