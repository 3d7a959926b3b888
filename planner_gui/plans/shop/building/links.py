"""From the Links sheet to what each job waits for."""

from collections.abc import Mapping, Sequence
from graphlib import CycleError, TopologicalSorter

from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form, Record
from planner_gui.words import _, listed
from solvers.shop import Link


class Links:
    """`completed` has, by name, when the jobs whose work was all done before Start are complete."""

    def __init__(self, form: Form, completed: Mapping[str, float]) -> None:
        self.form, self.completed = form, completed
        self._numbers = {row["Job"]: number for number, row in enumerate(form.records("Jobs"))}
        self._rows: dict[str, list[Record]] = {}
        for row in form.records("Links"):
            if row["After"][1] in self._numbers:
                self._rows.setdefault(row["Job"][1], []).append(row)
        self._check_for_a_circle()

    def of(self, job: str, route: Sequence[str], left: Sequence[str]) -> tuple[Link, ...]:
        """`route` names all the job's steps, and `left` those that are in the plan."""
        links = []
        for row in self._rows.get(job, ()) if route else ():
            after, wanted = row["After"][1], key(row["Step"] or route[0])
            if (step := next((name for name in route if key(name) == wanted), None)) is None:
                self.form.complain(row, "Step", no_such_step(job, row["Step"], route))
            elif step in left:
                wait = max(0.0, row["Wait"] + min(0.0, self.completed.get(after, 0.0)))
                links.append(Link(self._numbers[after], left.index(step), wait))
        return tuple(links)

    def _check_for_a_circle(self) -> None:
        try:
            TopologicalSorter(
                {job: [r["After"][1] for r in rows] for job, rows in self._rows.items()}
            ).prepare()
        except CycleError as fault:
            circle = fault.args[1][::-1]
            row = next(row for row in self._rows[circle[0]] if row["After"][1] == circle[1])
            message = _("These jobs wait for each other in a circle: {}. Delete one of the links.")
            self.form.complain(row, "After", message.format(_(" after ").join(circle)))


def no_such_step(job: str, step: str, route: Sequence[str]) -> str:
    return _("{} has no step “{}”. Enter one of: {}.").format(job, step, listed([*route], 12))
