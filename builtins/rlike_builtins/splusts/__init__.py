"""The S-PLUS time-series functions of Iowa State's STAT 451. See docs/splus.md."""
