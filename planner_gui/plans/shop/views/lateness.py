"""Why jobs are late, in plain words."""

from collections import defaultdict
from collections.abc import Callable, Collection, Iterator
from itertools import groupby

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views import holds
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.shop.views.whereabouts import whereabouts
from planner_gui.plans.views import Cell, Link, Story, Table
from planner_gui.words import _, listed
from solvers.shop.analysis.explain import (
    Part,
    Spent,
    ahead_of,
    alone,
    awaited,
    busy_shares,
    parts,
    resource_shares,
)
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timing import taken_at

HEADINGS = {
    Spent.QUEUE: _("Waiting"),
    Spent.CREW: _("For crew or tools"),
    Spent.LINK: _("For linked jobs"),
    Spent.REST: _("Route's waits"),
    Spent.CLOSED: _("Closed"),
    Spent.SERVICE: _("Service"),
    Spent.HELD: _("Held"),
    Spent.ON_PURPOSE: _("Held as it pays"),
    Spent.MAX_WAIT: _("For a Max wait"),
    Spent.SETUP: _("Setup"),
    Spent.RUN: _("Run"),
}
_SUMS = {
    Spent.REST: _("{} of its route's waits"),
    Spent.CLOSED: _("{} closed"),
    Spent.SERVICE: _("{} of service"),
    Spent.SETUP: _("{} of setups"),
    Spent.RUN: _("{} running"),
}


def story(timed: Timed, index: int, lane_of: Callable[[Visit], int]) -> Story:
    job, own, clock = timed.plant.jobs[index], parts(timed.likely, index), timed.clock
    done, length = timed.completions[index][0], clock.show_length
    verdict = _("{} is done {}").format(job.name, clock.at(done))
    if job.due:
        margin = length(abs(done - job.due[2]))
        verdict = (_("{} is {} late") if index in timed.late else _("{} has {} to spare")).format(
            job.name, margin
        )
    clauses, others = [_("Released {}").format(clock.at(job.release))], set[tuple[int, int]]()
    for _step, group in groupby(own, key=lambda part: part.visit.step):
        here = list(group)
        visit, machine = here[0].visit, timed.names(here[0].visit)[2]
        if linked := _sum(here, Spent.LINK):
            link = awaited(timed.likely, visit)
            words = (
                _("waited {} for {} to be complete")
                if not link.wait
                else _("waited {} for {} and the link's Wait")
            )
            clauses.append(words.format(length(linked), timed.plant.jobs[link.job].name))
        if held := _sum(here, Spent.HELD):
            clauses.append(_("was held {} {}").format(length(held), _holder(timed, visit)))
        if held := _sum(here, Spent.ON_PURPOSE) + _sum(here, Spent.MAX_WAIT):
            clauses.append(_("was held {} at {} {}").format(length(held), machine, holds.why(timed, visit)))
        if waited := _sum(here, Spent.QUEUE):
            ahead = (
                ahead_of(timed.likely, visit, max(visit.arrival, timed.plant.now))
                or ahead_of(timed.likely, visit, 0)[-1:]
            )
            names = listed([timed.plant.jobs[other.job].name for other in reversed(ahead)], 1)
            clauses.append(_("waited {} for {} behind {}").format(length(waited), machine, names))
            others |= {(other.job, lane_of(other)) for other in ahead}
        lacks = defaultdict[tuple[str, bool], float](float)
        for part in here:
            if part.wait:
                lacks[part.wait.need.name, part.wait.away] += part.end - part.start
                others |= {(other.job, lane_of(other)) for other in _holders(timed, part)}
        for (need, away), waited in lacks.items():
            words = _("waited {} on {} for {} (away)") if away else _("waited {} on {} for {}")
            clauses.append(words.format(length(waited), machine, need))
    clauses += [words.format(length(total)) for spent, words in _SUMS.items() if (total := _sum(own, spent))]
    text = _("{}. {}: {} in the plant.").format(verdict, "; ".join(clauses), length(done - job.release))
    if _hopeless(timed, {index} & timed.late):
        text += " " + _("It would be late even in an empty plant.")
    pairs = [*_links(timed, index)]
    if waiting := dict.fromkeys(timed.names(visit)[0] for last, visit in pairs if last.job == index):
        text += " " + _("It is needed for {}.").format(listed([*waiting]))
    others |= {(each.job, lane_of(each)) for pair in pairs for each in pair if each.job != index}
    links = [
        Link(lane_of(last), last.onward, lane_of(visit), taken_at(timed.plant, visit))
        for last, visit in pairs
    ]
    lost = (Spent.QUEUE, Spent.CREW, Spent.CLOSED, Spent.SERVICE, Spent.HELD)
    waits = [(lane_of(part.visit), part.start, part.end) for part in own if part.spent in lost]
    rests = [(lane_of(part.visit), part.start, part.end) for part in own if part.spent is Spent.REST]
    return Story(text, waits, frozenset(others), rests, links, whereabouts(timed, index))


