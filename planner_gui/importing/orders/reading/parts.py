"""What a sheet of an export can hold, and which fields it may have then."""

from dataclasses import dataclass, replace

from planner_gui.importing.orders.vocabulary import fields as f
from planner_gui.importing.orders.vocabulary.fields import Field, field
from planner_gui.importing.recipe import ORDER_LIST
from planner_gui.plans.shop.schema.lists import JOBS, MACHINES
from planner_gui.sheets.schema import Column, Layout
from planner_gui.words import _


@dataclass(frozen=True, eq=False)
class Part:
    """`use` is what a recipe calls it, and `names` what the planner may. An earlier field has first pick."""

    use: str
    title: str
    names: tuple[str, ...]
    fields: tuple[Field, ...]

    @property
    def columns(self) -> list[Column]:
        return [each.column for each in self.fields]


def _others(layout: Layout, *but: str) -> tuple[Field, ...]:
    """Columns of our own sheet that are known by their names alone, and are passed on as they are."""
    return tuple(field(column) for column in layout.columns if column.name not in but)


RUN_TIMES = (f.TIME, f.TIME_PER_UNIT, f.RATE, f.FIXED_TIME)
OF_JOBS = _others(JOBS, "Job", "Product", "Family", "Quantity", "Release", "Due")
OF_MACHINES = _others(MACHINES, "Machine", "Stage")

_WAITS = (f.WAIT, f.WAIT_UNIT, f.MOVE, f.MOVE_UNIT)
_WORK = (
    f.MACHINE, f.STEP, f.STAGE, *RUN_TIMES, f.SETUP, f.TIME_UNIT, f.SETUP_UNIT, *_WAITS, f.LEAD_TIME,
    f.ASSEMBLY, f.KIND, f.OUTSIDE, f.INSIDE, f.ASSIGNED, f.TRANSFER_BATCH,
)  # fmt: skip
_ORDER = (
    f.QUANTITY, f.DUE_DATE, f.RELEASE, f.FAMILY, f.PRIORITY, f.PARENT,
    f.STATUS, f.FINISHED, f.QUANTITY_DONE, f.QUANTITY_LEFT, f.SHARE_DONE, *OF_JOBS,
)  # fmt: skip
_LISTED = field(f.MACHINE.column, "machine, resource, work centre, centre, number, name", "number name group")
_EVERYTHING = (f.JOB, f.PRODUCT, *_WORK, *_ORDER, f.BASE_QUANTITY)

ORDERS = Part(ORDER_LIST, _("a list of orders"), ("Orders", "Jobs"), _EVERYTHING)
ROUTINGS = Part("<routings>", _("routings"), ("Routes", "Routings"), _EVERYTHING)
BY_ITEM = replace(ROUTINGS, fields=(f.PRODUCT, *_WORK, f.FAMILY, f.BASE_QUANTITY))
"""A routing by item says nothing of an order's quantity, dates or progress."""
TIMES = Part(
    "<times>", _("times by machine"), ("Times",), (f.JOB, f.PRODUCT, *_WORK, f.FAMILY, f.BASE_QUANTITY)
)
WAITS = Part(
    "<waits>", _("waiting times"), ("Waits",), (f.JOB, f.PRODUCT, f.STEP, f.STAGE, *_WAITS, f.TIME_UNIT)
)
WORK_CENTRES = Part(
    "<work centres>",
    _("work centres"),
    ("Machines", "Work centres", "Work centers"),
    (_LISTED, f.COUNT, f.STAGE, f.KIND, f.OUTSIDE, *OF_MACHINES),
)
HOLIDAYS = Part("<holidays>", _("holidays"), ("Holidays",), (f.FIRST_DAY, f.LAST_DAY, f.MACHINE))
PARTS = {part.use: part for part in (ORDERS, ROUTINGS, TIMES, WAITS, WORK_CENTRES, HOLIDAYS)}
