"""A plan that goes along with an edit of the sheets, as a run of its own with no search."""

from typing import Any, cast

from planner_gui.plans.days import Day, DayCase
from planner_gui.plans.plan_type import Case
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from planner_gui.words import _, counted, listed
from solvers import Ending, Point

ADJUSTED = _("Adjusted")


def day_of(run: Run, point: Point[Any] | None = None) -> Day:
    """The report of that plan, or else of the one on view."""
    return cast(Day, run.case.report((point or run.plan).solution))


def carried_over(earlier: Run, book: Book, case: Case) -> Run | None:
    """The plan on view under these sheets, if it takes no search to make it keep their rules."""
    point = cast(DayCase, case).carried(day_of(earlier))
    return run_of(earlier, ADJUSTED, book, case, point.solution) if point else None


def run_of(earlier: Run, name: str, book: Book, case: Case, solution: Any) -> Run:
    """One adjustment after another is still compared with the plan that was there before the first."""
    values = case.report(solution).values
    run = Run(
        number=earlier.number + 1,
        name=name,
        book=book,
        objectives=case.objectives,
        method=earlier.method,
        budget=earlier.budget,
        points=[Point(tuple(values[each] for each in case.objectives), solution)],
        ending=Ending.ITERATIONS,
    )
    run.case = case
    run.follow(earlier)
    run.before = earlier.before if replaces(run, earlier) else earlier.just_the_plan()
    return run


def replaces(run: Run, earlier: Run) -> bool:
    return earlier.is_carried and run.name == earlier.name == ADJUSTED


def who_pays(later: Day, earlier: Day) -> str:
    if not (names := [str(row[0]) for row in later.payers(earlier).rows]):
        return _("No order becomes late or later.")
    words = counted(len(names), _("{} order becomes late or later:"), _("{} orders become late or later:"))
    return f"{words} {listed(names)}."
