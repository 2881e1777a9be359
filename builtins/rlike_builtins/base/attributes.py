"""Names, dimensions, classes and other attributes."""

import math
from collections.abc import Mapping

from rlike.runtime import Dots, Strings, builtin, call
from rlike.values import (
    DTYPES,
    NO_ATTRS,
    Call,
    Environment,
    RError,
    S4Object,
    Value,
    Vector,
    as_ints,
    as_string,
    as_strings,
    assign_subset,
    attr,
    attrs_of,
    box,
    character,
    class_of,
    coerce,
    dispatch_classes,
    drop_attrs,
    fields,
    inherits,
    integer,
    is_list,
    keep_attrs,
    length,
    match,
    na_vector,
    names_attr,
    names_of,
    r_list,
    replace_attrs,
    set_attr,
    to_r,
    type_of,
    with_attrs,
    zero_vector,
)
from rlike_builtins.base.vectors import size_of


@builtin("attr(x, which, exact = FALSE)", primitive=True)
def get_attr(x: Value, which: str, exact: bool) -> Value:
    """One attribute of an object, or NULL.

    > attr(Nile, "tsp")
    [1] 1871 1970    1
    """
    attrs = attrs_of(x)
    if which == "names":
        return names(x)
    if which in attrs or exact:
        return attrs.get(which)
    starts = [name for name in attrs if name.startswith(which)]
    return attrs[starts[0]] if len(starts) == 1 else None


@builtin("`attr<-`(x, which, value)", primitive=True)
def put_attr(x: Value, which: str, value: Value) -> Value:
    """Set an attribute, or remove it with NULL: `attr(x, "name") <- value`."""
    return set_attr(x, which, value)


@builtin("attributes(x)", primitive=True)
def attributes(x: Value) -> Value:
    """All the attributes of an object, as a list.

    > attributes(matrix(0, 2, 3))$dim
    [1] 2 3
    """
    attrs = attrs_of(x)
    return r_list({**keep_attrs(x, "names"), **attrs}) if attrs else None


def _with_all(x: Value, settings: Mapping[str, Value]) -> Value:
    if x is None and any(value is not None for value in settings.values()):
        x = r_list()
    # Names and dimnames are checked against dim, so that goes first.
    for name in sorted(settings, key=lambda name: name != "dim"):
        x = set_attr(x, name, settings[name])
    return x


@builtin("`attributes<-`(x, value)", primitive=True)
def set_attributes(x: Value, value: Value) -> Value:
    """Replace all the attributes of an object with those in a list."""
    if value is not None and not is_list(value):
        raise RError("attributes must be a list or NULL")
    if len(fields(value)) < length(value):
        raise RError("attributes must be named")
    return _with_all(replace_attrs(x, NO_ATTRS), fields(value))


@builtin("`mostattributes<-`(obj, value)")
def set_most_attributes(x: Value, value: Vector) -> Value:
    """Set attributes, leaving out those of names and shape that do not fit."""
    settings = fields(value)
    shape = as_ints(settings.get("dim")).tolist()
    fits = {
        "dim": math.prod(shape) == length(x),
        "dimnames": math.prod(shape) == length(x)
        and all(
            length(side) in (0, extent)
            for side, extent in zip(box(settings.get("dimnames")).data, shape)
        ),
    }
    fits["names"] = length(settings.get("names")) == length(x) and not (shape and fits["dim"])
    kept = {name: setting for name, setting in settings.items() if fits.get(name, True)}
    return _with_all(replace_attrs(x, NO_ATTRS), kept)


_OLD_SPELLINGS = {
    ".Dim": "dim",
    ".Dimnames": "dimnames",
    ".Names": "names",
    ".Tsp": "tsp",
    ".Label": "levels",
}


