"""The plan's Start and its other settings, and holidays as stops."""

from collections.abc import Mapping, Sequence
from datetime import date, datetime, time

from planner_gui.importing.orders.building.draft import Draft
from planner_gui.importing.orders.reading.lines import Line
from planner_gui.importing.orders.reading.work import Work
from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.sheets.dates import read_date
from planner_gui.words import _


def start_of(given: str, works: Sequence[Work], holidays: Sequence[Line]) -> datetime | None:
    """The one that is given; or else today, if the export has dates."""
    if found := read_date(given):
        return found[0]
    cells = (work.first(name) for work in works for name in ("Due", "Release"))
    dated = (cell for cell in (*cells, *(line["Date"] for line in holidays)) if cell and read_date(cell.text))
    if not (first := next(dated, None)):
        return None
    first.warn(
        _("The plan starts today, and has no shifts yet. Give it its Start, and fill in Shifts."),
        asks="start",
    )
    return datetime.combine(date.today(), time())


def settings_of(works: Sequence[Work], unit: str) -> Mapping[str, str]:
    """For a new plan."""
    has_dues = any(work.first("Due") for work in works)
    has_setups = any(run.setup for work in works for run in work.runs)
    aims = ["weighted_tardiness" if has_dues else "makespan", *["setup_time"] * has_setups]
    return {"Plan type": "shop", "Objectives": ", ".join(aims), "Time unit": unit}


def stops(holidays: Sequence[Line]) -> Draft:
    draft = Draft("Maintenance", ("Machine", "Kind", "Start", "Duration"))
    for line in holidays:
        cell, last = line["Date"], line.first("Last day", "Date")
        begins, ends = read_date(cell.text), read_date(last.text)
        if not (begins and ends):
            (last if begins else cell).refuse_as(_("a holiday"), _("a date such as 2027-12-24"))
        elif (days := (ends[0].date() - begins[0].date()).days + 1) < 1:
            last.refuse(_("This holiday ends before it begins. Mend one of its dates."))
        else:
            texts = (line.text("Machine") or ANY, "fixed", f"{begins[0].date()}", f"{days} d")
            draft.rows.append(dict(zip(draft.headings, map(cell.reading, texts), strict=True)))
    return draft
