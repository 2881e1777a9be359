"""An R-compatible shell for time-series courses."""

__version__ = "0.1.0"