@builtin("structure(.Data, ...)")
def structure(data: Value, attrs: Dots) -> Value:
    """An object with attributes added.

    > class(structure(list(), class = "fit"))
    [1] "fit"
    """
    if attrs.unnamed():
        raise RError("attributes must be named")
    settings = {_OLD_SPELLINGS.get(name, name): value for name, value in attrs.named().items()}
    if type_of(data) == "double" and "factor" in as_strings(settings.get("class")):
        data = coerce(data, "integer")
    return _with_all(data, settings)


@builtin("names(x)", dispatch=True, primitive=True)
def names(x: Value) -> Value:
    """The names of the elements, or NULL.

    > names(c(a = 1, b = 2))
    [1] "a" "b"
    """
    if isinstance(x, Environment):
        return character(x.vars)
    return to_r(names_of(x)) if isinstance(x, Call) else names_attr(x)


@builtin("`names<-`(x, value)", dispatch=True, primitive=True)
def set_names(x: Value, value: Value) -> Value:
    """Name the elements: `names(x) <- value`."""
    if attr(value, "class") is not None:
        value = call("as.character", value)
    return set_attr(x, "names", value)


@builtin("unname(obj, force = FALSE)", ignores="force")
def unname(obj: Value) -> Value:
    """The object without its names or dimnames."""
    return replace_attrs(obj, drop_attrs(obj, "names", "dimnames"))


@builtin("dim(x)", dispatch=True, primitive=True)
def dim(x: Value) -> Value:
    """The extents of a matrix, array or data frame; NULL for a vector.

    > dim(EuStockMarkets)
    [1] 1860    4
    """
    return attr(x, "dim")


@builtin("`dim<-`(x, value)", dispatch=True, primitive=True)
def set_dim(x: Value, value: Value) -> Value:
    """Give a vector the shape of a matrix or array: `dim(x) <- c(rows, columns)`."""
    return set_attr(x if value is None else with_attrs(x, names=None), "dim", value)


def extents(x: Value) -> list[int]:
    """`dim(x)`, through the method of its class if it has one."""
    return as_ints(call("dim", x) if attr(x, "class") is not None else attr(x, "dim")).tolist()


def _extent(x: Value, axis: int) -> Value:
    sizes = extents(x)
    return None if not sizes else sizes[axis] if axis < len(sizes) else na_vector("integer")


@builtin("nrow(x)")
def nrow(x: Value) -> Value:
    """The number of rows; NULL for a vector."""
    return _extent(x, 0)


@builtin("ncol(x)")
def ncol(x: Value) -> Value:
    """The number of columns; NULL for a vector."""
    return _extent(x, 1)


@builtin("NROW(x)")
def row_count(x: Value) -> int:
    """The number of rows, taking a vector as one column."""
    return (extents(x) or [size_of(x)])[0]


@builtin("NCOL(x)")
def column_count(x: Value) -> int:
    """The number of columns, taking a vector as one column."""
    return [*extents(x), 1, 1][1]


@builtin("dimnames(x)", dispatch=True, primitive=True)
def dimnames(x: Value) -> Value:
    """The labels along each dimension, as a list."""
    return attr(x, "dimnames")


@builtin("`dimnames<-`(x, value)", dispatch=True, primitive=True)
def set_dimnames(x: Value, value: Value) -> Value:
    """Label each dimension: `dimnames(x) <- list(rows, columns)`."""
    return set_attr(x, "dimnames", value)


def _labels(x: Value, axis: int, allow_null: bool, prefix: str) -> Value:
    sides = box(call("dimnames", x)).data
    if axis < len(sides) and sides[axis] is not None:
        return sides[axis]
    count = column_count(x) if axis else row_count(x)
    return None if allow_null else character(f"{prefix}{i + 1}" for i in range(count))


@builtin('rownames(x, do.NULL = TRUE, prefix = "row")')
def rownames(x: Value, do_null: bool, prefix: str) -> Value:
    """The names of the rows of a matrix or data frame."""
    return _labels(x, 0, do_null, prefix)


