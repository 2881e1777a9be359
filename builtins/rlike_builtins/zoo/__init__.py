"""Observations ordered by any kind of index: dates, months, quarters or numbers."""

VERSION = "1.8-11"
REEXPORTS = {"as.Date": "base"}
