"""Models as R lists: building them, reading them, and describing them."""

from collections.abc import Sequence
from typing import Literal

import numpy as np

from rlike.numerics.splus.model import Component, Model, Polynomial
from rlike.runtime import Floats, Ints, builtin
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    as_bools,
    as_float,
    as_floats,
    box,
    elements,
    field,
    fields,
    is_list,
    is_numeric,
    is_true,
    length,
    r_list,
)

_FIELDS = ("order", "ar", "ma", "ndiff", "period", "ar.opt", "ma.opt", "ma.trans")
# The period of a seasonal component that waits for the frequency of the series.
_SERIES_PERIOD = 0
_LARGEST_DEGREE = 1000


def whole_number(number: float, name: str, least: int = 0) -> int:
    if not (least <= number <= _LARGEST_DEGREE and float(number).is_integer()):
        raise RError(f"'{name}' must be a whole number from {least} to {_LARGEST_DEGREE}")
    return int(number)


def _is_component(value: Value) -> bool:
    return not any(map(is_list, elements(box(value))))


def read_model(value: Value, frequency: float | None = None) -> Model:
    """One component or a list of them. `frequency` serves where a period was left open."""
    if not is_list(value):
        raise RError("'model' must be a list, such as model.pdq(p = 1) or list(ar = 0.5)")
    parts = [value] if _is_component(value) else elements(box(value))
    return Model(tuple(_read_component(part, frequency) for part in parts))


def _read_component(value: Value, frequency: float | None) -> Component:
    given = fields(value) if is_list(value) else {}
    if not is_list(value) or len(given) < length(value) or not set(given) <= set(_FIELDS):
        raise RError(f"a component of a model is a list with any of: {', '.join(_FIELDS)}")
    order = as_floats(given["order"]) if "order" in given else np.zeros(3)
    if order.size != 3:
        raise RError("'order' must be c(p, d, q)")
    p, d, q = (whole_number(number, "order") for number in order)
    period = _period(as_float(given.get("period", 1.0)), frequency)
    differences = whole_number(as_float(given.get("ndiff", d)), "ndiff")
    ar, ma = _read_polynomial(given, "ar", p, period), _read_polynomial(given, "ma", q, period)
    return Component(ar, differences, ma)


def _period(given: float, frequency: float | None) -> int:
    if not np.isnan(given):
        return whole_number(given, "period", 1)
    if frequency is None or frequency < 2:
        raise RError("the seasonal part of the model needs a 'period'")
    return whole_number(round(frequency), "period", 1)


def _read_polynomial(
    given: dict[str, Value], kind: Literal["ar", "ma"], order: int, period: int
) -> Polynomial:
    values = given.get(kind)
    if values is not None and not (is_numeric(values) and np.isfinite(as_floats(values)).all()):
        raise RError(f"the '{kind}' coefficients of a model must be finite numbers")
    coefficients = np.zeros(order) if values is None else as_floats(values)
    free = np.ones(coefficients.size, dtype=bool)
    flags = as_bools(given.get(f"{kind}.opt"))[: free.size]
    free[: flags.size] = flags
    invertible = kind == "ma" and is_true(given.get("ma.trans", True))
    return Polynomial(kind, coefficients, free, period, invertible)


def model_to_r(model: Model) -> Value:
    """A model of one component is that component."""
    parts = [_component_to_r(part) for part in model.components or [Component.of()]]
    return parts[0] if len(parts) == 1 else r_list(parts)


def _component_to_r(component: Component) -> Value:
    ar, ma = component.ar, component.ma
    order = np.array([ar.coefficients.size, component.differences, ma.coefficients.size], float)
    items: dict[str, object] = {"order": order}
    for part in (ar, ma):
        if part.coefficients.size:
            items[part.kind] = part.coefficients
        if not part.free.all():
            items[f"{part.kind}.opt"] = part.free
    if component.differences:
        items["ndiff"] = float(component.differences)
    if component.period != 1:
        items["period"] = NA_REAL if component.period == _SERIES_PERIOD else float(component.period)
    if not ma.keep_invertible:
        items["ma.trans"] = False
    return r_list(items)


def fitted_model(value: Value) -> Value:
    """The model of a fit, or the value itself if it is not one."""
    return field(value, "model") or value


def _with_lags(ar: Sequence[int], differences: int, ma: Sequence[int], period: int) -> Component:
    def polynomial(kind: Literal["ar", "ma"], lags: Sequence[int]) -> Polynomial:
        free = np.isin(np.arange(1, max(lags, default=0) + 1), lags)
        return Polynomial(kind, np.zeros(free.size), free, period, kind == "ma")

    return Component(polynomial("ar", ar), differences, polynomial("ma", ma))


def _assemble(*components: Component) -> Model:
    return Model(tuple(c for c in components if c.ar.free.size or c.differences or c.ma.free.size))


def _seasonal_period(period: float | None) -> int:
    return _SERIES_PERIOD if period is None else whole_number(period, "period", 1)


