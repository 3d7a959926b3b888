"""A whole shop plan from the sheets of an export."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner_gui.importing.orders.building.dates import settings_of, start_of, stops
from planner_gui.importing.orders.building.draft import Draft
from planner_gui.importing.orders.building.jobs import jobs, links
from planner_gui.importing.orders.building.machines import Machines
from planner_gui.importing.orders.building.needs import Needs
from planner_gui.importing.orders.building.routes import Routes
from planner_gui.importing.orders.reading.export import Export
from planner_gui.importing.orders.reading.joining import Order
from planner_gui.importing.orders.reading.lengths import Lengths
from planner_gui.importing.orders.reading.lines import Line
from planner_gui.importing.orders.reading.parts import HOLIDAYS, ORDERS
from planner_gui.importing.orders.reading.steps import Steps, resource
from planner_gui.importing.orders.reading.units import Units
from planner_gui.importing.orders.reading.work import Work, Working
from planner_gui.importing.orders.vocabulary.values import identity
from planner_gui.importing.tables.table import Origin
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.clock import SECONDS, Clock
from planner_gui.sheets.edits import setting
from planner_gui.sheets.problems import Problem, Severity, nearest
from planner_gui.sheets.progress import tracked
from planner_gui.words import _


@dataclass
class Built:
    """`origins` are by the keys of the sheets. `settings` are those that the plan lacks.

    `finished` are the orders of which nothing is left to plan, and `resources` all that rows name as their place.
    """

    sheets: list[Sheet] = field(default_factory=list)
    origins: dict[str, Origin] = field(default_factory=dict)
    settings: Mapping[str, str] = field(default_factory=dict)
    finished: list[str] = field(default_factory=list)
    resources: list[str] = field(default_factory=list)


def built(export: Export, known: Book, is_new: bool, has_setups: bool) -> Built:
    """`known` is the plan so far. With `has_setups`, the file has a sheet Setups of its own."""
    if not export.read():
        return Built()
    recipe, remarks, orders = export.recipe, export.remarks, export.orders()
    unit = next(
        (name for name in SECONDS if name == key(setting(known, "Time unit"))), "" if is_new else "minutes"
    )
    lengths = Lengths(Units(recipe, SECONDS[unit or "minutes"], export.is_per_unit, remarks), remarks)
    steps = Steps(recipe, export.centres, recipe.rows or "alternatives" * export.has_alternatives, remarks)
    working = Working(steps, lengths, export.by_hand, remarks)
    works = [working.of(order) for order in tracked(orders, _("Finding routes"))]
    result = Built(
        finished=[work.name for work in works if not work.runs], resources=_resources(orders, export)
    )
    if planned := _with_work(works, export):
        unit = unit or next(
            (name for name, seconds in SECONDS.items() if lengths.run_units == {seconds}), "minutes"
        )
        start = (is_new and recipe.start) or setting(known, "Start") or recipe.start
        clock = Clock(unit, start_of(start, planned, export.lines(HOLIDAYS)))
        machines = Machines(planned, _machines_among(export.centres, steps, planned), known, remarks)
        for draft in _drafts(export, works, machines, clock, has_setups):
            sheet, result.origins[key(draft.name)] = draft.finished()
            result.sheets.append(sheet)
        settings = {
            **(settings_of(planned, unit) if is_new else {}),
            "Start": clock.text(0) if clock.start else "",
        }
        result.settings = {
            name: value for name, value in settings.items() if value and not setting(known, name)
        }
    remarks.say()
    return result


def _drafts(
    export: Export, works: Sequence[Work], machines: Machines, clock: Clock, has_setups: bool
) -> list[Draft]:
    planned, remarks = [work for work in works if work.runs], export.remarks
    routes = Routes(planned, machines, clock.seconds, export.by_item, has_setups)
    orders = jobs(planned, clock, export.by_item, export.recipe.priority, remarks)
    needs = Needs(planned, routes.owners, machines.base, remarks)
    needs.add_labour(export.centres)
    needs.add_tools(export.recipe.tools)
    for table in export.tables.values():
        table.idle = set() if export.by_item or len(export.joins) > 1 else {"Product"}
        table.idle |= set() if any(row["Weight"] for row in orders.rows) else {"Priority"}
    drafts = (
        *machines.drafts(),
        orders,
        *routes.drafts(),
        links(planned, works, clock.seconds, remarks),
        *needs.drafts(),
        stops(export.lines(HOLIDAYS)),
    )
    return [draft for draft in drafts if draft.rows]


def _with_work(works: Sequence[Work], export: Export) -> list[Work]:
    for work in (work for work in works if not work.runs):
        cell = work.order.own["Job"]
        if work.before:
            message = _("Only outside work is left, so these are not planned and nothing waits for them: {}.")
            export.remarks.add(cell, message, work.name)
        else:
            export.remarks.add(
                cell,
                _("Nothing is left to make, so these orders are left out: {}."),
                work.name,
                Severity.NOTE,
            )
    planned = [work for work in works if work.runs]
    if not planned and not export.is_refused:
        table = next(export.tables[each.sheet.name] for each in export.surveys if each.part is ORDERS)
        table.say(
            1,
            0,
            _("The list has no orders to plan.") if export.lines(ORDERS) else _("The list has no orders."),
        )
    return planned


def _resources(orders: Sequence[Order], export: Export) -> list[str]:
    """A name that the planner has given, and that no row has, may be a slip."""
    names = {
        key(name): name
        for order in orders
        for row in order.rows
        for name in (resource(row), row.text("Stage"))
    }
    for name in (name for name in (*export.recipe.outside, *export.recipe.labour) if key(name) not in names):
        message = _("No step is at “{}”.").format(name)
        message += (
            " " + _("Did you mean “{}”?").format(meant) if (meant := nearest(name, names.values())) else ""
        )
        survey = export.surveys[0]
        export.findings.problems.append(Problem(survey.sheet.name, survey.top, 0, message, Severity.WARNING))
    return sorted(
        {
            key(resource(row)): resource(row) for order in orders for row in order.rows if resource(row)
        }.values()
    )


def _machines_among(centres: Mapping[str, Line], steps: Steps, works: Sequence[Work]) -> dict[str, Line]:
    """A listed subcontractor or crew is no machine."""
    runs = [run for work in works for run in work.runs] if centres else []
    used = {identity(resource(run.row)) for run in runs}
    labour = {identity(resource(row)) for run in runs for row in run.step.labour}
    return {
        name: line
        for name, line in centres.items()
        if name in used or not (name in labour or steps.is_outside(line))
    }
