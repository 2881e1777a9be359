"""The compact description of a value's structure that `str` prints."""

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from itertools import accumulate

import numpy as np

from rlike.printing import (
    FormatStyle,
    Marks,
    display_width,
    environment_text,
    escape,
    format_atomic,
    pad_all,
)
from rlike.printing.strings import trim_to_width
from rlike.syntax import deparse, deparse_lines
from rlike.values import (
    Call,
    Closure,
    Environment,
    Function,
    S4Object,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_string,
    as_strings,
    as_texts,
    attr,
    attrs_of,
    box,
    character,
    dim_of,
    double,
    explicit_class,
    inherits,
    is_numeric,
    is_vector,
    keep_attrs,
    length,
    mode_of,
    replace_attrs,
)

_TYPE_WORDS = {
    "logical": "logi",
    "integer": "int",
    "double": "num",
    "complex": "cplx",
    "character": "chr",
    "raw": "raw",
}
# How many elements of each type are shown, in units of `vec.len`.
_ALLOWANCE = {"logical": 1.5, "integer": 2.5, "double": 1.25, "complex": 0.75}
_DEFAULT_VEC_LEN = 4
_LEVELS_WIDTH = 13
_TRUNCATED = "| __truncated__"


@dataclass(frozen=True, slots=True)
class OutlineStyle:
    """The arguments of `str`. None stands for one that was not given."""

    max_level: int | None = None
    vec_len: float | None = None
    digits: int = 3
    nchar_max: int = 128
    give_attr: bool = True
    give_head: bool = True
    give_length: bool | None = None
    width: int = 80
    nesting: int = 0
    indent: str = " "
    bullet: str = "$ "
    no_list: bool = False
    list_len: int = 99
    scipen: int = 0

    @property
    def count(self) -> float:
        return _DEFAULT_VEC_LEN if self.vec_len is None else self.vec_len

    @property
    def shows_length(self) -> bool:
        return self.give_head if self.give_length is None else self.give_length

    def deeper(self) -> "OutlineStyle":
        return replace(
            self,
            vec_len=self.count,
            give_length=self.shows_length,
            nesting=self.nesting + 1,
            indent=self.indent + " ..",
            bullet="$ ",
            no_list=False,
        )


