"""A shop plan that is ready to solve, and what it shows of a schedule."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cached_property, partial
from math import inf
from typing import Any

from planner_gui.plans.days import Order, Progress, Work
from planner_gui.plans.shop.edits import ordering, reporting
from planner_gui.plans.shop.edits.carrying import carried_over
from planner_gui.plans.shop.edits.moving import ShopHands
from planner_gui.plans.shop.edits.new_day import new_day
from planner_gui.plans.shop.edits.pinning import replanned, visit_of
from planner_gui.plans.shop.edits.promising import promised
from planner_gui.plans.shop.edits.releasing import is_merely_replanned, is_released, released, steadied
from planner_gui.plans.shop.views import (
    changes,
    charts,
    crews,
    gantt,
    heat_map,
    holds,
    lateness,
    shares,
    tables,
)
from planner_gui.plans.shop.views.consequences import payers, removed
from planner_gui.plans.shop.views.dispatch_lists import dispatch_lists
from planner_gui.plans.shop.views.key_figures import key_figures
from planner_gui.plans.shop.views.risk import risk
from planner_gui.plans.shop.views.timed import Extras, Timed
from planner_gui.plans.views import Bar, Handout, Table, View
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from planner_gui.words import _
from solvers import Budget, Control, Point
from solvers.shop import InvalidSchedule, JobOrder, Plant, Schedule, Timetable, evaluate
from solvers.shop.analysis.waiting import saved
from solvers.shop.rules.baseline import baseline_of, repaired
from solvers.shop.rules.bounds import lower_bounds
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.holding import holds_back
from solvers.shop.rules.turns import by_starts, held_as_planned
from solvers.shop.rules.visit import Use
from solvers.shop.schedule import named, turns_of, with_holds_shifted


@dataclass
class ShopCase:
    problem: Plant
    objectives: tuple[str, ...]
    units: Mapping[str, str]
    extras: Extras
    _latest: "ShopReport | None" = None

    def report(self, solution: Schedule) -> "ShopReport":
        """The latest is kept, since a schedule that was just judged is about to be shown."""
        if not (report := self._latest) or report.schedule is not solution:
            timetable = evaluate(self.problem, solution)
            timed = Timed(
                **vars(self.extras), plant=self.problem, timetable=timetable, objectives=self.objectives
            )
            report = self._latest = ShopReport(timed, solution, self._judge)
        return report

    @property
    def has_release(self) -> bool:
        return bool(self.extras.baseline)

    def repaired(
        self, objectives: Sequence[str], earlier: Schedule | None = None, holds: bool = False
    ) -> Point[Schedule] | None:
        """Once something has happened, crews may do better by taking the same work as it becomes ready."""
        points = []
        for schedule in self._repairs(earlier) if self.has_release else ():
            with suppress(InvalidSchedule):
                values = self.report(schedule).values
                if schedule is not earlier or not values["changes"]:
                    points.append(Point(tuple(values[name] for name in objectives), schedule))
            if points and (holds or not self.problem.has_needs):
                break
        return min(points, key=lambda point: point.values, default=None)

    def carried(self, earlier: "ShopReport") -> Point[Schedule] | None:
        for schedule in carried_over(self.problem, earlier.timed, earlier.schedule):
            with suppress(ValueError):
                return self._judge(schedule)
        return None

    def inherited(self, solution: Schedule, clock: Callable[[], Clock]) -> Schedule:
        if not self.problem.may_hold:
            return solution
        old, new = clock(), self.extras.clock
        if not (old.start and new.start and old.start != new.start):
            return solution
        return with_holds_shifted(
            self.problem, solution, (old.start - new.start).total_seconds() / old.seconds
        )

    def promised(self, earlier: "ShopReport", by: float | None, budget: Budget, control: Control) -> Schedule:
        def verified(schedule: Schedule) -> Timetable:
            return self.report(self._judge(schedule).solution).timed.timetable

        return promised(self.problem, earlier.timed, by, budget, control, verified)

    def bounds(self) -> Sequence[float]:
        return lower_bounds(self.problem, self.objectives)

    def products(self, book: Book) -> dict[str, Order]:
        return ordering.products(self.problem, self.extras, book)

    def with_order(self, book: Book, order: Order, due: float | None = None) -> Book:
        return ordering.with_order(self.problem, self.extras, book, order, due)

    def assumed(self, book: Book, order: Order) -> str:
        return ordering.assumed(self.problem, book, order)

    def _repairs(self, earlier: Schedule | None) -> Iterator[Schedule]:
        """Baseline does not say who does the work, but the schedule that it was written from does."""
        plant, planned = self.problem, baseline_of(self.problem)
        yield from filter(None, [earlier])
        sequences = repaired(plant, planned)
        if holds_back(plant, self.objectives):
            yield named(plant, sequences, held_as_planned(plant, planned))
        if plant.has_needs:
            yield named(plant, sequences, turns_of(plant, earlier) if earlier else by_starts(plant, planned))
        yield (schedule := named(plant, sequences))
        if plant.job_order is JobOrder.FIRST_COME:
            with suppress(InvalidSchedule):
                yield in_order_of_arrival(plant, schedule)

    def _judge(self, schedule: Schedule) -> Point[Schedule]:
        try:
            values = self.report(schedule).values
        except InvalidSchedule as fault:
            # This raises as well, unless the limit is all that is wrong.
            end = evaluate(replace(self.problem, makespan_limit=inf), schedule).values["makespan"]
            at = self.extras.clock.at
            message = _("The plan would end {}, but the Makespan limit is {}.")
            raise ValueError(message.format(at(end), at(self.problem.makespan_limit))) from fault
        return Point(tuple(values[name] for name in self.objectives), schedule)


@dataclass(frozen=True)
class ShopReport:
    timed: Timed
    schedule: Schedule
    judge: Callable[[Schedule], Point[Schedule]]

    @property
    def values(self) -> Mapping[str, float]:
        return self.timed.timetable.values

    @cached_property
    def saved(self) -> dict[str, float]:
        """By waiting. It takes a timing."""
        return saved(self.timed.plant, self.schedule, self.timed.timetable)

    def figures(self, chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
        return key_figures(self.timed, chosen, self.saved)

    def views(self) -> dict[str, Callable[[], View]]:
        views: dict[str, Callable[[Timed], View]] = {
            _("Gantt by machine"): partial(
                gantt.by_machine, hands=ShopHands(self.timed, self.schedule, self.judge)
            ),
            _("Gantt by job"): gantt.by_job,
            **crews.charts(self.timed),
            _("Jobs"): tables.jobs,
            _("Machines"): tables.machines,
            _("Operations"): tables.operations_by_machine,
            _("Load"): heat_map.load,
        }
        if any(self.timed.uses):
            views[_("Use")] = crews.use_over_time
        if self.values["energy"]:
            views[_("Power")] = charts.power_charts
        if any(self.values[name] for name in ("earliness_tardiness", "cost", "energy")):
            views[_("Shares")] = shares.charts
        if any(job.due for job in self.timed.plant.jobs):
            views[_("Why late")] = lateness.why_late
        views[_("Risk")] = partial(risk, schedule=self.schedule)
        return {title: partial(view, self.timed) for title, view in views.items()}

    def tables(self) -> dict[str, Table]:
        return {
            _("Schedule by job"): tables.operations_by_job(self.timed),
            _("Schedule by machine"): tables.operations_by_machine(self.timed),
            _("Job results"): tables.jobs(self.timed),
            _("Machine results"): tables.machines(self.timed),
        } | ({_("Crew and tool results"): crews.results(self.timed)} if any(self.timed.uses) else {})

    def as_json(self) -> dict[str, Any]:
        timed = self.timed

        def need(use: Use) -> dict[str, Any]:
            by = timed.plant.resources[use.by].name
            return {
                "need": use.need.name,
                "by": by,
                "during": use.need.during.value,
                "amount": use.need.amount,
            }

        operations = [
            dict(zip(("job", "stage", "machine"), timed.names(visit), strict=True))
            | {"step": timed.step(visit).name}
            | {"setup_start": visit.setup_start, "start": visit.start, "end": visit.end, "leave": visit.leave}
            | {"needs": [*map(need, visit.uses)]}
            | ({"held": holds.as_json(timed, visit)} if visit.held else {})
            for route in timed.likely.by_job
            for visit in route
        ]
        return {"operations": operations}

    def span(self) -> tuple[Clock, float, float]:
        return self.timed.clock, self.timed.plant.now, self.values["makespan"]

    def replanned(self, book: Book, now: float) -> Book:
        return replanned(self.timed, book, now)

    def released(self, book: Book) -> Book:
        return released(self.timed, book)

    def is_released_in(self, book: Book) -> bool:
        return is_released(self.timed, book)

    def is_merely_replanned(self, old: Book, new: Book, case: ShopCase) -> bool:
        return is_merely_replanned(self.timed, old, new, case.problem.now)

    def steadied(self, book: Book, frozen_until: float | None) -> Book:
        return steadied(self.timed, book, frozen_until)

    def new_day(self, book: Book, moment: float) -> Book:
        return new_day(self.timed, book, moment)

    def changes(self, earlier: "ShopReport", name: str) -> Table:
        return changes.against_plan(self.timed, earlier.timed, name)

    def changes_since_release(self, earlier: "ShopReport | None", name: str) -> Table:
        return changes.against_baseline(self.timed, earlier.timed if earlier else None, name)

    def dispatch_lists(self) -> list[Handout]:
        return dispatch_lists(self.timed)

    def removed(self, old: Book, new: Book) -> Table:
        return removed(self.timed, old, new)

    def work(self, bar: Bar) -> Work:
        return reporting.work(self.timed, visit_of(bar))

    def reported(self, book: Book, bar: Bar, progress: Progress) -> Book:
        return reporting.reported(self.timed, book, visit_of(bar), progress)

    def done_first(self, item: int) -> Point[Schedule]:
        return ShopHands(self.timed, self.schedule, self.judge).done_first(item)

    def completion(self, item: int) -> tuple[str, str, float]:
        job, _stage, machine = self.timed.names(self.timed.likely.by_job[item][-1])
        return job, machine, self.timed.likely.completions[item]

    def rearranged(self, earlier: "ShopReport") -> int:
        return changes.rearranged(self.timed, earlier.timed)

    def payers(self, earlier: "ShopReport") -> Table:
        return payers(self.timed, earlier.timed)
