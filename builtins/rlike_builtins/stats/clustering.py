"""Distances, hierarchical clustering and dendrograms."""

from collections.abc import Callable
from typing import Literal

import numpy as np

from rlike.numerics import clustering
from rlike.numerics.clustering import Tree
from rlike.runtime import Context, Dots, Floats, Ints, builtin, call, write
from rlike.values import (
    Call,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_matrix,
    as_string,
    as_strings,
    attr,
    box,
    check_length,
    dimnames_of,
    double,
    field,
    inherits,
    integer,
    is_matrix,
    length,
    matrix,
    r_list,
    to_r,
    with_attrs,
)
from rlike_builtins.stats.model_tools import call_text, floats_of
from rlike_builtins.stats.ts_values import nan_as_na

Metric = Literal["euclidean", "maximum", "manhattan", "canberra", "binary", "minkowski"]
Linkage = Literal[
    "ward.D", "single", "complete", "average", "mcquitty", "median", "centroid", "ward.D2"
]


@builtin('dist(x, method = "euclidean", diag = FALSE, upper = FALSE, p = 2)')
def dist(ctx: Context, x: Value, method: Metric, diag: bool, upper: bool, power: float) -> Value:
    """The distances between the rows of a table.

    > dist(c(1, 4, 6))
      1 2
    2 3
    3 5 2
    """
    table = call("as.matrix", x)
    rows = as_matrix(table)
    check_length(len(rows) * (len(rows) - 1) / 2)
    if method == "minkowski" and not power > 0:
        raise RError("distance(): invalid p")
    settings = {"Size": len(rows), "Labels": dimnames_of(table)[0], "Diag": diag, "Upper": upper}
    metric = {"method": method, "p": power if method == "minkowski" else None}
    values = box(to_r(nan_as_na(clustering.distances(rows, method, power))))
    return with_attrs(values, **settings, **metric, call=ctx.matched_call(), cls="dist")


@builtin("as.dist(m, diag = FALSE, upper = FALSE)")
def as_dist(ctx: Context, m: Value, diag: bool, upper: bool) -> Value:
    """The lower triangle of a matrix, as distances."""
    if inherits(m, "dist"):
        return m
    table = call("as.matrix", m)
    values, (rows, columns) = as_matrix(table), dimnames_of(table)
    if values.shape[0] != values.shape[1]:
        raise RError("non-square matrix")
    lower = double(values.T[np.triu_indices(len(values), 1)])
    described = with_attrs(lower, Labels=rows or columns, Size=len(values), call=ctx.matched_call())
    return with_attrs(described, cls="dist", Diag=diag, Upper=upper)


def _square(d: Value) -> Floats:
    size = as_int(attr(d, "Size")) if inherits(d, "dist") else -1
    if size < 0 or length(d) != size * (size - 1) // 2:
        raise RError("invalid dissimilarities")
    return clustering.square(as_floats(d), size)


@builtin("labels.dist(object, ...)")
def dist_labels(d: Value) -> Value:
    """The names of the cases."""
    return attr(d, "Labels")


@builtin("as.matrix.dist(x, ...)")
def dist_as_matrix(d: Value) -> Vector:
    """The full table of distances."""
    table = _square(d)
    labels = as_strings(attr(d, "Labels")) or [str(i + 1) for i in range(len(table))]
    return matrix(table, labels, labels)


@builtin(
    'print.dist(x, diag = attr(x, "Diag"), upper = attr(x, "Upper"), digits = getOption("digits"),'
    " ...)",
    visible=False,
)
def print_dist(d: Value, diag: bool, upper: bool, digits: int) -> Value:
    """Print distances as a triangle."""
    if length(d) == 0:
        write("dist(0)\n")
        return d
    texts = box(call("format", dist_as_matrix(d), digits=digits))
    size = as_int(attr(d, "Size"))
    column, row = np.divmod(np.arange(size * size), size)
    hidden = ((row < column) & (not upper)) | ((row == column) & (not diag))
    shown: Value = Vector("character", np.where(hidden, "", texts.data), texts.attrs)
    if not (diag or upper):
        shown = call("[", shown, -1, -size, drop=False)
    call("print", shown, quote=False, right=True)
    return d


@builtin('hclust(d, method = "complete", members = NULL)')
def hclust(ctx: Context, d: Value, method: Linkage, members: Floats | None) -> Value:
    """Cluster by joining the two nearest groups until one is left. See `cutree` and `plot`.

    > hclust(dist(c(1, 4, 6)))$height
    [1] 2 5
    """
    table = _square(d)
    if len(table) < 2:
        raise RError("must have n >= 2 objects to cluster")
    if members is not None and not (members.size == len(table) and (members > 0).all()):
        raise RError("invalid length of members")
    tree = clustering.agglomerate(table, method, members)
    parts = {
        "merge": tree.merges,
        "height": tree.heights,
        "order": integer(tree.leaf_order()),
        "labels": attr(d, "Labels"),
        "method": method,
        "call": ctx.matched_call(),
        "dist.method": attr(d, "method"),
    }
    return r_list(parts, cls="hclust")


@builtin("print.hclust(x, ...)", visible=False)
def print_hclust(x: Value) -> Value:
    """Print how a tree was made."""
    write(f"\nCall:\n{call_text(field(x, 'call'))}\n\n")
    for title, name in (("Cluster method", "method"), ("Distance", "dist.method")):
        if field(x, name) is not None:
            write(f"{title:17}: {as_string(field(x, name))} \n")
    write(f"Number of objects: {length(field(x, 'height')) + 1} \n\n")
    return x