@dataclass(frozen=True, slots=True)
class Outliner:
    """Describes values.

    `formatted` and `custom` give the text of a class's own `format` and `str` methods, or None
    where it has none.
    """

    formatted: Callable[[Value], list[str | None] | None]
    custom: Callable[[Value, OutlineStyle], str | None]

    def part(self, value: Value, style: OutlineStyle) -> str:
        text = self.custom(value, style) if explicit_class(value) else None
        return self.describe(value, style) if text is None else text

    def describe(self, value: Value, style: OutlineStyle) -> str:
        """The description, in lines that each end in a newline."""
        if value is None:
            return " NULL\n"
        if inherits(value, "Date", "POSIXt"):
            return self._times(value, style)
        if inherits(value, "data.frame"):
            return self._frame(box(value), style)
        if isinstance(value, S4Object):
            return self._formal(value, style)
        if not is_vector(value):
            return self._language(value, style)
        vector = box(value)
        if vector.kind == "expression":
            return f"  {deparse(replace_attrs(vector, keep_attrs(vector, 'names')))}\n"
        if vector.kind == "list":
            return self._list(vector, style) + self._attributes(vector, style, {"names"})
        head, shown, implied = _atomic(vector, style)
        if is_numeric(vector) and explicit_class(vector) and not dim_of(vector):
            shown = self._own_numbers(vector, style) or shown
        line = f"{head} {shown}" if style.give_head else shown
        return line + "\n" + self._attributes(vector, style, implied)

    def _own_numbers(self, vector: Vector, style: OutlineStyle) -> str | None:
        count = round(style.count * _allowance(vector, style))
        first = Vector(vector.kind, vector.data[:count], keep_attrs(vector, "class"))
        texts = None if inherits(vector, "summaryDefault") else self.formatted(first)
        if texts is None:
            return None
        return " ".join(text or "NA" for text in texts) + " ..." * (len(vector.data) > count)

    def _attributes(self, value: Value, style: OutlineStyle, implied: set[str]) -> str:
        inner = style.deeper()
        return "".join(
            f'{style.indent}- attr(*, "{name}")={self.part(setting, inner)}'
            for name, setting in attrs_of(value).items()
            if style.give_attr and name not in implied
        )

    def _list(self, items: Vector, style: OutlineStyle) -> str:
        if not len(items.data):
            return " Named list()\n" if "names" in items.attrs else " list()\n"
        head = "" if style.no_list else f"List of {len(items.data)}\n"
        return head + self._components(items, style)

    def _components(self, items: Vector, style: OutlineStyle) -> str:
        if style.max_level is not None and style.nesting >= style.max_level:
            return ""
        names = pad_all(as_strings(attr(items, "names")) or [""] * len(items.data), "left")
        inner = style.deeper()
        lines = [
            f"{style.indent}{style.bullet}{name}:{self.part(item, inner)}"
            for name, item in zip(names, items.data[: style.list_len])
        ]
        if len(items.data) > style.list_len:
            lines.append(f"{style.indent} [list output truncated]\n")
        return "".join(lines)

    def _frame(self, frame: Vector, style: OutlineStyle) -> str:
        if inherits(frame, "tbl_df"):
            size = f"{length(attr(frame, 'row.names')):,} × {len(frame.data)}"
            head = f"tibble [{size}] (S3: {'/'.join(explicit_class(frame))})\n"
            return head + self._components(frame, style)
        others = [f"‘{name}’" for name in explicit_class(frame) if name != "data.frame"]
        rows, columns = length(attr(frame, "row.names")), len(frame.data)
        head = (
            (f"Classes {', '.join(others)} and " if others else "")
            + f"'data.frame':\t{rows} obs. of  {columns} variable{'' if columns == 1 else 's'}"
            + (":\n" if columns else "\n")
        )
        body = self._components(frame, replace(style, give_length=bool(style.give_length)))
        return head + body + self._attributes(frame, style, {"names", "row.names", "class"})

    def _formal(self, value: S4Object, style: OutlineStyle) -> str:
        slots = {name: slot for name, slot in value.attrs.items() if name != "class"}
        package = as_string(attr(attr(value, "class"), "package"))
        head = (
            f"Formal class '{explicit_class(value)[0]}' [package \"{package}\"] "
            f"with {len(slots)} slot{'' if len(slots) == 1 else 's'}\n"
        )
        items = Vector("list", np.fromiter(slots.values(), object), {"names": character(slots)})
        inner = replace(style, indent=style.indent + " ..", bullet="@ ")
        return head + self._components(items, inner)

    def _times(self, value: Value, style: OutlineStyle) -> str:
        texts = character(self.formatted(value) or [])
        name, count = explicit_class(value)[0], len(texts.data)
        if count == 0:
            return f" '{name}' num(0) \n"
        head = f" {name}{f'[1:{count}]' if style.shows_length else ''}, format: "
        shown = _strings(texts, replace(style, vec_len=2 if style.nesting else None), " chr")
        return (head if style.give_head else "") + shown + "\n"

    def _language(self, value: Value, style: OutlineStyle) -> str:
        if isinstance(value, Function):
            heading = deparse_lines(Closure(value.formals, None, Environment(None)), 70)[:-1]
            line = "\n".join(heading) + " \n"
            return line + self._attributes(value, style, set())
        if isinstance(value, Symbol):
            return f" symbol {value.name}\n"
        if isinstance(value, Environment):
            line = environment_text(value) + " "
        elif isinstance(value, Call):
            note = ', mode "(":' if mode_of(value) == "(" else ""
            line = f" language{note} {_truncate(_one_line(value), style.nchar_max)}"
        else:
            line = "<externalptr> "
        if classes := explicit_class(value):
            quoted = ", ".join(f"'{name}'" for name in classes)
            line = f"Class{'es' if len(classes) > 1 else ''} {quoted} {line}"
        inner = replace(style, indent=style.indent + " ..") if classes else style
        return line + "\n" + self._attributes(value, inner, {"class"})


def _one_line(call: Call) -> str:
    lines = deparse_lines(replace_attrs(call, {}), 70)
    if call.head == "{":
        return "{  " + "; ".join(line.strip() for line in lines[1:-1]) + " }"
    return " ".join(lines)


def _truncate(text: str, limit: int, closing: str = "") -> str:
    if display_width(text) <= limit:
        return text
    return (
        trim_to_width(text, max(0, limit - len(_TRUNCATED) - len(closing))) + closing + _TRUNCATED
    )


