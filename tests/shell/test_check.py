import pytest

TRANSCRIPT = """\
From the handout:
> x <- c(1, 2,
+        4)
> mean(x)
[1] 2.333333
> log("a")
Error in log("a") : non-numeric argument to mathematical function
"""
COMMENTED = "## The mean\nx <- c(1, 2, 4)\n## now print it\nmean(x)\n\n## [1] 2.333333\n"


def test_a_transcript_with_one_wrong_digit_fails_at_that_line(rlike, tmp_path):
    (tmp_path / "good.txt").write_text(TRANSCRIPT)
    (tmp_path / "wrong.txt").write_text(TRANSCRIPT.replace("2.333333", "2.333334"))
    done = rlike("check", ".")
    assert done.returncode == 1
    assert done.stdout.splitlines() == [
        "ok      good.txt",
        "FAIL    wrong.txt",
        "    wrong.txt:4: > mean(x)",
        "      expected: [1] 2.333334  (wrong.txt:5)",
        "      got:      [1] 2.333333",
        "1 passed, 1 failed",
    ]


def test_close_numbers_are_told_from_real_differences(rlike, tmp_path):
    for name, expected in [("close", "[1] 3.141601\n"), ("far", "[1] 3.2\n")]:
        (tmp_path / f"{name}.R").write_text("x <- 1\npi\n")
        (tmp_path / f"{name}.out").write_text(expected)
    done = rlike("check", "--tolerance", "1e-4", ".")
    assert "close.R:2: pi  (numbers differ within tolerance)" in done.stdout
    assert done.stdout.endswith("0 passed, 1 within tolerance, 1 failed\n")
    assert rlike("check", "--tolerance", "1e-4", "close.R").returncode == 0


@pytest.mark.parametrize("text", [COMMENTED, "mean(c(1, 2, 4))\n#> [1] 2.333333\n", TRANSCRIPT])
def test_update_mends_the_output_and_nothing_else(rlike, tmp_path, text):
    file = tmp_path / "a.R"
    file.write_text(text.replace("2.333333", "9.9"))
    assert rlike("check", "--update", "a.R").stdout.startswith("updated")
    assert file.read_text() == text


def test_update_records_a_script_but_not_a_failing_one(rlike, tmp_path):
    (tmp_path / "a.R").write_text("1:2\n")
    (tmp_path / "b.R").write_text("1\nstop('no')\n")
    done = rlike("check", "--update", ".")
    assert done.returncode == 1 and "at b.R:2" in done.stdout
    assert [path.read_text() for path in tmp_path.glob("*.out")] == ["[1] 1 2\n"]


def test_an_endless_script_is_stopped(rlike, tmp_path):
    (tmp_path / "a.R").write_text("repeat {}\n")
    done = rlike("check", "--timeout", "1", "a.R")
    assert done.returncode == 1 and "no result within 1 seconds" in done.stdout
