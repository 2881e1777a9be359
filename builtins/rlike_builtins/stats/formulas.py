"""Making, printing and changing formulas and their terms."""

from dataclasses import replace

from rlike.printing import environment_text
from rlike.runtime import Context, Ints, Strings, builtin, call, generic, session, write_lines
from rlike.syntax import deparse, deparse_lines, parse_one
from rlike.values import (
    Call,
    Environment,
    RError,
    Symbol,
    Value,
    as_strings,
    attr,
    dimnames_of,
    dollar,
    drop_attrs,
    field,
    inherits,
    is_list,
    is_matrix,
    length,
    names_of,
    replace_attrs,
    subset,
    type_of,
)
from rlike_builtins.stats.formula_terms import (
    Terms,
    expand_formula,
    joined,
    make_formula,
    replace_dot,
)
from rlike_builtins.stats.model_tools import chosen_positions


def as_formula(x: Value, env: Environment | None = None) -> Call:
    """R's `as.formula`."""
    if not inherits(x, "formula"):
        plain = type_of(x) in ("character", "language")
        x = formula_default(x, env or session().global_env) if plain else call("formula", x)
    if not isinstance(x, Call):
        raise RError("invalid formula")
    return x


def terms_of(x: Value, data: Value = None) -> Terms:
    """The terms of a formula, a terms object or a fitted model."""
    if inherits(x, "formula") and not inherits(x, "terms"):
        return expand_formula(x, dimnames_of(data)[1] if is_matrix(data) else names_of(data))
    return Terms.from_r(x if inherits(x, "terms") else call("terms", x))


@generic("formula(x, ...)")
def formula() -> None:
    """The formula of a model, or one made from text.

    > formula(lm(mpg ~ ., mtcars[1:3]))
    mpg ~ cyl + disp
    """


@builtin("formula.default(x = NULL, env, ...)", aliases="formula.character")
def formula_method(ctx: Context, x: Value, env: Environment | None) -> Value:
    """A formula from text, a call, or the `formula`, `terms` or `call` of a list."""
    return formula_default(x, env or ctx.env)


def formula_default(x: Value, env: Environment) -> Value:
    if is_list(x):
        found = field(x, "formula") or field(x, "terms") or dollar(field(x, "call"), "formula")
        x = found or attr(x, "formula")
        x = call("eval", x, env) if isinstance(x, Symbol) else x
    if type_of(x) == "character":
        text = " ".join(as_strings(x))
        x = parse_one(text)
        if not isinstance(x, Call):
            raise RError(f"invalid formula {deparse(text)}: not a call")
    if not (isinstance(x, Call) and x.head == "~"):
        raise RError("invalid formula")
    return make_formula(x.args, attr(x, ".Environment") or env)


@builtin("formula.data.frame(x, env, ...)")
def formula_data_frame(ctx: Context, x: Value, env: Environment | None) -> Value:
    """The formula of a model frame; otherwise the first column on all the others."""
    if attr(x, "terms") is not None:
        return formula_default(attr(x, "terms"), ctx.env)
    if length(x) == 0:
        raise RError("cannot create a formula from a zero-column data frame")
    first, *rest = [Symbol(name) for name in names_of(x) or ()]
    return make_formula([first, joined("+", rest)] if rest else [first], env or ctx.env)


@builtin("as.formula(object, env)")
def as_formula_builtin(ctx: Context, x: Value, env: Environment | None) -> Value:
    """A formula from text or a call.

    > as.formula(paste("y ~", paste0("x", 1:3, collapse = " + ")))
    y ~ x1 + x2 + x3
    """
    return as_formula(x, env or ctx.env)


@builtin("reformulate(termlabels, response = NULL, intercept = TRUE, env)")
def reformulate(
    ctx: Context, labels: Value, response: Value, intercept: bool, env: Environment | None
) -> Value:
    """A formula from the names of its terms.

    > reformulate(c("a", "log(b)"), "y")
    y ~ a + log(b)
    """
    if type_of(labels) != "character" or length(labels) == 0:
        raise RError("'termlabels' must be a character vector of length at least one")
    right = parse_one("+".join(as_strings(labels)) + ("" if intercept else "- 1"))
    left = response
    if isinstance(response, str):
        try:
            left = parse_one(response)
        except RError:
            left = Symbol(response)
    return make_formula([right] if left is None else [left, right], env or ctx.env)


