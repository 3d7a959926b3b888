"""Plans written out as text, with a line per row and | between cells."""

from pathlib import Path

from planner_gui.plans.registry import plan_type_of
from planner_gui.plans.shop import SHOP
from planner_gui.project import exchange
from planner_gui.sheets.book import Book, Sheet
from solvers import Budget, Control
from solvers.shop import evaluate

CASES = Path(__file__).parent / "cases"
SAMPLES = Path(__file__).parent / "samples"
MONDAY = "Setting|Value\nTime unit|hours\nStart|2027-03-01 00:00"
"""Settings in which moment 0 is the start of a Monday, and the unit is the hour."""

_SMALLEST = {
    "Settings": "Setting|Value\nTime unit|hours",
    "Stages": "Stage\nCut",
    "Machines": "Machine|Stage\nSaw|Cut",
    "Jobs": "Job\nA",
    "Times": "Job|Saw\nA|2",
}
ROUTES = "Product|Step|Machine|Time|Fixed time|Setup|Wait|Transfer batch\n"
_ROUTED = {
    "Settings": "Setting|Value\nTime unit|hours",
    "Machines": "Machine|Stage\nLathe|Turning\nSpare|Turning\nOven|Heat",
    "Jobs": "Job|Product|Quantity\nA|Shaft|2\nB|Shaft|1",
    "Routes": ROUTES + "Shaft|10|Turning|2||1\nShaft|20|Oven||3||2\nShaft|30|Turning|1",
}


def book(**sheets):
    """One job of two hours on one saw, but for the sheets given."""
    return written(**_SMALLEST | sheets)


def routed(**sheets):
    """Two jobs that are turned, hardened, left to cool and turned again, but for the sheets given."""
    return written(**_ROUTED | sheets)


def spans(report):
    return {
        (each["job"], each["step"]): (each["start"], each["end"]) for each in report.as_json()["operations"]
    }


def written(**sheets):
    texts = sheets.items()
    return Book(tuple(Sheet.of(name, (line.split("|") for line in text.split("\n"))) for name, text in texts))


def case_book(name):
    return exchange.load(CASES / f"{name}.xlsx")[0].book


def sound(plan):
    checked = plan_type_of(plan).check(plan)
    assert checked.errors == []
    return checked.case


def errors(**sheets):
    return {problem.place: problem.message for problem in SHOP.check(book(**sheets)).errors}


def timed(schedule=None, **sheets):
    return evaluate(sound(book(**sheets)).problem, schedule or {"Saw": ["A"]})


def moments(timetable, job=0, operation=0):
    visit = timetable.likely.by_job[job][operation]
    return visit.setup_start, visit.start, visit.end, visit.leave


def solved(plan, method="auto", objectives=None, start=(), **budget):
    """With no limit but the method's own, unless one is given."""
    plan_type, case = plan_type_of(plan), sound(plan)
    offered = plan_type.methods[method]
    budget = Budget(**{"seconds": None, "points": plan_type.points} | budget)
    return offered.solve(
        case.problem, objectives or case.objectives, budget, Control(), offered.parameters or start
    )


def problems(plan):
    return {problem.place: problem.message for problem in plan_type_of(plan).check(plan).problems}
