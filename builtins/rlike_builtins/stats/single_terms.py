"""What adding or dropping one term does to a linear or generalised linear model."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from rlike.numerics.distributions import ChiSquared, VarianceRatio
from rlike.numerics.least_squares import least_squares
from rlike.runtime import Bools, Floats, builtin, call, generic
from rlike.syntax import deparse_lines
from rlike.values import NA_REAL, Call, RError, Value, as_strings, field, inherits, length
from rlike_builtins.stats.anova import anova_table
from rlike_builtins.stats.design_matrix import design_matrix
from rlike_builtins.stats.formula_terms import Terms, expand_formula
from rlike_builtins.stats.formulas import as_formula, terms_of, updated_formula
from rlike_builtins.stats.glm import dispersion_of, refit, response_of
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.lm import numeric_response
from rlike_builtins.stats.model_frame import frame_of_model
from rlike_builtins.stats.model_tools import number_of, number_text
from rlike_builtins.stats.ts_values import nan_as_na

Test = Literal["none", "Chisq", "F", "LRT"]
_OPTIONS = 'scale = 0, test = "none", k = 2, ...'


@generic("extractAIC(fit, scale, k = 2, ...)")
def extract_aic() -> None:
    """The number of parameters and the criterion that `step` compares.

    > extractAIC(lm(dist ~ speed, cars))
    [1]   2.000 275.263
    """


@builtin("extractAIC.lm(fit, scale = 0, k = 2, ...)")
def extract_aic_lm(model: Value, scale: float, k: float) -> Floats:
    """n log(RSS / n) + k p, or Mallows's Cp if `scale` is given."""
    fit = LinearModel(model)
    if inherits(model, "glm"):
        return np.array([fit.rank, number_of(model, "aic") + (k - 2) * fit.rank])
    size = fit.residuals.size
    misfit = fit.rss / scale - size if scale > 0 else size * np.log(fit.rss / size)
    return np.array([size - fit.df, misfit + k * (size - fit.df)])


def droppable(terms: Terms, kept: Terms | None = None) -> list[str]:
    """The terms that no other contains, apart from those of `kept`."""
    sets, fixed = terms.term_sets, kept.term_sets if kept else []
    return [
        label
        for label, term in zip(terms.labels, sets)
        if term not in fixed and not any(term < other for other in sets)
    ]


def addable(terms: Terms, upper: Terms) -> list[str]:
    """The terms of `upper` whose own parts are all in the model already."""
    absent = {
        label: term
        for label, term in zip(upper.labels, upper.term_sets)
        if term not in terms.term_sets
    }
    return [
        label
        for label, term in absent.items()
        if not any(other < term for other in absent.values())
    ]


def scope_terms(model: Value, scope: Value) -> Terms:
    return expand_formula(updated_formula(model, scope))


@builtin("drop.scope(terms1, terms2 = NULL)")
def drop_scope(model: Value, kept: Value) -> list[str]:
    """The terms that may be dropped while keeping the model hierarchical."""
    return droppable(terms_of(model), None if kept is None else terms_of(kept))


@builtin("add.scope(terms1, terms2)")
def add_scope(model: Value, upper: Value) -> list[str]:
    """The terms that may be added while keeping the model hierarchical."""
    return addable(terms_of(model), terms_of(upper))


class _Candidates:
    """The model's cases, with the columns of its terms and of the terms `extra`."""

    def __init__(self, model: Value, extra: Sequence[str] = ()) -> None:
        self.model, own = model, terms_of(model)
        wider = scope_terms(model, "~ . + " + " + ".join(extra)) if extra else None
        self._frame = frame_of_model(model, wider)
        if self._frame.size != length(field(model, "residuals")):
            raise RError("number of rows in use has changed: remove missing values?")
        self._design = design_matrix(self._frame, field(model, "contrasts"))
        self._own = np.any([self._design.assign == 0, *map(self._columns, own.labels)], axis=0)

    def _columns(self, label: str) -> Bools:
        term, *_ = *expand_formula(as_formula(f"~ {label}")).term_sets, None
        if term is None or term not in self._frame.terms.term_sets:
            raise RError("scope is not a subset of term labels")
        return self._design.assign == self._frame.terms.term_sets.index(term) + 1

    def fit(self, toggled: str | None = None) -> tuple[float, float]:
        """The rank and deviance of the model, with that term added or dropped."""
        x = self._design.values[
            :, self._own if toggled is None else self._own ^ self._columns(toggled)
        ]
        if inherits(self.model, "glm"):
            fit = refit(x, response_of(self.model), field(self.model, "control"))
            return fit.regression.rank, fit.deviance
        frame, root = self._frame, np.sqrt(LinearModel(self.model).weights)
        y = numeric_response(frame).data - (0.0 if frame.offset is None else frame.offset)
        plain = least_squares(x * root[:, None], y * root)
        return plain.rank, plain.rss


