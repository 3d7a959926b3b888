"""The routes in an order list, and the one order of stages that they must all fit."""

from collections.abc import Sequence
from graphlib import CycleError, TopologicalSorter
from itertools import pairwise

from planner_gui.importing.tables.table import Table
from planner_gui.sheets.book import key
from planner_gui.sheets.problems import Severity
from planner_gui.words import _

Route = list[int]
"""An order's rows, in the order of its steps."""


class Routing:
    """`time` is the column that has the run times."""

    def __init__(self, table: Table) -> None:
        self.table, self.routes = table, list[Route]()
        self.time = "Time" if "Time" in table.places else "Time per unit"

    def _text(self, row: int, column: str) -> str:
        return self.table.cell(row, column)

    def _say(self, row: int, column: str, message: str, severity: Severity = Severity.ERROR) -> None:
        self.table.say(row, self.table.places.get(column, 0), message, severity)

    def _node(self, row: int) -> str:
        """What has a place in the flow: the stage if there are stages, or else the machine."""
        return key(self._text(row, "Stage") or self._text(row, "Machine"))

    def _routes(self) -> list[Route]:
        routes: dict[str, Route] = {}
        for row in (row for row in range(1, len(self.table.rows)) if any(self.table.rows[row])):
            if blank := next(
                (column for column in ("Job", "Machine", self.time) if not self._text(row, column)), None
            ):
                self._say(row, blank, _("{} is blank. Fill it in, or delete the row.").format(blank))
            else:
                routes.setdefault(key(self._text(row, "Job")), []).append(row)
        for route in routes.values():
            if all(self._text(row, "Step").replace(".", "", 1).isdecimal() for row in route):
                route.sort(key=lambda row: float(self._text(row, "Step")))
            for one, other in pairwise(route):
                if (
                    self._text(one, "Step")
                    and self._text(one, "Step") == self._text(other, "Step")
                    and self._node(one) != self._node(other)
                ):
                    self._say(
                        other,
                        "Step",
                        _("This order has this step twice. For a choice of machines, add a Stage column."),
                    )
            seen: dict[str, int] = {}
            for row in route:
                if seen.setdefault(key(self._text(row, "Machine")), row) != row:
                    first = self.table.numbers[seen[key(self._text(row, "Machine"))]] + 1
                    message = _("Row {} already has {} on {}. An order can visit a machine only once.")
                    self._say(
                        row,
                        "Machine",
                        message.format(first, self._text(row, "Job"), self._text(row, "Machine")),
                    )
        return [*routes.values()]

    def _stages(self) -> dict[str, str]:
        """Each node's stage, in the order of the flow. Machines that no order goes between share one."""
        sorter, witness, names = TopologicalSorter[str](), dict[tuple[str, str], int](), dict[str, str]()
        for route in self.routes:
            for row in route:
                sorter.add(self._node(row))
                names.setdefault(self._node(row), self._text(row, "Stage"))
            for one, other in pairwise(route):
                if self._node(one) != self._node(other):
                    sorter.add(self._node(other), self._node(one))
                    witness.setdefault((self._node(one), self._node(other)), other)
        try:
            sorter.prepare()
        except CycleError as fault:
            self._refuse([witness[pair] for pair in pairwise(fault.args[1])])
            return {node: name or node for node, name in names.items()}
        stages, level = dict[str, str](), 0
        while ready := sorter.get_ready():
            level += 1
            stages |= {node: names[node] or f"Stage {level}" for node in ready}
            sorter.done(*ready)
        return stages

    def _refuse(self, rows: Sequence[int]) -> None:
        """Each row is where an order arrives on one leg of a loop."""
        place = [self._text(row, "Stage") or self._text(row, "Machine") for row in rows]
        legs = [
            _("{} goes from {} to {}").format(self._text(row, "Job"), place[n - 1], place[n])
            for n, row in enumerate(rows)
        ]
        message = _("The routes fit no single order of stages: {}. Split one of these orders in two.")
        self._say(rows[-1], "Machine", message.format(_(", but ").join([", ".join(legs[:-1]), legs[-1]])))
