"""The sheets of a cyclic plan."""

from planner_gui.sheets.cells import AMOUNT, POSITIVE, POSITIVE_COUNT, TEXT
from planner_gui.sheets.schema import Column, Layout, Schema, usual_settings
from planner_gui.words import _

SETTINGS = usual_settings(
    "cyclic",
    ["cost"],
    "cost",
    Column(
        "Time unit", TEXT, _("A label, such as weeks. Every rate, time and holding cost is in this one unit.")
    ),
    Column(
        "Cycle time", POSITIVE, _("How often every product is made. Blank chooses the best."), unit="{time}"
    ),
)

STAGES = Layout(
    "Stages",
    _("The work centres. The machines of a stage are alike, and a whole lot uses one of them."),
    (
        Column("Stage", TEXT, _("The stage's name."), required=True, defines="stage"),
        Column("Machines", POSITIVE_COUNT, _("How many machines it has."), default="1"),
    ),
    required=True,
    unique=("Stage",),
)

PRODUCTS = Layout(
    "Products",
    _("What is made. Each product is made once in every cycle."),
    (
        Column("Product", TEXT, _("The product's name."), required=True, defines="product"),
        Column("Demand rate", POSITIVE, _("How many units are sold in a unit of time."), required=True),
        Column(
            "Setup cost", AMOUNT, _("Of one lot, in all its stages together."), default="0", unit="{money}"
        ),
    ),
    required=True,
    unique=("Product",),
)

ROUTING = Layout(
    "Routing",
    _("A product's rows are its route, in order. A route may return to a stage."),
    (
        Column("Product", TEXT, _("Whose step this is."), required=True, refers=("product",)),
        Column("Stage", TEXT, _("Where it is done."), required=True, refers=("stage",)),
        Column(
            "Production rate", POSITIVE, _("How many units a machine makes in a unit of time."), required=True
        ),
        Column("Setup time", AMOUNT, _("Before each lot."), default="0", unit="{time}"),
        Column(
            "Holding cost", AMOUNT, _("Of one unit for one unit of time, after this step."), required=True
        ),
        Column(
            "Transfer batch",
            POSITIVE,
            _("How many units move on to the next step together. Blank is the whole lot."),
        ),
        Column("Transfer time", AMOUNT, _("The way to the next step."), default="0", unit="{time}"),
    ),
    required=True,
    ordered=True,
)

SCHEMA = Schema(SETTINGS, (STAGES, PRODUCTS, ROUTING), {"stage": _("stage"), "product": _("product")})
