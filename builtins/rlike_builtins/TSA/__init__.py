"""The TSA package, which goes with Cryer and Chan's time-series textbook."""

VERSION = "1.3.1"
