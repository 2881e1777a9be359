"""Every builtin, given awkward arguments, returns a value or raises an R error.

RLIKE_FUZZ_SEED picks other calls. Each function gets every awkward value as all its required
arguments; then, with ordinary values for those, awkward values for arguments drawn at random.
"""

import io
import os
import random
import traceback

import pytest

from rlike.runtime.errors import InternalError, Jump
from rlike.runtime.packages import installed_packages
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import parse, quote_name
from rlike.values import MISSING, RError
from rlike_builtins.grDevices.frontend import no_plots
from rlike_builtins.utils.help import pages_of

AWKWARD = ["NULL", "NA", "numeric(0)", '"zq"', 'list(1, "zq")', "-1"]
ORDINARY = ["series", "2", "c(0.5, 0.2, 0.3)"]
SETUP = "series <- window(UKgas, end = c(1964, 4))"
RANDOM_CALLS = 6
SEED = os.environ.get("RLIKE_FUZZ_SEED", "1")


def calls_to(page):
    if page.name in ("repeat", "while"):
        return []  # An endless loop is the right answer.
    formals = page.function.formals
    required = [name for name, default in formals.items() if default is MISSING][:3] or [*formals][
        :1
    ]
    chance = random.Random(f"{SEED} {page.name}")
    argument_lists = [{}]
    for value in AWKWARD if formals else ():
        argument_lists += [{required[0]: value}, dict.fromkeys(required, value)]
    for _ in range(RANDOM_CALLS if len(formals) > 1 else 0):
        given = {name: chance.choice(ORDINARY) for name in required if name != "..."}
        given |= {} if required[0] == "..." else {required[0]: "series"}
        argument_lists.append(given | {chance.choice([*formals]): chance.choice(AWKWARD)})
    texts = (
        ", ".join(v if name == "..." else f"{quote_name(name)} = {v}" for name, v in given.items())
        for given in argument_lists
    )
    return [f"{page.package}::{quote_name(page.name)}({text})" for text in dict.fromkeys(texts)]


def fault_in(code):
    try:
        run_top_level(parse(code)[0], show=False)
    except InternalError as error:
        where = traceback.extract_tb(error.__cause__.__traceback__)
        ours = [frame for frame in where if "site-packages" not in frame.filename][-1]
        return f"{code}: {error.message} at {os.path.basename(ours.filename)}:{ours.lineno}"
    except (RError, Jump):
        pass
    return None


@pytest.mark.parametrize("package", installed_packages())
def test_no_internal_error(r, monkeypatch, package):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO()))
    monkeypatch.setattr("os.environ", {**os.environ, "HOME": os.getcwd()})
    interpreter, faults = r.interpreter, []
    interpreter.stdout = interpreter.stderr = lambda text: None
    no_plots(interpreter)
    options = dict(interpreter.options)
    for page in pages_of(package):
        interpreter.options = dict(options)
        interpreter.global_env.vars.clear()
        interpreter.global_env.locked = None
        r(SETUP)
        faults += filter(None, map(fault_in, calls_to(page)))
    assert not faults, "\n".join(faults)
