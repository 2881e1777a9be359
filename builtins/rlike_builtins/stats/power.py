"""The power of a t-test, and the sample size that it needs."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics.brent import find_root
from rlike.runtime import Floats, builtin, call, write
from rlike.values import RError, Value, as_float, as_string, as_strings, field, fields, r_list

_NOTES = {
    "two.sample": "n is number in *each* group",
    "paired": "n is number of *pairs*, sd is std.dev. of *differences* within pairs",
}
_TITLES = {"two.sample": "Two-sample", "one.sample": "One-sample", "paired": "Paired"}
_SIDED = {"two.sided": 2, "one.sided": 1}


def _power(known: dict[str, float], samples: int, sides: int, strict: bool) -> float:
    df = max(1e-7, known["n"] - 1) * samples
    cut = as_float(call("qt", known["sig.level"] / sides, df, lower_tail=False))
    shift = np.sqrt(known["n"] / samples) * known["delta"] / known["sd"]
    above = as_float(call("pt", cut, df, ncp=shift, lower_tail=False))
    return above + (as_float(call("pt", -cut, df, ncp=shift)) if strict and sides == 2 else 0.0)


def _solve(gap: Callable[[float], float], name: str, known: dict[str, float], tol: float) -> float:
    """The value of the unknown at which `gap` is zero, searched for over R's ranges."""
    low, high = {
        "n": (2.0, 1e7),
        "sd": (known["delta"] * 1e-7, known["delta"] * 1e7),
        "delta": (known["sd"] * 1e-7, known["sd"] * 1e7),
        "sig.level": (1e-10, 1 - 1e-10),
    }[name]
    if not gap(low) * gap(high) <= 0:
        raise RError(f"no value of '{name}' gives that power")
    return find_root(gap, low, high, tol).x


@builtin(
    "power.t.test(n = NULL, delta = NULL, sd = 1, sig.level = 0.05, power = NULL,"
    ' type = c("two.sample", "one.sample", "paired"), alternative = c("two.sided", "one.sided"),'
    " strict = FALSE, tol = .Machine$double.eps^0.25)"
)
def power_t_test(
    n: Floats | None,
    delta: Floats | None,
    sd: Floats | None,
    level: Floats | None,
    power: Floats | None,
    kind: Literal["two.sample", "one.sample", "paired"],
    alternative: Literal["two.sided", "one.sided"],
    strict: bool,
    tol: float,
) -> Value:
    """Find whichever of `n`, `delta`, `sd`, `sig.level` and `power` is NULL from the others.

    > round(power.t.test(delta = 1, power = 0.9)$n, 2)
    [1] 22.02
    """
    if delta is not None and alternative == "two.sided":
        delta = np.abs(delta)
    given = {"n": n, "delta": delta, "sd": sd, "sig.level": level, "power": power}
    unknown = [name for name, values in given.items() if values is None]
    if len(unknown) != 1:
        raise RError("exactly one of 'n', 'delta', 'sd', 'power', and 'sig.level' must be NULL")
    for name, values in (("sig.level", level), ("power", power)):
        if values is not None and not ((values >= 0) & (values <= 1)).all():
            raise RError(f"'{name}' must be numeric in [0, 1]")
    design = 1 + (kind == "two.sample"), _SIDED[alternative], strict

    def answer(known: dict[str, float]) -> float:
        if unknown == ["power"]:
            return _power(known, *design)

        def gap(value: float) -> float:
            return _power({**known, unknown[0]: value}, *design) - known["power"]

        return _solve(gap, unknown[0], known, tol)

    columns = [np.ones(1) if values is None else values for values in given.values()]
    size = max(map(len, columns)) if all(map(len, columns)) else 0
    cases = zip(*(np.resize(column, size) for column in columns))
    given[unknown[0]] = np.array([answer(dict(zip(given, case))) for case in cases])
    about = {"note": _NOTES.get(kind), "method": f"{_TITLES[kind]} t test power calculation"}
    return r_list({**given, "alternative": alternative, **about}, cls="power.htest")


@builtin('print.power.htest(x, digits = getOption("digits"), ...)', visible=False)
def print_power(x: Value, digits: int) -> Value:
    """Print the settings and the result of a power calculation."""
    write(f"\n     {as_string(field(x, 'method'))} \n\n")
    for name, value in fields(x).items():
        if name not in ("method", "note"):
            write(f"{name:>15} = {', '.join(as_strings(call('format', value, digits=digits)))}\n")
    note = field(x, "note")
    write("\n" if note is None else f"\nNOTE: {as_string(note)}\n\n")
    return x
