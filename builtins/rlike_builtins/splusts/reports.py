"""The tables and labels that the course's functions print."""

from collections.abc import Mapping, Sequence

import numpy as np

from rlike.numerics.splus.description import Correlogram, PowerTransform
from rlike.printing import format_number
from rlike.runtime import Floats, Ints, print_value, write
from rlike.values import Value, Vector, matrix
from rlike_builtins.stats.model_tools import number_text


def table(columns: Mapping[str, Floats | Ints], rows: Sequence[str] | None = None) -> Vector:
    """A matrix of these columns, with blank row names unless some are given."""
    values = np.column_stack(list(columns.values())).astype(float)
    return matrix(values, [""] * len(values) if rows is None else rows, columns)


def numbered(count: int) -> list[str]:
    return [str(row) for row in range(1, count + 1)]


def print_section(heading: str, content: Value, gap: bool = True) -> None:
    write("\n" * gap + f"{heading}\n")
    print_value(content)


def print_figure(label: str, number: float) -> None:
    write(f"{label} {number_text(number)}\n")


def correlogram_table(name: str, correlogram: Correlogram, first_lag: int = 1) -> Vector:
    values, errors = correlogram.values, correlogram.errors
    lags = np.arange(values.size) + first_lag
    return table({"Lag": lags, name: values, "se": errors, "t-ratio": values / errors})


def transformed_label(transform: PowerTransform, units: str) -> str:
    """`log(Passengers + 2)`, `-(Passengers)^-0.3`"""
    power, shift = transform.power, transform.shift
    moved = f"{units} {'+' if shift > 0 else '-'} {format_number(abs(shift))}" if shift else units
    if power == 1:
        return moved
    return f"log({moved})" if power == 0 else f"{'-' * (power < 0)}({moved})^{format_number(power)}"
