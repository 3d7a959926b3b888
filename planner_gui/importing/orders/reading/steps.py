"""The rows of a route as steps: their order, which rows are alternatives, and which are labour or outside work."""

import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner_gui.importing.orders.reading.lines import Line, Remarks
from planner_gui.importing.orders.vocabulary.values import identity, is_labour, is_outside, says, step_rank
from planner_gui.importing.recipe import Recipe
from planner_gui.sheets.book import key
from planner_gui.sheets.problems import Severity
from planner_gui.words import _


@dataclass
class Step:
    """It runs on one of its `options`, and needs all of its `labour`."""

    name: str
    options: list[Line]
    labour: list[Line] = field(default_factory=list)


def resource(row: Line) -> str:
    """With no machine, a row may still name the group of machines."""
    return row.text("Machine") or row.text("Stage")


class Steps:
    """`centres` are the rows of the list of work centres, by `identity`. `rows` is the answer to "route or not"."""

    def __init__(self, recipe: Recipe, centres: Mapping[str, Line], rows: str, remarks: Remarks) -> None:
        self.centres, self.rows, self.remarks = centres, rows, remarks
        self.outside, self.labour = {*map(key, recipe.outside)}, {*map(key, recipe.labour)}

    def of(self, rows: Sequence[Line], owner: str) -> list[Step]:
        steps, seen = list[Step](), dict[str, int]()
        for group in self._groups(self._ordered(rows, owner)):
            labour = self._labour_among(group)
            machines = [row for row in group if all(row is not each for each in labour)] if labour else group
            for options in self._alternatives(machines, owner):
                name = _name(options[0])
                count = seen[identity(name)] = seen.get(identity(name), 0) + 1
                steps.append(Step(f"{name} ({count})" if count > 1 else name, options, labour))
        return steps

    def is_outside(self, row: Line) -> bool:
        return any(map(self._is_marked_outside, self._with_centre(row)))

    def _is_marked_outside(self, row: Line) -> bool:
        if self.outside and self.outside & {key(row.text("Machine")), key(row.text("Stage"))}:
            return True
        return (
            is_outside(row.text("Kind"))
            or says(row.text("Outside")) is True
            or says(row.text("Inside")) is False
        )

    def _with_centre(self, row: Line) -> list[Line]:
        return (
            [row, centre] if self.centres and (centre := self.centres.get(identity(resource(row)))) else [row]
        )

    def _ordered(self, rows: Sequence[Line], owner: str) -> Sequence[Line]:
        """By the steps' numbers. A subassembly, with a higher number, goes before the assembly that takes it."""
        ranks = [step_rank(row.text("Step")) for row in rows]
        if all(ranks) and len({rank[0] for rank in ranks if rank}) == 1:
            return sorted(rows, key=lambda row: (-(row.number("Assembly") or 0), step_rank(row.text("Step"))))
        if len(rows) > 1 and "Step" in rows[0]:
            odd = next((row for row, rank in zip(rows, ranks, strict=True) if not rank), rows[0])
            message = _("Not all steps are numbered alike, so they go in the order of the rows: {}.")
            self.remarks.add(odd.first("Step"), message, owner)
        return rows

    def _groups(self, rows: Sequence[Line]) -> list[list[Line]]:
        """The rows that may be one step. With no Step, those are neighbours in one process, unless all are."""
        groups, known, last = list[list[Line]](), dict[object, list[Line]](), object()
        for row in rows:
            step, stage = row.text("Step"), identity(row.text("Stage"))
            same: object = (row.text("Assembly"), step_rank(step) or key(step)) if step else stage
            if not step and self.rows == "alternatives" and same in known:
                known[same].append(row)
            elif groups and ((same and same == last) or (not step and self._is_labour(row, is_beside=False))):
                groups[-1].append(row)
            else:
                groups.append(known.setdefault(same, []) if same not in known else [])
                groups[-1].append(row)
                last = same
        if len(groups) > 1 and not any(row.text("Step") or row.text("Stage") for row in rows):
            self._ask(
                rows, _("With no step, the rows of one order or item are read as its route, in their order.")
            )
        return groups

    def _is_labour(self, row: Line, is_beside: bool) -> bool:
        """Beside a machine's row, LAB is labour. By itself it may be a laboratory."""
        name = resource(row)
        is_short = is_beside and re.search(r"(?<![a-z])(lab|lbr|oper|opr)(?![a-z])", name, re.IGNORECASE)
        kinds = (each.text("Kind") for each in self._with_centre(row))
        return bool(key(name) in self.labour or is_short or is_labour(name) or any(map(is_labour, kinds)))

    def _labour_among(self, group: list[Line]) -> list[Line]:
        """Where rows have assigned units, a step needs them all. Work by hand alone stands as a work centre."""
        if len(group) == 1:
            return []
        machines = [row for row in group if not self._is_labour(row, is_beside=True)]
        kept = (machines or group)[:1] if "Assigned units" in group[0] else machines or group
        return [row for row in group if all(row is not each for each in kept)]

    def _alternatives(self, rows: list[Line], owner: str) -> list[list[Line]]:
        if len(rows) == 1:
            return [rows]
        differ = len({key(row.text("Stage")) for row in rows}) > 1 and "Machine" in rows[0]
        repeats = len({key(resource(row)) for row in rows}) < len(rows)
        if rows[0].text("Step") and (repeats or (differ and self.rows != "alternatives")):
            message = _("A step comes twice, on one machine or in two processes, and is planned twice: {}.")
            self.remarks.add(
                rows[1]["Step"], message, f"{owner} {rows[1].text('Step')}", asks="rows" * (not repeats)
            )
        if repeats or self.rows == "route" or (differ and self.rows != "alternatives"):
            return [[row] for row in rows]
        if rows[0].text("Step"):
            self._ask(rows, _("Rows with the same step are read as alternatives, of which one is planned."))
        else:
            self._ask(
                rows,
                _("With no step, rows in one process are read as alternatives, of which one is planned."),
            )
        return [rows]

    def _ask(self, rows: Sequence[Line], message: str) -> None:
        severity = Severity.NOTE if self.rows else Severity.WARNING
        self.remarks.add(rows[1].first("Step", "Machine"), message, "", severity, asks="rows")


def _name(row: Line) -> str:
    """With no step, it is called after its place, which stays the same when earlier steps are done and gone."""
    if step := row.text("Step"):
        return f"{row.text('Assembly')}/{step}" if row.number("Assembly") else step
    name = row.text("Stage") or row.text("Machine")
    # Steps that are all numbers would be put in their order.
    return _("at {}").format(name) if not any(map(str.isalpha, name)) else name
