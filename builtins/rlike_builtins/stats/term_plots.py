"""Plots of what each term adds to a regression."""

from dataclasses import dataclass

import numpy as np

from rlike.runtime import Context, Dots, Floats, Ints, as_function, builtin, call, evaluate
from rlike.syntax import parse_one
from rlike.values import (
    RError,
    Symbol,
    Value,
    as_floats,
    as_ints,
    as_matrix,
    as_strings,
    attr,
    dimnames_of,
    dollar,
    field,
    inherits,
    is_true,
    length,
    r_list,
    type_of,
)
from rlike_builtins.stats.formula_terms import environment_of
from rlike_builtins.stats.model_frame import data_scope
from rlike_builtins.stats.model_tools import make_frame


@dataclass(frozen=True)
class _Term:
    """A term's centred contribution at each case, beside the variable that it is made from."""

    label: str
    variable: str
    carrier: Value
    effect: Floats
    error: Floats | None

    @property
    def is_factor(self) -> bool:
        return inherits(self.carrier, "factor")

    @property
    def distinct(self) -> Ints:
        """One case for each value of the variable, in order."""
        return np.unique(as_floats(self.carrier), return_index=True)[1]

    def table(self) -> Value:
        rows = self.distinct
        columns = {"x": call("[", self.carrier, rows + 1), "y": self.effect[rows]}
        return make_frame(columns | ({} if self.error is None else {"se": self.error[rows]}))


def _terms(model: Value, data: Value, which: Value, se: bool) -> tuple[list[_Term], Value]:
    predicted = call("predict", model, type="terms", se_fit=True, terms=which)
    effects, frame = field(predicted, "fit"), call("model.frame", model)
    errors, formula = as_matrix(field(predicted, "se.fit")), call("formula", model)
    home = environment_of(formula)
    scope = data_scope(data or evaluate(dollar(dollar(model, "call"), "data"), home), home)
    omitted, terms = dollar(model, "na.action"), []
    for i, label in enumerate(dimnames_of(effects)[1] or []):
        carrier = field(frame, label)
        if carrier is None:
            raise RError("interactions are not supported: choose other 'terms'")
        if type_of(carrier) in ("character", "logical"):
            carrier = call("factor", carrier)
        variable = as_strings(call("all.vars", parse_one(label)))[0]
        if not inherits(carrier, "factor"):
            carrier = evaluate(Symbol(variable), scope)
            if omitted is not None and not inherits(omitted, "exclude"):
                carrier = call("[", carrier, -as_ints(omitted))
        if length(carrier) != len(errors):
            raise RError(f"'{variable}' does not have one value for each case of the model")
        terms.append(
            _Term(label, variable, carrier, as_matrix(effects)[:, i], errors[:, i] if se else None)
        )
    return terms, attr(effects, "constant")


def _pen(ctx: Context, part: str, *settings: str) -> Dots:
    return Dots.of({name: ctx.default(f"{name}.{part}") for name in settings})


def _draw_curve(term: _Term, heights: Floats, pen: Dots) -> None:
    at, heights = as_floats(term.carrier)[term.distinct], heights[term.distinct]
    if term.is_factor:
        call("segments", at - 0.4, heights, at + 0.4, heights, pen)
    else:
        call("lines", at, heights, pen)


def _draw(ctx: Context, term: _Term, limits: Floats, partial: Floats | None, titles: Dots) -> None:
    at = as_floats(term.carrier)
    if term.is_factor:
        levels = as_strings(attr(term.carrier, "levels"))
        call("plot", [0.5, len(levels) + 0.5], limits, titles, type="n", xaxt="n")
        call("axis", 1, at=np.arange(1, len(levels) + 1), labels=levels)
    else:
        call("plot", call("range", at, na_rm=True), limits, titles, type="n")
    _draw_curve(term, term.effect, _pen(ctx, "term", "col", "lwd"))
    for margin in () if term.error is None else (-2 * term.error, 2 * term.error):
        _draw_curve(term, term.effect + margin, _pen(ctx, "se", "col", "lty", "lwd"))
    if partial is not None:
        pen, smooth = _pen(ctx, "res", "col", "cex", "pch"), ctx.default("smooth")
        if smooth is None or term.is_factor:
            call("points", at, partial, pen)
        else:
            line = {"col.smooth": ctx.default("col.smth"), "span": ctx.default("span.smth")}
            call(as_function(smooth), at, partial, pen, Dots.of(line), lty=ctx.default("lty.smth"))
    if is_true(ctx.default("rug")):
        call("rug", at)


@builtin(
    "termplot(model, data = NULL, envir, partial.resid = FALSE, rug = FALSE, terms = NULL,"
    " se = FALSE, xlabs = NULL, ylabs = NULL, main = NULL, col.term = 2, lwd.term = 1.5,"
    ' col.se = "orange", lty.se = 2, lwd.se = 1, col.res = "gray", cex.res = 1, pch.res = 1,'
    ' col.smth = "darkred", lty.smth = 2, span.smth = 2/3, ask, use.factor.levels = TRUE,'
    ' smooth = NULL, ylim = "common", plot = TRUE, transform.x = FALSE, ...)',
    visible=None,
    refuses="envir use.factor.levels transform.x",
    ignores="rug xlabs ylabs main col.term lwd.term col.se lty.se lwd.se col.res cex.res pch.res"
    " col.smth lty.smth span.smth ask smooth",
)
def termplot(
    ctx: Context,
    model: Value,
    data: Value,
    with_residuals: bool,
    which: Value,
    se: bool,
    ylim: Value,
    plot: bool,
    dots: Dots,
) -> Value:
    """Draw each term of a regression against its variable, or with `plot = FALSE` list them.

    `se` adds limits at two standard errors, and `partial.resid` the partial residuals.
    """
    terms, constant = _terms(model, data, which, se)
    if not plot:
        tables, names = [term.table() for term in terms], [term.variable for term in terms]
        return call("identity", r_list(tables, names=names, constant=constant))
    residuals = as_floats(call("residuals", model, "working")) if with_residuals else None

    def extent(term: _Term) -> Floats:
        margin = 0.0 if term.error is None else 2.1 * term.error
        spread = term.effect + (0.0 if residuals is None else residuals)
        return np.concatenate([term.effect - margin, term.effect + margin, spread])

    for i, term in enumerate(terms):
        shown = [term] if ylim == "free" else terms
        limits = (
            call("range", *map(extent, shown), na_rm=True) if type_of(ylim) == "character" else ylim
        )
        titles: dict[str, Value] = {"xlab": term.variable, "ylab": f"Partial for {term.label}"}
        for name, formal in (("xlab", "xlabs"), ("ylab", "ylabs"), ("main", "main")):
            if texts := as_strings(ctx.default(formal)):
                titles[name] = texts[i % len(texts)]
        partial = None if residuals is None else term.effect + residuals
        _draw(ctx, term, as_floats(limits), partial, Dots.of(titles | dots.named()))
    return call("invisible", len(terms))
