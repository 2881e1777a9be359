"""Adjusting p-values for many tests, and comparing every pair of groups."""

import itertools
from collections.abc import Callable
from typing import Literal, get_args

import numpy as np

from rlike.numerics import studentized_range
from rlike.numerics.distributions import Student
from rlike.printing import format_p_values
from rlike.runtime import Context, Dots, Floats, Strings, builtin, call, constant, write
from rlike.syntax import deparse
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_string,
    attr,
    attrs_of,
    box,
    character,
    class_of,
    dimnames_of,
    double,
    field,
    fields,
    inherits,
    is_numeric,
    is_true,
    matrix,
    r_list,
    recycle,
)
from rlike_builtins.stats.anova import term_columns
from rlike_builtins.stats.htest import Alternative, tail_area
from rlike_builtins.stats.linear_model import LinearModel
from rlike_builtins.stats.model_frame import frame_of_model
from rlike_builtins.stats.model_tools import floats_of, number_of, number_text
from rlike_builtins.stats.samples import ALTERNATIVES, Groups, split_by

Adjustment = Literal["holm", "hochberg", "hommel", "bonferroni", "BH", "BY", "fdr", "none"]
constant("p.adjust.methods", list(get_args(Adjustment)), __name__)


def _hommel(p: Floats, count: int) -> Floats:
    """The largest Simes p-value among the sets of hypotheses that contain each one."""
    padded = np.r_[p, np.ones(count - p.size)]
    adjusted = p
    for size in range(2, count + 1):
        simes = (size * padded[-size:] / np.arange(1, size + 1))[1:].min()
        adjusted = np.maximum(adjusted, np.minimum(size * np.minimum(p, padded[-size]), simes))
    return adjusted


def _adjusted(p: Floats, method: str, count: int) -> Floats:
    """For increasing p-values."""
    rank = np.arange(1, p.size + 1)
    if method == "holm":
        return np.maximum.accumulate((count + 1 - rank) * p)
    if method == "hommel":
        return _hommel(p, count)
    if method in ("bonferroni", "none"):
        return p if method == "none" else count * p
    factor = count + 1 - rank if method == "hochberg" else count / rank
    factor = factor * (1 / np.arange(1, count + 1)).sum() if method == "BY" else factor
    return np.minimum.accumulate((factor * p)[::-1])[::-1]


@builtin('p.adjust(p, method = "holm", n)')
def adjust_p_values(p: Vector, method: Adjustment, count: int | None) -> Vector:
    """P-values that allow for the number of tests made.

    > p.adjust(c(0.01, 0.02, 0.04))
    [1] 0.03 0.04 0.04
    """
    values = as_floats(p).copy()
    order = np.argsort(values, kind="stable")[: np.count_nonzero(~np.isnan(values))]
    if count is not None and count < order.size:
        raise RError("n >= lp is not TRUE")
    values[order] = np.minimum(_adjusted(values[order], method, count or order.size), 1.0)
    return double(values, names=attr(p, "names"))


def _pairwise(
    groups: Groups, title: str, method: Adjustment, test: Callable[[int, int], float]
) -> Value:
    levels = list(groups.samples)
    table = np.full((len(groups.several()) - 1,) * 2, NA_REAL)
    below = np.tril_indices(len(table))
    raw = [test(row + 1, column) for row, column in np.transpose(below).tolist()]
    table[below] = adjust_p_values(double(raw), method, None).data
    parts = {
        "method": title,
        "data.name": groups.name,
        "p.value": matrix(table, levels[1:], levels[:-1]),
    }
    return r_list({**parts, "p.adjust.method": method}, cls="pairwise.htest")


