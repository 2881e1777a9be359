"""Leaving out cases with missing values, and putting their places back."""

import numpy as np

from rlike.runtime import Bools, Dots, builtin, call, generic
from rlike.values import (
    MISSING,
    NA_INT,
    RError,
    Value,
    Vector,
    as_ints,
    as_strings,
    attr,
    box,
    character,
    dim_of,
    dimnames_of,
    field,
    inherits,
    integer,
    is_atomic,
    is_list,
    is_matrix,
    length,
    logical,
    na_mask,
    names_of,
    set_attr,
    subset,
    with_attrs,
)


def incomplete_rows(x: Value) -> Bools:
    """For each element of a vector, or row of a matrix or data frame, whether it has an NA."""
    if is_list(x) and not inherits(x, "POSIXlt"):
        masks = [incomplete_rows(column) for column in box(x).data if column is not None]
        if len({mask.size for mask in masks}) > 1:
            raise RError("not all arguments have the same length")
        return (
            np.logical_or.reduce(masks) if masks else np.zeros(length(attr(x, "row.names")), bool)
        )
    mask = na_mask(box(call("as.POSIXct", x) if is_list(x) else x))
    return (
        np.logical_or.reduce(mask.reshape(dim_of(x) or (), order="F"), axis=1)
        if is_matrix(x)
        else mask
    )


def omission(dropped: Bools, labels: list[str] | None, kind: str) -> Vector:
    """The `na.action` attribute that records which cases were left out."""
    places = np.flatnonzero(dropped)
    names = None if labels is None else character(labels[i] for i in places)
    return integer(places + 1, names=names, cls=kind)


def _without_missing(x: Value, kind: str) -> Value:
    is_frame = inherits(x, "data.frame")
    if not (is_frame or is_atomic(x)) or len(dim_of(x) or ()) > 2:
        return x
    dropped = incomplete_rows(x)
    if not dropped.any():
        return x
    if is_frame or is_matrix(x):
        labels = as_strings(attr(x, "row.names")) if is_frame else dimnames_of(x)[0]
        kept = call("[", x, logical(~dropped), MISSING, drop=False)
    else:
        labels, kept = names_of(x), call("[", x, logical(~dropped))
    return with_attrs(kept, **{"na.action": omission(dropped, labels, kind)})


@builtin("na.omit(object, ...)", dispatch=True, aliases="na.omit.default na.omit.data.frame")
def na_omit(x: Value) -> Value:
    """Drop the elements or rows that have missing values, and note which they were.

    > mean(na.omit(c(1, NA, 4)))
    [1] 2.5
    """
    return _without_missing(x, "omit")


@builtin("na.exclude(object, ...)", dispatch=True)
def na_exclude(x: Value) -> Value:
    """Like `na.omit`, but a model then pads its residuals and fitted values with NA."""
    return _without_missing(x, "exclude")


@builtin("na.fail(object, ...)", dispatch=True)
def na_fail(x: Value) -> Value:
    """The object itself, or an error if it has missing values."""
    if incomplete_rows(x).any():
        raise RError("missing values in object")
    return x


@builtin("na.pass(object, ...)")
def na_pass(x: Value) -> Value:
    """The object itself, missing values and all."""
    return x


@builtin("complete.cases(...)")
def complete_cases(dots: Dots) -> Bools:
    """Which cases have no missing value in any of the vectors, matrices or data frames.

    > complete.cases(c(1, NA, 3), c("a", "b", NA))
    [1]  TRUE FALSE FALSE
    """
    masks = [incomplete_rows(x) for x in dots.values if x is not None]
    if not masks:
        raise RError("no input has determined the number of cases")
    if len({mask.size for mask in masks}) > 1:
        raise RError("not all arguments have the same length")
    return ~np.any(masks, axis=0)


@generic("na.action(object, ...)")
def na_action() -> None:
    """The record of the cases that were left out of an object or a model."""


@builtin("na.action.default(object, ...)")
def na_action_default(x: Value) -> Value:
    """The `na.action` component or attribute."""
    return (field(x, "na.action") if is_list(x) else None) or attr(x, "na.action")


@builtin("naresid(omit, x, ...)", aliases="napredict")
def pad_excluded(omit: Value, x: Value) -> Value:
    """Put NA in `x` at the places of the cases that `na.exclude` left out."""
    if x is None or not inherits(omit, "exclude"):
        return x
    count = (dim_of(x) or (length(x),))[0]
    places = as_ints(omit) - 1
    source = np.full(count + places.size, NA_INT)
    source[np.delete(np.arange(source.size), places)] = np.arange(1, count + 1)
    rest = [MISSING] if is_matrix(x) else []
    padded = subset(x, [integer(source), *rest], drop=False)
    labels = dimnames_of(padded)[0] if rest else names_of(padded)
    if labels is None:
        return padded
    for place, label in zip(places, names_of(omit) or ()):
        labels[place] = label
    if rest:
        return call("rownames<-", padded, labels)
    return set_attr(padded, "names", character(labels))


@builtin("naprint(x, ...)")
def omission_text(omit: Value) -> str:
    """The sentence that a summary gives for the cases left out."""
    count = length(omit)
    return f"{count} observation{'s' * (count > 1)} deleted due to missingness" if count else ""
