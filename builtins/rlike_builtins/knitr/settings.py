"""`opts_chunk` and `opts_knit`: the options that a document sets for its chunks."""

from dataclasses import dataclass, field

from rlike.runtime import Builtin, Dots, Strings, builtin, constant, session
from rlike.values import Value, fields, r_list

_DEFAULTS: dict[str, dict[str, Value]] = {
    "chunk": {
        **dict.fromkeys(("eval", "echo", "warning", "error", "message", "include", "purl"), True),
        **dict.fromkeys(("tidy", "collapse", "prompt", "cache"), False),
        "results": "markup",
        "comment": "##",
        "highlight": True,
        "fig.keep": "high",
        "fig.show": "asis",
        "fig.align": "default",
        "fig.path": "figure/",
        "dpi": 72.0,
        "fig.width": 7.0,
        "fig.height": 7.0,
        "engine": "R",
    },
    "knit": {"progress": True, "verbose": False},
    "hooks": {},
}


@dataclass
class KnitrSettings:
    """What the session's scripts have set, by store: "chunk", "knit" or "hooks"."""

    changed: dict[str, dict[str, Value]] = field(
        default_factory=lambda: {name: {} for name in _DEFAULTS}
    )


def _accessors(store: str) -> Value:
    """The list of functions through which R code reaches one store."""

    def changed() -> dict[str, Value]:
        return session().state(KnitrSettings).changed[store]

    def get(names: Strings | None, default: bool, drop: bool) -> Value:
        current = _DEFAULTS[store] | ({} if default else changed())
        if names is not None and drop and len(names) == 1:
            return current.get(names[0])
        return r_list(current if names is None else {name: current.get(name) for name in names})

    def put(dots: Dots) -> None:
        for item in dots.unnamed():
            changed().update(fields(item))
        changed().update(dots.named())

    def delete(names: Strings) -> None:
        changed().update(dict.fromkeys(names))

    def restore(target: Value) -> None:
        changed().clear()
        changed().update(fields(target))

    return r_list(
        {
            "get": Builtin("get(name, default = FALSE, drop = TRUE)", get),
            "set": Builtin("set(...)", put, visible=False),
            "delete": Builtin("delete(keys)", delete, visible=False),
            "restore": Builtin("restore(target = NULL)", restore, visible=False),
        }
    )


constant("opts_chunk", _accessors("chunk"), __name__)
constant("opts_knit", _accessors("knit"), __name__)
# Hooks shape knitr's own Markdown or LaTeX, which rlike never writes: they are kept but not run.
constant("knit_hooks", _accessors("hooks"), __name__)


@builtin("is_latex_output(...)", aliases="is_html_output")
def is_knitting() -> bool:
    """Whether knitr is making a document of this kind. As in a script run by R, it is not."""
    return False
