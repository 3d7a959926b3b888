"""Where the time of machines and crews goes."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from planner_gui.plans.views.gantt import Activity, Bar, Lane
from planner_gui.plans.views.tables import Table
from planner_gui.sheets.clock import Clock


@dataclass(frozen=True)
class Stacks:
    """A stacked bar for each label."""

    labels: Sequence[str]
    parts: Mapping[Activity, Sequence[float]]
    clock: Clock


class Period(NamedTuple):
    name: str
    start: float
    end: float


class Heat(NamedTuple):
    """The `share` of its time that is taken, unless it is closed, and in words the work that still waits.

    It `is_over` if that would not fit in the rest, and `is_late` if some of it then belongs to a late job.
    """

    share: float | None
    queue: str = ""
    is_over: bool = False
    is_late: bool = False


class Work(NamedTuple):
    """What lies behind a cell of a heat map. `has` tells its bars in a Gantt chart."""

    title: str
    period: Period
    table: Table
    has: Callable[[Bar], bool]


@dataclass(frozen=True)
class HeatMap:
    """A row with a group is part of the row of that name. The functions take a row and a period, or a period."""

    rows: Sequence[Lane]
    periods: Sequence[Period]
    cells: Sequence[Sequence[Heat]]
    describe: Callable[[int, int], list[str]]
    work: Callable[[int, int], Work]
    verdict: Callable[[int], str]


@dataclass(frozen=True)
class HeatMaps:
    """By the name of their periods."""

    by_name: Mapping[str, HeatMap]
    totals: Stacks
