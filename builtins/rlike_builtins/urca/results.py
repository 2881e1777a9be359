"""The objects that urca's tests return: how they are built, shown, summarised and plotted."""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np

from rlike.runtime import (
    Floats,
    builtin,
    call,
    evaluate_own,
    print_value,
    write,
    write_lines,
)
from rlike.syntax import parse_one
from rlike.values import (
    RError,
    S4Object,
    Value,
    as_floats,
    as_int,
    as_string,
    attr,
    attrs_of,
    character,
    explicit_class,
    field,
    to_r,
)
from rlike_builtins.stats.model_tools import number_text

_SUMMARY_SLOTS = (
    "classname test.name testreg teststat cval bpoint signif model type auxstat lag H A lambda"
    " pval V W P"
)


def formal_object(name: str, slots: Mapping[str, Any]) -> S4Object:
    values = {slot: to_r(value) for slot, value in slots.items()}
    return S4Object({**values, "class": character([name], package="urca")})


def evaluate_with(code: str, variables: Mapping[str, Any]) -> Value:
    """Run a regression among variables whose names its printed call and table must show."""
    return evaluate_own(parse_one(code), variables)


def _text(x: Value, slot: str) -> str:
    return as_string(attr(x, slot))


def _statistics(x: Value) -> str:
    return " ".join(map(number_text, as_floats(call("round", attr(x, "teststat"), 4))))


def _banner(x: Value, suffix: str) -> None:
    title = f"# {_text(x, 'test.name')}{suffix} #"
    write_lines(["", "#" * len(title) + " ", title + " ", "#" * len(title) + " ", ""])


def _section(heading: str, content: Value) -> None:
    write(heading)
    print_value(content)
    write("\n")


@builtin(
    "print.ur.df(x, ...)",
    visible=False,
    aliases="print.ur.kpss print.ur.pp print.ur.ers print.ur.za print.ca.jo print.ca.po",
)
def print_test(x: Value) -> Value:
    """Print the name and the statistic of one of urca's tests."""
    _banner(x, " Unit Root / Cointegration Test")
    write(f"The value of the test statistic is: {_statistics(x)} \n\n")
    return x


@builtin(
    "summary.ur.kpss(object, ...)",
    aliases="summary.ur.df summary.ur.pp summary.ur.ers summary.ur.za summary.ca.jo summary.ca.po",
)
def summary_test(x: Value) -> Value:
    """The regression, statistics and critical values of one of urca's tests."""
    slots = {slot: attrs_of(x).get(slot) for slot in _SUMMARY_SLOTS.split()}
    return formal_object("sumurca", slots | {"classname": explicit_class(x)[0]})


@builtin("print.sumurca(x, ...)", visible=False)
def print_summary(x: Value) -> Value:
    """Print the summary of one of urca's tests."""
    kind = _text(x, "classname")
    _banner(x, "" if kind == "ca.jo" else " Unit Root Test")
    _REPORTS[kind](x)
    return x


def _report_dickey_fuller(x: Value) -> None:
    _section(f"Test regression {_text(x, 'model')} \n\n", attr(x, "testreg"))
    write(f"Value of test-statistic is: {_statistics(x)} \n\n")
    _section("Critical values for test statistics: \n", attr(x, "cval"))


def _report_kpss(x: Value) -> None:
    write(f"Test is of type: {_text(x, 'type')} with {_text(x, 'lag')} lags. \n\n")
    write(f"Value of test-statistic is: {_statistics(x)} \n\n")
    _section("Critical value for a significance level of: \n", attr(x, "cval"))


def _report_phillips_perron(x: Value) -> None:
    _section(f"Test regression {_text(x, 'model')} \n\n", attr(x, "testreg"))
    finding = f"Value of test-statistic, type: {_text(x, 'type')}  is: {_statistics(x)} \n\n"
    _section(finding, attr(x, "auxstat"))
    if _text(x, "type") == "Z-tau":
        _section("Critical values for Z statistics: \n", attr(x, "cval"))


def _report_gls(x: Value) -> None:
    write(f"Test of type {_text(x, 'type')} \ndetrending of series {_text(x, 'model')} \n\n")
    if attr(x, "testreg") is not None:
        _section("", attr(x, "testreg"))
    write(f"Value of test-statistic is: {_statistics(x)} \n\n")
    _section(f"Critical values of {_text(x, 'type')} are:\n", attr(x, "cval"))


