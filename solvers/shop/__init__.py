"""The flexible flow shop: jobs pass through stages of parallel machines."""

from solvers.shop.calendar import Calendar, Span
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
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.rules.timetable import Timetable, evaluate
from solvers.shop.rules.timing import InvalidSchedule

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
