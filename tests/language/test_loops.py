"""The short cuts for loops change no result."""

import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from rlike.runtime.forms import control
from rlike.values import identical

SETUP = """
a <- 2L; b <- 0.5; big <- 2147483647L; gap <- NA_real_; word <- "w"; flag <- TRUE
x <- c(1, -2, NA, 4); copy <- x
named <- c(p = 1, q = 2); m <- matrix(1:6 / 2, 2); s <- ts(x); k <- 1:3
"""
VARIABLES = "mget(c('a', 'b', 'x', 'copy', 'named', 'm', 's', 'k', 'outcome'))"
vectors = st.sampled_from(["x", "x", "named", "m", "s", "k"])
variables = st.sampled_from(["i", "a", "b", "big", "gap", "word", "flag", "x"])
atoms = variables | st.sampled_from(["i", "0", "1", "2L", "0.5", "3", "length(x)"])
operators = st.sampled_from(["+", "-", "*", "/", "^", "%%", "%/%"])
numbers = st.recursive(
    atoms,
    lambda inner: (
        st.builds("({} {} {})".format, inner, operators, inner)
        | st.builds("{}({})".format, st.sampled_from(["-", "sqrt", "log", "abs", "floor"]), inner)
        | st.builds("{}[{}]".format, vectors, inner)
        | st.builds("m[{}, {}]".format, inner, inner)
    ),
    max_leaves=4,
)
places = st.sampled_from(["i", "i + 1", "0", "-1", "b", "gap", "a"])
targets = st.sampled_from(["a", "b", "x", "copy", "m[a, i]"]) | st.builds(
    "{}[{}]".format, vectors, places
)
assignments = st.builds("{} <- {}".format, targets, numbers)
statements = assignments | st.builds(
    "if ({} < {}) {} else next".format, numbers, numbers, assignments
)


@settings(max_examples=200, suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(statements, min_size=1, max_size=3))
def test_a_hot_loop_does_what_a_cold_one_does(r, monkeypatch, body):
    loop = f"for (i in 1:3) {{ {'; '.join(body)} }}"
    results = []
    for rounds in (0, 10**9):
        monkeypatch.setattr(control, "HOT_ROUNDS", rounds)
        r(f"{SETUP}outcome <- tryCatch({loop}, condition = conditionMessage)")
        results.append(r(VARIABLES))
    assert identical(*results)


@pytest.mark.parametrize(
    "sharing",
    [
        "y <- x",
        "y <- list(x); y <- y[[1]]",
        "y <- as.vector(x)",
        "y <- (function(v) function() v)(x); y(); y <- y()",
    ],
)
def test_assignment_in_place_leaves_other_holders_alone(r, sharing):
    r(f"x <- c(); for (i in 1:2000) x[i] <- i / 1; {sharing}; for (i in 1:2001) x[i] <- 0")
    assert r("sum(y)") == 2001000 and r("sum(x)") == 0


def test_a_vector_is_filled_and_grown_where_it_lies(r):
    def address():
        return r.interpreter.global_env.vars["x"].data.ctypes.data

    r("x <- c(); for (i in 1:100) x[i] <- i / 1")
    before = address()
    r("x[101] <- 1; for (i in 1:50) x[i] <- 0; x[2:3] <- 5")
    assert address() == before
