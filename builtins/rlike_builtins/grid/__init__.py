"""The part of grid that scripts use to place ggplot2 charts and their titles on a page."""

VERSION = "4.2.2"
REEXPORTS = {"unit": "ggplot2", "arrow": "ggplot2"}
