"""Absurd requests get an R error at once, within a 2 GB address space, and the script goes on."""

import resource
import subprocess
import sys

REQUESTS = {
    "f <- function(n) f(n + 1); f(1)": "infinite recursion",
    "g <- function(n) sapply(n, g); g(1)": "infinite recursion",
    "(" * 10_000 + "1" + ")" * 10_000: "contextstack overflow",
    "numeric(1e12)": "cannot allocate vector of size 7450.6 Gb",
    "1:1e12": "cannot allocate vector",
    "numeric(1e9)": "cannot allocate vector of size 7.5 Gb",
    "matrix(0, 1e6, 1e6)": "cannot allocate vector",
    "rep(1, 1e12)": "cannot allocate vector",
    "x <- 1; x[1e12] <- 1": "cannot allocate vector",
    "arima(lh, order = c(100000, 0, 0))": "Error in arima",
}


def cap_memory():
    resource.setrlimit(resource.RLIMIT_AS, (2**31, 2**31))


def test_each_gets_an_error_and_deep_recursion_works(tmp_path):
    deep = "depth <- function(n) if (n == 0) 0 else 1 + sapply(n - 1, depth); depth(1000)"
    script = "".join(f"{code}\nmessage('----')\n" for code in REQUESTS) + deep
    done = subprocess.run(
        [sys.executable, "-m", "rlike", "--keep-going"],
        input=script,
        cwd=tmp_path,
        capture_output=True,
        text=True,
        preexec_fn=cap_memory if sys.platform == "linux" else None,
        timeout=120,
    )
    assert done.stdout == "[1] 1000\n"
    for expected, report in zip(REQUESTS.values(), done.stderr.split("----\n")):
        assert expected in report and "internal error" not in report
