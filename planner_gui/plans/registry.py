"""The plan types, and which of them a book is."""

from planner_gui.plans.aggregate import AGGREGATE
from planner_gui.plans.cyclic import CYCLIC
from planner_gui.plans.plan_type import PlanType
from planner_gui.plans.shop import SHOP
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.edits import setting

PLAN_TYPES = {plan_type.name: plan_type for plan_type in (SHOP, CYCLIC, AGGREGATE)}
FAMILIES = {name: family for each in PLAN_TYPES.values() for name, family in each.families.items()}


def plan_type_of(book: Book) -> PlanType:
    """The one that the book names, or else the one whose sheets it has most of."""

    def sheets_present(plan_type: PlanType) -> int:
        return sum(book.find(layout.name) is not None for layout in plan_type.schema.sheets)

    return PLAN_TYPES.get(key(setting(book, "Plan type"))) or max(PLAN_TYPES.values(), key=sheets_present)
