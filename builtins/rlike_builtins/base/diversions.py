"""Sending printed output or messages somewhere else."""

from dataclasses import dataclass
from typing import Literal

from rlike.runtime import builtin, session
from rlike.runtime.interpreter import Writer
from rlike.values import RError, Value, inherits, warning
from rlike_builtins.base.connection_types import (
    Connection,
    FileConnection,
    connection_of,
    connections,
    file_name,
)

Stream = Literal["output", "message"]


@dataclass(eq=False)
class Diversion:
    """`owned` means that the diversion opened the connection, and so closes it."""

    stack: list[Writer]
    connection: Connection
    owned: bool
    target: Writer
    copy: Writer | None

    def write(self, text: str) -> None:
        self.target(text)
        if self.copy:
            self.copy(text)

    def end(self) -> None:
        if self.write in self.stack:
            self.stack.remove(self.write)
        self.connection.close() if self.owned else self.connection.flush()


def divert(connection: Connection, stream: Stream, append: bool, split: bool) -> Diversion:
    current = session()
    stack = current.sinks if stream == "output" else current.message_sinks
    owned = not connection.mode
    if owned:
        connection.open("a" if append else "w")
    if not connection.can_write:
        raise RError("cannot write to this connection")
    # The terminals write to the top of these stacks, so they are replaced by what is there now.
    outer = current.sinks[-1] if current.sinks else current.stdout
    standard = connections().by_number
    target = {standard[1]: outer, standard[2]: current.stderr}.get(connection, connection.write)
    diversion = Diversion(stack, connection, owned, target, outer if split else None)
    stack.append(diversion.write)
    return diversion


def target_connection(file: Value) -> Connection:
    return connection_of(file) if inherits(file, "connection") else FileConnection(file_name(file))


class _Sinks:
    def __init__(self) -> None:
        self.open: dict[str, list[Diversion]] = {"output": [], "message": []}
        session().on_close.append(self.end_all)

    def end_all(self) -> None:
        for diversions in self.open.values():
            while diversions:
                diversions.pop().end()


@builtin(
    'sink(file = NULL, append = FALSE, type = c("output", "message"), split = FALSE)', visible=False
)
def sink(file: Value, append: bool, stream: Stream, split: bool) -> None:
    """Send printed output, or messages, to a file or connection until `sink()` is called."""
    diversions = session().state(_Sinks).open[stream]
    if diversions and (file is None or stream == "message"):
        diversions.pop().end()
    elif file is None and stream == "output":
        warning("no sink to remove")
    if file is not None:
        diversions.append(divert(target_connection(file), stream, append, split))


@builtin('sink.number(type = c("output", "message"))')
def sink_number(stream: Stream) -> int:
    """How many diversions of output there are; for messages, 2 if there is none."""
    count = len(session().state(_Sinks).open[stream])
    return count if stream == "output" else 2 + count


@builtin("closeAllConnections()", visible=False)
def close_all_connections() -> None:
    """End all diversions, and close all connections."""
    session().state(_Sinks).end_all()
    connections().close_all()