def _tree(x: Value) -> Tree:
    if not is_matrix(field(x, "merge")):
        raise RError("invalid 'tree' ('merge' component)")
    return Tree(as_matrix(field(x, "merge")).astype(np.int64), floats_of(x, "height"))


def _group_counts(tree: Tree, counts: Ints | None, heights: Floats | None) -> Ints:
    if counts is None:
        if heights is None:
            raise RError("either 'k' or 'h' must be specified")
        if (np.diff(tree.heights) < 0).any():
            raise RError("the 'height' component of 'tree' is not sorted (increasingly)")
        counts = len(tree.heights) + 1 - np.searchsorted(tree.heights, heights, side="right")
    if not (counts.size and ((counts >= 1) & (counts <= len(tree.heights) + 1)).all()):
        raise RError(f"elements of 'k' must be between 1 and {len(tree.heights) + 1}")
    return counts


@builtin("cutree(tree, k = NULL, h = NULL)")
def cutree(x: Value, counts: Ints | None, heights: Floats | None) -> Value:
    """Each case's group, when a tree is cut into `k` groups or at the height `h`."""
    tree, labels = _tree(x), as_strings(field(x, "labels")) or None
    groups = [tree.groups(count) for count in _group_counts(tree, counts, heights)]
    if len(groups) == 1:
        return integer(groups[0], names=labels)
    cuts = as_strings(to_r(heights if counts is None else counts))
    return matrix(np.column_stack(groups), labels, cuts)


def _branches(tree: Tree, feet: Callable[[float], float]) -> Floats:
    """The segments x0, y0, x1, y1 of a dendrogram. `feet` gives a leaf's end from its top."""
    places = {-case: float(place) for place, case in enumerate(tree.leaf_order(), 1)}
    segments = []
    for step, (pair, top) in enumerate(zip(tree.merges.tolist(), tree.heights), 1):
        left, right = (places[node] for node in pair)
        places[step] = (left + right) / 2
        segments.append([left, top, right, top])
        for node in pair:
            bottom = feet(top) if node < 0 else tree.heights[node - 1]
            segments.append([places[node], top, places[node], bottom])
    return np.array(segments)


@builtin(
    "plot.hclust(x, labels = NULL, hang = 0.1, check = TRUE, axes = TRUE, frame.plot = FALSE,"
    ' ann = TRUE, main = "Cluster Dendrogram", sub = NULL, xlab = NULL, ylab = "Height", ...)',
    visible=False,
    ignores="check frame.plot ann main sub xlab ylab",
)
def plot_hclust(ctx: Context, x: Value, labels: Value, hang: float, axes: bool, dots: Dots) -> None:
    """Draw a dendrogram. Leaves hang by `hang` of its height, or down to 0 if that is negative."""
    tree, made_by = _tree(x), field(x, "call")
    order, top = np.array(tree.leaf_order()), tree.heights.max()
    drop = hang * np.ptp(tree.heights)
    segments = _branches(tree, lambda height: height - drop if hang >= 0 else 0.0)
    bottom = segments[:, 3].min()
    titles = {
        name: ctx.default(name) for name in ("frame.plot", "ann", "main", "sub", "xlab", "ylab")
    }
    if isinstance(made_by, Call) and made_by.args:
        method = f'hclust (*, "{as_string(field(x, "method"))}")'
        for name, text in (("sub", method), ("xlab", call_text(made_by.args[0]))):
            titles[name] = text if titles[name] is None else titles[name]
    room = [bottom - 0.15 * (top - bottom), top]
    call("plot", [0.5, order.size + 0.5], room, Dots.of(titles), dots, type="n", axes=False)
    call("segments", *segments.T)
    if axes:
        call("axis", 2, at=call("pretty", call("range", tree.heights)))
    if labels is not False:
        names = as_strings(labels or field(x, "labels") or integer(np.arange(1, order.size + 1)))
        if len(names) != order.size:
            raise RError("invalid dendrogram input")
        feet = [segments[segments[:, 2] == place, 3].min() for place in range(1, order.size + 1)]
        texts = [f"{names[case - 1]} " for case in order]
        style = {"srt": 90, "adj": [1.0, 0.5], "xpd": True, "cex": dots.get("cex")}
        call("text", np.arange(1, order.size + 1), np.array(feet), texts, **style)


@builtin(
    "rect.hclust(tree, k = NULL, which = NULL, x = NULL, h = NULL, border = 2, cluster = NULL)",
    visible=False,
    refuses="x cluster",
)
def rect_hclust(
    x: Value, counts: Ints | None, which: Ints | None, heights: Floats | None, border: Value
) -> Value:
    """Draw a box round each group of a dendrogram, and give the groups' members."""
    tree = _tree(x)
    count = int(_group_counts(tree, counts, heights)[0])
    if not 2 <= count <= len(tree.heights):
        raise RError(f"k must be between 2 and {len(tree.heights)}")
    groups = tree.groups(count)
    in_order = groups[np.array(tree.leaf_order()) - 1]
    edges = np.r_[0, np.flatnonzero(np.diff(in_order)) + 1, in_order.size]
    chosen = np.arange(count) if which is None else which - 1
    if not ((chosen >= 0) & (chosen < count)).all():
        raise RError(f"all elements of 'which' must be between 1 and {count}")
    floor, top = as_floats(call("par", "usr"))[2], tree.heights[::-1][count - 2 : count].mean()
    call("rect", edges[chosen] + 0.66, floor, edges[chosen + 1] + 0.33, top, border=border)
    numbers = cutree(x, np.array([count]), None)
    return r_list([call("which", call("==", numbers, in_order[edges[i]])) for i in chosen])
