"""The data files of R packages that the user supplies as a source folder or a tarball."""

import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache, partial
from pathlib import Path, PurePosixPath
from typing import TypeAlias

from rlike.values import RError
from rlike_builtins.base.compression import MOST_UNPACKED_BYTES

DataFiles: TypeAlias = Mapping[str, Callable[[], bytes]]


@dataclass(frozen=True)
class SourcePackage:
    """`files` gives the content of each file in the package's data folder, by its name."""

    name: str
    lazy: bool
    files: DataFiles


@cache
def source_packages(path: Path) -> tuple[SourcePackage, ...]:
    """The package at `path`, or those directly inside it if it is an ordinary folder."""
    if (path / "DESCRIPTION").is_file():
        return (_from_folder(path),)
    if path.is_file():
        return (_from_tarball(path),)
    folders = [_from_folder(each.parent) for each in sorted(path.glob("*/DESCRIPTION"))]
    return (*folders, *map(_from_tarball, sorted(path.glob("[A-Za-z]*_[0-9]*.tar.gz"))))


def _described(description: bytes, fallback_name: str, files: DataFiles) -> SourcePackage:
    fields = dict(re.findall(r"(?m)^(\w+):[ \t]*(\S*)", description.decode("utf-8-sig", "replace")))
    lazy = fields.get("LazyData", "").lower() in ("yes", "true")
    return SourcePackage(fields.get("Package", fallback_name), lazy, files)


def _from_folder(folder: Path) -> SourcePackage:
    files = {each.name: each.read_bytes for each in sorted(folder.glob("data/*")) if each.is_file()}
    return _described((folder / "DESCRIPTION").read_bytes(), folder.name, files)


def _from_tarball(path: Path) -> SourcePackage:
    try:
        contents = _wanted_members(path)
    except ValueError as error:
        raise RError(f"cannot read the package '{path}': {error}") from None
    if "DESCRIPTION" not in contents:
        raise RError(f"cannot read the package '{path}': it has no DESCRIPTION file")
    files = {
        name.removeprefix("data/"): partial(bytes, content)
        for name, content in contents.items()
        if name != "DESCRIPTION"
    }
    return _described(contents["DESCRIPTION"], path.name.partition("_")[0], files)


def _wanted_members(path: Path) -> dict[str, bytes]:
    """DESCRIPTION and the data files. They are read into memory: nothing is unpacked to disk."""
    import tarfile
    import zlib

    contents = {}
    total = 0
    try:
        with tarfile.open(path, "r:*") as archive:
            for member in archive:
                name = PurePosixPath(member.name.replace("\\", "/"))
                if name.is_absolute() or ".." in name.parts:
                    raise ValueError(f"its member '{member.name}' points outside the archive")
                total += member.size
                if total > MOST_UNPACKED_BYTES:
                    raise ValueError("it unpacks to more than 1 GB")
                inner = name.parts[1:]
                wanted = inner == ("DESCRIPTION",) or inner[:-1] == ("data",)
                if wanted and member.isfile() and (source := archive.extractfile(member)):
                    contents["/".join(inner)] = source.read()
    except (tarfile.TarError, EOFError, OSError, zlib.error):
        raise ValueError("it is not a .tar.gz archive, or it is damaged") from None
    return contents
