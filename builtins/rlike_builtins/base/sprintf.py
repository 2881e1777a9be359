"""`sprintf` and `formatC`."""

import math
from dataclasses import replace

from rlike.printing import Marks, apply_marks, pad_all
from rlike.printing.numbers import non_finite_text
from rlike.runtime import Dots, Strings, builtin, call
from rlike.values import (
    MAX_INT,
    NA_INT,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_int,
    as_ints,
    as_strings,
    attr,
    box,
    character,
    drop_attrs,
    inherits,
    is_list,
    is_numeric,
    is_vector,
    length,
    objects,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.base.c_formats import (
    DOUBLE_LETTERS,
    INTEGER_LETTERS,
    Conversion,
    TemplateError,
    parse_template,
)
from rlike_builtins.base.formatting import PreserveWidth
from rlike_builtins.base.pasting import strings_of, texts_of


def _is_list_of_numbers(value: Value) -> bool:
    """Such as one row of a data frame."""
    return is_list(value) and all(is_numeric(x) and length(x) == 1 for x in box(value).data)


class _Argument:
    """One of `sprintf`'s arguments, converted at most once for each kind of conversion."""

    def __init__(self, value: Value) -> None:
        if not is_vector(value) and not isinstance(value, Symbol):
            raise RError("unsupported type")
        self.value = value
        self.kind = type_of(value)
        self._texts: Strings | None = None
        self.numbers: list[float] = []
        if self.kind in ("logical", "integer", "double") or _is_list_of_numbers(value):
            self.numbers = as_floats(value).tolist()

    def size(self, index: int) -> int:
        """The value for a `*`."""
        if not self.numbers or not math.isfinite(self.numbers[index % len(self.numbers)]):
            raise RError("argument for '*' conversion specification must be a number of length 1")
        return int(self.numbers[index % len(self.numbers)])

    def written(self, conversion: Conversion, index: int) -> str:
        if conversion.letter == "s":
            if self._texts is None:
                self._texts = strings_of(self.value)
            return conversion.text(self._texts[index % len(self._texts)])
        if not self.numbers:
            raise self._mismatch(conversion)
        number = self.numbers[index % len(self.numbers)]
        if conversion.letter in DOUBLE_LETTERS:
            if math.isfinite(number):
                return conversion.double(number)
            return conversion.non_finite(non_finite_text(number))
        if number != number:
            return conversion.text("NA", truncate=False)
        if abs(number) > MAX_INT or not number.is_integer():
            raise self._mismatch(conversion)
        return conversion.integer(int(number))

    def _mismatch(self, conversion: Conversion) -> RError:
        advice = {"double": "%f, %e, %g or %a for numeric", "character": "%s for character"}
        if self.kind not in advice:
            return RError("unsupported type")
        return RError(
            f"invalid format '{conversion.source}'; use format {advice[self.kind]} objects"
        )


def _filled(template: str, arguments: list[_Argument], index: int, used: set[int]) -> str:
    def argument(position: int) -> _Argument:
        if not 0 <= position < len(arguments):
            raise RError("too few arguments")
        used.add(position)
        return arguments[position]

    pieces = []
    for part in parse_template(template):
        if isinstance(part, str):
            pieces.append(part)
            continue
        if part.width_from is not None:
            part = part.with_width(argument(part.width_from).size(index))
        if part.precision_from is not None:
            precision = argument(part.precision_from).size(index)
            part = replace(part, precision=precision if precision >= 0 else None)
        pieces.append(argument(part.argument).written(part, index))
    return "".join(pieces)


@builtin("sprintf(fmt, ...)")
def sprintf(fmt: Value, dots: Dots) -> Value:
    """Fill in a C-style template, once for each element of the longest argument.

    > sprintf("AR(%d): %6.2f", 1:2, c(0.5, -12))
    [1] "AR(1):   0.50" "AR(2): -12.00"
    """
    if type_of(fmt) != "character":
        raise RError("'fmt' is not a character vector")
    templates, values = as_strings(fmt), dots.values
    counts = [len(templates), *map(_element_count, values)]
    if not all(counts):
        return character([])
    if any(max(counts) % count for count in counts):
        raise RError("arguments cannot be recycled to the same length")
    arguments = [_Argument(value) for value in values]
    used: set[int] = set()
    try:
        texts = [
            _filled(templates[i % len(templates)], arguments, i, used) for i in range(max(counts))
        ]
    except TemplateError as error:
        raise RError(str(error)) from None
    if unused := len(values) - len(used):
        subject = "one argument" if unused == 1 else f"{unused} arguments"
        warning(f"{subject} not used by format" + f" '{templates[0]}'" * (len(templates) == 1))
    return character(texts)


def _element_count(value: Value) -> int:
    return as_int(call("length", value)) if inherits(value, "POSIXlt") else length(value)


@builtin("gettextf(fmt, ..., domain = NULL, trim = TRUE)", ignores="domain trim")
def gettextf(fmt: Value, dots: Dots) -> Value:
    """`sprintf`, for messages. rlike's are not translated."""
    return sprintf(fmt, dots)


@builtin("gettext(..., domain = NULL, trim = TRUE)", ignores="domain trim")
def gettext(dots: Dots) -> Value:
    """The messages as they are: rlike's are not translated."""
    return character([text for value in dots.values for text in texts_of(value)])


@builtin("ngettext(n, msg1, msg2, domain = NULL)", ignores="domain")
def ngettext(n: int, singular: str, plural: str) -> str:
    """The singular message if `n` is 1, else the plural one."""
    return singular if n == 1 else plural


def _c_numbers(x: Vector, conversion: Conversion, significant: bool) -> list[str]:
    if conversion.letter in INTEGER_LETTERS:
        whole = replace(conversion, precision=None)
        numbers = as_ints(x).tolist()
        return [whole.text("NA") if n == NA_INT else whole.integer(n) for n in numbers]
    numbers = as_floats(x).tolist()
    words = iter(pad_all([non_finite_text(n) for n in numbers if not math.isfinite(n)]))
    write = conversion.fixed_significant if significant else conversion.double
    return [
        write(n) if math.isfinite(n) else conversion.text(next(words), truncate=False)
        for n in numbers
    ]


def _c_layout(width: int | None, digits: int | None) -> tuple[int, int]:
    """`formatC`'s width and precision. Given digits but no width, it leaves room for them."""
    if digits is None:
        return 1 if width is None else width, 4
    digits = 6 if digits < 0 else digits
    return digits + 1 if width is None else width or digits, digits


@builtin(
    "formatC(x, width = NULL, digits = NULL, format = NULL, flag = '', mode = NULL, big.mark = '', "
    "big.interval = 3L, small.mark = '', small.interval = 5L, decimal.mark = getOption('OutDec'), "
    "preserve.width = 'individual', zero.print = NULL, replace.zero = TRUE, drop0trailing = FALSE)"
)
def format_c(
    x: Vector,
    width: int | None,
    digits: int | None,
    letter: str | None,
    flag: str,
    mode: str | None,
    big_mark: str,
    big_interval: int,
    small_mark: str,
    small_interval: int,
    decimal_mark: str,
    preserve_width: PreserveWidth,
    zero_print: str | None,
    replace_zero: bool,
    drop0trailing: bool,
) -> Value:
    """Format each element by itself, in C's style.

    `format` is "d", "f", "e", "g", "s", or "fg" for significant digits in fixed notation.

    > formatC(c(3.14159, 42), format = "f", digits = 2, width = 7)
    [1] "   3.14" "  42.00"
    """
    if x.kind == "list":
        x = with_attrs(box(call("unlist", x)), names=attr(x, "names"))
    if x.kind not in ("logical", "integer", "double", "character"):
        raise RError("unsupported type")
    if set(flag) - set("0 #+-'I"):
        raise RError("'flag' should contain only characters from [0+- #'I]")
    textual = x.kind == "character" or letter == "s"
    letter = letter or ("g" if (mode or x.kind) in ("double", "numeric") else "d")
    if letter not in (*"dfeEgGs", "fg"):
        raise RError('\'format\' must be one of {"f","e","E","g","G", "fg", "s"}')
    if textual:
        conversion = Conversion("s", flag).with_width(width or 0)
        texts = [conversion.padded_to_columns(text) for text in as_strings(x)]
    else:
        marks = Marks(
            *(big_mark, big_interval, small_mark, small_interval),
            *(decimal_mark, zero_print, replace_zero, drop0trailing),
        )
        size, precision = _c_layout(width, digits)
        conversion = Conversion(letter[0], flag.replace("I", ""), 0, precision).with_width(size)
        texts = apply_marks(_c_numbers(x, conversion, letter == "fg"), marks, preserve_width)
    return Vector("character", objects(texts), drop_attrs(x, "class"))
