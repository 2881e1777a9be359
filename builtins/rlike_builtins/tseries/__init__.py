"""The tseries package: GARCH and ARMA fits, and tests for unit roots, normality and randomness."""

VERSION = "0.10-53"
LOADS = ("zoo",)
