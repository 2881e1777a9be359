"""tibble: the data frames that readxl returns, which keep their shape and print briefly."""

VERSION = "3.1.8"
