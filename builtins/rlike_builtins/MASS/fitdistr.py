"""Maximum-likelihood fits of univariate distributions."""

from collections.abc import Callable
from typing import Any

import numpy as np

from rlike.numerics.quantiles import interquartile_range
from rlike.runtime import Dots, Floats, as_function, builtin, call, session
from rlike.values import (
    MISSING,
    Function,
    RError,
    Value,
    as_float,
    as_floats,
    as_int,
    as_matrix,
    field,
    fields,
    is_list,
    is_numeric,
    length,
    matrix,
    names_of,
    r_list,
    to_r,
)
from rlike_builtins.stats.bound_functions import bound_function
from rlike_builtins.stats.covariance import sample_variance
from rlike_builtins.stats.log_likelihood import log_likelihood
from rlike_builtins.stats.model_tools import (
    floats_of,
    labelled,
    named_numbers,
    number_of,
    number_texts,
)


def _centre_and_spread(x: Floats, *names: str) -> dict[str, float]:
    return dict(zip(names, (float(np.median(x)), interquartile_range(x) / 2)))


def _weibull_start(x: Floats) -> dict[str, float]:
    if (x <= 0).any():
        raise RError("Weibull values must be > 0")
    shape = 1.2 / np.sqrt(sample_variance(np.log(x)))
    return {"shape": shape, "scale": np.exp(np.log(x).mean() + 0.572 / shape)}


def _gamma_start(x: Floats) -> dict[str, float]:
    if (x < 0).any():
        raise RError("gamma values must be >= 0")
    return {"shape": x.mean() ** 2 / sample_variance(x), "rate": x.mean() / sample_variance(x)}


def _negative_binomial_start(x: Floats) -> dict[str, float]:
    excess = sample_variance(x) - x.mean()
    return {"size": x.mean() ** 2 / excess if excess > 0 else 100.0, "mu": x.mean()}


_DENSITIES = {
    "beta": "dbeta",
    "cauchy": "dcauchy",
    "chi-squared": "dchisq",
    "exponential": "dexp",
    "f": "df",
    "gamma": "dgamma",
    "geometric": "dgeom",
    "log-normal": "dlnorm",
    "lognormal": "dlnorm",
    "logistic": "dlogis",
    "negative binomial": "dnbinom",
    "normal": "dnorm",
    "poisson": "dpois",
    "t": ".dScaledT",
    "weibull": "dweibull",
}
_STARTS: dict[str, Callable[[Floats], dict[str, float]]] = {
    "dweibull": _weibull_start,
    "dgamma": _gamma_start,
    "dnbinom": _negative_binomial_start,
    "dcauchy": lambda x: _centre_and_spread(x, "location", "scale"),
    "dlogis": lambda x: _centre_and_spread(x, "location", "scale"),
    ".dScaledT": lambda x: _centre_and_spread(x, "m", "s") | {"df": 10.0},
}


@builtin(".dScaledT(x, m, s, df, log = FALSE)")
def scaled_t_density(x: Floats, centre: float, scale: float, df: float, log: bool) -> Floats:
    """Student's density with a location and a scale."""
    logs = as_floats(call("dt", (x - centre) / scale, df, log=True)) - as_float(call("log", scale))
    return logs if log else np.exp(logs)


def _closed_form(density: str, x: Floats) -> dict[str, tuple[float, float]] | None:
    """Each estimate with its variance times the sample size, where formulas exist."""
    if density == "dlnorm" and (x <= 0).any():
        raise RError("need positive values to fit a log-Normal")
    if density == "dexp" and (x < 0).any():
        raise RError("Exponential values must be >= 0")
    x, suffix = (np.log(x), "log") if density == "dlnorm" else (x, "")
    mean, variance, chance = x.mean(), x.var(), 1 / (1 + x.mean())
    normal = {f"mean{suffix}": (mean, variance), f"sd{suffix}": (np.sqrt(variance), variance / 2)}
    return {
        "dnorm": normal,
        "dlnorm": normal,
        "dpois": {"lambda": (mean, mean)},
        "dexp": {"rate": (1 / mean, 1 / mean**2)},
        "dgeom": {"prob": (chance, chance**2 * (1 - chance))},
    }.get(density)


@builtin(".negativeLogLikelihood(parm, density, x, fixed)")
def negative_log_likelihood(par: Value, density: Function, x: Value, fixed: Value) -> float:
    """What `fitdistr` minimises."""
    parameters = Dots.of(fields(par) | fields(fixed))
    if "log" in density.formals:
        return -float(as_floats(call(density, x, parameters, log=True)).sum(dtype=np.longdouble))
    return -float(np.log(as_floats(call(density, x, parameters))).sum(dtype=np.longdouble))


