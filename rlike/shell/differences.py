"""Comparing printed lines with expected ones."""

from __future__ import annotations

import difflib
import itertools
import math
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

_NUMBER = re.compile(r"[-+]?\d+(?:\.\d+)?(?:e[-+]?\d+)?")
_QUOTES = str.maketrans("\u2018\u2019\u201c\u201d\u2212", "''\"\"-")


class Line(NamedTuple):
    """A line of output. `number` is where it stands, or the line of the code that printed it."""

    number: int
    text: str


class Difference(NamedTuple):
    expected: Line | None
    got: Line | None
    within_tolerance: bool


def _loosely(text: str) -> str:
    """A handout's typesetting changes spacing and quotes."""
    return " ".join(text.translate(_QUOTES).split()).replace(" :", ":")


def _is_close(expected: str, got: str, tolerance: float) -> bool:
    if "".join(_NUMBER.sub("#", expected).split()) != "".join(_NUMBER.sub("#", got).split()):
        return False
    pairs = list(zip(_NUMBER.findall(expected), _NUMBER.findall(got)))
    return any(a != b for a, b in pairs) and all(
        math.isclose(float(a), float(b), rel_tol=tolerance) for a, b in pairs
    )


def differences(
    expected: Sequence[Line], got: Sequence[Line], tolerance: float, exact: bool
) -> Iterator[Difference]:
    """Unless `exact`, spacing, blank lines and the shape of quotes do not count."""
    sides = [[line for line in side if exact or line.text.strip()] for side in (expected, got)]
    old, new = ([line.text if exact else _loosely(line.text) for line in side] for side in sides)
    for action, *span in difflib.SequenceMatcher(None, old, new, autojunk=False).get_opcodes():
        if action != "equal":
            pairs = itertools.zip_longest(sides[0][span[0] : span[1]], sides[1][span[2] : span[3]])
            for a, b in pairs:
                yield Difference(
                    a, b, bool(a and b and tolerance and _is_close(a.text, b.text, tolerance))
                )
