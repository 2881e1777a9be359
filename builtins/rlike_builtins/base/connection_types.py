"""The kinds of connection, and a session's table of them."""

import sys
from collections.abc import Iterator
from contextlib import contextmanager

from rlike.runtime import session, write, write_error
from rlike.runtime.decoding import codec_name
from rlike.values import (
    Environment,
    RError,
    Value,
    as_int,
    as_string,
    character,
    inherits,
    integer,
    length,
    type_of,
)
from rlike_builtins.base.compression import compressed
from rlike_builtins.base.file_access import (
    OpenFiles,
    check_writable,
    read_bytes,
    text_from,
    write_bytes,
)

_BUFFERED_PIECES = 10_000


class Connection:
    """A source or target of text. Input is read whole on opening, and then handed out by lines."""

    kind = "terminal"

    def __init__(self, description: str, mode: str = "") -> None:
        self.description = description
        self.mode = mode  # empty while it is not open
        self._text = ""
        self._position = 0

    @property
    def can_read(self) -> bool:
        return self.mode.startswith("r") or "+" in self.mode

    @property
    def can_write(self) -> bool:
        return self.mode.startswith(("w", "a")) or "+" in self.mode

    def open(self, mode: str) -> None:
        self.mode = mode

    def close(self) -> None:
        try:
            self.flush()
        finally:
            self.mode, self._text, self._position = "", "", 0

    def flush(self) -> None:
        """Pass on what has been written so far."""

    def write(self, text: str) -> None:
        raise RError("cannot write to this connection")

    def peek(self) -> str:
        """All the text that has not been used yet."""
        return self._text[self._position :]

    def read_lines(self, count: int = -1) -> list[str]:
        """The next `count` lines, or all of them."""
        start = self._position
        self.skip_lines(count)
        lines = self._text[start : self._position].split("\n")
        return lines if lines[-1] else lines[:-1]

    def skip_lines(self, count: int) -> None:
        if count < 0:
            self._position = len(self._text)
        while count > 0 and self._position < len(self._text):
            self._position = self._text.find("\n", self._position) + 1 or len(self._text)
            count -= 1

    def push_back(self, text: str) -> None:
        self._text, self._position = text + self.peek(), 0


class Console(Connection):
    """`stdin()`: the lines that the user types. A blank one ends a table."""

    def peek(self) -> str:
        lines = []
        while line := session().read_console(""):
            lines.append(line + "\n")
        return "".join(lines)

    def read_lines(self, count: int = -1) -> list[str]:
        lines: list[str] = []
        while len(lines) != count and (line := session().read_console("")) is not None:
            lines.append(line)
        return lines


class Terminal(Connection):
    def write(self, text: str) -> None:
        (write if self.description == "stdout" else write_error)(text)


class TextInput(Connection):
    kind = "textConnection"

    def __init__(self, description: str, text: str) -> None:
        super().__init__(description, "r")
        self._text = text


class TextOutput(Connection):
    """Collects lines, and keeps a variable up to date with them if it has an `env`."""

    kind = "textConnection"

    def __init__(self, description: str, env: Environment | None, lines: list[str]) -> None:
        super().__init__(description, "w")
        self.lines = lines
        self.unfinished = ""
        self._env = env
        self._publish()

    def write(self, text: str) -> None:
        *finished, self.unfinished = (self.unfinished + text).split("\n")
        self.lines += finished
        self._publish()

    def close(self) -> None:
        if self.unfinished:
            self.write("\n")
        super().close()

    def _publish(self) -> None:
        if self._env is not None:
            self._env.set(self.description, character(self.lines))


class FileConnection(Connection):
    """A file or URL. Output waits in memory, so the old file stays until there is a new one."""

    def __init__(
        self, description: str, kind: str = "file", encoding: str = "", compression: str = ""
    ) -> None:
        super().__init__(description)
        self.kind = kind
        self.encoding = encoding
        self.compression = compression
        self._pieces: list[str] = []
        self._started = False

    def content(self) -> bytes:
        return (
            sys.stdin.buffer.read() if self.description == "stdin" else read_bytes(self.description)
        )

    def open(self, mode: str) -> None:
        if mode.startswith("r"):
            if "b" not in mode:
                self._text = text_from(self.content(), self.description, self.encoding)
        else:
            check_writable(self.description)
            self._started = mode.startswith("a")
            session().state(OpenFiles).flushes.append(self.flush)
        self.mode = mode

    def write(self, text: str) -> None:
        self._pieces.append(text)
        if self.can_read:
            self._text += text
        if len(self._pieces) > _BUFFERED_PIECES:
            self.flush()

    def flush(self) -> None:
        if self.mode.startswith(("w", "a")) and (self._pieces or not self._started):
            text, self._pieces = "".join(self._pieces), []
            appends, self._started = self._started, True
            data = self._encoded(text)
            packed = compressed(data, self.compression) if self.compression else data
            write_bytes(self.description, packed, appends)

    def hand_over(self) -> None:
        """Let the caller write the file itself: closing must not then empty it."""
        self._started = True

    def close(self) -> None:
        flushes = session().state(OpenFiles).flushes
        if self.flush in flushes:
            flushes.remove(self.flush)
        super().close()

    def _encoded(self, text: str) -> bytes:
        if self.encoding in ("", "native.enc"):
            return text.encode("utf-8", "replace")
        try:
            return text.encode(codec_name(self.encoding))
        except ValueError as fault:
            raise RError(f"cannot write to '{self.description}': {fault}") from None


class Connections:
    """A session's connections by number. What is still open at its end is written out."""

    def __init__(self) -> None:
        self.by_number: dict[int, Connection] = {
            0: Console("stdin", "r"),
            1: Terminal("stdout", "w"),
            2: Terminal("stderr", "w"),
        }
        session().on_close.append(self.close_all)

    def add(self, connection: Connection) -> Value:
        number = next(k for k in range(len(self.by_number) + 1) if k not in self.by_number)
        self.by_number[number] = connection
        return self.value(number)

    def value(self, number: int) -> Value:
        return integer([number], cls=[self.by_number[number].kind, "connection"])

    def close_all(self) -> None:
        for number in [number for number in self.by_number if number > 2]:
            self.by_number.pop(number).close()


def connections() -> Connections:
    return session().state(Connections)


def connection_of(value: Value, name: str = "con") -> Connection:
    if not inherits(value, "connection"):
        raise RError(f"'{name}' is not a connection")
    if as_int(value) not in connections().by_number:
        raise RError("invalid connection")
    return connections().by_number[as_int(value)]


def file_name(value: Value, name: str = "file") -> str:
    if type_of(value) != "character" or length(value) != 1:
        raise RError(f"'{name}' must be a character string or connection")
    return as_string(value)


@contextmanager
def opened(target: Value, mode: str, encoding: str = "") -> Iterator[Connection]:
    """A connection or a file's name, open for the block. "" stands for the console."""
    if inherits(target, "connection"):
        connection = connection_of(target)
    elif file_name(target):
        connection = FileConnection(as_string(target), encoding=encoding)
    else:
        connection = connections().by_number[mode != "r"]
    if connection.mode:
        if mode == "r" and not connection.can_read:
            raise RError("cannot read from connection")
        if mode != "r" and not connection.can_write:
            raise RError("cannot write to this connection")
        yield connection
        return
    connection.open(mode)
    try:
        yield connection
    finally:
        connection.close()


def write_text(target: Value, text: str, append: bool = False, encoding: str = "") -> None:
    """Write to a connection, a file, or for "" the console."""
    with opened(target, "a" if append else "w", encoding) as connection:
        connection.write(text)
