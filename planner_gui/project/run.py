"""One solve, with a snapshot of all that went into it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from datetime import datetime
from enum import StrEnum
from functools import cached_property
from typing import Any, NamedTuple, cast

import numpy as np

from planner_gui.plans.days import Day, DayCase
from planner_gui.plans.plan_type import Case, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.project.preference import Preference
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers import Budget, Control, Ending, Point, Result
from solvers.front.choose import Mask, Values, distinct, excess, suggested
from solvers.shop.rules.objectives import TIES

MUCH_LESS = 0.9
"""Of the suggested plan's figure. A bargain is below 0.8 of it in one; this lets it name others too."""


class Move(NamedTuple):
    """A bar that was dragged by hand, and the lane where it was dropped, by their labels."""

    label: str
    lane: str


class Offer(StrEnum):
    """A plan beside the front: the released one, merely repaired, or the search's bargain."""

    REPAIRED = "repaired"
    BARGAIN = "bargain"


class Outcome(NamedTuple):
    """`holds` says that nothing has happened since the repaired plan was on view, but that it was released."""

    result: Result[Any]
    repaired: Point[Any] | None = None
    holds: bool = False


@dataclass(eq=False, kw_only=True)
class Run:
    """`points` and `bounds` grow while it runs. At its end it has an `ending`, or else a `failure`.

    `pick` is the point that the planner chose, if they have; until then their `preference` chooses.
    `offer` says which of the `offers` they look at instead. `own` is a plan that they made from either by `moves`.
    `before` holds just the plan that was on view when the sheets were changed for this run.
    """

    number: int
    book: Book
    objectives: tuple[str, ...]
    method: str
    budget: Budget
    name: str = ""
    parameters: Mapping[str, float] = field(default_factory=dict)
    started: datetime = field(default_factory=lambda: datetime.now().replace(microsecond=0))
    points: Sequence[Point[Any]] = ()
    bounds: Sequence[float] = ()
    history: list[tuple[float, float]] = field(default_factory=list)
    seconds: float = 0.0
    ending: Ending | None = None
    failure: str = ""
    pick: int | None = None
    offers: Mapping[Offer, Point[Any]] = field(default_factory=dict)
    offer: Offer | None = None
    own: Point[Any] | None = None
    own_shown: bool = False
    moves: tuple[Move, ...] = ()
    preference: Preference = field(default_factory=Preference)
    before: "Run | None" = None

    @cached_property
    def plan_type(self) -> PlanType:
        return plan_type_of(self.book)

    @cached_property
    def case(self) -> Case:
        checked = self.plan_type.check(self.book)
        if checked.case is None:
            raise BadFile(_("The inputs of run {} cannot be read: {}").format(self.number, checked.errors[0]))
        return checked.case

    @cached_property
    def clock(self) -> Clock:
        return self.plan_type.check(self.book).clock

    @property
    def finished(self) -> bool:
        return bool(self.ending or self.failure)

    @property
    def is_carried(self) -> bool:
        """Whether its one plan was carried over from another run, with no search."""
        return bool(self.ending and self.before and not self.seconds)

    @property
    def values(self) -> Values:
        return np.array([point.values for point in self.points]).reshape(-1, len(self.objectives))

    @property
    def allowed(self) -> Mask:
        return self.preference.allowed(self.values, self.objectives)

    @property
    def suggested(self) -> int:
        return suggested(self.values, self.objectives)

    @property
    def picked(self) -> int:
        return self.preference.choice(self.values, self.objectives) if self.pick is None else self.pick

    @property
    def base(self) -> Point[Any]:
        """The one on view, or that the planner's own was made from."""
        return self.offers[self.offer] if self.offer else self.points[self.picked]

    @cached_property
    def savings(self) -> dict[str, tuple[float, float]]:
        """The figures on which the bargain is much better than the suggested plan, with the values of both."""
        plans = self.offers[Offer.BARGAIN], self.points[self.suggested]
        own, usual = (self.case.report(plan.solution).values for plan in plans)
        shares = {name: own[name] / usual[name] for name in TIES if usual.get(name) and name != "changes"}
        best = sorted(shares, key=shares.__getitem__)
        return {
            name: (own[name], usual[name])
            for name in best
            if shares[name] < MUCH_LESS and name not in self.objectives
        }

    @property
    def plan(self) -> Point[Any]:
        """The one on view."""
        return self.own if self.own and self.own_shown else self.base

    def is_for(self, book: Book) -> bool:
        """Whether its plans are still right for these sheets. Releasing one changes nothing about it."""
        return book == self.book or book == self.book.with_sheet(book.sheet("Baseline"))

    def just_the_plan(self) -> "Run":
        """A copy with no point but the one on view."""
        copy = replace(
            self, points=[self.plan], history=[], pick=None, own=None, own_shown=False, before=None
        )
        copy.offers, copy.offer = {}, None
        copy.moves = self.moves if self.own_shown else ()
        if "case" in vars(self):
            copy.case = self.case
        return copy

    def follow(self, earlier: "Run") -> None:
        """Carry on what the planner wanted of a run that has plans."""
        same_sheets, leaning = earlier.book == self.book, earlier.preference.leaning
        if earlier.pick is not None and len(earlier.points) > 1:
            shares = excess(earlier.values, earlier.objectives)[earlier.pick].tolist()
            is_own_choice = earlier.pick != earlier.suggested
            leaning = dict(zip(earlier.objectives, shares, strict=True)) if is_own_choice else {}
        held = dict(zip(earlier.objectives, earlier.plan.values, strict=True))
        self.preference = Preference(earlier.preference.limits, leaning, held, same_sheets)
        self.before = earlier.before if same_sheets and not earlier.own_shown else earlier.just_the_plan()

    def limit(self, objective: str, most: float | None) -> None:
        """Rule out the plans above this value. The pick stays unless it is one of them."""
        pick, limits = self.picked, {**self.preference.limits, objective: most}
        kept = {name: value for name, value in limits.items() if value is not None}
        self.preference = replace(self.preference, limits=kept)
        if (allowed := self.allowed).any() and not allowed[pick]:
            pick, self.offer, self.own_shown = suggested(self.values, self.objectives, allowed), None, False
        if pick != self.picked:
            self.pick = pick

    def solve(self, control: Control, start: Sequence[Any] = ()) -> Outcome:
        """Changes nothing, so it may run on any thread."""
        method = self.plan_type.methods[self.method]
        result = method.solve(
            self.case.problem, self.objectives, self.budget, control, method.tuned(self.parameters) or start
        )
        if not (self.plan_type.has_days and (case := cast(DayCase, self.case)).has_release):
            return Outcome(result)
        if not (before := self.before) or before.plan_type is not self.plan_type:
            return Outcome(result, case.repaired(self.objectives))
        day = cast(Day, before.case.report(before.plan.solution))
        holds = not self.preference.within_reach and day.is_merely_replanned(before.book, self.book, case)
        return Outcome(result, case.repaired(self.objectives, before.plan.solution, holds), holds)

    def advance(self, points: Sequence[Point[Any]], bounds: Sequence[float], seconds: float) -> None:
        """Take a newer front. A pick moves to the point that is most like it."""
        picked = None if self.pick is None else self.values[self.pick]
        self.points, self.bounds, self.seconds = points, bounds, seconds
        self.points = tuple(points[row] for row in distinct(self.values))
        if points and (not self.history or points[0].values[0] < self.history[-1][1]):
            self.history.append((seconds, points[0].values[0]))
        if picked is not None:
            values = self.values
            self.pick = int(np.abs((values - picked) / (np.ptp(values, axis=0) + 1e-9)).sum(axis=1).argmin())

    def finish(self, outcome: Outcome) -> None:
        """A plan that still holds stays on view, unless the planner has picked another meanwhile."""
        result, repaired, holds = outcome
        self.advance(result.points, result.bounds, result.seconds)
        offers = {Offer.REPAIRED: repaired, Offer.BARGAIN: result.bargain}
        self.offers = {offer: point for offer, point in offers.items() if point}
        if repaired and holds and self.pick is None:
            self.offer = Offer.REPAIRED
        self.ending = result.ending
