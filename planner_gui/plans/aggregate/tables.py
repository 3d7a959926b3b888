"""An aggregate plan as tables."""

from math import inf

import numpy as np

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.views import Cell, Table
from planner_gui.words import _
from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import Numbers

COSTS = {
    "regular": _("Regular production"),
    "overtime": _("Overtime production"),
    "subcontracting": _("Subcontracting"),
    "holding": _("Holding"),
    "backorders": _("Backorders"),
    "wages": _("Wages"),
    "overtime_wages": _("Overtime wages"),
    "hiring": _("Hiring"),
    "layoffs": _("Layoffs"),
    "maintenance": _("Maintenance"),
    "breakdowns": _("Breakdowns"),
}
LIMITS = {
    "workers": _("Max workers"),
    "labour": _("Regular hours"),
    "overtime": _("Overtime hours"),
    "machines": _("Machine capacity"),
    "machine_overtime": _("Machine overtime"),
    "warehouse": _("Warehouse"),
}


def periods(ledger: Ledger) -> Table:
    columns = {name: each.sum(axis=1) for name, each in _amounts(ledger).items()} | {
        _("Workers"): ledger.workers,
        _("Hired"): ledger.hired,
        _("Laid off"): ledger.laid_off,
        _("Overtime hours"): ledger.overtime_hours,
    }
    numbers, names = np.column_stack([*columns.values()]).tolist(), ledger.plant.periods.names
    rows = [[name, *numbers[t], _("yes") if ledger.maintenance[t] else None] for t, name in enumerate(names)]
    return Table([_("Period"), *columns, _("Maintenance")], rows)


def products(ledger: Ledger) -> Table:
    columns, plant = _amounts(ledger), ledger.plant
    numbers = np.stack([*columns.values()], axis=-1).tolist()
    rows = [
        [product, period, *numbers[t][p]]
        for p, product in enumerate(plant.products.names)
        for t, period in enumerate(plant.periods.names)
    ]
    return Table([_("Product"), _("Period"), *columns], rows)


def costs(ledger: Ledger, money: str) -> Table:
    """The largest first."""
    parts = {
        COSTS[name]: each for name, each in sorted(ledger.costs().items(), key=lambda item: -item[1].sum())
    }
    total = np.sum([*parts.values()], axis=0)
    rows: list[list[Cell]] = [
        [name, float(each.sum()), round(float(100 * each.sum() / (total.sum() or 1)), 1), *each.tolist()]
        for name, each in (
            {_("Total"): total} | {name: each for name, each in parts.items() if each.any()}
        ).items()
    ]
    return Table(
        [with_unit(_("Cost"), money), _("All periods"), _("Share (%)"), *ledger.plant.periods.names], rows
    )


def limits(ledger: Ledger) -> Table:
    """A limit binds if not one more unit of the product that needs least of it would fit."""
    plant, own = ledger.plant, ledger.plant.products
    needs = (
        np.ones(1),
        own.labour_hours,
        own.overtime_labour_hours,
        own.machine_hours,
        own.machine_hours,
        own.space,
    )
    rows: list[list[Cell]] = [[name] for name in plant.periods.names]
    headings, binding = [_("Period"), _("Limits that bind")], [list[str]() for _row in rows]
    for (name, (used, available)), need in zip(ledger.limits().items(), needs, strict=True):
        if not need.any() or not ((available > 0) & (available < inf)).any():
            continue
        headings.append(_("{}, %").format(LIMITS[name]))
        room = need[need > 0].min() * (1 - 1e-9) if plant.whole else 1e-5
        for t, row in enumerate(rows):
            row.append(round(float(100 * used[t] / available[t]), 1) if 0 < available[t] < inf else None)
            binding[t] += [LIMITS[name]] * bool(available[t] > 0 and available[t] - used[t] < room)
    owing = (ledger.backorder > 0) & (plant.most_backorder - ledger.backorder < (1 if plant.whole else 1e-5))
    for t, product in zip(*np.nonzero(owing), strict=True):
        binding[t].append(_("Backorders of {}").format(own.names[product]))
    return Table(
        headings, [[row[0], ", ".join(names), *row[1:]] for row, names in zip(rows, binding, strict=True)]
    )


def _amounts(ledger: Ledger) -> dict[str, Numbers]:
    return {
        _("Demand"): ledger.plant.demand,
        _("Regular"): ledger.regular,
        _("Overtime"): ledger.overtime,
        _("Subcontracted"): ledger.subcontracted,
        _("Stock"): ledger.stock,
        _("Backorders"): ledger.backorder,
    }
