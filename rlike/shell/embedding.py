"""`rlike.Session`: R inside a Python program."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

import numpy as np

from rlike.runtime import Desktop, Interpreter
from rlike.runtime.conditions import report_warnings
from rlike.runtime.errors import Quit
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import deparse, parse
from rlike.values import (
    MAX_INT,
    NA,
    NA_INT,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_texts,
    box,
    combine,
    dim_of,
    from_array,
    inherits,
    is_atomic,
    is_list,
    is_vector,
    length,
    names_of,
    objects,
    r_list,
    unbox,
    with_attrs,
)
from rlike_builtins.grDevices.frontend import no_plots, plots_to_folder


class _Opaque:
    """An R object with no Python form, such as a function. It can be put back into R."""

    def __init__(self, value: Value) -> None:
        self._value = value

    def __repr__(self) -> str:
        return f"<R: {deparse(self._value)}>"


def _array(vector: Vector) -> Any:
    if vector.kind == "character" or inherits(vector, "factor"):
        return objects(as_texts(vector))
    if vector.kind in ("integer", "logical") and (vector.data == NA_INT).any():
        return as_floats(vector)
    return vector.data.astype(bool if vector.kind == "logical" else vector.data.dtype)


def _to_python(value: Value) -> Any:
    if not is_vector(value):
        return None if value is None else _Opaque(value)
    vector = box(value)
    if is_list(vector):
        items, names = [_to_python(item) for item in vector.data], names_of(vector)
        if inherits(vector, "data.frame"):
            items = [np.atleast_1d(item) for item in items]
        return (
            dict(zip(names, items))
            if names and all(names) and len(set(names)) == len(names)
            else items
        )
    array, dim = _array(vector), dim_of(vector)
    if dim is not None:
        return array.reshape(dim, order="F")
    return array.item() if len(array) == 1 else array


def _to_r(value: Any) -> Value:
    if isinstance(value, _Opaque):
        return value._value
    if isinstance(value, Mapping):
        return r_list({str(key): _to_r(item) for key, item in value.items()})
    if isinstance(value, list | tuple | range):
        items = [_to_r(item) for item in value]
        if any(item is not None for item in items) and all(
            i is None or (is_atomic(i) and length(i) == 1) for i in items
        ):
            return combine([NA if item is None else item for item in items])
        return r_list(items)
    if value is None:
        return None
    array = np.array(value)
    if (
        array.dtype.kind == "O"
        and array.ndim
        and not all(x is None or isinstance(x, str) for x in array.flat)
    ):
        return with_attrs(
            _to_r(array.ravel(order="F").tolist()), dim=array.shape if array.ndim > 1 else None
        )
    if isinstance(value, int) and abs(value) > MAX_INT:
        return float(value)
    if array.dtype.kind not in "biufcUO" or (array.dtype.kind == "O" and not array.ndim):
        raise TypeError(f"cannot convert a {type(value).__name__} to an R value")
    if array.dtype.kind in "iu" and np.abs(array.astype(float)).max(initial=0) > MAX_INT:
        array = array.astype(float)
    return unbox(from_array(np.atleast_1d(array)))


class Session:
    """An R workspace with its own variables, options, packages and random stream.

    `plots` is a folder for numbered PNG files; without it nothing is drawn. `data` and `strict`
    are the command line's `--data` and `--strict`.
    """

    def __init__(
        self,
        *,
        plots: str | os.PathLike[str] | None = None,
        data: Iterable[str | os.PathLike[str]] = (),
        strict: bool = False,
    ) -> None:
        folders = [data] if isinstance(data, str | os.PathLike) else data
        self._interpreter = Interpreter(Desktop(strict, tuple(Path(p).resolve() for p in folders)))
        if plots is None:
            no_plots(self._interpreter)
        else:
            plots_to_folder(self._interpreter, Path(plots).resolve())

    def eval(self, code: str) -> Any:
        """Run R code and return its last value. Only what the code itself prints is printed."""
        return self._evaluate(parse(code))

    def _evaluate(self, exprs: list[Value]) -> Any:
        value = None
        with self._interpreter.active():
            try:
                for expr in exprs:
                    value = run_top_level(expr, show=False)
            except Quit as leaving:
                raise RError(f"the code called quit(status = {leaving.status})") from None
            finally:
                report_warnings()
            return _to_python(value)

    def __contains__(self, name: str) -> bool:
        return self._interpreter.global_env.owner(name) is not None

    def __getitem__(self, name: str) -> Any:
        if name not in self:
            raise KeyError(name)
        return self._evaluate([Symbol(name)])

    def __setitem__(self, name: str, value: Any) -> None:
        self._interpreter.global_env.set(name, _to_r(value))

    def __delitem__(self, name: str) -> None:
        del self._interpreter.global_env.vars[name]

    def close(self) -> None:
        """Complete the plot files and close the connections."""
        self._interpreter.close()

    def __enter__(self) -> Session:
        return self

    def __exit__(self, *details: object) -> None:
        self.close()
