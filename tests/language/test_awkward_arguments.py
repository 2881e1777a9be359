"""Every builtin, given awkward arguments, returns a value or raises an R error that names one.

Each function gets every awkward value as all its required arguments. Then single arguments, drawn
at random, are made awkward in a call with ordinary values, and in one that is known to work: the
help page's example, or for a method a call on an object of its class. RLIKE_FUZZ_SEED picks other
calls, and RLIKE_FUZZ_CALLS says how many to draw: 1000 makes them all.

The name may stand in R's text or in the hint after it, and text may be named by quoting it, as in
"cannot open 'zq'". Where the call works without the awkward argument, that is the one to be named.
"""

import io
import os
import random
import re
import traceback
from itertools import product
from typing import NamedTuple

import pytest

from rlike.runtime.arguments import as_tags, matched_call
from rlike.runtime.errors import InternalError, Jump
from rlike.runtime.packages import installed_packages
from rlike.runtime.toplevel import run_top_level
from rlike.shell.hints import hint_for
from rlike.syntax import deparse, parse, quote_name
from rlike.values import MISSING, Call, RError
from rlike_builtins.grDevices.frontend import no_plots
from rlike_builtins.utils.help import pages_of

AWKWARD = ["NULL", "NA", "numeric(0)", '"zq"', 'list(1, "zq")', "-1"]
QUOTED_VALUE = re.compile("['\"\u2018]zq['\"\u2019]")
NAMES_ITS_CAUSE = re.compile(
    "^(unused argument|object '.*' not found|plot.new has|cannot open the)"
)
ORDINARY = ["series", "2", "c(0.5, 0.2, 0.3)"]
SETUP = "series <- window(UKgas, end = c(1964, 4)); graphics.off(); plot(1)"
OBJECTS = {
    "ts": "series",
    "mts": "window(EuStockMarkets, end = 1991.6)",
    "msts": "forecast::msts(lh, c(3, 6))",
    "default": "as.numeric(series)",
    "matrix": "as.matrix(head(cars))",
    "data.frame": "head(warpbreaks)",
    "factor": "head(warpbreaks$wool)",
    "table": "table(warpbreaks[2:3])",
    "formula": "lh ~ I(lh > 2)",
    "Date": 'as.Date("2020-01-31") + 0:3',
    "difftime": 'as.difftime(1:3, units = "days")',
    **dict.fromkeys(["POSIXct", "POSIXt"], 'as.POSIXct("2020-01-31", "UTC") + 0:3'),
    "POSIXlt": 'as.POSIXlt("2020-01-31", "UTC")',
    "zoo": "zoo::as.zoo(series)",
    "yearmon": "zoo::as.yearmon(2020 + 0:3 / 12)",
    "yearqtr": "zoo::as.yearqtr(2020 + 0:3 / 4)",
    "lm": "lm(dist ~ speed, cars)",
    "glm": "glm(am ~ wt, binomial, mtcars)",
    "nls": "nls(dist ~ a * speed^b, cars, list(a = 1, b = 1))",
    "loess": "loess(dist ~ speed, cars)",
    "prcomp": "prcomp(cars)",
    "htest": "Box.test(lh)",
    "density": "density(lh)",
    "acf": "acf(lh, plot = FALSE)",
    "spec": "spec.pgram(lh, plot = FALSE)",
    "ar": "ar(lh)",
    "arima0": "arima0(lh, c(1, 0, 0))",
    "Arima": "arima(lh, c(1, 0, 0))",
    "forecast_ARIMA": "forecast::Arima(lh, c(1, 0, 0))",
    "decomposed.ts": "decompose(series)",
    "stl": 'stl(series, "periodic")',
    "mstl": "forecast::mstl(series)",
    "stlm": 'forecast::stlm(series, etsmodel = "ANN")',
    "HoltWinters": "HoltWinters(series, 0.5, 0.1, 0.1)",
    "StructTS": 'StructTS(Nile, "level")',
    "ets": 'forecast::ets(lh, "ANN")',
    "tslm": "forecast::tslm(series ~ trend)",
    "lagwalk": "forecast::naive(series)$model",
    "forecast": "forecast::naive(series)",
    "arma": "tseries::arma(lh, c(1, 0))",
    "garch": "tseries::garch(diff(lh), c(0, 1), trace = FALSE)",
    "varest": "vars::VAR(cbind(mdeaths, fdeaths))",
}
RANDOM_CALLS = int(os.environ.get("RLIKE_FUZZ_CALLS", "6"))
SEED = os.environ.get("RLIKE_FUZZ_SEED", "1")
ENDLESS = ("repeat", "while")
# These fail whatever their arguments, when called at the top level.
ALWAYS_FAIL = ("stop", "return", "arima0.diag")


class Trial(NamedTuple):
    """The arguments of a call, and of the same call before `culprit` was made awkward."""

    given: dict
    control: dict | None = None
    culprit: str | None = None


