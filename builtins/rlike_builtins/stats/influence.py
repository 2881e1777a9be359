"""How much each case matters to a linear or generalised linear fit.

Belsley, Kuh and Welsch, Regression Diagnostics (1980), chapter 2.
"""

from typing import Literal

import numpy as np

from rlike.numerics.distributions import VarianceRatio
from rlike.numerics.least_squares import householder_qr
from rlike.runtime import Dots, Floats, builtin, call, generic, invalid, write
from rlike.syntax import deparse_lines
from rlike.values import (
    MISSING,
    RError,
    Value,
    as_matrix,
    as_strings,
    box,
    character,
    double,
    field,
    inherits,
    keep_attrs,
    logical,
    matrix,
    names_of,
    r_list,
    subset,
    true_na_mask,
    with_attrs,
)
from rlike_builtins.stats.glm import dispersion_of, glm_residuals, has_fixed_dispersion
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.missing_values import pad_excluded
from rlike_builtins.stats.model_tools import components, labelled


class Influence:
    """Leave-one-out quantities for the cases of positive weight."""

    def __init__(self, model: Value) -> None:
        self.fit = fit = LinearModel(model)
        fit.require_one_response()
        self.is_glm = inherits(model, "glm")
        hat = fit.qr.leverages()
        self.hat = np.where(hat >= 1 - 10 * np.finfo(float).eps, 1.0, hat)
        self.pearson = self.deviance = (np.sqrt(fit.weights) * fit.residuals)[fit.used]
        if self.is_glm:
            self.pearson = glm_residuals(model, "pearson")[fit.used]
            self.deviance = glm_residuals(model, "deviance")[fit.used]
        self.dispersion = dispersion_of(model) if self.is_glm else fit.variance
        labels = names_of(field(model, "residuals"))
        self.labels = labels and [label for label, used in zip(labels, fit.used) if used]

    @property
    def _deleted(self) -> Floats:
        """Each residual from the fit that leaves its case out."""
        return np.where(self.hat < 1, self.deviance / (1 - self.hat), 0.0)

    @property
    def sigma(self) -> Floats:
        remaining = self.deviance @ self.deviance - self.deviance * self._deleted
        return np.sqrt(remaining / (self.fit.df - 1))

    @property
    def coefficient_changes(self) -> Floats:
        return self.fit.qr.back_substitute((self.fit.qr.basis() * self._deleted[:, None]).T).T

    @property
    def scaled_changes(self) -> Floats:
        errors = np.sqrt(np.diag(self.fit.qr.unscaled_covariance()))
        return self.coefficient_changes / np.outer(self.sigma, errors)

    def standardised(self, residuals: Floats) -> Floats:
        return self._defined(residuals / np.sqrt(self.dispersion * (1 - self.hat)))

    @property
    def studentised(self) -> Floats:
        squares = self.deviance**2 + self.hat * self.pearson**2 / (1 - self.hat)
        fixed_scale = self.is_glm and has_fixed_dispersion(self.fit.model)
        scale = 1.0 if fixed_scale else self.sigma
        return self._defined(np.sign(self.deviance) * np.sqrt(squares) / scale)

    @property
    def cook(self) -> Floats:
        return self.standardised(self.pearson) ** 2 * self.hat / (1 - self.hat) / self.fit.rank

    @property
    def dffits(self) -> Floats:
        return self._defined(self.deviance * np.sqrt(self.hat) / (self.sigma * (1 - self.hat)))

    @property
    def covariance_ratio(self) -> Floats:
        variance = self.deviance @ self.deviance / self.fit.df
        return self._defined((self.sigma**2 / variance) ** self.fit.rank / (1 - self.hat))

    def _defined(self, values: Floats) -> Floats:
        return np.where((self.hat == 1) | np.isinf(values), np.nan, values)

    def by_case(self, values: Floats, excluded: float | None = None) -> Value:
        """Labelled, with NA or `excluded` in the places of the cases that `na.exclude` left out."""
        if values.ndim > 1:
            result = matrix(values, self.labels, self.fit.kept_names)
        else:
            result = labelled(values, self.labels)
        padded = box(pad_excluded(field(self.fit.model, "na.action"), result))
        if excluded is None:
            return with_attrs(
                padded, **keep_attrs(field(self.fit.model, "residuals"), "tsp", "class")
            )
        return double(np.where(true_na_mask(padded.data), excluded, padded.data), **padded.attrs)


