import os

# Before NumPy loads: one BLAS thread, as on the command line.
os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")

import pytest  # noqa: E402
from hypothesis import settings  # noqa: E402

from rlike.runtime import Interpreter  # noqa: E402
from rlike.runtime.toplevel import run_top_level  # noqa: E402
from rlike.syntax import parse  # noqa: E402

settings.register_profile("seeded", derandomize=True, deadline=None, database=None)
settings.load_profile("seeded")


@pytest.fixture
def r(tmp_path, monkeypatch):
    """Runs R code in a fresh session and an empty folder, and gives the last value.

    Visible values are not printed; `capsys` has what the code prints itself.
    """
    monkeypatch.chdir(tmp_path)
    interpreter = Interpreter()

    def run(code):
        return [run_top_level(expr, show=False) for expr in parse(code)][-1]

    run.interpreter = interpreter
    with interpreter.active():
        yield run
    interpreter.close()
