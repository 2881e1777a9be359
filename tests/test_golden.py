"""Every lesson and golden script prints what GNU R printed for it."""

import shutil
from pathlib import Path

import pytest

from rlike.runtime import Desktop
from rlike.shell.check_one import check_file
from rlike.shell.runner import Runner, Source

ROOT = Path(__file__).parent.parent


def scripts(folder):
    found = sorted((ROOT / folder).rglob("*.R"))
    return pytest.mark.parametrize("script", found, ids=lambda p: f"{p.parent.name}/{p.stem}")


@scripts("tests/golden")
def test_golden_script_passes_rlike_check(script, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    for file in (script, script.with_suffix(".out")):
        shutil.copy(file, tmp_path)
    verdict = check_file(script.name, Desktop(script_folder=script.parent), 0.0, update=False)
    assert verdict.status == "ok", "\n".join(verdict.details)


@scripts("scripts")
def test_lesson_prints_its_output_and_draws_its_plots(script, r, tmp_path, capsys):
    succeeded = Runner(r.interpreter).run(Source(script.read_text("utf-8"), script.name))
    r.interpreter.close()
    printed = capsys.readouterr()
    assert succeeded, printed.err
    assert printed.out == script.with_suffix(".out").read_text("utf-8")
    assert (tmp_path / "Rplots.pdf").read_bytes().rstrip().endswith(b"%%EOF")
