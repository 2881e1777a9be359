"""Portmanteau tests with a free choice of the degrees of freedom."""

from typing import Literal

from rlike.runtime import Context, builtin, call
from rlike.values import Value, as_string, double, fields, length, r_list
from rlike_builtins.stats.model_tools import number_text


@builtin(
    'AutocorTest(x, lag = ceiling(log(length(x))), type = c("Ljung-Box", "Box-Pierce", "rank"),'
    " df = lag)"
)
def autocorrelation_test(
    ctx: Context, x: Value, lag: float, kind: Literal["Ljung-Box", "Box-Pierce", "rank"], df: float
) -> Value:
    """`Box.test` with `df` degrees of freedom. "rank" is the Ljung-Box test of the ranks.

    > round(AutocorTest(lh, lag = 5)$statistic, 2)
    X-squared
        22.67
    """
    tested = call("rank", x) if kind == "rank" else x
    parts = fields(call("Box.test", tested, lag, "Ljung-Box" if kind == "rank" else kind))
    parts["data.name"] = ctx.label("x")
    if df != lag:
        parts["parameter"] = double([df], names="df")
        parts["p.value"] = call("pchisq", parts["statistic"], df, lower_tail=False)
        parts["method"] = f"{as_string(parts['method'])} (lag = {number_text(lag)})"
    return r_list({**parts, "Total.observ": length(x)}, cls="htest")
