"""`format` and the functions that finish its work."""

from typing import Literal

from rlike.printing import (
    FormatStyle,
    Marks,
    apply_marks,
    common_format,
    environment_text,
    format_atomic,
    format_p_values,
    widest,
    zap_small,
)
from rlike.printing.formatting import format_strings
from rlike.runtime import Context, Dots, Floats, builtin, call, generic, invalid, not_implemented
from rlike.syntax import deparse_lines
from rlike.values import (
    Environment,
    RError,
    Value,
    Vector,
    as_float,
    as_int,
    as_string,
    as_strings,
    as_texts,
    box,
    character,
    elements,
    explicit_class,
    inherits,
    integer,
    is_atomic,
    is_list,
    is_single_na,
    is_true,
    is_vector,
    keep_attrs,
    length,
    objects,
    replace_attrs,
    type_of,
    with_attrs,
)
from rlike_builtins.base.pasting import to_string_default
from rlike_builtins.base.printing import (
    MAX_DIGITS,
    decimal_mark_option,
    digits_option,
    scipen_option,
)

Justify = Literal["left", "right", "centre", "none"]
PreserveWidth = Literal["common", "individual", "none"]
_SHAPE = ("names", "dim", "dimnames")
_MAX_NSMALL = 20


def shaped_like(texts: list[str] | list[str | None], model: Value) -> Vector:
    """Strings with the names and dimensions of `model`."""
    return Vector("character", objects(texts), keep_attrs(model, *_SHAPE))


@generic("format(x, ...)")
def format_generic() -> None:
    """Turn a value into strings for display.

    > format(c(1234.5, 2), big.mark = ",", nsmall = 2)
    [1] "1,234.50" "    2.00"
    """


def _penalty(scientific: Value) -> int:
    """The `scipen` that `format`'s `scientific` stands for."""
    if length(scientific) != 1:
        raise RError("invalid 'scientific' argument")
    if is_single_na(scientific):
        return scipen_option()
    if type_of(scientific) == "logical":
        return -100 if is_true(scientific) else 310
    return as_int(scientific)


def _checked_digits(digits: Value) -> int:
    if digits is None or is_single_na(digits):
        return digits_option()
    if not 1 <= as_float(digits) <= MAX_DIGITS:
        raise RError(f"invalid value {as_int(digits)} for 'digits' argument")
    return as_int(digits)


@builtin(
    "format.default(x, trim = FALSE, digits = NULL, nsmall = 0L, justify = 'left', width = NULL, "
    "na.encode = TRUE, scientific = NA, big.mark = '', big.interval = 3L, small.mark = '', "
    "small.interval = 5L, decimal.mark = getOption('OutDec'), zero.print = NULL, "
    "drop0trailing = FALSE, ...)"
)
def format_default(
    ctx: Context,
    x: Value,
    trim: Value,
    digits: Value,
    nsmall: int,
    justify: Justify,
    width: int | None,
    na_encode: bool,
    scientific: Value,
    big_mark: str,
    big_interval: int,
    small_mark: str,
    small_interval: int,
    decimal_mark: str,
    zero_print: str | None,
    drop0trailing: bool,
) -> Value:
    """Numbers in one format and strings at one width.

    > format(c(0.5, 10), digits = 2, width = 6)
    [1] "   0.5" "  10.0"
    """
    if not 0 <= nsmall <= _MAX_NSMALL:
        raise invalid("nsmall")
    if type_of(trim) == "character" and is_atomic(x):
        raise invalid("trim")
    marks = Marks(
        big_mark,
        big_interval,
        small_mark,
        small_interval,
        decimal_mark,
        zero_print,
        False,
        drop0trailing,
    )
    style = FormatStyle(
        _checked_digits(digits),
        _penalty(scientific),
        nsmall,
        width or 0,
        is_list(x) if ctx.missing("trim") else is_true(trim),
        justify,
        na_encode,
        marks,
    )
    return format_value(x, style)


def format_value(x: Value, style: FormatStyle) -> Value:
    """The work of `format.default`."""
    if isinstance(x, Environment):
        return environment_text(x)
    if not is_vector(x) or type_of(x) == "expression":
        return character(deparse_lines(replace_attrs(x, {}), backtick=type_of(x) != "symbol"))
    vector = box(x)
    if vector.kind == "list":
        texts = [_item_text(item, style) for item in vector.data]
        return shaped_like(texts, vector)
    if inherits(vector, "factor"):
        return shaped_like(format_strings(as_texts(vector), style), vector)
    return shaped_like(format_atomic(vector, style), vector)


