"""`esti`: fit a model, check it and forecast from it, in tables and on two pages."""

from dataclasses import dataclass, replace

import numpy as np

from rlike.numerics.autocorrelation import portmanteau
from rlike.numerics.distributions import ChiSquared
from rlike.numerics.normal_quantile import normal_quantile
from rlike.numerics.splus.description import Correlogram, PowerTransform, sample_acf
from rlike.numerics.splus.fit import SplusFit, fit_model, forecast
from rlike.numerics.splus.model import Model
from rlike.runtime import Context, Floats, builtin, call, invalid, write
from rlike.values import NA_REAL, RError, Value, Vector, as_strings, matrix, r_list, warning
from rlike_builtins.splusts import panels
from rlike_builtins.splusts.data_sets import DataSet, complete, data_set
from rlike_builtins.splusts.engine import fit_fields, regressor_matrix
from rlike_builtins.splusts.models import (
    component_listing,
    fitted_model,
    free_labels,
    model_name,
    read_model,
    whole_number,
)
from rlike_builtins.splusts.reports import (
    correlogram_table,
    numbered,
    print_figure,
    print_section,
    table,
    transformed_label,
)
from rlike_builtins.stats.ts_values import nan_as_na


@dataclass(frozen=True)
class _Analysis:
    """`forecasts` has rows of lower limits, forecasts and upper limits, on the original scale."""

    data: DataSet
    transform: PowerTransform
    fit: SplusFit
    input_names: list[str]
    residual_acf: Correlogram
    forecasts: Floats
    level: float

    @property
    def residuals(self) -> Floats:
        return self.fit.evaluation.errors

    @property
    def fitted(self) -> Floats:
        """On the transformed scale."""
        return self.transform.apply(self.data.values)[self.fit.conditioned :] - self.residuals

    @property
    def has_constant(self) -> bool:
        return self.fit.evaluation.regression.size > len(self.input_names)

    @property
    def caption(self) -> str:
        count = len(self.input_names)
        inputs = f" with {count} regressor{'s' * (count > 1)}" if count else ""
        label = transformed_label(self.transform, self.data.units)
        return f"{model_name(self.fit.model)}{inputs} for {label}"

    def forecast_table(self) -> Vector:
        columns = dict(zip(("Lower", "Forecast", "Upper"), nan_as_na(self.forecasts)))
        return table(columns, numbered(self.forecasts.shape[1]))


def with_constant(model: Model, inputs: Floats) -> Floats:
    """A model without differences gets a mean as its first regressor."""
    stationary = model.differencing().size == 1
    return np.hstack([np.ones((len(inputs), int(stationary))), inputs])


def _inputs(xreg: Value, size: int, steps: int) -> tuple[Floats, list[str]]:
    """The rows for the data and for as many forecasts as they allow, and the columns' names."""
    inputs = regressor_matrix(xreg, size + steps, "xreg.in")
    if len(inputs) < size:
        raise RError(f"'xreg.in' has {len(inputs)} rows, but the series has {size} values")
    if len(inputs) != size + steps:
        warning(
            f"'xreg.in' has {len(inputs)} rows, not {size + steps}:"
            f" making {len(inputs) - size} forecasts"
        )
    given = as_strings(call("colnames", xreg)) or [""] * inputs.shape[1]
    return inputs, [name or f"x{number}" for number, name in enumerate(given, 1)]


def _forecasts(y: Floats, regressors: Floats, fit: SplusFit, level: float) -> Floats:
    if len(regressors) == y.size:
        return np.empty((3, 0))
    explained = regressors @ fit.evaluation.regression
    mean, variances = forecast(y - explained[: y.size], fit.model, len(regressors) - y.size)
    margins = normal_quantile((1 + level) / 2) * np.sqrt(fit.evaluation.sigma2 * variances)
    return mean + explained[y.size :] + np.outer([-1, 0, 1], margins)


def _limits(given: Floats | None, name: str) -> list[float] | None:
    if given is not None and (given.size != 2 or not np.isfinite(given).all()):
        raise invalid(name)
    return None if given is None else given.tolist()


