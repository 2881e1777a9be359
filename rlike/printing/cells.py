"""The elements of an atomic vector as text of one width."""

from rlike.printing.numbers import common_format, format_complex
from rlike.printing.options import PrintOptions
from rlike.printing.strings import escape, pad_all
from rlike.values import NA_INT, Array, Kind


def cell_texts(kind: Kind, data: Array, options: PrintOptions, nsmall: int = 0) -> list[str]:
    """Elements as `print` shows them. Numbers are padded to one width; strings are not."""
    na = "NA" if options.na_print is None else options.na_print
    if kind == "character":
        if options.na_print is None and not options.quote:
            na = "<NA>"
        quote = '"' if options.quote else ""
        return [na if text is None else escape(text, quote) for text in data.tolist()]
    if kind == "double":
        chosen = common_format(data, options.digits, options.scipen, nsmall, len(na))
        texts = chosen.write(data.tolist(), na=na)
    elif kind == "complex":
        texts = format_complex(data, options.digits, options.scipen, nsmall, na)
    else:
        return pad_all(_exact_texts(kind, data.tolist(), na))
    if options.decimal_mark != ".":
        texts = [t if t.strip() == na else t.replace(".", options.decimal_mark) for t in texts]
    return texts


def _exact_texts(kind: Kind, items: list[int], na: str) -> list[str]:
    if kind == "raw":
        return [f"{item:02x}" for item in items]
    if kind == "logical":
        return [na if item == NA_INT else "TRUE" if item else "FALSE" for item in items]
    return [na if item == NA_INT else str(item) for item in items]


def label_texts(labels: list[str] | list[str | None], options: PrintOptions) -> list[str]:
    """Names and dimnames as they head a row or a column."""
    na = "<NA>" if options.na_print is None else options.na_print
    return [na if label is None else escape(label) for label in labels]