@builtin(
    'pairwise.t.test(x, g, p.adjust.method = "holm", pool.sd = !paired, paired = FALSE,'
    f" {ALTERNATIVES}, ...)"
)
def pairwise_t_test(
    ctx: Context,
    x: Value,
    g: Value,
    method: Adjustment,
    pooled: bool,
    paired: bool,
    alternative: Alternative,
    dots: Dots,
) -> Value:
    """The t test for every pair of groups, with adjusted p-values."""
    if paired and pooled:
        raise RError("pooling of SD is incompatible with paired tests")
    groups = Groups.of_vectors(ctx, x, g)
    samples, (sizes, means, variances) = groups.several(), groups.moments()

    def test(i: int, j: int) -> float:
        if pooled:
            variance = variances @ (sizes - 1) / (sizes - 1).sum() * (1 / sizes[i] + 1 / sizes[j])
            ratio = (means[i] - means[j]) / np.sqrt(variance)
            return tail_area(Student((sizes - 1).sum()), ratio, alternative)
        result = call(
            "t.test", samples[i], samples[j], dots, paired=paired, alternative=alternative
        )
        return number_of(result, "p.value")

    title = "paired t tests" if paired else f"t tests with {'' if pooled else 'non-'}pooled SD"
    return _pairwise(groups, title, method, test)


@builtin('pairwise.wilcox.test(x, g, p.adjust.method = "holm", paired = FALSE, ...)')
def pairwise_wilcox_test(
    ctx: Context, x: Value, g: Value, method: Adjustment, paired: bool, dots: Dots
) -> Value:
    """Wilcoxon's test for every pair of groups, with adjusted p-values."""
    groups = Groups.of_vectors(ctx, x, g)
    samples = groups.several()

    def result(i: int, j: int) -> Value:
        return call("wilcox.test", samples[i], samples[j], dots, paired=paired)

    title = as_string(field(result(1, 0), "method"))
    return _pairwise(groups, title, method, lambda i, j: number_of(result(i, j), "p.value"))


@builtin('print.pairwise.htest(x, digits = max(1L, getOption("digits") - 5L), ...)', visible=False)
def print_pairwise(x: Value, digits: int) -> Value:
    """Print a triangle of p-values."""
    method, name, adjustment = (
        field(x, part) for part in ("method", "data.name", "p.adjust.method")
    )
    write(f"\n\tPairwise comparisons using {method} \n\ndata:  {name} \n\n")
    table = box(field(x, "p.value"))
    call(
        "print", character(format_p_values(table.data, digits, na="-"), **table.attrs), quote=False
    )
    write(f"\nP value adjustment method: {adjustment} \n")
    return x


def _elementwise(function: Callable[..., float], first: Floats, *rest: Floats) -> Floats:
    count = max(map(len, (first, *rest))) if first.size else 0
    return np.array([function(*row) for row in zip(*(recycle(v, count) for v in (first, *rest)))])


@builtin("ptukey(q, nmeans, df, nranges = 1, lower.tail = TRUE, log.p = FALSE)")
def tukey_probability(
    q: Floats, means: Floats, df: Floats, ranges: Floats, lower: bool, log: bool
) -> Floats:
    """The distribution function of the studentized range."""
    below = _elementwise(studentized_range.range_cdf, q, means, df, ranges)
    tail = below if lower else 1 - below
    return np.log(tail) if log else tail


@builtin("qtukey(p, nmeans, df, nranges = 1, lower.tail = TRUE, log.p = FALSE)")
def tukey_quantile(
    p: Floats, means: Floats, df: Floats, ranges: Floats, lower: bool, log: bool
) -> Floats:
    """Quantiles of the studentized range.

    > round(qtukey(0.95, 3, 12), 3)
    [1] 3.773
    """
    p = np.exp(p) if log else p
    return _elementwise(studentized_range.range_quantile, p if lower else 1 - p, means, df, ranges)


