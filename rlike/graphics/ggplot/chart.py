"""A ggplot2 chart whose aesthetics have been evaluated. Names and units are ggplot2's."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

from rlike.numerics.arrays import Floats


@dataclass(frozen=True)
class Column:
    """Numbers, or positions from 0 among `levels`. NaN is missing."""

    values: Floats
    levels: tuple[str, ...] | None = None
    # Levels that came from text are sorted together with those of other layers.
    is_text: bool = False
    # For dates and times, the seconds in one unit of the values.
    seconds: float | None = None


@dataclass(frozen=True)
class Part:
    """A ggplot2 call such as `theme_bw(base_size = 9)`.

    An argument is None, a scalar, a list, a dict for a named vector, a formula label, a Python
    function or another part.
    """

    name: str
    arguments: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Layer:
    """A geom, a stat and their data."""

    # A name, or a function that imports a geom class written for plotnine.
    geom: str | Callable[[], Any]
    stat: str
    position: Part
    columns: dict[str, Column]
    # Aesthetics that the stat computes, as arithmetic on the names of its results.
    computed: dict[str, str] = field(default_factory=dict)
    facets: dict[str, Column] = field(default_factory=dict)
    settings: dict[str, Any] = field(default_factory=dict)


@dataclass(frozen=True)
class Facets:
    """The variables that split a chart into panels. Without `columns`, the rows wrap."""

    rows: tuple[str, ...]
    columns: tuple[str, ...] | None
    arguments: dict[str, Any] = field(default_factory=dict)
    # For each variable, the labels of its levels, where they are not the levels themselves.
    labels: dict[str, dict[str, Any]] = field(default_factory=dict)


@dataclass(frozen=True)
class Chart:
    """Everything needed to draw one chart. Scales and guides are keyed by aesthetic."""

    layers: list[Layer]
    labels: dict[str, Any] = field(default_factory=dict)
    scales: dict[str, Part] = field(default_factory=dict)
    guides: dict[str, Any] = field(default_factory=dict)
    facets: Facets | None = None
    coordinates: Part | None = None
    themes: list[Part] = field(default_factory=list)
