"""From the Setups sheet to a table for each machine."""

from collections.abc import Container, Sequence

import numpy as np
from numpy.typing import NDArray

from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form, Record, Reference

Times = NDArray[np.float64]

_NOBODY: Reference = ("", "")
_GONE = ("", "gone"), _NOBODY


def job_scopes(form: Form, job: Record) -> list[Reference]:
    """What a row or a column may name to mean this job, the most particular first."""
    return [
        ("job", job["Job"]),
        ("family", form.names["family"][key(job["Family"])]) if job["Family"] else _NOBODY,
    ]


class SetupTables:
    """Jobs that the sheet cannot tell apart share a group, which keeps the tables small.

    The jobs that are `gone` did all their work before Start, so they leave a machine set up as it was then.
    """

    def __init__(self, form: Form, jobs: Sequence[Record], gone: Container[str]) -> None:
        self._table = table = form.tables["Setups"]
        named = {*table.headings, *(record["From"] for record in table.records)}
        members = [
            (own if own in named else _NOBODY, family)
            for own, family in (job_scopes(form, job) for job in jobs)
        ]
        self._of_job = {("job", job["Job"]): each for job, each in zip(jobs, members, strict=True)}
        members = [_GONE if job["Job"] in gone else each for job, each in zip(jobs, members, strict=True)]
        numbers = {member: number for number, member in enumerate(dict.fromkeys(members))}
        self.groups = [numbers[member] for member in members]
        self._members = list(numbers)
        self._rows: dict[Reference, list[Record]] = {}
        for record in table.records:
            self._rows.setdefault(record["Machine"], []).append(record)
        self._tables: dict[tuple[Reference, ...], Times | None] = {}

    def size(self, machines: Sequence[tuple[Sequence[Reference], Reference | None]]) -> int:
        """How many numbers the tables of machines with these arguments to `of` would hold."""
        kinds = {(tuple(scope for scope in scopes if scope in self._rows), last) for scopes, last in machines}
        return sum(bool(listed) for listed, _last in kinds) * len(self._members) ** 2

    def of(self, scopes: Sequence[Reference], last: Reference | None) -> Times | None:
        """The table of a machine that these rows apply to; None if it never needs a setup.

        Its first setup is from the `last` job or family, if that is known.
        """
        listed = tuple(scope for scope in scopes if scope in self._rows)
        if not listed:
            return None
        first = self._of_job.get(last, (_NOBODY, last)) if last else (("", "start"), _NOBODY)
        if (known := (*listed, *first)) not in self._tables:
            times = np.full((len(self._members) + 1, len(self._members)), np.nan)
            for scope in listed:
                self._fill(times, self._rows[scope], first)
            times = np.nan_to_num(times)
            self._tables[known] = times if times.any() else None
        return self._tables[known]

    def _fill(self, times: Times, records: list[Record], first: tuple[Reference, Reference]) -> None:
        """Fill what is still blank, in the order in which cells count. Row and column -1 are all blank."""
        cells = np.pad(np.array([record.cells for record in records], float), (0, 1), constant_values=np.nan)
        row_of = {record["From"]: row for row, record in enumerate(records)}
        column_of = {heading: column for column, heading in enumerate(self._table.headings)}
        afters = self._members
        befores = [first if member == _GONE else member for member in (*afters, _GONE)]
        earlier, later = (np.array([family[1] for _own, family in each]) for each in (befores, afters))
        related = (earlier[:, None] == later) & (later != "")
        for before in range(3):
            rows = [row_of.get((*member, ("", ANY))[before], -1) for member in befores]
            for after in range(3):
                found = cells[
                    np.ix_(rows, [column_of.get((*member, ("", ANY))[after], -1) for member in afters])
                ]
                np.copyto(times, found, where=np.isnan(times) & ~(related & (2 in (before, after))))
