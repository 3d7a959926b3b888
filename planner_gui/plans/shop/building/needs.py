"""From Crew, Tools and Needs to what each option needs, with the cause where that can never be met."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from planner_gui.plans.shop.building.calendars import Calendars, scopes
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.sheets.book import key
from planner_gui.sheets.clock import show
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Severity
from planner_gui.words import _
from solvers.shop import During, Machine, Need, Operation, Option, Resource, Roster, Span
from solvers.shop.rules.crewing import Lack, unmet

MOST_RESOURCES = 5000

_CAUSES = {
    Lack.NOBODY: _("no crew or tool can meet that. Correct its row in Crew or Tools."),
    Lack.TOO_FEW: _(
        "this row asks for {amount}, and no crew or tool has more than {most} at once. Lower Amount, or raise Count."
    ),
    Lack.NEVER_THERE: _(
        "that is never there while {machine} is open. Check its Count, its Calendar and its stops."
    ),
    Lack.TOO_SHORT: _(
        "enough of that is never there for as long as the work takes. Lengthen its shift, or split the job."
    ),
    Lack.NOT_TOGETHER: _(
        "that can never be had together with what other rows ask for. Raise a Count, or align the shifts."
    ),
}
_OF_THE_ROW = (Lack.NOBODY, Lack.TOO_FEW, Lack.NEVER_THERE)
"""These are errors by themselves. The others depend on the work, and only rule out a machine for it."""


class Needs:
    """By resource, `absences` are its fixed stops."""

    def __init__(self, form: Form, stages: Stages, machines: Sequence[Machine], calendars: Calendars) -> None:
        self.form, self.stages = form, stages
        # The tables of changeovers are made later, from the jobs. Here it counts only whether there are any.
        changing = {row["Machine"] for row in form.records("Setups") if any(row.cells)}
        self.machines = [
            replace(machine, setups=np.ones((1, 1))) if changing.intersection(scopes(row)) else machine
            for machine, row in zip(machines, form.records("Machines"), strict=True)
        ]
        self.absences: list[tuple[Span, ...]] = []
        self._able: dict[str, dict[int, None]] = {}
        self.resources = (*self._read("Crew", "crew", calendars), *self._read("Tools", "tool", calendars))
        form.fits("Crew", len(self.resources), MOST_RESOURCES, _("crews and tools"))
        self._by_job: dict[str, list[tuple[Record, Need]]] = {}
        for row in (row for row in form.records("Needs") if not row.bad):
            name = row["Need"][1]
            need = Need(name, tuple(self._able.get(key(name), ())), During(row["During"]), row["Amount"])
            self._by_job.setdefault(key(row["Job"][1]) if row["Job"] else ANY, []).append((row, need))
        self._found: dict[tuple[tuple[str, ...], str, int], tuple[Need, ...]] = {}
        self._rows: dict[int, list[Record]] = {}
        self._faulty: set[int] = set()
        self._check_names()

    def applied(self, job: Record, operations: list[Operation]) -> list[Operation]:
        names = dict.fromkeys(
            key(n) for n in (ANY, job["Job"], job.values.get("Product"), job["Family"]) if n
        )
        if not (listed := tuple(name for name in names if name in self._by_job)):
            return operations

        def equipped(operation: Operation, option: Option) -> Option:
            needs = self._needs(listed, key(self.stages.step_name(operation)), option.machine)
            return replace(option, needs=needs) if needs else option

        return [replace(each, options=tuple(equipped(each, o) for o in each.options)) for each in operations]

    def allow(self, job: Record, option: Option) -> bool:
        """A fault of the row itself is reported there, once, and rules nothing out."""
        if not (found := self._unmet(option)):
            return True
        row, lack, cause = found
        if lack in _OF_THE_ROW and row.row not in self._faulty:
            self._faulty.add(row.row)
            self.form.complain(row, "Amount" if lack is Lack.TOO_FEW else "Need", f"{job['Job']} {cause}")
        return lack in _OF_THE_ROW

    def obstacle(self, option: Option) -> str:
        found = self._unmet(option)
        return _("by row {} of Needs it {}").format(found[0].row + 1, found[2]) if found else ""

    def _unmet(self, option: Option) -> tuple[Record, Lack, str] | None:
        machine = self.machines[option.machine]
        may_pause = self.stages.all[machine.stage].interruptible
        if not option.needs or not (found := unmet(self.resources, machine, may_pause, option)):
            return None
        need = option.needs[found.place]
        cause = _CAUSES[found.lack].format(
            amount=show(need.amount), most=show(found.most), machine=machine.name
        )
        words = _("needs {} on {}, but {}").format(need.name, machine.name, cause)
        return self._rows[id(option.needs)][found.place], found.lack, words

    def _needs(self, names: tuple[str, ...], step: str, machine: int) -> tuple[Need, ...]:
        """Options that the same rows match share one tuple, by which `_rows` knows them."""
        if (names, step, machine) not in self._found:
            matching = [
                (row, need)
                for name in names
                for row, need in self._by_job[name]
                if key(row["Step"] or ANY) in (ANY, step)
                and (row["Machine"] in (None, ("", ANY)) or machine in self.stages.machines(row["Machine"]))
            ]
            matching.sort(key=lambda each: each[0].row)
            needs = self._found[names, step, machine] = tuple(need for _row, need in matching)
            self._rows[id(needs)] = [row for row, _need in matching]
        return self._found[names, step, machine]

    def _read(self, sheet: str, domain: str, calendars: Calendars) -> list[Resource]:
        column, by_name, resources = domain.title(), dict[str, list[Record]](), []
        for row in self.form.records(sheet):
            by_name.setdefault(key(row[column]), []).append(row)
        for rows in by_name.values():
            name = rows[0][column]
            for each in (name, *(skill for row in rows for skill in row.values.get("Skills") or ())):
                self._able.setdefault(key(each), {})[len(self.absences)] = None
            self.absences.append(stops := calendars.fixed_stops([(domain, name)]))
            rosters = (
                Roster(r["Count"], calendars.of(r, stops), r.values.get("Cost rate", 0.0)) for r in rows
            )
            resources.append(Resource(name, tuple(rosters), domain == "tool"))
        return resources

    def _check_names(self) -> None:
        form = self.form
        for row in form.records("Tools"):
            if any(key(row["Tool"]) in form.names[domain] for domain in ("crew", "skill")):
                message = _(
                    "A crew or a skill is called {} too, so Needs cannot tell them apart. Rename one."
                )
                form.complain(row, "Tool", message.format(row["Tool"]))
        steps = {ANY, *(key(row["Step"]) for row in form.records("Routes"))}
        steps.update(key(stage.name) for stage in self.stages.all if form.records("Times"))
        for row in form.records("Needs"):
            if row["Step"] and key(row["Step"]) not in steps:
                message = _("No route has a step “{}”, so this row is not used. A stage goes under Machine.")
                form.complain(row, "Step", message.format(row["Step"]), Severity.WARNING)
