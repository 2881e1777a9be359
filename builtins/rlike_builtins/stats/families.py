"""Family objects: the error distribution and the link of a generalised linear model."""

from typing import Literal

from rlike.numerics.glm_families import DISTRIBUTIONS, LINKS, Distribution, Link
from rlike.runtime import Floats, as_function, builtin, call, match_arg, not_implemented, write
from rlike.syntax import deparse
from rlike.values import (
    MISSING,
    Environment,
    Function,
    Promise,
    RError,
    Value,
    Vector,
    as_floats,
    as_string,
    double,
    field,
    r_list,
    recycle,
)
from rlike_builtins.stats.bound_functions import bound_function

PROVIDES = "gaussian binomial poisson Gamma inverse.gaussian quasibinomial quasipoisson"
_DEFAULT_LINKS = {
    "gaussian": "identity",
    "binomial": "logit",
    "poisson": "log",
    "Gamma": "inverse",
    "inverse.gaussian": "1/mu^2",
    "quasibinomial": "logit",
    "quasipoisson": "log",
}


def distribution_of(family: Value) -> Distribution:
    return _named(as_string(field(family, "family")))


def _named(name: str) -> Distribution:
    if name not in _DEFAULT_LINKS:
        raise not_implemented(f"the family '{name}'")
    return DISTRIBUTIONS[name.removeprefix("quasi")]


def link_of(family: Value) -> Link:
    return LINKS[match_arg(field(family, "link"), list(LINKS))]


def as_family(given: Value, env: Environment) -> Value:
    """A family from itself, its function or its name."""
    family = call(as_function(given, env)) if isinstance(given, str | Function) else given
    if field(family, "family") is None:
        raise RError("'family' not recognized")
    return family


@builtin(".applyLink(x, link, part)")
def apply_link(x: Vector, link: str, part: Literal["apply", "inverse", "slope"]) -> Value:
    """The work behind a family's `linkfun`, `linkinv` and `mu.eta`."""
    return double(getattr(LINKS[match_arg(link, list(LINKS))], part)(as_floats(x)), **x.attrs)


@builtin(".familyVariance(mu, family)")
def family_variance(mu: Vector, name: str) -> Value:
    """The work behind a family's `variance`."""
    return double(_named(name).variance(as_floats(mu)), **mu.attrs)


@builtin(".familyDeviance(y, mu, wt, family)")
def family_deviance(y: Floats, mu: Floats, weights: Floats, name: str) -> Floats:
    """The work behind a family's `dev.resids`."""
    return recycle(weights, y.size) * _named(name).unit_deviance(y, recycle(mu, y.size))


def _link_functions(link: str) -> dict[str, Value]:
    if link not in LINKS:
        raise RError(f"\u2018{link}\u2019 link not recognised")
    parts = {"linkfun": ("mu", "apply"), "linkinv": ("eta", "inverse"), "mu.eta": ("eta", "slope")}
    return {
        name: bound_function(".applyLink", {argument: MISSING}, link=link, part=part)
        for name, (argument, part) in parts.items()
    }


@builtin("make.link(link)")
def make_link(link: str) -> Value:
    """A link function with its inverse and the derivative of that."""
    return r_list({**_link_functions(link), "name": link}, cls="link-glm")


def _declare_family(name: str, default: str) -> None:
    @builtin(f'{name}(link = "{default}")')
    def family(given: Promise) -> Value:
        """A family for `glm`, with its usual link or another, named with or without quotes."""
        link = deparse(given.expr)
        if link not in LINKS:
            link = as_string(field(given.force(), "name") or given.force())
        kind = name.removeprefix("quasi")
        parts = {
            "family": name,
            "link": link,
            **_link_functions(link),
            "variance": bound_function(".familyVariance", {"mu": MISSING}, family=kind),
            "dev.resids": bound_function(
                ".familyDeviance", dict.fromkeys(("y", "mu", "wt"), MISSING), family=kind
            ),
        }
        return r_list(parts, cls="family")


for _name, _default in _DEFAULT_LINKS.items():
    _declare_family(_name, _default)


@builtin("family(object, ...)", dispatch=True)
def family_of_model(model: Value) -> Value:
    """The family of a model; for a linear one, the normal."""
    return field(model, "family") or call("gaussian")


@builtin("print.family(x, ...)", visible=False)
def print_family(x: Value) -> Value:
    """Print the names of a family and its link."""
    write(f"\nFamily: {field(x, 'family')} \nLink function: {field(x, 'link')} \n\n")
    return x
