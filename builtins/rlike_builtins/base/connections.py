"""Opening and closing connections, and reading and writing lines."""

import os

from rlike.runtime import Context, Strings, builtin, call, invalid, not_implemented, session
from rlike.values import (
    RError,
    Value,
    as_int,
    as_string,
    as_strings,
    character,
    length,
    type_of,
    warning,
)
from rlike_builtins.base.connection_types import (
    Connection,
    FileConnection,
    TextInput,
    TextOutput,
    connection_of,
    connections,
    opened,
    write_text,
)
from rlike_builtins.base.download import is_url
from rlike_builtins.base.paths import temp_file

_MODES = ("r", "w", "a", "w+", "a+")


def _open(connection: Connection, mode: str) -> None:
    if mode.replace("t", "").replace("b", "") not in _MODES:
        raise invalid("open")
    connection.open(mode)


def _created(connection: FileConnection, mode: str) -> Value:
    if mode:
        _open(connection, mode)
    return connections().add(connection)


@builtin(
    'file(description = "", open = "", blocking = TRUE, encoding = "", method, raw = FALSE)',
    ignores="blocking method raw",
)
def file(description: str, mode: str, encoding: str) -> Value:
    """A connection to a file, for reading ("r"), writing ("w") or appending ("a") in steps."""
    if not description:
        description, mode = temp_file(["Rf"], None, [""])[0], "w+"
    if description == "clipboard":
        raise RError("the clipboard cannot be read", hint="Paste the data into a file instead.")
    return _created(FileConnection(description, encoding=encoding), mode)


@builtin(
    'url(description, open = "", blocking = TRUE, encoding = "", method, headers = NULL)',
    ignores="blocking method",
    refuses="headers",
)
def url(description: str, mode: str, encoding: str) -> Value:
    """A connection that reads an http or https address, within `options("timeout")` seconds."""
    if not is_url(description) and not description.startswith("file://"):
        raise RError("URL scheme unsupported by this method")
    return _created(FileConnection(description, "url", encoding), mode)


@builtin('gzfile(description, open = "", encoding = "", compression = 6)', ignores="compression")
def gzfile(description: str, mode: str, encoding: str) -> Value:
    """A connection to a gzip file. All readers unpack compressed files by themselves."""
    return _created(FileConnection(description, "gzfile", encoding, "gzip"), mode)


@builtin('bzfile(description, open = "", encoding = "", compression = 9)', ignores="compression")
def bzfile(description: str, mode: str, encoding: str) -> Value:
    """A connection to a bzip2 file."""
    return _created(FileConnection(description, "bzfile", encoding, "bzip2"), mode)


@builtin('xzfile(description, open = "", encoding = "", compression = 6)', ignores="compression")
def xzfile(description: str, mode: str, encoding: str) -> Value:
    """A connection to an xz file."""
    return _created(FileConnection(description, "xzfile", encoding, "xz"), mode)


@builtin("gzcon(con, ...)")
def gzcon(con: Value) -> Value:
    """The connection itself: readers unpack compressed input anyway."""
    if connection_of(con).can_write:
        raise not_implemented("gzcon() for writing")
    return con


@builtin(
    'textConnection(object, open = "r", local = FALSE, name, encoding)', ignores="name encoding"
)
def text_connection(ctx: Context, content: Value, mode: str, local: bool) -> Value:
    """A connection that reads a character vector, or writes lines to the variable so named."""
    if type_of(content) != "character" and (content is not None or mode.startswith("r")):
        raise invalid("text")
    if mode.startswith("r") or not mode:
        return connections().add(TextInput(ctx.label("object"), as_lines(content)))
    env = None if content is None else ctx.env if local else session().global_env
    name = as_string(content)
    lines = as_strings(env.get(name)) if env and mode.startswith("a") else []
    return connections().add(TextOutput(name, env, lines))


def as_lines(text: Value) -> str:
    return "".join(line + "\n" for line in as_strings(text)).replace("\r\n", "\n")


