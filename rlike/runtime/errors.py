"""The errors and jumps that the evaluator itself raises."""

from rlike.numerics.errors import NumericsError
from rlike.values import RError, Value

TOO_DEEP = "evaluation nested too deeply: infinite recursion / options(expressions=)?"


class UnknownName(RError):
    """Keeps the name, so that a front end can suggest a spelling or a package."""

    def __init__(self, name: str, is_function: bool = False) -> None:
        super().__init__(
            f'could not find function "{name}"' if is_function else f"object '{name}' not found"
        )
        self.name = name
        self.is_function = is_function


class MissingArgument(RError):
    def __init__(self, name: str) -> None:
        super().__init__(f'argument "{name}" is missing, with no default')
        self.name = name


class InternalError(RError):
    """A fault of rlike's own. The Python exception is its `__cause__`."""

    def __init__(self, fault: Exception) -> None:
        super().__init__(
            f"internal error ({type(fault).__name__}: {fault})",
            hint="This is a fault in rlike. Set RLIKE_DEBUG=1 and run again for the details.",
        )
        self.__cause__ = fault


def as_r_error(fault: Exception) -> RError:
    if isinstance(fault, RError):
        return fault
    if isinstance(fault, NumericsError):
        return RError(str(fault))
    if isinstance(fault, MemoryError):
        size = getattr(fault, "_total_size", None)
        wanted = f"vector of size {size / 2**30:.1f} Gb" if size else "enough memory"
        return RError(f"cannot allocate {wanted}", bare=True)
    if isinstance(fault, RecursionError):
        return RError(TOO_DEEP, bare=True)
    if isinstance(fault, OSError):
        where = f": '{fault.filename}'" if fault.filename else ""
        return RError(f"{fault.strerror or fault}{where}")
    return InternalError(fault)


def not_implemented(what: str) -> RError:
    """For an argument or option that R has and that would change the result."""
    return RError(f"{what} is not implemented in rlike")


class Jump(BaseException):
    """A transfer of control. Not an `Exception`, so that no builtin swallows one by accident."""


class Break(Jump):
    pass


class Next(Jump):
    pass


class Unwind(Jump):
    """Carries a value to `target`: a function's environment, a handler or a restart."""

    def __init__(self, target: object, value: Value) -> None:
        self.target = target
        self.value = value


class Quit(Jump):
    def __init__(self, status: int) -> None:
        self.status = status


class OutputLost(Jump):
    """Standard output is closed or full. No handler in the script can help, so the run ends."""

    def __init__(self, fault: OSError) -> None:
        self.fault = fault
