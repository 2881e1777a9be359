import subprocess
import sys

import pytest


@pytest.fixture
def rlike(tmp_path):
    """Runs the command in an empty folder."""

    def run(*args, stdin="", **options):
        options.setdefault("stdout", subprocess.PIPE)
        done = subprocess.run(
            [sys.executable, "-m", "rlike", *map(str, args)],
            cwd=tmp_path,
            input=stdin,
            stderr=subprocess.PIPE,
            encoding="utf-8",
            timeout=120,
            **options,
        )
        assert "Traceback" not in done.stderr
        return done

    return run
