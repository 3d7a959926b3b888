"""Charts of levels, bars and curves."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import Any, NamedTuple

from planner_gui.sheets.clock import Clock
from solvers import Point


class Axis(NamedTuple):
    """Its ticks show values times `scale`."""

    label: str
    scale: float = 1.0


@dataclass(frozen=True)
class Steps:
    """A level over time: `levels[i]` holds from `moments[i]` to `moments[i + 1]`, and so does its limit.

    What is drawn `behind` it has an axis of its own.
    """

    moments: Sequence[float]
    levels: Sequence[float]
    unit: str
    clock: Clock
    limits: Sequence[float] = ()
    behind: "Steps | None" = None


@dataclass(frozen=True)
class Levels:
    """For the planner to choose among."""

    by_name: Mapping[str, Callable[[], Steps]]
    remark: str = ""


class Style(Enum):
    """Bars are stacked, upward or downward. A strip shows yes or no along the foot, and comes last."""

    BARS = auto()
    AREA = auto()
    LINE = auto()
    LIMIT = auto()
    STRIP = auto()


class Series(NamedTuple):
    """Without `moments`, there is a level for each of the chart's categories."""

    name: str
    levels: Sequence[float]
    style: Style
    moments: Sequence[float] = ()


@dataclass(frozen=True)
class Chart:
    series: Sequence[Series]
    across: str
    up: str
    categories: Sequence[str] = ()


@dataclass(frozen=True)
class Charts:
    """For the planner to choose among."""

    by_name: Mapping[str, Callable[[], Chart]]


@dataclass(frozen=True)
class Curve:
    """Plans by their value of the figure `across`, in order, above a line that none can pass."""

    across: str
    points: Mapping[float, Point[Any]]
    floor: Sequence[tuple[float, float]]
    title: str
    floor_name: str
