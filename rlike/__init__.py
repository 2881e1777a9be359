"""An R-compatible shell for time-series courses."""