@builtin("lm.influence(model, do.coef = TRUE)")
def lm_influence(model: Value, with_coefficients: bool) -> Value:
    """Leverages, and the coefficients' changes and the error sd when each case is left out."""
    cases = Influence(model)
    overall = float(np.sqrt(cases.deviance @ cases.deviance / cases.fit.df))
    return components(
        {
            "hat": cases.by_case(cases.hat, 0.0),
            "coefficients": cases.by_case(cases.coefficient_changes, 0.0)
            if with_coefficients
            else None,
            "sigma": cases.by_case(cases.sigma, overall),
            "dev.res" if cases.is_glm else "wt.res": cases.by_case(cases.deviance),
            "pear.res": cases.by_case(cases.pearson) if cases.is_glm else None,
        }
    )


@generic("influence(model, ...)")
def influence() -> None:
    """The basic quantities for regression diagnostics; see `lm.influence`."""


@builtin("influence.lm(model, do.coef = TRUE, ...)")
def influence_lm(model: Value, with_coefficients: bool) -> Value:
    """The same as `lm.influence`."""
    return lm_influence(model, with_coefficients)


@generic("hatvalues(model, ...)")
def hatvalues() -> None:
    """The leverage of each case: the diagonal of the hat matrix.

    > max(hatvalues(lm(dist ~ speed, cars)))
    [1] 0.1148613
    """


@builtin("hatvalues.lm(model, infl, ...)", ignores="infl")
def hatvalues_lm(model: Value) -> Value:
    """The leverages of a linear or generalised linear model."""
    cases = Influence(model)
    return cases.by_case(cases.hat, 0.0)


@builtin("hat(x, intercept = TRUE)")
def hat(x: Value, intercept: bool) -> Floats:
    """The leverages of the rows of a design matrix."""
    values = as_matrix(x)
    return householder_qr(np.hstack([np.ones((len(values), int(intercept))), values])).leverages()


@generic("rstandard(model, ...)")
def rstandard() -> None:
    """Residuals divided by their standard errors.

    > round(rstandard(lm(dist ~ speed, cars))[[49]], 3)
    [1] 2.919
    """


@builtin('rstandard.lm(model, infl, sd, type = "sd.1", ...)', ignores="infl")
def rstandard_lm(
    model: Value, sd: Floats | None, kind: Literal["sd.1", "predictive", "deviance", "pearson"]
) -> Value:
    """Standardised residuals; "predictive" ones are the errors of leave-one-out prediction."""
    cases = Influence(model)
    if sd is not None and sd.size not in (1, cases.hat.size):
        raise invalid("sd")
    if kind == "predictive":
        return cases.by_case(cases.deviance / (1 - cases.hat))
    values = cases.standardised(cases.pearson if kind == "pearson" else cases.deviance)
    return cases.by_case(values if sd is None else values * np.sqrt(cases.dispersion) / sd)


@generic("rstudent(model, ...)")
def rstudent() -> None:
    """Residuals standardised by the error sd of the fit that leaves their case out."""


@builtin("rstudent.lm(model, infl, res, ...)", ignores="infl", refuses="res")
def rstudent_lm(model: Value) -> Value:
    """The studentised residuals of a linear or generalised linear model."""
    cases = Influence(model)
    return cases.by_case(cases.studentised)


@generic("cooks.distance(model, ...)")
def cooks_distance() -> None:
    """How far the coefficients move, on the scale of F, when each case is left out."""


