"""Commands that need the author's own computer: installing, viewing and choosing files."""

import numpy as np

from rlike.runtime import Context, Strings, builtin, note, print_value, session
from rlike.runtime.packages import installed_packages, package_setting
from rlike.values import RError, Value, matrix, warning
from rlike_builtins.base.frame_model import as_frame
from rlike_builtins.utils.data import UNBUNDLED, package_hint, supplied_packages


def carry_on(what: str, instead: str) -> None:
    """Say what rlike does in place of something; under --strict, stop."""
    if session().desktop.strict:
        raise RError(f"{what} is not available in rlike", hint="Without --strict, this is skipped.")
    note(f"{what} {instead}")


def report_packages(command: str, packages: Strings) -> None:
    known = {*installed_packages(), *supplied_packages(), "datasets"}
    have = [name for name in packages if name in known]
    lack = [name for name in packages if name not in known]
    facts = [f"rlike has {', '.join(have)}"] * bool(have)
    facts += [f"rlike does not have {', '.join(lack)}"] * bool(lack)
    carry_on(f"{command}()", "; ".join(["installs nothing", *facts]))
    for name in packages:
        if name in UNBUNDLED and name not in supplied_packages():
            note(package_hint(name))


@builtin("install.packages(pkgs = character(), ...)", visible=False)
def install_packages(packages: Strings) -> None:
    """Installs nothing, and says whether rlike has the package already."""
    names = [name.replace("\\", "/").rpartition("/")[2].partition("_")[0] for name in packages]
    report_packages("install.packages", names)


@builtin("update.packages(...)", visible=False)
def update_packages() -> None:
    """Does nothing: rlike's packages are updated with rlike."""
    carry_on("update.packages()", "does nothing")


@builtin("remove.packages(...)", visible=False)
def remove_packages() -> None:
    """Does nothing: rlike's packages are part of it."""
    carry_on("remove.packages()", "does nothing")


@builtin("chooseCRANmirror(...)", visible=False, aliases="setRepositories")
def choose_mirror() -> None:
    """Does nothing: rlike downloads no packages."""
    carry_on("choosing a package repository", "does nothing")


@builtin("installed.packages(...)")
def list_installed() -> Value:
    """A matrix with the name and version of each package that rlike has."""
    names = sorted({*installed_packages(), "datasets"}, key=str.lower)
    rows = [(name, "rlike", package_setting(name, "VERSION", "4.2.2")) for name in names]
    return matrix(np.array(rows, dtype=object), names, ["Package", "LibPath", "Version"])


@builtin("View(x, title)", visible=False, ignores="title", aliases="fix")
def view(ctx: Context, x: Value) -> None:
    """At the prompt, print x as a data frame. In a script there is no window, so only a note."""
    if session().interactive:
        print_value(as_frame(x))
    else:
        carry_on("View()", f"opens no window for {ctx.label('x')[:60]}")


@builtin("file.choose(new = FALSE)", aliases="choose.files")
def file_choose(new: bool) -> str:
    """Ask for a file's name at the prompt. In a script, take the one file in the --data folders."""
    current = session()
    if current.interactive:
        if name := (current.read_line("Enter file name: ") or "").strip().strip("\"'"):
            return name
        raise RError("file choice cancelled")
    folders = [] if new or current.desktop.strict else current.desktop.data_folders
    files = [x for folder in folders for x in folder.glob("[!.]*") if x.is_file()]
    if len(files) != 1:
        hint = "Write the file's name in its place, or pass --data a folder with only that file."
        raise RError("file choice cancelled", hint=hint)
    note(f"file.choose() takes '{files[0]}'")
    return str(files[0].resolve())


@builtin("memory.limit(size = NA)", aliases="memory.size", ignores="size")
def memory_limit() -> float:
    """Inf: as on R's other platforms than Windows, there is no limit to set."""
    warning("'memory.limit()' is Windows-specific")
    return np.inf


@builtin("savehistory(...)", visible=False, aliases="history loadhistory file.edit")
def use_editor(ctx: Context) -> None:
    """Commands for R's own console and editor. They do nothing here, and say so."""
    carry_on(f"{ctx.call.head or ctx.builtin.name}()", "does nothing")


@builtin("vignette(...)", visible=False, aliases="browseVignettes demo RSiteSearch")
def further_reading(ctx: Context) -> None:
    """Does nothing: rlike has help pages, but no vignettes, demonstrations or web search."""
    carry_on(f"{ctx.call.head or 'vignette'}()", "shows nothing; try ?name or ??word")
