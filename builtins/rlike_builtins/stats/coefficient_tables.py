"""`printCoefmat` and `symnum`."""

import numpy as np

from rlike.printing import format_number, pad_all
from rlike.printing.coefficients import (
    STARS_LEGEND,
    CoefficientStyle,
    coefficient_cells,
    significance_stars,
)
from rlike.runtime import (
    Context,
    Dots,
    Floats,
    Ints,
    Strings,
    builtin,
    call,
    option,
    write_lines,
)
from rlike.values import (
    Array,
    Missing,
    RError,
    Value,
    Vector,
    as_floats,
    as_int,
    as_matrix,
    attr,
    character,
    dim_of,
    dimnames_of,
    is_matrix,
    is_true,
    keep_attrs,
    length,
    matrix,
    na_mask,
    names_of,
    objects,
    r_list,
    with_attrs,
)
from rlike_builtins.base.printing import decimal_mark_option, scipen_option, width_option
from rlike_builtins.base.wrapping import wrap_text

_WEAKEST_SIGNIFICANCE = 0.1


def _columns(indices: Ints | None, count: int) -> list[int]:
    columns = [] if indices is None else [index - 1 for index in indices.tolist() if index > 0]
    if any(column >= count for column in columns):
        raise RError("subscript out of bounds")
    return columns


def _write_legend() -> None:
    heading, width = "Signif. codes:  ", width_option()
    if len(heading + STARS_LEGEND) <= width:
        lines = [heading + STARS_LEGEND]
    elif len(STARS_LEGEND) <= width:
        lines = [heading, STARS_LEGEND]
    else:
        lines = [heading, *wrap_text(STARS_LEGEND, width - 2, indent=2, exdent=2)]
    write_lines(["---", *lines])


@builtin(
    "printCoefmat(x, digits = max(3L, getOption('digits') - 2L), "
    "signif.stars = getOption('show.signif.stars'), signif.legend = signif.stars, "
    "dig.tst = max(1L, min(5L, digits - 1L)), cs.ind, tst.ind, zap.ind = integer(), "
    "P.values = NULL, has.Pvalue, eps.Pvalue = .Machine$double.eps, na.print = 'NA', "
    "quote = FALSE, right = TRUE, ...)",
    visible=False,
)
def print_coefmat(
    x: Value,
    digits: int,
    signif_stars: bool,
    signif_legend: bool,
    test_digits: int,
    cs_ind: Ints | Missing | None,
    tst_ind: Ints | Missing | None,
    zap_ind: Ints | None,
    p_values: bool | None,
    has_p_value: bool | None,
    eps: float,
    na_print: str,
    quote: bool,
    right: bool,
    dots: Dots,
) -> Value:
    """Print estimates, standard errors, test statistics and p-values, with significance stars.

    `cs.ind` gives the columns of estimates and standard errors, `tst.ind` those of statistics.
    """
    if length(call("dim", x)) != 2:
        raise RError("'x' must be coefficient matrix/data frame")
    numbers = x if is_matrix(x) else call("data.matrix", x, rownames_force=True)
    table, (rows, names) = as_matrix(numbers), dimnames_of(numbers)
    count = table.shape[1]
    if has_p_value is None:
        has_p_value = count >= 4 and names is not None and names[-1][:3] in ("Pr(", "p-v")
    if p_values is None:
        p_values = has_p_value and is_true(option("show.coef.Pvalues"))
    elif p_values and not has_p_value:
        raise RError("'P.values' is TRUE, but 'has.Pvalue' is not")
    others = count - has_p_value
    statistics = [others - 1] if isinstance(tst_ind, Missing) else _columns(tst_ind, count)
    leading = range(others - len(statistics))
    estimates = leading if isinstance(cs_ind, Missing) else _columns(cs_ind, count)
    if has_p_value and not p_values:
        table, names = table[:, :-1], names and names[:-1]
    style = CoefficientStyle(
        *(digits, test_digits, estimates, statistics, _columns(zap_ind, count)),
        *(p_values, eps, na_print, scipen_option(), decimal_mark_option()),
    )
    cells = coefficient_cells(table, style)
    starred = signif_stars and p_values and bool((table[:, -1] < _WEAKEST_SIGNIFICANCE).any())
    if starred:
        stars = pad_all(significance_stars(table[:, -1]), "left")
        cells, names = np.column_stack([cells, objects(stars)]), names and [*names, ""]
    call("print.default", matrix(cells, rows, names), dots, quote=quote, right=right)
    if starred and signif_legend:
        _write_legend()
    return x


