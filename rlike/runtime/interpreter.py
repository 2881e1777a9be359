"""The state of one interpreter, and the way builtins reach it."""

from __future__ import annotations

import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from pathlib import Path
from typing import TYPE_CHECKING, Any, TypeVar, cast

import numpy as np

from rlike.numerics.errors import warning_handler
from rlike.runtime.errors import OutputLost
from rlike.runtime.packages import SearchPath
from rlike.values import Call, RError, Value, as_int, character
from rlike.values.errors import Host, host

if TYPE_CHECKING:
    from rlike.runtime.calls import Frame
    from rlike.runtime.conditions import Handler, Restart

_State = TypeVar("_State")
Writer = Callable[[str], object]
# Room for R's 5,000 nested calls, at a dozen Python frames each.
_PYTHON_DEPTH = 80_000

_DEFAULT_OPTIONS: dict[str, Value] = {
    "OutDec": ".",
    "continue": "+ ",
    "contrasts": character(["contr.treatment", "contr.poly"], names=["unordered", "ordered"]),
    "digits": 7,
    "encoding": "native.enc",
    "expressions": 5000,
    "keep.source": False,
    "max.print": 99999,
    "na.action": "na.omit",
    "prompt": "> ",
    "scipen": 0.0,
    "show.coef.Pvalues": True,
    "show.error.messages": True,
    "show.signif.stars": True,
    "timeout": 60,
    "ts.S.compat": False,
    "ts.eps": 1e-5,
    "useFancyQuotes": True,
    "verbose": False,
    "warn": 0,
    "width": 80,
}


@dataclass
class Desktop:
    """How far to go to run a script that was written on someone else's machine."""

    strict: bool = False
    data_folders: tuple[Path, ...] = ()
    script_folder: Path | None = None


def _write_stdout(text: str) -> None:
    try:
        sys.stdout.write(text)
    except OSError as fault:
        raise OutputLost(fault) from None


def _write_stderr(text: str) -> None:
    # A failure is reported when the front end flushes for the last time.
    with suppress(OSError):
        sys.stdout.flush()
    sys.stderr.write(text)


def _read_stdin(prompt: str) -> str | None:
    write(prompt)
    line = sys.stdin.readline() if sys.stdin else ""
    return line.rstrip("\r\n") if line else None


class Interpreter(Host):
    """One R session. Nothing in it is shared with another."""

    def __init__(self, desktop: Desktop | None = None) -> None:
        self.desktop = desktop or Desktop()
        self.search_path = SearchPath()
        self.global_env = self.search_path.global_env
        self.options = dict(_DEFAULT_OPTIONS)
        self.interactive = False
        self.command_args: list[str] = []

        # Front ends replace these three. `read_line` gives None at the end of input.
        self.stdout: Writer = _write_stdout
        self.stderr: Writer = _write_stderr
        self.read_line: Callable[[str], str | None] = _read_stdin
        # R's `stdin()`: the person at the keyboard, or the next lines of the running script.
        self.read_console: Callable[[str], str | None] = lambda prompt: self.read_line(prompt)
        # Diversions of standard output and of messages, innermost last.
        self.sinks: list[Writer] = []
        self.message_sinks: list[Writer] = []

        self.visible = True
        self.frames: list[Frame] = []
        self.builtin_depth = 0
        self.current_call: Call | None = None
        self.handlers: list[Handler] = []
        self.restarts: list[Restart] = []
        self.pending_warnings: list[tuple[str, Call | None]] = []
        self.last_warnings: list[tuple[str, Call | None]] = []
        self.last_error: RError | None = None
        self.on_close: list[Callable[[], object]] = []
        self._state: dict[type, Any] = {}

    @property
    def scipen(self) -> int:  # type: ignore[override]
        return as_int(self.options.get("scipen") or 0)

    @property
    def decimal_mark(self) -> str:  # type: ignore[override]
        return str(self.options.get("OutDec", "."))

    def state(self, kind: type[_State]) -> _State:
        """This session's one instance of a class: where a package keeps what it must remember."""
        if kind not in self._state:
            self._state[kind] = kind()
        return self._state[kind]

    def warn(self, message: str) -> None:
        from rlike.runtime.conditions import signal_warning

        signal_warning(message, self.current_call)

    @contextmanager
    def active(self) -> Iterator[None]:
        """Make this the session that builtins see."""
        sys.setrecursionlimit(max(sys.getrecursionlimit(), _PYTHON_DEPTH))
        tokens = host.set(self), warning_handler.set(self.warn)
        try:
            with np.errstate(all="ignore"):
                yield
        finally:
            host.reset(tokens[0])
            warning_handler.reset(tokens[1])

    def close(self) -> None:
        """Run the `on_close` actions, newest first."""
        with self.active():
            while self.on_close:
                self.on_close.pop()()


session = cast(Callable[[], Interpreter], host.get)


def option(name: str, default: Value = None) -> Value:
    return session().options.get(name, default)


def write(text: str) -> None:
    """Write to R's standard output, which `sink` may have diverted."""
    current = session()
    (current.sinks[-1] if current.sinks else current.stdout)(text)


def write_lines(lines: list[str]) -> None:
    write("".join(line + "\n" for line in lines))


def write_error(text: str) -> None:
    current = session()
    (current.message_sinks[-1] if current.message_sinks else current.stderr)(text)


def note(text: str) -> None:
    """One line of rlike's own, on standard error."""
    session().stderr(f"rlike: {text}\n")
