"""Several ggplot2 charts on one page."""

VERSION = "2.3"
LOADS = ("ggplot2",)