def _interval_symbols(numbers: Floats, cutpoints: Floats, symbols: Strings, eps: float) -> Array:
    if len(cutpoints) != len(symbols) + 1:
        raise RError("number of 'cutpoints' must be one more than number of symbols")
    low, high = cutpoints[0], cutpoints[-1]
    if ((numbers < low - eps) | (numbers > high + eps)).any():
        raise RError(f"'x' must be between {format_number(low)} and {format_number(high)}")
    return objects(symbols)[np.clip(np.searchsorted(cutpoints, numbers) - 1, 0, len(symbols) - 1)]


def _limit_symbol(given: Value, limit: float) -> str:
    """The code for an end of the scale: the given string, else the limit itself."""
    return given if isinstance(given, str) else format_number(limit, 1)


def _symbol_dimnames(x: Vector, abbreviation: Value) -> Value:
    """Column names are cut to `abbreviation` letters, or left out if that is NULL."""
    dim = dim_of(x) or ()
    if len(dim) < 2:
        return attr(x, "dimnames")
    labels: list[Value] = [character(side) if side else None for side in dimnames_of(x)]
    if labels[1] is None or abbreviation is None:
        labels[1] = character([""] * dim[1])
    elif is_true(abbreviation):
        labels[1] = call("abbreviate", labels[1], as_int(abbreviation), named=False)
    return r_list(labels, names=names_of(attr(x, "dimnames")))


@builtin(
    "symnum(x, cutpoints = c(0.3, 0.6, 0.8, 0.9, 0.95), "
    "symbols = if (numeric.x) c(' ', '.', ',', '+', '*', 'B') else c('.', '|'), "
    "legend = length(symbols) >= 3, na = '?', eps = 1e-05, numeric.x = is.numeric(x), corr, "
    "show.max, show.min = NULL, abbr.colnames = TRUE, lower.triangular, diag.lower.tri)"
)
def symnum(
    ctx: Context,
    x: Vector,
    cutpoints: Floats,
    symbols: Strings,
    legend: bool,
    na: Value,
    eps: float,
    numeric: bool,
    corr: bool | None,
    show_max: Value | Missing,
    show_min: Value,
    abbreviation: Value,
    lower_triangular: bool | None,
    with_diagonal: bool | None,
) -> Value:
    """Code numbers by the interval that they fall in, or logical values by two symbols."""
    corr = ctx.missing("cutpoints") and numeric if corr is None else corr
    if isinstance(show_max, Missing):
        show_max = "1" if corr else None
    missing = na_mask(x)
    na_symbol = na if isinstance(na, str) else "?" if is_true(na) else ""
    notes = {}
    if numeric:
        numbers = np.abs(as_floats(x)) if corr else as_floats(x)
        cutpoints = np.unique([0, *cutpoints, 1]) if corr else np.sort(cutpoints)
        coded = _interval_symbols(numbers, cutpoints, symbols, eps)
        if show_max is not None:
            coded[numbers >= cutpoints[-1] - eps] = _limit_symbol(show_max, cutpoints[-1])
        if show_min is not None:
            coded[numbers <= cutpoints[0] + eps] = _limit_symbol(show_min, cutpoints[0])
        if legend:
            parts = [f"{format_number(cut)} ‘{symbol}’" for cut, symbol in zip(cutpoints, symbols)]
            shown_na = f" \t    ## NA: ‘{na_symbol}’" if missing.any() and na_symbol else ""
            notes["legend"] = f"{' '.join(parts)} {format_number(cutpoints[-1])}{shown_na}"
    elif len(symbols) == 2:
        coded = objects(symbols)[(x.data == 1).astype(int)]
    else:
        raise RError("must have 2 'symbols' for logical 'x' argument")
    coded[missing] = na_symbol
    if corr and is_matrix(x) if lower_triangular is None else lower_triangular:
        keeps_diagonal = corr and show_max is not None if with_diagonal is None else with_diagonal
        rows, columns = np.indices(dim_of(x) or ())
        coded[(rows < columns + (not keeps_diagonal)).ravel(order="F")] = ""
    result = Vector("character", coded, keep_attrs(x, "names", "dim"))
    return with_attrs(result, dimnames=_symbol_dimnames(x, abbreviation), cls="noquote", **notes)
