"""Zeros of polynomials."""

from rlike.numerics import polyroot as zeros
from rlike.runtime import builtin
from rlike.values import RError, Value, coerce, complex_vector, type_of


@builtin("polyroot(z)")
def polyroot(z: Value) -> Value:
    """The complex zeros of z[1] + z[2] x + z[3] x^2 + ...

    > Mod(polyroot(c(1, -0.7, 0.1)))
    [1] 2 5
    """
    if type_of(z) not in ("double", "integer", "logical", "complex"):
        raise RError("invalid input type")
    return complex_vector(zeros.polyroot(coerce(z, "complex").data))
