"""Crews and tools, and what work needs of them, as read-only data."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from solvers.shop.calendar import ALWAYS_OPEN, Calendar, Overlap, common_edges

SPARE = 1e-9
"""Amounts may exceed a count by this much, so that three thirds make one."""

Crewing = tuple[int, ...]
"""For each need of an option, the resource that meets it."""


class During(StrEnum):
    ALL = "all"
    SETUP = "setup"
    RUN = "run"


class Need(NamedTuple):
    """It is met by one of `resources`, which are places in the plant. `name` is that of a crew, skill or tool."""

    name: str
    resources: tuple[int, ...]
    during: During = During.ALL
    amount: float = 1.0

    def time_of(self, setup: float, run: float) -> float:
        """How much of a setup and a run it is needed for."""
        return setup * (self.during is not During.RUN) + run * (self.during is not During.SETUP)


@dataclass(frozen=True)
class Roster:
    """So many are there while the calendar is open. An absence is one of its stops."""

    count: float = 1.0
    calendar: Calendar = ALWAYS_OPEN
    cost_rate: float = 0.0


class Levels(NamedTuple):
    """How many are there, and their mean cost rate, from the `until` before. The last lasts for ever."""

    until: list[float]
    counts: list[float]
    rates: list[float]


@dataclass(frozen=True, eq=False)
class Resource:
    """A crew or a tool. Its rosters add up. A tool stays with an operation through its pauses."""

    name: str
    rosters: tuple[Roster, ...] = (Roster(),)
    is_tool: bool = False

    @cached_property
    def calendar(self) -> Calendar:
        """When it is there at all."""
        calendars = [roster.calendar for roster in self.rosters if roster.count > 0]
        return calendars[0] if len(calendars) == 1 else Overlap(calendars, 1)

    @cached_property
    def levels(self) -> Levels:
        edges, is_open = common_edges([roster.calendar for roster in self.rosters])
        there = is_open.T * np.array([roster.count for roster in self.rosters])
        counts = there.sum(axis=1)
        rates = there @ [roster.cost_rate for roster in self.rosters] / np.where(counts, counts, 1)
        return Levels([*edges[1:].tolist(), inf], counts.tolist(), rates.tolist())

    @cached_property
    def most(self) -> float:
        return max(self.levels.counts)

    @cached_property
    def fewest(self) -> float:
        """While it is there at all."""
        return min(filter(None, self.levels.counts), default=0.0)

    @cached_property
    def least_rate(self) -> float:
        return min((roster.cost_rate for roster in self.rosters), default=0.0)