@builtin('colnames(x, do.NULL = TRUE, prefix = "col")')
def colnames(x: Value, do_null: bool, prefix: str) -> Value:
    """The names of the columns of a matrix or data frame.

    > colnames(EuStockMarkets)
    [1] "DAX"  "SMI"  "CAC"  "FTSE"
    """
    return _labels(x, 1, do_null, prefix)


def _relabelled(x: Value, axis: int, labels: Value) -> Value:
    old, rank = call("dimnames", x), len(extents(x))
    if old is None and labels is None:
        return x
    if rank <= axis:
        what = (
            "'colnames' on an object with less than two"
            if axis
            else "'rownames' on an object with no"
        )
        raise RError(f"attempt to set {what} dimensions")
    sides = old or zero_vector("list", rank)
    return call("dimnames<-", x, value=assign_subset(sides, [axis + 1], r_list([labels])))


@builtin("`rownames<-`(x, value)")
def set_rownames(x: Value, value: Value) -> Value:
    """Name the rows: `rownames(x) <- value`."""
    if inherits(x, "data.frame"):
        return call("row.names<-", x, value=value)
    return _relabelled(x, 0, value)


@builtin("`colnames<-`(x, value)")
def set_colnames(x: Value, value: Value) -> Value:
    """Name the columns: `colnames(x) <- value`."""
    return set_names(x, value) if inherits(x, "data.frame") else _relabelled(x, 1, value)


@builtin("class(x)", primitive=True)
def get_class(x: Value) -> Value:
    """The classes of an object, most specific first.

    > class(AirPassengers)
    [1] "ts"
    """
    return attr(x, "class") or character(class_of(x))


@builtin("oldClass(x)", primitive=True)
def old_class(x: Value) -> Value:
    """The class attribute, or NULL."""
    return attr(x, "class")


@builtin("`class<-`(x, value)", primitive=True, aliases="oldClass<-")
def set_class(x: Value, value: Value) -> Value:
    """Set the classes of an object: `class(x) <- "name"`."""
    if length(value) == 1:
        name = as_string(value)
        if name in class_of(unclass(x)):
            return unclass(x)
        for kind in DTYPES:
            if kind == ("double" if name == "numeric" else name):
                return coerce(unclass(x), kind)
    return set_attr(x, "class", value)


@builtin("unclass(x)", primitive=True)
def unclass(x: Value) -> Value:
    """The object without its class."""
    return x if isinstance(x, Environment) else with_attrs(x, cls=None)


@builtin("inherits(x, what, which = FALSE)")
def inherits_from(x: Value, what: Value, which: bool) -> Value:
    """Whether an object has any of these classes."""
    if type_of(what) != "character":
        raise RError("'what' must be a character vector")
    places = match(what, character(class_of(x))) + 1
    return integer(places) if which else bool(places.any())


@builtin("comment(x)")
def comment(x: Value) -> Value:
    """The comment attached to an object."""
    return attr(x, "comment")


@builtin("`comment<-`(x, value)")
def set_comment(x: Value, value: Value) -> Value:
    """Attach a comment, which does not print, to an object."""
    return set_attr(x, "comment", value)


@builtin("data.class(x)")
def data_class(x: Value) -> str:
    """The first class of an object, with integers as "numeric"."""
    return "numeric" if class_of(x) == ["integer"] else class_of(x)[0]


@builtin("isa(x, what)")
def isa(x: Value, what: Strings) -> bool:
    """Whether all of an object's classes are among these."""
    return set(class_of(x)) <= set(what)


@builtin("getElement(object, name)")
def get_element(x: Value, name: str) -> Value:
    """The element of a list, or the slot of an S4 object, with exactly that name."""
    return call("slot" if isinstance(x, S4Object) else "[[", x, name)


@builtin(".class2(x)", primitive=True)
def classes_for_dispatch(x: Value) -> Strings:
    """The classes that S3 dispatch tries, the implicit ones included."""
    return dispatch_classes(x)
