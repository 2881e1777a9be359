"""Builtins: Python functions declared with an R signature. See docs/architecture.md."""

from __future__ import annotations

import inspect
import re
import typing
from collections.abc import Callable, Mapping, Sequence
from functools import cached_property
from typing import Any, TypeVar

from rlike.runtime.arguments import (
    Argument,
    Dots,
    LazyDots,
    Matching,
    Tags,
    as_written,
    expr_of,
    forced,
    match_arguments,
    matched_call,
)
from rlike.runtime.calls import Dispatch
from rlike.runtime.compiler import compile_expr, lookup_function
from rlike.runtime.converters import conversion_for
from rlike.runtime.diagnosis import FailedCall
from rlike.runtime.dispatch import as_promises, find_method, next_method, use_method
from rlike.runtime.errors import (
    TOO_DEEP,
    InternalError,
    MissingArgument,
    as_r_error,
    not_implemented,
)
from rlike.runtime.interpreter import session
from rlike.runtime.packages import definitions
from rlike.syntax import deparse, parse_one
from rlike.values import (
    MISSING,
    Call,
    Environment,
    Function,
    Promise,
    RError,
    Symbol,
    Value,
    Vector,
    dispatch_classes,
    explicit_class,
    fields,
    identical,
    to_r,
    unbox,
)

_Body = TypeVar("_Body", bound=Callable[..., Any])
_SIGNATURE = re.compile(r"\s*(?:`([^`]+)`|([^\s(]+))(\(.*\))\s*", re.DOTALL)
# Unlike calls of closures, these use the C stack: about 2 KB each, of the usual 8 MB.
_MAX_NESTING = 2500
_FUNCTION_TYPES = (Function, Function | None)
_PURE = frozenset({"c", "list", "numeric", "character", "integer", "rep", *"+-*/^:("})


class Context:
    """The call that a builtin is serving. A parameter of this type has no R formal."""

    __slots__ = ("args", "builtin", "call", "dispatch", "env", "matching", "outer", "scope", "tags")

    builtin: Builtin
    args: Sequence[Argument]
    tags: Tags
    matching: Matching
    call: Call
    env: Environment  # the caller's
    dispatch: Dispatch | None
    outer: Call | None  # the call that was running before this one
    scope: Environment | None

    def argument(self, name: str) -> Argument:
        """The argument as it was passed, to hand on with its expression; `MISSING` if none."""
        slot = self.matching.slots[self.builtin.names.index(name)]
        return MISSING if slot is None else self.args[slot]

    def missing(self, name: str) -> bool:
        return self.argument(name) is MISSING

    def expr(self, name: str) -> Value:
        """R's `substitute(name)`."""
        return expr_of(self.argument(name))

    def label(self, name: str) -> str:
        """R's `deparse1(substitute(name))`."""
        return deparse(self.expr(name))

    def matched_call(self) -> Call:
        return matched_call(
            self.call.fn, self.builtin.names, as_written(self.args, self.call), self.tags
        )

    @property
    def generic(self) -> str:
        """R's `.Generic`: in a method for a group, the operator or function that was called."""
        return self.dispatch.generic if self.dispatch else self.builtin.name.partition(".")[0]

    def next_method(self) -> Value:
        """R's `NextMethod()`."""
        dispatch = self.dispatch
        if dispatch is None:
            classes = dispatch_classes(forced(self.args[0]))
            own = self.builtin.name.removeprefix(self.generic + ".")
            start = classes.index(own) + 1 if own in classes else 0
            dispatch = Dispatch(self.generic, None, classes[start:])
        return next_method(dispatch, self.args, self.tags, self.call, self.env)

    def dots(self) -> LazyDots:
        extra, tags = self.matching.extra, self.tags
        return LazyDots([self.args[i] for i in extra], tags and [tags[i] for i in extra])

    def default(self, name: str) -> Value:
        """Evaluate a formal's default, which may refer to the other arguments."""
        if self.scope is None:
            self.scope = scope = Environment(session().search_path.library)
            for formal, default in self.builtin.formals.items():
                given = self.dots() if formal == "..." else self.argument(formal)
                if given is MISSING and default is not MISSING:
                    given = Promise(default, compile_expr(default), scope)
                scope.vars[formal] = given
        try:
            return self.scope.get(name)
        except RError as error:
            error.needs_explaining = True  # The user did not write the default.
            raise


