"""The shop: jobs follow their routes through stages of parallel machines."""

from solvers.shop.calendar import Calendar, Span
from solvers.shop.jobs import Job, Link, Operation, Option, Pin, Planned
from solvers.shop.plant import Breakdown, JobOrder, Machine, Plant, Stage, UsageStop
from solvers.shop.resources import During, Need, Resource, Roster
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.rules.timetable import Timetable, evaluate
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule
from solvers.shop.tariff import Rate, Tariff

__all__ = [
    "OBJECTIVES",
    "Breakdown",
    "Calendar",
    "During",
    "InvalidSchedule",
    "Job",
    "JobOrder",
    "Link",
    "Machine",
    "Need",
    "Operation",
    "Option",
    "Pin",
    "Planned",
    "Plant",
    "Rate",
    "Resource",
    "Roster",
    "Schedule",
    "Span",
    "Stage",
    "Tariff",
    "Timetable",
    "UsageStop",
    "evaluate",
]
