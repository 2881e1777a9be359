"""Listing, testing, copying and removing files."""

import glob
import itertools
import os
import shutil
from collections.abc import Callable, Iterator
from functools import partial
from pathlib import Path

from rlike.runtime import Dots, Strings, builtin, call, invalid
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    as_bools,
    as_strings,
    as_texts,
    character,
    coerce,
    collation_key,
    double,
    logical,
    type_of,
    warning,
)
from rlike_builtins.base.file_access import local_path, write_bytes
from rlike_builtins.base.frame_model import make_frame


def _paths(value: Value, argument: str) -> Strings:
    """Only text names a file: coerced, a formula would name "~", the home folder."""
    if type_of(value) != "character":
        raise invalid(argument)
    return as_strings(value)


def _names(given: Dots) -> Strings:
    return [name for value in given.values for name in _paths(value, "file")]


def _attempt(action: Callable[[], object], failure: str) -> bool:
    """Whether the action worked. If not, warn with `failure` and the reason."""
    try:
        action()
    except OSError as fault:
        warning(f"{failure}, reason '{fault.strerror or fault}'")
        return False
    return True


@builtin("file.exists(...)")
def file_exists(given: Dots) -> Value:
    """Whether each file or folder exists, at exactly that path."""
    return logical([bool(name) and os.path.exists(local_path(name)) for name in _names(given)])


@builtin("dir.exists(paths)")
def dir_exists(paths: Strings) -> Value:
    """Whether each path is a folder."""
    return logical([bool(name) and os.path.isdir(local_path(name)) for name in paths])


@builtin("file.create(..., showWarnings = TRUE)", ignores="showWarnings")
def file_create(given: Dots) -> Value:
    """Make empty files. A file that exists is emptied."""
    return logical(
        [
            _attempt(partial(local_path(name).write_bytes, b""), f"cannot create file '{name}'")
            for name in _names(given)
        ]
    )


@builtin("file.remove(...)")
def file_remove(given: Dots) -> Value:
    """Delete files, or empty folders, and say for each whether that worked."""
    paths = {name: local_path(name) for name in _names(given)}
    return logical(
        [
            _attempt(
                path.rmdir if _is_folder(path) else path.unlink, f"cannot remove file '{name}'"
            )
            for name, path in paths.items()
        ]
    )


def _is_folder(path: Path) -> bool:
    return os.path.isdir(path) and not os.path.islink(path)


@builtin(
    "unlink(x, recursive = FALSE, force = FALSE, expand = TRUE)", visible=False, ignores="force"
)
def unlink(names: Value, recursive: bool, expand: bool) -> int:
    """Delete files, which wildcards may name, and with recursive = TRUE folders. 0 is success."""
    if names is not None and type_of(names) != "character":
        raise invalid("x")
    status = 0
    for name in filter(None, as_texts(names)):
        spared = name.rstrip("/") in ("", "~", ".", "..")
        for path in map(Path, glob.glob(str(local_path(name))) if expand else [name]):
            try:
                shutil.rmtree(path) if recursive and _is_folder(
                    path
                ) and not spared else path.unlink(True)
            except OSError:
                status = 1
    return status


@builtin("file.rename(from, to)")
def file_rename(old_names: Value, new_names: Value) -> Value:
    """Give files new names."""
    sources, targets = _paths(old_names, "from"), _paths(new_names, "to")
    if len(sources) != len(targets):
        raise RError("'from' and 'to' are of different lengths")
    return logical(
        [
            _attempt(
                partial(os.replace, local_path(old), local_path(new)),
                f"cannot rename file '{old}' to '{new}'",
            )
            for old, new in zip(sources, targets)
        ]
    )


@builtin(
    "file.copy(from, to, overwrite = recursive, recursive = FALSE, copy.mode = TRUE, "
    "copy.date = FALSE)",
    ignores="copy.mode",
    refuses="recursive copy.date",
)
def file_copy(old_names: Value, new_names: Value, overwrite: bool) -> Value:
    """Copy files to new names or into a folder. Existing ones are kept unless overwrite = TRUE."""
    sources, targets = _paths(old_names, "from"), _paths(new_names, "to")
    if len(targets) == 1 and os.path.isdir(local_path(targets[0])):
        targets = [os.path.join(targets[0], os.path.basename(name)) for name in sources]
    if len(sources) > len(targets):
        raise RError("more 'from' files than 'to' files")
    done = []
    for source, target in zip(itertools.cycle(sources), targets):
        path = local_path(source)
        done.append(os.path.isfile(path) and (overwrite or not os.path.exists(local_path(target))))
        if done[-1]:
            write_bytes(target, path.read_bytes())
    return logical(done)