def _holders(timed: Timed, part: Part) -> Iterator[Visit]:
    """The work that has what this part waits for."""
    for visit, use in timed.uses[part.wait.by] if part.wait and not part.wait.away else ():
        if use.spans[0][0] < part.end and part.start < use.spans[-1][1]:
            yield visit


def _links(timed: Timed, job: int) -> Iterator[tuple[Visit, Visit]]:
    """Into the job and out of it: the last operation of one job, and the operation that waits for it."""
    routes = timed.likely.by_job
    for index, each in enumerate(timed.plant.jobs):
        for link in (link for link in each.after if job in (index, link.job)):
            waiting = (visit for visit in routes[index] if timed.step(visit).place == link.operation)
            yield from ((routes[link.job][-1], visit) for visit in waiting)


def why_late(timed: Timed) -> Table:
    """The latest first. A row's parts add up to its time in the plant."""
    plant = timed.plant
    unit = timed.clock.symbol
    rows = list[list[Cell]]()
    waits = defaultdict[str, float](float)
    lateness = {
        index: timed.completions[index][0] - (plant.jobs[index].due or (0.0,) * 4)[2] for index in timed.late
    }
    late = sorted(lateness, key=lateness.__getitem__, reverse=True)
    for index in late:
        own, causes = parts(timed.likely, index), dict[str, float]()
        for part in own:
            if cause := _cause(timed, part):
                causes[cause] = causes.get(cause, 0.0) + part.end - part.start
            if part.spent in (Spent.QUEUE, Spent.CREW):
                waits[cause] += part.end - part.start
        longest = max(causes, key=causes.__getitem__, default=None)
        in_plant = timed.completions[index][0] - plant.jobs[index].release
        rows.append(
            [
                plant.jobs[index].name,
                lateness[index],
                in_plant,
                *(_sum(own, s) or None for s in HEADINGS),
                longest,
            ]
        )
    remark = [_bottleneck(timed)]
    if waits:
        worst = max(waits, key=waits.__getitem__)
        remark.append(
            _("Late jobs wait longest for {}: {} in all.").format(
                worst, timed.clock.show_length(waits[worst])
            )
        )
    if hopeless := _hopeless(timed, late):
        remark.append(_("Late even in an empty plant: {}.").format(listed(hopeless, 8)))
    else:
        remark.append(_("Each would be on time in an empty plant.") if late else _("No job is late."))
    lengths = (with_unit(heading, unit) for heading in (_("Late by"), _("In the plant"), *HEADINGS.values()))
    table = Table([_("Job"), *lengths, _("Longest wait for")], rows, late, remark=" ".join(remark))
    return with_own(timed, table.without_blank_columns())


def _bottleneck(timed: Timed) -> str:
    machines, resources = busy_shares(timed.likely), resource_shares(timed.likely)
    if (most := max(resources, default=0.0)) > max(machines):
        name = timed.plant.resources[resources.index(most)].name
        return _("The bottleneck is {}, with {:.0%} of its time taken up.").format(name, most)
    name = timed.plant.machines[machines.index(max(machines))].name
    return _("The bottleneck is {}, busy for {:.0%} of its open time.").format(name, max(machines))


def _sum(some: list[Part], spent: Spent) -> float:
    return sum(part.end - part.start for part in some if part.spent is spent)


def _cause(timed: Timed, part: Part) -> str:
    """What the job waits for, if it does."""
    if part.spent is Spent.LINK:
        return _("{} (link)").format(timed.plant.jobs[awaited(timed.likely, part.visit).job].name)
    if part.wait:
        return part.wait.need.name
    if part.spent in (Spent.ON_PURPOSE, Spent.MAX_WAIT):
        return _("its hold {}").format(holds.why(timed, part.visit))
    if part.spent is Spent.REST:
        return _("Wait after {}").format(timed.step_label(part.visit))
    return timed.names(part.visit)[2] if part.spent is Spent.QUEUE else ""


def _holder(timed: Timed, visit: Visit) -> str:
    route, machine = timed.likely.by_job[visit.job], timed.names(visit)[2]
    if timed.step(visit).pin:
        return _("by its pin on {}").format(machine)
    if visit.arrival < timed.plant.now:
        return _("until Now")
    if visit is not route[0] and timed.option(route[route.index(visit) - 1]).batch < 1:
        return _("so that {} would not run out of parts").format(machine)
    return _("until {} was open for long enough").format(machine)


def _hopeless(timed: Timed, late: Collection[int]) -> list[str]:
    jobs, completions = timed.plant.jobs, alone(timed.plant, late)
    return [jobs[job].name for job in late if (due := jobs[job].due) and completions[job] > due[2] + EPS]
