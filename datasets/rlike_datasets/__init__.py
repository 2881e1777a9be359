"""The data sets that come with rlike, by R package. SOURCES.md gives their origins and licences.

An object is a tree of plain Python data: `{"type": ..., "values": [...], "attributes": {...}}`.
`type` is R's `typeof`; the values of a list and the attributes are trees again; NA is None. A
formula or function has the type "language" and its source text as its one value.
"""

import json
from collections.abc import Collection, Mapping
from functools import cache
from pathlib import Path
from typing import Any, TypeAlias

__all__ = ["Tree", "contents", "load", "names", "packages"]

Tree: TypeAlias = dict[str, Any]

_FOLDER = Path(__file__).parent


@cache
def _index() -> dict[str, Any]:
    return json.loads((_FOLDER / "index.json").read_bytes())


def packages() -> Collection[str]:
    return _index().keys()


def contents(package: str) -> Mapping[str, list[str]]:
    """The names that `data()` takes for a package, each with the objects that it loads."""
    return _index()[package]["contents"] if package in _index() else {}


@cache
def names(package: str) -> Collection[str]:
    """The objects that attaching the package makes visible.

    As in R there are none for tseries and urca, whose data sets need a call to `data()`.
    """
    if package not in _index() or not _index()[package]["lazy"]:
        return frozenset()
    return frozenset(name for group in contents(package).values() for name in group)


def load(package: str, name: str) -> Tree:
    """One object. Raises KeyError if there is no such object."""
    import zipfile

    if package not in _index():
        raise KeyError(package)
    with zipfile.ZipFile(_FOLDER / f"{package}.zip") as archive:
        return json.loads(archive.read(f"{name}.json"))
