"""What a type of plan that `has_days` provides besides: plans that are released, and made anew as the day goes on."""

from collections.abc import Callable, Sequence
from datetime import datetime, timedelta
from typing import Any, NamedTuple, Protocol

from planner_gui.plans.plan_type import Case, Report
from planner_gui.plans.views import Bar, Handout, Table
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from solvers import Budget, Control, Point


class Work(NamedTuple):
    """An operation as the plan has it. `remark` says what else is marked as done with it."""

    title: str
    start: float
    end: float
    quantity: float
    remark: str


class Progress(NamedTuple):
    """What the floor says of an operation. The rest of its quantity is still to do, unless it `is_scrap`."""

    start: float
    end: float
    quantity: float
    is_scrap: bool = False


class Order(NamedTuple):
    """One that is not in the plan yet."""

    job: str
    product: str
    quantity: float
    release: float = 0.0


class Day(Report, Protocol):
    """Where a method compares with an `earlier` report, that plan goes by the `name`.

    Those that take a planner's wish raise ValueError with the reason for a refusal.
    """

    def span(self) -> tuple[Clock, float, float]:
        """The clock, Now, and the end."""

    def released(self, book: Book) -> Book: ...

    def is_released_in(self, book: Book) -> bool: ...

    def replanned(self, book: Book, now: float) -> Book: ...

    def steadied(self, book: Book, frozen_until: float | None) -> Book:
        """With that frozen stretch, and with changes as an objective if there is room."""

    def is_merely_replanned(self, old: Book, new: Book, case: Any) -> bool:
        """Whether the new sheets, which make that case, say nothing but that the floor works to this plan."""

    def new_day(self, book: Book, moment: float) -> Book: ...

    def removed(self, old: Book, new: Book) -> Table:
        """The jobs that a new day takes away, and in the remark the rows that go with them."""

    def changes(self, earlier: Any, name: str) -> Table: ...

    def changes_since_release(self, earlier: Any | None, name: str) -> Table: ...

    def dispatch_lists(self) -> list[Handout]: ...

    def work(self, bar: Bar) -> Work: ...

    def reported(self, book: Book, bar: Bar, progress: Progress) -> Book: ...

    def done_first(self, item: int) -> Point[Any]: ...

    def completion(self, item: int) -> tuple[str, str, float]:
        """Its name, the machine of its last step, and when it is complete."""

    def rearranged(self, earlier: Any) -> int:
        """How many of its operations are now on another machine or out of turn."""

    def payers(self, earlier: Any) -> Table:
        """The jobs that are late or later than in the earlier plan, whose jobs come first in this one."""


class DayCase(Case, Protocol):
    @property
    def has_release(self) -> bool: ...

    def repaired(
        self, objectives: Sequence[str], earlier: Any | None = None, holds: bool = False
    ) -> Point[Any] | None:
        """The released plan, changed no more than it must be; it is the `earlier` solution if that `holds`.

        None if nothing was released, or if waiting alone cannot make that plan keep the rules.
        """

    def carried(self, earlier: Any) -> Point[Any] | None:
        """The plan of an earlier report, changed no more than this case asks; None if that takes a search."""

    def inherited(self, solution: Any, clock: Callable[[], Clock]) -> Any:
        """A solution whose moments are on that clock, with them counted from this case's Start.

        The clock is asked for only if the solution can have moments, since it takes a check of the old sheets.
        """

    def promised(self, earlier: Any, by: float | None, budget: Budget, control: Control) -> Any:
        """A solution from an earlier report that lacks the last job. Raises `NoSolution` if there is none.

        That job is as early as it can be without harm to the others; or else complete `by` then, with the least harm.
        """

    def bounds(self) -> Sequence[float]: ...

    def products(self, book: Book) -> dict[str, Order]:
        """By each name that can be ordered, a usual order of it."""

    def with_order(self, book: Book, order: Order, due: float | None = None) -> Book:
        """As the last job."""

    def assumed(self, book: Book, order: Order) -> str:
        """What `with_order` takes for granted."""


def end_of_day(clock: Clock, moment: float) -> float:
    """Where there are no dates, the moment itself."""
    if isinstance(when := clock.when(moment), datetime):
        return clock.midnight((when - timedelta(seconds=1)).date() + timedelta(days=1))
    return moment
