"""Runs against each other, and two of their plans side by side."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from math import isclose

from planner_gui.plans.views import Cell, Table
from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.sheets.book import key
from planner_gui.words import _, listed
from solvers import Ending
from solvers.front.choose import Values
from solvers.front.measures import Measures, measure, union

MEASURES = {
    "hypervolume": (
        _("Hypervolume"),
        _("How much of all that is possible the front covers. More is better."),
    ),
    "igd_plus": ("IGD+", _("How far the front falls short of the reference, on average. 0 is best.")),
    "onvgr": ("ONVGR", _("Its number of plans, over that of the reference.")),
    "er": ("ER", _("The share of its plans that are not on the reference. 0 is best.")),
    "gd": ("GD", _("How far its plans are from the reference. 0 is best.")),
    "mid": ("MID", _("The mean distance of its plans from being best in everything.")),
    "spacing": (_("Spacing"), _("How unevenly its plans are spread. 0 is even.")),
    "diversity": (_("Diversity"), _("How widely its plans are spread.")),
}


@dataclass(frozen=True)
class Comparison:
    """Of runs that have points. Their fronts are `measured` only for those who ask."""

    runs: Sequence[Run]
    measured: bool = True

    @cached_property
    def objectives(self) -> list[str]:
        """Those that all the runs have."""
        first = self.runs[0].objectives if self.runs else ()
        return [name for name in first if all(name in run.objectives for run in self.runs)]

    @cached_property
    def proof(self) -> Run | None:
        """A proof says nothing about other inputs."""
        alike = all(run.book == self.runs[0].book for run in self.runs)
        proven = (run for run in self.runs if alike and run.ending is Ending.PROVEN)
        return max(proven, key=lambda run: len(run.points), default=None)

    @cached_property
    def measures(self) -> dict[Run, Measures]:
        """None with a single objective."""
        if not self._has_measures:
            return {}
        fronts = {run: union([self.values(run)]) for run in self.runs}
        reference = fronts[self.proof] if self.proof else None
        return dict(zip(fronts, measure([*fronts.values()], reference), strict=True))

    def values(self, run: Run) -> Values:
        return run.values[:, [run.objectives.index(name) for name in self.objectives]]

    def basis(self) -> str:
        if not self.objectives:
            return (
                _("These runs have no objective in common.") if self.runs else _("Tick the runs to compare.")
            )
        if not self._has_measures:
            return ""
        if self.proof:
            return _("Measured against the proven front of run {}.").format(self.proof.number)
        return _("Measured against the best plans of all the ticked runs together.")

    def headings(self) -> dict[str, str]:
        """With an explanation of each."""
        headings = {_("Inputs"): _("The sheets that differ from those of the first ticked run.")}
        for run in self.runs[:1]:
            for name in self.objectives:
                headings[run.plan_type.term(name).label] = _("The best that the run found.")
        return headings | (dict(MEASURES.values()) if self._has_measures else {})

    def rows(self) -> dict[Run, list[Cell]]:
        rows: dict[Run, list[Cell]] = {run: [self._changes(run), *self._best(run)] for run in self.runs}
        for run, each in self.measures.items():
            rows[run] += [f"{getattr(each, name):.3f}" for name in MEASURES]
        return rows

    def _best(self, run: Run) -> list[str]:
        least = zip(self.objectives, self.values(run).min(axis=0).tolist(), strict=True)
        return [run.plan_type.amount(name, value, run.case.units) for name, value in least]

    @property
    def _has_measures(self) -> bool:
        return self.measured and len(self.objectives) > 1

    def _changes(self, run: Run) -> str:
        first = self.runs[0]
        names = {key(sheet.name): sheet.name for each in (first, run) for sheet in each.book.sheets}.values()
        changed = [name for name in names if run.book.sheet(name).rows != first.book.sheet(name).rows]
        return listed(changed, 2) if changed else "" if run is first else _("the same")


def side_by_side(first: tuple[Run, int], second: tuple[Run, int]) -> Table:
    """The key figures of two points. Rows in which the second is worse at an objective are flagged."""
    plan_type, chosen = first[0].plan_type, [*first[0].objectives, *second[0].objectives]
    one, other = (run.case.report(run.points[point].solution) for run, point in (first, second))
    names = [*dict.fromkeys([*one.figures(chosen), *other.figures(chosen)])]
    texts, rows, worse = [report.figures(names) for report in (one, other)], list[list[Cell]](), set[int]()
    comparable = one.values.keys() if first[0].case.units == second[0].case.units else set()
    for name in names:
        change = _change(first[0], name, one.values[name], other.values[name]) if name in comparable else ""
        if change.startswith("+") and name in plan_type.objectives:
            worse.add(len(rows))
        rows.append([plan_type.term(name).label, texts[0][name][0], texts[1][name][0], change])
    return Table([_("Key figure"), "A", "B", _("B against A")], rows, flagged=frozenset(worse))


def _change(run: Run, name: str, before: float, after: float) -> str:
    if isclose(before, after, abs_tol=1e-9):
        return ""
    change = wording.signed(run.plan_type, name, after - before, run.case.units)
    return f"{change} ({wording.percent(abs(after / before - 1))})" if before > 0 else change
