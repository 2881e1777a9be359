"""File names, and the working and temporary folders."""

import os
import shutil
from collections.abc import Callable

from rlike.runtime import Dots, Strings, builtin, invalid, note, session
from rlike.values import (
    RError,
    Value,
    as_string,
    as_strings,
    as_texts,
    character,
    is_true,
    length,
    type_of,
    warning,
)
from rlike_builtins.base.file_access import local_path
from rlike_builtins.base.grouping import labels_of


@builtin('file.path(..., fsep = "/")')
def file_path(parts: Dots, sep: str) -> Value:
    """Join names into a path.

    > file.path("data", "gnp.csv")
    [1] "data/gnp.csv"
    """
    columns = [labels_of(part) for part in parts.values]
    count = max(map(len, columns)) if columns and all(columns) else 0
    rows = ([column[k % len(column)] for column in columns] for k in range(count))
    return character(sep.join("NA" if part is None else part for part in row) for row in rows)


def _each_path(paths: Value, change: Callable[[str], str]) -> Value:
    if type_of(paths) != "character":
        raise RError("a character vector argument expected")
    return character(path and change(os.path.expanduser(path)) for path in as_texts(paths))


@builtin("basename(path)")
def basename(paths: Value) -> Value:
    """The last part of each path."""
    return _each_path(paths, lambda path: os.path.basename(path.rstrip("/")))


@builtin("dirname(path)")
def dirname(paths: Value) -> Value:
    """Each path without its last part."""
    return _each_path(paths, lambda path: os.path.dirname(path.rstrip("/") or "/") or ".")


@builtin("path.expand(path)")
def path_expand(paths: Value) -> Value:
    """Each path with a leading ~ replaced by the home folder."""
    return _each_path(paths, str)


@builtin('normalizePath(path, winslash = "\\\\", mustWork = NA)', ignores="winslash")
def normalize_path(paths: Value, must_work: Value) -> Value:
    """The absolute form of each path that exists."""
    for number, path in enumerate(as_strings(paths), 1):
        problem = f'path[{number}]="{path}": No such file or directory'
        if not os.path.exists(local_path(path)) and must_work is not False:
            if is_true(must_work):
                raise RError(problem)
            warning(problem)
    return _each_path(paths, lambda path: os.path.realpath(path) if os.path.exists(path) else path)


@builtin("getwd()")
def getwd() -> str:
    """The working folder."""
    return os.getcwd()


@builtin("setwd(dir)", visible=False)
def setwd(folder: Value) -> str:
    """Change the working folder. If there is no such folder, stay (an error under --strict)."""
    if type_of(folder) != "character" or length(folder) != 1:
        raise RError("character argument expected")
    before, name = os.getcwd(), as_string(folder)
    try:
        os.chdir(local_path(name))
    except OSError as fault:
        if session().desktop.strict:
            raise RError("cannot change working directory") from None
        note(f"cannot change to the folder '{name}' ({fault.strerror}); staying in '{before}'")
    return before


class _Scratch:
    """A session's temporary folder, which goes when the session ends."""

    def __init__(self) -> None:
        import tempfile

        self.path = tempfile.mkdtemp(prefix="rlike")
        # First in the list is last to run, after connections have written their files.
        session().on_close.insert(0, lambda: shutil.rmtree(self.path, ignore_errors=True))


@builtin("tempdir(check = FALSE)", ignores="check")
def temp_folder() -> str:
    """A folder for temporary files, which is removed when the session ends."""
    return session().state(_Scratch).path


@builtin('tempfile(pattern = "file", tmpdir = NULL, fileext = "")')
def temp_file(patterns: Strings, folder: str | None, extensions: Strings) -> Strings:
    """Names for new temporary files."""
    if not patterns or not extensions:
        raise invalid("fileext" if patterns else "pattern")
    return [
        f"{folder or temp_folder()}/{patterns[k % len(patterns)]}"
        f"{os.urandom(6).hex()}{extensions[k % len(extensions)]}"
        for k in range(max(len(patterns), len(extensions)))
    ]
