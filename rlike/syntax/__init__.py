"""R source text to language objects, and back."""

from functools import partial

from rlike.syntax.deparser import deparse, deparse_lines
from rlike.syntax.errors import RSyntaxError
from rlike.syntax.literals import is_syntactic, quote_name, quote_string
from rlike.syntax.parser import Statement, is_complete, parse, parse_one, statements
from rlike.values.coercion import deparser as _deparser_slot

_deparser_slot[0] = partial(deparse, exact=False)

__all__ = [
    "RSyntaxError",
    "Statement",
    "deparse",
    "deparse_lines",
    "is_complete",
    "is_syntactic",
    "parse",
    "parse_one",
    "quote_name",
    "quote_string",
    "statements",
]