def _by_search(
    x: Floats, density: Function, start: dict[str, Any], dots: Dots
) -> tuple[Value, Floats, float]:
    fixed = dots.without("lower", "upper", "method", "control").named()
    start = {name: as_float(to_r(value)) for name, value in start.items() if name not in fixed}
    if not set(start) <= set(density.formals):
        raise RError("'start' specifies names which are not arguments to 'densfun'")
    bounded = bool({"lower", "upper"} & set(dots.names))
    method = "L-BFGS-B" if bounded else "BFGS" if len(start) > 1 else "Nelder-Mead"
    options = dots.without(*fixed).with_defaults({"method": method, "hessian": True})
    if list(start) == ["shape", "rate"]:
        options = options.with_defaults({"control": {"parscale": [1.0, start["rate"]]}})
    objective = bound_function(
        "MASS:::.negativeLogLikelihood", {"parm": MISSING}, density=density, x=x, fixed=fixed
    )
    found = call("optim", named_numbers(start), objective, options)
    if number_of(found, "convergence") > 0:
        raise RError("optimization failed")
    return (
        field(found, "par"),
        as_matrix(call("solve", field(found, "hessian"))),
        -number_of(found, "value"),
    )


@builtin("fitdistr(x, densfun, start = NULL, ...)")
def fitdistr(sample: Value, family: Value, start: Value, dots: Dots) -> Value:
    """Fit a distribution, named or given by its density. `...` fixes parameters or sets bounds.

    > MASS::fitdistr(lh, "normal")$estimate
         mean        sd
    2.4000000 0.5458174
    """
    if not is_numeric(sample) or length(sample) == 0:
        raise RError("'x' must be a non-empty numeric vector")
    x = as_floats(sample)
    if not np.isfinite(x).all():
        raise RError("'x' contains missing or infinite values")
    name = _DENSITIES.get(family.lower(), "") if isinstance(family, str) else None
    if name == "":
        raise RError("unsupported distribution")
    density = as_function(
        family
        if name is None
        else session().search_path.resolve(("MASS::" if name[0] == "." else "") + name)
    )
    if exact := _closed_form(name or "", x):
        if start is not None:
            raise RError(
                f"supplying pars for the {str(family).capitalize()} distribution is not supported"
            )
        values, variances = np.array(list(exact.values())).T
        estimate: Value = labelled(values, exact)
        covariance, height = (
            np.diag(variances / x.size),
            -negative_log_likelihood(estimate, density, sample, None),
        )
    elif is_list(start) or name in _STARTS:
        estimate, covariance, height = _by_search(
            x, density, fields(start) or _STARTS[name or ""](x), dots
        )
    else:
        raise RError("'start' must be a named list")
    names = names_of(estimate)
    parts = {
        "estimate": estimate,
        "sd": labelled(np.sqrt(np.diag(covariance)), names),
        "vcov": matrix(covariance, names, names),
    }
    ending = {"n": x.size, "loglik": height} if exact else {"loglik": height, "n": x.size}
    return r_list(parts | ending, cls="fitdistr")


@builtin('print.fitdistr(x, digits = getOption("digits"), ...)', visible=False)
def print_fitdistr(x: Value, digits: int) -> Value:
    """Print the estimates above their standard errors."""
    texts = number_texts(np.r_[floats_of(x, "estimate"), floats_of(x, "sd")], digits)
    count, width = len(texts) // 2, len(texts[0]) + 2
    cells = np.array(
        [[f" {text}" for text in texts[:count]], [f"({text})" for text in texts[count:]]]
    )

    def margin(name: str) -> str:
        return " " * (1 + min(max(width - len(name), 0) // 2, 6))

    names = [margin(name) + name for name in names_of(field(x, "estimate")) or ()]
    names = [name + margin(name) for name in names]
    call("print", matrix(cells, ["", ""], names), quote=False)
    return x


@builtin("coef.fitdistr(object, ...)")
def coef_fitdistr(fit: Value) -> Value:
    """The estimated parameters."""
    return field(fit, "estimate")


@builtin("vcov.fitdistr(object, ...)")
def vcov_fitdistr(fit: Value) -> Value:
    """The inverse of the observed information."""
    return field(fit, "vcov")


@builtin("logLik.fitdistr(object, ...)")
def log_lik_fitdistr(fit: Value) -> Value:
    """The maximised log-likelihood."""
    return log_likelihood(
        number_of(fit, "loglik"), length(field(fit, "estimate")), as_int(field(fit, "n"))
    )


@builtin("nobs.fitdistr(object, ...)")
def nobs_fitdistr(fit: Value) -> Value:
    """The size of the sample."""
    return field(fit, "n")
