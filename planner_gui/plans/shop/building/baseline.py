"""From the Baseline sheet to each operation's planned place, with what keeps frozen work from holding it."""

from bisect import bisect_left
from collections.abc import Container, Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from planner_gui.plans.shop.building.stages import Stages
from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Severity
from planner_gui.words import _, counted
from solvers.shop import InvalidSchedule, Job, JobOrder, Operation, Planned, Plant
from solvers.shop.jobs import Step
from solvers.shop.routes import common_order
from solvers.shop.rules.baseline import baseline_of, repaired, thawed
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.schedule import named, numbered


class Baseline:
    """`used` has the rows that name an operation of the plan, by the names of the job and the step."""

    def __init__(self, form: Form, stages: Stages) -> None:
        self.form, self.stages = form, stages
        self.used: dict[tuple[str, str], Record] = {}
        self._rows = {(row["Job"][1], key(row["Step"])): row for row in form.records("Baseline")}

    @property
    def places(self) -> Mapping[tuple[str, str], tuple[str, float]]:
        return {operation: (row["Machine"][1], row["Start"]) for operation, row in self.used.items()}

    def applied(self, jobs: list[Job], pinned: Container[tuple[str, str]]) -> list[Job]:
        """Of the `pinned` operations, those that were done before Start are not among the jobs' own."""
        if not self._rows:
            self._warn_that_there_is_none()
            return jobs
        jobs = [replace(job, operations=tuple(self._planned(job, o) for o in job.operations)) for job in jobs]
        taken = {row.row for row in self.used.values()}
        left = [row for row in self._rows.values() if row.row not in taken]
        if gone := [row for row in left if (row["Job"][1], row["Step"]) not in pinned]:
            count = counted(len(gone), _("{} row names"), _("{} rows name"))
            message = _("{} a job or a step that the plan no longer has. Such rows are ignored.").format(
                count
            )
            self.form.complain(gone[0], "Step" if gone[0]["Job"][0] else "Job", message, Severity.NOTE)
        return jobs

    def check_frozen(self, plant: Plant) -> None:
        for step, column, cause, severity in self._obstacles(plant) if plant.frozen else ():
            job = plant.jobs[step.job]
            row, label = self.used[job.name, step.name], self.stages.step_label(job.operations[step.place])
            message = _("{} in {} is frozen on {}, but {}. Delete this row, or make Frozen until earlier.")
            self.form.complain(
                row, column, message.format(job.name, label, row["Machine"][1], cause), severity
            )

    def _planned(self, job: Job, operation: Operation) -> Operation:
        name = self.stages.step_name(operation)
        if not (row := self._rows.get((job.name, key(name)))):
            return operation
        self.used[job.name, name] = row
        # A machine that is gone has a number that no other has.
        (machine,) = (
            self.stages.machines(row["Machine"]) if row["Machine"][0] else [self.stages.machine_count]
        )
        return replace(operation, baseline=Planned(machine, row["Start"]))

    def _obstacles(self, plant: Plant) -> Iterator[tuple[Step, str, str, Severity]]:
        planned = baseline_of(plant)
        if barred := [step for step in plant.frozen if planned[step.number].machine not in step.options]:
            for step in barred:
                is_gone = planned[step.number].machine == len(plant.machines)
                cause = _("that machine is gone") if is_gone else _("may not use it, or is pinned to another")
                yield step, "Machine", cause, Severity.ERROR
            return
        sequences = repaired(plant, planned)
        for step in thawed(plant, sequences):
            if step.number in sequences[planned[step.number].machine]:
                yield (
                    step,
                    "Start",
                    _("work that is frozen ahead of it there has to wait for it"),
                    Severity.ERROR,
                )
            else:
                yield step, "Machine", _("its route no longer leads there"), Severity.ERROR
            return
        if plant.job_order is JobOrder.SAME and (stray := _against_the_order(plant)):
            yield (
                stray,
                "Start",
                _("Job order is same, and the job has another turn elsewhere"),
                Severity.ERROR,
            )
        elif plant.job_order is JobOrder.FIRST_COME:
            # Other work may yet be placed so that they arrive in turn, so this is not certain.
            with suppress(InvalidSchedule):
                as_they_come = numbered(plant, in_order_of_arrival(plant, named(plant, sequences)))
                for step in [*thawed(plant, as_they_come)][:1]:
                    cause = _("Job order is first come, and it would now arrive ahead of its turn")
                    yield step, "Start", cause, Severity.WARNING

    def _warn_that_there_is_none(self) -> None:
        settings = self.form.settings
        wishes = {
            "Frozen until": settings["Frozen until"] is not None and _("nothing is frozen"),
            "Objectives": "changes" in settings["Objectives"] and _("no changes are counted"),
        }
        for name, effect in wishes.items():
            if effect:
                message = _("Baseline is empty, so {}. Choose Plan, Release this plan.").format(effect)
                self.form.complain(self.form.setting_rows[name], "Value", message, Severity.WARNING)


def _against_the_order(plant: Plant) -> Step | None:
    """The first frozen step with which the machines no longer agree on one order of the jobs."""

    def disagree(count: int) -> bool:
        sequences: list[list[int]] = [[] for _machine in plant.machines]
        for step in plant.frozen[: count + 1]:
            assert step.baseline
            sequences[step.baseline.machine].append(step.number)
        return common_order(plant, sequences) is None

    place = bisect_left(range(len(plant.frozen)), True, key=disagree)
    return plant.frozen[place] if place < len(plant.frozen) else None
