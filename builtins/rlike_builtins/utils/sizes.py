"""`object.size`: the memory that GNU R would use for an object."""

from rlike.runtime import Dots, builtin, call, invalid, write_lines
from rlike.values import (
    Call,
    Value,
    Vector,
    as_strings,
    attrs_of,
    box,
    double,
    is_list,
    is_vector,
    number_text,
)

_HEADER, _CELL = 48, 56
_BYTES = {"raw": 1, "logical": 4, "integer": 4, "complex": 16}
_SMALL_BLOCKS = (0, 8, 16, 32, 48, 64, 128)
_UNITS = ("bytes", "Kb", "Mb", "Gb")


def _block(size: int) -> int:
    return _HEADER + next((block for block in _SMALL_BLOCKS if size <= block), -(-size // 8) * 8)


def _size(value: Value) -> int:
    attrs = sum(_CELL + _size(item) for item in attrs_of(value).values())
    if isinstance(value, Call):
        return attrs + sum(_CELL + _size(part) for part in (value.fn, *value.args))
    if not is_vector(value):
        return 0 if value is None else attrs + _CELL
    vector = box(value)
    own = attrs + _block(len(vector.data) * _BYTES.get(vector.kind, 8))
    if vector.kind == "character":
        return own + sum(_block(len(text.encode()) + 1) for text in set(vector.data) - {None})
    return own + (sum(map(_size, vector.data)) if is_list(vector) else 0)


@builtin("object.size(x)")
def object_size(x: Value) -> Vector:
    """An estimate of the bytes that an object takes in GNU R.

    > object.size(numeric(100))
    848 bytes
    """
    return double([_size(x)], cls="object_size")


@builtin(
    'format.object_size(x, units = "b", standard = "auto", digits = 1L, ...)', refuses="standard"
)
def format_size(size: float, units: str, digits: int) -> str:
    """A size in bytes, "Kb", "Mb", "Gb", or the unit that suits it ("auto")."""
    fitting = sum(size >= 1024**power for power in (1, 2, 3))
    power = {"b": 0, "kb": 1, "mb": 2, "gb": 3, "auto": fitting}.get(units.lower())
    if power is None:
        raise invalid("units")
    return f"{number_text(round(size / 1024**power, digits))} {_UNITS[power]}"


@builtin("print.object_size(x, ...)", visible=False)
def print_size(x: Value, options: Dots) -> Value:
    """Print a size."""
    write_lines(as_strings(call("format.object_size", x, options)))
    return x
