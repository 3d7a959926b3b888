"""The flexible flow shop: jobs pass through stages of parallel machines."""

from solvers.shop.calendar import Calendar, Span
from solvers.shop.objectives import OBJECTIVES
from solvers.shop.plant import (
    Breakdown,
    Job,
    JobOrder,
    Machine,
    Operation,
    Option,
    Pin,
    Plant,
    Schedule,
    Stage,
    UsageStop,
)
from solvers.shop.timetable import Timetable, evaluate
from solvers.shop.timing import InvalidSchedule

__all__ = [
    "OBJECTIVES",
    "Breakdown",
    "Calendar",
    "InvalidSchedule",
    "Job",
    "JobOrder",
    "Machine",
    "Operation",
    "Option",
    "Pin",
    "Plant",
    "Schedule",
    "Span",
    "Stage",
    "Timetable",
    "UsageStop",
    "evaluate",
]
