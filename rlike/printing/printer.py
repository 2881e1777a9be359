"""`print.default`: any value, with its list structure and attributes."""

from collections.abc import Callable
from dataclasses import dataclass

from rlike.printing.cells import cell_texts
from rlike.printing.layout import array_lines, omission_note, shown_count, vector_lines
from rlike.printing.options import PrintOptions
from rlike.printing.strings import escape
from rlike.syntax import deparse_lines, quote_name
from rlike.values import (
    Call,
    Closure,
    Environment,
    Foreign,
    Function,
    S4Object,
    Symbol,
    Value,
    Vector,
    as_string,
    as_strings,
    attr,
    attrs_of,
    box,
    explicit_class,
    inherits,
    is_list,
    is_vector,
    length,
    names_of,
    objects,
    replace_attrs,
)

_LONGEST_CELL = 99
_NAMED_ENVIRONMENTS = ("R_GlobalEnv", "R_EmptyEnv", "base")


def environment_text(env: Environment) -> str:
    """How an environment shows: by its name if it has one, else by its address."""
    if env.name in _NAMED_ENVIRONMENTS or ":" in env.name:
        return f"<environment: {env.name}>"
    return f"<environment: {id(env):#014x}>"


def function_lines(function: Function, use_source: bool = True) -> list[str]:
    if not isinstance(function, Closure):
        return _builtin_lines(function)
    if use_source and function.source is not None:
        lines = function.source.split("\n")
    else:
        lines = deparse_lines(replace_attrs(function, {}))
    if function.env.name != "R_GlobalEnv":
        lines.append(environment_text(function.env))
    return lines


def _builtin_lines(function: Function) -> list[str]:
    definition = Closure(function.formals, None, Environment(None))
    heading = deparse_lines(definition)[:-1]
    name = getattr(function, "name", "")
    if getattr(function, "primitive", False):
        return [*heading[:-1], f'{heading[-1]} .Primitive("{name}")']
    return [*heading, f"<built into rlike: see ?{name}>"]


@dataclass(frozen=True, slots=True)
class Printer:
    """Writes values as R's default method does.

    Parts that have a class go to `print_object`, or to `format_object` in a matrix of lists.
    """

    options: PrintOptions
    write: Callable[[str], object]
    print_object: Callable[[Value], object]
    format_object: Callable[[Value], Value]

    def print(self, value: Value, path: str = "") -> None:
        """Print `value`, which stands at `path` (such as `$a[[2]]`) in an enclosing list."""
        if is_vector(value):
            self._vector(box(value), path)
        else:
            self._lines(self._other_lines(value))
        self._attributes(value, path)

    def _lines(self, lines: list[str]) -> None:
        self.write("\n".join(lines) + "\n")

    def _part(self, value: Value, path: str) -> None:
        self.write(path + "\n")
        if explicit_class(value):
            self.print_object(value)
        else:
            self.print(value, path)

    def _other_lines(self, value: Value) -> list[str]:
        if isinstance(value, Function):
            return function_lines(value, self.options.use_source)
        if isinstance(value, Environment):
            return [environment_text(value)]
        if isinstance(value, Foreign):
            return [f"<pointer: {id(value.payload):#014x}>"]
        if isinstance(value, S4Object):
            return ["<S4 Type Object>"]
        if isinstance(value, Symbol):
            return [quote_name(value.name) if value.name else ""]
        return deparse_lines(replace_attrs(value, {}))

    def _vector(self, vector: Vector, path: str) -> None:
        rank = length(attr(vector, "dim"))
        if vector.kind == "expression":
            names = {"names": vector.attrs["names"]} if "names" in vector.attrs else {}
            self._lines(deparse_lines(replace_attrs(vector, names)))
        elif vector.kind != "list":
            self._lines((array_lines if rank else vector_lines)(vector, self.options))
        elif rank > 1:
            cells = Vector("list", objects(map(self._cell, vector.data)), vector.attrs)
            self._lines(array_lines(cells, self.options))
        else:
            self._list(vector, path)

    def _list(self, items: Vector, path: str) -> None:
        count, names = len(items.data), names_of(items)
        if count == 0:
            self.write("list()\n" if names is None else "named list()\n")
        shown = shown_count(count, self.options)
        for index, item in enumerate(items.data[:shown]):
            name = names[index] if names else ""
            tag = (
                "$<NA>" if name is None else f"${quote_name(name)}" if name else f"[[{index + 1}]]"
            )
            self._part(item, path + tag)
            self.write("\n")
        if shown < count:
            self._lines([omission_note(f"{count - shown} entries")])

    def _cell(self, item: Value) -> str:
        """An element of a list that is printed as a matrix: itself if short, else its kind."""
        if explicit_class(item):
            texts = self.format_object(item)
            single = length(texts) == 1 and not is_list(texts)
            return as_string(texts) if single else f"{explicit_class(item)[0]},{length(item)}"
        if item is None or not is_vector(item):
            return "NULL" if item is None else "expression" if isinstance(item, Call) else "?"
        vector = box(item)
        if len(vector.data) != 1 or vector.kind in ("list", "expression", "raw"):
            return f"{'numeric' if vector.kind == 'double' else vector.kind},{len(vector.data)}"
        if vector.kind != "character":
            return cell_texts(vector.kind, vector.data, self.options)[0]
        text = as_strings(vector)[0]
        shown = escape(text[:_LONGEST_CELL], '"' if self.options.quote else "")
        return shown + " [truncated]" * (len(text) > _LONGEST_CELL)

    def _attributes(self, value: Value, path: str) -> None:
        attrs = attrs_of(value)
        if not attrs:
            return
        hidden = {"comment", "srcref", "srcfile", "wholeSrcref"}
        hidden |= {"dim", "dimnames"} if "dim" in attrs else {"names"}
        if inherits(value, "factor"):
            hidden |= {"levels", "class"}
        if inherits(value, "data.frame"):
            hidden.add("row.names")
        # Only the attribute of an attribute keeps the path that led to it.
        prefix = path if path.endswith(")") else ""
        for name, setting in attrs.items():
            if name not in hidden:
                self._part(setting, f'{prefix}attr(,"{name}")')