# Gives the value of one Python parameter.
Getter = Callable[[Context], Any]


class Builtin(Function):
    def __init__(
        self,
        signature: str,
        body: Callable[..., Any],
        *,
        visible: bool | None = True,
        dispatch: bool | str = False,
        primitive: bool = False,
        ignores: str = "",
        refuses: str = "",
    ) -> None:
        parts = _SIGNATURE.fullmatch(signature)
        if parts is None:
            raise ValueError(f"not an R signature: {signature}")
        self.name: str = parts[1] or parts[2]
        self.parameter_text: str = parts[3]
        self.package = body.__module__.split(".")[1]
        self.body = body
        self.visible = visible
        self.dispatches = bool(dispatch)
        self.group = dispatch if isinstance(dispatch, str) else None
        self.primitive = primitive
        self.ignores, self.refuses = ignores.split(), refuses.split()
        # An optional short cut for calls with one unnamed argument. It returns None to decline.
        self.quick: Callable[[Any], Value] | None = None
        self._matchings: dict[object, Matching] = {}

    @cached_property
    def formals(self) -> Mapping[str, Value]:
        definition = parse_one(f"function{self.parameter_text} NULL")
        assert isinstance(definition, Call)
        return fields(definition.args[0])

    @cached_property
    def names(self) -> list[str]:
        return list(self.formals)

    @cached_property
    def _types(self) -> list[Any]:
        hints = typing.get_type_hints(self.body)
        return [hints[name] for name in inspect.signature(self.body).parameters]

    @cached_property
    def eager(self) -> bool:
        """Whether a caller may pass values in place of promises."""
        if any(kind in (Promise, LazyDots) for kind in self._types):
            return False
        wants_exprs = any(kind in (Context, Dots, *_FUNCTION_TYPES) for kind in self._types)
        return self.primitive or not (wants_exprs or not all(map(_is_fixed, self.formals.values())))

    @cached_property
    def getters(self) -> list[Getter]:
        takes_dots = any(kind in (Dots, LazyDots) for kind in self._types)
        skipped = [*self.ignores, *self.refuses, *([] if takes_dots else ["..."])]
        wanted = [name for name in self.names if name not in skipped]
        if len(wanted) != sum(kind is not Context for kind in self._types):
            raise TypeError(f"{self.body.__name__} needs one parameter for each of {wanted}")
        formals = iter(wanted)
        return [
            (lambda ctx: ctx) if kind is Context else self._getter(next(formals), kind)
            for kind in self._types
        ]

    def _getter(self, name: str, kind: Any) -> Getter:
        if (name == "...") != (kind in (Dots, LazyDots)):
            raise TypeError(f"{self.body.__name__}: `...` and only `...` takes Dots, not {name}")
        if name == "...":
            return Context.dots if kind is LazyDots else _forced_dots
        if kind is Promise:
            return lambda ctx: _promise_for(ctx, name)
        position = self.names.index(name)
        convert, allows_none, allows_missing = conversion_for(kind)
        default = _default_getter(name, self.formals[name], allows_none, allows_missing)
        force = _function_named if kind in _FUNCTION_TYPES else None

        def get(ctx: Context) -> Any:
            slot = ctx.matching.slots[position]
            value = MISSING if slot is None else ctx.args[slot]
            if isinstance(value, Promise):
                value = force(value, ctx.env) if force else value.force()
            elif value is MISSING:
                value = default(ctx)
            if convert is None or (value is None and allows_none) or value is MISSING:
                return value
            return convert(value, name, ctx.env)

        return get

    def match(self, args: Sequence[Argument], tags: Tags) -> Matching:
        key = tags or len(args)
        if key not in self._matchings:
            self._matchings[key] = match_arguments(self.names, args, tags)
        return self._matchings[key]

    def first_argument(self, args: Sequence[Argument], tags: Tags) -> Value:
        """The value to dispatch on: that of the first formal, else the first one given."""
        position = 0
        if tags and self.names[0] != "...":
            position = match_arguments([self.names[0], "..."], args, tags).slots[0] or 0
        return forced(args[position]) if args else None

    def apply(
        self,
        args: Sequence[Argument],
        tags: Tags,
        call: Call,
        env: Environment,
        dispatch: Dispatch | None = None,
    ) -> Value:
        current = session()
        outer, current.current_call = current.current_call, call
        current.builtin_depth += 1
        try:
            if current.builtin_depth > _MAX_NESTING:
                raise RError(TOO_DEEP, bare=True)
            # Being reached as the last `NextMethod` is the one way past a builtin's own dispatch.
            if self.dispatches and (dispatch is None or dispatch.generic != self.name):
                classes = explicit_class(self.first_argument(args, tags))
                method = classes and find_method(self.name, classes, env, self.group)
                if method:
                    args = as_promises(args, call)
                    if self.group == "Summary" and "na.rm" not in (tags or ()):
                        args, tags = [*args, False], (*(tags or [None] * len(args)), "na.rm")
                    return method.apply(args, tags, call, env)
            ctx = Context()
            ctx.builtin, ctx.args, ctx.tags, ctx.matching = self, args, tags, self.match(args, tags)
            ctx.call, ctx.env, ctx.dispatch, ctx.outer, ctx.scope = call, env, dispatch, outer, None
            for name in self.refuses:
                _refuse(ctx, name)
            result = self.body(*[get(ctx) for get in self.getters])
            if self.visible is not None:
                current.visible = self.visible
            return unbox(result) if type(result) is Vector else to_r(result)
        except Exception as fault:
            error = as_r_error(fault)
            if error.needs_explaining and not error.signalled:
                error = self._explained(error, args, tags)
            error.needs_explaining = False
            error.locate(call).stack.append(call)
            if error is fault:
                raise
            raise error from fault
        finally:
            current.current_call = outer
            current.builtin_depth -= 1

    def _explained(self, error: RError, args: Sequence[Argument], tags: Tags) -> RError:
        matching = self._matchings.get(tags or len(args))
        # A fault in an argument's own code is not that of the function which wanted its value.
        if matching is None or any(arg is promise for promise in error.promises for arg in args):
            return error
        given: dict[str, Argument] = {}
        for name, slot in zip(self.names, matching.slots):
            if name == "...":
                for number, at in enumerate(matching.extra, 1):
                    given[(tags and tags[at]) or f"..{number}"] = args[at]
            else:
                given[name] = MISSING if slot is None else args[slot]
        failed = FailedCall(given, self.formals, direct=not error.stack)
        if isinstance(error, InternalError):
            class_name = self._method_class()
            return (failed.wrong_class(class_name) if class_name else None) or error
        error.failed_call = failed
        return error

    def _method_class(self) -> str | None:
        """The class in the name, if this is a method for a class that prints in its own way."""
        methods = session().search_path.methods.vars
        suffixes = (self.name[dot.end() :] for dot in re.finditer(r"\.", self.name))
        return next((suffix for suffix in suffixes if f"print.{suffix}" in methods), None)


