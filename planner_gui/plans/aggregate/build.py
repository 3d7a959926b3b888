"""From a book to an aggregate plant, with every problem found on the way."""

from collections.abc import Sequence
from math import inf

import numpy as np

from planner_gui.plans.aggregate.report import AggregateCase
from planner_gui.plans.aggregate.schema import DEMAND, PERIODS, PRODUCTS, SCHEMA
from planner_gui.plans.plan_type import Checked
from planner_gui.sheets.book import Book
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.sheets.schema import Layout
from planner_gui.words import _
from solvers.aggregate.plant import Numbers, Periods, Plant, Products

MOST_PAIRS = 20_000


def check(book: Book) -> Checked:
    form = Form(book, SCHEMA)
    units = {"time": "", "money": form.settings["Currency"] or ""}
    pairs = len(form.records("Products")) * len(form.records("Periods"))
    form.fits("Demand", pairs, MOST_PAIRS, _("pairs of a product and a period"))
    if form.settings["Whole numbers"]:
        _check_whole(form)
    case = AggregateCase(_build(form), form.settings["Objectives"], units) if form.is_sound else None
    return Checked.of(form, case, units)


def _build(form: Form) -> Plant:
    settings, product_rows, period_rows = form.settings, form.records("Products"), form.records("Periods")
    by_product, by_period = _columns(PRODUCTS, product_rows), _columns(PERIODS, period_rows)
    demand, share = _demand(form), by_product.pop("backorder_share")
    may_owe, overtime_hours = by_product["backorder_cost"] < inf, by_product["overtime_labour_hours"]
    by_product["may_subcontract"] = by_product["subcontract_cost"] < inf
    by_product["overtime_labour_hours"] = np.where(
        overtime_hours < inf, overtime_hours, by_product["labour_hours"]
    )
    for name in ("subcontract_cost", "backorder_cost"):
        by_product[name] = np.nan_to_num(by_product[name], posinf=0.0)
    if settings["Whole numbers"]:
        by_product["final_stock"] = np.ceil(by_product["final_stock"])
    most_backorder = np.where(share < inf, np.nan_to_num(share, posinf=0.0) * demand, inf)
    return Plant(
        products=Products(names=tuple(row["Product"] for row in product_rows), **by_product),
        periods=Periods(names=tuple(row["Period"] for row in period_rows), **by_period),
        demand=demand,
        most_backorder=np.where(may_owe, most_backorder, 0.0),
        hours_per_worker=settings["Hours per worker"],
        initial_workers=settings["Initial workers"],
        breakdown_loss=settings["Breakdown loss"],
        maintained_before=settings["Maintained before start"],
        whole=settings["Whole numbers"],
    )


def _columns(layout: Layout, rows: Sequence[Record]) -> dict[str, Numbers]:
    """The columns after the name, under their names in the plant. A blank with no default is infinity."""
    return {
        column.name.lower().replace(" ", "_"): np.array(
            [inf if row[column.name] is None else row[column.name] for row in rows]
        )
        for column in layout.columns[1:]
    }


def _demand(form: Form) -> Numbers:
    table = form.tables[DEMAND.name]
    given = {
        (period, row["Product"][1]): cell
        for row in table.records
        for (_domain, period), cell in zip(table.headings, row.cells, strict=True)
        if cell is not None
    }
    for place, column in enumerate(("Period", "Product")):
        named = {pair[place] for pair in given}
        for row in form.records(f"{column}s"):
            if row[column] not in named:
                message = _("Demand has no figure for {}, so none is planned for.").format(row[column])
                form.complain(row, column, message, Severity.WARNING)
    products, periods = form.records("Products"), form.records("Periods")
    return np.array([[given.get((t["Period"], p["Product"]), 0.0) for p in products] for t in periods])


def _check_whole(form: Form) -> None:
    message = _("Enter a whole number, or set Whole numbers to no in Settings.")
    table = form.tables[DEMAND.name]
    if (form.settings["Initial workers"] or 0) % 1:
        form.complain(form.setting_rows["Initial workers"], "Value", message)
    for row in form.records("Products"):
        if row["Initial stock"] % 1:
            form.complain(row, "Initial stock", message)
    for row in table.records:
        for place, cell in zip(table.places, row.cells, strict=True):
            if (cell or 0) % 1:
                form.problems.append(Problem(row.sheet, row.row, place, message))
