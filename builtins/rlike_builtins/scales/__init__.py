"""Palettes, breaks and label formats for ggplot2's scales."""

VERSION = "1.2.1"
