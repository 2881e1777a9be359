"""`all.equal`: whether two values are nearly the same, and if not, how they differ."""

import numpy as np

from rlike.printing import format_number
from rlike.runtime import Bools, Dots, Floats, builtin, call, generic
from rlike.syntax import deparse_lines
from rlike.values import (
    Array,
    Environment,
    Kind,
    S4Object,
    Value,
    Vector,
    as_int,
    as_strings,
    as_texts,
    attr,
    attrs_of,
    box,
    character,
    class_of,
    coerce,
    dim_of,
    drop_attrs,
    explicit_class,
    inherits,
    is_list,
    is_true,
    is_vector,
    length,
    mode_of,
    na_mask,
    names_of,
    r_list,
    recycle,
    replace_attrs,
    to_r,
    type_of,
)
from rlike_builtins.base.printing import digits_option, scipen_option
from rlike_builtins.base.time_values import bare, zone_of

_TOLERANCE = "tolerance = sqrt(.Machine$double.eps)"


def _verdict(differences: list[str]) -> Value:
    return character(differences) if differences else True


def _differences(target: Value, current: Value, dots: Dots) -> list[str]:
    verdict = call("all.equal", target, current, dots)
    return as_strings(verdict) if type_of(verdict) == "character" else []


def _data_class(x: Value) -> str:
    return (explicit_class(x) or (class_of(x) if dim_of(x) else [mode_of(x)]))[0]


def _class_mismatch(target: Value, current: Value) -> list[str]:
    classes = _data_class(target), _data_class(current)
    return [] if classes[0] == classes[1] else ["target is {}, current is {}".format(*classes)]


def _na_mismatch(in_target: Bools, in_current: Bools) -> list[str]:
    if (in_target == in_current).all():
        return []
    return [f"'is.NA' value mismatch: {in_current.sum()} in current {in_target.sum()} in target"]


def _counted(count: int, what: str) -> list[str]:
    return [f"{count} {what} mismatch{'' if count == 1 else 'es'}"] if count else []


def _size(x: Value) -> int:
    return as_int(call("length", x))


def _attribute_differences(
    target: Value, current: Value, dots: Dots, check: bool = True
) -> list[str]:
    if not check:
        return []
    found = []
    if mode_of(target) != mode_of(current):
        found.append(f"Modes: {mode_of(target)}, {mode_of(current)}")
    if _size(target) != _size(current):
        found.append(f"Lengths: {_size(target)}, {_size(current)}")
    names = attr(target, "names"), attr(current, "names")
    if is_true(dots.get("check.names", True)):
        if names[0] is not None and names[1] is not None:
            found += [f"Names: {text}" for text in _differences(*names, Dots())]
        elif names[0] is not None or names[1] is not None:
            has, lacks = ("target", "current") if names[1] is None else ("current", "target")
            found.append(f"names for {has} but not for {lacks}")
    attributes = [dict(sorted(drop_attrs(x, "names").items())) for x in (target, current)]
    others = [r_list(each) if each else None for each in attributes]
    if any(attributes):
        found += [f"Attributes: < {text} >" for text in _differences(others[0], others[1], dots)]
    return found


@generic("all.equal(target, current, ...)")
def all_equal() -> None:
    """TRUE if two values are nearly the same; otherwise a description of the differences.

    > all.equal(1, 1.1)
    [1] "Mean relative difference: 0.1"
    """


@builtin("attr.all.equal(target, current, ..., check.attributes = TRUE)")
def attr_all_equal(target: Value, current: Value, dots: Dots, check: bool) -> Value:
    """How the attributes of two values differ; NULL if they do not."""
    return to_r(_attribute_differences(target, current, dots, check) or None)


def _mean_difference(
    target: Array, current: Array, tolerance: float, scale: Floats | None, count_equal: bool
) -> list[str]:
    differs = (target != current) & ~np.isnan(target)
    if not differs.any():
        return []
    compared = np.isfinite(target) | differs if count_equal else differs
    gaps, what = np.abs(target - current)[compared], "absolute"
    size = np.abs(target[compared]).mean()
    if scale is not None:
        gaps = gaps / recycle(scale, len(target))[compared]
        what = "absolute" if (np.abs(scale - 1) < 1e-7).all() else "scaled"
    elif np.isfinite(size) and size > tolerance:
        gaps, what = gaps / size, "relative"
    if gaps.mean() <= tolerance:
        return []
    what += " Mod" * (target.dtype.kind == "c")
    return [
        f"Mean {what} difference: {format_number(gaps.mean(), digits_option(), scipen_option())}"
    ]


@builtin(
    "all.equal.numeric(target, current, " + _TOLERANCE + ", scale = NULL, countEQ = FALSE, "
    "formatFUN, ..., check.attributes = TRUE)",
    refuses="formatFUN",
)
def all_equal_numeric(
    target: Value,
    current: Value,
    tolerance: float,
    scale: Floats | None,
    count_equal: bool,
    dots: Dots,
    check: bool,
) -> Value:
    """Compare numbers by the mean difference of those that differ, relative to their mean size."""
    found = _attribute_differences(
        target, current, dots.with_defaults({"tolerance": tolerance}), check
    )
    if mismatch := _class_mismatch(target, current):
        return _verdict(found + mismatch)
    kind: Kind = "complex" if type_of(target) == "complex" else "double"
    a, b = coerce(target, kind).data, coerce(current, kind).data
    if len(a) != len(b):
        found = [text for text in found if not text.startswith("Lengths")]
        name = "Complex" if kind == "complex" else "Numeric"
        return _verdict([*found, f"{name}: lengths ({len(a)}, {len(b)}) differ"])
    mismatch = _na_mismatch(np.isnan(a), np.isnan(b))
    return _verdict(found + (mismatch or _mean_difference(a, b, tolerance, scale, count_equal)))