@builtin("print.formula(x, showEnv, ...)", visible=False)
def print_formula(x: Call, show_env: bool | None) -> Value:
    """Print a formula, with its environment unless that is the global one."""
    write_lines(deparse_lines(replace_attrs(x, {})))
    env = attr(x, ".Environment")
    wanted = env is not session().global_env if show_env is None else show_env
    if wanted and isinstance(env, Environment):
        write_lines([environment_text(env)])
    return x


@builtin("print.terms(x, ...)", visible=False)
def print_terms(x: Call) -> Value:
    """Print a terms object with all its attributes."""
    write_lines(deparse_lines(replace_attrs(x, {})))
    for name, value in drop_attrs(x, "class").items():
        write_lines([f'attr(,"{name}")'])
        call("print", value)
    return x


@builtin("`[.formula`(x, i)")
def subset_formula(x: Call, i: Value) -> Value:
    """Parts of a formula; the result is a formula if it starts with `~`."""
    part = subset(replace_attrs(x, {}), [i])
    if isinstance(part, Call) and part.head == "~":
        return make_formula(part.args, attr(x, ".Environment"))
    return part


@generic("terms(x, ...)")
def terms() -> None:
    """A formula expanded into its terms and variables.

    > labels(terms(y ~ a * b + c))
    [1] "a"   "b"   "c"   "a:b"
    """


@builtin(
    "terms.formula(x, specials = NULL, abb = NULL, data = NULL, neg.out = TRUE, keep.order = FALSE,"
    " simplify = FALSE, ..., allowDotAsName = FALSE)",
    ignores="abb neg.out",
)
def terms_formula(
    x: Value, specials: Strings, data: Value, keep_order: bool, simplify: bool, allow_dot: bool
) -> Value:
    """The terms of a formula; `data` gives the meaning of `.`."""
    names = dimnames_of(data)[1] if is_matrix(data) else names_of(data)
    expanded = expand_formula(x, names, keep_order, specials, allow_dot)
    return (replace(expanded, formula=expanded.spelt_out()) if simplify else expanded).to_r()


@builtin("terms.default(x, ...)", aliases="terms.terms")
def terms_default(x: Value) -> Value:
    """The terms that a model or a model frame carries."""
    found = x if inherits(x, "terms") else dollar(x, "terms") or attr(x, "terms")
    if found is None:
        raise RError("no terms component nor attribute")
    return found


@builtin("labels.terms(object, ...)")
def labels_of_terms(x: Value) -> Value:
    """The names of the terms."""
    return attr(x, "term.labels")


@builtin("update.formula(old, new, ...)")
def updated_formula(old: Value, new: Value) -> Call:
    """A formula in which `.` on either side stands for that side of `old`, simplified.

    > update(y ~ a + b, log(.) ~ . - b + c)
    log(y) ~ a + c
    """
    old, new = as_formula(old), as_formula(new)
    left = list(new.args[:-1] or old.args[:-1])
    if len(old.args) == len(new.args) == 2:
        left = [replace_dot(left[0], old.args[0], in_calls=True)]
    right = replace_dot(new.args[-1], old.args[-1], in_calls=True, binding=9)
    return expand_formula(make_formula([*left, right], attr(old, ".Environment"))).spelt_out()


@builtin("delete.response(termobj)")
def delete_response(x: Value) -> Value:
    """The terms without their response."""
    return Terms.from_r(x).without_response().to_r()


@builtin("drop.terms(termobj, dropx = NULL, keep.response = FALSE)")
def drop_terms(x: Value, dropped: Ints | None, keep_response: bool) -> Value:
    """The terms without those at the positions `dropx`."""
    if dropped is None:
        return x
    whole = Terms.from_r(x)
    whole = whole if keep_response else whole.without_response()
    kept = [i for i in range(len(whole.terms)) if i + 1 not in dropped]
    return expand_formula(whole.spelt_out(kept)).to_r()


@builtin("`[.terms`(termobj, i)")
def subset_terms(x: Value, chosen: Value) -> Value:
    """The terms that a subscript picks, with the same response."""
    whole = Terms.from_r(x)
    return expand_formula(whole.spelt_out(chosen_positions(chosen, whole.labels))).to_r()


@builtin("offset(object)")
def offset(x: Value) -> Value:
    """In a formula, a term whose coefficient is fixed at one."""
    return x


@builtin("asOneSidedFormula(object)")
def as_one_sided_formula(ctx: Context, x: Value) -> Value:
    """A formula of the form `~ expr`, from a name, text or an expression."""
    if isinstance(x, Call) and x.head == "~":
        if len(x.args) != 1:
            raise RError(f"formula '{deparse(x)}' must be of the form '~expr'")
        return x
    return make_formula([Symbol(x) if isinstance(x, str) else x], ctx.env)
