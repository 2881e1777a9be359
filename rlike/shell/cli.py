"""The `rlike` command. Imports nothing heavy before it has set up the process."""

from __future__ import annotations

import argparse
import gc
import importlib
import os
import sys
import warnings
from collections.abc import Sequence
from pathlib import Path

from rlike import __version__

_SUBCOMMANDS = ("check", "report", "kernel")
_THREAD_VARIABLES = ("OPENBLAS_NUM_THREADS", "OMP_NUM_THREADS", "MKL_NUM_THREADS")
# Rscript's flags for start-up files and saved workspaces. rlike has neither.
_RSCRIPT_FLAGS = (
    "--vanilla",
    "--no-save",
    "--no-restore",
    "--no-init-file",
    "--no-echo",
    "--slave",
)
_EPILOG = """\
other commands (each has its own --help):
  rlike check PATH...            compare scripts and transcripts with their expected output
  rlike report FILE -o OUT.html  make one self-contained page of code, output and plots
  rlike kernel install           register the Jupyter kernel

With no FILE and no -e, rlike starts its shell in a terminal and otherwise reads standard input.
"""


def add_desktop_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--data",
        action="append",
        default=[],
        type=Path,
        metavar="DIR",
        help="also look for data in this folder, or R package source folder or tarball",
    )
    parser.add_argument(
        "--strict", action="store_true", help="stop where R would, over paths and packages too"
    )


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="rlike",
        description="Run R scripts from time-series courses, without R.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    add = parser.add_argument
    add("file", nargs="?", metavar="FILE", help="a .R, .Rmd, .qmd or .ipynb file; - for stdin")
    add("args", nargs="*", metavar="ARG", help="for commandArgs()")
    add("-e", action="append", default=[], dest="exprs", metavar="EXPR", help="run this code")
    add("-i", action="store_true", dest="interactive", help="run the code, then start the shell")
    add("--echo", action="store_true", help="print each command before its output")
    add("--keep-going", action="store_true", help="go on after an error; the status is still 1")
    plots = parser.add_mutually_exclusive_group()
    plots.add_argument("--plots", type=Path, metavar="DIR", help="write PNGs, not Rplots.pdf")
    plots.add_argument("--no-plots", action="store_true", help="draw nothing")
    add_desktop_options(parser)
    add("--version", action="version", version=f"rlike {__version__} (as R 4.2.2)")
    add(*_RSCRIPT_FLAGS, action="store_true", help=argparse.SUPPRESS)
    return parser


def _parse(argv: list[str]) -> argparse.Namespace:
    # argparse would take the code of `-e -1` for a flag.
    glued: list[str] = []
    for word in argv:
        glued.append(f"{glued.pop()}={word}" if glued[-1:] == ["-e"] else word)
    parser = _parser()
    options, unknown = parser.parse_known_intermixed_args(glued)
    # As with Rscript, flags after the script's name are the script's own.
    script_at = glued.index(options.file) if options.file in glued else len(glued)
    if misplaced := [word for word in unknown if word in glued[:script_at]]:
        parser.error(f"unrecognized arguments: {' '.join(misplaced)}")
    options.args = [word for word in glued[script_at + 1 :] if word in (*options.args, *unknown)]
    return options


def _set_up_process() -> None:
    # The matrices here are small, and starting a thread pool costs more than it saves.
    if not any(name in os.environ for name in _THREAD_VARIABLES):
        os.environ.update(dict.fromkeys(_THREAD_VARIABLES, "1"))
    # Full collections would walk every imported module again and again, and find little.
    gc.set_threshold(2000, 50, 1000)
    # Where a library's warning matters, the builtin gives R's own.
    if not os.environ.get("RLIKE_DEBUG"):
        warnings.simplefilter("ignore")
    for stream in (sys.stdout, sys.stderr):
        if hasattr(stream, "reconfigure"):
            stream.reconfigure(encoding="utf-8", errors="replace")


def _dispatch(argv: list[str]) -> int:
    if argv and argv[0] in _SUBCOMMANDS:
        return importlib.import_module(f"rlike.shell.{argv[0]}").main(argv[1:])
    options = _parse(argv)
    from rlike.shell.launch import launch

    return launch(options)


def main(argv: Sequence[str] | None = None) -> int:
    _set_up_process()
    try:
        status = _dispatch(list(sys.argv[1:] if argv is None else argv))
        sys.stdout.flush()
        gc.freeze()  # Spares the last collection at exit.
        return status
    except KeyboardInterrupt:
        return 130
    except OSError as error:
        where = f"'{error.filename}'" if error.filename else "standard output"
        print(f"rlike: cannot write to {where}: {error.strerror}", file=sys.stderr)
        # Python would try the same flush again on its way out, and print a traceback.
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
