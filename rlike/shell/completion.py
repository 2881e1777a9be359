"""What could come next at the cursor. Shared by the REPL and the Jupyter kernel.

Nothing here calls the user's functions: an object is found only by names and `$` or `@`.
"""

from __future__ import annotations

import os
import re
from typing import NamedTuple

import rlike_datasets
from rlike.runtime import lookup_function, session
from rlike.runtime.packages import installed_packages
from rlike.syntax import is_syntactic, quote_name
from rlike.values import (
    Environment,
    Function,
    RError,
    S4Object,
    Value,
    attr,
    collation_key,
    explicit_class,
    field,
    is_list,
    names_of,
)

_TOKEN = re.compile(r"""#[^\n]*|"(?:[^"\\]|\\.)*"?|'(?:[^'\\]|\\.)*'?|[()\[\]{}]""", re.DOTALL)
_NAME_AT_END = re.compile(r"(?:[\w.]+:::?)?[\w.]*$")
_MEMBER_AT_END = re.compile(r"([\w.]+(?:[$@][\w.]+)*)[$@]([\w.]*)$")
_PACKAGE_TAKERS = ("library", "require", "requireNamespace")


class Completions(NamedTuple):
    """Each match replaces `typed`, the text just before the cursor."""

    typed: str
    matches: list[str]


class Cursor(NamedTuple):
    """`callee` is the function whose brackets are open; `quoted` the text of an open string."""

    callee: str | None
    quoted: str | None
    in_comment: bool


def read_cursor(before: str) -> Cursor:
    open_calls: list[str | None] = []
    token = None
    for token in _TOKEN.finditer(before):
        if token[0] in "([{":
            name = _NAME_AT_END.search(before[max(0, token.start() - 80) : token.start()].rstrip())
            open_calls.append(name[0] if name and token[0] == "(" else None)
        elif token[0] in ")]}" and open_calls:
            open_calls.pop()
    last = token[0] if token and token.end() == len(before) else " "
    is_open = last[0] in "\"'" and (len(last) == 1 or last[-1] != last[0])
    callee = next((name for name in reversed(open_calls) if name), None)
    return Cursor(callee, last[1:] if is_open else None, last[0] == "#")


def function_named(name: str) -> Function | None:
    package, _, bare = name.replace(":::", "::").rpartition("::")
    try:
        env = session().search_path.load(package) if package else session().global_env
        return lookup_function(bare, env)
    except RError:
        return None


def signature_at(before: str) -> str:
    """The signature of the function whose arguments are being typed, or ""."""
    from rlike_builtins.utils.help import usage

    callee = read_cursor(before).callee
    function = function_named(callee) if callee else None
    return usage(callee.rpartition(":")[2], function) if callee and function else ""


def _paths(typed: str) -> Completions:
    folder, start = os.path.split(typed)
    try:
        entries = list(os.scandir(os.path.expanduser(folder) or "."))
    except (OSError, ValueError):
        entries = []
    return _matching(start, [entry.name + "/" * entry.is_dir() for entry in entries])


def _members(path: str) -> list[str]:
    first, *steps = re.split("[$@]", path)
    owner = session().global_env.owner(first)
    try:
        value: Value = owner.get(first) if owner else None
        for step in steps:
            value = attr(value, step) if isinstance(value, S4Object) else field(value, step, True)
    except RError:
        return []
    if isinstance(value, S4Object):
        return [name for name in value.attrs if name != "class"]
    if isinstance(value, Environment):
        return list(value.vars)
    return [name for name in names_of(value) or () if name] if is_list(value) else []


def _argument_names(callee: str) -> list[str]:
    """Those of the function and, for a generic, of its methods for the commonest classes."""
    methods = session().search_path.methods
    bare = callee.rpartition(":")[2]
    in_use = {c for value in session().global_env.vars.values() for c in explicit_class(value)}
    functions = [
        function_named(callee),
        *(methods.get(f"{bare}.{c}") for c in ("default", *in_use)),
    ]
    formals = (name for f in functions if isinstance(f, Function) for name in f.formals)
    return [f"{name} = " for name in formals if name != "..."]


def _matching(typed: str, *groups: list[str]) -> Completions:
    """The matches of each group in turn. Names that start with a dot must be asked for."""
    matches: list[str] = []
    for group in groups:
        fitting = (name for name in group if name.startswith(typed) and (typed or name[:1] != "."))
        matches += sorted(fitting, key=collation_key)
    return Completions(typed, list(dict.fromkeys(matches)))


def complete(before: str) -> Completions:
    """The completions for the text before the cursor."""
    callee, quoted, in_comment = read_cursor(before)
    line = before.rpartition("\n")[2][-200:]
    word = _NAME_AT_END.search(line)
    typed = quoted if quoted is not None else word[0] if word else ""
    if in_comment:
        return Completions("", [])
    if callee in _PACKAGE_TAKERS:
        return _matching(typed, installed_packages())
    if callee == "data":
        packages = rlike_datasets.packages()
        return _matching(typed, [name for p in packages for name in rlike_datasets.contents(p)])
    if quoted is not None:
        return _paths(quoted)
    if member := _MEMBER_AT_END.search(line):
        found = _matching(member[2], _members(member[1]))
        return Completions(found.typed, [quote_name(name) for name in found.matches])
    if "::" in typed:
        package, start = re.split(":::?", typed)
        known = package in installed_packages()
        return _matching(start, list(session().search_path.load(package).vars) if known else [])
    arguments = _argument_names(callee) if callee else []
    names = filter(is_syntactic, session().search_path.visible_names() if typed else ())
    return _matching(typed, arguments, list(names))
