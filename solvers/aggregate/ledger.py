"""All that follows from a plan: stock, hires, costs, and the use of every limit."""

from dataclasses import dataclass
from functools import cached_property
from math import inf
from typing import NamedTuple

import numpy as np

from solvers.aggregate.plant import Numbers, Plan, Plant


class Limit(NamedTuple):
    """By period."""

    used: Numbers
    available: Numbers


@dataclass(frozen=True, eq=False)
class Ledger:
    """The arrays may have further axes in front, for many plans at once."""

    plant: Plant
    regular: Numbers
    overtime: Numbers
    subcontracted: Numbers
    workers: Numbers
    maintenance: Numbers

    @classmethod
    def of(cls, plant: Plant, plan: Plan) -> "Ledger":
        """Raises ValueError if the plan is for another plant."""
        supply = [
            np.array(rows, float) for rows in (plan["regular"], plan["overtime"], plan["subcontracted"])
        ]
        workers, maintenance = np.array(plan["workers"], float), np.array(plan["maintenance"], float)
        if {*map(np.shape, supply)} != {plant.demand.shape} or {workers.shape, maintenance.shape} != {
            plant.demand.shape[:1]
        }:
            raise ValueError("The plan does not have this plant's products and periods.")
        return cls(plant, supply[0], supply[1], supply[2], workers, maintenance)

    def plan(self) -> Plan:
        return {
            "regular": self.regular.tolist(),
            "overtime": self.overtime.tolist(),
            "subcontracted": self.subcontracted.tolist(),
            "workers": self.workers.tolist(),
            "maintenance": (self.maintenance > 0).tolist(),
        }

    @cached_property
    def _net_stock(self) -> Numbers:
        change = self.regular + self.overtime + self.subcontracted - self.plant.demand
        return np.asarray(self.plant.products.initial_stock + change.cumsum(axis=-2)).round(7)

    @property
    def stock(self) -> Numbers:
        return np.maximum(self._net_stock, 0) + 0.0

    @property
    def backorder(self) -> Numbers:
        return np.maximum(-self._net_stock, 0) + 0.0

    @cached_property
    def _growth(self) -> Numbers:
        return np.diff(self.workers, prepend=self.plant.initial_workers or 0.0)

    @property
    def hired(self) -> Numbers:
        return np.maximum(self._growth, 0) + 0.0

    @property
    def laid_off(self) -> Numbers:
        return np.maximum(-self._growth, 0) + 0.0

    @property
    def overtime_hours(self) -> Numbers:
        return np.asarray(self.overtime @ self.plant.products.overtime_labour_hours)

    @cached_property
    def neglected(self) -> Numbers:
        """1 in a period that follows one without maintenance."""
        return 1 - np.insert(self.maintenance[..., :-1], 0, self.plant.maintained_before, axis=-1)

    def costs(self) -> dict[str, Numbers]:
        """By period."""
        products, periods = self.plant.products, self.plant.periods
        return {
            "regular": self.regular @ products.regular_cost,
            "overtime": self.overtime @ products.overtime_cost,
            "subcontracting": self.subcontracted @ products.subcontract_cost,
            "holding": self.stock @ products.holding_cost,
            "backorders": self.backorder @ products.backorder_cost,
            "wages": self.workers * periods.wage,
            "overtime_wages": self.overtime_hours * periods.overtime_wage,
            "hiring": self.hired * periods.hiring_cost,
            "layoffs": self.laid_off * periods.layoff_cost,
            "maintenance": self.maintenance * periods.maintenance_cost,
            "breakdowns": self.neglected * periods.breakdown_cost,
        }

    def values(self) -> dict[str, Numbers]:
        counted = self._growth[..., int(self.plant.initial_workers is None) :]
        return {
            "cost": np.sum([*self.costs().values()], axis=(0, -1)),
            "workforce_change": np.abs(counted).sum(axis=-1),
        }

    def limits(self) -> dict[str, Limit]:
        plant, products, periods = self.plant, self.plant.products, self.plant.periods
        hours, limited = plant.hours_per_worker * self.workers, periods.machine_capacity < inf
        capacity = np.where(limited, periods.machine_capacity, 0) * (
            1 - plant.breakdown_loss * self.neglected
        )
        machine_hours = self.regular @ products.machine_hours + self.maintenance * periods.maintenance_time
        return {
            "workers": Limit(self.workers, periods.max_workers),
            "labour": Limit(self.regular @ products.labour_hours, hours),
            "overtime": Limit(self.overtime_hours, periods.overtime_share * hours),
            "machines": Limit(machine_hours, np.where(limited, capacity, inf)),
            "machine_overtime": Limit(
                self.overtime @ products.machine_hours,
                np.where(limited, periods.machine_overtime_share * capacity, inf),
            ),
            "warehouse": Limit(self.stock @ products.space, periods.warehouse),
        }
