"""A list of work for each machine and day, to hang on the machine, and one for each crew."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from typing import NamedTuple

from planner_gui.plans.shop.views import holds
from planner_gui.plans.shop.views.own_columns import notes
from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Cell, Handout, Table
from planner_gui.sheets.clock import show
from planner_gui.words import _
from solvers.shop import Calendar, During
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit


class Line(NamedTuple):
    """With no visit, it is maintenance."""

    start: float
    cells: list[Cell]
    visit: Visit | None = None


def dispatch_lists(timed: Timed) -> list[Handout]:
    """Work that runs over several days is on each of them. Done work is left out. Without dates there are no days."""
    return [*_for_machines(timed), *_for_crews(timed)]


def _for_machines(timed: Timed) -> Iterator[Handout]:
    moments = (moment_heading(timed, heading) for heading in (_("Setup"), _("Start"), _("End"), _("Due")))
    routed = [_("Product"), _("Step")] * timed.has_steps
    crewed = [_("With")] * timed.plant.has_needs
    headings = [_("Job"), *routed, _("Family"), _("Quantity"), *moments, *crewed, _("Then to"), _("Done")]
    for index in timed.plant.flow:
        machine, days = timed.plant.machines[index], dict[date | None, dict[object, Line]]()
        pieces = [
            piece
            for piece in timed.pieces(index)
            if piece[2] is not Activity.BLOCKED and piece[1] >= timed.plant.now
        ]
        end = max((piece[1] for piece in pieces), default=0.0)
        for start, stop in Calendar(None, timed.fixed_stops[index]).gaps(end):
            pieces += [(start, stop, Activity.MAINTENANCE, None)] * (timed.plant.now < stop and start < end)
        for start, stop, _activity, visit in pieces:
            for day in _days(timed, start, stop) if not (visit and timed.step(visit).is_done) else ():
                times = [_time(timed, moment, day) for moment in (start, stop)]
                upkeep = [
                    _("Maintenance"),
                    *[None] * (len(routed) + 3),
                    *times,
                    *[None] * (len(crewed) + 2),
                    "",
                ]
                line = _line(timed, visit, day) if visit else Line(start, [*upkeep])
                days.setdefault(day, {})[visit.step if visit else (start,)] = line
        yield from _handouts(timed, machine.name, timed.plant.stages[machine.stage].name, headings, days)


def _for_crews(timed: Timed) -> Iterator[Handout]:
    """A line has the part of an operation that falls to the crew on that day."""
    tasks = {During.ALL: _("set up and run"), During.SETUP: _("set up"), During.RUN: _("run")}
    headings = [_("Job"), *[_("Product"), _("Step")] * timed.has_steps, _("Machine"), _("Task"), _("People")]
    headings += [moment_heading(timed, _("From")), moment_heading(timed, _("To")), _("Tools"), _("Done")]
    resources = timed.plant.resources
    for crew, work in zip(resources, timed.uses, strict=True):
        days = dict[date | None, dict[object, Line]]()
        for visit, use in work if not crew.is_tool else ():
            spans = [span for span in use.spans if span[1] > timed.plant.now]
            job, _stage, machine = timed.names(visit)
            about: list[Cell] = [
                job,
                *[timed.products[visit.job], timed.own_step(visit)] * timed.has_steps,
                machine,
            ]
            about += [tasks[use.need.during if visit.setup else During.RUN], use.need.amount]
            tools = ", ".join(resources[each.by].name for each in visit.uses if resources[each.by].is_tool)
            for day in dict.fromkeys(day for span in spans for day in _days(timed, *span)):
                own = [span for span in spans if day in _days(timed, *span)]
                cells = [*about, _time(timed, own[0][0], day), _time(timed, own[-1][1], day), tools, ""]
                days.setdefault(day, {})[id(use)] = Line(own[0][0], cells, visit)
        yield from _handouts(timed, crew.name, _("Crew"), headings, days)


def _handouts(
    timed: Timed, name: str, kind: str, headings: list[str], days: dict[date | None, dict[object, Line]]
) -> Iterator[Handout]:
    for day, lines in sorted(days.items(), key=lambda item: item[0] or date.min):
        _starts, rows, visits = zip(*sorted(lines.values(), key=lambda line: line.start), strict=True)
        late = frozenset(row for row, visit in enumerate(visits) if visit and visit.job in timed.late)
        small_print = [_small_print(timed, visit) if visit else "" for visit in visits]
        yield Handout(name, kind, day, Table(headings, [*rows], flagged=late), small_print)


def _small_print(timed: Timed, visit: Visit) -> str:
    """A hold comes first, or whoever sees the work waiting would start it."""
    held = [_("Do not start earlier: held {}").format(why)] if (why := holds.why(timed, visit)) else []
    return "  ·  ".join([*held, *notes(timed, visit.job, visit)])


def _line(timed: Timed, visit: Visit, day: date | None) -> Line:
    job, route, late = timed.plant.jobs[visit.job], timed.likely.by_job[visit.job], visit.job in timed.late
    onward = [timed.names(other)[2] for other in route[route.index(visit) + 1 :]]
    times = [_time(timed, moment, day) for moment in (visit.setup_start, visit.start, visit.end)]
    due = job.due and timed.clock.show_due(job.due[2]) + (" " + _("(late)")) * late
    about: list[Cell] = [job.name, *[timed.products[visit.job], timed.own_step(visit)] * timed.has_steps]
    about += [job.family, timed.quantities[visit.job], times[0] if visit.setup else None]
    then, option = onward[0] if onward else _("finished"), timed.option(visit)
    if option.wait:
        then = _("{} after {}").format(then, timed.clock.show_length(option.wait))
    if 0 < option.batch < 1:
        then = _("{}, {} at a time").format(then, show(option.batch * timed.quantities[visit.job]))
    crewed = [", ".join(timed.who(visit))] * timed.plant.has_needs
    return Line(visit.start, [*about, *times[1:], due, *crewed, then, ""], visit)


def _days(timed: Timed, start: float, end: float) -> list[date | None]:
    first, last = timed.clock.when(start), timed.clock.when(max(start, end - 1 / timed.clock.seconds - EPS))
    if not isinstance(first, datetime) or not isinstance(last, datetime):
        return [None]
    return [first.date() + timedelta(days) for days in range((last.date() - first.date()).days + 1)]


def _time(timed: Timed, moment: float, day: date | None) -> str:
    """The weekday is given only where it is not the list's own."""
    when = timed.clock.when(moment)
    if not isinstance(when, datetime):
        return show(when)
    when += timedelta(seconds=30)
    return f"{when:%H:%M}" if when.date() == day else f"{when:%a %H:%M}"
