"""`read.table` and its family."""

import contextlib
import itertools
from collections.abc import Collection

import numpy as np

from rlike.runtime import Context, Dots, Ints, Strings, Texts, builtin, call, note, session
from rlike.values import (
    MISSING,
    Kind,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_bools,
    as_strings,
    as_texts,
    attrs_of,
    box,
    character,
    integer,
    is_list,
    keep_attrs,
    length,
    names_of,
    positions,
    r_list,
    recycle,
    replace_attrs,
    subset2,
    type_of,
    warning,
)
from rlike_builtins.base.connection_types import opened
from rlike_builtins.base.field_values import simplest_vector, text_vector, typed_vector
from rlike_builtins.base.frame_model import column_names, make_frame, syntactic_names
from rlike_builtins.base.frame_subsets import set_column
from rlike_builtins.base.frames import set_row_names
from rlike_builtins.base.grouping import factor_of
from rlike_builtins.base.scanning import checked_dialect, input_of
from rlike_builtins.base.tokens import Tokens, after_lines
from rlike_builtins.utils.table_doubts import doubts, failure_hint
from rlike_builtins.utils.table_layout import Layout, RawTable, split_table
from rlike_builtins.utils.table_sniffing import describe_change, meant_layout

_OWN = "file header sep quote dec fill comment.char"
# These very objects are the expressions of the arguments that `read.csv` or its like supplies,
# and the user did not.
_DEFAULTS = {name: Symbol(name) for name in _OWN.split()[1:]}
_KINDS: dict[str, Kind] = {
    "numeric": "double",
    "double": "double",
    "real": "double",
    "integer": "integer",
    "logical": "logical",
    "complex": "complex",
    "character": "character",
}
_MOST_NOTES = 3


def _split(text: str, layout: Layout, uses_labels: bool) -> RawTable:
    raw = split_table(text, layout)
    if uses_labels and raw.labelled and len(set(raw.columns[0])) < len(raw.columns[0]):
        raise RError("duplicate 'row.names' are not allowed")
    return raw


def _split_as_meant(
    text: str, layout: Layout, named: Collection[str], source: str
) -> tuple[RawTable, Layout]:
    """R's reading, unless that fails or splits nothing and the file's own layout is clear."""
    uses_labels = "row.names" not in named
    outcome: RawTable | RError
    try:
        outcome = _split(text, layout, uses_labels)
    except RError as failure:
        outcome, failure.hint = failure, failure_hint(text, layout, failure.message)
    if "sep" not in named and not session().desktop.strict:
        meant = meant_layout(text, layout, named, failed=isinstance(outcome, RError))
        with contextlib.suppress(RError):
            if meant is not None:
                raw = _split(text, meant, uses_labels)
                note(f"reading '{source}' with {describe_change(layout, meant)}")
                return raw, meant
    if isinstance(outcome, RError):
        raise outcome
    return outcome, layout


def _column_classes(classes: Value, names: Strings) -> Texts:
    given, labels = as_texts(classes) or [None], names_of(classes)
    if labels is None:
        return list(itertools.islice(itertools.cycle(given), len(names)))
    if not set(labels) <= set(names):
        warning("not all columns named in 'colClasses' exist")
    return list(map(dict(zip(labels, given)).get, names))


def _kept_as_text(as_is: Value, names: Strings) -> list[bool]:
    if type_of(as_is) == "logical" and length(as_is):
        return recycle(as_bools(as_is), len(names)).tolist()
    chosen = positions(character(names, names=names), as_is).tolist()
    return [k in chosen for k in range(len(names))]


def _converted(fields: Strings, cls: str | None, as_is: bool, na: Strings, dec: str) -> Vector:
    if cls is None:
        column = simplest_vector(fields, na, dec)
        return column if as_is or column.kind != "character" else factor_of(column)
    if cls in _KINDS:
        return typed_vector(fields, _KINDS[cls], na, dec)
    if cls not in ("factor", "Date", "POSIXct"):
        raise RError(
            f"no method or default for coercing \u201ccharacter\u201d to \u201c{cls}\u201d"
        )
    return box(call(f"as.{cls}", text_vector(fields, na)))


