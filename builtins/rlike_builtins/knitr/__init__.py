"""The parts of knitr that scripts call: tables and chunk options."""

VERSION = "1.42"
