"""The algebra of model formulas (Wilkinson and Rogers, Applied Statistics 22, 1973)."""

from __future__ import annotations

import functools
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from typing import TypeAlias

import numpy as np

from rlike.runtime import Ints, session
from rlike.syntax import deparse, quote_name
from rlike.values import (
    Call,
    Environment,
    RError,
    Symbol,
    Value,
    as_int,
    as_ints,
    attr,
    character,
    fields,
    integer,
    is_numeric,
    length,
    make_call,
    matrix,
    r_list,
    with_attrs,
)

Term: TypeAlias = frozenset[int]  # positions among the variables
DOT = Symbol(".")
BY_CONTRASTS, BY_INDICATORS = 1, 2


def variable_label(expr: Value) -> str:
    """A variable as the names of terms and coefficients spell it."""
    return quote_name(expr.name) if isinstance(expr, Symbol) else deparse(expr, exact=False)


def column_label(expr: Value) -> str:
    """A variable as a model frame names it."""
    return expr.name if isinstance(expr, Symbol) else deparse(expr, exact=False)


def environment_of(formula: Value) -> Environment:
    env = attr(formula, ".Environment")
    return env if isinstance(env, Environment) else session().global_env


def make_formula(sides: Sequence[Value], env: Value) -> Call:
    return with_attrs(make_call("~", *sides), cls="formula", **{".Environment": env})


def joined(operator: str, parts: Iterable[Value]) -> Value:
    """`a + b + c` from its parts."""
    return functools.reduce(lambda left, right: make_call(operator, left, right), parts)


@dataclass(frozen=True)
class Terms:
    """A formula, expanded. `codes[variable, term]` is 0, `BY_CONTRASTS` or `BY_INDICATORS`.

    `predvars` are the variables as they must be evaluated on new data, and `classes` their types
    when the model was fitted.
    """

    formula: Call
    variables: Sequence[Value]
    codes: Ints
    intercept: bool
    has_response: bool
    specials: Value = None
    predvars: Sequence[Value] | None = None
    classes: dict[str, str] | None = None

    @staticmethod
    def from_r(terms: Value) -> Terms:
        variables, predvars = attr(terms, "variables"), attr(terms, "predvars")
        if not (isinstance(terms, Call) and isinstance(variables, Call)):
            raise RError("invalid terms object")
        shape = (len(variables.args), length(attr(terms, "term.labels")))
        classes = {name: str(kind) for name, kind in fields(attr(terms, "dataClasses")).items()}
        return Terms(
            make_formula(terms.args, attr(terms, ".Environment")),
            variables.args,
            as_ints(attr(terms, "factors")).reshape(shape, order="F"),
            as_int(attr(terms, "intercept")) == 1,
            as_int(attr(terms, "response")) == 1,
            attr(terms, "specials"),
            predvars.args if isinstance(predvars, Call) else None,
            classes or None,
        )

    def to_r(self) -> Call:
        names = [variable_label(variable) for variable in self.variables]
        classes = self.classes and character(self.classes.values(), names=list(self.classes))
        attrs = {
            "variables": make_call("list", *self.variables),
            "offset": integer([i + 1 for i in self.offsets]) if self.offsets else None,
            "factors": matrix(self.codes, names, self.labels) if self.labels else integer([]),
            "term.labels": character(self.labels),
            "order": integer([len(term) for term in self.terms]),
            "specials": self.specials,
            "intercept": int(self.intercept),
            "response": int(self.has_response),
            "class": ["terms", "formula"],
            ".Environment": attr(self.formula, ".Environment"),
            "predvars": None if self.predvars is None else make_call("list", *self.predvars),
            "dataClasses": classes or None,
        }
        return with_attrs(make_call("~", *self.formula.args), **attrs)

    @functools.cached_property
    def terms(self) -> list[list[int]]:
        """The variables of each term."""
        return [np.flatnonzero(column).tolist() for column in self.codes.T]

    @functools.cached_property
    def labels(self) -> list[str]:
        return [":".join(variable_label(self.variables[i]) for i in term) for term in self.terms]

    @functools.cached_property
    def columns(self) -> list[str]:
        """The names that the variables have in a model frame."""
        return [column_label(variable) for variable in self.variables]

    @property
    def offsets(self) -> list[int]:
        return [i for i, v in enumerate(self.variables) if i >= self.has_response and _is_offset(v)]

    @property
    def term_sets(self) -> list[frozenset[str]]:
        """The terms in a form that can be compared between formulas."""
        return [frozenset(self.columns[i] for i in term) for term in self.terms]

    def without_response(self) -> Terms:
        if not self.has_response:
            return self
        return replace(
            self,
            formula=make_formula(self.formula.args[1:], attr(self.formula, ".Environment")),
            variables=self.variables[1:],
            codes=self.codes[1:],
            has_response=False,
            predvars=self.predvars and self.predvars[1:],
        )

    def spelt_out(self, kept: Iterable[int] | None = None) -> Call:
        """The formula as a plain sum of its terms, or of those at the positions `kept`."""
        terms = self.terms if kept is None else [self.terms[i] for i in kept]
        parts = [joined(":", (_guarded(self.variables[i]) for i in term)) for term in terms]
        right = joined("+", parts + [self.variables[i] for i in self.offsets] or [1.0])
        right = right if self.intercept else make_call("-", right, 1.0)
        return make_formula([*self.formula.args[:-1], right], attr(self.formula, ".Environment"))


def _is_offset(variable: Value) -> bool:
    return isinstance(variable, Call) and variable.head == "offset"


