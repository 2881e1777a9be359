"""Reading and writing whole files, and finding the ones that a script's author kept elsewhere."""

import os
import re
import stat
import unicodedata
from collections.abc import Callable
from pathlib import Path

from rlike.runtime import note, option, session
from rlike.runtime.decoding import decode_text, foreign_encoding
from rlike.values import RError, as_float, warning
from rlike_builtins.base.compression import decompressed
from rlike_builtins.base.download import download, is_url


def local_path(name: str) -> Path:
    if "\0" in name:
        raise RError("a file name cannot hold a nul character")
    return Path(os.path.expanduser(name.removeprefix("file://")))


def base_name(name: str) -> str:
    """The last part of a path that may have been written for Windows."""
    return re.split(r"[/\\]|^[A-Za-z]:", name)[-1]


def search_folders() -> list[Path]:
    """Where a file is looked for by its base name, in order."""
    desktop = session().desktop
    folders = [Path.cwd(), desktop.script_folder, *desktop.data_folders]
    return list(dict.fromkeys(each.resolve() for each in folders if each and each.is_dir()))


def _folded(name: str) -> str:
    return unicodedata.normalize("NFC", name).casefold()


def locate(name: str) -> Path:
    """The file to read for `name`: the path itself if it exists, or else one of its base name."""
    path = local_path(name)
    if os.path.exists(path) or session().desktop.strict:
        return path
    wanted = _folded(base_name(name))
    for folder in search_folders():
        # A relative path is tried whole first, in case the script was started from elsewhere.
        inside = folder / name.replace("\\", "/")
        found = [inside] if os.path.isfile(inside) else _files_named(wanted, folder)
        if len(found) > 1:
            listed = " and ".join(f"'{each.name}'" for each in found)
            raise RError(f"'{name}' does not exist, and {listed} in '{folder}' both match it")
        if found:
            note(f"'{name}' does not exist; reading '{found[0]}'")
            return found[0]
    return path


def _files_named(folded_name: str, folder: Path) -> list[Path]:
    return sorted(x for x in folder.glob("*") if _folded(x.name) == folded_name and x.is_file())


def cannot_open(name: str, fault: OSError, packed: bool = False, hint: str | None = None) -> RError:
    """Warn with the reason, as R does, and give R's error."""
    reason = (
        "it is a directory" if isinstance(fault, IsADirectoryError) else fault.strerror or fault
    )
    if packed:
        warning(f"cannot open compressed file '{name}', probable reason '{reason}'")
    else:
        warning(f"cannot open file '{name}': {reason}")
    return RError("cannot open the connection", hint=hint)


def read_bytes(name: str, packed: bool = False) -> bytes:
    """The content of a file or of an http(s) address. `packed` only words the warning."""
    if is_url(name):
        try:
            return download(name, max(as_float(option("timeout", 60)), 0.1))
        except OSError as fault:
            warning(f"cannot open URL '{name}': {fault}")
            raise RError(f"cannot open the connection to '{name}'") from None
    for flush in session().state(OpenFiles).flushes:
        flush()
    try:
        return locate(name).read_bytes()
    except OSError as fault:
        absent = isinstance(fault, FileNotFoundError) and not session().desktop.strict
        hint = f"Put '{base_name(name)}' beside the script, or name its folder with --data."
        raise cannot_open(name, fault, packed, hint if absent else None) from None


class OpenFiles:
    """How to write out what open connections still hold, so that a reader sees it."""

    def __init__(self) -> None:
        self.flushes: list[Callable[[], None]] = []


def text_from(data: bytes, name: str, encoding: str | None = None) -> str:
    """The text in a file's content, which may be compressed or in another encoding."""
    try:
        data = decompressed(data)
        text = decode_text(data, encoding)
    except ValueError as fault:
        raise RError(f"cannot read '{name}': {fault}") from None
    if guess := foreign_encoding(data, encoding):
        if session().desktop.strict:
            hint = f"It seems to be {guess}. Name its encoding, or save it as UTF-8."
            raise RError(f"cannot read '{name}': it is not UTF-8 text", hint=hint)
        note(f"'{name}' is not UTF-8; reading it as {guess}")
    return text


def check_writable(name: str) -> None:
    """Fail now, as R does on opening, if the file could not be written later."""
    path = local_path(name)
    if os.path.isdir(path):
        raise cannot_open(name, IsADirectoryError())
    if not os.path.isdir(path.parent):
        hint = "Its folder does not exist. rlike never writes a file anywhere else instead."
        raise cannot_open(name, FileNotFoundError("No such file or directory"), hint=hint)
    if not os.access(path if os.path.exists(path) else path.parent, os.W_OK):
        raise cannot_open(name, PermissionError("Permission denied"))


def write_bytes(name: str, data: bytes, append: bool = False) -> None:
    """Write a file so that a failure leaves the old content whole."""
    check_writable(name)
    path = local_path(name)
    try:
        if os.path.exists(path) and not os.path.isfile(path):
            path.write_bytes(data)  # a device or a pipe
        elif append:
            _append(path, data)
        else:
            _replace(path.resolve(), data)
    except OSError as fault:
        raise RError(f"cannot write to '{name}': {fault.strerror or fault}") from None


def _append(path: Path, data: bytes) -> None:
    size = path.stat().st_size if path.exists() else 0
    try:
        with path.open("ab") as file:
            file.write(data)
    except BaseException:
        os.truncate(path, size)
        raise


def _replace(path: Path, data: bytes) -> None:
    draft = path.with_name(f".rlike-{os.urandom(6).hex()}")
    try:
        with draft.open("xb") as file:
            file.write(data)
        if path.exists():
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        draft.unlink(missing_ok=True)
