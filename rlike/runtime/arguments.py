"""Matching a call's arguments to a function's formals, and the `...` that holds the rest."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from typing import Any, NamedTuple, TypeAlias

from rlike.runtime.errors import MissingArgument
from rlike.syntax import deparse, quote_name
from rlike.values import MISSING, Call, Promise, RError, Symbol, Value, r_list, to_r

Argument: TypeAlias = Value | Promise
# Hashable, so that a function can remember how it matched a pattern of names.
Tags: TypeAlias = tuple[str | None, ...] | None


def forced(argument: Argument) -> Value:
    return argument.force() if isinstance(argument, Promise) else argument


def expr_of(argument: Argument) -> Value:
    return argument.expr if isinstance(argument, Promise) else argument


def as_tags(names: Sequence[str | None] | None) -> Tags:
    return tuple(name or None for name in names) if names and any(names) else None


class Dots:
    """The arguments that went to `...`. As a builtin's parameter type: evaluated before it runs."""

    __slots__ = ("args", "names")

    def __init__(self, args: Sequence[Argument] = (), names: Sequence[str | None] | None = None):
        self.args = args
        self.names: Sequence[str | None] = names or [None] * len(args)

    @staticmethod
    def of(named: Mapping[str, Any]) -> Dots:
        return Dots([v if type(v) is Promise else to_r(v) for v in named.values()], list(named))

    def __len__(self) -> int:
        return len(self.args)

    @property
    def values(self) -> list[Value]:
        values = [arg.force() if isinstance(arg, Promise) else arg for arg in self.args]
        for position, value in enumerate(values, 1):
            if value is MISSING:
                raise RError(f"argument {position} is empty")
        return values

    @property
    def subscripts(self) -> list[Value]:
        """The values, with `MISSING` for each empty argument."""
        return [subscript(arg) for arg in self.args]

    @property
    def exprs(self) -> list[Value]:
        return [expr_of(arg) for arg in self.args]

    def items(self) -> list[tuple[str | None, Value]]:
        return list(zip(self.names, self.values))

    def named(self) -> dict[str, Value]:
        return {name: forced(arg) for name, arg in zip(self.names, self.args) if name}

    def unnamed(self) -> list[Value]:
        return [forced(arg) for name, arg in zip(self.names, self.args) if not name]

    def get(self, name: str, default: Value = None) -> Value:
        return forced(self.args[self.names.index(name)]) if name in self.names else default

    def without(self, *names: str) -> Dots:
        kept = [i for i, name in enumerate(self.names) if name not in names]
        return Dots([self.args[i] for i in kept], [self.names[i] for i in kept])

    def with_defaults(self, defaults: Mapping[str, Any]) -> Dots:
        """These arguments, and those of `defaults` that are not among them."""
        extra = Dots.of({k: v for k, v in defaults.items() if k not in self.names})
        return Dots([*self.args, *extra.args], [*self.names, *extra.names])


class LazyDots(Dots):
    """As a builtin's parameter type: the arguments are evaluated only when asked for."""

    __slots__ = ()


def subscript(argument: Argument) -> Value:
    """A subscript's value. A missing argument passed on as one counts as empty."""
    try:
        return forced(argument)
    except MissingArgument:
        if isinstance(expr_of(argument), Symbol):
            return MISSING
        raise


class Matching(NamedTuple):
    """For each formal, the position of its argument or None; and the positions left for `...`."""

    slots: list[int | None]
    extra: list[int]


def match_arguments(formals: Sequence[str], args: Sequence[Argument], tags: Tags) -> Matching:
    """R's three passes: exact names, then unique prefixes, then positions."""
    slots: list[int | None] = [None] * len(formals)
    dots_at = formals.index("...") if "..." in formals else len(formals)
    named = {i: tag for i, tag in enumerate(tags or ()) if tag}
    for position, tag in named.items():
        if tag in formals and tag != "...":
            _fill(slots, formals, formals.index(tag), position)
    open_formals = [slot for slot in range(dots_at) if slots[slot] is None]
    for position, tag in named.items():
        if position not in slots:
            candidates = [slot for slot in open_formals if formals[slot].startswith(tag)]
            if len(candidates) > 1:
                raise RError(f"argument {position + 1} matches multiple formal arguments")
            for slot in candidates:
                _fill(slots, formals, slot, position)
    unnamed = (position for position in range(len(args)) if position not in named)
    for slot, position in zip([slot for slot in open_formals if slots[slot] is None], unnamed):
        slots[slot] = position
    taken = set(slots)
    extra = [position for position in range(len(args)) if position not in taken]
    if extra and dots_at == len(formals):
        raise _unused([(named.get(position), args[position]) for position in extra])
    return Matching(slots, extra)


def _fill(slots: list[int | None], formals: Sequence[str], slot: int, position: int) -> None:
    if slots[slot] is not None:
        raise RError(f'formal argument "{formals[slot]}" matched by multiple actual arguments')
    slots[slot] = position


def _unused(items: list[tuple[str | None, Argument]]) -> RError:
    texts = [(f"{quote_name(n)} = " if n else "") + deparse(expr_of(a), False) for n, a in items]
    return RError(f"unused argument{'s' * (len(texts) > 1)} ({', '.join(texts)})")


def as_written(args: Sequence[Argument], call: Call) -> Sequence[Argument]:
    """The arguments as `match.call` shows them: code that came through `...` is `..1`, `..2`."""
    places = [place for place, expr in enumerate(call.args) if expr == Symbol("...")]
    if len(places) != 1:
        return args
    shown = list(args)
    for number in range(1, len(args) - len(call.args) + 2):
        expr = expr_of(shown[places[0] + number - 1])
        if isinstance(expr, Call | Symbol) and expr is not MISSING:
            shown[places[0] + number - 1] = Symbol(f"..{number}")
    return shown


def matched_call(
    fn: Value, formals: Sequence[str], args: Sequence[Argument], tags: Tags, expand: bool = True
) -> Call:
    """R's `match.call`: every argument under its full name, in the order of the formals."""
    slots, extra = match_arguments(formals, args, tags)
    items: list[tuple[str | None, Value]] = []
    for formal, slot in zip(formals, slots):
        if slot is not None and args[slot] is not MISSING:
            items.append((formal, expr_of(args[slot])))
        elif formal == "..." and extra:
            rest = [(tags[i] if tags else None, expr_of(args[i])) for i in extra]
            items += rest if expand else [(formal, _as_list(rest))]
    return Call(fn, [expr for _, expr in items], [name for name, _ in items])


def _as_list(items: list[tuple[str | None, Value]]) -> Value:
    names = [name or "" for name, _ in items]
    return r_list([expr for _, expr in items], names=names if any(names) else None)
