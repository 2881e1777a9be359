"""Finding the layout that a file was saved in, when the call names no separator."""

import re
from collections import Counter
from collections.abc import Collection
from dataclasses import dataclass, replace

from rlike_builtins.base.field_values import is_number
from rlike_builtins.base.tokens import Dialect, Tokens, after_lines
from rlike_builtins.utils.table_layout import Layout

_SEPARATORS = (";", "\t", ",", "|", "")
_SAMPLE_LINES = 200
_SAMPLE_CHARACTERS = 200_000
_MOST_TITLE_LINES = 20
_THOUSANDS = re.compile(r"\s*[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d*)?\s*")
_THOUSANDS_POINTS = re.compile(r"\s*[-+]?[1-9]\d{0,2}(\.\d{3})+(,\d*)?\s*")
_DECIMAL_COMMA = re.compile(r"\s*[-+]?[\d.]*,\d+\s*")


@dataclass(frozen=True)
class _Reading:
    """What the top of the file looks like in one dialect."""

    dialect: Dialect
    titles: list[list[str]]
    skip: int
    rows: list[list[str]]
    regular: bool

    @property
    def width(self) -> int:
        return len(self.rows[0])

    @property
    def numeric_share(self) -> float:
        cells = [cell for row in self.rows[1:] or self.rows for cell in row if _is_filled(cell)]
        return sum(map(self._is_figure, cells)) / max(len(cells), 1)

    def _is_figure(self, cell: str) -> bool:
        """1.200 beside 2,5 counts for decimal commas: better kept as text than read as 1.2."""
        dec = self.dialect.dec
        return is_number(cell, dec) or (dec == "," and bool(_THOUSANDS_POINTS.fullmatch(cell)))

    @property
    def has_header(self) -> bool:
        """Whether a word stands above a column of numbers."""
        dec = self.dialect.dec
        for top, *rest in zip(*self.rows):
            numbers = sum(is_number(cell, dec) for cell in rest)
            if _is_filled(top) and not is_number(top, dec) and numbers > len(rest) / 2:
                return True
        return False


def meant_layout(text: str, layout: Layout, named: Collection[str], failed: bool) -> Layout | None:
    """A layout to use in place of R's, if R fails or leaves lines unsplit and one clearly fits.

    `named` holds the arguments that the call gave, which are never overruled.
    """
    lines = after_lines(text, layout.skip)[:_SAMPLE_CHARACTERS].split("\n")[:_SAMPLE_LINES]
    sample = "\n".join(lines[:-1] if len(text) > _SAMPLE_CHARACTERS else lines)
    own = _read(sample, layout.dialect)
    if own is None:
        return None
    quote = layout.dialect.quote if "quote" in named else '"'
    decimals = [layout.dialect.dec] if "dec" in named else [layout.dialect.dec, ".", ","]
    dialects = [
        replace(layout.dialect, sep=sep, dec=dec, quote=quote)
        for sep in _SEPARATORS
        for dec in dict.fromkeys(decimals)
        if sep not in (dec, layout.dialect.sep) and (failed or sep in sample)
    ]
    readings = [own] if own.titles and (failed or layout.header) else []
    readings += [each for each in (_read(sample, dialect) for dialect in dialects) if each]
    fitting = [
        reading
        for reading in readings
        if reading.regular
        and _titles_can_go(reading, layout, named)
        and _improves(reading, own, failed, bool(layout.header))
    ]
    if not fitting:
        return None
    best = max(fitting, key=lambda each: (each.width > 1, -bool(each.titles), each.numeric_share))
    header = layout.header if layout.header is not None else best.has_header
    return replace(layout, dialect=best.dialect, skip=layout.skip + best.skip, header=header)


def describe_change(old: Layout, new: Layout) -> str:
    """The arguments that turn one layout into the other, as they would be written in a call."""
    changes = new.dialect.changes_from(old.dialect)
    if new.skip != old.skip:
        changes.append(f"skip = {new.skip}")
    if new.header and not old.header:
        changes.append("header = TRUE")
    return ", ".join(changes)


def _is_filled(cell: str) -> bool:
    return cell.strip() not in ("", "NA")


def _read(sample: str, dialect: Dialect) -> _Reading | None:
    tokens = Tokens(sample, dialect)
    numbered = [(k, tokens.fields(line)) for k, line in enumerate(tokens.lines) if line.strip()]
    if not numbered:
        return None
    rows = [row for _, row in numbered]
    width = Counter(map(len, reversed(rows[len(rows) // 2 :]))).most_common(1)[0][0]
    # Excel may start a file with the line "sep=;".
    first = next(
        k
        for k, row in enumerate(rows)
        if len(row) == width and row[0] != "sep=" or k == len(rows) - 1
    )
    # A title may by chance have as many words as the table has columns.
    for k, row in enumerate(rows[: min(_MOST_TITLE_LINES, len(rows) // 2)]):
        if k >= first and len(row) != width and not any(is_number(cell) for cell in row):
            first = k + 1
    regular = first <= _MOST_TITLE_LINES and all(len(row) == width for row in rows[first:])
    skip = tokens.source_lines(numbered[first][0]) if first else 0
    return _Reading(dialect, rows[:first], skip, rows[first:], regular)


def _titles_can_go(reading: _Reading, layout: Layout, named: Collection[str]) -> bool:
    """Whether the lines above the table are surely not its header or its first rows."""
    if not reading.titles:
        return True
    if "skip" in named or any(all(map(is_number, row)) for row in reading.titles):
        return False
    if reading.has_header:
        return True
    return not layout.header and reading.numeric_share == 1


def _improves(reading: _Reading, own: _Reading, failed: bool, header_wanted: bool) -> bool:
    unsplit = len((own.titles or own.rows)[0]) == 1
    if reading is own:
        return failed or unsplit
    sep = reading.dialect.sep
    lines = [",".join(row) for row in reading.rows]
    if reading.width == 1:
        if reading.has_header and not header_wanted and own.regular and own.numeric_share == 1:
            return False  # the line above the numbers is a title
        grouped = all(_THOUSANDS.fullmatch(line) for line in lines[1:] if "," in line)
        return failed and reading.numeric_share == 1 and not (grouped and "," in "".join(lines))
    if sep == "," and all(_THOUSANDS.fullmatch(x) or _DECIMAL_COMMA.fullmatch(x) for x in lines):
        return False  # these may be single numbers
    if sep == "":
        return unsplit and own.width == 1 and not reading.titles and reading.numeric_share == 1
    if failed or (unsplit and not reading.titles):
        return True
    if sep == ";" and not reading.titles:
        return reading.numeric_share > 0 and reading.numeric_share >= own.numeric_share
    return (unsplit or sep == ",") and reading.numeric_share > own.numeric_share
