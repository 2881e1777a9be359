"""Help pages, made from the builtins' signatures and docstrings."""

import inspect
import re
import textwrap
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

import rlike_datasets
from rlike.runtime import (
    Builtin,
    Context,
    Strings,
    builtin,
    call,
    evaluate,
    find_method,
    lookup_function,
    option,
    session,
    write,
    write_lines,
)
from rlike.runtime.declare import Generic
from rlike.runtime.packages import (
    dataset_names,
    definition,
    installed_packages,
    package_index,
    packages_defining,
)
from rlike.runtime.toplevel import run_top_level
from rlike.syntax import deparse, parse, quote_name
from rlike.syntax.transcript import Exchange, exchanges
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    as_int,
    as_string,
    as_strings,
    character,
    collation_key,
    make_call,
    warning,
)


@dataclass(frozen=True)
class Page:
    name: str
    package: str
    function: Builtin

    @property
    def text(self) -> str:
        return inspect.getdoc(self.function.body) or ""

    @property
    def description(self) -> str:
        return self.text.partition("\n> ")[0].strip()

    @property
    def title(self) -> str:
        """The first sentence."""
        return re.split(r"(?<=\.)\s", " ".join(self.description.split()), maxsplit=1)[0]

    @property
    def searched_text(self) -> str:
        return f"{self.name}{self.function.parameter_text}\n{self.description}"

    @property
    def examples(self) -> list[Exchange]:
        return exchanges(self.text)


def pages_of(package: str) -> Iterator[Page]:
    """The pages of a package's functions, in order of name. This imports all its modules."""
    for name in sorted(package_index(package), key=collation_key):
        function = definition(package, name)
        if isinstance(function, Builtin):
            yield Page(name, package, function)


def usage(name: str, function: Function) -> str:
    """A function's name with its arguments and their defaults, on one line."""
    if isinstance(function, Generic):
        default = session().search_path.methods.get(f"{name}.default")
        function = default if isinstance(default, Function) else function
    formals = function.formals.items()
    parts = [key if value is MISSING else f"{key} = {deparse(value)}" for key, value in formals]
    return f"{quote_name(name)}({', '.join(parts)})"


def _find_page(topic: str, package: str | None) -> Page | None:
    visible = lookup_function(topic, session().global_env.parent) if package is None else None
    if isinstance(visible, Builtin):
        return Page(topic, visible.package, visible)
    for owner in [package] if package else packages_defining(topic):
        function = definition(owner, topic) if topic in package_index(owner) else None
        if isinstance(function, Builtin):
            return Page(topic, owner, function)
    return None


def _wrapped(text: str, first: str = "  ", rest: str = "  ") -> str:
    width = min(as_int(option("width")), 100)
    return textwrap.fill(
        text,
        width,
        initial_indent=first,
        subsequent_indent=rest,
        break_on_hyphens=False,
        break_long_words=False,
    )


def _page_text(page: Page) -> str:
    paragraphs = (_wrapped(" ".join(p.split())) for p in page.description.split("\n\n"))
    sections = [f"{page.name} (package {page.package})", *paragraphs]
    sections.append("Usage:\n" + _wrapped(usage(page.name, page.function), rest="      "))
    if page.function.refuses:
        sections.append(_wrapped("Not implemented: " + ", ".join(page.function.refuses) + "."))
    if page.examples:
        sections.append(
            "Example:\n" + textwrap.indent(page.text[page.text.index("\n> ") + 1 :], "  ")
        )
    return "\n\n".join(sections) + "\n"


def _data_text(topic: str, package: str | None) -> str | None:
    from rlike_builtins.utils.data import load_dataset

    for owner in [package] if package else rlike_datasets.packages():
        if any(topic in group for group in rlike_datasets.contents(owner).values()):
            outline = as_strings(call("capture.output", _deferred_str(load_dataset(owner, topic))))
            how = (
                ""
                if topic in dataset_names(owner)
                else f'; load it with data({topic}, package = "{owner}")'
            )
            return "\n".join([f"{topic} (a data set of package {owner}{how})", "", *outline, ""])
    return None


def _deferred_str(value: Value) -> Promise:
    scope = Environment(session().search_path.library, {"x": value})
    expr = make_call("str", Symbol("x"))
    return Promise(expr, lambda env: evaluate(expr, env), scope)


def help_text(topic: str, package: str | None = None) -> str | None:
    page = _find_page(topic, package)
    return _page_text(page) if page else _data_text(topic, package)


def _show(topic: str, package: str | None) -> None:
    missing = (
        f"No documentation for \u2018{topic}\u2019 in specified packages and libraries:\n"
        f"you could try \u2018??{topic}\u2019\n"
    )
    write(help_text(topic, package) or missing)


