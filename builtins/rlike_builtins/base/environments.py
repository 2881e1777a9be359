"""Environments and the variables in them."""

from collections.abc import MutableSet

from rlike.runtime import (
    Builtin,
    Context,
    LazyDots,
    Strings,
    builtin,
    call,
    call_function,
    invalid,
    session,
)
from rlike.runtime.compiler import compile_expr
from rlike.runtime.errors import MissingArgument, UnknownName
from rlike.values import (
    MISSING,
    Closure,
    Environment,
    Function,
    Missing,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    as_int,
    as_string,
    as_strings,
    attr,
    box,
    character,
    collation_key,
    element,
    fields,
    is_list,
    is_numeric,
    length,
    mode_of,
    r_list,
    replace_attrs,
    set_attr,
    type_of,
    warning,
)
from rlike.values.model import ActiveBinding


def as_environment(x: Value, caller: Environment) -> Environment:
    """An environment, given as itself, as a list, or by its place or name on the search path."""
    if isinstance(x, Environment):
        return x
    path = session().search_path
    if is_list(x):
        return Environment(path.empty_env, dict(fields(x)))
    chain = path.environments()
    if type_of(x) == "character":
        names = as_strings(call("search"))
        if as_string(x) not in names:
            raise RError(f'no item called "{as_string(x)}" on the search list')
        return chain[names.index(as_string(x))]
    if not is_numeric(x):
        raise RError("invalid object for 'as.environment'")
    if as_int(x) != -1 and not 1 <= as_int(x) <= len(chain):
        raise invalid("pos")
    return caller if as_int(x) == -1 else chain[as_int(x) - 1]


def _chosen(ctx: Context, position: Value, envir: Value) -> Environment:
    return as_environment(position if envir is MISSING else envir, ctx.env)


@builtin("as.environment(x)", primitive=True)
def to_environment(ctx: Context, x: Value) -> Environment:
    """The environment at a place on the search path, or one made from a list."""
    return as_environment(x, ctx.env)


@builtin("new.env(hash = TRUE, parent, size = 29L)", ignores="hash size")
def new_env(ctx: Context, parent: Environment | None) -> Environment:
    """A new, empty environment: a table of variables that is not copied on assignment.

    > counts <- new.env()
    > counts$a <- 1
    > ls(counts)
    [1] "a"
    """
    return Environment(parent or ctx.env)


@builtin("globalenv()")
def global_env() -> Environment:
    """The workspace."""
    return session().global_env


@builtin("topenv(envir, matchThisEnv = NULL)", refuses="matchThisEnv")
def top_env(ctx: Context, start: Environment | None) -> Environment:
    """The workspace or package that an environment lies in."""
    env: Environment | None = start or ctx.env
    while env is not None and not env.name:
        env = env.parent
    return env if env is not None and env.parent is not None else session().global_env


@builtin("as.list.environment(x, all.names = FALSE, sorted = FALSE, ...)")
def environment_as_list(env: Environment, everything: bool, in_order: bool) -> Vector:
    """The variables as a list. Unless sorted, a function's own come before its arguments."""
    names = [name for name in env.vars if everything or not name.startswith(".")]
    if in_order:
        names.sort(key=collation_key)
    elif env.frame is not None:
        formals = env.frame.function.formals
        names = [n for n in names[::-1] if n not in formals] + [n for n in names if n in formals]
    return r_list({name: env.get(name) for name in names if name != "..."})


@builtin("emptyenv()")
def empty_env() -> Environment:
    """The environment that holds nothing and has no parent."""
    return session().search_path.empty_env


@builtin("baseenv()")
def base_env() -> Environment:
    """The environment of the base package."""
    return session().search_path.base_env


@builtin("environment(fun = NULL)")
def environment(ctx: Context, fun: Value) -> Value:
    """The environment of a function or formula, or the current one."""
    if isinstance(fun, Builtin):
        return None if fun.primitive else session().search_path.load(fun.package)
    if isinstance(fun, Closure):
        return fun.env
    return ctx.env if fun is None else attr(fun, ".Environment")


