"""ggplot2's grammar of graphics, drawn by plotnine."""

VERSION = "3.4.1"
REEXPORTS = {"alpha": "scales"}
