"""Each order with the rows of its route, from one list or from sheets that are joined by order or by item."""

from collections.abc import Sequence
from dataclasses import dataclass

from planner_gui.importing.orders.reading.lines import Line, Remarks, grouped, has
from planner_gui.importing.orders.reading.progress import PROGRESS
from planner_gui.importing.orders.vocabulary.values import identity, step_rank
from planner_gui.sheets.problems import Severity, nearest
from planner_gui.words import _


@dataclass
class Order:
    """`own` is what holds for the whole order, and `rows` are those of its route, as the file has them."""

    own: Line
    rows: list[Line]

    @property
    def name(self) -> str:
        return self.own.text("Job")


def from_one_list(lines: Sequence[Line], remarks: Remarks) -> list[Order]:
    """A row with no work in it only tells of its order."""
    orders = []
    for rows in _by("Job", lines, remarks).values():
        heads = [row for row in rows if not _is_work(row)]
        own = Line({name: cell for name, cell in (heads or rows)[0].items() if heads or name not in PROGRESS})
        orders.append(Order(own, [row for row in rows if _is_work(row)]))
    return orders


def with_routings(orders: Sequence[Line], routings: Sequence[Line], by: str, remarks: Remarks) -> list[Order]:
    routes, result = _by(by, [row for row in routings if _is_work(row)], remarks), []
    for own, *again in _by("Job", orders, remarks).values():
        for row in again:
            message = _("{}: listed more than once. Give each row an order number of its own, or delete one.")
            remarks.add(row["Job"], message, row.text("Job"), Severity.ERROR)
        rows = routes.get(identity(own.text(by)), [])
        result.append(Order(own, rows))
    if by == "Job":
        for name in sorted(routes.keys() - {identity(order.name) for order in result}):
            cell = routes[name][0]["Job"]
            remarks.add(cell, _("Not in the list of orders, and so left out: {}."), cell.text)
    return result


def join_fields(left: Sequence[Line], right: Sequence[Line]) -> list[str]:
    """By which fields the rows of a further sheet belong to those of the routes."""
    both = [
        name
        for name in ("Job", "Product", "Step", "Stage", "Machine")
        if has(left, name) and has(right, name)
    ]
    implied = {other for name, other in (("Job", "Product"), ("Step", "Stage")) if name in both}
    return [name for name in both if name not in implied]


def add_times(orders: Sequence[Order], times: Sequence[Line], by: Sequence[str], _remarks: Remarks) -> None:
    """A row of a route becomes one for each machine that has a time for it."""
    index = grouped(times, (_key(row, by[0]) for row in times))
    for order in orders:
        order.rows = [
            joined
            for row in order.rows
            for joined in [row.filled_from(each) for each in _matching(order, row, index, by)] or [row]
        ]


def add_waits(orders: Sequence[Order], waits: Sequence[Line], by: Sequence[str], remarks: Remarks) -> None:
    """A wait that names no step follows the last one."""
    index, is_placed = grouped(waits, (_key(row, by[0]) for row in waits)), bool({"Step", "Stage"} & {*by})
    for order in orders:
        order.rows = [*order.rows]
        for at, row in enumerate(order.rows if is_placed else order.rows[:1]):
            for found in _matching(order, row, index, by)[:1]:
                wait = Line({name: cell for name, cell in found.items() if name.startswith(("Wait", "Move"))})
                wait |= {"Wait unit": found["Time unit"]} if "Time unit" in found else {}
                if is_placed:
                    order.rows[at] = row.filled_from(wait)
                else:
                    order.own = Line(order.own | wait)
                    remarks.add(
                        found.first("Wait"), _("These waits name no step, and follow the last one."), ""
                    )


def tell_of_no_routes(orders: Sequence[Order], routings: Sequence[Line], by: str, remarks: Remarks) -> None:
    known = [*{row.text(by) for row in routings}]
    for count, order in enumerate(order for order in orders if not order.rows):
        name, wanted = order.name, order.own.text(by)
        if by != "Job":
            meant = nearest(wanted, known, 0.85) if count < 6 else None
            name += (
                _(" ({}; did you mean {}?)").format(wanted, meant)
                if meant
                else f" ({wanted or _('no item')})"
            )
        remarks.add(order.own.first(by), _("No routing, and so left out: {}."), name)


def _is_work(row: Line) -> bool:
    return any(map(row.text, ("Machine", "Step", "Stage", "Time", "Time per unit", "Rate")))


def _by(name: str, lines: Sequence[Line], remarks: Remarks) -> dict[str, list[Line]]:
    groups = grouped(lines, (identity(line.text(name)) for line in lines))
    for line in groups.pop("", ()):
        cell = line.first(name)
        row = str(cell.table.numbers[cell.row] + 1)
        if _is_work(line) or line.text("Product"):
            message = _("{} is blank in row {{}}. Fill it in, or delete the row.").format(name)
            remarks.add(cell, message, row, Severity.ERROR)
        else:
            remarks.add(cell, _("Left out, for want of an order: row {}."), row)
    return groups


def _key(row: Line, name: str) -> str:
    rank = step_rank(row.text(name)) if name == "Step" else None
    return str(rank) if rank else identity(row.text(name))


def _matching(order: Order, row: Line, index: dict[str, list[Line]], by: Sequence[str]) -> list[Line]:
    """Beyond the first field, a blank matches all."""
    first = _key(row, by[0]) or _key(order.own, by[0])
    return [
        other
        for other in index.get(first, ())
        if all(
            not row.text(name) or not other.text(name) or _key(row, name) == _key(other, name)
            for name in by[1:]
        )
    ]
