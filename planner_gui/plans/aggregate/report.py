"""An aggregate plan that is ready to solve, and what it shows of a solution."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from typing import Any

from planner_gui.plans.aggregate import charts, tables
from planner_gui.plans.views import Table, View
from planner_gui.sheets.clock import show
from planner_gui.words import _
from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import OBJECTIVES, Plan, Plant
from solvers.aggregate.verify import verified


@dataclass(frozen=True)
class AggregateCase:
    problem: Plant
    objectives: tuple[str, ...]
    units: Mapping[str, str]

    def report(self, solution: Plan) -> "AggregateReport":
        values = dict(zip(OBJECTIVES, verified(self.problem, solution, OBJECTIVES).values, strict=True))
        return AggregateReport(Ledger.of(self.problem, solution), values, self.units["money"])


@dataclass(frozen=True)
class AggregateReport:
    ledger: Ledger
    values: Mapping[str, float]
    money: str

    def figures(self, _chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
        ledger = self.ledger
        supply = float((ledger.regular + ledger.overtime + ledger.subcontracted).sum()) or 1.0
        workers = dict.fromkeys(show(float(each)) for each in (ledger.workers.min(), ledger.workers.max()))
        return {
            "cost": (f"{show(self.values['cost'])} {self.money}".strip(), ""),
            "workforce_change": (show(self.values["workforce_change"]), _("hires and layoffs")),
            "workers": ("–".join(workers), ""),
            "overtime": (f"{ledger.overtime.sum() / supply:.1%}", ""),
            "subcontracted": (f"{ledger.subcontracted.sum() / supply:.1%}", ""),
            "maintenance": (
                f"{ledger.maintenance.sum():.0f}",
                _("of {} periods").format(len(ledger.workers)),
            ),
        }

    def views(self) -> dict[str, Callable[[], View]]:
        views: dict[str, Callable[[Ledger], View]] = {
            _("Supply"): charts.supply,
            _("Workforce"): charts.workforce,
            _("Stock"): charts.stock,
            _("Periods"): tables.periods,
            _("Products"): tables.products,
            _("Costs"): partial(tables.costs, money=self.money),
            _("Limits"): tables.limits,
        }
        return {title: partial(view, self.ledger) for title, view in views.items()}

    def tables(self) -> dict[str, Table]:
        return {
            _("Plan by period"): tables.periods(self.ledger),
            _("Plan by product"): tables.products(self.ledger),
            _("Cost breakdown"): tables.costs(self.ledger, self.money),
            _("Binding limits"): tables.limits(self.ledger),
        }

    def as_json(self) -> dict[str, Any]:
        ledger, plant = self.ledger, self.ledger.plant
        by_period = {
            name: getattr(ledger, name).tolist()
            for name in ("workers", "hired", "laid_off", "overtime_hours")
        }
        by_product = {
            name: getattr(ledger, name).tolist()
            for name in ("regular", "overtime", "subcontracted", "stock", "backorder")
        }
        periods = [
            {"period": period, **{name: each[t] for name, each in by_period.items()}}
            | {"maintenance": bool(ledger.maintenance[t])}
            | {
                "products": [
                    {"product": product, **{name: each[t][p] for name, each in by_product.items()}}
                    for p, product in enumerate(plant.products.names)
                ]
            }
            for t, period in enumerate(plant.periods.names)
        ]
        return {
            "costs": {name: float(each.sum()) for name, each in ledger.costs().items()},
            "periods": periods,
        }
