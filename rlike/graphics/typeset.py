"""Breaks a label into runs of text and rules, placed in points from its anchor."""

import math
from functools import lru_cache
from typing import NamedTuple

from rlike.graphics.fonts import SYMBOL, Font, in_symbol_face, measure
from rlike.graphics.plotmath import Accent, Fraction, Label, Row, Scripts, Space, Styled

SCRIPT_SCALE = 0.7
RULE_WIDTH = 0.6

Rule = tuple[tuple[float, float], ...]


class Run(NamedTuple):
    """One line of text in one font, starting at (x, y) on its baseline."""

    x: float
    y: float
    text: str
    font: Font


class Box(NamedTuple):
    """Typeset material and the room it takes around its baseline."""

    width: float = 0.0
    ascent: float = 0.0
    descent: float = 0.0
    runs: tuple[Run, ...] = ()
    rules: tuple[Rule, ...] = ()

    def moved(self, x: float, y: float) -> "Box":
        runs = tuple(Run(run.x + x, run.y + y, run.text, run.font) for run in self.runs)
        rules = tuple(tuple((u + x, v + y) for u, v in rule) for rule in self.rules)
        return Box(self.width + x, self.ascent + y, self.descent - y, runs, rules)


def label_size(label: Label, font: Font) -> tuple[float, float]:
    """Width and height in points, as `strwidth` and `strheight` count them."""
    if not isinstance(label, str):
        box = _box(label, font)
        return box.width, box.ascent + box.descent
    lines = label.split("\n")
    height = (len(lines) - 1) * font.size * font.spacing + measure("M", font).ascent
    return max(_box(line, font).width for line in lines), height


@lru_cache(maxsize=2048)
def typeset(label: Label, font: Font, across: float, up: float | None) -> Box:
    """Lay a label out so that the given fractions of its width and height lie on the origin."""
    if not isinstance(label, str) or (up is None and "\n" not in label):
        box = _box(label, font)
        rise = box.descent - (0.5 if up is None else up) * (box.ascent + box.descent)
        return box.moved(-across * box.width, rise)
    drop = (0.5 if up is None else up) * label_size(label, font)[1]
    lines = [_box(line, font) for line in reversed(label.split("\n"))]
    leading = font.size * font.spacing
    return _overlay(
        *(line.moved(-across * line.width, i * leading - drop) for i, line in enumerate(lines))
    )


def _overlay(*boxes: Box) -> Box:
    widths, ascents, descents, runs, rules = zip(*boxes)
    return Box(max(widths), max(ascents), max(descents), sum(runs, ()), sum(rules, ()))


def _box(label: Label, font: Font) -> Box:
    match label:
        case str():
            text = in_symbol_face(label) if font.face == SYMBOL else label.replace("\n", " ")
            return Box(*measure(text, font), (Run(0.0, 0.0, text, font),))
        case Space(width):
            return Box(width * font.size)
        case Row(parts):
            row = Box()
            for part in parts:
                row = _overlay(row, _box(part, font).moved(row.width, 0.0))
            return row
        case Styled(body, face, scale, hidden):
            box = _box(body, font._replace(size=font.size * scale, face=face or font.face))
            return Box(*box[:3]) if hidden else box
        case Scripts():
            return _limits(label, font) if label.stacked else _scripts(label, font)
        case Fraction():
            return _fraction(label, font)
        case Accent(body, kind):
            return _accent(_box(body, font), kind, font.size)


def _script_box(label: Label, font: Font) -> Box:
    return _box(label, font._replace(size=font.size * SCRIPT_SCALE))


def _scripts(label: Scripts, font: Font) -> Box:
    base = _box(label.base, font)
    boxes = [base]
    if label.below is not None:
        drop = max(0.25 * font.size, base.descent + 0.05 * font.size)
        boxes.append(_script_box(label.below, font).moved(base.width, -drop))
    if label.above is not None:
        rise = max(0.45 * font.size, base.ascent - 0.25 * font.size)
        boxes.append(_script_box(label.above, font).moved(base.width, rise))
    return _overlay(*boxes)


def _centred(*placed: tuple[Box, float]) -> Box:
    width = max(box.width for box, _ in placed)
    return _overlay(*(box.moved((width - box.width) / 2, rise) for box, rise in placed))


def _limits(label: Scripts, font: Font) -> Box:
    base, gap = _box(label.base, font), 0.15 * font.size
    placed = [(base, 0.0)]
    if label.below is not None:
        below = _script_box(label.below, font)
        placed.append((below, -base.descent - gap - below.ascent))
    if label.above is not None:
        above = _script_box(label.above, font)
        placed.append((above, base.ascent + gap + above.descent))
    return _centred(*placed)


def _fraction(label: Fraction, font: Font) -> Box:
    top, bottom = _box(label.top, font), _box(label.bottom, font)
    middle, gap = 0.27 * font.size, 0.2 * font.size
    box = _centred((top, middle + gap + top.descent), (bottom, middle - gap - bottom.ascent))
    rules = (((0.0, middle), (box.width, middle)),) if label.ruled else ()
    return _overlay(box, Box(rules=rules))


def _accent(body: Box, kind: str, size: float) -> Box:
    gap, width = 0.12 * size, body.width
    low = body.ascent + gap
    if kind == "underline":
        depth = body.descent + gap
        return _overlay(body, Box(descent=depth, rules=(((0.0, -depth), (width, -depth)),)))
    if kind == "root":
        lead, middle = 0.55 * size, (body.ascent - body.descent) / 2
        sign = ((0.0, middle * 0.8), (0.2 * lead, middle), (0.5 * lead, -body.descent))
        sign_and_roof = (*sign, (0.85 * lead, low), (lead + width + gap, low))
        roof = Box(lead + width + gap, low, rules=(sign_and_roof,))
        return _overlay(body.moved(lead, 0.0), roof)
    rule = tuple((width / 2 + x, low + y) for x, y in _accent_shape(kind, width, size))
    return _overlay(body, Box(ascent=max(y for _, y in rule), rules=(rule,)))


def _accent_shape(kind: str, width: float, size: float) -> Rule:
    if kind == "bar":
        return (-width / 2, 0.0), (width / 2, 0.0)
    half = width / 2 if kind.startswith("wide") else 0.2 * size
    if kind.endswith("hat"):
        return (-half, 0.0), (0.0, 0.2 * size), (half, 0.0)
    turns = [step * math.pi / 6 for step in range(13)]
    if kind.endswith("tilde"):
        return tuple((half * (t / math.pi - 1), 0.06 * size * (1 + math.sin(t))) for t in turns)
    radius = (0.1 if kind == "ring" else 0.025) * size
    return tuple((radius * math.cos(t), radius * (1 + math.sin(t))) for t in turns)