def _item_text(item: Value, style: FormatStyle) -> str | None:
    if type_of(item) == "list":
        item = call("unlist", item)
    if not is_vector(item) and not isinstance(item, Environment):
        return ", ".join(deparse_lines(replace_attrs(item, {})))
    plain = Vector(box(item).kind, box(item).data) if is_vector(item) else item
    texts = as_texts(format_value(plain, style))
    return texts[0] if len(texts) == 1 else ", ".join(text or "NA" for text in texts)


@builtin("format.AsIs(x, width = 12L, ...)")
def format_as_is(x: Value, width: int | None, dots: Dots) -> Value:
    """Format a column that `I()` protects. Each element is formatted alone and cut to `width`."""
    others = [name for name in explicit_class(x) if name != "AsIs"]
    if others or type_of(x) == "character":
        return call("format", with_attrs(x, cls=others or None), dots)

    def described(item: Value) -> str:
        parts = elements(box(call("unlist", item)))
        words = [as_string(call("format.default", part, dots)) for part in parts]
        return to_string_default(character(words), width or 12, ", ")

    texts = [described(item) for item in elements(box(x))]
    return shaped_like(format_strings([*texts], FormatStyle(justify="right")), x)


@builtin(
    "prettyNum(x, big.mark = '', big.interval = 3L, small.mark = '', small.interval = 5L, "
    "decimal.mark = getOption('OutDec'), input.d.mark = decimal.mark, "
    "preserve.width = c('common', 'individual', 'none'), zero.print = NULL, "
    "replace.zero = FALSE, drop0trailing = FALSE, is.cmplx = NA, ...)",
    ignores="is.cmplx",
)
def pretty_num(
    x: Vector,
    big_mark: str,
    big_interval: int,
    small_mark: str,
    small_interval: int,
    decimal_mark: str,
    input_mark: str,
    preserve_width: PreserveWidth,
    zero_print: str | None,
    replace_zero: bool,
    drop0trailing: bool,
    dots: Dots,
) -> Value:
    """Put separators into numbers, each formatted by itself.

    > prettyNum(1234567, big.mark = ",")
    [1] "1,234,567"
    """
    if x.kind == "character":
        texts = [text.replace(input_mark, ".") for text in as_strings(x)]
    else:
        texts = [as_strings(call("format", one, dots, decimal_mark="."))[0] for one in elements(x)]
        preserve_width = "none"
    marks = Marks(
        *(big_mark, big_interval, small_mark, small_interval),
        *(decimal_mark, zero_print, replace_zero, drop0trailing),
    )
    return shaped_like(apply_marks(texts, marks, preserve_width), x)


@builtin(
    "format.pval(pv, digits = max(1, getOption('digits') - 2), eps = .Machine$double.eps, "
    "na.form = 'NA', ...)"
)
def format_pval(pv: Floats, digits: int, eps: float, na_form: str, dots: Dots) -> list[str]:
    """Format p-values, showing those below `eps` as a bound.

    > format.pval(c(0.2, 1e-20))
    [1] "0.2"    "<2e-16"
    """
    if dots.without("scientific", "nsmall"):
        raise not_implemented("an argument of format.pval other than 'scientific' and 'nsmall'")
    penalty = _penalty(dots.get("scientific", scipen_option()))
    texts = format_p_values(pv, digits, eps, na_form, penalty, as_int(dots.get("nsmall", 0)))
    return [text if text == na_form else text.replace(".", decimal_mark_option()) for text in texts]


@builtin("format.info(x, digits = NULL, nsmall = 0L)")
def format_info(x: Vector, digits: Value, nsmall: int) -> Value:
    """The width that `format` would use; for doubles also the decimals and the exponent's size."""
    if x.kind != "double":
        return widest(as_strings(format_value(x, FormatStyle())))
    chosen = common_format(x.data, _checked_digits(digits), scipen_option(), nsmall)
    exponents = [text.partition("e")[2] for text in chosen.write(x.data.tolist())]
    return integer([chosen.width, chosen.decimals, max(0, widest(exponents) - 2)])


@builtin("zapsmall(x, digits = getOption('digits'))")
def zapsmall(x: Vector, digits: int) -> Value:
    """Round away what is negligible beside the largest element.

    > zapsmall(c(1, 1e-17))
    [1] 1 0
    """
    if x.kind not in ("double", "integer", "complex"):
        raise RError("invalid 'x'")
    return x if x.kind == "integer" else Vector(x.kind, zap_small(x.data, digits), x.attrs)
