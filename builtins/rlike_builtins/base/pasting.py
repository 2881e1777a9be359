"""Joining values into text: `paste`, `cat` and `toString`."""

from collections.abc import Callable
from itertools import cycle, islice

from rlike.printing import display_width, format_complex, format_number
from rlike.printing.strings import trim_to_width
from rlike.runtime import Dots, Strings, Texts, builtin, call, generic, invalid, write
from rlike.values import (
    RError,
    Symbol,
    Value,
    Vector,
    as_float,
    as_string,
    as_strings,
    as_texts,
    box,
    character,
    explicit_class,
    is_atomic,
    is_list,
    is_true,
    length,
    type_of,
    warning,
)
from rlike_builtins.base.printing import (
    decimal_mark_option,
    digits_option,
    scipen_option,
    width_option,
)


def texts_of(value: Value) -> Texts:
    """R's `as.character`, methods included. NA comes as None."""
    if type(value) is str:
        return [value]
    return as_texts(call("as.character", value) if explicit_class(value) else value)


def strings_of(value: Value) -> Strings:
    """R's `as.character`, methods included. NA comes as "NA"."""
    return ["NA" if text is None else text for text in texts_of(value)]


def _pasted(dots: Dots, sep: str, collapse: Value, recycle0: bool) -> Value:
    if collapse is not None and (type_of(collapse) != "character" or not length(collapse)):
        raise invalid("collapse")
    columns = [strings_of(value) for value in dots.values]
    count = 0 if recycle0 and not all(columns) else max(map(len, columns), default=0)
    rows = islice(zip(*[cycle(column or [""]) for column in columns]), count)
    texts = [sep.join(row) for row in rows]
    if collapse is not None:
        return as_string(collapse).join(texts)
    return texts[0] if count == 1 else character(texts)


@builtin('paste(..., sep = " ", collapse = NULL, recycle0 = FALSE)')
def paste(dots: Dots, sep: Value, collapse: Value, recycle0: bool) -> Value:
    """Join vectors element by element with `sep`, and the results with `collapse`.

    > paste("lag", 1:3, collapse = " + ")
    [1] "lag 1 + lag 2 + lag 3"
    """
    if type_of(sep) != "character" or length(sep) != 1:
        raise RError("invalid separator")
    return _pasted(dots, as_string(sep), collapse, recycle0)


@builtin("paste0(..., collapse = NULL, recycle0 = FALSE)")
def paste0(dots: Dots, collapse: Value, recycle0: bool) -> Value:
    """`paste` with nothing between the pieces.

    > paste0("Q", 1:4)
    [1] "Q1" "Q2" "Q3" "Q4"
    """
    return _pasted(dots, "", collapse, recycle0)


@generic("toString(x, ...)")
def to_string() -> None:
    """One string that describes a value.

    > toString(1:3)
    [1] "1, 2, 3"
    """


@builtin('toString.default(x, width = NULL, collapse = ", ", ...)')
def to_string_default(x: Value, width: int | None, collapse: str) -> str:
    """The elements, joined by commas and cut to `width`."""
    text = collapse.join(strings_of(x))
    if width and display_width(text) > width:
        return trim_to_width(text, max(6, width) - 4) + "...."
    return text


def _atomic_words(vector: Vector) -> list[str]:
    if vector.kind not in ("double", "complex"):
        return as_strings(Vector(vector.kind, vector.data))
    digits, scipen, mark = digits_option(), scipen_option(), decimal_mark_option()
    if vector.kind == "double":
        words = [format_number(number, digits, scipen) for number in vector.data.tolist()]
    else:
        words = [format_complex(one, digits, scipen)[0] for one in vector.data.reshape(-1, 1)]
    return words if mark == "." else [word.replace(".", mark) for word in words]


def _words(value: Value, position: int) -> list[str]:
    """What `cat` writes for each element of its argument at `position`."""
    if type(value) is str:
        return [value]
    if isinstance(value, Symbol):
        return [value.name]
    if is_atomic(value) or (is_list(value) and not length(value)):
        return _atomic_words(box(value))
    raise RError(f"argument {position} (type '{type_of(value)}') cannot be handled by 'cat'")


def _fill_width(fill: Value) -> float | None:
    if type_of(fill) not in ("logical", "integer", "double") or length(fill) != 1:
        raise invalid("fill")
    if type_of(fill) == "logical":
        return width_option() if is_true(fill) else None
    if as_float(fill) > 0:
        return as_float(fill)
    warning("non-positive 'fill' argument will be ignored")
    return None


def _concatenate(
    values: list[Value],
    separators: Strings,
    width: float | None,
    labels: Strings,
    emit: Callable[[str], object],
) -> None:
    separator, label = cycle(separators or [""]), cycle(labels)
    gap = display_width(separators[0]) if separators else 0
    column = 0
    for position, value in enumerate(values, 1):
        if value is None:
            continue
        if position > 1:
            emit(next(separator))
        for index, word in enumerate(_words(value, position)):
            if index:
                emit(next(separator))
            if width is not None:
                size = len(word.encode(errors="replace"))  # R fills by bytes
                if column and column + size + gap > width:
                    emit("\n")
                    column = 0
                if labels and not column:
                    emit(heading := next(label) + " ")
                    column = display_width(heading)
                column += size + gap
            emit(word)
    if width is not None or any("\n" in text for text in separators):
        emit("\n")


def write_to(file: Value, text: str, append: bool = True) -> None:
    """Write to a connection, to the file at a path, or for "" to the console."""
    if type_of(file) != "character":
        call("writeLines", text, file, sep="")
    elif as_string(file) == "":
        write(text)
    else:
        connection = call("file", file, "a" if append else "w")
        try:
            call("writeLines", text, connection, sep="")
        finally:
            call("close", connection)


@builtin(
    'cat(..., file = "", sep = " ", fill = FALSE, labels = NULL, append = FALSE)', visible=False
)
def cat(dots: Dots, file: Value, sep: Value, fill: Value, labels: Strings, append: bool) -> None:
    """Write values one after another, without quotes or a final newline.

    > cat("AIC:", 1 / 3, "\\n")
    AIC: 0.3333333
    """
    if type_of(sep) != "character":
        raise RError("invalid 'sep' specification")
    pieces: list[str] = []
    try:
        _concatenate(dots.values, as_strings(sep), _fill_width(fill), labels, pieces.append)
    finally:  # as in R, what comes before a bad argument is written
        write_to(file, "".join(pieces), append)
