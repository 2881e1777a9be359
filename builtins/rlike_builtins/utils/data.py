"""Data sets: the bundled ones, and those in the user's folders and source packages."""

import re
from collections.abc import Callable, Iterator, Mapping
from functools import partial
from pathlib import Path

import numpy as np

import rlike_datasets
from rlike.runtime import LazyDots, Strings, builtin, call, evaluate, note, session, write_lines
from rlike.syntax import parse, parse_one
from rlike.values import (
    DTYPES,
    NA_OF,
    Call,
    Environment,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_strings,
    box,
    character,
    field,
    matrix,
    objects,
    r_list,
    unbox,
    warning,
)
from rlike_builtins.utils.source_packages import DataFiles, SourcePackage, source_packages

_Source = Callable[[str], Mapping[str, Value] | None]
_DATA_FILE = re.compile(r"(.+?)\.(rda|rdata|r|csv|txt|tab)(\.(?:gz|bz2|xz))?", re.IGNORECASE)
# In R, attaching these packages attaches the others too.
_COMPANIONS = {"fpp2": ("expsmooth", "fma"), "fpp": ("expsmooth", "fma")}
# Packages whose data sets courses use and that cannot be bundled, with the commonest of those.
UNBUNDLED = {
    "TSA": "airmiles airpass ar1.s ar1.2.s ar2.s arma11.s beersales bluebird boardings color CREF "
    "days deere1 deere2 deere3 electricity google hare hours ima22.s larain ma1.1.s ma1.2.s ma2.s "
    "milk oil.price oilfilters prescrip retail robot rwalk SP spots tempdub units usd.hkd "
    "veilleux wages winnebago",
    "fma": "advert beer bicoal books bricksq dj dole dowjones eggs elec fancy hsales ibmclose "
    "pigs plastics productC ukdeaths usdeaths uselec ustreas writing",
    "expsmooth": "bonds cangas enplanements mcopper ukcars usgdp usnetelec visitors",
}
# The few that no redistributable source has, in packages whose other data are bundled.
_LEFT_OUT = {"astsa": "EBV fmri GGBsuicide MEI2 Months sleep1 sleep2 UnempRate2 USpop20"}


def load_dataset(package: str, name: str) -> Value:
    """A bundled object as an R value."""
    return _from_tree(rlike_datasets.load(package, name))


def _from_tree(tree: rlike_datasets.Tree) -> Value:
    kind = tree["type"]
    if kind == "NULL":
        return None
    if kind == "language":
        code = parse_one(tree["values"][0])
        is_formula = isinstance(code, Call) and code.head == "~"
        return evaluate(code, session().global_env) if is_formula else code
    if kind == "list":
        data = objects(map(_from_tree, tree["values"]))
    else:
        absent = NA_OF[kind]
        data = np.array([absent if item is None else item for item in tree["values"]], DTYPES[kind])
    attrs = {name: _from_tree(item) for name, item in tree["attributes"].items()}
    return unbox(Vector(kind, data, attrs))


def supplied_packages() -> dict[str, SourcePackage]:
    """The source packages that came with `--data`."""
    found = [each for path in session().desktop.data_folders for each in source_packages(path)]
    return {package.name: package for package in reversed(found)}


def supplied_bindings(package: str) -> dict[str, Promise]:
    """What `library(package)` makes visible of a source package: its data, read on first use."""
    known = supplied_packages()
    companions = [known[name] for name in (*_COMPANIONS.get(package, ()), package) if name in known]

    def load(files: DataFiles, name: str, _: Environment) -> Value:
        return (_from_files(files, name) or {}).get(name)

    return {
        name: Promise(None, partial(load, each.files, name), None)
        for each in companions
        if each.lazy
        for name in _stems(each.files)
    }


def package_hint(package: str) -> str:
    which = "some" if package in _LEFT_OUT else "the"
    return (
        f"{which} data sets of {package} cannot be bundled: download the package source, "
        f"{package}_<version>.tar.gz, from its CRAN page and run again with "
        f"--data {package}_<version>.tar.gz"
    )


def download_hint(name: str) -> str | None:
    """How to get a data set of a package that is not bundled, if `name` is one of those."""
    owners = [each for each, names in (UNBUNDLED | _LEFT_OUT).items() if name in names.split()]
    return next((package_hint(each) for each in owners if each not in supplied_packages()), None)


def _attached() -> list[str]:
    return [env.name.removeprefix("package:") for env in session().search_path.environments()]


def _stems(files: DataFiles) -> dict[str, str]:
    matches = [match for name in files if (match := _DATA_FILE.fullmatch(name))]
    saved_last = sorted(matches, key=lambda match: match[2].lower() in ("rda", "rdata"))
    return {match[1]: match[0] for match in saved_last}


