"""The flexible flow shop: jobs pass through stages of parallel machines."""

from solvers.shop.calendar import Calendar, Span
from solvers.shop.objectives import OBJECTIVES
from solvers.shop.plant import Job, JobOrder, Machine, Operation, Option, Plant, Schedule, Stage, UsageStop
from solvers.shop.timetable import Timetable, evaluate
from solvers.shop.timing import InvalidSchedule

__all__ = [
    "OBJECTIVES",
    "Calendar",
    "InvalidSchedule",
    "Job",
    "JobOrder",
    "Machine",
    "Operation",
    "Option",
    "Plant",
    "Schedule",
    "Span",
    "Stage",
    "Timetable",
    "UsageStop",
    "evaluate",
]
