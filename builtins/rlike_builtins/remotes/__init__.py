"""remotes: its installers install nothing, and say whether rlike has the package."""

import re

from rlike.runtime import Strings, builtin

VERSION = "2.4.2"


@builtin(
    "install_github(repo, ...)",
    visible=False,
    aliases="install_gitlab install_cran install_version",
)
def install_github(repositories: Strings) -> None:
    """Installs nothing, and says whether rlike has the package already."""
    from rlike_builtins.utils.desktop import report_packages

    # "user/repository/folder@branch": the package is the folder or, usually, the repository.
    names = [name.partition("@")[0].rstrip("/").rpartition("/")[2] for name in repositories]
    report_packages("install_github", [re.sub("[-_](package|build)$", "", name) for name in names])
