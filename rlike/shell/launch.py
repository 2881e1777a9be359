"""From command-line options to a finished run."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

from rlike.runtime import Desktop, Interpreter
from rlike.runtime.decoding import decode_text
from rlike.runtime.errors import Quit
from rlike.shell.runner import Runner, Source


def _read(name: str) -> str:
    return decode_text(sys.stdin.buffer.read() if name == "-" else Path(name).read_bytes())


def _sources(options: argparse.Namespace) -> list[Source]:
    if options.exprs:
        return [Source("\n".join(options.exprs), "-e")]
    if options.file is None and (options.interactive or sys.stdin.isatty()):
        return []
    name = options.file or "-"
    return [Source(_read(name), "stdin" if name == "-" else name)]


def launch(options: argparse.Namespace) -> int:
    try:
        sources = _sources(options)
    except (OSError, ValueError) as error:
        reason = getattr(error, "strerror", None) or error
        print(f"Fatal error: cannot open file '{options.file or '-'}': {reason}", file=sys.stderr)
        return 2
    folder = Path(options.file).resolve().parent if options.file and not options.exprs else None
    interpreter = Interpreter(Desktop(options.strict, tuple(options.data), folder))
    interpreter.command_args = options.args
    runner = Runner(interpreter, options.echo, options.keep_going)
    try:
        with interpreter.active():
            return 0 if all(runner.run(source) for source in sources) else 1
    except Quit as leaving:
        return leaving.status
    finally:
        interpreter.close()
