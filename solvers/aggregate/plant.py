"""The plant as read-only arrays, and a plan for it. No limit is infinity."""

from dataclasses import dataclass
from typing import Any, TypedDict

from numpy.typing import NDArray

Numbers = NDArray[Any]
OBJECTIVES = ("cost", "workforce_change")


@dataclass(frozen=True, eq=False, kw_only=True)
class Products:
    """A number for each product."""

    names: tuple[str, ...]
    regular_cost: Numbers
    overtime_cost: Numbers
    subcontract_cost: Numbers
    holding_cost: Numbers
    backorder_cost: Numbers
    labour_hours: Numbers
    overtime_labour_hours: Numbers
    machine_hours: Numbers
    space: Numbers
    initial_stock: Numbers
    final_stock: Numbers
    may_subcontract: Numbers


@dataclass(frozen=True, eq=False, kw_only=True)
class Periods:
    """A number for each period."""

    names: tuple[str, ...]
    wage: Numbers
    overtime_wage: Numbers
    hiring_cost: Numbers
    layoff_cost: Numbers
    overtime_share: Numbers
    max_workers: Numbers
    machine_capacity: Numbers
    machine_overtime_share: Numbers
    maintenance_time: Numbers
    maintenance_cost: Numbers
    breakdown_cost: Numbers
    warehouse: Numbers


@dataclass(frozen=True, eq=False, kw_only=True)
class Plant:
    """`demand` and `most_backorder` are by period and product. With no `initial_workers` the plant is new."""

    products: Products
    periods: Periods
    demand: Numbers
    most_backorder: Numbers
    hours_per_worker: float
    initial_workers: float | None = None
    breakdown_loss: float = 0.0
    maintained_before: bool = True
    whole: bool = True


class Plan(TypedDict):
    """What is decided, by period, and within that by product. All else follows from it."""

    regular: list[list[float]]
    overtime: list[list[float]]
    subcontracted: list[list[float]]
    workers: list[float]
    maintenance: list[bool]
