"""Which packages there are, what they define, and one session's search path.

A package is a folder of `rlike_builtins`. Its modules are not imported until one of their names
is used, so the names are found by scanning the source for `builtin("name(`, `generic("name(`,
`constant("name"`, `aliases="a b"` and `PROVIDES = "a b"` (for names defined in a loop).

A package's `__init__.py` may set `ATTACHES` and `LOADS` (other packages), `REEXPORTS` (name to
package) and `VERSION`, and define `on_attach()`.
"""

from __future__ import annotations

import importlib
import importlib.util
import os
import re
from collections.abc import Collection, Iterator
from functools import cache, partial
from typing import Any

from rlike.values import Environment, Promise, RError, Value

ROOT = "rlike_builtins"
DEFAULT_PACKAGES = ("stats", "graphics", "grDevices", "utils", "datasets", "methods")
# Always within reach but below base, so that they mask nothing: course scripts assume them.
FALLBACK_PACKAGES = ("magrittr", "outliers", "splusts")

_QUOTED_NAME = rb"""\(\s*f?(?:["']{3}\s*|["'])(?:`([^`\n{]+|\{)`|([^\s"'(`{]+))["'(]"""
_DECLARATIONS = [re.compile(word + _QUOTED_NAME) for word in (b"builtin", b"generic", b"constant")]
_NAME_LISTS = [re.compile(rb'aliases="([^"]*)"'), re.compile(rb'\nPROVIDES = \(?\s*"+([^"]*)"')]

# Filled in as modules are imported: package -> name -> value.
definitions: dict[str, dict[str, Value]] = {}


@cache
def _root_folder() -> str:
    spec = importlib.util.find_spec(ROOT)
    assert spec is not None and spec.submodule_search_locations
    return spec.submodule_search_locations[0]


@cache
def installed_packages() -> list[str]:
    root = _root_folder()
    return sorted(n for n in os.listdir(root) if os.path.exists(f"{root}/{n}/__init__.py"))


def _modules(folder: str, prefix: str) -> Iterator[tuple[str, str]]:
    for entry in os.scandir(folder):
        if entry.name.endswith(".py"):
            yield f"{prefix}.{entry.name[:-3]}".removesuffix(".__init__"), entry.path
        elif entry.is_dir() and entry.name != "__pycache__":
            yield from _modules(entry.path, f"{prefix}.{entry.name}")


def declared_names(source: bytes) -> Iterator[str]:
    for pattern in _DECLARATIONS:
        for quoted, plain in pattern.findall(source):
            yield (quoted or plain).decode()
    for pattern in _NAME_LISTS:
        for names in pattern.findall(source):
            yield from names.decode().split()


@cache
def package_index(package: str) -> dict[str, str]:
    """Each name that the package defines, with the module that defines it."""
    index: dict[str, str] = {}
    if package in installed_packages():
        for module, path in _modules(os.path.join(_root_folder(), package), f"{ROOT}.{package}"):
            with open(path, "rb") as source:
                index.update(dict.fromkeys(declared_names(source.read()), module))
    return index


def definition(package: str, name: str) -> Value:
    importlib.import_module(package_index(package)[name])
    return definitions[package][name]


def package_setting(package: str, name: str, default: Any = ()) -> Any:
    if package not in installed_packages():
        return default
    return getattr(importlib.import_module(f"{ROOT}.{package}"), name, default)


def dataset_names(package: str) -> Collection[str]:
    return importlib.import_module("rlike_datasets").names(package)


def _dataset(package: str, name: str) -> Value:
    return importlib.import_module(f"{ROOT}.utils.data").load_dataset(package, name)


def _load(loader: Any, package: str, name: str, env: Environment) -> Value:
    # Replacing the promise spares later look-ups a step.
    env.vars[name] = value = loader(package, name)
    return value


def _package_env(package: str) -> Environment:
    env = Environment(None, name="base" if package == "base" else f"package:{package}")
    origins = dict.fromkeys(dataset_names(package), (_dataset, package))
    origins |= dict.fromkeys(package_index(package), (definition, package))
    for name, origin in package_setting(package, "REEXPORTS", {}).items():
        origins[name] = (definition, origin)
    for name, (loader, origin) in origins.items():
        env.vars[name] = Promise(None, partial(_load, loader, origin, name), env)
    return env


class SearchPath:
    """The chain of environments from the global one down, and the loaded packages."""

    def __init__(self) -> None:
        self.namespaces: dict[str, Environment] = {}
        # Packages that a script asked for and rlike lacks.
        self.absent: list[str] = []
        self.empty_env = Environment(None, name="R_EmptyEnv")
        self.global_env = Environment(self.empty_env, name="R_GlobalEnv")
        # What builtins see when they call by name: the first package to define a name keeps it.
        self.library = Environment(self.global_env, name="base")
        # S3 methods of loaded packages: here the last package to define one keeps it.
        self.methods = Environment(None)
        self.base_env = self.load("base")
        self.base_env.vars[".GlobalEnv"] = self.global_env
        for package in DEFAULT_PACKAGES:
            self.load(package)
        for package in reversed(FALLBACK_PACKAGES):
            self.insert(_package_env(package))
        self.insert(self.base_env)
        self.insert(Environment(None, name="Autoloads"))
        for package in reversed(DEFAULT_PACKAGES):
            self.insert(self.namespaces[package])

    def environments(self) -> list[Environment]:
        """What `search()` lists."""
        chain = [self.global_env]
        while chain[-1] is not self.base_env and chain[-1].parent is not None:
            chain.append(chain[-1].parent)
        return chain

    def visible_names(self) -> list[str]:
        """Every name that can be used at top level."""
        env: Environment | None = self.global_env
        names: list[str] = []
        while env is not None:
            names += env.vars
            env = env.parent
        return names

    def insert(self, env: Environment, position: int = 2) -> None:
        above = self.global_env if position <= 2 else self.environments()[:-1][: position - 1][-1]
        env.parent, above.parent = above.parent, env

    def remove(self, env: Environment) -> None:
        chain = self.environments()
        chain[chain.index(env) - 1].parent = env.parent

    def load(self, package: str) -> Environment:
        """Make a package's methods known, without attaching it."""
        if package not in self.namespaces:
            if package not in installed_packages() and package not in DEFAULT_PACKAGES:
                raise RError(f"there is no package called \u2018{package}\u2019")
            env = self.namespaces[package] = _package_env(package)
            for other in package_setting(package, "LOADS"):
                if other in installed_packages():
                    self.load(other)
            self.methods.vars.update(env.vars)
            self.library.vars = env.vars | self.library.vars
        return self.namespaces[package]

    def attach(self, package: str) -> None:
        env = self.load(package)
        if env not in self.environments():
            for other in package_setting(package, "ATTACHES"):
                self.attach(other)
            self.insert(env)
            package_setting(package, "on_attach", lambda: None)()

    def exported(self, package: str, name: str) -> Value:
        """`package::name`."""
        env = self.load(package)
        if name not in env.vars:
            raise RError(
                f"'{name}' is not an exported object from 'namespace:{package}'", bare=True
            )
        return env.get(name)

    def resolve(self, name: str) -> Value:
        """A package's function by `name` or `package::name`, whatever the user has defined."""
        if name in self.library.vars:
            return self.library.get(name)
        package, _, bare = name.rpartition("::")
        owners = [package] if package else packages_defining(name)
        if not owners:
            raise RError(f'could not find function "{name}"')
        return self.exported(owners[0], bare)


def packages_defining(name: str) -> list[str]:
    return [p for p in installed_packages() if name in package_index(p) or name in dataset_names(p)]
