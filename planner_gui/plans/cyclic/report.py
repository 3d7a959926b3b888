"""A cyclic plan that is ready to solve, and what it shows of a solution."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import accumulate
from math import ceil
from typing import Any

from planner_gui.plans.cyclic.stock import stock_after
from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.views import Activity, Bar, Chart, Charts, Gantt, Lane, Series, Style, Table, View
from planner_gui.sheets.clock import Clock, show
from planner_gui.words import _
from solvers.cyclic.cost import cost_of, stock_costs
from solvers.cyclic.plant import Plan, Plant, Product
from solvers.cyclic.verify import verified


@dataclass(frozen=True)
class CyclicCase:
    problem: Plant
    objectives: tuple[str, ...]
    units: Mapping[str, str]

    def report(self, solution: Plan) -> "CyclicReport":
        return CyclicReport(self.problem, solution, self.units)


class CyclicReport:
    """Its items are the products."""

    def __init__(self, plant: Plant, plan: Plan, units: Mapping[str, str]) -> None:
        self.plant, self.plan, self.units, self.cycle = plant, plan, units, plan["cycle_time"]
        self.values = {"cost": verified(plant, plan).values[0], "cycle_time": self.cycle}
        self.machines, self.starts = zip(*plant.placed(plan), strict=True)
        self.ends = [
            start + step.load * self.cycle for start, step in zip(self.starts, plant.steps, strict=True)
        ]
        self.items = {product: item for item, product in enumerate(plant.routes)}
        self.shown = max(2, ceil(max(self.ends) / self.cycle - 1e-6))

    def figures(self, _chosen: Sequence[str]) -> dict[str, tuple[str, str]]:
        whole = self.values["cost"]
        return {
            "cost": (show(whole), self.units["money_per_time"]),
            "cycle_time": (
                f"{self.cycle:,.4g}" if self.cycle < 1000 else show(self.cycle),
                self.units["time"],
            ),
        } | {
            name: (show(float(part)), f"{part / whole:.0%}" if whole else "")
            for name, part in cost_of(self.plant, self.plan)._asdict().items()
        }

    def views(self) -> dict[str, Callable[[], View]]:
        stocks = Charts({product.name: partial(self._stock, product) for product in self.plant.routes})
        return {
            _("Gantt"): self._gantt,
            _("Lots"): self._lots,
            _("Steps"): self._steps,
            _("Stock"): lambda: stocks,
        }

    def tables(self) -> dict[str, Table]:
        return {_("Lots"): self._lots(), _("Cycle"): self._steps()}

    def as_json(self) -> dict[str, Any]:
        operations = [
            {
                "product": step.product.name,
                "stage": self.plant.stages[step.stage].name,
                "machine": self._machine(step.stage, machine),
                "setup_start": start - step.setup,
                "start": start,
                "end": end,
            }
            for step, machine, start, end in zip(
                self.plant.steps, self.machines, self.starts, self.ends, strict=True
            )
        ]
        lots = {product.name: product.demand * self.cycle for product in self.plant.routes}
        return {"costs": cost_of(self.plant, self.plan)._asdict(), "lots": lots, "operations": operations}

    def _machine(self, stage: int, machine: int) -> str:
        name, count = self.plant.stages[stage]
        return f"{name} #{machine + 1}" if count > 1 else name

    def _lots(self) -> Table:
        stocks, per_time = stock_costs(self.plant, self.cycle, self.starts), self.units["money_per_time"]
        rows = []
        for product, route in self.plant.routes.items():
            costs = (
                product.setup_cost / self.cycle,
                float(sum(stocks[step] for step in route[:-1])),
                stocks[route[-1]],
            )
            lead_time = self.ends[route[-1]] - self.starts[route[0]]
            rows.append([product.name, product.demand * self.cycle, lead_time, *costs, sum(costs)])
        costs_headings = _("Setups"), _("Work in progress"), _("Finished stock"), _("Cost")
        headings = [
            _("Product"),
            _("Lot size"),
            self._timed(_("Lead time")),
            *(with_unit(h, per_time) for h in costs_headings),
        ]
        return Table(headings, rows, range(len(rows)))

    def _steps(self) -> Table:
        rows = [[*each.values()] for each in self.as_json()["operations"]]
        headings = [
            _("Product"),
            _("Stage"),
            _("Machine"),
            *map(self._timed, (_("Setup start"), _("Start"), _("End"))),
        ]
        return Table(headings, rows, [self.items[step.product] for step in self.plant.steps])

    def _gantt(self) -> Gantt:
        """Bars of earlier and later lots fill the cycles shown. Only the first lot is traced from step to step."""
        plant, end, bars = self.plant, self.shown * self.cycle, []
        firsts = [0, *accumulate(stage.machines for stage in plant.stages)]
        for index, step in enumerate(plant.steps):
            lane, item = firsts[step.stage] + self.machines[index], self.items[step.product]
            for lot in range(-self.shown, self.shown):
                start, stop = self.starts[index] + lot * self.cycle, self.ends[index] + lot * self.cycle
                for activity, since, until in (
                    (Activity.SETUP, start - step.setup, start),
                    (Activity.RUN, start, stop),
                ):
                    if max(since, 0.0) < min(until, end):
                        about = item, step.product.name, item, index
                        bars.append(
                            Bar(lane, max(since, 0.0), min(until, end), activity, *about, linked=not lot)
                        )
        lanes = [
            Lane(self._machine(s, m)) for s, stage in enumerate(plant.stages) for m in range(stage.machines)
        ]
        marks = {_("Cycle {}").format(number + 1): (number + 1) * self.cycle for number in range(self.shown)}
        return Gantt(lanes, bars, frozenset(), Clock(self.units["time"]), end, self._describe, marks)

    def _describe(self, bar: Bar) -> list[str]:
        index = bar.subject
        assert isinstance(index, int)
        step, unit = self.plant.steps[index], self.units["time"]
        return [
            step.product.name,
            _("A lot of {} on {}").format(
                show(step.product.demand * self.cycle), self._machine(step.stage, self.machines[index])
            ),
            _("Setup: {} {}").format(show(step.setup), unit),
            _("Run: {} {}").format(show(step.load * self.cycle), unit),
        ]

    def _stock(self, product: Product) -> Chart:
        route, series = self.plant.routes[product], []
        for number, index in enumerate(route, 1):
            stage = self.plant.stages[self.plant.steps[index].stage].name
            name = _("Finished") if index == route[-1] else _("After step {} ({})").format(number, stage)
            moments, levels = stock_after(self.plant, self.plan, index, self.shown * self.cycle)
            series.append(Series(name, levels.tolist(), Style.AREA, moments.tolist()))
        return Chart(series, self._timed(_("Time")), _("Units in stock"))

    def _timed(self, heading: str) -> str:
        return with_unit(heading, self.units["time"])
