"""What crews and tools do in the likely timeline: Gantt charts, their use against their count, and its sums."""

from bisect import bisect_left
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.gantt import chart_of, end_of
from planner_gui.plans.shop.views.lateness import story
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Bar, Cell, Gantt, Lane, Levels, Steps, Story, Table
from planner_gui.words import _
from solvers.shop import Calendar
from solvers.shop.analysis.explain import resource_shares
from solvers.shop.calendar import EPS
from solvers.shop.rules.visit import Use, Visit

Work = list[tuple[Visit, Use]]


def charts(timed: Timed) -> dict[str, Callable[[Timed], Gantt]]:
    kinds = {each.is_tool for each, work in zip(timed.plant.resources, timed.uses, strict=True) if work}
    titles = {False: _("By crew"), True: _("By tool")}
    return {title: partial(_gantt, of_tools=kind) for kind, title in titles.items() if kind in kinds}


def use_over_time(timed: Timed) -> Levels:
    """The busiest first."""
    shares, resources = resource_shares(timed.likely), timed.plant.resources
    order = sorted((by for by, work in enumerate(timed.uses) if work), key=lambda by: -shares[by])
    return Levels(
        {
            _("{}: {:.0%} in use").format(resources[by].name, shares[by]): partial(_use, timed, by)
            for by in order
        },
        _("Grey shows how many are there."),
    )


def results(timed: Timed) -> Table:
    rows: list[list[Cell]] = []
    for resource, work, share in zip(
        timed.plant.resources, timed.uses, resource_shares(timed.likely), strict=True
    ):
        worked = sum(use.need.amount * (end - start) for _visit, use in work for start, end in use.spans)
        count, cost = len({visit.step for visit, _use in work}), sum(use.cost for _visit, use in work)
        rows.append([resource.name, count, float(worked), 100 * share, cost or None])
    headings = [_("Crew or tool"), _("Operations"), with_unit(_("In use"), timed.clock.symbol)]
    return Table(
        [*headings, with_unit(_("Busy"), "%"), with_unit(_("Cost"), timed.money)], rows
    ).without_blank_columns()


def _gantt(timed: Timed, of_tools: bool) -> Gantt:
    end, lanes, bars = end_of(timed), list[Lane](), list[Bar]()
    for by, resource in enumerate(timed.plant.resources):
        if resource.is_tool is not of_tools or (of_tools and not timed.uses[by]):
            continue
        for label, work in _lanes(timed, resource.name, timed.uses[by]).items():
            lane = len(lanes)
            lanes.append(Lane(label, "" if label == resource.name else resource.name))
            bars += [Bar(lane, *gap, Activity.CLOSED) for gap in resource.calendar.gaps(1.1 * end)]
            bars += [
                Bar(lane, *gap, Activity.MAINTENANCE, label=_("Away"))
                for gap in Calendar(None, timed.absences[by]).gaps(end)
            ]
            for visit, use in work:
                job = visit.job, timed.plant.jobs[visit.job].name
                bars += [
                    Bar(lane, *piece, *job, subject=visit, linked=False) for piece in _pieces(visit, use)
                ]

    def told(job: int) -> Story:
        whole = story(timed, job, lambda _visit: 0)
        return Story(whole.text, whereabouts=whole.whereabouts)

    return replace(chart_of(timed, lanes, bars), story=told)


def _lanes(timed: Timed, name: str, work: Work) -> dict[str, Work]:
    """As few as hold the work side by side. Where people share their time among machines, one for each machine."""
    packed: list[Work] = []
    stints = [(visit, use._replace(spans=(span,))) for visit, use in work for span in use.spans]
    for visit, use in sorted(stints, key=lambda each: each[1].spans):
        free = [own for own in packed if own[-1][1].spans[0][1] <= use.spans[0][0] + EPS]
        if free:
            max(free, key=lambda own: own[-1][0] is visit).append((visit, use))
        else:
            packed.append([(visit, use)])
    if len(packed) < 2:
        return {name: work}
    if all(use.need.amount == 1 for _visit, use in work):
        return {f"{name} {number}": own for number, own in enumerate(packed, 1)}
    lanes: dict[str, Work] = {}
    for visit, use in work:
        lanes.setdefault(_("at {}").format(timed.names(visit)[2]), []).append((visit, use))
    return lanes


def _pieces(visit: Visit, use: Use) -> Iterator[tuple[float, float, Activity]]:
    for start, end in use.spans:
        if start < visit.start - EPS:
            yield start, min(end, visit.start), Activity.SETUP
        if end > visit.start + EPS:
            yield max(start, visit.start), end, Activity.RUN


def _use(timed: Timed, by: int) -> Steps:
    end, resource = end_of(timed), timed.plant.resources[by]
    until, counts, _rates = resource.levels
    changes = [(moment, 0.0) for moment in (0.0, *until[: bisect_left(until, end)], end)]
    for _visit, use in timed.uses[by]:
        changes += [each for a, b in use.spans for each in ((a, use.need.amount), (b, -use.need.amount))]
    moments, steps = np.array(changes).T
    moments, step_of = np.unique(moments.round(6), return_inverse=True)
    levels = np.bincount(step_of, steps).cumsum()[:-1].round(9).clip(0)
    there = [counts[bisect_left(until, middle)] for middle in (moments[:-1] + moments[1:]) / 2]
    # A tool stays with its work even while it is closed, but is not in use then.
    levels[np.equal(there, 0)] = 0.0
    return Steps(
        moments.tolist(),
        levels.tolist(),
        _("In use") if resource.is_tool else _("At work"),
        timed.clock,
        there,
    )
