"""R's own file formats. from_gnu_r.RData was written by GNU R 4.2.2: `save` after OBJECTS."""

import gzip
import shutil
import subprocess
from pathlib import Path

import pytest

from rlike.values import RError

OBJECTS = """
vectors <- list(a = 1:10, b = c(1.5, NA, NaN, Inf), c = c("\\u00e9", NA), d = c(NA, TRUE), e = 1i,
                f = NULL, g = as.character(1:3), h = sort(c(2, 1)))
series <- ts(cbind(x = 1:3, y = 4:6), start = c(2000, 2), frequency = 4)
frame <- data.frame(day = as.Date("2021-03-01") + 0:2, kind = factor(c("a", NA, "b")))
code <- quote(f(x, n = 2)[, 1])
"""
SAME = """
made <- list(vectors, series, frame, code)
rm(vectors, series, frame, code)
load("{}")
identical(made, list(vectors, series, frame, code))
"""
SAVE = 'save(vectors, series, frame, code, file = "own.RData")\n'


def test_a_file_from_gnu_r_loads(r):
    shutil.copy(Path(__file__).with_name("from_gnu_r.RData"), ".")
    assert r(OBJECTS + SAME.format("from_gnu_r.RData")) is True


def test_saved_objects_load_again(r):
    assert r(OBJECTS + SAVE + SAME.format("own.RData")) is True


@pytest.mark.skipif(not shutil.which("Rscript"), reason="GNU R is not installed")
def test_gnu_r_loads_our_file(r):
    r(OBJECTS + SAVE)
    Path("check.R").write_text(OBJECTS + SAME.format("own.RData"))
    assert subprocess.check_output(["Rscript", "check.R"], text=True) == "[1] TRUE\n"


@pytest.mark.parametrize("compress", ["TRUE", "FALSE", '"bzip2"', '"xz"'])
def test_a_closure_keeps_its_environment(r, compress):
    r(f'saveRDS((function(k) function(x) k * x)(3), "f.rds", compress = {compress})')
    assert r('readRDS("f.rds")(2)') == 6


@pytest.mark.parametrize("packed", [True, False])
def test_every_truncation_is_an_error_and_loads_nothing(r, packed):
    r('x <- 1; y <- c("one", "two"); save(x, y, file = "whole.RData"); rm(x, y)')
    whole = Path("whole.RData").read_bytes()
    whole = whole if packed else gzip.decompress(whole)
    for size in range(len(whole)):
        Path("cut.RData").write_bytes(whole[:size])
        with pytest.raises(RError, match="error reading|magic number|empty"):
            r('load("cut.RData")')
    assert r("length(ls())") == 0


def test_raw_vectors_come_back(r):
    r("x <- list(raw(0), c(a = as.raw(0), b = as.raw(255)), 24L); saveRDS(x, 'x.rds')")
    assert r("identical(readRDS('x.rds'), x)") is True
