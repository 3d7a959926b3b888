"""A shop plan that is ready to solve, and what it shows of a schedule."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from planner_gui.plans.shop import charts, gantt, tables
from planner_gui.plans.shop.timed import Timed
from planner_gui.plans.views import Table, View
from planner_gui.sheets.clock import Clock, show
from planner_gui.words import _
from solvers.shop import Plant, Schedule, Span, evaluate


@dataclass(frozen=True)
class ShopCase:
    """`fixed_stops` are by machine: a calendar alone does not tell maintenance from a night."""

    problem: Plant
    objectives: tuple[str, ...]
    units: Mapping[str, str]
    clock: Clock
    fixed_stops: Sequence[Sequence[Span]]

    def report(self, solution: Schedule) -> "ShopReport":
        timetable = evaluate(self.problem, solution)
        return ShopReport(Timed(self.problem, timetable, self.clock, self.units["money"], self.fixed_stops))


@dataclass(frozen=True)
class ShopReport:
    timed: Timed

    @property
    def values(self) -> Mapping[str, float]:
        return self.timed.timetable.values

    def figures(self, chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
        timed, values = self.timed, self.values
        clock, jobs = timed.clock, timed.plant.jobs
        figures = {name: (clock.show_length(value), "") for name, value in values.items()}
        if clock.start:
            figures["makespan"] = clock.show(values["makespan"]), ""
        figures["cost"] = f"{show(values['cost'])} {timed.money}".strip(), ""
        figures["energy"] = f"{show(values['energy'])} kWh", ""
        figures["late_jobs"] = show(values["late_jobs"]), _("of {:,}").format(len(jobs))
        dated = any(job.due for job in jobs)
        tells = {"weighted_tardiness": dated, "late_jobs": dated, "weighted_completion": not dated}
        tells["earliness_tardiness"] = any(job.due and job.early_cost for job in jobs)
        telling = [name for name in figures if tells.get(name, values[name] or name == "makespan")]
        return {name: figures[name] for name in [*chosen, *telling]}

    def views(self) -> dict[str, Callable[[], View]]:
        views: dict[str, Callable[[Timed], View]] = {
            _("Gantt by machine"): gantt.by_machine,
            _("Gantt by job"): gantt.by_job,
            _("Jobs"): tables.jobs,
            _("Machines"): tables.machines,
            _("Operations"): tables.operations_by_machine,
            _("Load"): charts.load,
        }
        if self.values["energy"]:
            views[_("Power")] = charts.power
        return {title: partial(view, self.timed) for title, view in views.items()}

    def tables(self) -> dict[str, Table]:
        return {
            _("Schedule by job"): tables.operations_by_job(self.timed),
            _("Schedule by machine"): tables.operations_by_machine(self.timed),
            _("Job results"): tables.jobs(self.timed),
            _("Machine results"): tables.machines(self.timed),
        }

    def as_json(self) -> dict[str, Any]:
        timed = self.timed
        operations = [
            dict(zip(("job", "stage", "machine"), timed.names(visit), strict=True))
            | {"setup_start": visit.setup_start, "start": visit.start, "end": visit.end, "leave": visit.leave}
            for route in timed.likely.by_job
            for visit in route
        ]
        return {"operations": operations}
