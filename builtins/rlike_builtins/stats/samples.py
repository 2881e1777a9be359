"""The samples that classical tests are given: vectors, pairs, or a response split by groups."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from rlike.runtime import Context, Dots, Floats, call
from rlike.values import (
    MISSING,
    RError,
    Value,
    as_floats,
    as_ints,
    as_strings,
    assign_field,
    attr,
    box,
    inherits,
    is_list,
    is_matrix,
    length,
    type_of,
)
from rlike_builtins.stats.covariance import sample_variance
from rlike_builtins.stats.model_frame import frame_of_call

ALTERNATIVES = 'alternative = c("two.sided", "less", "greater")'
FORMULA_ARGUMENTS = "formula, data, subset, na.action"
FORMULA_NAMES = "formula data subset na.action"


def _numbers(x: Value) -> Floats:
    if type_of(x) == "character" or inherits(x, "factor"):
        raise RError("'x' must be numeric")
    return as_floats(call("unlist", x) if is_list(x) else x)


def sample(x: Value) -> Floats:
    """The values that are not missing."""
    values = _numbers(x)
    return values[~np.isnan(values)]


def complete_pairs(x: Value, y: Value) -> tuple[Floats, Floats]:
    first, second = _numbers(x), _numbers(y)
    if first.size != second.size:
        raise RError("'x' and 'y' must have the same length")
    complete = ~(np.isnan(first) | np.isnan(second))
    return first[complete], second[complete]


def sample_names(ctx: Context, y: Value) -> str:
    """The `data.name` of a test of `x`, or of `x` and `y`."""
    return ctx.label("x") if y is None else f"{ctx.label('x')} and {ctx.label('y')}"


def split_by(values: Floats, groups: Value) -> dict[str, Floats]:
    """The known values at each level that has any."""
    factor = call("factor", groups)
    codes = np.where(np.isnan(values), 0, as_ints(factor))
    levels = enumerate(as_strings(attr(factor, "levels")), 1)
    return {level: values[codes == code] for code, level in levels if (codes == code).any()}


@dataclass(frozen=True)
class Groups:
    """A response in groups. `name` is what a test calls the data."""

    samples: dict[str, Floats]
    variables: list[str]
    name: str

    @staticmethod
    def of_formula(ctx: Context) -> Groups:
        frame = frame_of_call(ctx)
        if not frame.terms.has_response or len(frame.columns) > 2 or is_matrix(frame.response):
            raise RError("'formula' missing or incorrect")
        response, *groups = frame.columns.values()
        samples = split_by(_numbers(response), groups[0]) if groups else {"": sample(response)}
        return Groups(samples, list(frame.columns), " by ".join(frame.columns))

    @staticmethod
    def of_vectors(ctx: Context, x: Value, groups: Value) -> Groups:
        """From a list of samples `x`, or from a vector `x` and its groups `g`."""
        if is_list(x):
            samples = {str(i): sample(item) for i, item in enumerate(box(x).data)}
            return Groups(samples, [ctx.label("x")], ctx.label("x"))
        if groups is MISSING:
            raise RError('argument "g" is missing, with no default')
        if length(x) != length(groups):
            raise RError("'x' and 'g' must have the same length")
        names = [ctx.label("x"), ctx.label("g")]
        return Groups(split_by(_numbers(x), groups), names, " and ".join(names))

    def several(self) -> list[Floats]:
        if len(self.samples) < 2:
            raise RError("all observations are in the same group")
        return list(self.samples.values())

    def moments(self) -> tuple[Floats, Floats, Floats]:
        """The size, mean and variance of each group."""
        sizes, means, variances = np.transpose(
            [(values.size, values.mean(), sample_variance(values)) for values in self.several()]
        )
        return sizes, means, variances

    def tested_by(self, test: str, dots: Dots) -> Value:
        """The result of a test of one sample, or of two."""
        if len(self.samples) != len(self.variables):
            raise RError("grouping factor must have exactly 2 levels")
        return assign_field(call(test, *self.samples.values(), dots), "data.name", self.name)
