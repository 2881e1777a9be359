import pytest

from rlike.runtime.packages import installed_packages
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import parse
from rlike_builtins.utils.help import pages_of

PAGES = [page for package in installed_packages() for page in pages_of(package)]
# One docstring may serve several names.
WITH_EXAMPLES = {page.text: page for page in reversed(PAGES) if page.examples}.values()


def trimmed(lines):
    return "\n".join(line.rstrip() for line in lines).strip("\n")


@pytest.mark.parametrize("page", WITH_EXAMPLES, ids=lambda page: f"{page.package}::{page.name}")
def test_example_prints_what_its_page_shows(r, capsys, page):
    r.interpreter.search_path.attach(page.package)
    for exchange in page.examples:
        for expr in parse("\n".join(exchange.code)):
            run_top_level(expr)
        assert trimmed(capsys.readouterr().out.split("\n")) == trimmed(exchange.output)


def test_every_function_has_a_page():
    assert [page.name for page in PAGES if not page.description] == []


def test_every_declaration_fits_its_python_function():
    for page in PAGES:
        if type(page.function).__name__ != "Generic":
            assert len(page.function.getters) == page.function.body.__code__.co_argcount, page.name


@pytest.mark.parametrize(
    ("code", "expected"),
    [
        ("?arima", "order = c(0"),
        ("help('adf.test')", "package tseries"),
        ("?AirPassengers", "Time-Series [1:144]"),
        ("??Ljung", "stats::Box.test"),
        ("example(ARMAtoMA)", "[1] 0.500 0.250 0.125"),
        ("print(data())", "LakeHuron"),
        ("?nonesuch", "No documentation"),
    ],
)
def test_ways_to_ask(r, capsys, code, expected):
    r(code)
    assert expected in capsys.readouterr().out