@builtin("textConnectionValue(con)")
def text_connection_value(con: Value) -> Value:
    """The lines written to a text connection so far."""
    connection = connection_of(con)
    if not isinstance(connection, TextOutput):
        raise RError("'con' is not a textConnection")
    return character(connection.lines + [connection.unfinished] * bool(connection.unfinished))


@builtin("stdin()")
def stdin() -> Value:
    """The connection that reads from the console."""
    return connections().value(0)


@builtin("stdout()")
def stdout() -> Value:
    """The connection that writes to standard output."""
    return connections().value(1)


@builtin("stderr()")
def stderr() -> Value:
    """The connection that writes to standard error."""
    return connections().value(2)


@builtin("nullfile()")
def nullfile() -> str:
    """The name of the file that discards what is written to it."""
    return os.devnull


@builtin(
    'open(con, open = "r", blocking = TRUE, ...)', visible=False, dispatch=True, ignores="blocking"
)
def open_connection(con: Value, mode: str) -> None:
    """Open a connection, so that each read goes on where the last one stopped."""
    connection = connection_of(con)
    if connection.mode:
        warning("connection is already open")
    else:
        _open(connection, mode or "r")


@builtin("close(con, ...)", visible=False, dispatch=True)
def close(con: Value) -> None:
    """Close a connection, and write out what it holds."""
    connection = connection_of(con)
    if as_int(con) <= 2:
        raise RError("cannot close standard connections")
    del connections().by_number[as_int(con)]
    connection.close()


@builtin("flush(con)", visible=False, dispatch=True)
def flush(con: Value) -> None:
    """Write out what a connection holds."""
    connection_of(con).flush()


@builtin('isOpen(con, rw = "")')
def is_open(con: Value, direction: str) -> bool:
    """Whether a connection is open: at all, to "read", or to "write"."""
    connection = connection_of(con)
    ways = {"r": connection.can_read, "w": connection.can_write}
    return ways.get(direction[:1], bool(connection.mode))


@builtin("pushBack(data, connection, newLine = TRUE)", visible=False)
def push_back(lines: Strings, con: Value, new_line: bool) -> None:
    """Put text back on a connection, to be read next."""
    connection_of(con).push_back("".join(line + "\n" * new_line for line in lines))


@builtin(
    'readLines(con = stdin(), n = -1L, ok = TRUE, warn = TRUE, encoding = "unknown", '
    "skipNul = FALSE)",
    ignores="warn skipNul",
)
def read_lines(con: Value, count: int, ok: bool, encoding: str) -> Value:
    """The lines of a file, URL or connection; at most n of them."""
    with opened(con, "r", encoding) as connection:
        lines = connection.read_lines(count)
    if len(lines) < count and not ok:
        raise RError("too few lines read in readLines")
    return character(lines)


@builtin(
    'writeLines(text, con = "", sep = "\\n", useBytes = FALSE)', visible=False, ignores="useBytes"
)
def write_lines(text: Value, con: Value, sep: str) -> None:
    """Write each string as a line, to the console, a file or a connection.

    > writeLines(c("one", "two"))
    one
    two
    """
    if type_of(text) != "character":
        raise RError("can only write character objects")
    write_text(con, "".join(line + sep for line in as_strings(text)))


@builtin(
    'write(x, file = "data", ncolumns = if (is.character(x)) 1 else 5, append = FALSE, sep = " ")',
    visible=False,
)
def write_values(x: Value, target: Value, columns: int, append: bool, sep: str) -> None:
    """Write the elements of a vector, so many to a line, as `cat` shows them.

    > write(1:7, "")
    1 2 3 4 5
    6 7
    """
    if columns < 1:
        raise invalid("ncolumns")
    separators = [sep] * (min(columns, length(x) + 1) - 1) + ["\n"]
    call("cat", x, file=target, sep=separators, append=append)
