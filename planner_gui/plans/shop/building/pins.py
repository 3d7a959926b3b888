"""From the Pins sheet to each job's pinned operations, with the rows that contradict each other."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.plans.shop.building.links import no_such_step
from planner_gui.plans.shop.building.progress import (
    as_reported,
    handed_over,
    has_begun,
    is_past,
    pin_of,
    rest_of,
)
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form, Record
from planner_gui.words import _
from solvers.shop import Job, Machine, Operation, Option, Pin
from solvers.shop.routes import has_route


class Pins:
    """`rows` has the sound rows by job name, and `used` by the names of the job and the step.

    `completed` has, by name, when the jobs whose work was all done before Start are complete.
    """

    def __init__(self, form: Form, stages: Stages, machines: Sequence[Machine]) -> None:
        self.form, self.stages, self.machines = form, stages, machines
        self.rows: dict[str, list[Record]] = {}
        self.used: dict[tuple[str, str], Record] = {}
        self.completed: dict[str, float] = {}
        for row in form.records("Pins"):
            if not row.bad and self._is_sound(row):
                self.rows.setdefault(row["Job"][1], []).append(row)

    def applied(self, job: Job, timed: Sequence[Operation], rates: Sequence[float]) -> Job:
        """A pinned operation keeps one option, and the earlier ones lose those that would skip it.

        `timed` has the job's operations with the options that it may not use, too.
        """
        own = iter(job.operations)
        whole = self._with_reported_stages(job, timed)
        steps = {place: next(own) if each in timed else each for place, each in enumerate(whole)}
        rows, skipped_by = self._by_place(job, whole), dict[int, Record]()
        for place, row in sorted(rows.items()):
            (index,) = self.stages.machines(row["Machine"])
            machine = self.machines[index]
            if other := skipped_by.get(whole[place].stage):
                message = _("{} skips {} after {}, to which row {} pins it. Delete one of the two rows.")
                stage = self.stages.all[whole[place].stage].name
                self.form.complain(
                    row, "Stage", message.format(job.name, stage, other["Machine"][1], other.row + 1)
                )
            elif option := self._option(job, steps[place], whole[place], row, rates[index]):
                if row["Left"] is not None and has_begun(rows.get(place + 1)):
                    option = handed_over(option)
                pinned = Operation(machine.stage, (option,), steps[place].step, pin_of(row))
                skips = machine.skips_for(option)
                steps = {
                    p: self._reaching(each, machine.stage)
                    for p, each in steps.items()
                    if each.pin or each.stage not in skips
                }
                steps[place] = pinned
                skipped_by |= dict.fromkeys(skips, row)
                self.used[job.name, self.stages.step_name(pinned)] = row
        job = self._from_start(job, [(steps[place], rows.get(place)) for place in sorted(steps)])
        if rows and not has_route(self.machines, job):
            numbers = ", ".join(str(row.row + 1) for row in rows.values())
            message = _("{} has no route that keeps its pins (rows {}). Pin it to other machines.")
            self.form.complain(rows[max(rows)], "Machine", message.format(job.name, numbers))
        return job

    def check_finished(self, jobs: Sequence[Job]) -> None:
        """A job with no work left has a place in the plan only while its Wait, or that of a link to it, runs."""
        awaited = {jobs[link.job].name for job in jobs for link in job.after if link.wait}
        for name, moment in self.completed.items():
            if moment <= 0 and name not in awaited:
                last = max(self.rows[name], key=lambda row: row["End"] or 0.0)
                self.form.complain(
                    last, "End", _("{} was finished before Start. Delete it from Jobs.").format(name)
                )

    def _is_sound(self, row: Record) -> bool:
        start, end, machine, stage = row["Start"], row["End"], row["Machine"], row["Stage"]
        if machine is None:
            fault = "Machine", _("A pin needs its machine. Enter one, or delete the row.")
        elif not (stage or row["Step"]):
            fault = "Stage", _("A pin needs its operation. Enter its Step or its Stage.")
        elif stage and self.stages.of(machine) != self.stages.of(stage):
            own = self.stages.all[self.stages.of(machine)].name
            fault = "Machine", _("{} is in {}. Enter a machine of {}.").format(machine[1], own, stage[1])
        elif start is None and (end is not None or row["Left"] is not None):
            fault = "Start", _("Work that is done or under way needs its Start.")
        elif end is not None and end < start:
            fault = "End", _("End is before Start. Correct one of them.")
        elif end is not None and row["Left"] is not None:
            fault = "Left", _("Work that is done has nothing left. Clear End or Left.")
        elif end is None and (
            took := next((c for c in ("Setup took", "Run took", "Crew cost") if row[c]), None)
        ):
            fault = took, _("{} is for work that is done. Enter its End, or clear this.").format(took)
        elif end is None and start is not None and start < 0:
            fault = (
                "Start",
                _("This is before the plan's Start. Enter its End; or pin it at Start, with the time Left."),
            )
        else:
            return True
        self.form.complain(row, *fault)
        return False

    def _by_place(self, job: Job, route: Sequence[Operation]) -> dict[int, Record]:
        rows: dict[int, Record] = {}
        for row in self.rows[job.name]:
            if (place := self._place(job, route, row)) is not None and rows.setdefault(place, row) is not row:
                message = _("This operation is already in row {}. Delete one of the two.")
                self.form.complain(
                    row, "Step" if row["Step"] else "Stage", message.format(rows[place].row + 1)
                )
        return rows

    def _place(self, job: Job, route: Sequence[Operation], row: Record) -> int | None:
        names = [*map(self.stages.step_name, route)]
        if row["Step"] and (job.route or not row["Stage"]):
            places = [place for place, name in enumerate(names) if key(name) == key(row["Step"])]
            fault = "Step", no_such_step(job.name, row["Step"], names)
        else:
            stage = self.stages.of(row["Stage"])
            places = [
                place
                for place, each in enumerate(route)
                if stage in (each.stage, *(self.machines[option.machine].stage for option in each.options))
            ]
            message = (
                _("{} passes {} more than once. Enter the Step: {}.")
                if places
                else _("{} does not pass {}. Enter another Stage, or delete the row.")
            )
            steps = _(" or ").join(names[place] for place in places)
            fault = "Stage", message.format(job.name, row["Stage"][1], steps)
        if len(places) == 1:
            return places[0]
        self.form.complain(row, *fault)
        return None

    def _with_reported_stages(self, job: Job, timed: Sequence[Operation]) -> list[Operation]:
        """On a line, work that is done counts even in a stage in which the job has no time."""
        named = {
            self.stages.of(row["Stage"])
            for row in self.rows[job.name]
            if row["Stage"] and row["End"] is not None
        }
        extra = [Operation(stage, ()) for stage in named - {each.stage for each in timed}]
        return [*timed] if job.route else sorted([*timed, *extra], key=lambda each: each.stage)

    def _option(
        self, job: Job, usable: Operation, timed: Operation, row: Record, rate: float
    ) -> Option | None:
        (index,) = self.stages.machines(row["Machine"])
        if row["End"] is not None:
            likest = min(
                timed.options, key=lambda each: each.machine != index, default=Option(index, (0, 0, 0))
            )
            skips = likest.skips if likest.machine == index else None
            planned = replace(likest, machine=index, cost_rate=rate, skips=skips)
            return as_reported(planned, row, self.machines[index].calendar, self.form.clock.seconds / 3600)
        if option := next((each for each in usable.options if each.machine == index), None):
            return option if row["Left"] is None else rest_of(option, row["Left"])
        message = _(
            "{} may not use {}: it has no time there, is marked no, or can never fit. Choose another."
        )
        self.form.complain(row, "Machine", message.format(job.name, row["Machine"][1]))
        return None

    def _reaching(self, operation: Operation, stage: int) -> Operation:
        options = tuple(o for o in operation.options if stage not in self.machines[o.machine].skips_for(o))
        return operation if len(options) == len(operation.options) else replace(operation, options=options)

    def _from_start(self, job: Job, steps: list[tuple[Operation, Record | None]]) -> Job:
        """Work that was done before Start is left out, and what remains of the Wait after it holds the job back."""
        past = [(each, row) for each, row in steps if row and each.pin and is_past(row)]
        left = [(each, row) for each, row in steps if not (row and each.pin and is_past(row))]
        if not past:
            return replace(job, operations=tuple(each for each, _row in left))
        last, row = past[-1]
        (option,) = last.options
        if steps[len(past) - 1][0] is not last:
            message = _("This was done before Start, so {} in {} must have been too. Pin that as done.")
            self.form.complain(row, "End", message.format(job.name, self.stages.step_label(left[0][0])))
        onward = row["End"] + option.wait
        if left:
            first, its_row = left[0]
            is_there = has_begun(its_row) or (first.pin and option.batch < 1)
            release = job.release if is_there else max(job.release, onward)
            return replace(job, operations=tuple(each for each, _row in left), release=release)
        # A job cannot be without a step, so its last one stays: done at Start, in no time.
        self.completed[job.name] = onward
        last = replace(last, options=(replace(option, wait=max(0.0, onward)),), pin=Pin(0.0, 0.0))
        return replace(job, operations=(last,), release=0.0, due=job.due if onward > 0 else None)
