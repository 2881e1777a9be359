"""The R list that stands for a fitted ARIMA model, and the way back from it."""

from dataclasses import dataclass

from rlike.numerics.arima.fit import ArimaFit
from rlike.numerics.arima.orders import Orders
from rlike.numerics.arima.state import StateSpace
from rlike.runtime import Bools, Floats
from rlike.values import (
    NA,
    RError,
    Value,
    Vector,
    as_floats,
    as_ints,
    double,
    field,
    integer,
    is_list,
    logical,
    matrix,
    names_of,
    r_list,
)
from rlike_builtins.stats.ts_values import Times, nan_as_na, series


def compact_orders(orders: Orders) -> list[int]:
    """The field `arma`."""
    return [orders.p, orders.q, orders.P, orders.Q, orders.period, orders.d, orders.D]


def covariance_matrix(covariance: Floats, names: list[str], free: Bools) -> Vector:
    labels = [name for name, is_free in zip(names, free) if is_free]
    return matrix(covariance, labels, labels) if labels else double([])


def arima_fields(
    fit: ArimaFit, regressors: list[str], times: Times, call: Value, name: str
) -> dict[str, Value]:
    """The fields of an `Arima` object, in R's order."""
    names = fit.orders.names + regressors
    conditional = fit.method == "CSS"
    return {
        "coef": double(fit.coefficients, names=names or None),
        "sigma2": float(fit.sigma2),
        "var.coef": covariance_matrix(fit.covariance, names, fit.free),
        "mask": logical(fit.free),
        "loglik": float(fit.loglik),
        "aic": NA if conditional else float(fit.aic),
        "arma": integer(compact_orders(fit.orders)),
        "residuals": series(nan_as_na(fit.residuals), times),
        "call": call,
        "series": name,
        "code": fit.code,
        "n.cond": 0 if fit.method == "CSS-ML" else float(fit.conditioned),
        "nobs": fit.used,
        "model": state_list(fit.state),
    }


def state_list(state: StateSpace) -> Vector:
    parts = {
        "phi": state.phi,
        "theta": state.theta,
        "Delta": state.delta,
        "Z": state.observation,
        "a": state.mean,
        "P": state.variance,
        "T": state.transition,
        "V": state.noise,
        "h": 0.0,
        "Pn": state.predicted_variance,
    }
    return r_list(parts)


def read_state(model: Value) -> StateSpace:
    def vector(name: str) -> Floats:
        return as_floats(field(model, name))

    size = vector("a").size

    def square(name: str) -> Floats:
        if not size or vector(name).size != size**2 or vector("Z").size != size:
            raise RError("invalid argument type")
        return vector(name).reshape(size, size).T

    return StateSpace(
        phi=vector("phi"),
        theta=vector("theta"),
        delta=vector("Delta"),
        observation=vector("Z"),
        transition=square("T"),
        noise=square("V"),
        mean=vector("a"),
        variance=square("P"),
        predicted_variance=square("Pn"),
    )


@dataclass(frozen=True)
class Terms:
    """The orders and the coefficients that a model object holds."""

    orders: Orders
    coefficients: Floats
    regressors: list[str]

    @staticmethod
    def of(model: Value) -> "Terms":
        compact = as_ints(field(model, "arma")).tolist() if is_list(model) else []
        coefficients = field(model, "coef") if compact else None
        names = names_of(coefficients) or []
        if len(compact) != 7 or min(compact[:4] + compact[5:]) < 0 or sum(compact[:4]) > len(names):
            raise RError("'object' is not a fitted ARIMA model")
        p, q, seasonal_p, seasonal_q, period, d, seasonal_d = compact
        orders = Orders(p, d, q, seasonal_p, seasonal_d, seasonal_q, period)
        return Terms(orders, as_floats(coefficients), names[orders.count :])

    @property
    def has_mean(self) -> bool:
        return self.regressors[:1] == ["intercept"]

    @property
    def regressor_count(self) -> int:
        """The number of regressors besides the mean."""
        return len(self.regressors) - self.has_mean

    def regression(self, design: Floats) -> Floats:
        """The mean, if any, plus the effect of the other regressors."""
        slopes = self.coefficients[self.orders.count :]
        if design.shape[1] != self.regressor_count:
            raise RError("'xreg' and 'newxreg' have different numbers of columns")
        return design @ slopes[1:] + slopes[0] if self.has_mean else design @ slopes
