"""Makes a population's supplies keep the limits, period by period, and gives them their workers.

`level` runs from 0, just enough workers in each period, to 1, the same number throughout. It narrows a band
around that number, whose floor keeps idle workers on and whose ceiling holds back production.
"""

from math import inf

import numpy as np

from solvers.aggregate.plant import Numbers, Plant


def repaired(plant: Plant, wishes: Numbers, flags: Numbers, level: Numbers) -> tuple[Numbers, Numbers]:
    """`wishes` are by genome, period, source and product. What one source cannot give falls to the next."""
    products, periods, supply, flags = plant.products, plant.periods, np.zeros(wishes.shape), flags.copy()
    stock, ceiling = np.tile(products.initial_stock, (len(wishes), 1)), _ceiling(plant, level)
    to_come = plant.demand[::-1].cumsum(axis=0)[::-1] - plant.demand + products.final_stock
    maintained = np.full(len(wishes), float(plant.maintained_before))
    flags[:, -1] = 0  # Nothing follows that would gain from it.
    for t, demand in enumerate(plant.demand):
        least = products.final_stock if t == len(plant.demand) - 1 else -_down(plant, plant.most_backorder[t])
        closing = np.clip(
            stock + wishes[:, t].sum(axis=1).round(0 if plant.whole else 9) - demand, least, to_come[t]
        )
        closing = np.minimum(
            closing, _fitted(plant, np.maximum(closing, 0), [(products.space, periods.warehouse[t])])
        )
        wanted = np.maximum(np.maximum(closing, least) + demand - stock, 0)

        hours = plant.hours_per_worker * _down(plant, np.minimum(ceiling[t], periods.max_workers[t]))
        regular, overtime = np.full((2, len(wishes)), inf)
        if periods.machine_capacity[t] < inf:
            regular = periods.machine_capacity[t] * (1 - plant.breakdown_loss * (1 - maintained))
            flags[:, t] *= regular >= periods.maintenance_time[t]
            regular, overtime = (
                regular - flags[:, t] * periods.maintenance_time[t],
                regular * periods.machine_overtime_share[t],
            )
        extra_hours = hours * periods.overtime_share[t] if periods.overtime_share[t] else 0.0
        in_regular = [(products.labour_hours, hours), (products.machine_hours, regular)]
        in_overtime = [(products.overtime_labour_hours, extra_hours), (products.machine_hours, overtime)]

        bought = np.minimum(wishes[:, t, 2] * products.may_subcontract, wanted)
        late = np.minimum(wishes[:, t, 1], wanted - bought)
        made = supply[:, t, 0] = _fitted(
            plant, wanted - _down(plant, bought) - _down(plant, late), in_regular
        )
        late = supply[:, t, 1] = _fitted(plant, wanted - _down(plant, bought) - made, in_overtime)
        made = supply[:, t, 0] = made + _fitted(
            plant, wanted - _down(plant, bought) - made - late, in_regular, made
        )
        supply[:, t, 2] = (wanted - made - late).clip(0) * products.may_subcontract
        stock, maintained = stock + supply[:, t].sum(axis=1) - demand, flags[:, t]
    return supply, flags


def workers_for(plant: Plant, regular: Numbers, overtime: Numbers, level: Numbers) -> Numbers:
    products, periods = plant.products, plant.periods
    overtime_hours = (
        overtime
        @ products.overtime_labour_hours
        / np.where(periods.overtime_share, periods.overtime_share, inf)
    )
    needed = np.maximum(regular @ products.labour_hours, overtime_hours) / plant.hours_per_worker
    needed = np.ceil(needed - 1e-9) if plant.whole else needed
    steady = (
        _steady(plant)
        if plant.initial_workers is not None
        else np.minimum(_steady(plant), needed.max(axis=-1, keepdims=True))
    )
    return np.asarray(np.maximum(needed, _down(plant, np.minimum(level * steady, periods.max_workers))) + 0.0)


def _steady(plant: Plant) -> float:
    """The most workers that can stay from first to last with no change."""
    return float(
        min(inf if plant.initial_workers is None else plant.initial_workers, plant.periods.max_workers.min())
    )


def _ceiling(plant: Plant, level: Numbers) -> Numbers:
    """By period and genome. The first to be given up are the workers whom a later limit would force out again."""
    most = (
        (plant.demand.max(axis=0) + plant.products.final_stock)
        @ plant.products.labour_hours
        / plant.hours_per_worker
    )
    top = min(plant.periods.max_workers.max(), 2 * most + 1)
    lasting = (
        np.minimum.accumulate(plant.periods.max_workers[::-1])[::-1]
        .clip(plant.initial_workers or 0)
        .clip(max=top)
    )
    narrowed = top - (1 - (1 - level) ** 2) * max(0.0, top - _steady(plant))
    return np.asarray(np.minimum(narrowed, top - np.outer(top - lasting, np.minimum(3 * level, 1))))


def _fitted(
    plant: Plant,
    amounts: Numbers,
    limits: list[tuple[Numbers, Numbers | float]],
    beside: Numbers | None = None,
) -> Numbers:
    """The part of the amounts that fits beside what is there already. What is dearest to buy in goes first."""
    products = plant.products
    saving = (products.subcontract_cost - products.regular_cost) / np.maximum(products.labour_hours, 1e-9)
    order, amounts = np.lexsort((-saving, products.may_subcontract)), amounts.clip(0)
    for use, available in limits:
        room = np.reshape(available - (0 if beside is None else beside @ use), (-1, 1))
        needs = (amounts * use)[:, order]
        fitting = (room - needs.cumsum(axis=1) + needs).clip(0)[:, np.argsort(order)] / np.maximum(use, 1e-12)
        amounts = np.where(use > 0, np.minimum(amounts, fitting), amounts)
    return _down(plant, amounts)


def _down(plant: Plant, amounts: Numbers) -> Numbers:
    return np.floor(amounts + 1e-9) if plant.whole else amounts