@builtin("`environment<-`(fun, value)")
def set_environment(fun: Value, value: Value) -> Value:
    """Change where a function or formula looks up its free variables."""
    if value is not None and not isinstance(value, Environment):
        raise RError("replacement object is not an environment")
    if isinstance(fun, Closure) and value is not None:
        return replace_attrs(Closure(fun.formals, fun.body, value, fun.source), fun.attrs)
    return set_attr(fun, ".Environment", value)


@builtin("environmentName(env)")
def environment_name(env: Value) -> Value:
    """The name of a package's environment or of the workspace."""
    if not isinstance(env, Environment):
        return character([])
    return attr(env, "name") or env.name.removeprefix("package:")


@builtin("parent.env(env)")
def parent_env(env: Environment) -> Environment:
    """The environment that encloses this one."""
    if env.parent is None:
        raise RError("the empty environment has no parent")
    return env.parent


@builtin("`parent.env<-`(env, value)")
def set_parent_env(env: Environment, value: Environment) -> Environment:
    """Change the environment that encloses this one."""
    ancestor: Environment | None = value
    while ancestor is not None:
        if ancestor is env:
            raise RError("cycles in parent chains are not allowed")
        ancestor = ancestor.parent
    env.parent = value
    return env


def _variable_name(name: Value) -> str:
    if type_of(name) not in ("character", "symbol") or not as_string(name):
        raise RError("invalid first argument")
    return as_string(name)


def _holder(name: str, env: Environment | None, mode: str, inherit: bool) -> Environment | None:
    wanted = "numeric" if mode in ("integer", "double") else mode
    while env is not None:
        if name in env.vars and (mode == "any" or mode_of(env.get(name)) == wanted):
            return env
        env = env.parent if inherit else None
    return None


@builtin("assign(x, value, pos = -1, envir, inherits = FALSE, ...)", visible=False)
def assign(
    ctx: Context, name: Value, value: Value, position: Value, envir: Value | Missing, inherit: bool
) -> Value:
    """Give a value to the variable whose name is in a string.

    > assign(paste0("fit", 1), 10)
    > fit1
    [1] 10
    """
    env = _chosen(ctx, position, envir)
    if inherit:
        env = env.owner(_variable_name(name)) or session().global_env
    env.set(_variable_name(name), value)
    return value


@builtin("delayedAssign(x, value, eval.env, assign.env)", visible=False)
def delayed_assign(
    ctx: Context, name: str, value: Promise, source: Environment | None, target: Environment | None
) -> None:
    """Bind a name to an expression that is evaluated on first use."""
    (target or ctx.env).set(name, Promise(value.expr, compile_expr(value.expr), source or ctx.env))


@builtin('get(x, pos = -1L, envir, mode = "any", inherits = TRUE)')
def get(
    ctx: Context, x: Value, position: Value, envir: Value | Missing, mode: str, inherit: bool
) -> Value:
    """The value of the variable whose name is in a string."""
    name = _variable_name(x)
    holder = _holder(name, _chosen(ctx, position, envir), mode, inherit)
    if holder is None:
        if mode != "any":
            raise RError(f"object '{name}' of mode '{mode}' was not found")
        raise UnknownName(name)
    if holder.vars[name] is MISSING:
        raise MissingArgument(name)
    return holder.get(name)


@builtin('get0(x, envir = -1L, mode = "any", inherits = TRUE, ifnotfound = NULL)')
def get0(ctx: Context, x: Value, envir: Value, mode: str, inherit: bool, fallback: Value) -> Value:
    """The value of a variable, or `ifnotfound`."""
    holder = _holder(_variable_name(x), as_environment(envir, ctx.env), mode, inherit)
    return fallback if holder is None else holder.get(_variable_name(x))


@builtin('mget(x, envir = -1L, mode = "any", ifnotfound, inherits = FALSE)')
def mget(
    ctx: Context, names: Strings, envir: Value, mode: str, fallback: Vector | None, inherit: bool
) -> Value:
    """The values of several variables, as a list."""
    values = []
    for i, name in enumerate(names):
        value = get0(ctx, name, envir, mode, inherit, MISSING)
        if value is MISSING and not length(fallback):
            raise RError(f"value for \u2018{name}\u2019 not found", bare=True)
        values.append(element(box(fallback), i % length(fallback)) if value is MISSING else value)
    return r_list(values, names=character(names))


