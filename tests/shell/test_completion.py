import pytest

from rlike.shell.completion import complete, signature_at


@pytest.mark.parametrize(
    ("before", "first"),
    [
        ("fit$mod", "model"),
        ("fit$model$ph", "phi"),
        ("plot(AirP", "AirPassengers"),
        ("acf(lh, lag.", "lag.max = "),
        ("data(Lake", "LakeHuron"),
        ("library(tser", "tseries"),
        ("tseries::adf", "adf.test"),
    ],
)
def test_first_completion(r, before, first):
    r("fit <- list(model = list(phi = 1))")
    assert complete(before).matches[0] == first


def test_nothing_completes_in_a_comment(r):
    assert complete("x # Air").matches == []


def test_the_signature_is_that_of_the_open_call(r):
    r("f <- function(x, h = 12) x")
    assert signature_at('f(log(1), ")" ') == "f(x, h = 12)"
    assert signature_at("f(1)") == ""
