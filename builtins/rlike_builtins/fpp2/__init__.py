"""The data of Forecasting: Principles and Practice (second edition), with the packages it uses."""

VERSION = "2.5"
ATTACHES = ("ggplot2", "forecast")
DATA_FROM = ("fma", "expsmooth")
