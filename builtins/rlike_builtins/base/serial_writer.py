"""R values as bytes in R's serialisation format (R Internals, section 1.8), version 3.

rdata reads this format for us, but its writer knows no functions, environments or S4 objects,
and so could not save a workspace or a fitted model.
"""

import struct
from collections.abc import Iterable, Mapping

from rlike.values import (
    MISSING,
    NA_INT,
    Attrs,
    Call,
    Closure,
    Environment,
    Function,
    Promise,
    RError,
    S4Object,
    Symbol,
    Value,
    Vector,
    box,
    fields,
    integer,
    is_vector,
    length,
    type_of,
)
from rlike_builtins.base.frame_model import has_row_names, make_frame

_SYMBOL, _PAIRLIST, _CLOSURE, _ENVIRONMENT, _CALL, _BUILTIN, _STRING, _S4 = 1, 2, 3, 4, 6, 8, 9, 25
_MISSING, _GLOBAL, _NULL, _REFERENCE = 251, 253, 254, 255
_NAMED_ENVIRONMENTS = {"R_GlobalEnv": _GLOBAL, "R_EmptyEnv": 242, "base": 241}
_VECTORS = {
    "logical": (10, ">i4"),
    "integer": (13, ">i4"),
    "double": (14, ">f8"),
    "complex": (15, ">c16"),
    "character": (16, None),
    "list": (19, None),
    "expression": (20, None),
    "raw": (24, "u1"),
}
_IS_OBJECT, _HAS_ATTRS, _HAS_TAG = 1 << 8, 1 << 9, 1 << 10
_UTF8, _IS_S4, _ASCII = 8 << 12, 16 << 12, 64 << 12
# The format, the R that it is written as, the oldest R that reads it, and the native encoding.
_HEADER = b"X\n" + struct.pack(">4i", 3, 0x040202, 0x030500, 5) + b"UTF-8"


def serialise_value(value: Value) -> bytes:
    """What `saveRDS` writes."""
    writer = _Writer()
    writer.value(value)
    return _HEADER + b"".join(writer.pieces)


def serialise_objects(objects: Mapping[str, Value]) -> bytes:
    """What `save` writes."""
    writer = _Writer()
    writer.pairs(objects.items())
    return b"RDX3\n" + _HEADER + b"".join(writer.pieces)


class _Writer:
    def __init__(self) -> None:
        self.pieces: list[bytes] = []
        self._seen: dict[str | Environment, int] = {}

    def value(self, value: Value) -> None:
        if value is None or value is MISSING:
            self._ints(_NULL if value is None else _MISSING)
        elif is_vector(value):
            self._vector(box(value))
        elif isinstance(value, Symbol):
            self._symbol(value.name)
        elif isinstance(value, Call):
            self._call(value)
        elif isinstance(value, Environment):
            self._environment(value)
        elif isinstance(value, Function):
            self._function(value)
        elif isinstance(value, S4Object):
            self._flags(_S4 | _IS_S4, value.attrs)
            self._attributes(value.attrs)
        else:
            raise RError(f"an object of type '{type_of(value)}' cannot be saved")

    def pairs(self, items: Iterable[tuple[str | None, Value]]) -> None:
        for name, item in items:
            self._ints(_PAIRLIST | _HAS_TAG if name else _PAIRLIST)
            if name:
                self._symbol(name)
            self.value(item)
        self._ints(_NULL)

    def _ints(self, *numbers: int) -> None:
        self.pieces.append(struct.pack(f">{len(numbers)}i", *numbers))

    def _flags(self, code: int, attrs: Attrs) -> None:
        self._ints(code | _HAS_ATTRS * bool(attrs) | _IS_OBJECT * ("class" in attrs))

    def _attributes(self, attrs: Attrs) -> None:
        if attrs:
            self.pairs((k, _compact(v) if k == "row.names" else v) for k, v in attrs.items())

    def _string(self, text: str | None) -> None:
        if text is None:
            self._ints(_STRING, -1)
            return
        data = text.encode("utf-8", "replace")
        self._ints(_STRING | (_ASCII if text.isascii() else _UTF8), len(data))
        self.pieces.append(data)

    def _vector(self, vector: Vector) -> None:
        code, dtype = _VECTORS[vector.kind]
        self._flags(code, vector.attrs)
        self._ints(len(vector.data))
        if dtype:
            self.pieces.append(vector.data.astype(dtype).tobytes())
        else:
            for item in vector.data:
                self._string(item) if vector.kind == "character" else self.value(item)
        self._attributes(vector.attrs)

    def _is_repeat(self, key: str | Environment) -> bool:
        """Symbols and environments are written once, and then by their number."""
        if key in self._seen:
            self._ints(self._seen[key] << 8 | _REFERENCE)
            return True
        self._seen[key] = len(self._seen) + 1
        return False

    def _symbol(self, name: str) -> None:
        if not self._is_repeat(name):
            self._ints(_SYMBOL)
            self._string(name)

    def _call(self, call: Call) -> None:
        self._flags(_CALL, call.attrs)
        self._attributes(call.attrs)
        self.value(call.fn)
        if call.head == "function":
            self._ints(_PAIRLIST)
            self.pairs(fields(call.args[0]).items())
            self.pairs([(None, call.args[1]), (None, None)])
        else:
            self.pairs(call.items())

    def _function(self, function: Function) -> None:
        if isinstance(function, Closure):
            body, env = function.body, function.env
        else:
            # A builtin has no R code, so it is saved as a function that calls it by name.
            body, env = Call(Symbol(getattr(function, "name", "")), [Symbol("...")]), None
        self._flags(_CLOSURE | _HAS_TAG, function.attrs)
        self._attributes(function.attrs)
        self._ints(_GLOBAL) if env is None else self._environment(env)
        self.pairs([("...", MISSING)] if env is None else function.formals.items())
        self.value(body)

    def _environment(self, env: Environment) -> None:
        if env.name:
            self._ints(_NAMED_ENVIRONMENTS.get(env.name, _GLOBAL))
        elif not self._is_repeat(env):
            self._ints(_ENVIRONMENT, 0)
            self._ints(242) if env.parent is None else self._environment(env.parent)
            self.pairs((name, _settled(item)) for name, item in env.vars.items() if name != "...")
            self._ints(_NULL)
            self.pairs(env.attrs.items())


def _settled(binding: Value | Promise) -> Value:
    if not isinstance(binding, Promise):
        return binding
    try:
        return binding.force()
    except RError:
        return MISSING  # an argument that the function never needed


def _compact(row_names: Value) -> Value:
    """R tells automatic row names by their short form."""
    count = length(row_names)
    automatic = count and not has_row_names(make_frame([], [], row_names))
    return integer([NA_INT, -count]) if automatic else row_names
