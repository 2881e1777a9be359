"""Running one command in a scratch folder, for its time and memory."""

import os
import shutil
import subprocess
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

RLIKE = [sys.executable, "-m", "rlike"]


class Measurement(NamedTuple):
    seconds: float
    megabytes: float
    succeeded: bool
    output: str


def measure(command: Sequence[str], files: Sequence[Path] = ()) -> Measurement:
    """The wall time and peak memory of the whole process, with copies of `files` beside it."""
    with tempfile.TemporaryDirectory() as folder, tempfile.TemporaryFile("w+") as output:
        for file in files:
            shutil.copyfile(file, Path(folder, file.name))
        start = time.perf_counter()
        process = subprocess.Popen(
            command, cwd=folder, stdin=subprocess.DEVNULL, stdout=output, stderr=subprocess.DEVNULL
        )
        _, status, usage = os.wait4(process.pid, 0)
        seconds = time.perf_counter() - start
        process.returncode = status
        output.seek(0)
        units_in_megabyte = 2**20 if sys.platform == "darwin" else 2**10
        return Measurement(seconds, usage.ru_maxrss / units_in_megabyte, status == 0, output.read())
