"""The session's random number generator: seeds, kinds and `sample`."""

import numpy as np

from rlike.numerics.random import Generator
from rlike.numerics.random.stream import STATE_WORDS
from rlike.runtime import Floats, builtin, call, invalid, not_implemented, session
from rlike.values import (
    NA_INT,
    Promise,
    RError,
    Value,
    as_float,
    as_int,
    as_ints,
    check_length,
    double,
    explicit_class,
    integer,
    is_numeric,
    length,
    subset,
    warning,
)

_SEED = ".Random.seed"
# The first word of .Random.seed: Mersenne Twister and inversion, and 10000 for rejection sampling.
_KIND_CODE, _REJECTION_CODE = 403, 10000


class _Randomness:
    """The generator, kept in step with `.Random.seed`.

    That variable is a promise to write out the state, so draws cost nothing extra until a script
    reads, replaces or removes it.
    """

    def __init__(self) -> None:
        self.generator = Generator()
        self._promise = Promise.of(None, None)

    def synchronised(self) -> Generator:
        workspace = session().global_env
        if self._promise.code is None or workspace.vars.get(_SEED) is not self._promise:
            self._restore(workspace.get(_SEED))
            self.publish()
        return self.generator

    def publish(self) -> None:
        workspace = session().global_env
        self._promise = workspace.vars[_SEED] = Promise(None, lambda _: self._state(), workspace)

    def _state(self) -> Value:
        position, words = self.generator.stream.get_state()
        code = _KIND_CODE + _REJECTION_CODE * (not self.generator.rounding)
        return integer([code, position, *np.array(words, np.uint32).view(np.int32)])

    def _restore(self, state: Value) -> None:
        if state is None:
            self.generator.stream.seed(None)
            return
        words = as_ints(state)
        if len(words) != STATE_WORDS + 2 or not 0 <= words[1] <= STATE_WORDS:
            raise RError("'.Random.seed' has wrong length")
        if words[0] % _REJECTION_CODE != _KIND_CODE or not words[2:].any():
            raise not_implemented("the generator in '.Random.seed'")
        self.generator.rounding = bool(words[0] < _REJECTION_CODE)
        self.generator.stream.set_state(int(words[1]), words[2:].astype(np.uint32).tolist())


def generator() -> Generator:
    """The generator that `set.seed` seeds. Ask for it anew in each builtin call."""
    return session().state(_Randomness).synchronised()


def _choose_kinds(kind: str | None, normal_kind: str | None, sample_kind: str | None) -> None:
    for given, only in ((kind, "Mersenne-Twister"), (normal_kind, "Inversion")):
        if given not in (None, "default") and not only.startswith(given or "?"):
            raise not_implemented(f"the generator '{given}'")
    if sample_kind is None:
        return
    matches = [
        each for each in ("Rounding", "Rejection", "default") if each.startswith(sample_kind)
    ]
    if len(matches) != 1:
        raise RError(f"'{sample_kind}' is not a valid choice")
    session().state(_Randomness).generator.rounding = matches == ["Rounding"]
    if matches == ["Rounding"]:
        warning("non-uniform 'Rounding' sampler used")


@builtin("set.seed(seed, kind = NULL, normal.kind = NULL, sample.kind = NULL)", visible=False)
def set_seed(
    seed: Value, kind: str | None, normal_kind: str | None, sample_kind: str | None
) -> None:
    """Start the random numbers afresh from a seed. The same seed gives R's own numbers.

    sample.kind = "Rounding" makes `sample` draw as it did before R 3.6.

    > set.seed(1)
    > runif(1)
    [1] 0.2655087
    """
    number = None if seed is None else as_int(seed)
    if number == NA_INT:
        raise RError("supplied seed is not a valid integer")
    randomness = session().state(_Randomness)
    randomness.generator.stream.seed(number)
    randomness.publish()
    _choose_kinds(kind, normal_kind, sample_kind)


@builtin("RNGkind(kind = NULL, normal.kind = NULL, sample.kind = NULL)", visible=None)
def rng_kind(kind: str | None, normal_kind: str | None, sample_kind: str | None) -> list[str]:
    """The kinds of generator in use; or choose the one that `sample` uses.

    > RNGkind()
    [1] "Mersenne-Twister" "Inversion"        "Rejection"
    """
    before = "Rounding" if generator().rounding else "Rejection"
    _choose_kinds(kind, normal_kind, sample_kind)
    session().visible = kind is None and normal_kind is None and sample_kind is None
    return ["Mersenne-Twister", "Inversion", before]


@builtin("RNGversion(vstr)", visible=False)
def rng_version(version: str) -> list[str]:
    """Draw random numbers as an earlier version of R did, back to 1.7.0."""
    parts = version.split(".")[:2]
    if len(parts) < 2 or not all(part.isdecimal() for part in parts):
        raise RError("malformed version string")
    number = tuple(map(int, parts))
    if number < (1, 7):
        raise not_implemented(f"the generator of R {version}")
    return rng_kind(None, None, "Rounding" if number < (3, 6) else "Rejection")


@builtin("sample.int(n, size = n, replace = FALSE, prob = NULL, useHash)", refuses="useHash")
def sample_int(n: float, size: float, replace: bool, prob: Floats | None) -> Value:
    """Draw `size` whole numbers from 1 to n; see `sample`."""
    if not 0 <= n <= 4.5e15:
        raise RError("invalid first argument")
    if not 0 <= size < np.inf:
        raise invalid("size")
    drawn = generator().sample(int(n), check_length(size), replace, prob) + 1
    return integer(drawn) if n < 2**31 else double(drawn)


@builtin("sample(x, size, replace = FALSE, prob = NULL)")
def sample(x: Value, size: float | None, replace: bool, prob: Floats | None) -> Value:
    """Draw elements of x at random, or shuffle it. A single number n stands for 1:n.

    > set.seed(1)
    > sample(5)
    [1] 1 4 3 5 2
    """
    if length(x) == 1 and is_numeric(x) and 1 <= (top := as_float(x)) < np.inf:
        return sample_int(top, top if size is None else size, replace, prob)
    places = sample_int(length(x), length(x) if size is None else size, replace, prob)
    return call("[", x, places) if explicit_class(x) else subset(x, [places])
