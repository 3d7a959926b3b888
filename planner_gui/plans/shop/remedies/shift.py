"""One more shift each week: on Saturday, or else on the first day after it that some machine has off."""

from collections.abc import Iterator
from datetime import timedelta
from typing import NamedTuple

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.moments import SHIFTS
from planner_gui.plans.variant import Variant
from planner_gui.sheets.book import key
from planner_gui.sheets.cells import WEEKDAYS
from planner_gui.sheets.edits import completed
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.values import as_text
from planner_gui.words import _

DAY, LENGTH = timedelta(days=1), timedelta(hours=8)
NAMES = {
    5: _("A Saturday shift"),
    6: _("A Sunday shift"),
    0: _("A Monday shift"),
    1: _("A Tuesday shift"),
    2: _("A Wednesday shift"),
    3: _("A Thursday shift"),
    4: _("A Friday shift"),
}
"""By weekday, in the order in which they are tried."""


class Hours(NamedTuple):
    """From the midnight before they begin."""

    calendar: str
    opens: timedelta
    closes: timedelta


def extra_shift(form: Form) -> Variant:
    """The first eight hours of an ordinary day, for machines and crews alike."""
    week = [[*_hours(form, day)] for day in range(len(WEEKDAYS))]
    ordinary = max(week, key=lambda day: sum((each.closes - each.opens for each in day), timedelta()))
    of_machines = {*map(_calendar, form.records("Machines"))}
    for day, name in NAMES.items():
        working = {key(each.calendar) for each in week[day]}
        off = [each for each in ordinary if key(each.calendar) not in working]
        if beginnings := [each.opens for each in off if key(each.calendar) in of_machines]:
            return _added(form, name, day, off, min(beginnings))
    return Variant(NAMES[5], None, _("No machine has a day off."))


def _added(form: Form, name: str, day: int, usual: list[Hours], opens: timedelta) -> Variant:
    sheet, closes = completed(form.book, SCHEMA, SHIFTS.name), opens + LENGTH
    places, cells = SHIFTS.places(sheet), dict[tuple[int, int], str]()
    cut = (Hours(each.calendar, max(each.opens, opens), min(each.closes, closes)) for each in usual)
    for row, hours in enumerate((each for each in cut if each.opens < each.closes), len(sheet.rows)):
        texts = hours.calendar, WEEKDAYS[day][:3].title(), as_text(hours.opens), as_text(hours.closes % DAY)
        columns = (places[column] for column in ("Calendar", "Days", "From", "To"))
        cells |= {(row, place): text for place, text in zip(columns, texts, strict=True)}
    detail = _("Every week from {} to {}, with the machines and crews that work those hours on other days.")
    book = form.book.with_sheet(sheet.with_cells(cells))
    return Variant(name, book, detail.format(as_text(opens), as_text(closes % DAY)), SHIFTS.name)


def _hours(form: Form, day: int) -> Iterator[Hours]:
    """Of the weekly shifts that begin on a day."""
    for row in form.records(SHIFTS.name):
        if isinstance(row["Days"], frozenset) and day in row["Days"]:
            opens = row["From"] % DAY
            yield Hours(row["Calendar"] or "", opens, opens + ((row["To"] - opens) % DAY or DAY))


def _calendar(machine: Record) -> str:
    return key(machine["Calendar"][1]) if machine["Calendar"] else ""
