"""What a type of plan that `has_days` provides besides: plans that are released, and made anew as the day goes on."""

from collections.abc import Sequence
from typing import Any, Protocol

from planner_gui.plans.plan_type import Case, Report
from planner_gui.plans.views import Handout, Table
from planner_gui.sheets.book import Book
from planner_gui.sheets.clock import Clock
from solvers import Point


class Day(Report, Protocol):
    """Where a method compares with an `earlier` report, that plan goes by the `name`."""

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

    def changes(self, earlier: Any, name: str) -> Table: ...

    def changes_since_release(self, earlier: Any | None, name: str) -> Table: ...

    def dispatch_lists(self) -> list[Handout]: ...


class DayCase(Case, Protocol):
    @property
    def has_release(self) -> bool: ...

    def repaired(
        self, objectives: Sequence[str], earlier: Any | None = None, holds: bool = False
    ) -> Point[Any] | None:
        """The released plan, changed no more than it must be; it is the `earlier` solution if that `holds`.

        None if nothing was released, or if waiting alone cannot make that plan keep the rules.
        """
