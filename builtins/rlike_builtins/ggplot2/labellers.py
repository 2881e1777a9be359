"""Labellers, which turn the values of facet variables into the texts of their strips.

Each takes a list with the values of each variable, and gives a list like it.
"""

from rlike.graphics.plotmath import Label
from rlike.runtime import Builtin, Dots, builtin, call
from rlike.values import (
    Function,
    Value,
    as_strings,
    character,
    field,
    fields,
    names_of,
    r_list,
)
from rlike_builtins.graphics.labels import labels_of


@builtin("label_value(labels, multi_line = TRUE)", refuses="multi_line")
def label_value(labels: Value) -> Value:
    """Label a panel with the value of its variable."""
    return r_list({name: call("as.character", values) for name, values in fields(labels).items()})


@builtin('label_both(labels, multi_line = TRUE, sep = ": ")', refuses="multi_line")
def label_both(labels: Value, sep: str) -> Value:
    """Label a panel with the name of its variable and the value.

    > label_both(list(lag = 1:2))$lag
    [1] "lag: 1" "lag: 2"
    """
    return r_list({name: call("paste", name, v, sep=sep) for name, v in fields(labels).items()})


@builtin("label_parsed(labels, multi_line = TRUE)", refuses="multi_line")
def label_parsed(labels: Value) -> Value:
    """Label a panel with its value, read as a formula such as `x[t]`."""
    texts = fields(label_value(labels))
    return r_list({name: call("parse", text=values) for name, values in texts.items()})


def _relabelled(rule: Value, name: str, values: Value) -> Value:
    """Apply a labeller, a function of text or a named vector to the values of one variable."""
    if isinstance(rule, str) and rule.startswith("label_"):
        rule = call("get", rule)
    if isinstance(rule, Function) and "labels" in rule.formals:
        return field(call(rule, r_list({name: values})), name)
    if isinstance(rule, Function):
        return call(rule, call("as.character", values))
    table = dict(zip(names_of(rule) or (), as_strings(rule)))
    return character(table.get(value, value) for value in as_strings(values))


def _labeller(rules: dict[str, Value], default: Value) -> Value:
    def relabel(labels: Value) -> Value:
        variables = fields(labels).items()
        return r_list({n: _relabelled(rules.get(n, default), n, v) for n, v in variables})

    return Builtin("labeller(labels)", relabel)


@builtin("as_labeller(x)")
def as_labeller(rule: Value) -> Value:
    """Make a labeller from a named vector of labels, or from a function of text."""
    return _labeller({}, rule)


@builtin("labeller(..., .default = label_value)")
def labeller(dots: Dots, default: Value) -> Value:
    """Make a labeller that treats each named variable in its own way."""
    return _labeller(dots.named(), default)


def strip_texts(rule: Value, name: str, levels: list[str]) -> dict[str, Label | None]:
    """The label of each level of a variable."""
    return dict(zip(levels, labels_of(_relabelled(rule, name, character(levels)))))
