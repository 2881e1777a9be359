"""The settings that decide how values print."""

from dataclasses import dataclass


@dataclass(frozen=True, slots=True)
class PrintOptions:
    """R's printing options together with the arguments of `print.default`."""

    digits: int = 7
    scipen: int = 0
    width: int = 80
    decimal_mark: str = "."
    max_print: int = 99999
    quote: bool = True
    right: bool = False
    gap: int = 1
    na_print: str | None = None
    use_source: bool = True
