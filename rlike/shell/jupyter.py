"""The Jupyter kernel."""

from __future__ import annotations

import base64
import re
import sys
from typing import Any

from ipykernel.kernelbase import Kernel

from rlike import __version__
from rlike.runtime import Interpreter
from rlike.runtime.conditions import error_text, report_warnings
from rlike.runtime.errors import Quit, as_r_error
from rlike.shell.completion import complete, read_cursor
from rlike.shell.hints import hint_for
from rlike.shell.runner import Runner, Source
from rlike.syntax import is_complete
from rlike.values import RError, as_float
from rlike_builtins.grDevices.frontend import collect_plots
from rlike_builtins.utils.help import help_text

Reply = dict[str, Any]
_PLOT_INCHES = {"repr.plot.width": 7.0, "repr.plot.height": 5.0}


class RlikeKernel(Kernel):  # type: ignore[misc]
    implementation = "rlike"
    implementation_version = __version__
    banner = f"rlike {__version__}"
    language_info = {
        "name": "R",
        "version": "4.2.2",
        "mimetype": "text/x-r-source",
        "file_extension": ".R",
        "pygments_lexer": "r",
        "codemirror_mode": "r",
    }

    def __init__(self, **settings: Any) -> None:
        super().__init__(**settings)
        self.interpreter = Interpreter()
        self.interpreter.options["keep.source"] = True
        self.interpreter.read_line = self.interpreter.read_console = self.raw_input

    def do_execute(
        self,
        code: str,
        silent: bool,
        store_history: bool = True,
        user_expressions: Any = None,
        allow_stdin: bool = False,
    ) -> Reply:
        self._allow_stdin = self.interpreter.interactive = allow_stdin
        # ipykernel's streams batch the output and send it on; they need to know whose it is.
        for stream in (sys.stdout, sys.stderr):
            stream.set_parent(self.get_parent())  # type: ignore[union-attr]
        with self.interpreter.active():
            error = self._run(code)
            if error is None:
                return {
                    "status": "ok",
                    "execution_count": self.execution_count,
                    "user_expressions": {},
                    "payload": [],
                }
            report_warnings()
            lines = [error_text(error.message, error.call).rstrip(), hint_for(error)]
        details = {"ename": "Error", "evalue": error.message, "traceback": [*filter(None, lines)]}
        self._publish("error", details)
        return {"status": "error", "execution_count": self.execution_count, **details}

    def _run(self, code: str) -> RError | None:
        """Each cell starts on a fresh device, and shows its plots when it ends."""
        options = self.interpreter.options
        width, height = (as_float(options.get(name, size)) for name, size in _PLOT_INCHES.items())
        pictures, error = {}, None
        try:
            collector = collect_plots(self.interpreter, (width, height))
            for step in Runner(self.interpreter).steps(Source(code)):
                pictures.update({picture.number: picture for picture in collector.take()})
                if error := step.error:
                    break
            for picture in pictures.values():
                image = {
                    "image/png": base64.b64encode(picture.png()).decode(),
                    "text/plain": "plot",
                }
                self._publish(
                    "display_data",
                    {"data": image, "metadata": {"image/png": {"width": round(96 * width)}}},
                )
        except KeyboardInterrupt:
            return RError("interrupted")
        except Quit:
            return RError("q() does not end a notebook's kernel; use Jupyter's menu")
        except Exception as fault:
            return as_r_error(fault)
        return error

    def _publish(self, kind: str, content: Reply) -> None:
        sys.stdout.flush()
        sys.stderr.flush()
        self.send_response(self.iopub_socket, kind, content)

    def do_complete(self, code: str, cursor_pos: int) -> Reply:
        with self.interpreter.active():
            typed, matches = complete(code[:cursor_pos])
        span = {"cursor_start": cursor_pos - len(typed), "cursor_end": cursor_pos}
        return {"status": "ok", "matches": matches, "metadata": {}, **span}

    def do_inspect(
        self, code: str, cursor_pos: int, detail_level: int = 0, omit_sections: Any = ()
    ) -> Reply:
        words = re.finditer(r"[\w.]+", code)
        word = next((found[0] for found in words if found.start() <= cursor_pos <= found.end()), "")
        with self.interpreter.active():
            text = help_text(word) or help_text(read_cursor(code[:cursor_pos]).callee or "")
        return {
            "status": "ok",
            "found": bool(text),
            "data": {"text/plain": text} if text else {},
            "metadata": {},
        }

    def do_is_complete(self, code: str) -> Reply:
        return (
            {"status": "complete"}
            if is_complete(code)
            else {"status": "incomplete", "indent": "  "}
        )

    def do_shutdown(self, restart: bool) -> Reply:
        self.interpreter.close()
        return {"status": "ok", "restart": restart}
