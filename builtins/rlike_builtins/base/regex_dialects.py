"""R's two regular-expression dialects, rewritten for the `regex` package.

The default dialect is POSIX extended (with TRE's additions); `perl = TRUE` selects PCRE.
"""

import re
from collections.abc import Callable
from functools import lru_cache
from typing import Any

import regex

Pattern = Any  # `regex` ships no type stubs
Match = Any


class PatternError(Exception):
    """A pattern that does not compile; the message is the reason."""


_POSIX_ESCAPES = {"<": r"\m", ">": r"\M", "e": r"\x1b"}
_POSIX_KEPT_LETTERS = frozenset("abBdDfnrsStwWx")
_VERTICAL_SPACE = r"\n-\r\x85\u2028\u2029"
# PCRE's shorthand classes are ASCII even on Unicode text.
_PERL_ESCAPES = {
    "v": f"[{_VERTICAL_SPACE}]",
    "w": "[A-Za-z0-9_]",
    "W": "[^A-Za-z0-9_]",
    "d": "[0-9]",
    "D": "[^0-9]",
    "e": r"\x1b",
    "z": r"\Z",
    "Z": r"(?=\n?\Z)",
    "N": r"[^\n]",
    "H": r"[^\h]",
    "E": "",
}
_GROUP_NUMBERS = frozenset("123456789")
_NAMED_CLASS = re.compile(r"\[:\^?[a-z]+:\]")
_CODE_POINT = re.compile(r"\\x\{([0-9A-Fa-f]+)\}")
_NAMED_REFERENCE = re.compile(r"\\[kg][<{](\w+)[>}]")
_LAZY_QUANTIFIER = re.compile(r"[*+?}]\?")


@lru_cache(maxsize=256)
def compile_pattern(
    pattern: str, *, perl: bool = False, fixed: bool = False, ignore_case: bool = False
) -> Pattern:
    """Compile `pattern` as R's `grep` would read it."""
    if fixed:
        return regex.compile(regex.escape(pattern))
    flags = regex.IGNORECASE if ignore_case else 0
    if not perl:
        flags |= regex.DOTALL
        # Leftmost-longest matching is slow, and differs only among alternatives.
        if "|" in pattern and not _LAZY_QUANTIFIER.search(pattern):
            flags |= regex.POSIX
    try:
        return regex.compile(_translate(pattern, perl), flags)
    except regex.error as error:
        raise PatternError(_reason(str(error))) from None


def _reason(message: str) -> str:
    if "missing )" in message:
        return "Missing ')'"
    if "range" in message:
        return "Invalid character range"
    if "repeat" in message:
        return "Invalid use of repetition operators"
    return "Invalid regexp"


def _translate(pattern: str, perl: bool) -> str:
    pieces: list[str] = []
    position = depth = 0
    while position < len(pattern):
        char = piece = pattern[position]
        end = position + 1
        if char == "\\":
            piece, end = _escape(pattern, position, perl)
        elif char == "[":
            piece, end = _bracket(pattern, position, perl)
        elif not perl:
            piece = _posix_symbol(char, pieces[-1] if pieces else "", depth)
            depth += (piece == "(") - (piece == ")")
        pieces.append(piece)
        position = end
    return "".join(pieces)


def _posix_symbol(char: str, previous: str, depth: int) -> str:
    if char == "$":
        return r"\Z"
    if char == ")" and depth == 0:
        return r"\)"
    nothing_to_repeat = previous in ("", "|", "^") or (previous == "(" and char != "?")
    return "" if char in "*+?" and nothing_to_repeat else char


def _escape(pattern: str, position: int, perl: bool) -> tuple[str, int]:
    if position + 1 == len(pattern):
        raise PatternError("Trailing backslash")
    letter = pattern[position + 1]
    if letter == "Q":
        quoted = pattern[position + 2 :].partition(r"\E")[0]
        return regex.escape(quoted), position + len(quoted) + 4
    if code := _CODE_POINT.match(pattern, position):
        return f"\\U{int(code[1], 16):08x}", code.end()
    if perl and (reference := _NAMED_REFERENCE.match(pattern, position)):
        return f"\\g<{reference[1]}>", reference.end()
    table = _PERL_ESCAPES if perl else _POSIX_ESCAPES
    if letter in table:
        return table[letter], position + 2
    if not perl and letter.isalpha() and letter not in _POSIX_KEPT_LETTERS:
        return letter, position + 2
    return "\\" + letter, position + 2


def _bracket(pattern: str, position: int, perl: bool) -> tuple[str, int]:
    """A bracket expression. In the POSIX dialect a backslash inside one is an ordinary member."""
    opening = "[^" if pattern.startswith("[^", position) else "["
    first = position = position + len(opening)
    members: list[str] = []
    while position < len(pattern):
        char = pattern[position]
        if char == "]" and position > first:
            return opening + "".join(members) + "]", position + 1
        if named := _NAMED_CLASS.match(pattern, position):
            members.append(named[0])
            position = named.end()
        elif perl and (code := _CODE_POINT.match(pattern, position)):
            members.append(f"\\U{int(code[1], 16):08x}")
            position = code.end()
        elif perl and char == "\\":
            escaped = pattern[position : position + 2]
            members.append(_VERTICAL_SPACE if escaped == r"\v" else escaped)
            position += 2
        else:
            members.append("\\" + char if char in "\\[]^" else char)
            position += 1
    raise PatternError("Missing ']'")


def compile_replacement(template: str, *, perl: bool, fixed: bool) -> Callable[[Match], str]:
    r"""The function that builds `sub`'s replacement, with \1 to \9 and PCRE's \U, \L and \E."""
    if fixed or "\\" not in template:
        return lambda _: template
    tokens = re.findall(r"\\.?|[^\\]+", template, re.DOTALL)
    cases: dict[str, Callable[[str], str]] = (
        {r"\U": str.upper, r"\L": str.lower, r"\E": str} if perl else {}
    )

    def expand(match: Match) -> str:
        pieces = []
        recase: Callable[[str], str] = str
        for token in tokens:
            if token in cases:
                recase = cases[token]
            elif token[0] != "\\":
                pieces.append(token)
            elif token[1:] in _GROUP_NUMBERS:
                group = int(token[1])
                pieces.append(recase(match[group] or "") if group <= match.re.groups else "")
            else:
                pieces.append(token[1:])
        return "".join(pieces)

    return expand


def all_matches(pattern: Pattern, text: str) -> list[Match]:
    """Successive matches as R finds them: never an empty one at the end of non-empty text."""
    found = []
    position = 0
    while (match := pattern.search(text, position)) is not None:
        found.append(match)
        position = match.end() + (match.end() == match.start())
        if position >= len(text):
            break
    return found


def replace_all(pattern: Pattern, expand: Callable[[Match], str], text: str) -> str:
    """`gsub` on one string. An empty match that touches the match before it is passed over."""
    pieces: list[str] = []
    position = copied = 0
    last_end = -1
    while position <= len(text) and (match := pattern.search(text, position)) is not None:
        if match.end() > last_end:
            pieces += (text[copied : match.start()], expand(match))
            copied = last_end = match.end()
        position = match.end() + (match.end() == match.start())
    return "".join(pieces) + text[copied:]


def split(pattern: Pattern, text: str) -> list[str]:
    """`strsplit` on one string: each search starts afresh on what is left."""
    pieces = []
    while text:
        match = pattern.search(text)
        if match is None:
            pieces.append(text)
            break
        if match.end() == 0:
            pieces.append(text[0])
            text = text[1:]
        else:
            pieces.append(text[: match.start()])
            text = text[match.end() :]
    return pieces
