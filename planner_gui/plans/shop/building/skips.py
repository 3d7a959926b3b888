"""From the Skips sheet to the stages that a job passes over after a machine."""

from collections.abc import Sequence
from dataclasses import replace

from planner_gui.plans.shop.building.lookup import Lookup
from planner_gui.plans.shop.building.stages import Stages
from planner_gui.plans.shop.schema.matrices import NO_STAGE, SKIPS
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.words import _
from solvers.shop import Operation, Option


class Skips:
    """`cells` are those that skip something, each as a record with the one column Skips."""

    def __init__(self, form: Form, stages: Stages) -> None:
        self.stages, self._lookup, table = (
            stages,
            Lookup(form, SKIPS.name, stages.targets),
            form.tables[SKIPS.name],
        )
        self.cells: list[Record] = []
        for row in table.records:
            for heading, place, skipped in zip(table.headings, table.places, row.cells, strict=True):
                cell = Record(row.sheet, row.row, {"Skips": place})
                if named := [stage for stage in skipped or () if stage[0]]:
                    self.cells.append(cell)
                    stages.check_skips(cell, heading, named)
                    if len(named) < len(skipped):
                        message = _("Enter either stages or {}, but not both.").format(NO_STAGE)
                        form.complain(cell, "Skips", message)

    def applied(self, job: Sequence[Reference], operations: list[Operation]) -> list[Operation]:
        if not self._lookup.row(job):
            return operations
        by_machine = self._lookup.of(job)

        def own(option: Option) -> Option:
            if (skipped := by_machine[option.machine]) is None:
                return option
            return replace(option, skips=frozenset(self.stages.of(stage) for stage in skipped if stage[0]))

        return [replace(each, options=tuple(map(own, each.options))) for each in operations]
