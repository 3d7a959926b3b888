"""A list of work for each machine and day, to hang on the machine."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta

from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Cell, Handout, Table
from planner_gui.sheets.clock import show
from planner_gui.words import _
from solvers.shop import Calendar
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit

Line = tuple[float, list[Cell], bool]
"""When it begins, its cells, and whether its job is late."""


def dispatch_lists(timed: Timed) -> Iterator[Handout]:
    """Work that runs over several days is on each of them. Done work is left out. Without dates there are no days."""
    moments = (moment_heading(timed, heading) for heading in (_("Setup"), _("Start"), _("End"), _("Due")))
    routed = [_("Product"), _("Step")] * timed.has_steps
    headings = [_("Job"), *routed, _("Family"), _("Quantity"), *moments, _("Then to"), _("Done")]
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
                line: Line = (
                    _line(timed, visit, day)
                    if visit
                    else (
                        start,
                        [_("Maintenance"), *[None] * (len(routed) + 3), *times, None, None, ""],
                        False,
                    )
                )
                days.setdefault(day, {})[visit.step if visit else (start,)] = line
        for day, lines in sorted(days.items(), key=lambda item: item[0] or date.min):
            ordered = sorted(lines.values(), key=lambda line: line[0])
            late = frozenset(row for row, line in enumerate(ordered) if line[2])
            table = Table(headings, [line[1] for line in ordered], flagged=late)
            yield Handout(machine.name, timed.plant.stages[machine.stage].name, day, table)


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
    return visit.start, [*about, *times[1:], due, then, ""], late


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
