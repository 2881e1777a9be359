"""Running other programs. As in R, the command goes to the shell with the user's rights."""

import shlex
import shutil
import subprocess

from rlike.runtime import Strings, builtin, session
from rlike.values import RError, Value, Vector, as_strings, character, warning


def _run(command: str, capture: bool, drop_out: bool, drop_err: bool, text: Value) -> Value:
    done = subprocess.run(
        command,
        shell=True,
        input=None if text is None else "".join(line + "\n" for line in as_strings(text)),
        capture_output=True,
        encoding="utf-8",
        errors="replace",
    )
    output = "" if drop_out else done.stdout
    session().stderr("" if drop_err else done.stderr)
    session().visible = capture
    if not capture:
        session().stdout(output)
        return done.returncode
    if done.returncode:
        warning(f"running command '{command}' had status {done.returncode}")
    return character(output.splitlines(), status=done.returncode or None)


@builtin(
    "system(command, intern = FALSE, ignore.stdout = FALSE, ignore.stderr = FALSE, wait = TRUE, "
    "input = NULL)",
    visible=None,
    refuses="wait",
)
def system(command: Value, intern: bool, drop_out: bool, drop_err: bool, text: Value) -> Value:
    """Run a shell command. Gives its status or, with `intern`, the lines it printed."""
    if not isinstance(command, str) or not command or "\0" in command:
        raise RError("non-empty character argument expected")
    return _run(command, intern, drop_out, drop_err, text)


@builtin(
    'system2(command, args = character(), stdout = "", stderr = "", input = NULL)', visible=None
)
def system2(command: str, args: Strings, stdout: Value, stderr: Value, text: Value) -> Value:
    """Run a program with arguments. `stdout = TRUE` gives the lines it printed; a name, a file."""
    words = [shlex.quote(command), *args]
    for arrow, target in ((">", stdout), ("2>", stderr)):
        if isinstance(target, str) and target:
            words += [arrow, shlex.quote(target)]
    words += ["2>&1"] * (stderr is True)
    capture = stdout is True or stderr is True
    return _run(" ".join(words), capture, stdout in (False, None), stderr in (False, None), text)


@builtin("Sys.which(names)")
def which_program(names: Strings) -> Vector:
    """The paths of programs; "" for one that is not installed."""
    return character((shutil.which(name) or "" for name in names), names=character(names))
