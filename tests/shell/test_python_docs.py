import pickle
import re
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from rlike.numerics import autoregression, classical_decomposition, ets, garch, least_squares, stl
from rlike.numerics.arima.auto import auto_arima

PAGE = (Path(__file__).parents[2] / "docs/python.md").read_text("utf-8")
NOISE = np.random.default_rng(1).normal(size=60)


@pytest.mark.parametrize(
    "code", re.findall(r"```python\n(.*?)```", PAGE, re.DOTALL), ids=["r", "pool"]
)
def test_the_examples_hold(code, tmp_path):
    (tmp_path / "example.py").write_text(code)
    done = subprocess.run([sys.executable, "example.py"], cwd=tmp_path, capture_output=True)
    assert done.returncode == 0, done.stderr.decode()


@pytest.mark.parametrize(
    "fit",
    [
        lambda: auto_arima(NOISE.cumsum()).trial.fit,
        lambda: autoregression.burg(NOISE[:, None]),
        lambda: classical_decomposition.decompose(NOISE, 4),
        lambda: stl.stl(NOISE, 4),
        lambda: ets.select(NOISE + 10, ets.candidate_forms("AZN", 1)),
        lambda: garch.fit_garch(NOISE * np.repeat([1, 4, 1], 20), 0, 1),
        lambda: least_squares.least_squares(np.ones((60, 1)), NOISE),
    ],
)
def test_fits_survive_pickling(fit):
    model = fit()
    assert repr(pickle.loads(pickle.dumps(model))) == repr(model)