@builtin(
    'dir.create(path, showWarnings = TRUE, recursive = FALSE, mode = "0777")',
    visible=False,
    refuses="mode",
)
def dir_create(name: str, show_warnings: bool, recursive: bool) -> bool:
    """Make a folder, and with recursive = TRUE the folders above it."""
    try:
        local_path(name).mkdir(parents=recursive)
    except OSError as fault:
        if show_warnings and isinstance(fault, FileExistsError):
            warning(f"'{name}' already exists")
        elif show_warnings:
            warning(f"cannot create dir '{name}', reason '{fault.strerror}'")
        return False
    return True


def _entries(folder: Path, hidden: bool, recursive: bool) -> Iterator[tuple[str, bool]]:
    """The names below a folder, each with whether it is a folder."""
    for path in folder.glob("*") if os.path.isdir(folder) else ():
        if hidden or not path.name.startswith("."):
            yield path.name, path.is_dir()
            if recursive and _is_folder(path):
                yield from (
                    (f"{path.name}/{name}", flag) for name, flag in _entries(path, hidden, True)
                )


@builtin(
    'list.files(path = ".", pattern = NULL, all.files = FALSE, full.names = FALSE, '
    "recursive = FALSE, ignore.case = FALSE, include.dirs = FALSE, no.. = FALSE)",
    aliases="dir",
)
def list_files(
    folders: Value,
    pattern: str | None,
    hidden: bool,
    full_names: bool,
    recursive: bool,
    ignore_case: bool,
    include_folders: bool,
    no_dots: bool,
) -> Value:
    """The names of the files in a folder; `pattern` is a regular expression."""
    found = []
    for folder in _paths(folders, "path"):
        entries = _entries(local_path(folder), hidden, recursive)
        names = [
            name for name, is_folder in entries if not (is_folder and recursive) or include_folders
        ]
        names += [".", ".."] if hidden and not (no_dots or recursive) else []
        if pattern:
            bases = character(map(os.path.basename, names))
            # Scripts write the wildcard "*.csv", which R's regular expressions let pass.
            fits = call("grepl", pattern.removeprefix("*"), bases, ignore_case=ignore_case)
            names = list(itertools.compress(names, as_bools(fits)))
        found += [f"{os.path.expanduser(folder)}/{name}" if full_names else name for name in names]
    return character(sorted(found, key=collation_key))


@builtin('list.dirs(path = ".", full.names = TRUE, recursive = TRUE)')
def list_folders(folders: Value, full_names: bool, recursive: bool) -> Value:
    """The folders within a folder."""
    found = []
    for folder in filter(lambda name: os.path.isdir(local_path(name)), _paths(folders, "path")):
        names = [name for name, flag in _entries(local_path(folder), True, recursive) if flag]
        found += [folder if full_names else ""] if recursive else []
        found += [f"{folder}/{name}" if full_names else name for name in names]
    return character(sorted(found, key=collation_key))


@builtin("Sys.glob(paths, dirmark = FALSE)", refuses="dirmark")
def sys_glob(patterns: Strings) -> Value:
    """The files that match wildcards such as "*.csv"."""
    return character(name for each in patterns for name in sorted(glob.glob(str(local_path(each)))))


def _facts(names: Strings, fact: Callable[[Path], float]) -> list[float]:
    return [fact(path) if os.path.exists(path) else NA_REAL for path in map(local_path, names)]


@builtin("file.size(...)")
def file_size(given: Dots) -> Value:
    """The size of each file in bytes."""
    return double(_facts(_names(given), os.path.getsize))


@builtin("file.mtime(...)")
def file_mtime(given: Dots) -> Value:
    """When each file was last changed."""
    return double(_facts(_names(given), os.path.getmtime), cls=["POSIXct", "POSIXt"])


@builtin("file.info(..., extra_cols = TRUE)", ignores="extra_cols")
def file_info(given: Dots) -> Value:
    """A data frame with each file's size, whether it is a folder, and when it was changed."""
    folders = coerce(double(_facts(_names(given), os.path.isdir)), "logical")
    columns = [file_size(given), folders, file_mtime(given)]
    return make_frame(columns, ["size", "isdir", "mtime"], character(_names(given)))
