"""Describes a ggplot2 chart in plain data, and has plotnine draw it."""