def _from_files(files: DataFiles, name: str) -> Mapping[str, Value] | None:
    file_name = _stems(files).get(name)
    if file_name is None:
        return None
    from rlike_builtins.base.file_access import text_from
    from rlike_builtins.base.saving import saved_objects

    content, suffix = files[file_name](), file_name[len(name) + 1 :].lower().split(".")[0]
    if suffix in ("rda", "rdata"):
        return saved_objects(content, file_name)
    text = text_from(content, file_name)
    if suffix == "r":
        scope = Environment(session().global_env)
        for expr in parse(text):
            evaluate(expr, scope)
        return scope.vars
    # R takes a package's CSV file to have semicolons; the user's own more often has commas.
    has_semicolons = ";" in text.partition("\n")[0]
    sep = "" if suffix != "csv" else ";" if has_semicolons else ","
    return {name: call("read.table", text=text, header=True, sep=sep, as_is=False)}


def _from_package(package: str, name: str) -> Mapping[str, Value] | None:
    supplied = supplied_packages().get(package)
    if supplied and (found := _from_files(supplied.files, name)) is not None:
        return found
    group = rlike_datasets.contents(package).get(name)
    return {each: load_dataset(package, each) for each in group} if group else None


def _from_folder(folder: Path, name: str) -> Mapping[str, Value] | None:
    files = {path.name: path.read_bytes for path in sorted(folder.glob("*")) if path.is_file()}
    # Outside a data folder, `name.R` is more likely the running script than a data set.
    if folder.name != "data":
        files = {key: read for key, read in files.items() if not key.lower().endswith(".r")}
    return _from_files(files, name)


def _sources(packages: list[str] | None) -> Iterator[tuple[_Source, str | None]]:
    """Where to look, in order. A place that R would not search comes with a description."""
    for each in packages or _attached():
        yield partial(_from_package, each), None
    if packages is not None:
        return
    yield partial(_from_folder, Path("data")), None
    if not session().desktop.strict:
        from rlike_builtins.base.file_access import search_folders

        for folder in search_folders():
            yield partial(_from_folder, folder), f"the folder '{folder}'"
        for each in [*supplied_packages(), *rlike_datasets.packages()]:
            yield partial(_from_package, each), f"package {each}"


def _load(name: str, packages: list[str] | None, env: Environment) -> None:
    for source, unusual_place in _sources(packages):
        if (found := source(name)) is not None:
            if unusual_place:
                note(f"data({name}) is taken from {unusual_place}")
            for key, value in found.items():
                env.set(key, value)
            return
    warning(f"data set \u2018{name}\u2019 not found")
    wanting = [
        x for x in packages or _attached() if x in UNBUNDLED and x not in supplied_packages()
    ]
    if hint := download_hint(name) or next(map(package_hint, wanting), None):
        note(hint)


def _listing(packages: list[str]) -> Value:
    supplied = supplied_packages()
    rows = [
        (package, "", name, "")
        for package in packages
        for name in (
            _stems(supplied[package].files)
            if package in supplied
            else rlike_datasets.contents(package)
        )
    ]
    table = np.array(rows, dtype=object).reshape(-1, 4)
    results = matrix(table, colnames=["Package", "LibPath", "Item", "Title"])
    return r_list({"title": "Data sets", "results": results}, cls="packageIQR")


@builtin(
    "data(..., list = character(), package = NULL, lib.loc = NULL, verbose = FALSE, "
    "envir = .GlobalEnv, overwrite = TRUE)",
    visible=None,
    ignores="lib.loc verbose",
    refuses="overwrite",
)
def data(given: LazyDots, listed: Strings, package: Value, envir: Environment) -> Value:
    """Load data sets into the workspace, or list them when none is named.

    A name is looked for in the attached packages, then as NAME.rda, NAME.csv or NAME.txt in the
    working folder, beside the script and in the --data folders.

    > data(Nile)
    > length(Nile)
    [1] 100
    """
    if not all(isinstance(expr, Symbol | str) for expr in given.exprs):
        raise RError("'...' must contain names or character strings")
    names = [as_strings(expr)[0] for expr in given.exprs] + listed
    packages = None if package is None else as_strings(package)
    for each in packages or ():
        if each not in supplied_packages() and each not in UNBUNDLED:
            session().search_path.load(each)
    for name in names:
        _load(name, packages, envir)
    session().visible = not names
    return character(names) if names else _listing(packages or _attached())


@builtin("print.packageIQR(x, ...)", visible=False)
def print_listing(x: Value) -> Value:
    """List the data sets that `data()` found, by package."""
    table = box(field(x, "results")).data.reshape(4, -1).T
    for package in dict.fromkeys(table[:, 0]):
        items = table[table[:, 0] == package, 2]
        write_lines([f"Data sets in package \u2018{package}\u2019:", "", *items, ""])
    return x
