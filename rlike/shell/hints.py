"""The one helpful line that follows R's own error text."""

from __future__ import annotations

import difflib
import re
from functools import cache
from pathlib import Path

import rlike_datasets
from rlike.runtime import session
from rlike.runtime.errors import UnknownName
from rlike.runtime.packages import installed_packages, package_index, packages_defining
from rlike.values import RError
from rlike_builtins.utils.data import download_hint


@cache
def _r_functions() -> dict[str, str]:
    """The package of each function that GNU R has."""
    text = Path(__file__).with_name("r_functions.txt").read_text("utf-8")
    sections = re.findall(r"\[(\w+)\]([^\[]*)", text)
    return {name: package for package, names in reversed(sections) for name in names.split()}


def _near_spelling(name: str, among: list[str]) -> str | None:
    by_lower_case = {known.lower(): known for known in reversed(among) if known != name}
    close = difflib.get_close_matches(name.lower(), by_lower_case, n=1, cutoff=0.8)
    return by_lower_case[close[0]] if close else None


def _missing_library(name: str) -> str | None:
    for package in packages_defining(name):
        return f"`{name}` is in the package {package}: call library({package}) first."
    for package in rlike_datasets.packages():
        if name in rlike_datasets.contents(package):
            return f'`{name}` is a data set: load it with data({name}, package = "{package}").'
    return None


def _unknown_name_hint(name: str, is_function: bool) -> str | None:
    if hint := _missing_library(name) or (None if is_function else download_hint(name)):
        return hint
    if is_function and name in _r_functions():
        return f"`{name}` exists in R (package {_r_functions()[name]}) but not in rlike."
    if spelling := _near_spelling(name, session().search_path.visible_names()):
        return f"Did you mean `{spelling}`?"
    if absent := session().search_path.absent:
        return f"`{name}` probably comes from a package that rlike lacks: {', '.join(absent)}."
    elsewhere = [known for package in installed_packages() for known in package_index(package)]
    if is_function and (spelling := _near_spelling(name, elsewhere)):
        return f"Did you mean `{spelling}`, from library({packages_defining(spelling)[0]})?"
    return None


def hint_for(error: RError) -> str | None:
    hint = error.hint
    if hint is None and isinstance(error, UnknownName):
        hint = _unknown_name_hint(error.name, error.is_function)
    said = f"{error.message} {hint or ''}"
    about_arguments = error.failed_call.hint(said) if error.failed_call else None
    return " ".join(filter(None, (hint, about_arguments))) or None
