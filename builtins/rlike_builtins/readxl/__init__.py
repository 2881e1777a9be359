"""readxl: Excel workbooks as tibbles."""

VERSION = "1.4.2"
LOADS = ("tibble",)
