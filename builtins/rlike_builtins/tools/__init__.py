"""tools: the parts of file names."""

import re

from rlike.runtime import Strings, builtin


@builtin("file_ext(x)")
def file_extension(names: Strings) -> Strings:
    """The letters and digits after the last dot of each name, or ""."""
    return ["".join(re.findall(r"\.([^\W_]+)$", name)) for name in names]


@builtin("file_path_sans_ext(x, compression = FALSE)")
def without_extension(names: Strings, compression: bool) -> Strings:
    """Each name without its extension, and with compression = TRUE without .gz and the like."""
    if compression:
        names = [re.sub(r"\.(gz|bz2|xz)$", "", name) for name in names]
    return [re.sub(r"(?<=[^.])\.[^\W_]+$", "", name) for name in names]
