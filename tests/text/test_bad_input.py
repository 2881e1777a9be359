import re

import pytest

from rlike.values import RError


@pytest.mark.parametrize(
    ("code", "message"),
    [
        ("print(1, digits = 23)", "invalid printing digits 23"),
        ("format(1, nsmall = -1)", "invalid 'nsmall' argument"),
        ("strsplit(1, '')", "non-character argument"),
        ("gsub('a\\\\', '', 'a')", "Trailing backslash"),
        ("regmatches('a', 1L)", "no 'match.length' attribute"),
        ("seq(as.Date('2020-01-01'), by = 'fortnight', length.out = 2)", "invalid string for 'by'"),
        ("seq(as.Date('2020-01-01'), as.Date('2019-01-01'), 'month')", "wrong sign in 'by'"),
        ("knitr::kable(cars, 'jira')", "the table format 'jira' is not implemented"),
    ],
)
def test_error_says_what_is_wrong(r, code, message):
    with pytest.raises(RError, match=re.escape(message)):
        r(code)


def test_unreadable_date_comes_with_a_hint(r):
    with pytest.raises(RError) as caught:
        r("as.Date('March 3rd')")
    assert "March 3rd" in caught.value.hint and "format =" in caught.value.hint


def test_html_table_keeps_cells_as_text(r):
    assert "&lt;b&gt;" in r("as.character(knitr::kable(data.frame(a = '<b>'), 'html'))")
