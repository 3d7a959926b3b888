"""Checks every constraint on a finished plan, and works out its objectives afresh."""

from collections.abc import Iterator, Sequence

import numpy as np

from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import Numbers, Plan, Plant
from solvers.method import Point

TOLERANCE = 1e-6


def verified(plant: Plant, plan: Plan, objectives: Sequence[str]) -> Point[Plan]:
    """Raises ValueError if the plan breaks a rule."""
    ledger = Ledger.of(plant, plan)
    if fault := next(violations(ledger), None):
        raise ValueError(fault)
    values = ledger.values()
    return Point(tuple(float(values[name]) for name in objectives), plan)


def exceeds(used: Numbers, available: Numbers | float) -> Numbers:
    return np.asarray(~(used <= available + TOLERANCE + 1e-9 * np.abs(used)))


def violations(ledger: Ledger) -> Iterator[str]:
    """The balances of stock and of workers hold by the way that the ledger derives them."""
    plant, last = ledger.plant, np.arange(len(ledger.workers))[:, None] == len(ledger.workers) - 1
    amounts = np.column_stack([ledger.regular, ledger.overtime, ledger.subcontracted, ledger.workers])
    broken = {
        "an amount is negative": ~(amounts >= 0),
        "an amount is not whole": np.column_stack([amounts, ledger.stock, ledger.backorder]) % 1 * plant.whole
        != 0,
        "maintenance is neither done nor left": ~np.isin(ledger.maintenance, (0, 1)),
        "a product is subcontracted that cannot be": (ledger.subcontracted > 0)
        & ~plant.products.may_subcontract,
        "backorders are over their limit": exceeds(ledger.backorder, plant.most_backorder),
        "backorders are left at the end": last & exceeds(ledger.backorder, 0.0),
        "the final stock is short": last & exceeds(plant.products.final_stock, ledger.stock),
    } | {f"the limit on {name} is passed": exceeds(*limit) for name, limit in ledger.limits().items()}
    for fault, where in broken.items():
        for period in np.unique(np.nonzero(where)[0]):
            yield f"In {plant.periods.names[period]}, {fault.replace('_', ' ')}."
