"""Version numbers."""

import re

from rlike.runtime import Context, Strings, builtin, call, session
from rlike.runtime.packages import package_setting
from rlike.values import (
    NA_INT,
    RError,
    Value,
    Vector,
    as_ints,
    as_strings,
    attr,
    binary,
    box,
    character,
    inherits,
    integer,
    r_list,
    with_attrs,
)


@builtin("packageVersion(pkg, lib.loc = NULL)", ignores="lib.loc")
def package_version(package: str) -> Value:
    """The version of the R package whose behaviour rlike follows."""
    session().search_path.load(package)
    return numeric_version([package_setting(package, "VERSION", "4.2.2")])


@builtin("getRversion()")
def r_version() -> Value:
    """The version of R whose behaviour rlike follows."""
    return numeric_version(["4.2.2"])


@builtin(
    "numeric_version(x, strict = TRUE, ...)",
    refuses="strict",
    aliases="package_version as.numeric_version as.package_version",
)
def as_version(x: Value) -> Value:
    """Version numbers, which compare part by part."""
    return x if inherits(x, "numeric_version") else numeric_version(as_strings(x))


def numeric_version(texts: Strings) -> Value:
    for text in texts:
        if not re.fullmatch(r"\d{1,9}([.-]\d{1,9})*", text):
            raise RError(f"invalid version specification \u2018{text}\u2019")
    parts = (integer([int(part) for part in re.split("[.-]", text)]) for text in texts)
    return r_list(parts, cls=["package_version", "numeric_version"])


@builtin("as.character.numeric_version(x, ...)", aliases="format.numeric_version")
def version_text(x: Vector) -> Strings:
    """Version numbers as text."""
    return [".".join(as_strings(parts)) for parts in x.data]


@builtin("print.numeric_version(x, ...)", visible=False)
def print_version(x: Vector) -> Value:
    """Print version numbers."""
    call("print", character(f"\u2018{text}\u2019" for text in version_text(x)), quote=False)
    return x


@builtin("Ops.numeric_version(e1, e2)")
def compare_versions(ctx: Context, left: Value, right: Value) -> Value:
    """Compare version numbers."""
    sides = [_parts(side) for side in (left, right)]
    order = sorted(sides[0] + sides[1])
    return binary(ctx.generic, *(integer([order.index(key) for key in side]) for side in sides))


def _parts(versions: Value) -> list[list[int]]:
    return [as_ints(parts).tolist() for parts in box(as_version(versions)).data]


@builtin("xtfrm.numeric_version(x)")
def version_ranks(x: Value) -> Vector:
    """Numbers that sort as the versions do."""
    parts = _parts(x)
    return integer([sorted(parts).index(key) for key in parts])


@builtin("`[.numeric_version`(x, ...)")
@builtin("c.numeric_version(x, ...)")
def some_versions(ctx: Context, x: Value) -> Value:
    """Some of, or more, version numbers."""
    return with_attrs(ctx.next_method(), cls=attr(x, "class"))


@builtin("`$.package_version`(x, name)")
def version_part(x: Value, name: str) -> Value:
    """The `major`, `minor` or `patchlevel` number of each version."""
    names = ["major", "minor", "patchlevel"]
    if name not in names:
        return None
    return integer([[*parts, NA_INT, NA_INT][names.index(name)] for parts in _parts(x)])