@builtin("TukeyHSD(x, which = NULL, ordered = FALSE, conf.level = 0.95, ...)", dispatch=True)
def tukey_hsd(model: Value, which: Strings | None, ordered: bool, level: float) -> Value:
    """Tukey's simultaneous intervals for the differences between the levels of an `aov` fit."""
    if not inherits(model, "aov"):
        raise RError(
            "no applicable method for 'TukeyHSD' applied to an object of class "
            f'"{class_of(model)[0]}"'
        )
    fit, frame = LinearModel(model), frame_of_model(model)
    effects, tables = floats_of(model, "effects"), {}
    positions = term_columns(fit)
    for label, term in zip(fit.terms.labels, fit.terms.terms):
        factors = [frame.columns[fit.terms.columns[i]] for i in term]
        if label not in (which or positions) or any(map(is_numeric, factors)):
            continue
        # The cell means come from the projections on this term and on those it contains.
        inside = [
            name for name, other in zip(fit.terms.labels, fit.terms.terms) if {*other} <= {*term}
        ]
        mask = np.isin(
            np.arange(effects.size), [i for name in inside for i in positions.get(name, [])]
        )
        cells = split_by(fit.qr.qy(effects * mask), call("interaction", *factors, sep=":"))
        tables[label] = _tukey_table(cells, fit, level, ordered)
    if not tables:
        raise RError("no factors in the fitted model")
    attrs = {"orig.call": field(model, "call"), "conf.level": level, "ordered": ordered}
    return r_list(tables, cls=["TukeyHSD", "multicomp"], **attrs)


def _tukey_table(cells: dict[str, Floats], fit: LinearModel, level: float, ordered: bool) -> Value:
    names = sorted(cells, key=lambda name: cells[name].mean()) if ordered else list(cells)
    reach = studentized_range.range_quantile(level, len(names), fit.df)
    rows = {}
    for first, second in itertools.combinations(names, 2):
        gap = cells[second].mean() - cells[first].mean()
        error = np.sqrt(fit.variance / 2 * (1 / cells[first].size + 1 / cells[second].size))
        p_value = 1 - studentized_range.range_cdf(abs(gap) / error, len(names), fit.df)
        rows[f"{second}-{first}"] = [gap, gap - reach * error, gap + reach * error, p_value]
    return matrix(np.array(list(rows.values())), rows, ["diff", "lwr", "upr", "p adj"])


@builtin('print.TukeyHSD(x, digits = getOption("digits"), ...)', visible=False)
def print_tukey_hsd(x: Value, digits: int) -> Value:
    """Print Tukey's intervals."""
    level = number_text(100 * as_float(attr(x, "conf.level")), 2)
    write(f"  Tukey multiple comparisons of means\n    {level}% family-wise confidence level\n")
    write("    factor levels have been ordered\n" if is_true(attr(x, "ordered")) else "")
    write(f"\nFit: {deparse(attr(x, 'orig.call'))}\n\n")
    shown = {}
    for name, table in fields(x).items():
        values = as_matrix(table).copy()
        values[:, -1] = values[:, -1].round(digits)
        shown[name] = double(values, **attrs_of(table))
    call("print.default", shown, digits=digits)
    return x


@builtin("plot.TukeyHSD(x, ...)", visible=False)
def plot_tukey_hsd(x: Value, dots: Dots) -> None:
    """Draw Tukey's intervals, a page for each term."""
    level = number_text(100 * as_float(attr(x, "conf.level")), 2)
    for name, table in fields(x).items():
        centre, lower, upper, _ = as_matrix(table).T
        heights = np.arange(centre.size, 0.0, -1)
        frame = {"type": "n", "axes": False, "xlab": "", "ylab": ""}
        call("plot", np.r_[lower, upper], np.tile(heights, 2), dots.with_defaults(frame))
        call("axis", 1, dots)
        call("axis", 2, dots, at=heights, labels=dimnames_of(table)[0])
        call("abline", h=heights, lwd=0.5, col="lightgray")
        call("abline", v=0, lty=2, lwd=0.5)
        call("segments", lower, heights, upper, heights)
        ticks, rows = np.r_[lower, centre, upper], np.tile(heights, 3)
        call("segments", ticks, rows - 0.1, ticks, rows + 0.1)
        title = f"{level}% family-wise confidence level\n"
        call("title", main=title, xlab=f"Differences in mean levels of {name}")
        call("box")
