"""Packages and the search path."""

from rlike.runtime import Strings, builtin, invalid, not_implemented, note, session, write_lines
from rlike.runtime.packages import (
    DEFAULT_PACKAGES,
    installed_packages,
    package_setting,
    packages_defining,
)
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    as_int,
    as_string,
    character,
    fields,
    is_list,
    is_numeric,
    length,
    type_of,
    warning,
)


def is_installed(package: str) -> bool:
    return package in installed_packages() or package in DEFAULT_PACKAGES


def _package_name(package: Promise, character_only: bool) -> str:
    given = package.force() if character_only else package.expr
    if length(given) != 1 or not isinstance(given, Symbol) and type_of(given) != "character":
        raise RError("'package' must be of length 1")
    return as_string(given)


def _attach(package: str) -> bool:
    """Whether there is such a package. Without `--strict`, a script goes on without one."""
    current = session()
    if is_installed(package):
        current.search_path.attach(package)
    for other in (*package_setting(package, "ATTACHES"), *package_setting(package, "DATA_FROM")):
        _attach_outside_data(other)
    has_data = _attach_outside_data(package)
    if is_installed(package) or has_data:
        return True
    if not current.desktop.strict and package not in current.search_path.absent:
        current.search_path.absent.append(package)
        note(f"there is no package \u2018{package}\u2019 in rlike; going on without it")
    return False


def _refuse_exclusions(package: str, excluded: Strings) -> None:
    """Leaving out a name that the package lacks in rlike changes nothing, so that is allowed."""
    for name in excluded:
        if package in packages_defining(name):
            raise not_implemented(f"argument 'exclude', for '{name}',")


def _attach_outside_data(package: str) -> bool:
    """The data sets of a package whose source was given with `--data`."""
    if not session().desktop.data_folders:
        return False
    from rlike_builtins.utils.data import supplied_bindings

    bindings, path = supplied_bindings(package), session().search_path
    name = f"package:{package}"
    if bindings and name not in search():
        path.insert(Environment(None, name=name))
    for env in path.environments():
        if env.name == name:
            env.vars.update(bindings | env.vars)
    return bool(bindings)


@builtin(".packages(all.available = FALSE, ...)", visible=False)
def attached_packages(everything: bool = False) -> Strings:
    """The names of the attached packages."""
    if everything:
        return sorted({*installed_packages(), *DEFAULT_PACKAGES})
    return [name[8:] for name in search() if name.startswith("package:")]


@builtin(
    """library(package, help, pos = 2, lib.loc = NULL, character.only = FALSE,
    logical.return = FALSE, warn.conflicts = TRUE, quietly = FALSE, verbose = FALSE, ...,
    exclude = NULL)""",
    visible=None,
    ignores="help pos lib.loc warn.conflicts quietly verbose",
)
def library(
    package: Promise, character_only: bool, logical_return: bool, excluded: Strings
) -> Value:
    """Attach a package, so that its functions and data sets can be used by name.

    > library(tseries)
    > exists("adf.test")
    [1] TRUE
    """
    found = True
    if package.expr is MISSING:
        write_lines(["Packages in rlike:", *attached_packages(everything=True)])
    else:
        name = _package_name(package, character_only)
        _refuse_exclusions(name, excluded)
        found = _attach(name)
        if not found and session().desktop.strict and not logical_return:
            raise RError(f"there is no package called \u2018{name}\u2019")
    session().visible = logical_return
    return found if logical_return else character(attached_packages())


@builtin(
    """require(package, lib.loc = NULL, quietly = FALSE, warn.conflicts = TRUE,
    character.only = FALSE, ..., exclude = NULL)""",
    visible=False,
    ignores="lib.loc warn.conflicts",
)
def require(package: Promise, quietly: bool, character_only: bool, excluded: Strings) -> bool:
    """Attach a package, and say whether that worked."""
    name = _package_name(package, character_only)
    _refuse_exclusions(name, excluded)
    found = _attach(name)
    if not found and session().desktop.strict and not quietly:
        warning(f"there is no package called \u2018{name}\u2019")
    return found


@builtin("requireNamespace(package, ..., quietly = FALSE)", ignores="quietly", visible=False)
def require_namespace(package: str) -> bool:
    """Whether a package is there, without attaching it."""
    if is_installed(package):
        session().search_path.load(package)
    return is_installed(package)


@builtin("loadNamespace(package, ...)", aliases="asNamespace getNamespace")
def load_namespace(package: str) -> Environment:
    """A package's environment, without attaching it."""
    return session().search_path.load(package)


@builtin("loadedNamespaces()")
def loaded_namespaces() -> Strings:
    """The names of the loaded packages."""
    return list(session().search_path.namespaces)


@builtin("isNamespaceLoaded(name)")
def is_namespace_loaded(name: str) -> bool:
    """Whether a package is loaded."""
    return name in session().search_path.namespaces


@builtin("unloadNamespace(ns)", visible=False)
def unload_namespace(package: str) -> None:
    """Take a package off the search path."""
    path = session().search_path
    if package != "base" and path.namespaces.get(package) in path.environments():
        path.remove(path.namespaces[package])


@builtin("getExportedValue(ns, name)")
def exported_value(package: str, name: str) -> Value:
    """`package::name`, with both given as strings."""
    return session().search_path.exported(package, name)


@builtin("search()")
def search() -> Strings:
    """Where names are looked for, in order."""
    shown = {"R_GlobalEnv": ".GlobalEnv", "base": "package:base"}
    return [shown.get(env.name, env.name) for env in session().search_path.environments()]


@builtin(
    "attach(what, pos = 2L, name = deparse1(substitute(what)), warn.conflicts = TRUE)",
    visible=False,
    ignores="warn.conflicts",
)
def attach(what: Value, position: int, name: str) -> Environment:
    """Make the columns of a data frame, or the elements of a list, usable by name.

    > attach(cars)
    > mean(speed)
    [1] 15.4
    """
    if not (what is None or is_list(what) or isinstance(what, Environment)):
        raise RError("'attach' only works for lists, data frames and environments")
    env = Environment(
        None, dict(what.vars if isinstance(what, Environment) else fields(what)), name
    )
    session().search_path.insert(env, position)
    return env


@builtin(
    "detach(name, pos = 2L, unload = FALSE, character.only = FALSE, force = FALSE)",
    visible=False,
    ignores="unload force",
)
def detach(name: Promise, position: int, character_only: bool) -> Value:
    """Take a package or an attached data frame off the search path."""
    names = search()
    if name.expr is not MISSING:
        given = name.force() if character_only else name.expr
        wanted = given if isinstance(given, str) else deparse(given)
        if wanted.removeprefix("package:") in session().search_path.absent:
            return None
        position = as_int(given) if is_numeric(given) else 0
        if wanted in names:
            position = names.index(wanted) + 1
    if not 1 < position < len(names):
        raise invalid("name")
    env = session().search_path.environments()[position - 1]
    session().search_path.remove(env)
    return env


@builtin("`::`(pkg, name)", aliases=":::")
def exported(package: Promise, name: Promise) -> Value:
    """An object of a package, whether or not the package is attached.

    > stats::median(1:3)
    [1] 2
    """
    return session().search_path.exported(as_string(package.expr), as_string(name.expr))


@builtin(
    'system.file(..., package = "base", lib.loc = NULL, mustWork = FALSE)',
    ignores="package lib.loc",
)
def system_file(must_work: bool) -> str:
    """The path of a file that a package installs: "", since rlike's packages have none."""
    if must_work:
        raise RError("no file found")
    return ""
