"""`<-`, `=` and `<<-`, to a name or through replacement functions."""

from __future__ import annotations

from collections.abc import Callable, Sequence

from rlike.runtime.arguments import Argument, Tags, as_tags
from rlike.runtime.calls import apply_function
from rlike.runtime.compiler import FORMS, Place, compile_expr, form, redefined, with_visibility
from rlike.runtime.errors import UnknownName, as_r_error
from rlike.runtime.forms.call import ArgumentMaker, compile_arguments, compile_callee
from rlike.runtime.forms.in_place import store, unshared
from rlike.runtime.forms.indexing import compile_subscript, has_plain_subscripts, member_name
from rlike.runtime.interpreter import session
from rlike.values import Call, Environment, Promise, RError, Symbol, Value, Vector, names_of
from rlike.values.model import Code

_TEMPORARY = Symbol("*tmp*")


def _name_of(expr: Value) -> str | None:
    return expr.name if isinstance(expr, Symbol) else expr if isinstance(expr, str) else None


@form("<-", "=", "<<-")
def _assignment(call: Call, place: Place) -> Code | None:
    if len(call.args) != 2:
        return None
    target, source = call.args
    name, value = _name_of(target), compile_expr(source)
    if name and name in FORMS and isinstance(source, Call) and source.head == "function":
        redefined.add(name)
    if not name:
        code = _replacement(call, value)
    else:
        code = _to_enclosing(name, value) if call.head == "<<-" else _to_local(name, value)
    return with_visibility(code, place, False)


def _to_local(name: str, source: Code) -> Code:
    def run(env: Environment) -> Value:
        value = source(env)
        if env.locked is None:
            env.vars[name] = value
        else:
            env.set(name, value)
        return value

    return run


def _enclosing_owner(name: str, env: Environment) -> Environment:
    owner = env.parent.owner(name) if env.parent else None
    if owner is not None and (owner.name == "base" or owner.name.startswith("package:")):
        raise RError(f"cannot change value of locked binding for '{name}'")
    return owner or session().global_env


def _to_enclosing(name: str, source: Code) -> Code:
    def run(env: Environment) -> Value:
        value = source(env)
        _enclosing_owner(name, env).set(name, value)
        return value

    return run


def _failing(message: str, call: Call) -> Code:
    def run(env: Environment) -> Value:
        raise RError(message).locate(call)

    return run


class _Step:
    """One layer of a target such as `names(x$a)[2]`: how to read it, and how to write it back."""

    def __init__(self, call: Call) -> None:
        self.getter_call = Call(call.fn, [_TEMPORARY, *call.args[1:]], call.names)
        names = [*(call.names or [None] * len(call.args)), "value"]
        self.setter_call = Call(
            _setter_name(call.fn), [*self.getter_call.args, Symbol("value")], names
        )
        self.getter = compile_callee(self.getter_call)
        self.setter = compile_callee(self.setter_call)
        member = member_name(call) if call.head in ("$", "@") else None
        rest = call.args[1:] if member is None else [member]
        self.make_arguments: ArgumentMaker = compile_arguments(rest, names[1:-1])

    def get(self, whole: Value, args: Sequence[Argument], tags: Tags, env: Environment) -> Value:
        args = [Promise.of(whole, _TEMPORARY), *args]
        return apply_function(self.getter(env), args, tags and (None, *tags), self.getter_call, env)

    def set(
        self, whole: Value, args: Sequence[Argument], tags: Tags, part: Value, env: Environment
    ) -> Value:
        names = as_tags([None, *(tags or [None] * len(args)), "value"])
        args = [Promise.of(whole, _TEMPORARY), *args, Promise.of(part, part)]
        return apply_function(self.setter(env), args, names, self.setter_call, env)


def _setter_name(fn: Value) -> Value:
    if isinstance(fn, Call) and fn.head in ("::", ":::"):
        return Call(fn.fn, [fn.args[0], _setter_name(fn.args[1])])
    return Symbol(f"{_name_of(fn)}<-")


def _replacement(call: Call, source: Code) -> Code:
    layers: list[Call] = []
    root = call.args[0]
    while isinstance(root, Call) and root.args:
        layers.insert(0, root)
        root = root.args[0]
    name = _name_of(root)
    if not layers:
        return _failing("invalid (do_set) left-hand side to assignment", call)
    if not name:
        return _failing("target of assignment expands to non-language object", call)
    steps = [_Step(layer) for layer in layers]
    is_local = call.head != "<<-"
    read = compile_expr(Symbol(name))

    def general(value: Value, env: Environment, indices: Sequence[Value] | None) -> None:
        owner = env if is_local else _enclosing_owner(name, env)
        current = session()
        outer, current.current_call = current.current_call, call
        try:
            owner.set(name, _rebuilt(read(owner), steps, value, env, indices))
        except Exception as fault:
            error = as_r_error(fault).locate(call)
            # R reports the whole assignment, unless a method written for a class failed.
            if any(error.call is step.setter_call for step in steps) or (
                isinstance(error, UnknownName) and error.name == name
            ):
                error.call = call
            raise error  # noqa: B904
        finally:
            current.current_call = outer

    def run(env: Environment) -> Value:
        value = source(env)
        general(value, env, None)
        return value

    return _in_place(name, layers, source, general, is_local) or run


def _rebuilt(
    whole: Value, steps: list[_Step], value: Value, env: Environment, last: Sequence[Value] | None
) -> Value:
    """`whole` with the part that the steps lead to replaced. `last` has the final subscripts."""
    step, deeper = steps[0], steps[1:]
    args, tags = step.make_arguments(env) if deeper or last is None else (last, None)
    if deeper:
        value = _rebuilt(step.get(whole, args, tags, env), deeper, value, env, last)
    return step.set(whole, args, tags, value, env)


def _in_place(
    name: str,
    layers: list[Call],
    source: Code,
    general: Callable[[Value, Environment, Sequence[Value]], None],
    is_local: bool,
) -> Code | None:
    """Code for `x[i] <- v` and `x$a$b[i] <- v` that avoids the copy where it can."""
    *outer, last = layers
    members = [member_name(layer) if layer.head == "$" else None for layer in outer]
    if last.head not in ("[", "[[") or not has_plain_subscripts(last) or None in members:
        return None
    codes = [compile_subscript(expr) for expr in last.args[1:]]
    only = codes[0] if len(codes) == 1 else None
    one_element = last.head == "[["

    def run(env: Environment) -> Value:
        value = source(env)
        indices = (only(env),) if only else [code(env) for code in codes]
        owner = env if is_local else _enclosing_owner(name, env)
        if name in owner.vars and owner.locked is None:
            vector = unshared(owner.vars, name)
            for member in members:
                vector = _unshared_member(vector, member)
            if vector is not None and store(vector, indices, value, one_element):
                return value
        general(value, env, indices)
        return value

    return run


def _unshared_member(whole: Vector | None, name: str | None) -> Vector | None:
    if whole is None or whole.kind != "list" or "class" in whole.attrs:
        return None
    names = names_of(whole) or []
    return unshared(whole.data, names.index(name)) if name in names and name else None