@builtin(
    'read.table(file, header = FALSE, sep = "", quote = "\\"\'", dec = ".", '
    'numerals = "allow.loss", row.names, col.names, as.is = !stringsAsFactors, '
    'na.strings = "NA", colClasses = NA, nrows = -1, skip = 0, check.names = TRUE, '
    'fill = !blank.lines.skip, strip.white = FALSE, blank.lines.skip = TRUE, comment.char = "#", '
    'allowEscapes = FALSE, flush = FALSE, stringsAsFactors = FALSE, fileEncoding = "", '
    'encoding = "unknown", text, skipNul = FALSE)',
    ignores="stringsAsFactors skipNul",
    refuses="numerals allowEscapes",
)
def read_table(
    ctx: Context,
    file: Promise,
    header: bool,
    sep: str,
    quote: Strings,
    dec: str,
    row_names: Value | Missing,
    col_names: Strings | Missing,
    as_is: Value,
    na_strings: Strings,
    classes: Value,
    nrows: float,
    skip: int,
    check_names: bool,
    fill: bool,
    strip_white: bool,
    skip_blank: bool,
    comment: str,
    flush: bool,
    file_encoding: str,
    encoding: str,
    text: Value | Missing,
) -> Value:
    """Read a table from a file or URL into a data frame. Fields are separated by white space.

    If no `sep` is given and the file plainly has another, or a title above its header, it is
    read as it was meant, with a note.

    > read.table(text = c("year flow", "1871 1120"), header = TRUE)
      year flow
    1 1871 1120
    """
    given = [name for name in ctx.builtin.names if not ctx.missing(name)]
    named = {name for name in given if ctx.expr(name) is not _DEFAULTS.get(name, MISSING)}
    layout = Layout(
        checked_dialect(sep, quote, comment, strip_white, dec),
        None if ctx.missing("header") else header,
        skip,
        int(nrows) if 0 < nrows < 2**31 else -1,
        fill,
        flush,
        skip_blank,
        None if isinstance(col_names, Missing) else tuple(col_names),
    )
    target = file.force() if text is MISSING else None
    with input_of(target, text, file_encoding or encoding) as connection:
        source, content = connection.description, connection.peek()
        raw, layout = _split_as_meant(content, layout, named, source)
        connection.skip_lines(raw.lines_used if layout.max_rows > 0 else -1)
    names = _column_names(raw, layout, check_names)
    plans = zip(names, raw.columns, _column_classes(classes, names), _kept_as_text(as_is, names))
    typed = [
        (name, _converted(fields, cls, keep, na_strings, layout.dialect.dec), cls)
        for name, fields, cls, keep in plans
        if cls != "NULL"
    ]
    guessed = [(name, column) for name, column, cls in typed[raw.labelled :] if cls is None]
    for doubt in itertools.islice(doubts(content, raw, layout, guessed, named), _MOST_NOTES):
        note(f"in '{source}', {doubt}")
    frame = make_frame([column for _, column, _ in typed], [name for name, _, _ in typed])
    return _labelled(frame, raw, row_names)


def _column_names(raw: RawTable, layout: Layout, check: bool) -> Strings:
    names = raw.names if layout.given_names is None else list(layout.given_names)
    if names is None:
        return [f"V{k + 1}" for k in range(len(raw.columns))]
    if raw.names is not None and len(raw.names) != len(names):
        warning("header and 'col.names' are of different lengths")
    return ["row.names"] * raw.labelled + (syntactic_names(names) if check else names)


def _labelled(frame: Vector, raw: RawTable, row_names: Value | Missing) -> Value:
    if raw.labelled and column_names(frame)[:1] == ["row.names"]:
        frame = set_column(frame, 1, character(raw.columns[0]))
        row_names = 1 if row_names is MISSING else row_names
    if row_names is MISSING or row_names is None:
        return frame
    if length(row_names) == 1:
        labels = subset2(frame, [row_names])
        frame = set_column(frame, row_names, None) if labels is not None else frame
        row_names = row_names if labels is None else labels
    return set_row_names(frame, row_names)


