"""Choosing a model's terms one step at a time by an information criterion."""

import math
from dataclasses import dataclass
from typing import Literal

import numpy as np

from rlike.runtime import Context, builtin, call, evaluate, write
from rlike.syntax import deparse_lines
from rlike.values import (
    RError,
    Value,
    as_float,
    as_floats,
    assign_field,
    character,
    field,
    is_list,
    length,
)
from rlike_builtins.stats.anova import anova_table, steps
from rlike_builtins.stats.formula_terms import Terms
from rlike_builtins.stats.formulas import terms_of
from rlike_builtins.stats.model_tools import call_text, make_frame, number_text
from rlike_builtins.stats.single_terms import addable, droppable, scope_terms, single_term_columns

Direction = Literal["both", "backward", "forward"]
STEP_OPTIONS = (
    'object, scope = NULL, scale = 0, direction = c("both", "backward", "forward"), trace = 1,'
    " keep = NULL, steps = 1000"
)


@dataclass(frozen=True)
class _Search:
    """`lower` holds the terms that must stay, and `upper` those that may come in."""

    lower: Terms | None
    upper: Terms | None
    direction: str
    scale: float
    k: float
    trace: bool

    def criterion(self, model: Value) -> float:
        return as_floats(call("extractAIC", model, self.scale, k=self.k))[1]

    def announce(self, lead: str, model: Value) -> None:
        if self.trace:
            value = number_text(round(self.criterion(model), 2))
            write(f"{lead}:  AIC={value}\n{call_text(call('formula', model))}\n\n")

    def best_move(self, model: Value) -> str | None:
        """Such as "- x" or "+ z"; None if the model is best left as it is."""
        terms = terms_of(model)
        drops = [] if self.direction == "forward" else droppable(terms, self.lower)
        adds = addable(terms, self.upper) if self.upper and self.direction != "backward" else []
        if not drops and not adds:
            return None
        moves = ["<none>", *(f"- {label}" for label in drops), *(f"+ {label}" for label in adds)]
        table = single_term_columns(model, drops, False, self.scale, self.k)
        if (table["Df"] == 0).any():
            return moves[np.flatnonzero(table["Df"] == 0)[-1]]
        if adds:
            more = single_term_columns(model, adds, True, self.scale, self.k)
            table = {name: np.r_[column, more[name][1:]] for name, column in table.items()}
        order = np.argsort(list(table.values())[-1], kind="stable")
        order = order[table["Df"][order] != 0]
        if self.trace:
            shown = {name: column[order] for name, column in table.items()}
            call("print", anova_table(shown, [moves[i] for i in order], None))
        return moves[order[0]] if order[0] else None


def _limits(model: Value, scope: Value) -> tuple[Terms | None, Terms | None]:
    if scope is None:
        return None, terms_of(model)
    sides = (field(scope, "lower"), field(scope, "upper")) if is_list(scope) else (None, scope)
    lower, upper = (None if side is None else scope_terms(model, side) for side in sides)
    if lower and (
        absent := [
            name
            for name, t in zip(lower.labels, lower.term_sets)
            if t not in terms_of(model).term_sets
        ]
    ):
        raise RError(f"lower scope has term \u2018{absent[0]}\u2019 not included in model")
    return lower, upper


def _path_table(path: list[tuple[str, Value]], search: _Search) -> Value:
    models = [model for _, model in path]
    df, deviances = (
        np.array([as_float(call(name, m)) for m in models]) for name in ("df.residual", "deviance")
    )
    columns = {
        "Step": character(move for move, _ in path),
        "Df": 0 - steps(df),
        "Deviance": np.abs(steps(deviances)),
        "Resid. Df": df,
        "Resid. Dev": deviances,
        "Cp" if search.scale else "AIC": [search.criterion(model) for model in models],
    }
    first, last = (deparse_lines(call("formula", model)) for model in (models[0], models[-1]))
    heading = ["Stepwise Model Path \nAnalysis of Deviance Table", "\nInitial Model:", *first]
    return make_frame(columns, heading=[*heading, "\nFinal Model:", *last, "\n"])


@builtin(f"step({STEP_OPTIONS}, k = 2, ...)", refuses="keep")
def step(
    ctx: Context,
    model: Value,
    scope: Value,
    scale: float,
    direction: Direction,
    trace: float,
    most: int,
    k: float,
) -> Value:
    """Add and drop terms while that lowers the AIC; `k = log(n)` makes it the BIC.

    > formula(step(lm(mpg ~ wt + qsec + drat, mtcars), trace = 0))
    mpg ~ wt + qsec + drat
    """
    direction = "backward" if scope is None and ctx.missing("direction") else direction
    search = _Search(*_limits(model, scope), direction, scale, k, trace > 0)
    made_by = assign_field(field(model, "call"), "formula", call("formula", model))
    model = assign_field(model, "call", made_by)
    if not math.isfinite(first := search.criterion(model)):
        problem = "not defined" if math.isnan(first) else "-infinity"
        raise RError(f"AIC is {problem} for this model, so 'step' cannot proceed")
    search.announce("Start", model)
    path = [("", model)]
    while len(path) <= most and (move := search.best_move(model)):
        model = evaluate(call("update", model, f"~ . {move}", evaluate=False), ctx.env)
        if length(field(model, "residuals")) != length(field(path[0][1], "residuals")):
            raise RError("number of rows in use has changed: remove missing values?")
        search.announce("\nStep", model)
        if search.criterion(model) >= search.criterion(path[-1][1]) + 1e-7:
            break
        path.append((move, model))
    return assign_field(model, "anova", _path_table(path, search))
