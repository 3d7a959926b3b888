"""A run's result as a workbook, and as the JSON of the command line."""

from collections.abc import Iterator
from pathlib import Path
from typing import Any

from planner_gui.project import wording
from planner_gui.project.run import Run
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.pages import Page
from planner_gui.sheets.values import Value
from planner_gui.sheets.xlsx_out import input_pages, write_workbook
from planner_gui.words import _
from solvers import Ending, Point


def export_result(path: Path, run: Run) -> None:
    """The key figures, the front, the picked plan, and the inputs, from which it can be imported again."""
    plan_type, units = run.plan_type, run.case.units
    report = run.case.report(run.plan.solution)
    figures: list[list[Value]] = [[_("Key figure"), _("Value"), _("Remark")]]
    remarks = {name: remark for name, (_value, remark) in report.figures(run.objectives).items()}
    for name, value in report.values.items():
        remark = ", ".join(filter(None, [_("optimised") * (name in run.objectives), remarks.get(name)]))
        figures.append([plan_type.heading(name, units), value, remark or None])
    figures.append([])
    figures.extend([label, text] for label, text in _about(run) if text)

    front: list[list[Value]] = [
        [_("Plan"), *(plan_type.heading(name, units) for name in run.objectives), _("Picked")]
    ]
    for index, point in enumerate(run.points):
        front.append([index + 1, *point.values, _("yes") if point is run.plan else None])

    pages = [Page(_("Key figures"), figures, is_result=True), Page(_("Front"), front, is_result=True)]
    pages += [
        Page(name, [table.headings, *table.plain_rows()], is_result=True)
        for name, table in report.tables().items()
    ]
    # An imported result brings its old result sheets along, and these take their place.
    inputs = [
        sheet for sheet in run.book.sheets if key(sheet.name) not in {key(page.title) for page in pages}
    ]
    write_workbook(path, pages + input_pages(plan_type.exported(Book(tuple(inputs))), plan_type.schema))


def result_json(run: Run) -> dict[str, Any]:
    def written(point: Point[Any]) -> dict[str, Any]:
        report = run.case.report(point.solution)
        return {"values": dict(report.values), **report.as_json()}

    solutions = [*map(written, run.points)]
    order = sorted(range(len(solutions)), key=lambda row: solutions[row]["values"][run.objectives[0]])
    return {
        "format": 1,
        "plan_type": run.plan_type.name,
        "method": run.method,
        "parameters": run.plan_type.methods[run.method].defaults | dict(run.parameters),
        "objectives": list(run.objectives),
        "proven": run.ending is Ending.PROVEN,
        "seconds": run.seconds,
        "ending": run.ending,
        "bounds": dict(zip(run.objectives, run.bounds, strict=True)),
        "time_unit": run.clock.unit,
        "start": run.clock.start and run.clock.start.isoformat(),
        "suggested": order.index(run.suggested),
        "solutions": [solutions[row] for row in order],
    } | {offer.value: written(point) for offer, point in run.offers.items()}


def _about(run: Run) -> Iterator[tuple[str, Value]]:
    yield _("Run"), run.name
    yield _("Picked"), wording.plan_name(run)
    yield _("Trade-off"), wording.trade_off(run)
    for offer in (offer for offer in run.offers if offer is not run.offer):
        yield wording.OFFER_NAMES[offer], wording.offered(run, offer)
    yield _("Quality"), wording.quality(run)
    yield _("Search"), f"{run.method}: {wording.outcome(run)}"
    yield _("Parameters"), ", ".join(f"{name}={value:g}" for name, value in run.parameters.items())
    yield _("Seed and threads"), f"{run.budget.seed}, {run.budget.threads}"
    yield _("Solved at"), run.started
