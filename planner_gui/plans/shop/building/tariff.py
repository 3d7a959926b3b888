"""From the Tariff sheet to prices through time, and what the chosen objectives lack."""

from collections.abc import Sequence
from datetime import datetime, timedelta

from planner_gui.plans.shop.building.calendars import spans_of
from planner_gui.plans.shop.objectives import OBJECTIVES
from planner_gui.plans.shop.schema.tariff import NEVER, TARIFF, WAITING, WHEN_IT_PAYS
from planner_gui.sheets.clock import Clock
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.words import _, listed
from solvers.shop import Rate, Tariff

PRICED_BY = {"energy_cost": "Price", "carbon": "CO2"}
SERVED_BY_WAITING = {
    "earliness_tardiness": _("to finish just in time"),
    "energy_cost": _("for cheaper hours"),
    "carbon": _("for cleaner hours"),
}
_MONDAY = datetime(2024, 1, 1)
_FROM_MONDAY = Clock("minutes", _MONDAY)


def tariff_of(form: Form) -> Tariff | None:
    rows = form.records(TARIFF.name) if form.clock.start else []
    rates = [Rate(span, row["Price"], row["CO2"]) for row in rows for span in spans_of(row, form.clock)]
    return Tariff(rates) if rates else None


def check_tariff(form: Form) -> None:
    rows = form.records(TARIFF.name)
    if not rows:
        return
    if form.clock.start is None:
        form.complain(rows[0], "Days", _("A Tariff needs the plan's Start. Enter Start in Settings."))
    # A row that could not be read would come back as a gap.
    if len(rows) == sum(map(bool, form.book.sheet(TARIFF.name).rows[1:])):
        _check_week(form, rows)
    for column in PRICED_BY.values():
        texts = TARIFF.cells(form.book, column)
        if any(texts) and (blank := next((row for row in rows if not texts[row.row - 1]), None)):
            message = _("Other rows have a {0}, but a blank one counts as 0. Enter the {0} of these hours.")
            form.complain(blank, column, message.format(column), Severity.WARNING)


def check_objectives(form: Form) -> None:
    chosen = form.settings["Objectives"]
    for name in filter(PRICED_BY.__contains__, chosen):
        if not any(row[PRICED_BY[name]] for row in form.records(TARIFF.name)):
            message = _("{} is 0 for every plan, since Tariff has no {}. Fill that in.")
            message = message.format(OBJECTIVES[name].label, PRICED_BY[name])
            form.complain(form.setting_rows["Objectives"], "Value", message, Severity.WARNING)
    aims = [SERVED_BY_WAITING[name] for name in chosen if name in SERVED_BY_WAITING]
    if aims and form.settings[WAITING.name] == NEVER:
        row = form.setting_rows.get(WAITING.name) or form.setting_rows["Objectives"]
        message = _("Work starts as early as it can. To let it wait {}, set Waiting to “{}”.")
        message = message.format(_(" or ").join(aims), WHEN_IT_PAYS)
        cell = row.sheet, row.row, row.places["Value"]
        form.problems.append(Problem(*cell, message, Severity.NOTE, offers=(WAITING.name, WHEN_IT_PAYS)))


def _check_week(form: Form, rows: Sequence[Record]) -> None:
    weekly = [Rate(span) for row in rows for span in spans_of(row, _FROM_MONDAY) if span.every]
    if not weekly:
        message = _(
            "A row with a date holds for that day alone, and a plan may run on past it. "
            "Insert a first row for Mon-Sun, from 00:00 to 24:00."
        )
        form.complain(rows[0], "Days", message)
    elif gaps := Tariff(weekly).gaps():
        message = _("Tariff must cover the week, but has no row for {}. Add rows for these hours.")
        form.complain(rows[0], "Days", message.format(listed([_named(*gap) for gap in gaps], 7)))


def _named(begins: float, ends: float) -> str:
    """In minutes from Monday. A midnight is the end of the day before."""
    first, last, day = (_MONDAY + timedelta(minutes=each) for each in (begins, ends, ends - 0.001))
    time = f"{last:%H:%M}" if last.date() == day.date() else "24:00"
    return _("{} to {}").format(
        f"{first:%a %H:%M}", time if day.date() == first.date() else f"{day:%a} {time}"
    )
