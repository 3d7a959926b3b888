"""Where and when the plant is overloaded, and the work that lies behind each figure."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from functools import partial
from itertools import pairwise
from math import ceil, floor, log10

import numpy as np

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views import charts, workload
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.shop.views.workload import Capacity, Task
from planner_gui.plans.views import Cell, Heat, HeatMap, HeatMaps, Lane, Period, Table, Work
from planner_gui.sheets.clock import Clock, show, show_day
from planner_gui.words import _, counted, listed
from solvers.shop.calendar import EPS
from solvers.shop.rules.visit import Visit

MOST_PERIODS, PLAIN_PERIODS = 400, 12


def load(timed: Timed) -> HeatMaps:
    rows = [*workload.rows(timed)]
    maps = {name: _map(timed, rows, periods) for name, periods in _periods(timed).items()}
    return HeatMaps(maps, charts.load(timed))


def _periods(timed: Timed) -> dict[str, list[Period]]:
    """From Now to the end of the plan."""
    clock, end, found = timed.clock, max(visit.end for visit in timed.visits) or 1.0, {}
    now = timed.plant.now if timed.plant.now < end else 0.0
    if isinstance(today := clock.when(now), datetime) and isinstance(clock.when(2 * end), datetime):
        for name, days, words in ((_("Days"), 1, "{}"), (_("Weeks"), 7, _("Week of {}"))):
            first, length = today.date() - timedelta(today.weekday() % days), clock.length(timedelta(days))
            if (count := ceil((end - clock.midnight(first)) / length - EPS)) <= MOST_PERIODS:
                dates = [first + timedelta(days * number) for number in range(count + 1)]
                found[name] = [
                    Period(words.format(show_day(day)), max(clock.midnight(day), now), clock.midnight(then))
                    for day, then in pairwise(dates)
                ]
    if found:
        return found
    size = 10.0 ** floor(log10(least := (end - now) / PLAIN_PERIODS))
    step = next(size * factor for factor in (1, 2, 5, 10) if size * factor >= least)
    edges = [now, *(step * number for number in range(floor(now / step) + 1, ceil(end / step - EPS))), end]
    return {_("Periods"): [Period(f"{show(a)}–{show(b)} {clock.symbol}", a, b) for a, b in pairwise(edges)]}


def _map(timed: Timed, rows: Sequence[tuple[Lane, list[Capacity]]], periods: list[Period]) -> HeatMap:
    """Periods in which nothing is open are left out."""
    edges = [periods[0].start, *(period.end for period in periods)]
    sums = np.array([sum(part.sums(edges) for part in parts) for _lane, parts in rows]).round(6) + 0.0
    kept = np.flatnonzero(sums[:, 0].any(axis=0)).tolist() or [0]
    periods, sums = [periods[place] for place in kept], sums[:, :, kept].transpose(0, 2, 1).tolist()
    lanes, cells = (
        [lane for lane, _parts in rows],
        [[_heat(timed.clock, *cell) for cell in row] for row in sums],
    )

    def title(row: int, column: int) -> str:
        return f"{lanes[row].label} · {periods[column].name}"

    def describe(row: int, column: int) -> list[str]:
        return [title(row, column), *_describe(timed, rows[row][1], periods[column], sums[row][column])]

    def work(row: int, column: int) -> Work:
        return _work(timed, rows[row][1], periods[column], title(row, column))

    def verdict(column: int) -> str:
        worst_first = sorted(range(len(lanes)), key=lambda row: -sums[row][column][2])
        return _verdict(periods[column], [(lanes[row], cells[row][column]) for row in worst_first])

    return HeatMap(lanes, periods, cells, describe, work, verdict)


def _heat(clock: Clock, has: float, work: float, queue: float, late: float) -> Heat:
    is_over = queue > 0 and work + queue > has + EPS
    words = _hours(clock, queue) if queue > 0 else ""
    return Heat(work / has if has else None, words, is_over, is_over and late > 0)


def _hours(clock: Clock, work: float) -> str:
    """Never in days, which would be taken for working days."""
    hours = work * clock.seconds / 3600
    if clock.unit == "days" or (not clock.start and hours < 240) or hours < 1:
        return clock.show_length(round(work, 1) or work)
    return _("{} h").format(show(round(hours, None if hours >= 10 else 1)))


def _verdict(period: Period, cells: Sequence[tuple[Lane, Heat]]) -> str:
    """A machine is named only if its work centre is not."""
    over = {lane.label for lane, heat in cells if heat.is_over}
    named = [
        f"{lane.label} (+{heat.queue})" for lane, heat in cells if heat.is_over and lane.group not in over
    ]
    words = _("{}: {} are overloaded.") if len(named) > 1 else _("{}: {} is overloaded.")
    return words.format(period.name, listed(named, 5) or _("nothing"))


def _queue(parts: Sequence[Capacity], period: Period) -> Iterator[Task]:
    for part in parts:
        closing = part.closing(period.start, period.end)
        yield from (task for task in part.tasks if task.queues_at(closing))


def _describe(timed: Timed, parts: Sequence[Capacity], period: Period, sums: Sequence[float]) -> list[str]:
    hours, (has, work, queue, _late) = partial(_hours, timed.clock), sums
    lines = [
        _("{} of work in {}: {:.0%}").format(hours(work), hours(has), work / has) if has else _("Closed")
    ]
    if jobs := {task.visit.job for task in _queue(parts, period) if task.visit}:
        count = counted(len(jobs), _("{} job"), _("{} jobs"))
        late = _(", {:,} late").format(len(jobs & timed.late)) if jobs & timed.late else ""
        lines.append(_("Still waiting at the end: {} ({}{})").format(hours(queue), count, late))
    stood = defaultdict[str, float](float)
    for wait in (wait for part in parts for wait in part.waits):
        stood[wait.need.name] += max(min(wait.end, period.end) - max(wait.start, period.start), 0.0)
    worst_first = sorted(stood.items(), key=lambda item: -item[1])
    if lacks := [
        _("{} for {}").format(hours(time), need)
        for need, time in worst_first
        if time * timed.clock.seconds >= 60
    ]:
        lines.append(_("Machines stand {}").format(", ".join(lacks)))
    return lines


def _work(timed: Timed, parts: Sequence[Capacity], period: Period, title: str) -> Work:
    """What still waits at the end of the period, and then what is done in it."""
    clock = timed.clock
    lines = [(task.visit, True, task.work) for task in _queue(parts, period) if task.visit]
    for task in (task for part in parts for task in part.tasks):
        if task.visit and (work := task.work_in(period.start, period.end)) > EPS:
            lines.append((task.visit, False, work))
    lines.sort(key=lambda line: (not line[1], line[0].start))
    rows = list[list[Cell]]()
    for visit, waits, work in lines:
        job, machine = timed.plant.jobs[visit.job], timed.names(visit)[2]
        due, step = clock.due(job.due[2]) if job.due else None, timed.own_step(visit) or None
        rows.append(
            [job.name, _("waits") if waits else _("runs"), work, clock.when(visit.start), due, machine, step]
        )
    headings = [_("Job"), _("State"), with_unit(_("Work"), clock.symbol)]
    headings += [*(moment_heading(timed, each) for each in (_("Start"), _("Due"))), _("Machine"), _("Step")]
    visits = [visit for visit, *_rest in lines]
    late = frozenset(row for row, visit in enumerate(visits) if visit.job in timed.late)
    table = Table(headings, rows, [visit.job for visit in visits], late).without_blank_columns()
    table = with_own(timed, table, visits, beside_the_name=0)
    table, steps = table.with_lengths(clock) if clock.start else table, {visit.step for visit in visits}
    return Work(
        title, period, table, lambda bar: isinstance(bar.subject, Visit) and bar.subject.step in steps
    )