def _guarded(variable: Value) -> Value:
    loose = isinstance(variable, Call) and variable.head in ("|", "||")
    return make_call("(", variable) if loose else variable


class _Expansion:
    """Collects variables and the intercept while a right-hand side is turned into terms."""

    def __init__(self, allow_dot: bool) -> None:
        self.variables: dict[str, Value] = {}
        self.intercept = True
        self._allow_dot = allow_dot

    def register(self, variable: Value) -> int:
        key = deparse(variable)
        self.variables.setdefault(key, variable)
        return list(self.variables).index(key)

    def terms(self, expr: Value, adding: bool = True) -> list[Term]:
        if expr is None:
            return []
        if not isinstance(expr, Call | Symbol):
            if expr not in (0, 1):
                raise RError("invalid model formula in ExtractVars")
            self.intercept = (expr == 1) == adding
            return []
        if expr == DOT and not self._allow_dot:
            raise RError("'.' in formula and no 'data' argument")
        if isinstance(expr, Call) and expr.head in ("(", "+", "-") and len(expr.args) == 1:
            inner = self.terms(expr.args[0], adding != (expr.head == "-"))
            return [] if expr.head == "-" else inner
        if isinstance(expr, Call) and expr.head in ("+", "-", ":", "*", "/", "%in%", "^"):
            return list(dict.fromkeys(self._operation(expr, adding)))
        return [frozenset([self.register(expr)])]

    def _operation(self, expr: Call, adding: bool) -> list[Term]:
        left = self.terms(expr.args[0], adding)
        if expr.head == "^":
            return _power(left, expr.args[1])
        right = self.terms(expr.args[1], adding != (expr.head == "-"))
        crossed = [a | b for a in left for b in right]
        match expr.head:
            case "+":
                return left + right
            case "-":
                return [term for term in left if term not in right]
            case ":":
                return crossed
            case "*":
                return left + right + crossed
            case "/":
                return left + [term.union(*left) for term in right]
        return [term.union(*right) for term in left]


def _power(base: list[Term], exponent: Value) -> list[Term]:
    if not is_numeric(exponent) or as_int(exponent) <= 1:
        raise RError("invalid power in formula")
    terms = base
    for _ in range(min(as_int(exponent), len(base)) - 1):
        terms = list(dict.fromkeys(a | b for a in base for b in terms))
    return terms


_BINDING = {"+": 1, "-": 1, "*": 2, "/": 2, "%in%": 3, ":": 4, "^": 5}


def replace_dot(expr: Value, meaning: Value, in_calls: bool, binding: int = 0) -> Value:
    """Put `meaning` for each `.`, in brackets where it would bind more loosely than its place."""
    if expr == DOT:
        loose = isinstance(meaning, Call) and _BINDING.get(meaning.head or "", 9) < binding
        return make_call("(", meaning) if loose else meaning
    if not isinstance(expr, Call) or not (in_calls or expr.head in (*_BINDING, "(")):
        return expr
    binding = _BINDING.get(expr.head or "", 0) + (expr.head == "-")
    return Call(
        expr.fn, [replace_dot(a, meaning, in_calls, binding) for a in expr.args], expr.names
    )


def symbols_in(expr: Value, functions: bool = False) -> list[str]:
    """The names in an expression, in order and with repeats."""
    if isinstance(expr, Symbol):
        return [expr.name] if expr.name else []
    if not isinstance(expr, Call):
        return []
    parts = [expr.fn, *expr.args] if functions else expr.args
    return [name for part in parts for name in symbols_in(part, functions)]


def expand_formula(
    formula: Value,
    data_names: Sequence[str] | None = None,
    keep_order: bool = False,
    specials: Sequence[str] = (),
    allow_dot: bool = False,
) -> Terms:
    """The terms of a formula. `.` means those of `data_names` that are not in the response."""
    if not (isinstance(formula, Call) and formula.head == "~" and len(formula.args) in (1, 2)):
        raise RError("argument is not a valid model")
    *left, right = formula.args
    if data_names is not None:
        taken = symbols_in(left[0]) if left else []
        rest = [Symbol(name) for name in data_names if name not in taken]
        right = replace_dot(right, joined("+", rest or [1.0]), in_calls=False)
    expansion = _Expansion(allow_dot)
    for response in left:
        if not isinstance(response, Call | Symbol):
            raise RError("invalid term in model formula")
        expansion.register(response)
    terms = expansion.terms(right)
    variables = list(expansion.variables.values())
    terms = [term for term in terms if not any(_is_offset(variables[i]) for i in term)]
    return Terms(
        make_formula([*left, right], attr(formula, ".Environment")),
        variables,
        _codes(terms if keep_order else sorted(terms, key=len), len(variables)),
        expansion.intercept,
        bool(left),
        _special_positions(variables, specials),
    )


def _codes(terms: list[Term], variable_count: int) -> Ints:
    """A factor needs only contrasts where the rest of its term is already in the model."""
    codes = np.zeros((variable_count, len(terms)), np.int64)
    for position, term in enumerate(terms):
        for variable in term:
            rest = term - {variable}
            present = not rest or any(rest <= earlier for earlier in terms[:position])
            codes[variable, position] = BY_CONTRASTS if present else BY_INDICATORS
    return codes


def _special_positions(variables: list[Value], specials: Sequence[str]) -> Value:
    heads = [variable.head if isinstance(variable, Call) else None for variable in variables]
    found = {name: [i for i, head in enumerate(heads, 1) if head == name] for name in specials}
    return r_list({name: places or None for name, places in found.items()}) if specials else None