class Generic(Builtin):
    """A function that only dispatches, like R's `function(x, ...) UseMethod("f")`."""

    eager = False

    def apply(
        self,
        args: Sequence[Argument],
        tags: Tags,
        call: Call,
        env: Environment,
        dispatch: Dispatch | None = None,
    ) -> Value:
        try:
            if not args and self.names[0] != "..." and self.formals[self.names[0]] is MISSING:
                raise MissingArgument(self.names[0])
            if dispatch is not None and dispatch.generic == self.name:
                raise not_implemented(f"a default method for '{self.name}'")
            return use_method(self.name, self.first_argument(args, tags), args, tags, call, env)
        except Exception as fault:
            error = as_r_error(fault).locate(call)
            if error.call is not None and error.call.head == "UseMethod" and not error.stack:
                given = {self.names[0]: self.first_argument(args, tags)}
                error.failed_call = FailedCall(given, {}, direct=True)
            raise error  # noqa: B904


def _is_fixed(default: Value) -> bool:
    """Whether a default is the same in every call."""
    if isinstance(default, Call):
        return default.head in _PURE and all(map(_is_fixed, default.args))
    return default is MISSING or not isinstance(default, Symbol)


def _default_getter(name: str, expr: Value, allows_none: bool, allows_missing: bool) -> Getter:
    if expr is MISSING:
        if allows_missing or allows_none:
            return lambda ctx: MISSING if allows_missing else None
        return lambda ctx: _raise_missing(name)
    if not _is_fixed(expr):
        return lambda ctx: ctx.default(name)
    known: list[Value] = [] if isinstance(expr, Call) else [expr]

    def fixed(ctx: Context) -> Value:
        if not known:
            known.append(ctx.default(name))
        return known[0]

    return fixed