def single_term_columns(
    model: Value, labels: Sequence[str], adding: bool, scale: float, k: float, test: str = "none"
) -> dict[str, Floats]:
    """The table of `add1` or `drop1`. Its first row is the model as it stands."""
    candidates = _Candidates(model, labels if adding else ())
    ranks, deviances = np.array([candidates.fit(label) for label in (None, *labels)]).T
    sign, size = 1 if adding else -1, length(field(model, "residuals"))
    df, gains = (np.r_[NA_REAL, sign * (v[1:] - v[0])] for v in (ranks, -deviances))
    is_glm, is_normal = inherits(model, "glm"), field(call("family", model), "family") == "gaussian"
    dispersion = scale or (dispersion_of(model) if is_glm else 0.0)
    misfit = size * np.log(deviances / size) if is_normal and not scale else deviances / dispersion
    criterion = misfit - misfit[0] + k * (ranks - ranks[0]) + extract_aic_lm(model, scale, k)[1]
    columns = (
        {"Df": df, "Deviance": deviances}
        if is_glm
        else {"Df": df, "Sum of Sq": gains, "RSS": deviances}
    )
    if not np.isnan(criterion).all():
        columns["Cp" if scale and not is_glm else "AIC"] = criterion
    tested = np.where(df > 0, df, NA_REAL)
    if test == "F":
        larger = np.arange(df.size) if adding else np.zeros(df.size, int)
        left = (LinearModel(model).df + ranks[0] - ranks)[larger]
        ratios = gains / tested / (deviances[larger] / left)
        tail = VarianceRatio(tested, left).probability(ratios, lower_tail=False)
        return columns | {"F value": nan_as_na(ratios), "Pr(>F)": nan_as_na(tail)}
    if test != "none":
        statistics = np.r_[NA_REAL, np.maximum(sign * (misfit[0] - misfit[1:]), 0)]
        if is_glm:
            columns["LRT" if dispersion == 1 else "scaled dev."] = statistics
        columns["Pr(>Chi)"] = nan_as_na(
            ChiSquared(tested).probability(statistics, lower_tail=False)
        )
    return columns


def _single_term_table(
    model: Value, labels: list[str], adding: bool, scale: float, k: float, test: str
) -> Value:
    heading = [f"Single term {'additions' if adding else 'deletions'}", "\nModel:"]
    heading += deparse_lines(call("formula", model))
    heading += [f"\nscale:  {number_text(scale)} \n"] if scale else []
    columns = single_term_columns(model, labels, adding, scale, k, test)
    return anova_table(columns, ["<none>", *labels], heading)


@builtin(f"drop1(object, scope = NULL, {_OPTIONS})", dispatch=True)
def drop1(model: Value, scope: Value, scale: float, test: Test, k: float) -> Value:
    """The fit without each term in turn.

    > drop1(lm(mpg ~ wt + hp, mtcars))$AIC
    [1] 63.84027 88.42656 73.21736
    """
    if isinstance(scope, Call):
        return _single_term_table(model, scope_terms(model, scope).labels, False, scale, k, test)
    labels = droppable(terms_of(model)) if scope is None else as_strings(scope)
    return _single_term_table(model, labels, False, scale, k, test)


@builtin(f"add1(object, scope = NULL, {_OPTIONS})", dispatch=True)
def add1(model: Value, scope: Value, scale: float, test: Test, k: float) -> Value:
    """The fit with each further term of `scope` in turn."""
    if scope is None:
        raise RError("no terms in scope")
    labels = (
        addable(terms_of(model), scope_terms(model, scope))
        if isinstance(scope, Call)
        else as_strings(scope)
    )
    if not labels:
        raise RError("no terms in scope for adding to object")
    return _single_term_table(model, labels, True, scale, k, test)
