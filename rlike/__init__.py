"""An R-compatible shell for time-series courses. See docs/python.md."""

import importlib
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from rlike.shell.embedding import Session
    from rlike.values import RError

__all__ = ["RError", "Session"]
__version__ = "0.1.0"

_HOMES = {"Session": "rlike.shell.embedding", "RError": "rlike.values"}


def __getattr__(name: str) -> Any:
    # On first use, so that the command line can set up the process before NumPy loads.
    if name not in _HOMES:
        raise AttributeError(f"module 'rlike' has no attribute '{name}'")
    return getattr(importlib.import_module(_HOMES[name]), name)
