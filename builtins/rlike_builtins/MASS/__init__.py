"""The parts of Venables and Ripley's MASS package that courses use."""

VERSION = "7.3-58.2"
