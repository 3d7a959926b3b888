"""The sheets Routes and Setups."""

from collections.abc import Sequence

from planner_gui.importing.orders.building.draft import Cells, Draft
from planner_gui.importing.orders.building.machines import Machines
from planner_gui.importing.orders.reading.lengths import Length
from planner_gui.importing.orders.reading.lines import Cell
from planner_gui.importing.orders.reading.work import Run, Work
from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.sheets.book import key, natural
from planner_gui.words import _

MOST_CHANGEOVERS = 5_000_000


class Routes:
    """`unit` is the plan's, in seconds. With `by_item`, orders share their product's route where they can."""

    def __init__(
        self, works: Sequence[Work], machines: Machines, unit: int, by_item: bool, has_setups: bool
    ) -> None:
        self.works, self.machines, self.unit = works, machines, unit
        self.setups = None if has_setups else self._changeovers()
        self.routes = Draft("Routes", ("Product", "Step", "Machine", "Time", "Fixed time"))
        self.owners: dict[str, Cell] = {}
        """By order, the name that its route stands under."""
        rows = [[*map(self._row, work.runs)] for work in works]
        shared = _shared_products(works, rows) if by_item else set()
        written = set[str]()
        for work, own in zip(works, rows, strict=True):
            is_shared = key(work.order.own.text("Product")) in shared
            owner = self.owners[work.name] = work.order.own["Product" if is_shared else "Job"]
            if key(owner.text) not in written:
                written.add(key(owner.text))
                self.routes.rows += ({"Product": owner, **row} for row in own)

    def drafts(self) -> list[Draft]:
        return [self.routes, *filter(None, [self.setups])]

    def _written(self, length: Length | None) -> Cell | None:
        return length and length.written(self.unit)

    def _row(self, run: Run) -> Cells:
        row = run.row
        return {
            "Step": row.first("Step", "Machine").reading(run.step.name),
            "Machine": self.machines.name_for(row),
            "Time": self._written(run.each),
            "Fixed time": self._written(run.fixed),
            "Setup": None if self.setups else self._written(run.setup),
            "Wait": self._written(run.wait),
            "Transfer batch": row["Transfer batch"] if run.each and row.number("Transfer batch") else None,
        }

    def _changeovers(self) -> Draft | None:
        """Where orders have families, a setup is saved within one. Only Setups can say that, and not by step."""
        runs = [(work, run) for work in self.works for run in work.runs]
        if not any(run.setup for _work, run in runs) or not any(work.family for work in self.works):
            return None
        by_machine: dict[str, dict[str, list[tuple[Work, Cell]]]] = {}
        for work, run in runs:
            machine = self.machines.name_for(run.row)
            cell = self._written(run.setup) or machine.reading("0")
            by_machine.setdefault(machine.text, {}).setdefault(key(work.family or work.name), []).append(
                (work, cell)
            )
        tables = {machine: _widest(families) for machine, families in by_machine.items()}
        kinds = {name for table in tables.values() for name in table} | {
            each for own in by_machine.values() for each in own
        }
        revisits = len({(work.name, self.machines.name_for(run.row).text) for work, run in runs}) < len(runs)
        if revisits or len(tables) * len(kinds) ** 2 > MOST_CHANGEOVERS:
            message = _(
                "Setups differ by order or by step, so they are not saved between orders of one family."
            )
            next(run.setup for _work, run in runs if run.setup).cell.top.warn(message)
            return None
        spelt: dict[str, str] = {}
        draft = Draft("Setups", ("Machine", "From", *{ANY} & kinds))
        for own, table in sorted(tables.items(), key=lambda each: natural(each[0])):
            first = next(iter(table.values()))
            cells = {spelt.setdefault(key(name), name): cell for name, cell in table.items()}
            draft.rows.append({"Machine": first.reading(own), "From": first.reading(ANY), **cells})
        return draft


def _shared_products(works: Sequence[Work], rows: Sequence[Sequence[Cells]]) -> set[str]:
    """Those whose orders all have the same route. None may be called like an order, whose own route would win."""
    routes: dict[str, set[tuple[str, ...]]] = {}
    for work, own in zip(works, rows, strict=True):
        texts = tuple(cell.text if cell else "" for row in own for cell in row.values())
        routes.setdefault(key(work.order.own.text("Product")), set()).add(texts)
    return {name for name, kinds in routes.items() if len(kinds) == 1} - {key(work.name) for work in works}


def _widest(families: dict[str, list[tuple[Work, Cell]]]) -> dict[str, Cell]:
    """A machine's setups under the widest name that they hold for: all orders, a family, or one order."""

    def alike(members: Sequence[tuple[Work, Cell]]) -> bool:
        return len({cell.text for _work, cell in members}) == 1

    if alike(everyone := [member for members in families.values() for member in members]):
        return {ANY: everyone[0][1]}
    return {
        (shared and work.family) or work.name: cell
        for members in families.values()
        for shared in [alike(members)]
        for work, cell in members
    }
