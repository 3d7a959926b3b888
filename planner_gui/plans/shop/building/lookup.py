"""The sheets that have a row for each job or family, and a column for each machine or stage."""

from collections.abc import Sequence
from typing import Any

from planner_gui.sheets.form import Form, Record, Reference


class Lookup:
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