@builtin('exists(x, where = -1, envir, frame, mode = "any", inherits = TRUE)', refuses="frame")
def exists(
    ctx: Context, x: Value, where: Value, envir: Value | Missing, mode: str, inherit: bool
) -> bool:
    """Whether there is a variable of that name."""
    return _holder(_variable_name(x), _chosen(ctx, where, envir), mode, inherit) is not None


@builtin(
    "ls(name, pos = -1L, envir, all.names = FALSE, pattern, sorted = TRUE)",
    aliases="objects",
    ignores="sorted",
)
def ls(
    ctx: Context,
    name: Value | Missing,
    position: Value,
    envir: Value | Missing,
    everything: bool,
    pattern: str | None,
) -> Value:
    """The names of the variables in the workspace, or in another environment."""
    env = _chosen(ctx, position if name is MISSING else name, envir)
    names = sorted((n for n in env.vars if everything or not n.startswith(".")), key=collation_key)
    return character(names) if pattern is None else call("grep", pattern, names, value=True)


@builtin(
    "rm(..., list = character(), pos = -1, envir, inherits = FALSE)",
    visible=False,
    aliases="remove",
)
def remove(
    ctx: Context, given: LazyDots, listed: Value, pos: Value, envir: Value | Missing, inherit: bool
) -> None:
    """Remove variables; `rm(list = ls())` removes them all."""
    if not all(isinstance(expr, Symbol | str) for expr in given.exprs):
        raise RError("... must contain names or character strings")
    if listed is not None and type_of(listed) != "character":
        raise RError("invalid first argument")
    env = _chosen(ctx, pos, envir)
    for name in as_strings(listed) + [as_string(expr) for expr in given.exprs]:
        holder = _holder(name, env, "any", inherit)
        if holder is None:
            warning(f"object '{name}' not found")
        elif holder.locked and "" in holder.locked:
            raise RError("cannot remove bindings from a locked environment")
        else:
            del holder.vars[name]


@builtin("list2env(x, envir = NULL, parent, ...)")
def list2env(
    ctx: Context, x: Vector, envir: Environment | None, parent: Environment | None
) -> Environment:
    """Copy the elements of a list into an environment."""
    env = envir or Environment(parent or ctx.env)
    for name, value in fields(x).items():
        env.set(name, value)
    return env


def _locks(env: Environment) -> MutableSet[str]:
    if env.locked is None:
        env.locked = set()
    return env.locked


@builtin("lockBinding(sym, env)", visible=False)
def lock_binding(name: str, env: Environment) -> None:
    """Forbid changes to a variable."""
    if name not in env.vars:
        raise RError(f'no binding for "{name}"')
    _locks(env).add(name)


@builtin("unlockBinding(sym, env)", visible=False)
def unlock_binding(name: str, env: Environment) -> None:
    """Allow changes to a variable again."""
    _locks(env).discard(name)


@builtin("bindingIsLocked(sym, env)")
def binding_is_locked(name: str, env: Environment) -> bool:
    """Whether changes to a variable are forbidden."""
    return name in (env.locked or ())


@builtin("lockEnvironment(env, bindings = FALSE)", visible=False)
def lock_environment(env: Environment, bindings: bool) -> None:
    """Forbid new variables in an environment, and changes too if asked."""
    for name in ["", *(env.vars if bindings else ())]:
        _locks(env).add(name)


@builtin("environmentIsLocked(env)")
def environment_is_locked(env: Environment) -> bool:
    """Whether new variables are forbidden in an environment."""
    return binding_is_locked("", env)


@builtin("makeActiveBinding(sym, fun, env)", visible=False)
def make_active_binding(name: str, fun: Function, env: Environment) -> None:
    """Make a variable that calls a function: with no argument when read, with the value when set.

    > makeActiveBinding("answer", function() 42, environment())
    > answer
    [1] 42
    """
    if name in env.vars and env.active_binding(name) is None:
        raise RError("symbol already has a regular binding")
    _locks(env)  # Assignments take the checked path only in an environment that may have locks.
    ActiveBinding(name, lambda values: call_function(fun, values)).install(env)


@builtin("bindingIsActive(sym, env)")
def binding_is_active(name: str, env: Environment) -> bool:
    """Whether a variable was made by `makeActiveBinding`."""
    return env.active_binding(name) is not None