def trials_of(page):
    formals = page.function.formals
    required = [name for name, default in formals.items() if default is MISSING][:3]
    required = required or [*formals][:1]
    chance = random.Random(f"{SEED} {page.name}")
    trials = [Trial({})]
    for value in AWKWARD if formals else ():
        trials += [Trial({required[0]: value}), Trial(dict.fromkeys(required, value))]
    working = working_arguments(page)
    changes = list(product(formals, AWKWARD)) if len(formals) > 1 else []
    for culprit, value in chance.sample(changes, min(RANDOM_CALLS, len(changes))):
        ordinary = {name: chance.choice(ORDINARY) for name in required if name != "..."}
        ordinary |= {} if required[0] == "..." else {required[0]: "series"}
        controls = filter(None, (ordinary, working))
        trials += [Trial(control | {culprit: value}, control, culprit) for control in controls]
    return {call_text(page, trial.given): trial for trial in trials}


def working_arguments(page):
    """Arguments for the function, by name. The objects that they refer to are made here."""
    names = page.function.names
    kinds = [kind for kind in OBJECTS if page.name.endswith(f".{kind}")]
    if len(names) < 2:
        return None
    if kinds and names[0] != "..." and not page.examples:
        error_of(f"object <- {OBJECTS[max(kinds, key=len)]}")
        return {names[0]: "object"}
    for example in page.examples:
        for statement in parse("\n".join(example.code)):
            if call := call_to(page.name, statement):
                matched = matched_call(call.fn, names, call.args, as_tags(call.names)).items()
                return {name or f"..{i}": deparse(arg) for i, (name, arg) in enumerate(matched)}
            error_of(deparse(statement))
    return None


def call_to(name, expr):
    if not isinstance(expr, Call):
        return None
    if expr.head == name:
        return expr
    return next(filter(None, (call_to(name, arg) for arg in expr.args)), None)


def call_text(page, given):
    arguments = (
        v if name[:2] == ".." else f"{quote_name(name)} = {v}" for name, v in given.items()
    )
    return f"{page.package}::{quote_name(page.name)}({', '.join(arguments)})"


def error_of(code):
    try:
        run_top_level(parse(code)[0], show=False)
    except RError as error:
        return error
    except Jump:
        pass
    return None


def mentions(text, names):
    return any(re.search(rf"(?<![\w.]){re.escape(name)}(?!\w|\.\w)", text) for name in names)


def is_from_callback(error):
    return any(call.head == "FUN" for call in error.stack)


def is_misleading(page, trial, error, text):
    """A function may find fault with another of its arguments, in the light of the awkward one."""
    if trial.culprit in (None, "...") or mentions(text, [trial.culprit]):
        return False
    if trial.given[trial.culprit] == deparse(page.function.formals[trial.culprit]):
        return False
    if error.failed_call and error.failed_call.direct and mentions(error.message, trial.given):
        return False
    return error_of(call_text(page, trial.control)) is None


def fault_in(page, code, trial):
    error = error_of(code)
    if error is None:
        return None
    if isinstance(error, InternalError):
        where = traceback.extract_tb(error.__cause__.__traceback__)
        ours = [frame for frame in where if "site-packages" not in frame.filename][-1]
        return f"{code}: {error.message} at {os.path.basename(ours.filename)}:{ours.lineno}"
    # With no argument given, there may be none to name.
    if page.name in ALWAYS_FAIL or (not trial.given and "..." in page.function.formals):
        return None
    text = f"{error.message} {hint_for(error) or ''}"
    if QUOTED_VALUE.search(text) or NAMES_ITS_CAUSE.search(text) or is_from_callback(error):
        return None
    if is_misleading(page, trial, error, text):
        return f"{code}: `{trial.culprit}` is not named in: {text}"
    # After dispatch the arguments go by the method's names.
    names = [*page.function.formals, *(error.failed_call.arguments if error.failed_call else ())]
    if page.function.formals and not mentions(text, names):
        return f"{code}: no argument is named in: {text}"
    return None


@pytest.mark.parametrize("package", installed_packages())
def test_a_value_or_an_error_that_names_the_argument(r, monkeypatch, package):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    monkeypatch.setattr("os.environ", {**os.environ, "HOME": os.getcwd()})
    interpreter, faults = r.interpreter, []
    interpreter.stdout = interpreter.stderr = lambda text: None
    no_plots(interpreter)
    r(f"library({package})")
    options = dict(interpreter.options)
    for page in pages_of(package):
        if page.name in ENDLESS:
            continue
        interpreter.options = dict(options)
        interpreter.global_env.vars.clear()
        interpreter.global_env.locked = None
        r(SETUP)
        faults += filter(None, (fault_in(page, *item) for item in trials_of(page).items()))
    assert not faults, "\n".join(faults)
