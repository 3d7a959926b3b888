"""The plan as a MILP. Stock and backorders together, or hires and layoffs, never pay, so no binary forbids them."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from math import inf
from typing import Any

import numpy as np
from pulp import LpAffineExpression, LpConstraint, LpProblem, LpVariable, lpSum

from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import Numbers, Plan, Plant
from solvers.aggregate.verify import verified
from solvers.method import Point
from solvers.milp.front import Formulation
from solvers.milp.highs import Assignment

LEEWAY = 3.5


class AggregateModel(Formulation[Plan]):
    """With `elastic`, the plant's own limits may be passed by the variables in `extra`, by limit and period."""

    def __init__(self, plant: Plant, objectives: Sequence[str], elastic: bool = False) -> None:
        self.plant = plant
        self.names = objectives
        self.problem = LpProblem("aggregate")
        self.elastic = elastic
        self.extra: dict[tuple[str, int], LpVariable] = {}
        by_product, by_period = np.full(plant.demand.shape, inf), np.full(len(plant.demand), inf)
        self.regular, self.overtime = (
            self._amounts("regular", by_product),
            self._amounts("overtime", by_product),
        )
        self.subcontracted = self._amounts(
            "subcontracted", np.where(plant.products.may_subcontract, by_product, 0)
        )
        self.stock, self.backorder = (
            self._amounts("stock", by_product),
            self._amounts("backorder", plant.most_backorder),
        )
        self.workers, self.hired, self.laid_off = (
            self._amounts(name, by_period) for name in ("workers", "hired", "laid_off")
        )
        self.maintenance = [
            self.problem.add_variable(f"maintenance_{t}", cat="Binary") for t in range(len(by_period))
        ]
        self.neglected = [1 - float(plant.maintained_before), *(1 - done for done in self.maintenance[:-1])]
        self._balance_stock()
        for period in range(len(by_period)):
            self._staff(period)
            self._load_machines(period)
        self.objectives = [getattr(self, f"_{name}")() for name in objectives]

    def read(self, values: Assignment) -> Point[Plan] | None:
        def numbers(variables: Any, decimals: int = 0 if self.plant.whole else 12) -> Any:
            return np.maximum(np.vectorize(lambda v: values.get(v, 0.0))(variables).round(decimals), 0) + 0.0

        regular, overtime, bought = map(numbers, (self.regular, self.overtime, self.subcontracted))
        ledger = Ledger(
            self.plant, regular, overtime, bought, numbers(self.workers), numbers(self.maintenance, 0)
        )
        try:
            return verified(self.plant, ledger.plan(), self.names)
        except ValueError:
            return None

    def write(self, solution: Plan) -> Assignment:
        ledger, values = Ledger.of(self.plant, solution), dict[LpVariable, float]()
        for name in (
            "regular",
            "overtime",
            "subcontracted",
            "stock",
            "backorder",
            "workers",
            "hired",
            "laid_off",
            "maintenance",
        ):
            values |= dict(
                zip(np.ravel(getattr(self, name)), getattr(ledger, name).ravel().tolist(), strict=True)
            )
        return values

    @contextmanager
    def fractional_units(self) -> Iterator[None]:
        for variable in self._units():
            variable.cat = "Continuous"
        yield
        for variable in self._units():
            variable.cat = "Integer"

    def near(self, values: Assignment) -> Iterator[LpConstraint]:
        """The same workers and maintenance, and about the same units."""
        for variable in (*self.workers, *self.maintenance):
            yield variable == round(values.get(variable, 0))
        for variable in self._units():
            yield variable >= values[variable] - LEEWAY
            yield variable <= values[variable] + LEEWAY

    def _units(self) -> Numbers:
        return np.ravel([self.regular, self.overtime, self.subcontracted, self.stock, self.backorder])

    def _balance_stock(self) -> None:
        plant, before = self.plant, list[Any](self.plant.products.initial_stock.tolist())
        for t, demands in enumerate(plant.demand.tolist()):
            for p, demand in enumerate(demands):
                after = self.stock[t, p] - self.backorder[t, p]
                self.problem += (
                    before[p] + self.regular[t, p] + self.overtime[t, p] + self.subcontracted[t, p] - after
                    == demand
                )
                before[p] = after
            self._limit("Warehouse", t, _dot(self.stock[t], plant.products.space), plant.periods.warehouse[t])
        for stock, backorder, least in zip(
            self.stock[-1], self.backorder[-1], plant.products.final_stock.tolist(), strict=True
        ):
            stock.lowBound, backorder.upBound = least, 0

    def _staff(self, t: int) -> None:
        plant, workers = self.plant, self.workers[t]
        before = self.workers[t - 1] if t else plant.initial_workers or 0
        self.problem += workers == before + self.hired[t] - self.laid_off[t]
        self._limit("Max workers", t, lpSum([workers]), plant.periods.max_workers[t])
        self.problem += _dot(self.regular[t], plant.products.labour_hours) <= plant.hours_per_worker * workers
        self.problem += (
            self._overtime_hours(t)
            <= float(plant.hours_per_worker * plant.periods.overtime_share[t]) * workers
        )

    def _load_machines(self, t: int) -> None:
        periods, hours = self.plant.periods, self.plant.products.machine_hours
        if (capacity := float(periods.machine_capacity[t])) < inf:
            lost = capacity * self.plant.breakdown_loss * self.neglected[t]
            regular = _dot(self.regular[t], hours) + float(periods.maintenance_time[t]) * self.maintenance[t]
            self._limit("Machine capacity", t, regular + lost, capacity)
            self.problem += _dot(self.overtime[t], hours) <= float(periods.machine_overtime_share[t]) * (
                capacity - lost
            )

    def _cost(self) -> LpAffineExpression:
        products, periods, parts = self.plant.products, self.plant.periods, []
        for t, wage in enumerate(periods.overtime_wage.tolist()):
            parts += [
                _dot(self.regular[t], products.regular_cost),
                _dot(self.overtime[t], products.overtime_cost),
                _dot(self.subcontracted[t], products.subcontract_cost),
                _dot(self.stock[t], products.holding_cost),
                _dot(self.backorder[t], products.backorder_cost),
                wage * self._overtime_hours(t),
            ]
        by_period = (
            (self.workers, periods.wage),
            (self.hired, periods.hiring_cost),
            (self.laid_off, periods.layoff_cost),
            (self.maintenance, periods.maintenance_cost),
            (self.neglected, periods.breakdown_cost),
        )
        return lpSum([*parts, *(_dot(*pair) for pair in by_period)])

    def _workforce_change(self) -> LpAffineExpression:
        return lpSum([*self.hired[int(self.plant.initial_workers is None) :], *self.laid_off])

    def _overtime_hours(self, t: int) -> LpAffineExpression:
        return _dot(self.overtime[t], self.plant.products.overtime_labour_hours)

    def _limit(self, name: str, t: int, used: LpAffineExpression, most: float) -> None:
        if most < inf:
            if self.elastic:
                self.extra[name, t] = self.problem.add_variable(f"extra_{len(self.extra)}", 0)
            self.problem += used <= float(most) + self.extra.get((name, t), 0)

    def _amounts(self, name: str, most: Numbers) -> Numbers:
        variables, kind = np.empty(most.shape, object), "Integer" if self.plant.whole else "Continuous"
        for place, limit in np.ndenumerate(np.floor(most + 1e-9) if self.plant.whole else most):
            title = "_".join([name, *map(str, place)])
            variables[place] = self.problem.add_variable(
                title, 0, float(limit) if limit < inf else None, kind
            )
        return variables


def _dot(variables: Any, factors: Numbers) -> LpAffineExpression:
    return lpSum(factor * each for each, factor in zip(variables, factors.tolist(), strict=True) if factor)
