"""From the Shifts and Maintenance sheets to each machine's open time and stops."""

from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.plans.shop.schema.moments import MAINTENANCE
from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form, Record, Reference
from planner_gui.sheets.problems import Severity
from planner_gui.words import _, listed
from solvers.shop import Breakdown, Calendar, Span, UsageStop

DAY, WEEK = timedelta(days=1), timedelta(weeks=1)
SHORTEST_REPEAT = timedelta(minutes=10)


class Upkeep(NamedTuple):
    """`usage_rows` are the sources of `usage_stops`."""

    calendar: Calendar
    fixed_stops: tuple[Span, ...]
    usage_stops: tuple[UsageStop, ...]
    usage_rows: tuple[Record, ...]
    breakdowns: tuple[Breakdown, ...]


def scopes(machine: Record) -> list[Reference]:
    """What a row may name to mean this machine, the most particular first."""
    return [("machine", machine["Machine"]), *filter(None, [machine["Stage"]]), ("", ANY)]


def upkeep(form: Form, machines: list[Record]) -> list[Upkeep]:
    shifts = _shifts(form)
    rows = [record for record in form.records("Maintenance") if _is_sound(form, record)]
    calendars: dict[tuple[str, tuple[Span, ...]], Calendar] = {}
    result = []
    for machine in machines:
        own = [record for record in rows if record["Machine"] in scopes(machine)]
        fixed, usage, breakdowns = (
            [r for r in own if r["Kind"] == kind] for kind in ("fixed", "usage", "breakdown")
        )
        name = key(machine["Calendar"][1]) if machine["Calendar"] else ""
        stops = tuple(Span(record["Start"], record["Duration"], record["Every"]) for record in fixed)
        if (name, stops) not in calendars:
            calendars[name, stops] = Calendar(shifts.get(name), stops)
        if not calendars[name, stops].longest:
            message = _(
                "{} is never open after the plan's Start. Give it a shift, or shorten its fixed stops."
            )
            form.complain(machine, "Calendar", message.format(machine["Machine"]))
            calendars[name, stops] = Calendar()
        # In an order of their own, so that the order of the rows changes nothing.
        usage.sort(key=lambda record: (record["Every"], record["Duration"], record["Used"]))
        usage_stops = tuple(
            UsageStop(record["Every"], record["Duration"], record["Used"]) for record in usage
        )
        failures = tuple(sorted(Breakdown(record["Every"], record["Duration"]) for record in breakdowns))
        result.append(Upkeep(calendars[name, stops], stops, usage_stops, tuple(usage), failures))
    if shifts and "" not in shifts and (free := [row for row in machines if not row["Calendar"]]):
        message = _(
            "Every shift names a calendar, so machines that name none are always open: {}. Give them one."
        )
        form.complain(
            free[0], "Calendar", message.format(listed([row["Machine"] for row in free])), Severity.WARNING
        )
    return result


def _shifts(form: Form) -> dict[str, list[Span]]:
    clock, records = form.clock, form.records("Shifts")
    if clock.start is None:
        for record in records[:1]:
            form.complain(record, "Days", _("Shifts need the plan's Start. Enter Start in Settings."))
        return {}
    # A week early, so that a shift that is under way at Start is there too.
    monday = datetime.combine(clock.start, time()) - clock.start.weekday() * DAY - WEEK
    shifts: dict[str, list[Span]] = {}
    for record in records:
        days, opens, closes = record["Days"], record["From"] % DAY, record["To"]
        length = clock.length((closes - opens) % DAY or DAY)
        if isinstance(days, date):
            midnights, every = [datetime.combine(days, time())], None
        else:
            midnights, every = [monday + day * DAY for day in sorted(days)], clock.length(WEEK)
        spans = [
            Span(clock.length(midnight + record["From"] - clock.start), length, every)
            for midnight in midnights
        ]
        shifts.setdefault(key(record["Calendar"] or ""), []).extend(spans)
    return shifts


def _is_sound(form: Form, record: Record) -> bool:
    kind, every, before = record["Kind"], record["Every"], len(form.problems)
    needed = "Start" if kind == "fixed" else "Every"
    if record[needed] is None and needed not in record.bad:
        message = _("A {} row needs {}: {}.").format(kind, needed, MAINTENANCE.hints[kind][needed])
        form.complain(record, needed, message)
    if every == 0:
        remedy = (
            _("Enter more, or leave it blank for a single stop.") if kind == "fixed" else _("Enter more.")
        )
        form.complain(record, "Every", f"{_('Every is 0, so the stops would never end.')} {remedy}")
    elif every and kind == "fixed" and every < form.clock.length(SHORTEST_REPEAT):
        form.complain(record, "Every", _("A fixed stop can repeat every 10 minutes at most. Enter more."))
    elif every and kind == "fixed" and every <= record["Duration"]:
        form.complain(
            record, "Every", _("The machine would never open again. Make Every longer than Duration.")
        )
    sound = len(form.problems) == before and not record.bad
    for column, meaning in MAINTENANCE.hints[kind].items():
        if not meaning and record[column]:
            message = _("{} means nothing in a {} row, and is ignored.").format(column, kind)
            form.complain(record, column, message, Severity.WARNING)
    return sound
