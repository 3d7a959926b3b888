"""The sheets Crew, Tools and Needs, from the labour rows of steps and from a column of tools."""

from collections.abc import Mapping, Sequence
from math import ceil

from planner_gui.importing.orders.building.draft import Cells, Draft
from planner_gui.importing.orders.reading.lines import Cell, Line, Remarks
from planner_gui.importing.orders.reading.parts import RUN_TIMES
from planner_gui.importing.orders.reading.steps import resource
from planner_gui.importing.orders.reading.work import Work
from planner_gui.importing.orders.vocabulary.values import identity
from planner_gui.importing.orders.vocabulary.words import words_of
from planner_gui.plans.shop.schema.crews import CREW, TOOLS
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.cells import split_list
from planner_gui.sheets.problems import Severity
from planner_gui.words import _


class Needs:
    """`owners` has, by order, the name that its route stands under. The open plan keeps its crews and tools."""

    def __init__(
        self, works: Sequence[Work], owners: Mapping[str, Cell], base: Book, remarks: Remarks
    ) -> None:
        self.works, self.owners, self.remarks = works, owners, remarks
        self.crew, self.tools = Draft("Crew", ("Crew", "Count")), Draft("Tools", ("Tool", "Count"))
        self._needs: dict[tuple[str, ...], Cells] = {}
        skills = (skill for text in CREW.cells(base, "Skills") for skill in split_list(text))
        self._known = {*map(key, (*CREW.cells(base, "Crew"), *TOOLS.cells(base, "Tool"), *skills))}

    def drafts(self) -> list[Draft]:
        return [self.crew, self.tools, Draft("Needs", ("Need", "Job", "Step"), [*self._needs.values()])]

    def add_labour(self, centres: Mapping[str, Line]) -> None:
        """A crew that the list of work centres does not count is as large as the most that one step needs."""
        most: dict[str, tuple[Cell, int]] = {}
        for work in self.works:
            for run in work.runs:
                for row in (row for row in run.step.labour if row.number("Assigned units") != 0):
                    name, amount = row.first("Machine", "Stage"), row.number("Assigned units") or 1
                    cells = {"During": _during(row), "Amount": row["Assigned units"] if amount != 1 else None}
                    self._need(name, self.owners[work.name], name.reading(run.step.name), cells)
                    first, count = most.get(key(name.text), (name, 1))
                    most[key(name.text)] = first, max(count, ceil(amount))
        for name, count in (each for known, each in most.items() if known not in self._known):
            listed = centres.get(identity(name.text), Line())
            is_counted = bool(listed.number("Number of machines"))
            message = (
                _("Labour, which a step needs beside its machine: {}.")
                if is_counted
                else _(
                    "Labour, which a step needs beside its machine: {}. Enter in Crew how many people there are."
                )
            )
            self.remarks.add(name, message, name.text, Severity.NOTE if is_counted else Severity.WARNING)
            self.crew.rows.append(
                {
                    "Crew": name,
                    "Count": listed["Number of machines"] if is_counted else name.reading(str(count)),
                }
            )

    def add_tools(self, answer: str) -> None:
        """A tool on two machines could be wanted on both at once. Only the planner knows if there are two."""
        uses = [
            (work, run, cell)
            for work in self.works
            for run in work.runs
            if (cell := run.row.get("Family") or work.first("Family")) and cell.text
        ]
        machines: dict[str, tuple[Cell, set[str]]] = {}
        for _work, run, cell in uses:
            machines.setdefault(key(cell.text), (cell, set()))[1].add(key(resource(run.row)))
        if answer != "yes":
            message = _(
                "Used on more than one machine, and planned as if each had its own: {}. Say if there is one of each."
            )
            for cell, used_on in machines.values() if not answer else ():
                if len(used_on) > 1 and "tool" in words_of(cell.heading):
                    self.remarks.add(cell, message, cell.text, asks="tools")
            return
        for work, run, cell in uses:
            is_choice = len({row.text("Family") for row in run.step.options}) > 1
            machine = {"Machine": run.row.first("Machine", "Stage") if is_choice else None}
            owner = self.owners[work.name] if "Family" in run.row else work.order.own["Job"]
            self._need(cell, owner, cell.reading(run.step.name), machine)
        new = (cell for name, (cell, _used_on) in machines.items() if name not in self._known)
        self.tools.rows += ({"Tool": cell, "Count": cell.reading("1")} for cell in new)

    def _need(self, need: Cell, job: Cell, step: Cell, more: Cells) -> None:
        row = {"Need": need, "Job": job, "Step": step, **more}
        self._needs.setdefault(tuple(key(cell.text) for cell in row.values() if cell), row)


def _during(row: Line) -> Cell | None:
    """Labour that has only a setup, or only a run, is needed for that alone."""
    has_setup, has_run = (
        any(row.text(name) and row.number(name) != 0 for name in names)
        for names in (["Setup"], [each.name for each in RUN_TIMES])
    )
    if has_setup == has_run or "Setup" not in row:
        return None
    return row["Setup"].reading("setup" if has_setup else "run")
