"""A whole shop plan from the sheets of an export."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from planner_gui.importing.orders.building.dates import settings_of, start_of, stops
from planner_gui.importing.orders.building.jobs import jobs, links
from planner_gui.importing.orders.building.machines import Machines
from planner_gui.importing.orders.building.routes import Routes
from planner_gui.importing.orders.reading.export import Export
from planner_gui.importing.orders.reading.joining import Order
from planner_gui.importing.orders.reading.lengths import Lengths
from planner_gui.importing.orders.reading.lines import Line
from planner_gui.importing.orders.reading.parts import HOLIDAYS, ORDERS
from planner_gui.importing.orders.reading.steps import Steps, resource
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
    recipe, remarks, by_item = export.recipe, export.remarks, export.by == "Product"
    orders, given_unit = export.orders(), key(setting(known, "Time unit"))
    lengths = Lengths(recipe, given_unit if given_unit in SECONDS else "minutes", by_item)
    steps = Steps(recipe, export.centres, recipe.rows or "alternatives" * export.has_alternatives, remarks)
    working = Working(steps, lengths, export.by_hand, remarks)
    works = [working.of(order) for order in tracked(orders, _("Finding routes"))]
    planned = _with_work(works, export)
    resources = _resources(orders, export)
    if not planned:
        remarks.say()
        return Built(resources=resources)
    usual = next((name for name, seconds in SECONDS.items() if lengths.run_units == {seconds}), "minutes")
    unit = given_unit if given_unit in SECONDS else usual if is_new else "minutes"
    holidays = export.lines(HOLIDAYS)
    clock = Clock(
        unit,
        start_of((is_new and recipe.start) or setting(known, "Start") or recipe.start, planned, holidays),
    )
    machines = Machines(planned, _machines_among(export.centres, steps, planned), known, remarks)
    routes = Routes(planned, machines, clock.seconds, by_item, has_setups)
    drafts = [
        *machines.drafts(),
        job_rows := jobs(planned, clock, by_item, recipe.priority, remarks),
        *routes.drafts(),
        links(planned, works, clock.seconds, remarks),
        stops(holidays),
    ]
    for work in planned:
        for run in work.runs:
            for row in run.step.labour:
                message = _("Labour is not planned, so these rows are left out: {}.")
                remarks.add(row.first("Machine"), message, resource(row))
    remarks.say()
    for table in export.tables.values():
        table.idle = {"Product"} if not by_item and len(export.joins) < 2 else set()
        table.idle |= set() if any(row["Weight"] for row in job_rows.rows) else {"Priority"}
    finished = [draft.finished() for draft in drafts if draft.rows]
    settings = {
        **(settings_of(planned, unit) if is_new else {}),
        "Start": clock.text(0) if clock.start else "",
    }
    return Built(
        [sheet for sheet, _origin in finished],
        {key(sheet.name): origin for sheet, origin in finished},
        {name: value for name, value in settings.items() if value and not setting(known, name)},
        [work.name for work in works if not work.runs],
        resources,
    )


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
    if not planned and not any(each.severity is Severity.ERROR for each in export.findings.problems):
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
