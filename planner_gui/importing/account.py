"""The short account that every import ends in: what the plan holds, and what of the file was used for it."""

from collections.abc import Iterator

from planner_gui.importing.imported import Imported
from planner_gui.importing.orders.reading.parts import PARTS
from planner_gui.importing.recipe import LEFT_OUT, OWN
from planner_gui.importing.tables.table import Table
from planner_gui.importing.uses import titles
from planner_gui.plans.plan_type import Checked
from planner_gui.sheets.book import key
from planner_gui.sheets.clock import SECONDS, Clock, DayEnd, show
from planner_gui.sheets.problems import column_letters
from planner_gui.words import _, counted, listed
from solvers.shop import Plant


def account(result: Imported, checked: Checked) -> list[str]:
    """Its first line has the figures. `checked` is of the plan that the import gives."""
    if result.is_only_prices:
        return [*result.prices, *_unused(result)]
    plant = checked.case.problem if checked.case else None
    lines = (
        _figures(plant, checked.clock) if isinstance(plant, Plant) else _rows(result),
        " ".join([*_sheets(result), *result.joins]),
        *result.prices,
        _units(result, checked.clock),
        " ".join(_unused(result)),
    )
    return [*filter(None, lines)]


def _figures(plant: Plant, clock: Clock) -> str:
    """Of alternatives, the quickest counts."""
    operations = [each for job in plant.jobs for each in job.operations if each.options]
    hours = plant.hours_per_unit * sum(min(option.run[0] for option in each.options) for each in operations)
    text = _("{}, {} and {}, with {} h of run time.").format(
        counted(len(plant.jobs), _("{} order"), _("{} orders")),
        counted(len(operations), _("{} operation"), _("{} operations")),
        counted(len(plant.machines), _("{} machine"), _("{} machines")),
        show(hours),
    )
    if not (dues := [job.due[1] for job in plant.jobs if job.due]):
        return f"{text} {_('No due dates.')}"
    first, last = (_due(moment, clock) for moment in (min(dues), max(dues)))
    text += " " + (
        _("Due {}.").format(first) if first == last else _("Due from {} to {}.").format(first, last)
    )
    undated = len(plant.jobs) - len(dues)
    return (
        f"{text} {counted(undated, _('{} has no due date.'), _('{} have no due date.'))}" if undated else text
    )


def _due(moment: float, clock: Clock) -> str:
    """With its year, since a misread date is often off by years."""
    when = clock.due(moment)
    if isinstance(when, float | int):
        return f"{show(when)} {clock.symbol}"
    return (
        clock.text(moment - 86400 / clock.seconds)[:10]
        if isinstance(when, DayEnd)
        else f"{when:%Y-%m-%d %H:%M}"
    )


def _rows(result: Imported) -> str:
    ours = (sheet for sheet in result.book.sheets if result.plan_type.schema.layout(sheet.name).columns)
    counts = [f"{sheet.name} ({sum(map(bool, sheet.rows[1:])):,})" for sheet in ours if len(sheet.rows) > 1]
    return _("Rows read: {}.").format(", ".join(counts)) if counts else ""


def _sheets(result: Imported) -> list[str]:
    read_as = [
        _("“{}” as {}").format(name, titles(result.plan_type)[use])
        for name, use in result.uses.items()
        if use in PARTS or (use not in (OWN, LEFT_OUT) and key(name) != key(use))
    ]
    return [_("Sheets: {}.").format(", ".join(read_as))] if read_as and len(result.uses) > 1 else []


def _units(result: Imported, clock: Clock) -> str:
    by_unit: dict[str, list[str]] = {}
    for table in result.tables.values():
        for place, units in table.units.items():
            by_unit.setdefault(listed(units), []).append(f"“{table.heading(place)}”")
    told = [_("{} in {}").format(listed(headings), unit) for unit, headings in by_unit.items()]
    if not result.export and clock.unit in SECONDS:
        told.append((_("other plain numbers in {}") if told else _("plain numbers in {}")).format(clock.unit))
    return _("Times: {}.").format("; ".join(told)) if told else ""


def _unused(result: Imported) -> Iterator[str]:
    schema = result.plan_type.schema
    tables = [table for name, table in result.tables.items() if not schema.layout(result.uses[name]).matrix]
    if columns := [*dict.fromkeys(heading for table in tables for heading in _unused_columns(table))]:
        yield _("Columns not planned with: {}.").format(listed(columns, 12))
    if sheets := [f"“{name}”" for name, use in result.uses.items() if use in (OWN, LEFT_OUT)]:
        yield _("Sheets not planned with: {}.").format(listed(sheets, 8))
    if hidden := sum(table.hidden for table in result.tables.values()):
        yield counted(hidden, _("{} row is hidden in the file."), _("{} rows are hidden in the file."))


def _unused_columns(table: Table) -> Iterator[str]:
    used = {place for name, place in table.places.items() if name not in table.idle}
    for place, heading in enumerate(table.theirs):
        if place not in used and (heading or any(row[place] for row in table.rows)):
            yield (
                f"“{table.heading(place)}”" if heading else _("{} (no heading)").format(column_letters(place))
            )
