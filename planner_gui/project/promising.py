"""When a new order can be done, given the plan on view, and what accepting it makes of the sheets."""

from dataclasses import dataclass
from functools import partial
from typing import Any, cast

from planner_gui.plans.days import Day, DayCase, Order, end_of_day
from planner_gui.plans.plan_type import Case, PlanType
from planner_gui.plans.views import Table
from planner_gui.project.carrying import day_of, run_of, who_pays
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from planner_gui.words import _, counted
from solvers import Budget, Control

BUDGET = Budget(seconds=1.0)
"""For the search, which leaves as much again for checking the sheets and verifying the plan."""


@dataclass(frozen=True)
class Promise:
    """The order is complete at the `moment`, and would be `due` at the end of that day or when it is wanted."""

    moment: float
    due: float
    payers: Table
    words: str
    solution: Any


class Enquiry:
    """An order beside the sheets that make a case. Raises ValueError if it cannot be planned. Any thread may ask."""

    def __init__(self, plan_type: PlanType, book: Book, case: Case, order: Order) -> None:
        self.plan_type, self.order, old = plan_type, order, cast(DayCase, case)
        self.item = sum(map(bool, book.sheet(plan_type.items).rows[1:]))
        self._with_order = partial(old.with_order, book, order)
        self._case, self.clock = self._checked(self._with_order())
        self.assumed = old.assumed(book, order)

    def answer(self, run: Run, budget: Budget, control: Control, by: float | None = None) -> Promise:
        """The earliest that harms no order; or else `by` then, or as nearly as can be, with the least harm."""
        before = day_of(run)
        solution = cast(DayCase, self._case).promised(before, by, budget, control)
        after = cast(Day, self._case.report(solution))
        moment = after.completion(self.item)[2]
        due = by if by is not None and by >= moment else end_of_day(self.clock, moment)
        words = f"{who_pays(after, before)} {_disturbance(after.rearranged(before))}"
        return Promise(moment, due, after.payers(before), words, solution)

    def accepted(self, run: Run, promise: Promise) -> Run:
        book, name = self._with_order(promise.due), _("With {}").format(self.order.job)
        accepted = run_of(run, name, book, self._checked(book)[0], promise.solution)
        accepted.bounds = cast(DayCase, accepted.case).bounds()
        return accepted

    def _checked(self, book: Book) -> tuple[Case, Clock]:
        checked = self.plan_type.check(book)
        if checked.case is None:
            raise ValueError(checked.errors[0].message)
        return checked.case, checked.clock


def _disturbance(count: int) -> str:
    if not count:
        return _("All other work keeps its machine and its turn.")
    return counted(
        count,
        _("{} other operation changes its machine or turn."),
        _("{} other operations change their machine or turn."),
    )