@builtin(
    "all.equal.character(target, current, ..., check.attributes = TRUE)", aliases="all.equal.raw"
)
def all_equal_exact(target: Value, current: Value, dots: Dots, check: bool) -> Value:
    """Count the strings, logical values or bytes that differ."""
    found = _attribute_differences(target, current, dots, check)
    if mismatch := _class_mismatch(target, current):
        return _verdict(found + mismatch)
    textual = type_of(target) == "character"
    shared = min(length(target), length(current))
    if length(target) != length(current):
        found = [text for text in found if not text.startswith("Lengths")]
        how = (
            f"string compare on first {shared}"
            if textual
            else f"comparison on first {shared} components"
        )
        found.append(f"Lengths ({length(target)}, {length(current)}) differ ({how})")
    a, b = (Vector(box(x).kind, box(x).data[:shared]) for x in (target, current))
    unequal = _counted(int((a.data != b.data).sum()), "string" if textual else "element")
    return _verdict(found + (_na_mismatch(na_mask(a), na_mask(b)) or unequal))


@builtin("all.equal.factor(target, current, ..., check.attributes = TRUE)")
def all_equal_factor(target: Value, current: Value, dots: Dots, check: bool) -> Value:
    """Compare factors by their labels."""
    if not inherits(current, "factor"):
        return "'current' is not a factor"
    labels = [character(as_texts(x)) for x in (target, current)]
    found = _attribute_differences(target, current, dots, check)
    return _verdict(found + _differences(labels[0], labels[1], dots))


@builtin("all.equal.list(target, current, ..., check.attributes = TRUE, use.names = TRUE)")
def all_equal_list(
    target: Value, current: Value, dots: Dots, check: bool, use_names: bool
) -> Value:
    """Compare lists element by element."""
    found = _attribute_differences(target, current, dots, check)
    if not is_list(current):
        return _verdict([*found, "current is not list-like"])
    shared = min(length(target), length(current))
    if length(target) != length(current):
        found = [text for text in found if not text.startswith("Lengths")]
        found.append(f"Length mismatch: comparison on first {shared} components")
    names = [names_of(x) or [""] * shared for x in (target, current)]
    options = dots.with_defaults({"check.attributes": check, "use.names": use_names})
    for index, (a, b) in enumerate(zip(box(target).data, box(current).data)):
        name = names[0][index]
        label = f"“{name}”" if use_names and name and name == names[1][index] else index + 1
        found += [f"Component {label}: {text}" for text in _differences(a, b, options)]
    return _verdict(found)


@builtin("all.equal.language(target, current, ...)")
def all_equal_language(target: Value, current: Value) -> Value:
    """Compare code by its text."""
    modes = mode_of(target), mode_of(current)
    found = ["Modes of target, current: {}, {}".format(*modes)] if modes[0] != modes[1] else []
    a, b = ("\n".join(deparse_lines(replace_attrs(x, {}))) for x in (target, current))
    if a.startswith(b) and a != b:
        found.append("current is a subset of target")
    elif a != b:
        found.append(
            "target is a subset of current"
            if b.startswith(a)
            else "target, current do not match when deparsed"
        )
    return _verdict(found)


@builtin("all.equal.formula(target, current, ...)")
def all_equal_formula(target: Value, current: Value) -> Value:
    """Compare formulas, whatever their environments."""
    if length(target) != length(current):
        sides = ", ".join(str(length(x) == 3).upper() for x in (target, current))
        return f"target, current differ in having response: {sides}"
    return all_equal_language(target, current) is True or "formulas differ in contents"


@builtin(
    "all.equal.POSIXt(target, current, ..., tolerance = 0.001, scale, check.tzone = TRUE)",
    ignores="scale",
)
def all_equal_times(target: Value, current: Value, tolerance: float, check_zone: bool) -> Value:
    """Compare times, by default to the millisecond."""
    if not inherits(current, "POSIXt"):
        return "'current' is not a POSIXt"
    zones = zone_of(target), zone_of(current)
    found = []
    if check_zone and zones[0] != zones[1]:
        found.append("'tzone' attributes are inconsistent ('{}' and '{}')".format(*zones))
    options = Dots.of({"tolerance": tolerance, "scale": 1.0, "check.attributes": False})
    return _verdict(found + _differences(bare(target), bare(current), options))


@builtin("all.equal.default(target, current, ...)")
def all_equal_default(target: Value, current: Value, dots: Dots) -> Value:
    """Compare by the type of `target`."""
    if isinstance(target, Environment):
        if not isinstance(current, Environment):
            return "'current' is not an environment"
        if target is current:
            return True
        target, current = (
            r_list({k: env.get(k) for k in sorted(env.vars)}) for env in (target, current)
        )
    if isinstance(target, S4Object):
        target, current = (r_list(attrs_of(x)) for x in (target, current))
    if target is None:
        return _verdict(_class_mismatch(None, current))
    if not is_vector(target) or type_of(target) == "expression":
        return all_equal_language(target, current)
    methods = {"list": "list", "character": "character", "logical": "raw", "raw": "raw"}
    return call(f"all.equal.{methods.get(type_of(target), 'numeric')}", target, current, dots)