@builtin("cooks.distance.lm(model, infl, res, sd, hat, ...)", ignores="infl", refuses="res sd hat")
def cooks_distance_lm(model: Value) -> Value:
    """Cook's distances for a linear or generalised linear model."""
    cases = Influence(model)
    return cases.by_case(cases.cook)


@builtin("dffits(model, infl, res)", ignores="infl", refuses="res")
def dffits(model: Value) -> Value:
    """The scaled change in each fitted value when its case is left out."""
    cases = Influence(model)
    return cases.by_case(cases.dffits)


@builtin("dfbeta(model, infl, ...)", dispatch=True, ignores="infl")
def dfbeta(model: Value) -> Value:
    """The change in the coefficients when each case is left out."""
    cases = Influence(model)
    return cases.by_case(cases.coefficient_changes, 0.0)


@builtin("dfbetas(model, infl, ...)", dispatch=True, ignores="infl")
def dfbetas(model: Value) -> Value:
    """The change in the coefficients, in standard errors, when each case is left out."""
    cases = Influence(model)
    return cases.by_case(cases.scaled_changes, 0.0)


@builtin("covratio(model, infl, res)", ignores="infl", refuses="res")
def covratio(model: Value) -> Value:
    """The factor by which leaving out each case changes the coefficients' generalised variance."""
    cases = Influence(model)
    return cases.by_case(cases.covariance_ratio)


@builtin("influence.measures(model, infl)", ignores="infl")
def influence_measures(model: Value) -> Value:
    """The usual measures of influence in one table, with the remarkable ones flagged."""
    cases = Influence(model)
    rank, df = cases.fit.rank, cases.fit.df
    if df <= 0:
        raise RError("too few cases i with h_ii > 0), n < k")
    short = as_strings(
        call("abbreviate", [name.replace("(Intercept)", "1_") for name in cases.fit.kept_names])
    )
    names = [*(f"dfb.{name}" for name in short), "dffit", "cov.r", "cook.d", "hat"]
    columns = [cases.scaled_changes, cases.dffits, cases.covariance_ratio, cases.cook, cases.hat]
    flags = [
        np.abs(cases.scaled_changes) > 1,
        np.abs(cases.dffits) > 3 * np.sqrt(rank / df),
        np.abs(1 - cases.covariance_ratio) > 3 * rank / df,
        VarianceRatio(rank, df).probability(cases.cook) > 0.5,
        cases.hat > 3 * rank / (rank + df),
    ]
    table, flagged = (
        matrix(np.column_stack(part), cases.labels, names) for part in (columns, flags)
    )
    return r_list({"infmat": table, "is.inf": flagged, "call": field(model, "call")}, cls="infl")


@builtin('print.infl(x, digits = max(3L, getOption("digits") - 4L), ...)', visible=False)
def print_influence(x: Value, digits: int, dots: Dots) -> Value:
    """Print the measures of influence, with a star for each remarkable case."""
    write(f"Influence measures of\n\t {' '.join(deparse_lines(field(x, 'call')))} :\n\n")
    stars = np.where(as_matrix(field(x, "is.inf")).any(axis=1), "*", " ")
    call("print", call("data.frame", field(x, "infmat"), inf=stars), dots, digits=digits)
    return x


@builtin('summary.infl(object, digits = max(2L, getOption("digits") - 5L), ...)', visible=False)
def summary_influence(x: Value, digits: int) -> Value:
    """Print the remarkable cases alone."""
    flags = as_matrix(field(x, "is.inf")) == 1
    made_by = " ".join(deparse_lines(field(x, "call")))
    write(f"Potentially influential observations of\n\t {made_by} :\n")
    if not flags.any():
        write("NONE\n")
        return double([])
    table = box(subset(field(x, "infmat"), [logical(flags.any(axis=1)), MISSING], drop=False))
    texts = as_strings(call("format", call("round", table, digits)))
    marks = flags[flags.any(axis=1)].ravel(order="F")
    write("\n")
    call(
        "print",
        character([t + "_*" * bool(m) for t, m in zip(texts, marks)], **table.attrs),
        quote=False,
    )
    return table
