"""The vars package: vector autoregressions, their forecasts, impulse responses and tests."""

VERSION = "1.6-1"
ATTACHES = ("MASS", "zoo", "urca", "lmtest")
