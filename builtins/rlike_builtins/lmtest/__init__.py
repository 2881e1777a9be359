"""The lmtest package: tests of coefficients, and diagnostic tests for linear models."""

VERSION = "0.9-40"
ATTACHES = ("zoo",)
