"""A run's plan on view, frozen so that its report and its views can be made on another thread."""

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import Any, NamedTuple, cast

from planner_gui.plans.days import Day, DayCase
from planner_gui.plans.plan_type import Report
from planner_gui.plans.views import Gantt, Table, View
from planner_gui.project import hand_moves, wording
from planner_gui.project.run import Offer, Run
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import TEXT
from planner_gui.sheets.clock import Clock
from planner_gui.words import _
from solvers import Point

CHANGES = _("Changes")


class Reference(NamedTuple):
    """A plan that Changes can compare with. `run` stands for it from one pick to the next; Baseline has none."""

    name: str
    run: Run | None = None
    point: Point[Any] | None = None


RELEASED = Reference(_("the released plan"))


class PlanOnView:
    """`base` is the solver's plan, if this is one that the planner made from it.

    Changes compares with the reference `against`, as its run now has it, or else with the first of the `references`.
    """

    def __init__(
        self,
        run: Run,
        last: "PlanOnView | None" = None,
        others: Sequence[Run] = (),
        against: Reference | None = None,
    ) -> None:
        self.run, self.picked = run, (run.picked, run.offer)
        self.case, self.plan_type, self.point, self.is_final = run.case, run.plan_type, run.plan, run.finished
        self.base, self._before = run.base if run.own_shown else None, run.before
        self.references = _references(run, others) if run.plan_type.has_days else []
        chosen = [each for each in self.references if against and each.run is against.run] or self.references
        self.reference = chosen[0] if chosen else None
        self.offers = dict[Offer, str]()
        self.fate_of_moves, self._base_values = "", dict[str, float]()
        if last and self.base is last.base:
            self._base_values = last._base_values
        elif last and self.base is last.point and "report" in vars(last):
            self._base_values = dict(last.report.values)

    def is_like(self, other: "PlanOnView") -> bool:
        return (
            self.case is other.case
            and self.point.solution is other.point.solution
            and (self.is_final, self.picked) == (other.is_final, other.picked)
            and (self.reference, self.references) == (other.reference, other.references)
        )

    def is_akin(self, other: "PlanOnView") -> bool:
        """Whether one is carried over and they have the same items, so that the charts can stay where they are."""
        one, another = ([words.partition("\t")[0] for words in each.item_words] for each in (self, other))
        return (self.run.is_carried or other.run.is_carried) and one == another

    @cached_property
    def report(self) -> Report:
        return self.case.report(self.point.solution)

    @property
    def clock(self) -> Clock:
        """With no dates, unless the plan has days."""
        return cast(Day, self.report).span()[0] if self.plan_type.has_days else Clock()

    @cached_property
    def item_words(self) -> list[str]:
        """What each item is found by: its name first, then its other names and the planner's own columns."""
        layout, sheet = (
            self.plan_type.schema.layout(self.plan_type.items),
            self.run.book.sheet(self.plan_type.items),
        )
        name = layout.places(sheet).get(layout.columns[0].name, 0)
        columns = enumerate(map(layout.column, sheet.header))
        places = [name, *(n for n, each in columns if n != name and (not each or each.kind is TEXT))]
        rows = (row for row in range(1, len(sheet.rows)) if sheet.cell(row, name))
        return ["\t".join(key(sheet.cell(row, place)) for place in places) for row in rows]

    @cached_property
    def views(self) -> dict[str, Callable[[], View]]:
        return self.report.views() | ({CHANGES: self._changes} if self.reference else {})

    def prepare(self) -> None:
        """The slow parts: the figures, the words for `offers`, `fate_of_moves`, and what `differences` needs."""
        self.report.figures(self.run.objectives)
        self.offers = {offer: wording.offered(self.run, offer) for offer in self.run.offers}
        if self.base and not self._base_values:
            self._base_values = dict(self.case.report(self.base.solution).values)
        if (
            (before := self._before)
            and before.moves
            and self.is_final
            and not (self.base or self.fate_of_moves)
        ):
            own, later = first_chart(before.case.report(before.plan.solution)), first_chart(self.report)
            self.fate_of_moves = hand_moves.fate(before.moves, own, later) if own and later else ""

    def differences(self) -> dict[str, str]:
        """Of each value from the base's, where there is one."""
        changes = {
            name: self.report.values[name] - value for name, value in self._base_values.items() if self.base
        }
        return {
            name: wording.signed(self.plan_type, name, change, self.case.units)
            for name, change in changes.items()
            if abs(change) > 1e-6
        }

    def in_brief(self) -> str:
        """The key figures in a line, those that changed first. It can break only between them."""
        figures, changes = self.report.figures(self.run.objectives), self.differences()
        texts = (
            f"{self.plan_type.term(name).label}: {_joined(*figures[name])}"
            + (f" ({changes[name]})" if name in changes else "")
            for name in sorted(figures, key=lambda name: name not in changes)
        )
        return "\N{NO-BREAK SPACE}\N{NO-BREAK SPACE}·  ".join(
            text.replace(" ", "\N{NO-BREAK SPACE}") for text in texts
        )

    def _changes(self) -> Table:
        assert self.reference
        day, (name, run, point) = cast(Day, self.report), self.reference
        if run and point:
            return day.changes(run.case.report(point.solution), name)
        before = self._before
        return day.changes_since_release(before and before.case.report(before.plan.solution), name)


def first_chart(report: Report) -> Gantt | None:
    first = next(iter(report.views().values()))()
    return first if isinstance(first, Gantt) else None


def _references(run: Run, others: Sequence[Run]) -> list[Reference]:
    """The plan that this one was made from, the released one, and then the other runs' picks, the latest first."""
    found = [Reference(wording.base_name(run), run, run.base)] * run.own_shown
    found += [RELEASED] * cast(DayCase, run.case).has_release
    others = [other for other in reversed(others) if other is not run and other.ending and other.points]
    if before := run.before:
        twin = next(
            (each for each in others if (each.number, each.started) == (before.number, before.started)), None
        )
        name = wording.run_name(twin or before)
        if twin and twin.plan.values == before.plan.values:
            others.remove(twin)
        elif twin:
            name = _("{} as it was").format(name)
        found.append(Reference(name, before, before.plan))
    return found + [Reference(wording.run_name(other), other, other.plan) for other in others]


def _joined(value: str, remark: str) -> str:
    """`of 300` goes on from its figure, but a remark of more words stands by itself."""
    return f"{value}, {remark}" if remark.count(" ") > 1 else f"{value} {remark}".strip()
