"""The geometry of the classic statistical charts, drawn on a canvas."""
