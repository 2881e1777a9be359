"""The compiler's forms: one module for each family of syntax. Importing them registers them."""

from rlike.runtime.forms import assignment, call, control, indexing, operators

__all__ = ["assignment", "call", "control", "indexing", "operators"]
