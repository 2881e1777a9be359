"""From a model frame to the columns of a regression."""

from dataclasses import dataclass

import numpy as np

from rlike.runtime import Floats, Ints, call
from rlike.values import (
    NA_INT,
    NA_REAL,
    RError,
    Value,
    Vector,
    as_ints,
    as_matrix,
    as_strings,
    attr,
    character,
    field,
    fields,
    from_array,
    inherits,
    integer,
    r_list,
    type_of,
    warning,
    with_attrs,
)
from rlike_builtins.stats.contrasts import contrast_matrix, contrast_setting, set_contrasts
from rlike_builtins.stats.formula_terms import BY_INDICATORS, Terms, variable_label
from rlike_builtins.stats.model_frame import ModelFrame, frame_of_model
from rlike_builtins.stats.ts_values import column_names


@dataclass(frozen=True)
class Design:
    """`assign` gives the term of each column, counted from 1; 0 is the intercept."""

    values: Floats
    names: list[str]
    assign: Ints
    rows: Value = None
    contrasts: Value = None

    def to_r(self, values: Floats | None = None, names: list[str] | None = None) -> Vector:
        """The design matrix, or another matrix with its attributes."""
        labels = character(names or self.names) if self.names else None
        return with_attrs(
            from_array(self.values if values is None else values),
            dimnames=r_list([self.rows, labels]) if self.rows or labels else None,
            assign=integer(self.assign) if self.assign.size or not self.names else None,
            contrasts=self.contrasts,
        )


def design_of_model(model: Value) -> Design:
    return design_matrix(frame_of_model(model), field(model, "contrasts"))


def design_matrix(frame: ModelFrame, contrasts: Value = None, terms: Terms | None = None) -> Design:
    """The design for the frame's own terms, or for others that use its variables."""
    terms = terms or frame.terms
    if not set(terms.columns) <= set(frame.columns):
        raise RError("model frame and formula mismatch in model.matrix()")
    factors = _coded_factors(frame, terms, contrasts)
    blocks = [np.ones((frame.size, int(terms.intercept)))]
    names, assign = ["(Intercept)"] * terms.intercept, [0] * terms.intercept
    # Without an intercept, the first factor takes its place with a column for every level.
    needs_constant = not terms.intercept
    for position, term in enumerate(terms.terms):
        if terms.has_response and term == [0]:
            warning("the response appeared on the right-hand side and was dropped")
            warning(f"problem with term {position + 1} in model.matrix: no columns are assigned")
            continue
        block, labels = np.ones((frame.size, 1)), [""]
        for variable in term:
            name = terms.columns[variable]
            if name in factors:
                indicators = needs_constant or terms.codes[variable, position] == BY_INDICATORS
                columns, suffixes = _factor_columns(factors[name], indicators)
                needs_constant = False
            else:
                columns, suffixes = _numeric_columns(frame.columns[name])
            block = np.hstack([block * column[:, None] for column in columns.T] or [block[:, :0]])
            label = variable_label(terms.variables[variable])
            labels = [f"{old}{old and ':'}{label}{new}" for new in suffixes for old in labels]
        blocks.append(block)
        names += labels
        assign += [position + 1] * len(labels)
    used = {name: contrast_setting(factor) for name, factor in factors.items()}
    return Design(
        np.hstack(blocks),
        names,
        np.array(assign, np.int64),
        frame.row_names,
        r_list(used) if used else None,
    )


def _coded_factors(frame: ModelFrame, terms: Terms, contrasts: Value) -> dict[str, Value]:
    """The categorical predictors as factors, with any contrasts that were asked for."""
    factors = {}
    for name in terms.columns[terms.has_response :]:
        column = frame.columns[name]
        if type_of(column) == "logical":
            column = call("factor", column, levels=[False, True])
        elif type_of(column) == "character":
            column = call("factor", column)
        elif type_of(column) == "complex":
            raise RError("complex variables are not currently allowed")
        if inherits(column, "factor"):
            factors[name] = set_contrasts(column, None, attr(column, "contrasts"), keep_width=True)
    for name, setting in fields(contrasts).items():
        if name in factors:
            factors[name] = set_contrasts(factors[name], None, setting, keep_width=True)
        elif name in terms.columns:
            raise RError("contrasts apply only to factors")
        else:
            warning(f"variable '{name}' is absent, its contrast will be ignored")
    return factors


def _factor_columns(factor: Value, indicators: bool) -> tuple[Floats, list[str]]:
    if indicators:
        suffixes = as_strings(attr(factor, "levels"))
        coding = np.eye(len(suffixes))
    else:
        contrasts = contrast_matrix(factor, True)
        coding = as_matrix(contrasts)
        suffixes = column_names(contrasts) or [str(i + 1) for i in range(coding.shape[1])]
    codes = as_ints(factor)
    with_missing = np.vstack([np.full(coding.shape[1], NA_REAL), coding])
    return with_missing[np.where(codes == NA_INT, 0, codes)], suffixes


def _numeric_columns(column: Value) -> tuple[Floats, list[str]]:
    values = as_matrix(column)
    if values.shape[1] == 1:
        return values, [""]
    return values, column_names(column) or [str(i + 1) for i in range(values.shape[1])]
