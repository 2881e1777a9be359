"""Downloading files, and unpacking zip archives."""

import io
import zipfile
import zlib
from pathlib import PurePosixPath

from rlike.runtime import builtin, session
from rlike.values import RError, Value, as_strings, character, double
from rlike_builtins.base.compression import MOST_UNPACKED_BYTES
from rlike_builtins.base.file_access import local_path, read_bytes, write_bytes
from rlike_builtins.base.frame_model import make_frame


@builtin(
    'download.file(url, destfile, method, quiet = FALSE, mode = "w", cacheOK = TRUE, extra, '
    "headers = NULL, ...)",
    visible=False,
    ignores="method quiet cacheOK",
    refuses="extra headers",
)
def download_file(url: str, target: str, mode: str) -> int:
    """Save the content of an http(s) address, within `options("timeout")` seconds."""
    write_bytes(target, read_bytes(url), append=mode.startswith("a"))
    return 0


def _checked_members(archive: zipfile.ZipFile, name: str) -> list[zipfile.ZipInfo]:
    members = archive.infolist()
    for member in members:
        path = PurePosixPath(member.filename.replace("\\", "/"))
        if path.is_absolute() or ".." in path.parts or ":" in member.filename:
            raise RError(f"cannot unpack '{name}': '{member.filename}' points outside the archive")
    if sum(member.file_size for member in members) > MOST_UNPACKED_BYTES:
        raise RError(f"cannot unpack '{name}': it unpacks to more than 1 GB")
    return [member for member in members if not member.is_dir()]


@builtin(
    'unzip(zipfile, files = NULL, list = FALSE, overwrite = TRUE, junkpaths = FALSE, exdir = ".", '
    "unzip, setTimes = FALSE)",
    visible=None,
    ignores="unzip",
    refuses="setTimes",
)
def unzip(
    name: str, files: Value, listing: bool, overwrite: bool, junk: bool, folder: str
) -> Value:
    """Unpack a zip archive, or list it. An archive with paths that lead outside it is refused."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(read_bytes(name)))
        members = _checked_members(archive, name)
        wanted = [each for each in members if files is None or each.filename in as_strings(files)]
        contents = {} if listing else {each.filename: archive.read(each) for each in wanted}
    except (zipfile.BadZipFile, zlib.error, EOFError, RuntimeError, ValueError):
        raise RError(f"cannot unpack '{name}': it is not a zip archive, or it is damaged") from None
    session().visible = listing
    if listing:
        columns = [character(x.filename for x in members), double([x.file_size for x in members])]
        return make_frame(columns, ["Name", "Length"])
    paths = {f"{folder}/{key.rpartition('/')[2] if junk else key}": key for key in contents}
    written = [path for path in paths if overwrite or not local_path(path).exists()]
    for path in written:
        local_path(path).parent.mkdir(parents=True, exist_ok=True)
        write_bytes(path, contents[paths[path]])
    return character(written)
