"""From command-line options to a finished run."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from rlike.runtime import Desktop, Interpreter
from rlike.runtime.errors import OutputLost, Quit, as_r_error
from rlike.shell.runner import Runner, Source
from rlike.values import RError
from rlike_builtins.grDevices import frontend

DOCUMENT_SUFFIXES = (".rmd", ".qmd", ".ipynb")


def desktop_for(options: argparse.Namespace, script: Path | None) -> Desktop:
    """Paths are made absolute, since a script may change the working folder."""
    for folder in options.data:
        if not folder.exists():
            raise SystemExit(f"rlike: --data {folder}: no such file or folder")
    data = tuple(folder.resolve() for folder in options.data)
    return Desktop(options.strict, data, script.resolve().parent if script else None)


def read_source(name: str) -> str:
    """The text of a file, or of standard input for "-", in whatever encoding it was saved."""
    from rlike_builtins.base.file_access import text_from

    try:
        return text_from(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes(), name)
    except OSError as error:
        raise RError(f"cannot open file '{name}': {error.strerror}") from None


def _run_file(runner: Runner, name: str) -> bool:
    text = read_source(name)
    if not name.lower().endswith(DOCUMENT_SUFFIXES):
        return runner.run(Source(text, "stdin" if name == "-" else name))
    from rlike.shell.documents import run_document

    return run_document(runner, text, name)


def _run(interpreter: Interpreter, options: argparse.Namespace) -> int:
    has_code = options.exprs or options.file
    wants_shell = options.interactive or (not has_code and sys.stdin.isatty())
    if options.plots:
        frontend.plots_to_folder(interpreter, options.plots.resolve())
    elif options.no_plots:
        frontend.no_plots(interpreter)
    elif wants_shell:
        frontend.plots_to_window(interpreter)
    runner, succeeded = Runner(interpreter, options.echo, options.keep_going), True
    try:
        if options.exprs:
            succeeded = runner.run(Source("\n".join(options.exprs), "-e"))
        elif has_code or not wants_shell:
            succeeded = _run_file(runner, options.file or "-")
    except KeyboardInterrupt:
        if not wants_shell:
            raise
    if not wants_shell:
        return 0 if succeeded else 1
    from rlike.shell.repl import Shell

    return Shell(interpreter).run()


def launch(options: argparse.Namespace) -> int:
    if options.exprs and options.file:
        options.args, options.file = [options.file, *options.args], None
    interpreter = Interpreter(desktop_for(options, Path(options.file) if options.file else None))
    interpreter.command_args = options.args
    with interpreter.active():
        try:
            return _run(interpreter, options)
        except Quit as leaving:
            return leaving.status
        except OutputLost as lost:
            raise lost.fault from None
        except RError as error:
            interpreter.stderr(f"Fatal error: {error.message}\n")
            return 2
        finally:
            close_or_exit(interpreter)


def close_or_exit(interpreter: Interpreter) -> None:
    """Complete the plot files and close the connections."""
    try:
        interpreter.close()
    except Exception as fault:
        raise SystemExit(f"rlike: {as_r_error(fault).message}") from None