def _word(argument: Promise) -> str | None:
    """A topic or package, quoted or not."""
    if argument.expr is MISSING or argument.expr is None:
        return None
    return as_string(argument.expr if isinstance(argument.expr, Symbol) else argument.force())


@builtin("help(topic, package = NULL, ...)", visible=False)
def show_help(topic: Promise, package: Promise) -> None:
    """Show the help page of a function or data set, or the contents of a package.

    `?arima` is short for `help(arima)`, and `??word` searches all pages.
    """
    name, owner = _word(topic), _word(package)
    if name is None and owner is not None:
        session().search_path.load(owner)
        _list(pages_of(owner))
    else:
        _show(name or "help", owner)


@builtin("`?`(e1, e2)", visible=False)
def question(first: Promise, second: Promise) -> None:
    """`?topic` shows a help page; `??word` searches the pages."""
    topic = first.expr if second.expr is MISSING else second.expr
    if isinstance(topic, Call) and topic.head == "?":
        help_search(re.escape(as_string(topic.args[-1])))
        return
    while isinstance(topic, Call) and topic.head not in ("::", ":::"):
        topic = topic.fn
    if isinstance(topic, Call):
        _show(as_string(topic.args[1]), as_string(topic.args[0]))
    else:
        _show(as_string(topic), None)


def _list(pages: Iterable[Page]) -> None:
    for page in pages:
        write(_wrapped(page.title, f"{page.package + '::' + page.name:27} ", " " * 28) + "\n")


def _pattern(text: str, ignore_case: bool = True) -> re.Pattern[str]:
    try:
        return re.compile(text, re.IGNORECASE if ignore_case else 0)
    except re.error:
        raise RError(f"invalid regular expression '{text}'") from None


@builtin("help.search(pattern, ...)", visible=False)
def help_search(text: str) -> None:
    """List the functions whose name or description matches a pattern."""
    pattern = _pattern(text)
    pages = (page for package in installed_packages() for page in pages_of(package))
    found = [page for page in pages if pattern.search(page.searched_text)]
    _list(found)
    if not found:
        write("No help pages match.\n")


@builtin("help.start(...)", visible=False)
def help_start() -> None:
    """Say how to get help. There is no browser to start."""
    _show("help", None)


@builtin("example(topic, package = NULL, ...)", visible=False)
def example(topic: Promise, package: Promise) -> None:
    """Run the example of a help page."""
    name = _word(topic) or ""
    page = _find_page(name, _word(package))
    if page is None or not page.examples:
        lacks = "has a help file but no examples" if page else "has no help file"
        warning(f"\u2018{name}\u2019 {lacks}")
        return
    if lookup_function(name, session().global_env) is None:
        session().search_path.attach(page.package)
    for exchange in page.examples:
        write_lines([f"{name}{'+' if i else '>'} {line}" for i, line in enumerate(exchange.code)])
        for expr in parse("\n".join(exchange.code)):
            run_top_level(expr)


@builtin(
    "apropos(what, where = FALSE, ignore.case = TRUE, mode = 'any', ...)", refuses="where mode"
)
def apropos(text: str, ignore_case: bool) -> Strings:
    """The names on the search path that match a pattern."""
    names = {name for env in session().search_path.environments() for name in env.vars}
    return sorted(filter(_pattern(text, ignore_case).search, names), key=collation_key)


@builtin(
    "find(what, mode = 'any', numeric = FALSE, simple.words = TRUE, ...)",
    refuses="mode numeric simple.words",
)
def find(name: str) -> Strings:
    """The places on the search path that define a name."""
    places = zip(as_strings(call("search")), session().search_path.environments())
    return [place for place, env in places if name in env.vars]


@builtin("methods(generic.function, class)")
def methods(generic_name: Promise, class_name: Value | Missing) -> Value:
    """The S3 methods of a generic function, or those for a class."""
    path = session().search_path
    known = [n for n in (*path.methods.vars, *path.global_env.vars) if "." in n.strip(".")]
    if class_name is MISSING:
        found = [name for name in known if name.startswith(f"{_word(generic_name)}.")]
    else:
        found = [name for name in known if name.endswith("." + as_string(class_name))]
    return character(sorted(set(found), key=collation_key), cls="noquote")


@builtin("getS3method(f, class, optional = FALSE, ...)")
def get_method(ctx: Context, generic_name: str, class_name: str, optional: bool) -> Value:
    """The method of a generic function for a class."""
    method = find_method(generic_name, [class_name], ctx.env)
    if method is None and not optional:
        raise RError(f"S3 method '{generic_name}.{class_name}' not found")
    return method.function if method else None
