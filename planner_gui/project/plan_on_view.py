"""A run's plan on view, frozen so that its report and its views can be made on another thread."""

from collections.abc import Callable
from functools import cached_property
from typing import cast

from planner_gui.plans.plan_type import Day, Report
from planner_gui.plans.views import Table, View
from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.words import _


class PlanOnView:
    """`base` is the solver's plan, if this is one that the planner made from it."""

    def __init__(self, run: Run, last: "PlanOnView | None" = None) -> None:
        self.case, self.plan_type, self.point, self.is_final = run.case, run.plan_type, run.plan, run.finished
        self.base, self._before = run.points[run.picked] if run.own_shown else None, run.before
        self._base_name, self._base_values = wording.base_name(run), dict[str, float]()
        if last and self.base is last.base:
            self._base_values = last._base_values
        elif last and self.base is last.point and "report" in vars(last):
            self._base_values = dict(last.report.values)

    def is_like(self, other: "PlanOnView") -> bool:
        return (
            self.case is other.case
            and self.point.solution is other.point.solution
            and self.is_final == other.is_final
        )

    @cached_property
    def report(self) -> Report:
        return self.case.report(self.point.solution)

    @cached_property
    def views(self) -> dict[str, Callable[[], View]]:
        views = self.report.views()
        return (
            views | {_("Changes"): self._changes}
            if self.plan_type.has_days and (self.base or self._before)
            else views
        )

    def prepare(self) -> None:
        """The slow part of `differences`."""
        if self.base and not self._base_values:
            self._base_values = dict(self.case.report(self.base.solution).values)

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

    def _changes(self) -> Table:
        day = cast(Day, self.report)
        if self.base:
            return day.changes(self.case.report(self.base.solution), self._base_name)
        assert self._before
        return day.changes(
            self._before.case.report(self._before.plan.solution), _("run {}").format(self._before.number)
        )
