"""The few LAPACK and BLAS routines that ARIMA fitting calls, loaded without `scipy.linalg`.

Importing that package takes longer than fitting a dozen seasonal models, and nearly all of the time
goes on modules that are not needed here. Its two compiled wrappers load in a few milliseconds.
"""

import importlib
import sys
from importlib.machinery import PathFinder
from importlib.util import module_from_spec
from pathlib import Path
from types import ModuleType

import numpy as np
import scipy

from rlike.numerics.arrays import Floats
from rlike.numerics.errors import NumericsError


def _wrappers(library: str) -> ModuleType:
    """SciPy's compiled wrappers for "blas" or "lapack"; the public module if they have moved."""
    name = f"scipy.linalg._f{library}"
    if name in sys.modules:
        return sys.modules[name]
    spec = PathFinder.find_spec(name, [str(Path(scipy.__file__).parent / "linalg")])
    if spec is None or spec.loader is None:
        return importlib.import_module(f"scipy.linalg.{library}")
    module = module_from_spec(spec)
    spec.loader.exec_module(module)
    return module


_blas, _lapack = _wrappers("blas"), _wrappers("lapack")
dtbsv = _blas.dtbsv
dgbsv, dgesv, dpbtrf, dtbtrs = _lapack.dgbsv, _lapack.dgesv, _lapack.dpbtrf, _lapack.dtbtrs


def solve(matrix: Floats, right: Floats) -> Floats:
    """Solve a square system, refusing a singular one as R's `solve` does."""
    factors, _, solution, zero_pivot = dgesv(matrix, right)
    if zero_pivot > 0:
        raise NumericsError(
            f"Lapack routine dgesv: system is exactly singular: U[{zero_pivot},{zero_pivot}] = 0"
        )
    reciprocal, _ = _lapack.dgecon(factors, np.abs(matrix).sum(axis=0).max())
    if reciprocal < 2.0**-52:
        raise NumericsError(
            f"system is computationally singular: reciprocal condition number = {reciprocal:g}"
        )
    return solution
