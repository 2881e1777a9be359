"""A table of strings in Markdown, reStructuredText, HTML or LaTeX."""

import html
import re
from dataclasses import dataclass, replace
from itertools import cycle

from rlike.printing import pad, widest

_JUSTIFY = {"l": "left", "r": "right", "c": "centre"}
_CSS_ALIGN = {"l": "left", "r": "right", "c": "center"}
_LATEX_ESCAPES = {"\\": r"\textbackslash{}", "~": r"\textasciitilde{}", "^": r"\textasciicircum{}"}
_NARROWEST = 3


@dataclass(frozen=True, slots=True)
class Table:
    """Cells by column. `align` has one of "l", "r" or "c" for each column."""

    columns: list[list[str]]
    header: list[str] | None
    align: list[str]
    caption: str | None = None
    escape: bool = True

    @property
    def rows(self) -> list[tuple[str, ...]]:
        return list(zip(*self.columns))

    def captioned(self, lines: list[str]) -> list[str]:
        return lines if self.caption is None else [f"Table: {self.caption}", "", *lines]

    def padded(self, padding: int) -> tuple[list[int], list[str], list[tuple[str, ...]]]:
        """Column widths, then the header and the rows padded to them."""
        header = self.header or [""] * len(self.columns)
        widths = [
            max(_NARROWEST, widest([title, *cells]) + padding * (1 + (side == "c")))
            for title, cells, side in zip(header, self.columns, self.align)
        ]
        columns = [
            [pad(text, width, _JUSTIFY[side]) for text in (title, *cells)]
            for title, cells, width, side in zip(header, self.columns, widths, self.align)
        ]
        first, *rest = zip(*columns)
        return widths, list(first), rest


def pipe_table(table: Table, padding: int = 1) -> list[str]:
    def protect(texts: list[str]) -> list[str]:
        return [text.replace("|", "&#124;") for text in texts]

    header = table.header and protect(table.header)
    table = replace(table, columns=[*map(protect, table.columns)], header=header)
    widths, header, rows = table.padded(padding)
    rule = [
        (":" if side in "lc" else "-") + "-" * (width - 2) + (":" if side in "rc" else "-")
        for width, side in zip(widths, table.align)
    ]
    return table.captioned(["|" + "|".join(row) + "|" for row in (header, rule, *rows)])


def simple_table(table: Table, padding: int = 1) -> list[str]:
    widths, header, rows = table.padded(padding)
    rule = ["-" * width for width in widths]
    lines = [header, rule, *rows] if table.header else [rule, *rows, rule]
    return table.captioned(["  ".join(row) for row in lines])


def rst_table(table: Table, padding: int = 0) -> list[str]:
    widths, header, rows = table.padded(padding)
    rule = ["=" * width for width in widths]
    if header[0].isspace():  # reStructuredText wants something in the first cell
        header[0] = "\\".ljust(widths[0])
    top = [rule, header, rule] if table.header else [rule]
    return ["  ".join(row) for row in (*top, *rows, rule)]


def html_table(table: Table, attributes: str = "") -> str:
    def row(cells: tuple[str, ...] | list[str], tag: str) -> list[str]:
        texts = [
            html.escape(cell).replace("&#x27;", "'") if table.escape else cell for cell in cells
        ]
        tagged = [
            f'   <{tag} style="text-align:{_CSS_ALIGN[side]};"> {text} </{tag}>'
            for text, side in zip(texts, table.align)
        ]
        return ["  <tr>", *tagged, "  </tr>"]

    lines = [f"<table {attributes}>" if attributes else "<table>"]
    if table.caption is not None:
        lines.append(f"<caption>{table.caption}</caption>")
    if table.header:
        lines += [" <thead>", *row(table.header, "th"), " </thead>"]
    body = [line for cells in table.rows for line in row(cells, "td")]
    return "\n".join([*lines, "<tbody>", *body, "</tbody>", "</table>"])


def _latex_text(text: str) -> str:
    return re.sub(
        r"[\\~^#$%&_{}]", lambda found: _LATEX_ESCAPES.get(found[0], "\\" + found[0]), text
    )


@dataclass(frozen=True, slots=True)
class LatexStyle:
    """`kable`'s further arguments for LaTeX. None leaves the choice to `booktabs`."""

    booktabs: bool = False
    longtable: bool = False
    centering: bool = True
    position: str = ""
    table_envir: str | None = None
    vline: str | None = None
    linesep: list[str] | None = None


def _latex_rows(table: Table, style: LatexStyle) -> list[str]:
    def row(cells: tuple[str, ...] | list[str]) -> str:
        return " & ".join(map(_latex_text, cells) if table.escape else cells) + "\\\\"

    rules = (r"\toprule", r"\midrule", r"\bottomrule") if style.booktabs else (r"\hline",) * 3
    usual = ["", "", "", "", r"\addlinespace"] if style.booktabs else [r"\hline"]
    separators = cycle(style.linesep or usual)
    lines = [rules[0], row(table.header), rules[1]] if table.header else [rules[0]]
    for index, cells in enumerate(table.rows):
        if index and (separator := next(separators)):
            lines.append(separator)
        lines.append(row(cells))
    return [*lines, rules[2]]


def latex_table(table: Table, style: LatexStyle) -> str:
    vline = ("" if style.booktabs else "|") if style.vline is None else style.vline
    kind = "longtable" if style.longtable else "tabular"
    top = "" if table.caption is None else "[t]"
    begin, end = rf"\begin{{{kind}}}{top}{{{vline.join(table.align)}}}", rf"\end{{{kind}}}"
    caption = [] if table.caption is None else [rf"\caption{{{table.caption}}}"]
    rows = _latex_rows(table, style)
    if style.longtable:
        return "\n".join(["", begin, *(line + "\\\\" for line in caption), *rows, end])
    outer = style.table_envir or ("table" if caption else None)
    if outer is None:
        return "\n".join(["", begin, *rows, end])
    place = f"[{style.position}]" if style.position else ""
    centering = [r"\centering"] if caption and style.centering else []
    opening = [rf"\begin{{{outer}}}{place}", "", *caption, *centering]
    return "\n".join([*opening, begin, *rows, end, rf"\end{{{outer}}}"])
