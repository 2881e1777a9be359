"""Every lesson and golden script prints what GNU R printed for it."""

from pathlib import Path

import pytest

from rlike.runtime import Desktop, Interpreter
from rlike.shell.runner import Runner, Source

ROOT = Path(__file__).parent.parent
SCRIPTS = sorted([*ROOT.glob("scripts/**/*.R"), *ROOT.glob("tests/golden/**/*.R")])


@pytest.mark.parametrize("script", SCRIPTS, ids=lambda path: f"{path.parent.name}/{path.stem}")
def test_prints_its_golden_output(script, tmp_path, monkeypatch, capsys):
    monkeypatch.chdir(tmp_path)
    interpreter = Interpreter(Desktop(script_folder=script.parent))
    with interpreter.active():
        succeeded = Runner(interpreter).run(Source(script.read_text("utf-8"), script.name))
    interpreter.close()
    printed = capsys.readouterr()
    assert succeeded, printed.err
    assert printed.out == script.with_suffix(".out").read_text("utf-8")
