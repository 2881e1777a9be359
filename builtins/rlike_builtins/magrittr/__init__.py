"""The magrittr package: the `%>%` pipe."""

VERSION = "2.0.3"
