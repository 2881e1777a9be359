"""R values from the files of `save` and `saveRDS`, by way of rdata's parser."""

import warnings
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from rlike.runtime.decoding import decode_text
from rlike.values import (
    DTYPES,
    MISSING,
    NA_INT,
    Call,
    Closure,
    Environment,
    Foreign,
    Kind,
    S4Object,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_texts,
    character,
    integer,
    objects,
    r_list,
    replace_attrs,
    unbox,
)
from rlike.values.model import Attrs

_WORKSPACE_STARTS = (b"RDX2", b"RDX3", b"RDA2", b"RDA3", b"RDB2", b"RDB3")
_VALUE_STARTS = (b"X\n", b"A\n", b"A\r\n", b"B\n")
_NUMBERS: dict[str, Kind] = {
    "LGL": "logical",
    "INT": "integer",
    "REAL": "double",
    "CPLX": "complex",
}
_SOURCE_REFERENCES = ("srcref", "srcfile", "wholeSrcref")
_LATIN1 = 4


def is_workspace(data: bytes) -> bool:
    return data.startswith(_WORKSPACE_STARTS)


def is_single_value(data: bytes) -> bool:
    return data.startswith(_VALUE_STARTS)


class Reader:
    """Converts uncompressed files. Its methods raise ValueError for a damaged one."""

    def __init__(self, global_env: Environment, find_function: Callable[[str], Value]) -> None:
        self._global_env = global_env
        self._find_function = find_function
        self._environments: dict[int, Environment] = {}

    def read(self, data: bytes) -> Value:
        """The saved value; for a workspace, a named list of its objects."""
        from rlike_builtins.base.serial_parser import parse_saved

        try:
            with warnings.catch_warnings(action="ignore"):
                return self._value(parse_saved(data))
        except NotImplementedError as error:
            raise ValueError(f"it is damaged, or holds what rlike cannot read ({error})") from None
        except (
            ArithmeticError,
            AssertionError,
            AttributeError,
            LookupError,
            TypeError,
            ValueError,
        ):
            raise ValueError("it is damaged or cut short") from None

    def _value(self, node: Any) -> Value:
        node = node.referenced_object or node
        kind = node.info.type.name
        if kind == "ENV":
            return self._environment(node)
        if kind == "ALTREP":
            description, state, attributes = node.value
            expanded = _expand(self._value(description.value[0]), self._value(state))
            return replace_attrs(expanded, self._attrs(attributes))
        value, attrs = self._bare(kind, node), self._attrs(node.attributes)
        if attrs:
            return replace_attrs(value, {**getattr(value, "attrs", {}), **attrs})
        return unbox(value) if isinstance(value, Vector) else value

    def _bare(self, kind: str, node: Any) -> Value:
        content = node.value
        if kind in _NUMBERS:
            data = np.ma.getdata(content).astype(DTYPES[_NUMBERS[kind]])
            if np.ma.is_masked(content):
                data[content.mask] = NA_INT
            return Vector(_NUMBERS[kind], data)
        match kind:
            case "RAW":
                return Vector("raw", np.frombuffer(content, np.uint8))
            case "STR":
                return character(map(_text, content))
            case "VEC" | "EXPR":
                items = objects(map(self._value, content))
                return Vector("list" if kind == "VEC" else "expression", items)
            case "SYM":
                return Symbol(_text(content) or "")
            case "LIST" | "DOT" | "ATTRLIST":
                names, values = zip(*self._pairs(node))
                return r_list(values, names=list(names) if any(names) else None)
            case "LANG":
                return self._call(node)
            case "CLO":
                formals = dict(self._pairs(content[0]))
                return Closure(formals, self._value(content[1]), self._as_environment(node.tag))
            case "BCODE":
                return self._value(content[1][0])  # the first constant is the source
            case "PROM":
                return self._value(content[0])
            case "SPECIAL" | "BUILTIN":
                return self._find_function(content.decode())
            case "GLOBALENV" | "BASEENV" | "NAMESPACE":
                return self._global_env
            case "EMPTYENV":
                return Environment(None, name="R_EmptyEnv")
            case "MISSINGARG":
                return MISSING
            case "S4":
                return S4Object({})
            case "EXTPTR":
                return Foreign(None)
        return None

    def _pairs(self, node: Any) -> Iterator[tuple[str, Value]]:
        while node is not None and isinstance(node.value, tuple):
            tag = None if node.tag is None else self._value(node.tag)
            yield tag.name if isinstance(tag, Symbol) else "", self._value(node.value[0])
            node = node.value[1]

    def _attrs(self, node: Any) -> Attrs:
        attrs = {name: item for name, item in self._pairs(node) if name not in _SOURCE_REFERENCES}
        rows = attrs.get("row.names")
        if isinstance(rows, Vector) and rows.kind != "character" and len(rows.data) == 2:
            marker, count = as_floats(rows)
            if np.isnan(marker):
                attrs["row.names"] = integer(np.arange(1, abs(count) + 1))
        return attrs

    def _call(self, node: Any) -> Call:
        names, parts = zip(*self._pairs(node))
        if isinstance(parts[0], Symbol) and parts[0].name == "function":
            return Call(parts[0], parts[1:3])
        return Call(parts[0], parts[1:], names[1:])

    def _as_environment(self, node: Any) -> Environment:
        env = self._value(node)
        return env if isinstance(env, Environment) else self._global_env

    def _environment(self, node: Any) -> Environment:
        if id(node) not in self._environments:
            env = self._environments[id(node)] = Environment(None)
            env.parent = self._as_environment(node.value.enclosure)
            for chain in [node.value.frame, *(node.value.hash_table.value or ())]:
                env.vars.update(self._pairs(chain))
            env.attrs = self._attrs(node.attributes)
        return self._environments[id(node)]


def _text(node: Any) -> str | None:
    if node.value is None:
        return None
    try:
        return node.value.decode("latin-1" if node.info.gp & _LATIN1 else "utf-8")
    except UnicodeDecodeError:
        return decode_text(node.value)


def _expand(form: Value, state: Value) -> Value:
    """The ordinary vector for one of R's compact or deferred forms."""
    if not isinstance(form, Symbol) or not isinstance(state, Vector):
        raise ValueError("not a compact vector")
    if form.name.startswith("wrap_"):
        return state.data[0]
    if form.name == "deferred_string":
        return character(as_texts(replace_attrs(state.data[0], {})))
    if form.name not in ("compact_intseq", "compact_realseq"):
        raise NotImplementedError(f"a vector of the kind '{form.name}'")
    count, start, step = state.data
    kind: Kind = "integer" if form.name == "compact_intseq" else "double"
    return Vector(kind, (start + step * np.arange(count)).astype(DTYPES[kind]))
