"""Cutting text into fields, for `scan` and the `read.table` family."""

import itertools
import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Dialect:
    """How fields are marked. An empty `sep` stands for runs of white space."""

    sep: str = ""
    quote: str = "\"'"
    comment: str = ""
    strip_white: bool = False
    dec: str = "."

    def changes_from(self, other: "Dialect") -> list[str]:
        """The arguments that a call needs to get this dialect in place of the other."""
        pairs = (("sep", self.sep, other.sep), ("dec", self.dec, other.dec))
        return [f'{name} = "{new}"'.replace("\t", "\\t") for name, new, old in pairs if new != old]


def after_lines(text: str, count: int) -> str:
    if count <= 0:
        return text
    parts = text.split("\n", min(count, len(text)))
    return parts[-1] if len(parts) > count else ""


class Tokens:
    """Text as one line a record, ready for `str.split`.

    Comments are dropped, and the separators inside quotes are swapped for characters that the
    text does not use. So the work on each field is left to string methods, which run at C speed.
    """

    def __init__(self, text: str, dialect: Dialect) -> None:
        self.dialect = dialect
        self.unclosed_quote = False
        self._fence = self._joint = ""
        self._stand_ins: dict[str, str] = {}
        self._ascii = text.isascii()
        if any(mark in text for mark in dialect.quote + dialect.comment):
            text = self._masked(text)
        self.lines = text.split("\n")
        if not self.lines[-1]:
            self.lines.pop()

    def is_blank(self, line: str) -> bool:
        if self.dialect.sep and not self.dialect.strip_white:
            return not line
        return not line.strip(" \t".replace(self.dialect.sep, ""))

    def split(self, line: str) -> list[str]:
        """The fields of a line, still masked."""
        if self.dialect.sep:
            return line.split(self.dialect.sep)
        if self._ascii:
            return line.split()
        # `str.split` would also cut at no-break spaces.
        return [field for field in line.replace("\t", " ").split(" ") if field]

    def split_all(self, lines: list[str]) -> list[str]:
        """The fields of all the lines in one list, still masked."""
        return self.split((self.dialect.sep or " ").join(lines)) if lines else []

    def widths(self, lines: list[str]) -> list[int]:
        sep = self.dialect.sep
        if sep:
            return [line.count(sep) + 1 for line in lines]
        return [len(self.split(line)) for line in lines]

    def restore(self, fields: list[str], strip_white: bool = False) -> list[str]:
        """Masked fields as the user is to see them."""
        if self.dialect.sep and (strip_white or self.dialect.strip_white):
            fields = [field.strip(" \t") for field in fields]
        if not self._fence:
            return fields
        joined = self._joint.join(fields)
        if self._fence not in joined:
            return fields
        joined = joined.replace(self._fence, "")
        for original, stand_in in self._stand_ins.items():
            joined = joined.replace(stand_in, original)
        return joined.split(self._joint)

    def fields(self, line: str, strip_white: bool = False) -> list[str]:
        return self.restore(self.split(line), strip_white)

    def source_lines(self, count: int) -> int:
        """How many lines of the original text the first `count` records take up."""
        newline = self._stand_ins.get("\n")
        return count + (sum(line.count(newline) for line in self.lines[:count]) if newline else 0)

    def _masked(self, text: str) -> str:
        codes = itertools.chain(range(1, 9), range(14, 28), itertools.count(0xF0000))
        unused = (chr(code) for code in codes if chr(code) not in text)
        self._fence, self._joint = next(unused), next(unused)
        self._stand_ins = {mark: next(unused) for mark in (self.dialect.sep or " \t") + "\n"}
        parts = self._pattern().split(text)
        if len(parts) == 1:
            return text
        pieces = self._joint.join(map(self._content, parts[1::2]))
        for original, stand_in in self._stand_ins.items():
            pieces = pieces.replace(original, stand_in)
        parts[1::2] = pieces.split(self._joint)
        return "".join(parts)

    def _pattern(self) -> re.Pattern[str]:
        if self.dialect.sep:
            form = r"Q[^Q]*(?:QQ[^Q]*)*(?:Q|\Z)"
        else:
            form = r"(?<![^ \t\n])Q[^Q\\]*(?:\\.[^Q\\]*)*(?:Q|\Z)"
        choices = [form.replace("Q", re.escape(mark)) for mark in self.dialect.quote]
        if self.dialect.comment:
            choices.append(re.escape(self.dialect.comment) + r"[^\n]*")
        return re.compile(f"({'|'.join(choices)})", re.DOTALL)

    def _content(self, piece: str) -> str:
        mark = piece[0]
        if mark not in self.dialect.quote:
            return ""
        if len(piece) > 1 and piece[-1] == mark:
            inside = piece[1:-1]
        else:
            inside, self.unclosed_quote = piece[1:], True
        if mark in inside:
            inside = inside.replace(mark * 2 if self.dialect.sep else "\\" + mark, mark)
        return self._fence + inside + self._fence