@builtin("model.pdq(p = 0, d = 0, q = 0, P = 0, D = 0, Q = 0, period = NULL)")
def model_pdq(
    p: float, d: float, q: float, sp: float, sd: float, sq: float, period: float | None
) -> Value:
    """An ARIMA(p, d, q)(P, D, Q) model for `esti` or `arima.mle`, with all coefficients free.

    Without `period`, the seasonal part takes the frequency of the series that it is fitted to.

    > airline <- model.pdq(d = 1, q = 1, D = 1, Q = 1, period = 12)
    > airline[[2]]$order
    [1] 0 1 1
    """

    def component(orders: Sequence[float], names: str, period: int) -> Component:
        ar, differences, ma = map(whole_number, orders, names)
        return Component.of(np.zeros(ar), differences, np.zeros(ma), period)

    seasonal = component((sp, sd, sq), "PDQ", _seasonal_period(period))
    return model_to_r(_assemble(component((p, d, q), "pdq", 1), seasonal))


@builtin(
    "model.like.tseries(d = NULL, p = NULL, q = NULL, D = NULL, period = NULL, P = NULL, Q = NULL,"
    " start.values = NULL)",
    aliases="new.model.like.tseries",
)
def model_like_tseries(
    d: float | None,
    p: Floats,
    q: Floats,
    sd: float | None,
    period: float | None,
    sp: Floats,
    sq: Floats,
    start_values: Floats | None,
) -> Value:
    """A model with chosen lags: `p`, `q`, `P` and `Q` list the lags present, and the rest stay 0.

    `start.values` are for the free coefficients, in order.

    > model.like.tseries(q = c(1, 4))$ma.opt
    [1]  TRUE FALSE FALSE  TRUE
    """

    def lags(given: Floats, name: str) -> list[int]:
        return [whole_number(lag, name) for lag in given]

    model = _assemble(
        _with_lags(lags(p, "p"), whole_number(d or 0, "d"), lags(q, "q"), 1),
        _with_lags(
            lags(sp, "P"), whole_number(sd or 0, "D"), lags(sq, "Q"), _seasonal_period(period)
        ),
    )
    if start_values is not None:
        if start_values.size != model.free.sum():
            raise RError(f"'start.values' must have {model.free.sum()} values")
        coefficients = model.coefficients
        coefficients[model.free] = start_values
        model = model.with_coefficients(coefficients)
    return model_to_r(model)


def _free_lags(part: Polynomial) -> Ints:
    return np.flatnonzero(part.free) + 1


def free_labels(model: Model) -> list[str]:
    return [label for label, free in zip(model.labels(), model.free) if free]


def component_listing(model: Model) -> str:
    """`Component 1 :: ma: 1 ndiff: 1 Component 2 :: ma: 1 ndiff: 1 period: 12`"""
    words: list[object] = []
    for number, component in enumerate(model.components, 1):
        words += ["Component", number, "::"]
        for part in (component.ar, component.ma):
            words += [f"{part.kind}:", *_free_lags(part)] if part.free.any() else []
        words += ["ndiff:", component.differences] if component.differences else []
        words += ["period:", component.period] if component.period != 1 else []
    return " ".join(map(str, words))


def model_name(model: Model) -> str:
    """`ARIMA(0,1,1)(0,1,1)[12]`, with the free lags in braces where others are held."""

    def order(part: Polynomial) -> str:
        lags = ",".join(map(str, _free_lags(part)))
        return str(part.free.size) if part.free.all() else f"{{{lags}}}"

    names = [
        f"({order(c.ar)},{c.differences},{order(c.ma)})" + (f"[{c.period}]" * (c.period != 1))
        for c in model.components
    ]
    plain_first = model.components[0].period == 1
    return "ARIMA" + ("" if plain_first else "(0,0,0)") + "".join(names)


def difference_factors(differences: int, period: int) -> list[str]:
    """`(1-B^12)^2`, as text and as R code; nothing for no differences."""
    factor = "(1-B)" if period == 1 else f"(1-B^{period})"
    return [factor + (f"^{differences}" * (differences > 1))] if differences else []


def polynomial_code(coefficients: Floats, period: int = 1) -> str:
    """1 − c₁B − … as plotmath, without its zero terms."""
    powers = period * np.arange(1, coefficients.size + 1)
    terms = [
        f"{-c:+.4g}*B" + (f"^{k}" * (k > 1)) for k, c in zip(powers.tolist(), coefficients) if c
    ]
    return "1" + "".join(terms)


def equation_code(model: Model) -> str:
    """The model as a plotmath equation, which shows the signs."""

    def factors(part: Polynomial) -> list[str]:
        code = polynomial_code(part.coefficients, part.period)
        return [f"({code})"] if part.coefficients.any() else []

    left, right = [], []
    for component in model.components:
        left += factors(component.ar) + difference_factors(component.differences, component.period)
        right += factors(component.ma)
    return f"{'*'.join([*left, 'Z[t]'])} == {'*'.join([*right, 'a[t]'])}"
