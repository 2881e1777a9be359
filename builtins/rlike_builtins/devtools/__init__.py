"""devtools: only the installers that it takes from remotes."""

VERSION = "2.4.5"
REEXPORTS = dict.fromkeys(
    ("install_github", "install_gitlab", "install_cran", "install_version"), "remotes"
)
