"""Which sheet of an export is which part, by the columns that it has."""

from collections.abc import Mapping, Sequence

from planner_gui.importing.orders.reading.idioms import read_idioms
from planner_gui.importing.orders.reading.parts import (
    HOLIDAYS,
    ORDERS,
    PARTS,
    ROUTINGS,
    TIMES,
    WAITS,
    WORK_CENTRES,
    Part,
)
from planner_gui.importing.orders.reading.survey import Survey
from planner_gui.importing.orders.vocabulary.words import words_of
from planner_gui.importing.recipe import Recipe
from planner_gui.sheets.book import Sheet, key


def part_called(name: str) -> Part | None:
    return PARTS.get(name) or next(
        (part for part in PARTS.values() if key(name) in map(key, part.names)), None
    )


def surveyed(sheet: Sheet, part: Part, recipe: Recipe) -> Survey:
    read_idioms(survey := Survey(sheet, part, recipe.chosen(sheet.name, *part.names)))
    return survey


def is_list(survey: Survey) -> bool:
    """Whether a plan could be made of this sheet alone."""
    return survey.has("Job") and survey.has("Machine") and survey.is_timed


def is_orders(survey: Survey) -> bool:
    has_details = survey.has("Quantity", "Quantity left", "Due", "Product")
    return survey.has("Job") and has_details and not is_list(survey) and not _has_steps(survey)


def is_routing(survey: Survey) -> bool:
    return survey.has("Job", "Product") and (_has_times(survey) or _has_steps(survey))


def recognised(sheets: Sequence[Sheet], recipe: Recipe, wishes: Mapping[str, Part]) -> dict[str, Part]:
    """By the names of sheets. It is empty unless one of them lists orders. The planner's `wishes` hold."""
    found = dict(wishes)
    surveys = [surveyed(sheet, wishes.get(sheet.name, ORDERS), recipe) for sheet in sheets if sheet.rows]

    def free(part: Part) -> list[Survey]:
        """Those that are named like the part come first."""
        open_ones = [each for each in surveys if each.sheet.name not in found and part not in found.values()]
        return sorted(open_ones, key=lambda each: not _is_named(each.sheet, part))

    def taken(part: Part) -> Survey | None:
        return next((each for each in surveys if found.get(each.sheet.name) is part), None)

    def take(part: Part, fitting: Sequence[Survey]) -> None:
        found.update({each.sheet.name: part for each in fitting[:1]})

    routings = [own] if (own := taken(ROUTINGS)) else [*filter(is_routing, free(ROUTINGS))]
    routings = routings or [*filter(None, [taken(TIMES)])]
    take(
        ORDERS, [each for each in free(ORDERS) if is_orders(each) and any(_joins(each, r) for r in routings)]
    )
    take(ORDERS, [*filter(is_list, free(ORDERS))])
    take(ORDERS, [each for each in free(ORDERS) if is_orders(each) and routings])
    take(ORDERS, [each for each in free(ORDERS) if _is_nearly_orders(each, bool(routings))])
    if not (orders := taken(ORDERS)):
        return {name: part for name, part in wishes.items() if recipe.uses.get(name) == part.use}
    if not (_has_times(orders) or _has_steps(orders)):
        # An order that names its machine needs only the times.
        fitting = [
            each
            for each in free(ROUTINGS)
            if is_routing(each) and (each.has("Step") or not orders.has("Machine"))
        ]
        take(ROUTINGS, sorted(fitting, key=lambda each: (not _joins(orders, each), not each.has("Step"))))
    if not _has_times(taken(ROUTINGS) or orders):
        take(TIMES, [*filter(_has_times, free(TIMES))])
    keyed = ("Job", "Product", "Stage")
    take(
        WAITS,
        [each for each in free(WAITS) if each.has("Wait") and each.has(*keyed) and not each.has("Machine")],
    )
    take(WORK_CENTRES, [each for each in free(WORK_CENTRES) if _lists_work_centres(each, recipe)])
    take(HOLIDAYS, [each for each in free(HOLIDAYS) if _lists_holidays(each, recipe)])
    return found


def completes(half: Survey, sheets: Sequence[Sheet], recipe: Recipe) -> set[str]:
    """The names of the sheets that make an export with this one. None, if there is a choice of other halves."""
    surveys = [surveyed(sheet, ORDERS, recipe) for sheet in sheets]
    if is_orders(half):
        fitting = [each for each in surveys if is_routing(each) and _joins(half, each)]
        fitting = [each for each in fitting if each.has("Step")] or fitting
    else:
        fitting = [each for each in surveys if is_orders(each) and _joins(each, half)]
        # What could stand alone must lose none of its orders by the join.
        own = half.names_in(half.places["Job"]) if is_list(half) else set()
        fitting = [each for each in fitting if own <= each.names_in(each.places["Job"])]
    if len(fitting) != 1:
        return set()
    rest = (each.sheet for each in surveys if each is not fitting[0] and not each.has("Job"))
    return {*recognised([half.sheet, fitting[0].sheet, *rest], recipe, {})}


def _has_times(survey: Survey) -> bool:
    return survey.has("Machine") and survey.is_timed


def _has_steps(survey: Survey) -> bool:
    return survey.has("Step") and survey.has("Machine", "Stage")


def _is_nearly_orders(survey: Survey, has_routings: bool) -> bool:
    """Taken as the list of orders, such a sheet gets a message about the one column that it lacks."""
    if has_routings and _is_named(survey.sheet, ORDERS):
        return True
    has_two = survey.has("Job") + survey.has("Machine") + survey.is_timed > 1
    return has_two and not _is_named(survey.sheet, ROUTINGS) and not _is_named(survey.sheet, TIMES)


def _joins(orders: Survey, routing: Survey) -> bool:
    """A list that has its own quantities and dates needs no other, unless that is named as the orders."""
    if routing is orders or (
        routing.has("Job") and routing.has("Due") and not _is_named(orders.sheet, ORDERS)
    ):
        return False
    name = "Job" if routing.has("Job") else "Product"
    names = routing.names_in(routing.places[name]) if routing.has(name) else set()
    return any(names & orders.names_in(orders.places[own]) for own in ("Job", "Product") if orders.has(own))


def _is_named(sheet: Sheet, part: Part) -> bool:
    words = {*words_of(sheet.name)}
    if part is ORDERS:
        return bool(words & {"order", "job"}) and not words & {"operation", "routing", "sales", "done"}
    telling = {
        ROUTINGS: {"routing", "operation", "step"},
        TIMES: {"time", "speed", "rate"},
        WAITS: {"wait"},
        WORK_CENTRES: {"machine", "centre", "resource", "capacity"},
        HOLIDAYS: {"holiday"},
    }
    return bool(words & telling[part])


def _lists_work_centres(survey: Survey, recipe: Recipe) -> bool:
    own = surveyed(survey.sheet, WORK_CENTRES, recipe)
    is_told = _is_named(own.sheet, WORK_CENTRES) or (survey.has("Machine") and own.has("Number of machines"))
    return is_told and own.has("Machine") and not {"Job", "Product"} & (survey.places.keys() - survey.guessed)


def _lists_holidays(survey: Survey, recipe: Recipe) -> bool:
    own = surveyed(survey.sheet, HOLIDAYS, recipe)
    return _is_named(own.sheet, HOLIDAYS) or (own.has("Date") and "holiday" in words_of(" ".join(own.header)))
