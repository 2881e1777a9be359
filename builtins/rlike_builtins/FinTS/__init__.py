"""The FinTS package, a companion to Tsay's Analysis of Financial Time Series: its ARCH test."""

VERSION = "0.4-9"
ATTACHES = ("zoo",)
