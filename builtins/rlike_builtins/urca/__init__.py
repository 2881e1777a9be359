"""The urca package: unit-root and cointegration tests, whose results are S4 objects."""

VERSION = "1.3-3"
