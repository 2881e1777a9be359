"""Compare what R code prints with what is expected of it.

A PATH is a script beside its .out file, a console transcript with "> " prompts, a script with
"## " or "#> " output lines, or a folder of such files.
"""

from __future__ import annotations

import argparse
import multiprocessing
import os
import re
import signal
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from multiprocessing.connection import Connection
from pathlib import Path

from rlike.shell.check_one import Verdict, check_file
from rlike.shell.cli import add_desktop_options
from rlike.shell.launch import desktop_for

_TRANSCRIPT_SUFFIXES = (".rout", ".txt")
_PROMPT = re.compile(rb"^> ", re.MULTILINE)
_WORDS = {
    "ok": "passed",
    "close": "within tolerance",
    "updated": "updated",
    "ran": "without expected output",
    "FAIL": "failed",
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="rlike check", description=__doc__)
    add = parser.add_argument
    add("paths", nargs="+", type=Path, metavar="PATH")
    add("--tolerance", type=float, default=0.0, help="relative difference allowed in numbers")
    add("--update", action="store_true", help="record the present output as the expected one")
    add("--timeout", type=float, default=300.0, metavar="SECONDS", help="for each file (300)")
    add("-j", "--jobs", type=int, default=os.cpu_count() or 1, help="files to run at once")
    add_desktop_options(parser)
    return parser


def _is_checkable(path: Path) -> bool:
    suffix = path.suffix.lower()
    if not path.is_file() or suffix not in (".r", *_TRANSCRIPT_SUFFIXES):
        return False
    return suffix == ".r" or bool(_PROMPT.search(path.read_bytes().replace(b"\0", b"")))


def _files(paths: list[Path]) -> list[Path]:
    groups = (sorted(filter(_is_checkable, p.rglob("*"))) if p.is_dir() else [p] for p in paths)
    return list(dict.fromkeys(path for group in groups for path in group))


def _work(pipe: Connection, path: Path, options: argparse.Namespace) -> None:
    signal.signal(signal.SIGINT, signal.SIG_DFL)
    pipe.send(check_file(str(path), desktop_for(options, path), options.tolerance, options.update))


def _check_with_limit(path: Path, options: argparse.Namespace) -> Verdict:
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_work, args=(sender, path, options))
    process.start()
    sender.close()
    try:
        if not receiver.poll(options.timeout):
            return Verdict("FAIL", [f"no result within {options.timeout:g} seconds"])
        return receiver.recv()
    except EOFError:
        return Verdict("FAIL", ["the process ended without a result"])
    finally:
        process.kill()
        process.join()


def main(argv: list[str]) -> int:
    parser = _parser()
    options = parser.parse_args(argv)
    if not (options.tolerance >= 0 and 0 < options.timeout < 1e6 and options.jobs > 0):
        parser.error("--tolerance must be at least 0, and --timeout and --jobs above 0")
    if absent := [str(path) for path in (*options.paths, *options.data) if not path.exists()]:
        parser.error(f"no such file or folder: {', '.join(absent)}")
    files = _files(options.paths)
    if not files:
        parser.error("found no scripts or transcripts")
    tally: Counter[str] = Counter()
    pool = ThreadPoolExecutor(options.jobs)
    try:
        for path, verdict in zip(files, pool.map(lambda p: _check_with_limit(p, options), files)):
            tally[verdict.status] += 1
            print(f"{verdict.status:8}{path}", *verdict.details, sep="\n    ", flush=True)
    finally:
        pool.shutdown(cancel_futures=True)
    print(
        ", ".join(
            f"{tally[s]} {words}" for s, words in _WORDS.items() if tally[s] or s in ("ok", "FAIL")
        )
    )
    return 1 if tally["FAIL"] else 0
