"""What a script can ask about the packages it uses."""

from rlike import __version__
from rlike.runtime import Context, Strings, builtin, call, session, write, write_lines
from rlike.runtime.dispatch import lookup_method
from rlike.values import NA, Promise, RError, Value, as_float, as_string, field, r_list, warning
from rlike_builtins.base.libraries import is_installed


@builtin("sessionInfo(...)", visible=False)
def session_info() -> None:
    """Show the version of rlike and the attached packages."""
    write(f"rlike {__version__}, following R version 4.2.2\n\nattached packages:\n")
    call("print", call(".packages"), quote=False)


@builtin("getFromNamespace(x, ns, ...)")
def get_from_namespace(name: str, package: str) -> Value:
    """An object of a package, by name."""
    return session().search_path.exported(package, name)


def _version_of(package: str) -> str:
    return as_string(call("as.character", call("packageVersion", package)))


@builtin('citation(package = "base", ...)')
def citation(package: str) -> Value:
    """What to cite for results computed with a package: rlike, and the version that it follows."""
    original = "R" if package == "base" else f"the R package {package}"
    title = f"rlike {__version__}, following {original} {_version_of(package)}"
    return r_list({"title": title, "package": package}, cls="citation")


@builtin("print.citation(x, ...)", visible=False)
def print_citation(x: Value) -> Value:
    """Show what to cite."""
    advice = f'citation("{as_string(field(x, "package"))}") in GNU R gives the authors to credit.'
    write_lines([f"Computed with {as_string(field(x, 'title'))}.", advice])
    return x


@builtin("packageDescription(pkg, lib.loc = NULL, fields = NULL, ...)", ignores="lib.loc")
def package_description(package: str, wanted: Strings | None) -> Value:
    """The name and version of a package; NA for any other field."""
    if not is_installed(package):
        warning(f"no package '{package}' was found")
        return NA
    known: dict[str, Value] = {"Package": package, "Version": _version_of(package)}
    if wanted is not None and len(wanted) == 1:
        return known.get(wanted[0], NA)
    return r_list(known if wanted is None else {name: known.get(name, NA) for name in wanted})


@builtin("compareVersion(a, b)")
def compare_version(a: str, b: str) -> float:
    """-1, 0 or 1, as version a is earlier than, the same as or later than b.

    > compareVersion("1.10", "1.9")
    [1] 1
    """
    version = call("numeric_version", a)
    return as_float(call(">", version, b)) - as_float(call("<", version, b))


@builtin("getAnywhere(x)")
def get_anywhere(ctx: Context, x: Promise) -> Value:
    """The function or other object of that name, S3 methods included. It is returned as it is."""
    name = as_string(x.expr)
    holder = ctx.env.owner(name)
    found = holder.get(name) if holder else lookup_method(name, ctx.env)
    if found is None:
        raise RError(f"no object named \u2018{name}\u2019 was found")
    return found
