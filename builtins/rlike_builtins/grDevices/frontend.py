"""What a front end needs of graphics. Nothing else is imported until a plot is drawn.

By default a session draws into `Rplots.pdf`, which `Interpreter.close` completes. A plot that
cannot be written raises `GraphicsError`, whose message is one line.
"""

from __future__ import annotations

from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from rlike.runtime import Interpreter, session

if TYPE_CHECKING:
    from rlike.graphics.devices import Devices
    from rlike.graphics.outputs import Collector, Output


class _Plotting:
    """A session's devices, and how to make its default output."""

    def __init__(self) -> None:
        self.devices: Devices | None = None
        self.make_output: Callable[[], Output] | None = None


def devices() -> Devices:
    """The running session's device list."""
    interpreter = session()
    plotting = interpreter.state(_Plotting)
    if plotting.devices is None:
        from rlike.graphics.devices import Devices

        plotting.devices = Devices()
        if plotting.make_output:
            plotting.devices.default_output = plotting.make_output()
        interpreter.on_close.append(plotting.devices.close_all)
    return plotting.devices


def _choose(interpreter: Interpreter, make_output: Callable[[], Output]) -> None:
    plotting = interpreter.state(_Plotting)
    plotting.make_output = make_output
    if plotting.devices is not None:
        plotting.devices.close_defaults()
        plotting.devices.default_output = make_output()


def plots_to_folder(interpreter: Interpreter, folder: Path) -> None:
    """Write numbered PNG files."""
    from rlike.graphics.outputs import FolderOutput

    output = FolderOutput(folder)
    _choose(interpreter, lambda: output)


def no_plots(interpreter: Interpreter) -> None:
    """Keep track of `par` and the devices, but store nothing that has no file of its own."""

    def make_output() -> Output:
        from rlike.graphics.outputs import Output

        return Output()

    _choose(interpreter, make_output)


def plots_to_window(interpreter: Interpreter) -> None:
    """Show plots in a window or, without a display, as PNG files whose paths are printed."""

    def make_output() -> Output:
        from rlike.graphics.outputs import AnnouncedOutput
        from rlike.graphics.window import WindowOutput, has_display

        files = AnnouncedOutput(lambda line: interpreter.stderr(line + "\n"))
        return WindowOutput(files) if has_display() else files

    _choose(interpreter, make_output)


def collect_plots(interpreter: Interpreter, size: tuple[float, float] = (7.0, 7.0)) -> Collector:
    """Keep pages in memory. After `flush_plots`, the result's `take()` has the changed ones."""
    from rlike.graphics.outputs import Collector

    collector = Collector(size)
    _choose(interpreter, lambda: collector)
    return collector


def flush_plots(interpreter: Interpreter) -> None:
    """Bring windows and collectors up to date. Call it after each top-level expression."""
    if open_devices := interpreter.state(_Plotting).devices:
        open_devices.flush_live()


def pump_windows(interpreter: Interpreter) -> None:
    """Let plot windows redraw, resize and close. Call it often while waiting for input."""
    if open_devices := interpreter.state(_Plotting).devices:
        open_devices.pump()


def close_plots(interpreter: Interpreter) -> None:
    """Complete every plot file and close every window."""
    if open_devices := interpreter.state(_Plotting).devices:
        open_devices.close_all()
