import runpy
from pathlib import Path

DOCS = Path(__file__).parents[2] / "docs"


def test_the_generated_page_is_current():
    function_list = runpy.run_path(str(DOCS / "make_function_list.py"))["function_list"]
    is_current = (DOCS / "functions.md").read_text("utf-8") == function_list()
    assert is_current, "run: python docs/make_function_list.py"
