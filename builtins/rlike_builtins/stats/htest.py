"""The result of a hypothesis test (class "htest") and how it prints."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from typing import TYPE_CHECKING, Any, Literal

from rlike.numerics.chi_squared_tail import chi_squared_tail
from rlike.runtime import Dots, builtin, call, write
from rlike.values import (
    Value,
    Vector,
    as_float,
    as_floats,
    as_string,
    as_strings,
    attr,
    dollar,
    double,
    integer,
    length,
    names_of,
)
from rlike_builtins.stats.model_tools import (
    components,
    named_numbers,
    number_text,
    number_texts,
    write_wrapped,
)

if TYPE_CHECKING:  # importing SciPy would slow every test that can do without it
    from rlike.numerics.distributions import Distribution

Alternative = Literal["two.sided", "less", "greater"]
_RELATIONS = {"two.sided": "not equal to", "less": "less than", "greater": "greater than"}


def htest(**parts: Any) -> Vector:
    """A test result with these components, in this order.

    `p_value` stands for `p.value`, a dict for named numbers, and None for no such component.
    """
    return components(
        {
            name.replace("_", "."): named_numbers(part) if isinstance(part, Mapping) else part
            for name, part in parts.items()
        },
        cls="htest",
    )


def interval(ends: Iterable[float], level: float) -> Vector:
    """The `conf.int` component."""
    return double(list(ends), **{"conf.level": level})


def upper_tail(distribution: Distribution, statistic: Any) -> float:
    return float(distribution.probability(statistic, lower_tail=False))


def sided(below: float, above: float, alternative: str) -> float:
    """The p-value, given the probabilities of a statistic as low and as high as the one seen."""
    return {"less": below, "greater": above}.get(alternative, min(2 * min(below, above), 1.0))


def tail_area(distribution: Distribution, statistic: float, alternative: str) -> float:
    """The p-value of a statistic that has this continuous distribution under the null."""
    below = float(distribution.probability(statistic))
    return sided(below, upper_tail(distribution, statistic), alternative)


def tail_risks(alternative: str, level: float) -> tuple[float, float]:
    """The chances that the truth lies below and above a confidence interval."""
    risk = 1 - level
    return {"less": (0.0, risk), "greater": (risk, 0.0)}.get(alternative, (risk / 2, risk / 2))


@builtin('print.htest(x, digits = getOption("digits"), prefix = "\\t", ...)', visible=False)
def print_htest(x: Value, digits: int, prefix: str, dots: Dots) -> Value:
    """Print the result of a test."""
    write("\n")
    write_wrapped(dollar(x, "method"), prefix)
    write(f"\ndata:  {''.join(as_strings(dollar(x, 'data.name')))}\n")
    write_wrapped(", ".join(_findings(x, digits)))
    _write_alternative(x, digits, dots)
    limits = dollar(x, "conf.int")
    if limits is not None:
        level = number_text(100 * as_float(attr(limits, "conf.level")))
        ends = " ".join(number_texts(as_floats(limits)[:2], digits))
        write(f"{level} percent confidence interval:\n {ends}\n")
    if dollar(x, "estimate") is not None:
        write("sample estimates:\n")
        call("print", dollar(x, "estimate"), dots, digits=digits)
    write("\n")
    return x


def _findings(x: Value, digits: int) -> list[str]:
    findings = []
    for part in (dollar(x, "statistic"), dollar(x, "parameter")):
        if part is not None:
            texts = as_strings(call("format", part, digits=max(1, digits - 2)))
            findings += [f"{n} = {t}" for n, t in zip(names_of(part) or [""] * len(texts), texts)]
    if dollar(x, "p.value") is not None:
        for text in as_strings(call("format.pval", dollar(x, "p.value"), max(1, digits - 3))):
            findings.append(f"p-value {text}" if text.startswith("<") else f"p-value = {text}")
    return findings


def _write_alternative(x: Value, digits: int, dots: Dots) -> None:
    if dollar(x, "alternative") is None:
        return
    alternative, null = "".join(as_strings(dollar(x, "alternative"))), dollar(x, "null.value")
    if length(null) == 1:
        value = number_text(as_float(null))
        subject = as_string(attr(null, "names"))
        alternative = f"true {subject} is {_RELATIONS.get(alternative, '')} {value}"
    write(f"alternative hypothesis: {alternative}\n")
    if length(null) > 1:
        write("null values:\n")
        call("print", null, dots, digits=digits)


def chi_squared_result(
    name: str, statistic: float, df: float, method: str, data_name: str, **parts: Any
) -> Vector:
    """A test that rejects for large values of a chi-squared statistic."""
    return htest(
        statistic={name: statistic},
        parameter=integer([df], names="df") if isinstance(df, int) else {"df": df},
        p_value=chi_squared_tail(statistic, df),
        method=method,
        data_name=data_name,
        **parts,
    )
