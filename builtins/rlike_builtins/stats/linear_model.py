"""A fitted linear or generalised linear model, read from its R list."""

from functools import cached_property

import numpy as np

from rlike.numerics.least_squares import QR
from rlike.runtime import Bools, Floats, Ints, not_implemented
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_int,
    as_ints,
    as_matrix,
    dimnames_of,
    field,
    inherits,
    is_matrix,
    matrix,
    names_of,
    r_list,
)
from rlike_builtins.stats.design_matrix import Design
from rlike_builtins.stats.formula_terms import Terms
from rlike_builtins.stats.model_tools import floats_of


class LinearModel:
    """Quantities of an "lm" object. Cases of weight zero are not in its QR decomposition."""

    def __init__(self, model: Value) -> None:
        if field(model, "rank") is None or field(model, "residuals") is None:
            raise RError("invalid 'lm' object:  no 'terms' component")
        self.model = model
        self.rank = as_int(field(model, "rank"))
        self.df = as_int(field(model, "df.residual"))
        self.coefficients = floats_of(model, "coefficients")
        self.residuals = floats_of(model, "residuals")
        self.is_weighted = field(model, "weights") is not None

    @cached_property
    def terms(self) -> Terms:
        return Terms.from_r(field(self.model, "terms"))

    @cached_property
    def names(self) -> list[str]:
        """The names of all the coefficients."""
        estimates = field(self.model, "coefficients")
        return (dimnames_of(estimates)[0] if is_matrix(estimates) else names_of(estimates)) or []

    @cached_property
    def qr(self) -> QR:
        parts = field(self.model, "qr")
        if parts is None and self.rank:
            raise RError("lm object does not have a proper 'qr' component.")
        factors = as_matrix(field(parts, "qr")) if parts else np.empty((self.used.sum(), 0))
        return QR(factors, floats_of(parts, "qraux"), as_ints(field(parts, "pivot")) - 1, self.rank)

    @property
    def kept(self) -> Ints:
        """The positions of the coefficients that could be estimated."""
        return self.qr.pivot[: self.rank]

    @property
    def kept_names(self) -> list[str]:
        return [self.names[i] for i in self.kept]

    @cached_property
    def weights(self) -> Floats:
        """The case weights; for a generalised model, the working weights."""
        given = floats_of(self.model, "weights")
        return (
            given if self.is_weighted else np.ones(len(as_matrix(field(self.model, "residuals"))))
        )

    @property
    def used(self) -> Bools:
        return self.weights != 0

    def require_one_response(self) -> None:
        if inherits(self.model, "mlm"):
            raise not_implemented("this, for a model with several responses,")

    @property
    def rss(self) -> float:
        self.require_one_response()
        return np.float64(np.sum(self.weights * self.residuals**2, dtype=np.longdouble))

    @property
    def variance(self) -> float:
        """The estimated variance of an error of unit weight."""
        return self.rss / self.df if self.df else np.float64(np.nan)

    def covariance_matrix(self, scale: float, complete: bool) -> Vector:
        """`scale` times (XᵀWX)⁻¹; if `complete`, with NA for the aliased coefficients."""
        known = scale * self.qr.unscaled_covariance()
        if not complete:
            return matrix(known, self.kept_names, self.kept_names)
        whole = np.full((len(self.names),) * 2, NA_REAL)
        whole[np.ix_(self.kept, self.kept)] = known
        return matrix(whole, self.names, self.names)


def qr_component(qr: QR, design: Design, tol: float) -> Vector:
    """A decomposition of a design as the "qr" object that a model keeps."""
    names = [design.names[i] for i in qr.pivot] if design.names else None
    parts = {"qr": design.to_r(qr.qr, names), "qraux": qr.qraux, "pivot": qr.pivot + 1}
    return r_list({**parts, "tol": tol, "rank": qr.rank}, cls="qr")


def effect_names(qr: QR, names: list[str]) -> list[str]:
    return [names[i] for i in qr.pivot[: qr.rank]] + [""] * (len(qr.qr) - qr.rank)
