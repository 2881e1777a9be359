"""Diagnostic plots for linear and generalised linear models."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from rlike.runtime import Dots, Floats, Ints, Strings, builtin, call, message
from rlike.syntax import deparse, parse_one
from rlike.values import (
    Call,
    Function,
    RError,
    Symbol,
    Value,
    Vector,
    as_floats,
    as_ints,
    as_strings,
    double,
    elements,
    field,
    fields,
    length,
    make_call,
)
from rlike_builtins.base.grouping import as_factor
from rlike_builtins.stats.influence import Influence
from rlike_builtins.stats.model_frame import frame_of_model
from rlike_builtins.stats.model_tools import floats_of, number_text

_CAPTIONS = (
    '"Residuals vs Fitted", "Normal Q-Q", "Scale-Location", "Cook\'s distance",'
    ' "Residuals vs Leverage", expression("Cook\'s dist vs Leverage* " * h[ii]/(1 - h[ii]))'
)
_GUIDE = {"lty": 3, "col": "gray"}
_CONTOUR = {"lty": 2, "col": 8}


@dataclass
class _Diagnostics:
    """Draws each of the six panels, all but its captions."""

    cases: Influence
    labels: list[str]
    marked: int
    label_size: float
    smooth: bool
    qq_line: bool
    cook_levels: Floats
    panel: Function | None
    main: Value
    dots: Dots

    def __post_init__(self) -> None:
        cases, model = self.cases, self.cases.fit.model
        self.fitted = floats_of(model, "linear.predictors" if cases.is_glm else "fitted.values")
        self.fitted = self.fitted[cases.fit.used]
        self.fitted_label = "Predicted values" if cases.is_glm else "Fitted values"
        self.scaled = cases.standardised(cases.pearson)
        self.scaled_label = "Std. Pearson resid." if cases.is_glm else "Standardized residuals"

    def residuals(self) -> None:
        cases = self.cases
        values = cases.pearson if cases.is_glm else cases.fit.residuals[cases.fit.used]
        self._scatter(self.fitted, values, self.fitted_label, "Residuals", ylim=self._roomy(values))
        self._mark(self.fitted, values, np.abs(values))
        call("abline", h=0, **_GUIDE)

    def normal_quantiles(self) -> None:
        ends = np.array([np.nanmin(self.scaled), np.nanmax(self.scaled)])
        ends[1] += 0.075 * np.ptp(ends)
        points = call(
            "qqnorm", self.scaled, self.dots, main=self.main, ylab=self.scaled_label, ylim=ends
        )
        if self.qq_line:
            call("qqline", self.scaled, lty=3, col="gray50")
        self._mark(floats_of(points, "x"), self.scaled, np.abs(self.scaled))

    def scale_location(self) -> None:
        roots = np.sqrt(np.abs(self.scaled))
        label = call(
            "as.expression", make_call("sqrt", make_call("abs", Symbol(self.scaled_label)))
        )
        self._scatter(self.fitted, roots, self.fitted_label, label, ylim=[0.0, np.nanmax(roots)])
        self._mark(self.fitted, roots, roots)

    def cook(self) -> None:
        distances = self.cases.cook
        titles = {"main": self.main, "xlab": "Obs. number", "ylab": "Cook's distance"}
        call(
            "plot",
            distances,
            self.dots,
            type="h",
            ylim=[0.0, 1.075 * np.nanmax(distances)],
            **titles,
        )
        self._mark(np.arange(1.0, distances.size + 1), distances, distances, above=True)

    def leverage(self) -> None:
        hat = np.where(self.cases.hat < 1, self.cases.hat, np.nan)
        if np.ptp(self.cases.hat) < 1e-10 * self.cases.hat.mean():
            self._by_factor_levels()
            return
        limits = {"xlim": [0.0, np.nanmax(hat)], "ylim": self._roomy(self.scaled)}
        self._scatter(hat, self.scaled, "Leverage", self.scaled_label, **limits)
        call("abline", h=0, v=0, **_GUIDE)
        if self.cook_levels.size:
            self._cook_contours()
        self._mark(hat, self.scaled, self.cases.cook)

    def _cook_contours(self) -> None:
        right, hat = as_floats(call("par", "usr"))[1], self.cases.hat
        grid = np.linspace(min(hat.min(), hat.max() / 100), min(right, 0.99), 101)
        curves = np.sqrt(np.outer(self.cook_levels, self.cases.fit.rank * (1 - grid) / grid))
        for curve in (*curves, *-curves):
            call("lines", grid, curve, **_CONTOUR)
        spacing = {"x_intersp": 0.25, "y_intersp": 0.6}
        call(
            "legend",
            "bottomleft",
            legend="Cook's distance",
            text_col=8,
            bty="n",
            **_CONTOUR,
            **spacing,
        )
        ends, levels = curves[:, -1], as_strings(double(self.cook_levels))
        style = {"mgp": [0.25, 0.25, 0.0], "las": 2, "tck": 0, "cex_axis": self.label_size}
        call(
            "axis",
            4,
            at=np.r_[-ends[::-1], ends],
            labels=levels[::-1] + levels,
            col_axis=8,
            **style,
        )

    def _by_factor_levels(self) -> None:
        """Where all leverages are equal, the residuals by cell take their place."""
        frame = frame_of_model(self.cases.fit.model)
        levels = fields(frame.levels)
        if not levels:
            leverage = number_text(self.cases.hat.mean())
            message(
                f"hat values (leverages) are all = {leverage}\n"
                " and there are no factor predictors; no plot no. 5\n"
            )
            return
        cell, cells = np.zeros(frame.size), 1
        for name, known in levels.items():
            cell = cell * length(known) + as_ints(as_factor(frame.columns[name])) - 1
            cells *= length(known)
        name, first = next(iter(levels.items()))
        edges = np.linspace(0, cells, length(first) + 1) - 0.5
        limits = {"xlim": edges[[0, -1]], "ylim": self._roomy(self.scaled), "xaxt": "n"}
        self._scatter(cell, self.scaled, "Factor Level Combinations", self.scaled_label, **limits)
        call("axis", 1, at=(edges[1:] + edges[:-1]) / 2, labels=first)
        call("mtext", f"{name} :", side=1, line=0.25, adj=-0.05)
        call("abline", v=edges, col="gray", lty="F4")
        call("abline", h=0, **_GUIDE)
        self._mark(cell, self.scaled, self.cases.cook)

    def cook_against_leverage(self) -> None:
        hat, distances, rank = self.cases.hat, self.cases.cook, self.cases.fit.rank
        odds = np.where(hat < 1, hat / (1 - hat), np.nan)
        limits = {"xlim": [0.0, np.nanmax(odds)], "ylim": [0.0, 1.025 * np.nanmax(distances)]}
        label = call("as.expression", parse_one('"Leverage  " * h[ii]'))
        self._scatter(odds, distances, label, "Cook's distance", **limits, xaxt="n")
        ticks = as_floats(call("pretty", hat))
        call("axis", 1, at=ticks / (1 - ticks), labels=as_strings(double(ticks)))
        _, right, _, top = as_floats(call("par", "usr"))
        for size in as_floats(call("pretty", np.sqrt(rank * distances / odds), 5)):
            slope = size**2 / rank
            reach = min(right, 0.95 * top / slope)
            call("lines", [0.0, reach], [0.0, slope * reach], lty=2)
            call(
                "text",
                reach,
                slope * reach,
                number_text(size),
                pos=4 if reach == right else 3,
                offset=0.1,
                xpd=True,
            )
        self._mark(odds, distances, distances)

    def _roomy(self, values: Floats) -> Floats:
        ends = np.array([np.nanmin(values), np.nanmax(values)])
        return ends + np.ptp(ends) * np.array([-0.08, 0.08]) * bool(self.marked)

    def _scatter(self, x: Floats, y: Floats, xlab: Value, ylab: Value, **frame: Any) -> None:
        call("plot", x, y, self.dots, xlab=xlab, ylab=ylab, main=self.main, type="n", **frame)
        if self.panel is None and self.smooth:
            call("panel.smooth", x, y, self.dots, iter=0 if self.cases.is_glm else 3)
        else:
            call(self.panel or "points", x, y, self.dots)

    def _mark(self, x: Floats, y: Floats, extremity: Floats, above: bool = False) -> None:
        """Label the most extreme cases, on the side that faces the middle of the panel."""
        worst = np.argsort(-extremity, kind="stable")[: self.marked]
        if worst.size:
            sides = (
                3 if above else np.where(x[worst] > as_floats(call("par", "usr"))[:2].mean(), 2, 4)
            )
            labels = [self.labels[i] for i in worst]
            call(
                "text",
                x[worst],
                y[worst],
                labels,
                cex=self.label_size,
                xpd=True,
                pos=sides,
                offset=0.25,
            )


def _short_call(model: Value) -> str:
    made_by = field(model, "call")
    if not isinstance(made_by, Call):
        return ""
    text = deparse(make_call(made_by.fn, field(made_by, "formula")))
    return text if len(text) <= 75 else f"{text[:75]} ..."


@builtin(
    f"plot.lm(x, which = c(1, 2, 3, 5), caption = list({_CAPTIONS}), panel = NULL,"
    ' sub.caption = NULL, main = "", ask, ..., id.n = 3, labels.id = NULL, cex.id = 0.75,'
    " qqline = TRUE, cook.levels = c(0.5, 1), add.smooth = TRUE, cex.caption = 1,"
    " cex.oma.main = 1.25)",
    visible=False,
    ignores="ask",
)
def plot_lm(
    model: Value,
    which: Ints,
    captions: Vector,
    panel: Function | None,
    sub_caption: Value,
    main: Value,
    dots: Dots,
    marked: int | None,
    labels: Strings | None,
    label_size: float,
    qq_line: bool,
    cook_levels: Floats,
    smooth: bool,
    caption_size: float,
    outer_size: float,
) -> None:
    """Up to six diagnostic plots: residuals, normal Q-Q, scale, Cook's distance and leverage."""
    if not ((which >= 1) & (which <= 6)).all():
        raise RError("'which' must be in 1:6")
    cases = Influence(model)
    if not 0 <= (marked or 0) <= cases.hat.size:
        raise RError(f"'id.n' must be in {{1,..,{cases.hat.size}}}")
    labels = labels or cases.labels or [str(i + 1) for i in range(cases.hat.size)]
    labels = labels + ["NA"] * (cases.hat.size - len(labels))
    plots = _Diagnostics(
        cases, labels, marked or 0, label_size, smooth, qq_line, cook_levels, panel, main, dots
    )
    panels = [plots.residuals, plots.normal_quantiles, plots.scale_location, plots.cook]
    panels += [plots.leverage, plots.cook_against_leverage]
    titles = [*elements(captions), *[""] * 6]
    balanced = np.ptp(cases.hat) < 1e-10 * cases.hat.mean()
    titles[4] = "Constant Leverage:\n Residuals vs Factor Levels" if balanced else titles[4]
    sub_caption = _short_call(model) if sub_caption is None else sub_caption
    alone = as_ints(call("par", "mfcol")).prod() == 1
    for index in np.unique(which) - 1:
        panels[index]()
        if index == 4 and balanced and not length(field(model, "xlevels")):
            continue
        if alone:
            call("title", sub=sub_caption)
        call("mtext", titles[index], 3, 0.25, cex=caption_size)
    if not alone and as_floats(call("par", "oma"))[2] >= 1:
        call("mtext", sub_caption, outer=True, cex=outer_size)