def _report_zivot_andrews(x: Value) -> None:
    _section("", call("summary", attr(x, "testreg")))
    critical = zip((0.01, 0.05, 0.1), map(number_text, as_floats(attr(x, "cval"))))
    write(f"Teststatistic: {_statistics(x)} \n")
    write(f"Critical values: {' '.join(f'{level}= {value}' for level, value in critical)} \n\n")
    write(f"Potential break point at position: {_text(x, 'bpoint')} \n\n")


def rank_hypotheses(series: int) -> list[str]:
    return [f"r <= {rank} |" for rank in range(series - 1, 0, -1)] + ["r = 0  |"]


def _report_johansen(x: Value) -> None:
    write(f"Test type: {_text(x, 'type')} , {_text(x, 'model')} \n\n")
    _section("Eigenvalues (lambda):\n", attr(x, "lambda"))
    if attr(x, "cval") is None:
        rows = [rank_hypotheses(as_int(attr(x, "P"))), None]
        _section("Values of test statistic\n\n", call("matrix", attr(x, "teststat"), dimnames=rows))
    else:
        results = call("cbind", call("round", attr(x, "teststat"), 2), attr(x, "cval"))
        results = call("colnames<-", results, ["test", "10pct", "5pct", "1pct"])
        _section("Values of teststatistic and critical values of test:\n\n", results)
    relations = "Eigenvectors, normalised to first column:\n(These are the cointegration relations)"
    _section(f"{relations}\n\n", attr(x, "V"))
    _section("Weights W:\n(This is the loading matrix)\n\n", attr(x, "W"))


_REPORTS = {
    "ur.df": _report_dickey_fuller,
    "ur.kpss": _report_kpss,
    "ur.pp": _report_phillips_perron,
    "ur.ers": _report_gls,
    "ur.za": _report_zivot_andrews,
    "ca.po": _report_gls,
    "ca.jo": _report_johansen,
}


def _residual_page(
    residuals: Floats, heading: str = "Residuals", fit: tuple[Floats, str] | None = None
) -> None:
    """Residuals above their correlograms; `fit` adds the observed values, with a title, on top."""
    cells: Iterable[list[int]] = [[1, 1], [2, 3]] if fit is None else [[1, 1], [2, 2], [3, 4]]
    before = call("par", ["mfrow", "cex"])
    try:
        call("layout", np.array(cells))
        if fit is not None:
            call("plot.ts", fit[0], main=fit[1], xlab="", ylab="Actual and fitted values")
            call("lines", fit[0] - residuals, col="seagreen")
        call("plot.ts", residuals, main=heading, xlab="", ylab="")
        call("abline", h=0.0, col="red")
        call("acf", residuals, main="Autocorrelations of Residuals")
        call("pacf", residuals, main="Partial Autocorrelations of Residuals")
    finally:
        call("par", before)


@builtin("plot.ur.df(x, ...)", visible=False)
def plot_dickey_fuller(x: Value) -> None:
    """The residuals of a Dickey-Fuller regression, with their ACF and PACF."""
    _residual_page(as_floats(attr(x, "res")))


@builtin("plot.ur.kpss(x, ...)", visible=False)
def plot_kpss(x: Value) -> None:
    """The residuals of a KPSS test, with their ACF and PACF."""
    kind, lags = _text(x, "type"), _text(x, "lag")
    heading = f"Residuals from test regression of type: {kind}  with {lags} lags"
    _residual_page(as_floats(attr(x, "res")), heading)


@builtin("plot.ur.pp(x, ...)", visible=False)
def plot_phillips_perron(x: Value) -> None:
    """The fit and the residuals of a Phillips-Perron regression."""
    fit = as_floats(attr(x, "y")), f"Diagram of fit for model {_text(x, 'model')}"
    _residual_page(as_floats(attr(x, "res")), fit=fit)


@builtin("plot.ur.ers(x, ...)", visible=False)
def plot_gls(x: Value) -> None:
    """The fit and the residuals of a DF-GLS regression."""
    if attr(x, "testreg") is None:
        raise RError("No plot method for P-test available")
    residuals = as_floats(field(attr(x, "testreg"), "residuals"))
    changes = np.diff(as_floats(attr(x, "yd")))[-residuals.size :]
    _residual_page(residuals, fit=(changes, "Diagram of fit for test regression"))