@builtin(
    "esti(data.d, gamma = 1, m = 0, seasonal, model, gof.lag = 10, lag.max = 38,"
    " number.forecasts = 24, pred.level = 0.95, seasonal.label = FALSE, xreg.in = NULL, y.range,"
    " x.range)",
    visible=False,
    ignores="gof.lag",
)
def esti(
    ctx: Context,
    data_d: Value,
    gamma: float,
    m: float,
    seasonal: float | None,
    model: Value,
    lag_max: float,
    number_forecasts: int,
    pred_level: float,
    seasonal_label: bool,
    xreg_in: Value,
    y_range: Floats | None,
    x_range: Floats | None,
) -> Value:
    """Fit a model from `model.pdq`; print estimates, residual checks and forecasts; draw them.

    The series is first raised to the power `gamma` (0 is the logarithm) after adding `m`; forecasts
    come back on the original scale. A model without differences has a mean. `xreg.in` holds
    regressors for the data and the forecasts. An MA coefficient is the negative of R's.
    The result is that of `arima.mle`, with `resid`, `fitted` and `forecasts`.

    > airline <- model.pdq(d = 1, q = 1, D = 1, Q = 1)
    > invisible(capture.output(fit <- esti(AirPassengers, gamma = 0, model = airline)))
    > round(fit$forecasts[1, ], 2)
       Lower Forecast    Upper
      419.15   450.42   484.03
    """
    data = complete(data_set(data_d, ctx.label("data.d")))
    if not 0 < pred_level < 1:
        raise RError("'pred.level' must be between 0 and 1")
    if number_forecasts < 0:
        raise invalid("number.forecasts")
    x_limits, y_limits = _limits(x_range, "x.range"), _limits(y_range, "y.range")
    last_lag = whole_number(lag_max, "lag.max", 1)
    period = data.frequency if seasonal is None else whole_number(seasonal, "seasonal", 1)
    transform, structure = PowerTransform(gamma, m), read_model(fitted_model(model), period)
    y = transform.apply(data.values)
    inputs, names = _inputs(xreg_in, y.size, number_forecasts)
    regressors = with_constant(structure, inputs)
    fit = fit_model(y, structure, regressors[: y.size])
    forecasts = transform.invert(_forecasts(y, regressors, fit, pred_level))
    acf = sample_acf(fit.evaluation.errors, last_lag)
    analysis = _Analysis(data, transform, fit, names, acf, forecasts, pred_level)
    _report(analysis)
    _residual_page(analysis, period, seasonal_label)
    _forecast_page(analysis, x_limits, y_limits)
    extras = {
        "resid": data.aligned(analysis.residuals),
        "fitted": data.aligned(transform.invert(analysis.fitted)),
        "forecasts": analysis.forecast_table(),
    }
    fields = fit_fields(fit, replace(data, values=y), regressors[: y.size], "y.trans")
    return r_list(fields | extras, cls="arima.mle")


def _report(analysis: _Analysis) -> None:
    fit = analysis.fit
    write(f"ARIMA estimation results:\nSeries: y.trans\nModel: {component_listing(fit.model)}\n")
    # The course's output calls the plain AIC "AICc".
    print_figure("AICc:", fit.aic)
    print_figure("-2(Log Likelihood):", fit.evaluation.deviance)
    print_figure("S:", fit.evaluation.sigma2**0.5)
    if fit.free_count:
        print_section("Parameter Estimation Results", _estimates(fit))
    _report_regression(analysis)
    if fit.covariance is not None:
        labels, errors = free_labels(fit.model), np.sqrt(np.diag(fit.covariance))
        correlations = fit.covariance / np.outer(errors, errors)
        print_section("Variance-Covariance matrix", matrix(fit.covariance, labels, labels))
        print_section("Correlation matrix", matrix(correlations, labels, labels))
    print_section("Ljung-Box Statistics", _ljung_box(analysis))
    print_section("ACF", correlogram_table("ACF", analysis.residual_acf))
    if analysis.forecasts.size:
        print_section("Forecasts", analysis.forecast_table())


def _estimates(fit: SplusFit) -> Vector:
    values = fit.model.coefficients[fit.model.free]
    unknown = np.full(values.size, NA_REAL)
    errors = unknown if fit.covariance is None else np.sqrt(np.diag(fit.covariance))
    columns = {"MLE": values, "se": errors, "t.ratio": values / errors}
    limits = {"95% lower": values - 1.96 * errors, "95% upper": values + 1.96 * errors}
    return table(columns | limits, free_labels(fit.model))


