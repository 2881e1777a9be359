"""Subset ARMA models, by regression on lagged values and residuals (Hannan and Rissanen 1982)."""

from typing import Literal

import numpy as np

from rlike.numerics.least_squares import least_squares
from rlike.numerics.linear_filter import delays
from rlike.numerics.tsa.best_subsets import best_subsets
from rlike.runtime import Floats, builtin, call, invalid
from rlike.values import (
    NA_REAL,
    RError,
    Value,
    Vector,
    as_float,
    as_floats,
    as_matrix,
    as_strings,
    field,
    matrix,
    r_list,
)
from rlike_builtins.stats.plot_tools import parameters

_GREYS = [*np.linspace(0.4, 0.7, 10), 0.9]


@builtin(
    "armasubsets(y, nar, nma, y.name = 'Y', ar.method = 'ols', ..., nbest = 1, nvmax = 8, "
    "force.in, force.out, intercept = TRUE, method = 'exhaustive', weights)",
    visible=False,
    refuses="force.in force.out intercept method weights",
)
def armasubsets(
    y: Floats, ar_lags: int, ma_lags: int, name: str, method: Value, keep: int, largest: int
) -> Vector:
    """The best regressions of each size on lags of a series and of its innovations.

    The innovations come from a long autoregression. `plot` ranks the models by BIC. As in the
    package, `nar` or `nma` below 2 leaves out that kind of lag.
    """
    if keep < 1 or largest < 1:
        raise invalid("nbest" if keep < 1 else "nvmax")
    errors = as_floats(field(call("ar", y, method=method), "resid"))
    sources = [s for s in ((name, y, ar_lags), ("error", errors, ma_lags)) if 1 < s[2] < len(y)]
    if not sources:
        raise RError("'nar' or 'nma' must be at least 2, and less than the length of the series")
    names = [f"`{label}-lag{k + 1}`" for label, _, count in sources for k in range(count)]
    x = np.hstack([delays(values, count) for _, values, count in sources])
    complete = ~np.isnan(x).any(axis=1)
    x, y = x[complete], y[complete]
    if len(y) < 3:
        raise RError("the series is too short for so many lags")
    subsets = best_subsets(x, y, largest, keep)
    chosen = np.array([[True, *np.isin(range(len(names)), s.columns)] for s in subsets])
    whole = least_squares(np.column_stack((np.ones(len(y)), x)), y)
    names = ["(Intercept)", *names]
    parts = {
        "np": len(names),
        "nn": len(y),
        "xnames": names,
        "which": matrix(chosen, [str(len(s.columns)) for s in subsets], names),
        "ress": np.array([s.rss for s in subsets]),
        "nullrss": np.sum((y - y.mean()) ** 2),
        "sserr": whole.rss,
        "last": whole.rank,
    }
    return r_list(parts, cls=["armasubsets", "regsubsets"])


@builtin("summary.armasubsets(object, all.best = TRUE, df = NULL, ...)", refuses="all.best df")
def summary(x: Value) -> Vector:
    """The terms of each model (`which`) and its measures of fit."""
    n, rss = as_float(field(x, "nn")), as_floats(field(x, "ress"))
    terms = as_matrix(field(x, "which")).sum(axis=1)
    share = rss / as_float(field(x, "nullrss"))
    variance = np.divide(as_float(field(x, "sserr")), n - as_float(field(x, "last")))
    aic = n * np.log(share) + 2 * terms
    parts = {
        "which": field(x, "which"),
        "rsq": 1 - share,
        "rss": rss,
        "adjR2": 1 - share * (n - 1) / (n - terms),
        "Cp": rss / variance - (n - 2 * terms),
        "BIC": n * np.log(share) + terms * np.log(n),
        "AIC": aic,
        "AICc": aic + 2 * (terms + 1) * (terms + 2) / (n - terms - 2),
    }
    return r_list(parts)


@builtin(
    "plot.armasubsets(x, labels = x$xnames, main = NULL, "
    "scale = c('BIC', 'AICc', 'AIC', 'Cp', 'adjR2', 'R2'), col = NULL, draw.grid = TRUE, "
    "axis.at.3 = TRUE, ...)",
    visible=False,
)
def plot(
    x: Value,
    labels: Value,
    main: Value,
    scale: Literal["BIC", "AICc", "AIC", "Cp", "adjR2", "R2"],
    colours: Value,
    grid: bool,
    labels_on_top: bool,
) -> None:
    """Draw a row for each model, the best at the top, with its terms shaded."""
    scores = as_floats(field(summary(x), "rsq" if scale == "R2" else scale))
    badness = -scores if scale.endswith("R2") else scores
    order = np.argsort(-badness, kind="stable")
    shades = np.where(as_matrix(field(x, "which")), badness[:, None], NA_REAL)[order]
    rows, columns = (np.arange(1.0, count + 1) for count in shades.shape)
    frame = {"xaxt": "n", "yaxt": "n", "xlab": "", "ylab": scale}
    call("par", mar=[2.1, 5.1, 7.1, 3.1])
    call("image", columns, rows, shades.T, col=colours or call("gray", _GREYS), **frame)
    if grid:
        call("abline", h=rows - 0.5, v=columns + 0.5, col="gray")
    with parameters(las=2):
        names = [label.strip("`") for label in as_strings(labels)]
        call("axis", 3 if labels_on_top else 1, at=columns, labels=names)
        call("axis", 2, at=rows, labels=call("signif", scores[order], 2))
    call("title", main=main)
    call("box")
