"""The interactive shell."""

from __future__ import annotations

import os
import select
import shutil
import sys
from collections.abc import Iterator
from contextlib import suppress
from pathlib import Path

from prompt_toolkit import PromptSession
from prompt_toolkit.completion import CompleteEvent, Completer, Completion
from prompt_toolkit.document import Document
from prompt_toolkit.eventloop import InputHookContext
from prompt_toolkit.filters import is_searching
from prompt_toolkit.history import FileHistory, History, InMemoryHistory
from prompt_toolkit.key_binding import KeyBindings, KeyPressEvent
from prompt_toolkit.keys import Keys
from prompt_toolkit.lexers import PygmentsLexer
from prompt_toolkit.styles import Style
from pygments.lexers.r import SLexer

from rlike import __version__
from rlike.runtime import Interpreter, note
from rlike.runtime.errors import as_r_error
from rlike.shell.completion import complete, signature_at
from rlike.shell.runner import Runner, Source
from rlike.syntax import is_complete
from rlike.syntax.transcript import commands_only
from rlike.values import as_string
from rlike_builtins.grDevices.frontend import pump_windows

_BANNER = f"rlike {__version__}: R for time series. ?arima helps, q() leaves.\n"
_STYLE = Style.from_dict({"prompt": "bold ansiblue", "bottom-toolbar": "noreverse ansibrightblack"})
_WINDOW_POLL_SECONDS = 0.03
_INDENT = "  "


def _history() -> History:
    try:
        folder = Path(os.environ.get("XDG_STATE_HOME") or Path.home() / ".local/state", "rlike")
        folder.mkdir(parents=True, exist_ok=True)
        (folder / "history").touch(0o600)
    except (OSError, RuntimeError):
        note("the history cannot be saved, so it will last for this run only")
        return InMemoryHistory()
    return _LastingHistory(folder / "history")


class _LastingHistory(FileHistory):
    def store_string(self, string: str) -> None:
        # A full disk must not cost the workspace.
        with suppress(OSError):
            super().store_string(string)


class _Completer(Completer):
    def get_completions(self, document: Document, event: CompleteEvent) -> Iterator[Completion]:
        typed, matches = complete(document.text_before_cursor)
        yield from (Completion(match, -len(typed)) for match in matches)


def _on_enter(event: KeyPressEvent) -> None:
    buffer = event.current_buffer
    if buffer.complete_state and buffer.complete_state.current_completion:
        buffer.complete_state = None
    elif is_complete(commands_only(buffer.text)):
        buffer.validate_and_handle()
    else:
        _new_line(event)


def _new_line(event: KeyPressEvent) -> None:
    buffer = event.current_buffer
    opens = buffer.document.current_line_before_cursor.rstrip().endswith(("{", "("))
    buffer.newline(copy_margin=True)
    buffer.insert_text(_INDENT * opens)


def _on_closing_brace(event: KeyPressEvent) -> None:
    buffer = event.current_buffer
    before = buffer.document.current_line_before_cursor
    if before.isspace() and before.endswith(_INDENT):
        buffer.delete_before_cursor(len(_INDENT))
    buffer.insert_text("}")


def _on_paste(event: KeyPressEvent) -> None:
    """A pasted block that ends in a line end runs at once, as it would in R's console."""
    pasted = event.data.replace("\r\n", "\n").replace("\r", "\n")
    buffer = event.current_buffer
    buffer.insert_text(commands_only(pasted).rstrip("\n"))
    if pasted.endswith("\n") and buffer.document.is_cursor_at_the_end:
        _on_enter(event)


def _key_bindings() -> KeyBindings:
    keys = KeyBindings()
    keys.add("enter", filter=~is_searching)(_on_enter)
    keys.add("escape", "enter", filter=~is_searching)(_new_line)
    keys.add("}", filter=~is_searching)(_on_closing_brace)
    keys.add(Keys.BracketedPaste, filter=~is_searching)(_on_paste)
    return keys


class Shell:
    """Use within `interpreter.active()`."""

    def __init__(self, interpreter: Interpreter) -> None:
        self.interpreter = interpreter
        self.width = interpreter.options["width"]
        self.prompt: PromptSession[str] = PromptSession(
            multiline=True,
            lexer=PygmentsLexer(SLexer),
            completer=_Completer(),
            complete_while_typing=False,
            history=_history(),
            enable_history_search=True,
            key_bindings=_key_bindings(),
            bottom_toolbar=self._signature,
            prompt_continuation=lambda width, line, wrapped: (
                "" if wrapped else self._text("continue")
            ),
            style=_STYLE,
        )
        self.at_line_start = True
        write = interpreter.stdout

        def write_and_track(text: str) -> None:
            write(text)
            sys.stdout.flush()
            self.at_line_start = text.endswith("\n") if text else self.at_line_start

        interpreter.stdout = write_and_track
        interpreter.interactive = True
        interpreter.options["keep.source"] = True
        interpreter.read_line = interpreter.read_console = self._ask

    def run(self) -> int:
        self.interpreter.stderr(_BANNER)
        while True:
            try:
                self._evaluate(self._read())
            except EOFError:
                return 0
            except KeyboardInterrupt:
                self.interpreter.pending_warnings.clear()

    def _text(self, option: str) -> str:
        return as_string(self.interpreter.options.get(option))

    def _signature(self) -> str:
        return signature_at(self.prompt.default_buffer.document.text_before_cursor)

    def _read(self) -> str:
        # The prompt is drawn from the start of its line, which would wipe an unfinished one.
        if not self.at_line_start:
            self.interpreter.stdout("\n")
        return self.prompt.prompt(self._text("prompt"), inputhook=self._serve_windows)

    def _serve_windows(self, context: InputHookContext) -> None:
        while not select.select([context.fileno()], [], [], _WINDOW_POLL_SECONDS)[0]:
            with suppress(Exception):  # A window that fails is reported by the next plot.
                pump_windows(self.interpreter)

    def _ask(self, prompt: str) -> str | None:
        try:
            return input(prompt)
        except EOFError:
            return None
        finally:
            self.at_line_start = True

    def _evaluate(self, text: str) -> None:
        options = self.interpreter.options
        # The width follows the terminal until the user sets it.
        if options.get("width") == self.width:
            options["width"] = self.width = max(shutil.get_terminal_size().columns, 10)
        try:
            Runner(self.interpreter).run(Source(commands_only(text)))
        except KeyboardInterrupt:
            self.interpreter.stdout("\n")
            raise
        except Exception as fault:
            Runner(self.interpreter).report(as_r_error(fault))
