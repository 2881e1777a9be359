"""The forecast package: forecasting methods whose results all have one shape."""

VERSION = "8.20"
LOADS = ("ggplot2", "zoo")
REEXPORTS = {"%>%": "magrittr", "autoplot": "ggplot2", "autolayer": "ggplot2"}
