"""Saving and loading values in R's own file formats."""

from rlike.runtime import Context, LazyDots, Strings, builtin, invalid, session, write_lines
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Environment,
    Missing,
    RError,
    Symbol,
    Value,
    character,
    fields,
    inherits,
    is_true,
    warning,
)
from rlike_builtins.base.compression import METHODS, compressed, decompressed
from rlike_builtins.base.connection_types import FileConnection, connection_of, file_name
from rlike_builtins.base.file_access import read_bytes, write_bytes
from rlike_builtins.base.serial_reader import Reader, is_single_value, is_workspace
from rlike_builtins.base.serial_writer import serialise_objects, serialise_value


def _name_of(file: Value) -> str:
    if not inherits(file, "connection"):
        return file_name(file)
    connection = connection_of(file)
    if not isinstance(connection, FileConnection):
        raise RError("the connection must be to a file or URL")
    connection.hand_over()
    return connection.description


def _unpacked(data: bytes, name: str) -> bytes:
    try:
        return decompressed(data)
    except ValueError as fault:
        raise RError(
            "error reading from connection", hint=f"Cannot read '{name}': {fault}."
        ) from None


def _read(data: bytes, name: str) -> Value:
    reader = Reader(session().global_env, session().search_path.resolve)
    try:
        return reader.read(data)
    except ValueError as fault:
        raise RError(
            "error reading from connection", hint=f"Cannot read '{name}': {fault}."
        ) from None


def saved_objects(content: bytes, name: str) -> dict[str, Value]:
    """The variables in a file that `save` wrote."""
    data = _unpacked(content, name)
    if not data:
        raise RError("empty (zero-byte) input file")
    if not is_workspace(data):
        hint = "Use readRDS() for this file." if is_single_value(data) else None
        raise RError(
            "bad restore file magic number (file may be corrupted) -- no data loaded",
            hint=hint or f"'{name}' was not written by save(). For a table, use read.table().",
        )
    return fields(_read(data, name))


def _write(file: Value, data: bytes, compress: Value) -> None:
    method = compress if isinstance(compress, str) else "gzip" if is_true(compress) else None
    if method and method not in METHODS:
        raise invalid("compress")
    write_bytes(_name_of(file), compressed(data, method) if method else data)


@builtin("load(file, envir = NULL, verbose = FALSE)", visible=False)
def load(ctx: Context, file: Value, envir: Environment | None, verbose: bool) -> Value:
    """Restore the variables in a .RData or .rda file, and give their names."""
    name = _name_of(file)
    objects = saved_objects(read_bytes(name, packed=True), name)
    if verbose:
        write_lines(["Loading objects:", *(f"  {key}" for key in objects)])
    for key, value in objects.items():
        (envir or ctx.env).set(key, value)
    return character(objects)


@builtin("readRDS(file, refhook = NULL)", refuses="refhook")
def read_rds(file: Value) -> Value:
    """The one value in a file that `saveRDS` wrote."""
    name = _name_of(file)
    data = _unpacked(read_bytes(name, packed=True), name)
    if not is_single_value(data):
        hint = "Use load() for this file." if is_workspace(data) else None
        raise RError("unknown input format", hint=hint)
    return _read(data, name)


@builtin(
    'saveRDS(object, file = "", ascii = FALSE, version = NULL, compress = TRUE, refhook = NULL)',
    visible=False,
    ignores="ascii version",
    refuses="refhook",
)
def save_rds(value: Value, file: Value, compress: Value) -> None:
    """Save one value in a file that GNU R can read too."""
    if file == "":
        raise RError("'file' must be non-empty string")
    _write(file, serialise_value(value), compress)


@builtin(
    "save(..., list = character(), file, ascii = FALSE, version = NULL, envir = NULL, "
    "compress = TRUE, compression_level, eval.promises = TRUE, precheck = TRUE)",
    visible=False,
    ignores="ascii version compression_level eval.promises precheck",
)
def save(
    ctx: Context,
    given: LazyDots,
    listed: Strings,
    file: Value | Missing,
    envir: Environment | None,
    compress: Value,
) -> None:
    """Save variables, with their names, in a file that `load` and GNU R can read."""
    names = listed + [
        x.name if isinstance(x, Symbol) else deparse(x).strip('"') for x in given.exprs
    ]
    if file is MISSING:
        raise RError("'file' must be specified")
    if not names and ctx.missing("list"):
        warning("nothing specified to be save()d")
    owners = {name: (envir or ctx.env).owner(name) for name in names}
    if absent := [f"\u2018{name}\u2019" for name, owner in owners.items() if owner is None]:
        raise RError(f"object{'s' * (len(absent) > 1)} {', '.join(absent)} not found")
    objects = {name: owner.get(name) for name, owner in owners.items() if owner}
    _write(file, serialise_objects(objects), compress)


@builtin(
    'save.image(file = ".RData", version = NULL, ascii = FALSE, compress = TRUE, safe = TRUE)',
    visible=False,
    ignores="version ascii safe",
)
def save_image(file: Value, compress: Value) -> None:
    """Save the whole workspace."""
    workspace = session().global_env
    _write(file, serialise_objects({key: workspace.get(key) for key in workspace.vars}), compress)
