"""From the Pins sheet to each job's pinned operations, with the rows that contradict each other."""

from collections.abc import Sequence
from dataclasses import replace
from math import inf

from planner_gui.sheets.form import Form, Record
from planner_gui.words import _
from solvers.shop import Job, Machine, Operation, Option, Pin, Plant, Stage
from solvers.shop.plant import LIKELY
from solvers.shop.routes import best_route
from solvers.shop.rules.pins import Cause, Conflict, conflicts


def is_past(row: Record) -> bool:
    """Work that was done by the plan's Start is no part of the plan."""
    return row["End"] is not None and row["End"] <= 0 and row["Start"] is not None and row["Start"] < 0


class Pins:
    """`rows` has the sound rows, by job name and machine."""

    def __init__(self, form: Form, stages: Sequence[Stage], machines: Sequence[Machine]) -> None:
        self.form, self.stages, self.machines = form, stages, machines
        self.rows: dict[str, dict[int, Record]] = {}
        numbers = {("machine", machine.name): number for number, machine in enumerate(machines)}
        for row in form.records("Pins"):
            if not row.bad and self._is_sound(row, numbers):
                self.rows.setdefault(row["Job"][1], {})[numbers[row["Machine"]]] = row

    def applied(self, job: Job, cost_rates: Sequence[float]) -> Job:
        """A pinned operation keeps one option, and the earlier ones lose those that would skip it."""
        rows = sorted(self.rows.get(job.name, {}).items(), key=lambda item: self.machines[item[0]].stage)
        options, pins, skipped_by = dict(job.operations), {}, dict[int, Record]()
        for index, row in rows:
            machine, stage = self.machines[index], self.stages[self.machines[index].stage].name
            if other := skipped_by.get(machine.stage):
                message = _("{} skips {} after {}, to which row {} pins it. Delete one of the two rows.")
                self.form.complain(
                    row, "Stage", message.format(job.name, stage, other["Machine"][1], other.row + 1)
                )
            elif option := self._option(job, index, row, cost_rates[index]):
                options = {
                    s: tuple(o for o in each if machine.stage not in self.machines[o.machine].skips)
                    for s, each in options.items()
                    if s not in machine.skips
                } | {machine.stage: (option,)}
                skipped_by |= dict.fromkeys(machine.skips, row)
                if is_past(row):
                    self._leave_behind(job, row, options, machine.stage)
                elif row["Start"] is not None:
                    pins[index] = Pin(max(0.0, row["Start"]), row["End"], row["Left"] is not None)
        if not rows:
            return job
        job = replace(job, operations=tuple(Operation(*each) for each in sorted(options.items())), pins=pins)
        if not job.operations:
            self.form.complain(
                rows[-1][1], "End", _("{} was finished before Start. Delete it from Jobs.").format(job.name)
            )
        elif best_route(self.machines, job, lambda total, _option: total)[0] == inf:
            numbers = ", ".join(str(row.row + 1) for _index, row in rows)
            message = _("{} has no route that keeps its pins (rows {}). Pin it to other machines.")
            self.form.complain(rows[-1][1], "Machine", message.format(job.name, numbers))
        return job

    def check_times(self, plant: Plant) -> None:
        for conflict in conflicts(plant):
            job, machine = conflict.pin
            self.form.complain(
                self.rows[plant.jobs[job].name][machine], "Start", self._describe(plant, conflict)
            )

    def _is_sound(self, row: Record, numbers: dict[tuple[str, str], int]) -> bool:
        start, end, machine = row["Start"], row["End"], row["Machine"]
        if machine is None:
            fault = "Machine", _("A pin needs its machine. Enter one, or delete the row.")
        elif (stage := self.stages[self.machines[numbers[machine]].stage].name) != row["Stage"][1]:
            fault = (
                "Machine",
                _("{} is in {}. Enter a machine of {}.").format(machine[1], stage, row["Stage"][1]),
            )
        elif start is None and (end is not None or row["Left"] is not None):
            fault = "Start", _("Work that is done or under way needs its Start.")
        elif end is not None and end < start:
            fault = "End", _("End is before Start. Correct one of them.")
        elif end is not None and row["Left"] is not None:
            fault = "Left", _("Work that is done has nothing left. Clear End or Left.")
        elif end is None and start is not None and start < 0:
            fault = (
                "Start",
                _("This is before the plan's Start. Enter its End; or pin it at Start, with the time Left."),
            )
        else:
            return True
        self.form.complain(row, *fault)
        return False

    def _option(self, job: Job, index: int, row: Record, cost_rate: float) -> Option | None:
        if row["End"] is not None:
            worked = self.machines[index].calendar.worked
            run = worked(max(0.0, row["End"])) - worked(max(0.0, row["Start"]))
            return Option(index, (run, run, run), cost_rate)
        if not (option := job.options.get(index)):
            message = _(
                "{} may not use {}: it has no time there, is marked no, or can never fit. Choose another."
            )
            self.form.complain(row, "Machine", message.format(job.name, row["Machine"][1]))
        elif row["Left"] is not None:
            likely, low, high = (
                row["Left"] * (run / option.run[LIKELY] if option.run[LIKELY] else 1) for run in option.run
            )
            return option._replace(run=(likely, low, high))
        return option

    def _leave_behind(
        self, job: Job, row: Record, options: dict[int, tuple[Option, ...]], stage: int
    ) -> None:
        if (first := min(options)) < stage:
            message = _("This was done before Start, so {} in {} must have been too. Pin that as done.")
            self.form.complain(row, "End", message.format(job.name, self.stages[first].name))
        del options[stage]

    def _describe(self, plant: Plant, conflict: Conflict) -> str:
        job, machine = plant.jobs[conflict.pin[0]], plant.machines[conflict.pin[1]]
        names = {"job": job.name, "machine": machine.name, "when": self.form.clock.show(conflict.moment)}
        if conflict.cause is Cause.CLOSED:
            text = (
                _("{machine} is closed then. It opens at {when}.")
                if conflict.moment < inf
                else _("{machine} is closed.")
            )
        elif conflict.cause is Cause.INTERRUPTED:
            text = _("This run may not be interrupted, but {machine} closes at {when}.")
        elif conflict.cause is Cause.BUSY:
            text = _("{machine} is not free and set up before {when}.")
        elif any(
            step.stage < machine.stage and not any(o.machine in job.pins for o in step.options)
            for step in job.operations
        ):
            text = _(
                "{job} cannot be ready before {when}. Its earlier operations begin at Now unless they are pinned too."
            )
        else:
            text = _("{job} is not there and set up before {when}.")
        text = text.format_map(names)
        if conflict.other:
            other = self.rows[plant.jobs[conflict.other[0]].name][conflict.other[1]]
            text += " " + _("Row {} pins {} on {} ahead of it.").format(
                other.row + 1, other["Job"][1], other["Machine"][1]
            )
        return f"{text} {_('Change the Start, or clear it.')}"
