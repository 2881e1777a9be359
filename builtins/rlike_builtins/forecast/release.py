"""Which release of the forecast package to imitate."""

from rlike.runtime import option
from rlike.values import RError, as_strings


def imitates_8_4() -> bool:
    """Whether `options(rlike.forecast = "8.4")` asks for the older search and print format."""
    release = as_strings(option("rlike.forecast", "8.20"))
    if release not in (["8.4"], ["8.20"]):
        raise RError("""option 'rlike.forecast' must be "8.20" or "8.4\"""")
    return release == ["8.4"]
