import os
import subprocess
import sys

import pytest

FAILING = 'print(1)\nf <- function(x)\n  log(x)\nf("a")\nprint(2)\n'


def test_values_print_from_arguments_and_from_standard_input(rlike):
    assert rlike("-e", "x <- 2", "-e", "-x").stdout == "[1] -2\n"
    assert rlike(stdin="1:2\ninvisible(3)\n").stdout == "[1] 1 2\n"


def test_version_and_help(rlike):
    assert rlike("--version").stdout.startswith("rlike 0.")
    assert "--keep-going" in rlike("--help").stdout


def test_an_error_stops_the_script_and_names_its_place(rlike, tmp_path):
    (tmp_path / "a.R").write_text(FAILING)
    done = rlike("a.R")
    assert (done.returncode, done.stdout) == (1, "[1] 1\n")
    assert done.stderr == (
        'Error in log(x) : non-numeric argument to mathematical function\n  at a.R:4\n    f("a")\n'
        "Hint: In this call `x` is text.\n"
    )


def test_keep_going_passes_errors_and_still_fails(rlike):
    done = rlike("--keep-going", stdin=FAILING + "x y\nprint(3)\n")
    assert (done.returncode, done.stdout) == (1, "[1] 1\n[1] 2\n[1] 3\n")


def test_a_syntax_error_has_a_caret_and_comes_after_earlier_output(rlike):
    done = rlike(stdin="1\nmean(x y)\n")
    assert done.stdout == "[1] 1\n"
    assert done.stderr.splitlines() == [
        'Error: unexpected symbol in "mean(x y"',
        "  at stdin:2:8",
        "    mean(x y)",
        "           ^",
    ]


@pytest.mark.parametrize(
    ("code", "hint"),
    [
        ("plot(x, main = \u201cGNP\u201d)", "curly quote"),
        ("> acf(lh)", "prompt"),
        ("library(tscourse); Wntest.LB(lh)", "Did you mean `WNtest.LB`?"),
        ("auto.arima(lh)", "library(forecast)"),
        ("library(astsa); fmri", "--data astsa_<version>.tar.gz"),
        ("acf(list()$resid)", "`x` is NULL"),
        ("dyn.load('x')", "exists in R (package base) but not in rlike"),
        ("library(rugarch); ugarchspec()", "rlike lacks: rugarch"),
    ],
)
def test_one_helpful_line_follows_the_error(rlike, code, hint):
    assert hint in rlike(stdin=code).stderr.splitlines()[-1]


def test_echo_shows_prompts(rlike):
    assert rlike("--echo", stdin="# two\n1 +\n1\n").stdout == "> # two\n> 1 +\n+ 1\n[1] 2\n"


def test_script_arguments_and_exit_status(rlike, tmp_path):
    (tmp_path / "a.R").write_text("cat(commandArgs(TRUE)); q(status = 3)")
    done = rlike("a.R", "12", "--fast")
    assert (done.returncode, done.stdout) == (3, "12 --fast")


def test_scan_reads_the_next_lines_of_the_script(rlike):
    assert rlike(stdin="x <- scan()\n1 2\n3\n\nsum(x)\n").stdout == "[1] 6\n"


def test_where_plots_go(rlike, tmp_path):
    rlike("--no-plots", "-e", "plot(lh)")
    assert not list(tmp_path.iterdir())
    rlike("--plots", "figures", "-e", "plot(lh); acf(lh)")
    assert len(list(tmp_path.glob("figures/*.png"))) == 2
    assert rlike("-e", "plot(lh); stop('late')").returncode == 1
    assert (tmp_path / "Rplots.pdf").read_bytes().rstrip().endswith(b"%%EOF")


@pytest.mark.parametrize("content", [None, bytes(range(256)) * 4])
def test_a_missing_or_binary_script_gives_one_line(rlike, tmp_path, content):
    if content:
        (tmp_path / "a.R").write_bytes(content)
    done = rlike("a.R")
    assert done.returncode == 2
    assert len(done.stderr.splitlines()) == 1 and "a.R" in done.stderr


@pytest.mark.skipif(not os.path.exists("/dev/full"), reason="needs /dev/full")
@pytest.mark.parametrize("code", ["1", "1:1e5"])
def test_a_full_disk_gives_one_line(rlike, code):
    with open("/dev/full", "w") as full:
        done = rlike("-e", code, stdout=full)
    assert done.returncode == 1
    assert done.stderr == "rlike: cannot write to standard output: No space left on device\n"


def test_a_closed_pipe_ends_the_script_with_one_line():
    command = [sys.executable, "-m", "rlike", "-e", "repeat try(print(1:100))"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE) as process:
        process.stdout.readline()
        process.stdout.close()
        assert process.stderr.read() == b"rlike: cannot write to standard output: Broken pipe\n"
