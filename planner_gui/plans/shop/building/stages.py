"""The stages, and which machines are in each."""

from collections.abc import Sequence

from planner_gui.plans.shop.building.calendars import scopes
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.sheets.problems import Severity, nearest
from planner_gui.words import _
from solvers.shop import Operation, Stage


class Stages:
    """Those of the sheet come first. A machine that names none is a stage by itself."""

    def __init__(self, form: Form) -> None:
        self.form, self._rows = form, form.records("Machines")
        self.all = [
            Stage(row["Stage"], row["Buffer"], row["Interruptible"]) for row in form.records("Stages")
        ]
        self._listed = [stage.name for stage in self.all]
        self._numbers = {("stage", name): number for number, name in enumerate(self._listed)}
        for row in self._rows:
            self._place(row)
        self._machines = {("machine", row["Machine"]): number for number, row in enumerate(self._rows)}
        self.machine_count = len(self._rows)
        self.members: list[list[int]] = [[] for _stage in self.all]
        for machine, number in self._machines.items():
            self.members[self.of(machine)].append(number)

    @property
    def targets(self) -> list[list[Reference]]:
        """What a column may name to mean each machine, and then each stage."""
        return [*map(scopes, self._rows), *([("stage", stage.name)] for stage in self.all)]

    @property
    def is_whole(self) -> bool:
        """Whether no name was lost to a faulty row."""
        names = self.form.names
        return all(
            (kind, name) in self._numbers for kind in ("machine", "stage") for name in names[kind].values()
        )

    def of(self, machine_or_stage: Reference) -> int:
        return self._numbers[machine_or_stage]

    def machines(self, machine_or_stage: Reference) -> list[int]:
        if machine_or_stage in self._machines:
            return [self._machines[machine_or_stage]]
        return self.members[self.of(machine_or_stage)]

    def step_name(self, operation: Operation) -> str:
        return operation.step or self.all[operation.stage].name

    def step_label(self, operation: Operation) -> str:
        return _("step {}").format(operation.step) if operation.step else self.all[operation.stage].name

    def skipped_by(self, machine: Record) -> frozenset[int]:
        self.check_skips(machine, ("machine", machine["Machine"]), skipped := machine["Skips"] or ())
        return frozenset(map(self.of, skipped))

    def check_skips(self, row: Record, after: Reference, skipped: Sequence[Reference]) -> None:
        for stage in (stage for stage in skipped if self.of(stage) <= self.of(after)):
            message = _("A machine can only skip stages after its own, and {} is not one. Remove it.")
            self.form.complain(row, "Skips", message.format(stage[1]))

    def _place(self, row: Record) -> None:
        machine = "machine", row["Machine"]
        if (stage := row["Stage"] or machine) not in self._numbers:
            self._numbers[stage] = len(self.all)
            self.all.append(Stage(stage[1]))
            if row["Stage"] and (meant := nearest(stage[1], self._listed, 0.8)):
                message = _("{} is not in Stages, and is taken as a stage of its own. Did you mean “{}”?")
                self.form.complain(row, "Stage", message.format(stage[1], meant), Severity.WARNING)
        self._numbers[machine] = self._numbers[stage]