def _read_delimited(ctx: Context) -> Value:
    """Hand the arguments to `read.table`, marking those that are only this function's defaults."""
    own = [name for name in ctx.builtin.names if name != "..."]
    given = {name: ctx.argument(name) for name in own if not ctx.missing(name)}
    defaults = {key: Promise.of(ctx.builtin.formals[key], expr) for key, expr in _DEFAULTS.items()}
    return call("read.table", Dots.of(given | defaults | given), ctx.dots())


@builtin(
    'read.csv(file, header = TRUE, sep = ",", quote = "\\"", dec = ".", fill = TRUE, '
    'comment.char = "", ...)',
    ignores=_OWN,
)
def read_csv(ctx: Context) -> Value:
    """Read a table with a header and commas between its fields; see `read.table`.

    > read.csv(text = c("year,flow", "1871,1120"))
      year flow
    1 1871 1120
    """
    return _read_delimited(ctx)


@builtin(
    'read.csv2(file, header = TRUE, sep = ";", quote = "\\"", dec = ",", fill = TRUE, '
    'comment.char = "", ...)',
    ignores=_OWN,
)
def read_csv2(ctx: Context) -> Value:
    """Read a table with semicolons between its fields and decimal commas; see `read.table`."""
    return _read_delimited(ctx)


@builtin(
    'read.delim(file, header = TRUE, sep = "\\t", quote = "\\"", dec = ".", fill = TRUE, '
    'comment.char = "", ...)',
    ignores=_OWN,
)
def read_delim(ctx: Context) -> Value:
    """Read a table with a header and tabs between its fields; see `read.table`."""
    return _read_delimited(ctx)


@builtin(
    'read.delim2(file, header = TRUE, sep = "\\t", quote = "\\"", dec = ",", fill = TRUE, '
    'comment.char = "", ...)',
    ignores=_OWN,
)
def read_delim2(ctx: Context) -> Value:
    """Read a table with tabs between its fields and decimal commas; see `read.table`."""
    return _read_delimited(ctx)


@builtin(
    'read.fwf(file, widths, header = FALSE, sep = "\\t", skip = 0, n = -1, buffersize, '
    'fileEncoding = "", ...)',
    ignores="buffersize",
)
def read_fixed_widths(
    file: Value, widths: Ints, header: bool, sep: str, skip: int, n: int, encoding: str, rest: Dots
) -> Value:
    """Read a table whose fields have fixed widths. A negative width is a stretch to leave out."""
    with opened(file, "r", encoding) as connection:
        connection.skip_lines(max(skip, 0))
        heading, lines = connection.read_lines(header), connection.read_lines(n)
    ends = np.cumsum(np.abs(widths)).tolist()
    spans = [(end - width, end) for end, width in zip(ends, widths.tolist()) if width >= 0]
    rows = [sep.join(line[start:end] or "NA" for start, end in spans) for line in lines]
    options = rest.with_defaults({"quote": ""})
    return call("read.table", options, text=character(heading + rows), header=header, sep=sep)


@builtin(
    'count.fields(file, sep = "", quote = "\\"\'", skip = 0, blank.lines.skip = TRUE, '
    'comment.char = "#")'
)
def count_fields(
    file: Value, sep: str, quote: Strings, skip: int, skip_blank: bool, comment: str
) -> Value:
    """The number of fields on each line of a file: the way to find an uneven row."""
    with opened(file, "r") as connection:
        text = after_lines(connection.peek(), skip)
    tokens = Tokens(text, checked_dialect(sep, quote, comment, False, "."))
    return integer(
        tokens.widths([x for x in tokens.lines if not (skip_blank and tokens.is_blank(x))])
    )


@builtin(
    'type.convert(x, na.strings = "NA", as.is = TRUE, dec = ".", numerals = "allow.loss", ...)',
    refuses="numerals",
)
def type_convert(x: Value, na_strings: Strings, as_is: bool, dec: str) -> Value:
    """Text as logical, integer or double values where all of it fits; a list column by column."""
    if is_list(x):
        columns = [type_convert(column, na_strings, as_is, dec) for column in box(x).data]
        return replace_attrs(r_list(columns), attrs_of(x))
    result = _converted(as_strings(x), None, as_is, [*na_strings, "NA"], dec)
    return replace_attrs(result, {**keep_attrs(x, "names", "dim", "dimnames"), **result.attrs})