def _report_regression(analysis: _Analysis) -> None:
    evaluation, first = analysis.fit.evaluation, int(analysis.has_constant)
    if analysis.has_constant:
        # As in the course, this standard error ignores the autocorrelation.
        constant, error = evaluation.regression[0], (evaluation.sigma2 / evaluation.size) ** 0.5
        write("\n")
        print_figure("Constant term:", constant)
        print_figure("Standard error:", error)
        print_figure("t-ratio:", constant / error)
    if analysis.input_names:
        values = evaluation.regression[first:]
        errors = np.sqrt(np.diag(evaluation.regression_covariance()))[first:]
        columns = {"MLE": values, "se": errors, "t.ratio": values / errors}
        print_section("Regression coefficients", table(columns, analysis.input_names))


def _ljung_box(analysis: _Analysis) -> Vector:
    free, last = analysis.fit.free_count, analysis.residual_acf.values.size
    lags = np.arange(max(6, free + 3), last + 1)
    statistics = portmanteau(analysis.residuals, last)[lags - 1]
    p_values = ChiSquared((lags - free).astype(float)).probability(statistics, lower_tail=False)
    return table({"dof": lags - free, "Ljung-Box": statistics, "p-value": p_values})


def _residual_page(analysis: _Analysis, period: float, in_seasons: bool) -> None:
    data, residuals, fitted = analysis.data, analysis.residuals, analysis.fitted
    times, reach = data.times(analysis.fit.conditioned), panels.span(residuals, -residuals)
    with panels.page([[1, 1], [2, 3]], data.title, analysis.caption):
        panels.frame(panels.span(times), reach, "Residuals over time", data.time_units, "Residual")
        panels.zero_line()
        panels.trace(times, residuals)
        heading = "Residuals against fitted values"
        panels.frame(panels.span(fitted), reach, heading, "Fitted value", "Residual")
        panels.zero_line()
        panels.dots(fitted, residuals)
        panels.correlogram_panel(
            analysis.residual_acf, "Residual ACF", "ACF", period=period, in_seasons=in_seasons
        )


def _forecast_page(
    analysis: _Analysis, x_limits: list[float] | None, y_limits: list[float] | None
) -> None:
    data, (lower, mean, upper) = analysis.data, analysis.forecasts
    fitted = analysis.transform.invert(analysis.fitted)
    ahead = data.times(data.values.size, mean.size)
    if y_limits is None:
        low, high = panels.span(data.values, fitted, lower, mean, upper)
        y_limits = [low, high + 0.1 * (high - low)]  # Room for the key.
    with panels.page([[1], [2]], data.title, analysis.caption, heights=[1.5, 1]):
        x_limits = x_limits or panels.span(data.times(), ahead)
        heading = "Data, fitted values and forecasts"
        panels.frame(x_limits, y_limits, heading, data.time_units, data.units)
        known = np.isfinite(lower + upper)
        outline = np.append(ahead[known], ahead[known][::-1])
        band = np.append(lower[known], upper[known][::-1])
        call("polygon", outline, band, col=panels.BAND, border=panels.BAND)
        for limit in (lower, upper):
            call("lines", ahead, limit, col=panels.BLUE, lty=2)
        call("lines", data.times(analysis.fit.conditioned), fitted, col=panels.ORANGE, lwd=1.5)
        panels.trace(data.times(), data.values, panels.INK)
        panels.trace(ahead, mean)
        _key(analysis.level)
        heading = "Normal probability plot of the residuals"
        panels.probability_panel(analysis.residuals, heading, "Residual")


def _key(level: float) -> None:
    """All entries take the width of the last, whose blanks therefore keep them apart."""
    call(
        "legend",
        "top",
        legend=["Data", "Fitted", "Forecast", f"{100 * level:g}% limits    "],
        col=[panels.INK, panels.ORANGE, panels.BLUE, panels.BLUE],
        lty=[1, 1, 1, 2],
        pch=[16, NA_REAL, 16, NA_REAL],
        lwd=1.5,
        pt_cex=0.7,
        horiz=True,
        bty="n",
        cex=0.95,
    )
