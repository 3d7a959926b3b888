"""From the sheets about jobs to each job's operations, with the reason if it has no route."""

from collections.abc import Iterator, Sequence
from math import inf
from typing import Any

from planner_gui.plans.shop.building.calendars import Upkeep, scopes
from planner_gui.plans.shop.building.pins import Pins
from planner_gui.plans.shop.building.setups import job_scopes
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.words import _, listed
from solvers.shop import Job, Machine, Operation, Option, Stage
from solvers.shop.routes import best_route, misfit

MOST_STOPS_IN_A_RUN = 1000


class _Lookup:
    """Times, Eligibility or Costs. The first filled cell counts: job before family, machine before stage."""

    def __init__(self, form: Form, sheet: str, targets: Sequence[Sequence[Reference]]) -> None:
        table = form.tables[sheet]
        column_of = {heading: column for column, heading in enumerate(table.headings)}
        self._columns = [[column_of[name] for name in target if name in column_of] for target in targets]
        self._rows = {record["Job"]: record for record in table.records}
        self._found: dict[tuple[Reference, ...], list[Any]] = {}

    def of(self, job: Sequence[Reference]) -> list[Any]:
        """A value or None for each target."""
        names = tuple(name for name in job if name in self._rows)
        if names not in self._found:
            found: list[Any] = [None] * len(self._columns)
            for cells in (self._rows[name].cells for name in reversed(names)):
                for target, columns in enumerate(self._columns):
                    for column in reversed(columns):
                        if cells[column] is not None:
                            found[target] = cells[column]
            self._found[names] = found
        return self._found[names]

    def row(self, job: Sequence[Reference]) -> Record | None:
        return next((self._rows[name] for name in job if name in self._rows), None)


class JobBuilder:
    def __init__(
        self,
        form: Form,
        stages: Sequence[Stage],
        machines: Sequence[Machine],
        rows: Sequence[Record],
        upkeep: Sequence[Upkeep],
    ) -> None:
        self.form, self.stages, self.machines, self.rows, self.upkeep = form, stages, machines, rows, upkeep
        targets = [*map(scopes, rows), *([("stage", stage.name)] for stage in stages)]
        self.times, self.allowed, self.costs = (
            _Lookup(form, name, targets) for name in ("Times", "Eligibility", "Costs")
        )
        self.in_stage = [
            [m for m, machine in enumerate(machines) if machine.stage == s] for s in range(len(stages))
        ]
        self.pins = Pins(form, stages, machines)
        self.skipping: dict[int, list[Record]] = {}
        self.overserviced: set[int] = set()

    def build(self, record: Record, setup_group: int) -> Job:
        names, quantity = job_scopes(self.form, record), record["Quantity"]
        times, allowed, costs = self.times.of(names), self.allowed.of(names), self.costs.of(names)
        operations, obstacles = [], {}
        for stage, members in enumerate(self.in_stage):
            timed = [machine for machine in members if times[machine] is not None]
            if not timed and times[len(self.machines) + stage] is None:
                self.skipping.setdefault(stage, []).append(record)
                continue
            options = []
            for machine in timed:
                if allowed[machine] is not False:
                    low, likely, high = times[machine]
                    rate = self._cost_rate(costs, machine)
                    options.append(
                        Option(machine, (likely * quantity, low * quantity, high * quantity), rate)
                    )
            fitting = tuple(option for option in options if self._fits(record, option))
            if not fitting:
                obstacles[stage] = self._obstacle(stage, options)
            operations.append(Operation(stage, fitting))
        job = Job(
            record["Job"], tuple(operations), names[1][1], setup_group, max(0.0, record["Release"]), record["Due"],
            record["Weight"], record["Early cost"], record["Deterioration"],
        )  # fmt: skip
        if job.name not in self.pins.rows:
            self._check_route(record, job, obstacles)
            return job
        return self.pins.applied(
            job, [self._cost_rate(costs, machine) for machine in range(len(self.machines))]
        )

    def _cost_rate(self, costs: Sequence[float | None], machine: int) -> float:
        return float(self.rows[machine]["Cost rate"] if (own := costs[machine]) is None else own)

    def notes(self) -> Iterator[Problem]:
        """Which jobs skip which stages, since a forgotten cell looks the same."""
        for stage, records in sorted(self.skipping.items()):
            rows = {r["Job"]: row for r in records if (row := self.times.row(job_scopes(self.form, r)))}
            for first in [*rows.values()][:1]:
                message = _("{} is skipped by {}, for want of a time there.").format(
                    self.stages[stage].name, listed([*rows])
                )
                yield Problem(first.sheet, first.row, first.places["Job"], message, Severity.NOTE)

    def _fits(self, job: Record, option: Option) -> bool:
        machine = self.machines[option.machine]
        if not self.stages[machine.stage].interruptible:
            return not misfit(machine, option)
        for stop, row in zip(machine.usage_stops, self.upkeep[option.machine].usage_rows, strict=True):
            if max(option.run) > MOST_STOPS_IN_A_RUN * stop.every and row.row not in self.overserviced:
                self.overserviced.add(row.row)
                message = _("{} would stop more than {} times in the run of {}. Enter a longer Every.")
                self.form.complain(
                    row, "Every", message.format(machine.name, MOST_STOPS_IN_A_RUN, job["Job"])
                )
        return True

    def _obstacle(self, stage: int, options: Sequence[Option]) -> str:
        name, length = self.stages[stage].name, self.form.clock.show_length
        if not self.in_stage[stage]:
            return _("it has a time in {}, which has no machine. Add one to Machines.").format(name)
        misfits = [
            (found, option.machine)
            for option in options
            if (found := misfit(self.machines[option.machine], option))
        ]
        if not misfits:
            return _("it may use no machine in {}. Allow one in Eligibility.").format(name)
        (needed, most), machine = min(misfits, key=lambda each: each[0][0] - each[0][1])
        return _(
            "its run in {} takes {} and may not be interrupted, but {} works at most {} without a stop. "
            "Split the job, lengthen the shift, or make the stage interruptible."
        ).format(name, length(needed), self.machines[machine].name, length(most))

    def _check_route(self, record: Record, job: Job, obstacles: dict[int, str]) -> None:
        if not job.operations:
            message = _("{} has no operation. Enter a time for it, or for its family, in Times.")
            self.form.complain(record, "Job", message.format(job.name))
        elif obstacles and best_route(self.machines, job, lambda total, _option: total)[0] == inf:
            skipped = frozenset().union(*(self.machines[machine].skips for machine in job.options))
            cause = obstacles[min(obstacles, key=lambda stage: stage in skipped)]
            self.form.complain(record, "Job", _("{} has no route: {}").format(job.name, cause))
