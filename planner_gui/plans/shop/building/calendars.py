"""From the Shifts and Maintenance sheets to the open time and the stops of machines, crews and tools."""

from collections.abc import Sequence
from datetime import date, datetime, time, timedelta
from typing import NamedTuple

from planner_gui.plans.shop.schema.lists import ANY
from planner_gui.plans.shop.schema.moments import MAINTENANCE
from planner_gui.sheets.book import key
from planner_gui.sheets.clock import Clock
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


class Calendars:
    """Whatever has the same shifts and stops shares one calendar, whose repeats are laid out only once."""

    def __init__(self, form: Form) -> None:
        self.form, self._shifts = form, _shifts(form)
        self._rows = [record for record in form.records("Maintenance") if _is_sound(form, record)]
        self._made: dict[tuple[str | None, tuple[Span, ...]], Calendar] = {}

    def of(self, row: Record, stops: tuple[Span, ...]) -> Calendar:
        """Of a machine, a crew or a tool. A tool follows no shifts."""
        name = key(row["Calendar"][1] if row["Calendar"] else "") if "Calendar" in row.values else None
        if (name, stops) not in self._made:
            self._made[name, stops] = Calendar(None if name is None else self._shifts.get(name), stops)
        return self._made[name, stops]

    def fixed_stops(self, names: Sequence[Reference]) -> tuple[Span, ...]:
        return tuple(
            Span(row["Start"], row["Duration"], row["Every"]) for row in self._of_kind("fixed", names)
        )

    def upkeep(self, machines: list[Record]) -> list[Upkeep]:
        crews = {key(row["Calendar"][1]) for row in self.form.records("Crew") if row["Calendar"]}
        is_for_crews = self._shifts.keys() <= crews and not any(row["Calendar"] for row in machines)
        if (
            "" not in self._shifts
            and not is_for_crews
            and (free := [r for r in machines if not r["Calendar"]])
        ):
            message = _(
                "Every shift names a calendar, so machines that name none are always open: {}. Give them one."
            )
            names = listed([row["Machine"] for row in free])
            self.form.complain(free[0], "Calendar", message.format(names), Severity.WARNING)
        return [*map(self._upkeep, machines)]

    def _upkeep(self, machine: Record) -> Upkeep:
        stops = self.fixed_stops(own := scopes(machine))
        if not (calendar := self.of(machine, stops)).longest:
            message = _(
                "{} is never open after the plan's Start. Give it a shift, or shorten its fixed stops."
            )
            self.form.complain(machine, "Calendar", message.format(machine["Machine"]))
            calendar = Calendar()
        # In an order of their own, so that the order of the rows changes nothing.
        usage = sorted(
            self._of_kind("usage", own), key=lambda row: (row["Every"], row["Duration"], row["Used"])
        )
        usage_stops = tuple(UsageStop(row["Every"], row["Duration"], row["Used"]) for row in usage)
        failures = sorted(Breakdown(row["Every"], row["Duration"]) for row in self._of_kind("breakdown", own))
        return Upkeep(calendar, stops, usage_stops, tuple(usage), tuple(failures))

    def _of_kind(self, kind: str, names: Sequence[Reference]) -> list[Record]:
        return [row for row in self._rows if row["Kind"] == kind and row["Machine"] in names]


def length_of(row: Record) -> timedelta:
    """Of a row with Days, From and To."""
    length: timedelta = (row["To"] - row["From"]) % DAY or DAY
    return length


def spans_of(row: Record, clock: Clock) -> list[Span]:
    """Of a row with Days, From and To, in a plan with a Start."""
    assert clock.start
    if isinstance(days := row["Days"], date):
        midnights, every = [datetime.combine(days, time())], None
    else:
        # A week early, so that a span that is under way at Start is there too.
        monday = datetime.combine(clock.start, time()) - clock.start.weekday() * DAY - WEEK
        midnights, every = [monday + day * DAY for day in sorted(days)], clock.length(WEEK)
    length = clock.length(length_of(row))
    return [Span(clock.length(midnight + row["From"] - clock.start), length, every) for midnight in midnights]


def _shifts(form: Form) -> dict[str, list[Span]]:
    records = form.records("Shifts")
    if form.clock.start is None:
        for record in records[:1]:
            form.complain(record, "Days", _("Shifts need the plan's Start. Enter Start in Settings."))
        return {}
    shifts: dict[str, list[Span]] = {}
    for record in records:
        shifts.setdefault(key(record["Calendar"] or ""), []).extend(spans_of(record, form.clock))
    return shifts


def _is_sound(form: Form, record: Record) -> bool:
    kind, every, before = record["Kind"], record["Every"], len(form.problems)
    domain, name = record["Machine"]
    if domain in ("crew", "tool") and kind != "fixed":
        form.complain(
            record, "Kind", _("{} is a {}, which only a fixed stop can close.").format(name, domain)
        )
        return False
    if domain in ("machine", "stage") and form.records("Needs"):
        for other in (each for each in ("crew", "tool") if key(name) in form.names[each]):
            message = _(
                "This stops the {} {}, not the {} of that name. If you mean that, rename one of them."
            )
            form.complain(record, "Machine", message.format(domain, name, other), Severity.WARNING)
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
