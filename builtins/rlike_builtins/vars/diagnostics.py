"""Tests on a fitted VAR."""

from typing import Literal

import numpy as np

from rlike.numerics import residual_tests
from rlike.numerics.distributions import ChiSquared, VarianceRatio
from rlike.numerics.multivariate import diagnostics
from rlike.runtime import Context, Dots, Strings, builtin, call, invalid, not_implemented, write
from rlike.syntax import parse_one
from rlike.values import (
    RError,
    Value,
    assign_field,
    double,
    field,
    fields,
    r_list,
    warning,
    with_attrs,
)
from rlike_builtins.stats.htest import htest
from rlike_builtins.stats.model_tools import call_text, components
from rlike_builtins.stats.ts_values import Times, column_names, series
from rlike_builtins.vars.fits import read_fit

# The call that vars makes for each equation, which printing shows.
_EFP_CALL = (
    "efp(formula = formula, data = data, type = type, h = h, dynamic = dynamic, rescale = rescale)"
)


def _chi_squared(statistic: float, freedom: float, method: str, data: str) -> Value:
    return htest(
        statistic={"Chi-squared": statistic},
        parameter={"df": freedom},
        p_value={"Chi-squared": 1 - float(ChiSquared(freedom).probability(statistic))},
        method=method,
        data_name=data,
    )


def _f_test(label: str, statistic: float, upper: int, lower: int, method: str, data: str) -> Value:
    return htest(
        statistic={label: statistic},
        parameter={"df1": upper, "df2": lower},
        p_value=1 - float(VarianceRatio(upper, lower).probability(statistic)),
        method=method,
        data_name=data,
    )


def _in_matrices(test: Value) -> Value:
    """Where vars finds a statistic by matrix algebra, scripts see it and its p-value as 1 × 1."""
    statistic = with_attrs(field(test, "statistic"), dim=[1, 1])
    p_value = with_attrs(field(test, "p.value"), dim=[1, 1], names=None)
    return assign_field(assign_field(test, "statistic", statistic), "p.value", p_value)


def _subject(ctx: Context) -> str:
    return f"Residuals of VAR object {ctx.label('x')}"


def _check(x: Value, tests: dict[str, object]) -> Value:
    return components({"resid": call("residuals", x), **tests}, cls="varcheck")


def _each_equation(x: Value, statistics: list[float], freedom: int, method: str) -> Value:
    names = column_names(call("residuals", x)) or []
    return r_list(
        {
            name: _chi_squared(statistic, freedom, method, f"Residual of {name} equation")
            for name, statistic in zip(names, statistics)
        }
    )


@builtin(
    "serial.test(x, lags.pt = 16, lags.bg = 5,"
    ' type = c("PT.asymptotic", "PT.adjusted", "BG", "ES"))'
)
def serial_test(
    ctx: Context,
    x: Value,
    lags_pt: int,
    lags_bg: int,
    kind: Literal["PT.asymptotic", "PT.adjusted", "BG", "ES"],
) -> Value:
    """Test a VAR's residuals for serial correlation: portmanteau, Breusch-Godfrey or its F form.

    > serial.test(VAR(cbind(mdeaths, fdeaths)), lags.pt = 12)$serial$parameter
    df
    44
    """
    fit, data = read_fit(x), _subject(ctx)
    model, k = fit.model, fit.model.dimension
    if kind.startswith("PT"):
        statistic = diagnostics.portmanteau(
            model.residuals, lags_pt, adjusted=kind == "PT.adjusted"
        )
        freedom = k**2 * (lags_pt - model.order) + k * fit.from_vecm
        test = _chi_squared(statistic, freedom, f"Portmanteau Test ({kind[3:]})", data)
    elif lags_bg < 1:
        raise invalid("lags.bg")
    elif kind == "BG":
        statistic = diagnostics.breusch_godfrey(model, lags_bg, fit.included)
        test = _chi_squared(statistic, lags_bg * k**2, "Breusch-Godfrey LM test", data)
    else:
        statistic, lower = diagnostics.edgerton_shukur(model, lags_bg, fit.included)
        method = "Edgerton-Shukur F test"
        test = _f_test("F statistic", statistic, lags_bg * k**2, lower, method, data)
    return _check(x, {"serial": test})


@builtin("normality.test(x, multivariate.only = TRUE)")
def normality_test(ctx: Context, x: Value, multivariate_only: bool) -> Value:
    """Jarque-Bera tests on a VAR's residuals, with skewness and kurtosis also on their own.

    > names(normality.test(VAR(cbind(mdeaths, fdeaths)))$jb.mul)
    [1] "JB"       "Skewness" "Kurtosis"
    """
    residuals, data = read_fit(x).model.residuals, _subject(ctx)
    k, (skewness, kurtosis) = residuals.shape[1], diagnostics.skewness_and_kurtosis(residuals)
    joint = {
        "JB": _chi_squared(skewness + kurtosis, 2 * k, "JB-Test (multivariate)", data),
        "Skewness": _chi_squared(skewness, k, "Skewness only (multivariate)", data),
        "Kurtosis": _chi_squared(kurtosis, k, "Kurtosis only (multivariate)", data),
    }
    single = None
    if not multivariate_only:
        statistics = [residual_tests.jarque_bera(column) for column in residuals.T]
        single = _each_equation(x, statistics, 2, "JB-Test (univariate)")
    return _check(x, {"jb.uni": single, "jb.mul": {k: _in_matrices(v) for k, v in joint.items()}})


