"""The sheets of an aggregate plan."""

from planner_gui.sheets.book import Book
from planner_gui.sheets.cells import AMOUNT, PART, POSITIVE, SHARE, TEXT, YES_NO
from planner_gui.sheets.schema import Column, Layout, Matrix, Names, Schema, usual_settings
from planner_gui.words import _
from solvers.aggregate.plant import OBJECTIVES


def _cost(name: str, meaning: str, default: str = "0") -> Column:
    return Column(name, AMOUNT, meaning, default=default, unit="{money}")


def _suggest_demand(_book: Book, names: Names) -> tuple[list[str], list[str]]:
    return list(names["product"].values()), list(names["period"].values())


SETTINGS = usual_settings(
    "aggregate",
    OBJECTIVES,
    ", ".join(OBJECTIVES),
    Column("Hours per worker", POSITIVE, _("A worker's regular hours in a period."), required=True),
    Column("Initial workers", AMOUNT, _("Before the first period. Blank is a new plant.")),
    Column(
        "Breakdown loss",
        PART,
        _("The machine capacity lost after a period without maintenance."),
        default="0",
    ),
    Column(
        "Maintained before start",
        YES_NO,
        _("Whether the period before the first had maintenance."),
        default="yes",
    ),
    Column("Whole numbers", YES_NO, _("Whether units and workers are whole."), default="yes"),
)

PRODUCTS = Layout(
    "Products",
    _("What a unit of each product costs and needs."),
    (
        Column("Product", TEXT, _("The product's name."), required=True, defines="product"),
        _cost("Regular cost", _("Of a unit made in regular time, without wages.")),
        _cost("Overtime cost", _("Of a unit made in overtime, without wages.")),
        _cost("Subcontract cost", _("Of a unit bought in. Blank means that it cannot be."), default=""),
        _cost("Holding cost", _("Of a unit in stock at the end of a period.")),
        _cost(
            "Backorder cost",
            _("Of a unit owed at the end of a period. Blank allows no backorders."),
            default="",
        ),
        Column("Labour hours", AMOUNT, _("For a unit in regular time."), required=True),
        Column(
            "Overtime labour hours", AMOUNT, _("For a unit in overtime. Blank is the same as Labour hours.")
        ),
        Column("Machine hours", AMOUNT, _("For a unit."), default="0"),
        Column("Space", AMOUNT, _("What a unit takes of the warehouse."), default="1"),
        Column(
            "Backorder share", SHARE, _("The most that may be owed, of a period's demand. Blank is no limit.")
        ),
        Column("Initial stock", AMOUNT, _("Before the first period."), default="0"),
        Column("Final stock", AMOUNT, _("The least that must be left after the last period."), default="0"),
    ),
    required=True,
    unique=("Product",),
)

PERIODS = Layout(
    "Periods",
    _("The periods in order, with their wages and limits. A blank limit is no limit."),
    (
        Column("Period", TEXT, _("The period's name."), required=True, defines="period"),
        _cost("Wage", _("Of one worker for the period.")),
        _cost("Overtime wage", _("Of one hour of overtime.")),
        _cost("Hiring cost", _("Of taking on one worker.")),
        _cost("Layoff cost", _("Of letting one go.")),
        Column("Overtime share", SHARE, _("The most overtime, as a share of regular hours."), default="0"),
        Column("Max workers", AMOUNT, _("The most workers.")),
        Column(
            "Machine capacity", AMOUNT, _("Regular machine hours. Blank lifts both machine limits."), unit="h"
        ),
        Column(
            "Machine overtime share",
            SHARE,
            _("The most machine overtime, as a share of capacity."),
            default="0",
        ),
        Column(
            "Maintenance time", AMOUNT, _("The machine hours that maintenance takes."), default="0", unit="h"
        ),
        _cost("Maintenance cost", _("Of preventive maintenance in this period.")),
        _cost("Breakdown cost", _("Paid if the period before had no maintenance.")),
        Column("Warehouse", AMOUNT, _("The space for stock at the period's end.")),
    ),
    required=True,
    unique=("Period",),
    ordered=True,
)

DEMAND = Layout(
    "Demand",
    _("How many units are wanted of each product in each period."),
    (Column("Product", TEXT, _("Which product."), required=True, refers=("product",)),),
    required=True,
    unique=("Product",),
    matrix=Matrix(
        Column(
            "Period", TEXT, _("Then a column for each period."), refers=("period",), aliases=("Month", "Week")
        ),
        Column("Demand", AMOUNT, _("The units wanted. Blank is none."), aliases=("Quantity", "Qty", "Value")),
        _suggest_demand,
    ),
)

SCHEMA = Schema(SETTINGS, (PRODUCTS, PERIODS, DEMAND), {"product": _("product"), "period": _("period")})
