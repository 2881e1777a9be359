"""Number formats, and the layout of vectors, matrices and lists on a console."""

from rlike.printing.formatting import FormatStyle, format_atomic, format_p_values, zap_small
from rlike.printing.layout import Margins, array_lines, named_lines, table_lines, vector_lines
from rlike.printing.marks import Marks, apply_marks
from rlike.printing.numbers import common_format, format_complex, format_number, format_numbers
from rlike.printing.options import PrintOptions
from rlike.printing.printer import Printer, environment_text
from rlike.printing.strings import display_width, escape, pad, pad_all, widest

__all__ = [
    "FormatStyle",
    "Margins",
    "Marks",
    "PrintOptions",
    "Printer",
    "apply_marks",
    "array_lines",
    "common_format",
    "display_width",
    "environment_text",
    "escape",
    "format_atomic",
    "format_complex",
    "format_number",
    "format_numbers",
    "format_p_values",
    "named_lines",
    "pad",
    "pad_all",
    "table_lines",
    "vector_lines",
    "widest",
    "zap_small",
]
