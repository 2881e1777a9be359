"""The one error of the plot model."""

from rlike.numerics.errors import NumericsError


class GraphicsError(NumericsError):
    """A plot that cannot be drawn or stored. The message is in R's words where R has some."""