def _atomic(vector: Vector, style: OutlineStyle) -> tuple[str, str, set[str]]:
    """The head of the line, the first elements, and the attributes that the head accounts for."""
    if inherits(vector, "factor"):
        codes = _numbers(Vector("integer", vector.data), style.count * 2.5, style)
        return _factor_head(vector, style), codes, {"levels", "class", "names"}
    extent = _extent(vector, style)
    plain = Vector(vector.kind, vector.data)
    allowance = style.count * _allowance(vector, style)
    if inherits(vector, "ts") and "tsp" in vector.attrs:
        span = double(as_floats(vector.attrs["tsp"])[:2])
        start, end = (_number_texts(double([end]), style)[0] for end in span.data)
        extent = extent.strip() or ("[1:1]" if style.shows_length else "")
        head = f" Time-Series {extent} from {start} to {end}:"
        return head, _numbers(plain, allowance, style), {"tsp", "class", "dim"}
    classes = explicit_class(vector)
    head = (
        (f" '{classes[0]}'" if classes else "")
        + (" Named" if "names" in vector.attrs and "dim" not in vector.attrs else "")
        + f" {_TYPE_WORDS[vector.kind]}{extent}"
    )
    textual = vector.kind == "character"
    shown = _strings(plain, style, head) if textual else _numbers(plain, allowance, style)
    return head, shown, {"dim", "class"}


def _extent(vector: Vector, style: OutlineStyle) -> str:
    dim, count = dim_of(vector), len(vector.data)
    if dim is not None:
        ranges = ", ".join({0: "0 ", 1: "1"}.get(size, f"1:{size}") for size in dim)
        return f"{' ' if count else ''}[{ranges}{'(1d)' if len(dim) == 1 else ''}]"
    if count == 0:
        return "(0)" if style.shows_length else ""
    if count == 1:
        return ""
    return f" [1:{count}]" if style.shows_length else " "


def _allowance(vector: Vector, style: OutlineStyle) -> float:
    """Doubles get as many places as integers do when `digits` digits show them exactly."""
    if vector.kind in ("integer", "double") and not is_numeric(vector):
        return 1
    if vector.kind == "double":
        first = np.abs(vector.data[: round(2.5 * style.count)])
        sizes = first[~np.isnan(first) & (first != 0)].tolist()
        if all(
            1e-10 < size < 1e10
            and abs(size - float(f"{size:.{max(style.digits, 1)}g}")) <= 9e-16 * size
            for size in sizes
        ):
            return _ALLOWANCE["integer"]
    return _ALLOWANCE.get(vector.kind, 1)


def _number_texts(vector: Vector, style: OutlineStyle) -> list[str]:
    look = FormatStyle(style.digits, style.scipen, trim=True, marks=Marks(drop0trailing=True))
    return [(text or "").strip() for text in format_atomic(vector, look)]


def _numbers(vector: Vector, allowance: float, style: OutlineStyle) -> str:
    count = round(allowance)
    texts = _number_texts(Vector(vector.kind, vector.data[:count]), style)
    return " ".join(texts) + (" ..." if len(vector.data) > count else "")


def _strings(vector: Vector, style: OutlineStyle, head: str) -> str:
    """The first strings: `vec.len` of them if that was given, else as many as fit the line."""
    texts = as_texts(Vector("character", vector.data[:1000]))
    if style.vec_len is None:
        room = style.width - (4 + 3 * style.nesting + len(head))
        ends = accumulate(3 + display_width("NA" if text is None else text) for text in texts)
        count = max(1, sum(end < room for end in ends))
    else:
        count = round(style.vec_len)
    shown = [
        "NA" if text is None else _truncate(escape(text, '"'), style.nchar_max, '"')
        for text in texts[:count]
    ]
    return " ".join(shown) + (" ..." if len(vector.data) > count else "")


def _factor_head(factor: Vector, style: OutlineStyle) -> str:
    levels = [
        "NA" if level is None else _truncate(escape(level, '"'), style.nchar_max, '"')
        for level in as_texts(attr(factor, "levels"))
    ]
    ends = accumulate(3 + len(re.sub('^"|"$', "", level)) for level in levels)
    count = next((i for i, end in enumerate(ends, 1) if end > _LEVELS_WIDTH), len(levels))
    ordered = inherits(factor, "ordered")
    listed = ("<" if ordered else ",").join(levels[:count] + [".."] * (count < len(levels)))
    return (
        f" {'Ord.factor' if ordered else 'Factor'} w/ {len(levels)} "
        f"level{'' if len(levels) == 1 else 's'}{' ' if levels else ''}{listed}:"
    )
