"""R values as the labels of a plot: text, or formulas from `expression()`."""

import unicodedata
from collections.abc import Callable, Sequence

from rlike.graphics import fonts
from rlike.graphics.plotmath import Accent, Fraction, Label, Row, Scripts, Space, Styled
from rlike.printing import format_number, format_numbers
from rlike.runtime import Floats, call, session
from rlike.syntax import deparse
from rlike.values import (
    Call,
    Symbol,
    Value,
    as_strings,
    as_texts,
    box,
    explicit_class,
    is_atomic,
    is_list,
    is_vector,
    length,
    type_of,
)

_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi omicron pi rho "
    "sigma tau upsilon phi chi psi omega"
)
_LETTERS = {
    spelt: unicodedata.lookup(f"greek {size} letter {name.replace('lambda', 'lamda')}")
    for name in _GREEK.split()
    for spelt, size in ((name, "small"), (name.capitalize(), "capital"))
}
_SYMBOLS = _LETTERS | {
    "theta1": "ϑ", "vartheta": "ϑ", "phi1": "ϕ", "varphi": "ϕ", "sigma1": "ς", "varsigma": "ς",
    "stigma": "ς", "omega1": "ϖ", "Upsilon1": "ϒ", "infinity": "∞", "partialdiff": "∂",
    "nabla": "∇", "aleph": "ℵ", "degree": "°", "minute": "′", "second": "″", "...": "…",
    "ldots": "…", "cdots": "⋅⋅⋅",
}  # fmt: skip
_OPERATORS = {
    "+": "+", "-": "−", ":": ":", "%+-%": "±", "%*%": "×", "%/%": "÷", "%.%": "⋅",
    "%intersection%": "∩", "%union%": "∪",
}  # fmt: skip
_RELATIONS = {
    "==": "=", "!=": "≠", "<": "<", ">": ">", "<=": "≤", ">=": "≥", "%~~%": "≈", "%=~%": "≅",
    "%==%": "≡", "%prop%": "∝", "%~%": "∼", "%in%": "∈", "%notin%": "∉", "%subset%": "⊂",
    "%subseteq%": "⊆", "%notsubset%": "⊄", "%supset%": "⊃", "%supseteq%": "⊇", "%->%": "→",
    "%<-%": "←", "%<->%": "↔", "%up%": "↑", "%down%": "↓", "%=>%": "⇒", "%<=%": "⇐",
    "%<=>%": "⇔",
}  # fmt: skip
_LARGE_SIGNS = {"sum": "∑", "prod": "∏", "integral": "∫", "union": "∪", "intersect": "∩"}
_LIMIT_WORDS = ("lim", "liminf", "limsup", "min", "max", "inf", "sup")
_ACCENTS = ("hat", "widehat", "tilde", "widetilde", "dot", "ring", "bar", "underline")
_FACES = {
    "plain": fonts.PLAIN, "bold": fonts.BOLD, "italic": fonts.ITALIC, "math": fonts.ITALIC,
    "bolditalic": fonts.BOLD_ITALIC, "symbol": fonts.SYMBOL,
}  # fmt: skip
_SIZES = {"displaystyle": 1.0, "textstyle": 1.0, "scriptstyle": 0.7, "scriptscriptstyle": 0.5}


def _row(*parts: Label) -> Label:
    return Row(parts)


def _listed(parts: Sequence[Label]) -> Label:
    return Row(tuple(piece for part in parts for piece in (", ", part))[1:])


# Layouts by function name and number of arguments.
_FORMS: dict[tuple[str, int], Callable[..., Label]] = {
    ("(", 1): lambda x: _row("(", x, ")"),
    ("{", 1): _row,
    ("!", 1): lambda x: _row("¬", x),
    ("*", 2): _row,
    ("/", 2): lambda x, y: _row(x, "/", y),
    ("~", 1): lambda x: _row(" ", x),
    ("~", 2): lambda x, y: _row(x, " ", y),
    ("[", 2): lambda x, i: Scripts(x, below=i),
    ("abs", 1): lambda x: _row("|", x, "|"),
    ("sqrt", 1): lambda x: Accent(x, "root"),
    ("sqrt", 2): lambda x, n: _row(Scripts("", above=n), Space(-0.3), Accent(x, "root")),
    ("frac", 2): Fraction,
    ("over", 2): Fraction,
    ("atop", 2): lambda x, y: Fraction(x, y, ruled=False),
    ("phantom", 1): lambda x: Styled(x, hidden=True),
    ("group", 3): _row,
    ("bgroup", 3): _row,
}


def formula(expr: Value) -> Label:
    """The layout of an expression, by the rules of R's plotmath."""
    if isinstance(expr, Symbol):
        return _SYMBOLS.get(expr.name, expr.name)
    if isinstance(expr, float):
        return format_number(expr)
    if not isinstance(expr, Call):
        return as_strings(expr)[0] if is_atomic(expr) and length(expr) else ""
    name, parts = expr.head or "", [formula(arg) for arg in expr.args]
    if form := _FORMS.get((name, len(parts))):
        return form(*parts)
    if name in ("paste", "list"):
        return Row(tuple(parts)) if name == "paste" else _listed(parts)
    return (parts and _operation(name, parts)) or _row(formula(expr.fn), "(", _listed(parts), ")")


def _operation(name: str, parts: list[Label]) -> Label | None:
    first, last = parts[0], parts[-1]
    if name in _OPERATORS or name in _RELATIONS:
        sign = _OPERATORS.get(name) or _RELATIONS[name]
        gap = Space(0.0 if name == ":" else 0.22 if name in _OPERATORS else 0.28)
        return _row(first, gap, sign, gap, last) if len(parts) > 1 else _row(sign, first)
    if name == "^":
        if isinstance(first, Scripts) and first.above is None:
            return Scripts(first.base, first.below, last)
        return Scripts(first, above=last)
    if name == "[" and len(parts) > 1:
        return Scripts(first, below=_listed(parts[1:]))
    if name in _LARGE_SIGNS or name in _LIMIT_WORDS:
        base = Styled(_LARGE_SIGNS[name], scale=1.25) if name in _LARGE_SIGNS else name
        below, above = (*parts[1:], None, None)[:2]
        return _row(Scripts(base, below, above, stacked=True), Space(0.17), first)
    if name in _ACCENTS:
        return Accent(first, name)
    if name in _FACES or name in _SIZES:
        return Styled(first, _FACES.get(name), _SIZES.get(name, 1.0))
    return None


def _as_formula(expr: Value) -> Label:
    # A formula is plain even in a bold title, unless it asks for a face itself.
    return Styled(formula(expr), fonts.PLAIN)


def labels_of(value: Value) -> list[Label | None]:
    """One label for each element; None for NA."""
    if isinstance(value, Call | Symbol):
        return [_as_formula(value)]
    if type_of(value) == "expression":
        return [_as_formula(item) for item in box(value).data]
    if explicit_class(value):
        value = call("as.character", value)
    if value is not None and not is_vector(value):
        return [deparse(value)]
    if is_list(value):
        return [next(iter(labels_of(item)), None) for item in box(value).data]
    return list(as_texts(value))


def label_of(value: Value) -> Label | None:
    """A title: several strings make several lines."""
    labels = [label for label in labels_of(value) if label is not None]
    texts = [label for label in labels if isinstance(label, str)]
    return "\n".join(texts) if len(texts) == len(labels) else labels[0]


def number_labels(values: Floats) -> list[Label | None]:
    """Numbers in a common format, as on an axis."""
    return [text.strip() for text in format_numbers(values, 7, session().scipen)]
