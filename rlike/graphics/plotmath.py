"""Formulas in labels, as a small tree that knows nothing of R's syntax."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Row:
    """Parts side by side."""

    parts: tuple["Label", ...]


@dataclass(frozen=True)
class Space:
    """A gap, in units of the font's size."""

    width: float


@dataclass(frozen=True)
class Scripts:
    """A base with a subscript, a superscript or both; `stacked` sets them under and over it."""

    base: "Label"
    below: "Label | None" = None
    above: "Label | None" = None
    stacked: bool = False


@dataclass(frozen=True)
class Fraction:
    """One part over another, with or without a rule."""

    top: "Label"
    bottom: "Label"
    ruled: bool = True


@dataclass(frozen=True)
class Accent:
    """A body marked by a hat, tilde, dot, ring, bar, underline or root sign."""

    body: "Label"
    kind: str


@dataclass(frozen=True)
class Styled:
    """A body in another face or size. A hidden one only takes up room."""

    body: "Label"
    face: int | None = None
    scale: float = 1.0
    hidden: bool = False


Label = str | Row | Space | Scripts | Fraction | Accent | Styled
