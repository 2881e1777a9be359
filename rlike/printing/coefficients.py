"""Tables of estimates, standard errors, test statistics and p-values."""

import math
import sys
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from rlike.printing.formatting import format_p_values, zap_small
from rlike.printing.numbers import format_numbers
from rlike.values import Array, true_na_mask

STARS_LEGEND = "0 ‘***’ 0.001 ‘**’ 0.01 ‘*’ 0.05 ‘.’ 0.1 ‘ ’ 1"
_STARS = ((0.001, "***"), (0.01, "**"), (0.05, "*"), (0.1, "."), (1.0, " "))


@dataclass(frozen=True, slots=True)
class CoefficientStyle:
    """The part that each column plays, counted from 0, and the digits to show."""

    digits: int
    test_digits: int
    estimates: Sequence[int]
    statistics: Sequence[int]
    zapped: Sequence[int] = ()
    has_p_value: bool = False
    eps: float = sys.float_info.epsilon
    na: str = "NA"
    scipen: int = 0
    decimal_mark: str = "."


def significance_stars(p_values: Array) -> list[str]:
    """The code of each p-value; nothing for a missing one."""
    return [next((code for limit, code in _STARS if p <= limit), "") for p in p_values.tolist()]


def _rounded(block: Array, places: int) -> Array:
    return np.array([round(x, places) for x in block.ravel().tolist()]).reshape(block.shape)


def _formatted(block: Array, digits: int, scipen: int) -> Array:
    return np.array(format_numbers(block.ravel(), digits, scipen), object).reshape(block.shape)


def _estimate_places(block: Array, digits: int) -> int:
    """Decimals that leave the smallest estimate or standard error `digits` digits."""
    sizes = np.abs(block[np.isfinite(block) & (block != 0)])
    whole_digits = 1 + math.floor(math.log10(sizes.min())) if len(sizes) else 1
    return max(1, digits - whole_digits)


def coefficient_cells(table: Array, style: CoefficientStyle) -> Array:
    """The cells of `printCoefmat`, in the shape of `table`."""
    values = table.copy()
    for column in style.zapped:
        values[:, column] = zap_small(values[:, column], style.digits)
    cells = np.full(table.shape, "", object)
    estimates, statistics = list(style.estimates), list(style.statistics)
    places = _estimate_places(values[:, estimates], style.digits)
    for group, decimals in ((estimates, places), (statistics, style.test_digits)):
        cells[:, group] = _formatted(
            _rounded(values[:, group], decimals), style.digits, style.scipen
        )
    for column in set(range(table.shape[1] - style.has_p_value)) - {*estimates, *statistics}:
        cells[:, column] = _formatted(values[:, column], style.digits, style.scipen)
    _restore_lost_numbers(cells, values, style)
    if style.has_p_value:
        p_values = values[:, -1]
        cells[:, -1] = format_p_values(p_values, style.test_digits, style.eps, "NaN", style.scipen)
    if style.decimal_mark != ".":
        cells = np.char.replace(cells.astype(str), ".", style.decimal_mark).astype(object)
    cells[np.isnan(values)] = "NaN"
    cells[true_na_mask(values)] = style.na
    return cells


def _restore_lost_numbers(cells: Array, values: Array, style: CoefficientStyle) -> None:
    """Show again, with their own format, estimates that rounding has turned into zero."""
    lost = np.isfinite(values) & (values != 0)
    lost[:, list(style.statistics)] = False
    if style.has_p_value:
        lost[:, -1] = False
    lost[lost] = [float(text) == 0 for text in cells[lost]]
    cells[lost] = _formatted(values[lost], max(1, style.digits - 1), style.scipen)
