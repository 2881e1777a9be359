"""The functions of R and its packages: one folder per package."""