@builtin("arch.test(x, lags.single = 16, lags.multi = 5, multivariate.only = TRUE)")
def arch_test(
    ctx: Context, x: Value, lags_single: int, lags_multi: int, multivariate_only: bool
) -> Value:
    """Lagrange multiplier tests for ARCH effects in a VAR's residuals.

    > arch.test(VAR(cbind(mdeaths, fdeaths)), lags.multi = 2)$arch.mul$parameter
    df
    18
    """
    residuals = read_fit(x).model.residuals
    products = residuals.shape[1] * (residuals.shape[1] + 1) // 2
    statistic = diagnostics.multivariate_arch(residuals, lags_multi)
    joint = _chi_squared(statistic, lags_multi * products**2, "ARCH (multivariate)", _subject(ctx))
    single = None
    if not multivariate_only:
        centred = residuals - residuals.mean(axis=0)
        statistics = [residual_tests.arch_multiplier(each, lags_single) for each in centred.T]
        single = _each_equation(x, statistics, lags_single, "ARCH test (univariate)")
    return _check(x, {"arch.uni": single, "arch.mul": joint})


@builtin("print.varcheck(x, ...)")
def print_varcheck(x: Value, dots: Dots) -> Value:
    """Print the tests on a VAR's residuals. As in vars, an explicit `print` shows them twice."""
    tests = {name: test for name, test in fields(x).items() if name != "resid"}
    for test in tests.values():
        call("print", test, dots)
    return r_list(tests)


@builtin(
    "causality(x, cause = NULL, vcov. = NULL, boot = FALSE, boot.runs = 100)",
    refuses="vcov. boot",
    ignores="boot.runs",
)
def causality(ctx: Context, x: Value, cause: Strings | None) -> Value:
    """Test whether the series in `cause` Granger-cause the others, and for instantaneous causality.

    > fit <- VAR(diff(cbind(BJsales, BJsales.lead)), p = 3)
    > c(causality(fit, cause = "BJsales.lead")$Granger$p.value) < 0.001
    [1] TRUE
    """
    fit, data = read_fit(x, allow_vecm=False), f"VAR object {ctx.label('x')}"
    if not fit.included.all():
        raise not_implemented("'causality' for a restricted VAR")
    if cause is None:
        cause = fit.names[:1]
        warning(
            "\nArgument 'cause' has not been specified;\n"
            f"using first variable in 'x$y' ({cause[0]}) as cause variable.\n"
        )
    if not cause or not set(cause) < set(fit.names):
        raise RError("Argument cause does not match variables names.\n")
    model, causes = fit.model, np.isin(fit.names, cause)
    first, second = (" ".join(np.array(fit.names)[group]) for group in (causes, ~causes))
    pairs = int(causes.sum() * (~causes).sum())
    granger = _f_test(
        "F-Test",
        diagnostics.granger_causality(model, causes),
        model.order * pairs,
        model.dimension * model.size - model.coefficients.size,
        f"Granger causality H0: {first} do not Granger-cause {second}",
        data,
    )
    method = f"H0: No instantaneous causality between: {first} and {second}"
    instant = _chi_squared(diagnostics.instantaneous_causality(model, causes), pairs, method, data)
    return r_list({"Granger": _in_matrices(granger), "Instant": _in_matrices(instant)})


@builtin(
    'stability(x, type = "OLS-CUSUM", h = 0.15, dynamic = FALSE, rescale = TRUE, ...)',
    refuses="type dynamic",
    ignores="h rescale",
)
def stability(x: Value) -> Value:
    """The cumulated residuals of each equation of a VAR. `plot` shows whether they stay in bounds.

    > cusum <- stability(VAR(cbind(mdeaths, fdeaths)))$stability$mdeaths$process
    > max(abs(cusum)) < 1.358
    [1] TRUE
    """
    fit = read_fit(x, allow_vecm=False)
    size, processes = fit.model.size, {}
    rows = ["", *map(str, range(1, size + 1))]
    spreads = np.sqrt(size * np.diag(fit.forecast_covariance))
    for name, residuals, spread in zip(fit.names, fit.model.residuals.T, spreads):
        sums = double(np.cumsum(np.append(0.0, residuals)) / spread, names=rows)
        process = series(sums, Times(0.0, 1.0, size))
        parts = {"process": process, "type": "OLS-CUSUM", "type.name": "OLS-based CUSUM test"}
        processes[name] = r_list(parts | {"call": parse_one(_EFP_CALL)}, cls="efp")
    return r_list(
        {"stability": processes, "names": fit.names, "K": len(fit.names)}, cls="varstabil"
    )


@builtin("print.varstabil(x, ...)", visible=False)
def print_varstabil(x: Value) -> Value:
    """Name the fluctuation process of each equation."""
    call("print", field(x, "stability"))
    return x


@builtin("print.efp(x, ...)", visible=False)
def print_efp(x: Value) -> Value:
    """Name a fluctuation process."""
    write(f"\nEmpirical Fluctuation Process: {field(x, 'type.name')} \n\n")
    write(f"Call: {call_text(field(x, 'call'))}\n\n")
    return x