def _function_named(promise: Promise, env: Environment) -> Value:
    """As `match.fun` does, see past data with a function's name: `sd <- 2; apply(m, 2, sd)`."""
    value = promise.force()
    if isinstance(value, Function | str | Symbol | None) or not isinstance(promise.expr, Symbol):
        return value
    return lookup_function(promise.expr.name, env) or value


def _raise_missing(name: str) -> None:
    raise MissingArgument(name)


def _forced_dots(ctx: Context) -> Dots:
    dots = ctx.dots()
    for arg in dots.args:
        if type(arg) is Promise:
            arg.force()
    return dots


def _promise_for(ctx: Context, name: str) -> Promise:
    given = ctx.argument(name)
    if type(given) is Promise:
        return given
    if given is not MISSING:
        return Promise.of(forced(given), expr_of(given))
    expr = ctx.builtin.formals[name]
    if expr is MISSING:
        return Promise(expr, lambda env: _raise_missing(name), None)
    return Promise(expr, lambda env: ctx.default(name), None)


def _refuse(ctx: Context, name: str) -> None:
    given = ctx.argument(name)
    if given is MISSING:
        return
    has_default = ctx.builtin.formals[name] is not MISSING
    if not (has_default and identical(forced(given), _declared_default(ctx, name))):
        raise not_implemented(f"argument '{name}'")


def _declared_default(ctx: Context, name: str) -> Value:
    expr = ctx.builtin.formals[name]
    return compile_expr(expr)(session().search_path.library) if _is_fixed(expr) else expr


def _register(function: Builtin, aliases: str) -> None:
    names = [function.name, *aliases.split()]
    definitions.setdefault(function.package, {}).update(dict.fromkeys(names, function))


def builtin(
    signature: str,
    *,
    visible: bool | None = True,
    dispatch: bool | str = False,
    primitive: bool = False,
    aliases: str = "",
    ignores: str = "",
    refuses: str = "",
    quick: Callable[[Any], Value] | None = None,
) -> Callable[[_Body], _Body]:
    """Declare an R function. The Python function is returned as it is."""

    def declare(body: _Body) -> _Body:
        function = Builtin(
            signature,
            body,
            visible=visible,
            dispatch=dispatch,
            primitive=primitive,
            ignores=ignores,
            refuses=refuses,
        )
        function.quick = quick
        _register(function, aliases)
        return body

    return declare


def generic(signature: str, *, aliases: str = "") -> Callable[[_Body], _Body]:
    """Declare an S3 generic. The Python function only carries the help page."""

    def declare(body: _Body) -> _Body:
        _register(Generic(signature, body), aliases)
        return body

    return declare


def constant(name: str, value: Any, module: str) -> None:
    """Declare a value that is not a function. `module` is the caller's `__name__`."""
    definitions.setdefault(module.split(".")[1], {})[name] = to_r(value)
