"""Why jobs are late, in plain words."""

from itertools import groupby

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Story, Table
from planner_gui.words import _, listed
from solvers.shop.analysis.explain import Part, Spent, ahead_of, alone, busy_shares, parts
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit

HEADINGS = {
    Spent.QUEUE: _("Waiting"),
    Spent.CLOSED: _("Closed"),
    Spent.SERVICE: _("Service"),
    Spent.HELD: _("Held"),
    Spent.SETUP: _("Setup"),
    Spent.RUN: _("Run"),
}
_SUMS = {
    Spent.CLOSED: _("{} closed"),
    Spent.SERVICE: _("{} of service"),
    Spent.SETUP: _("{} of setups"),
    Spent.RUN: _("{} running"),
}


def story(timed: Timed, index: int) -> Story:
    job, own, clock = timed.plant.jobs[index], parts(timed.likely, index), timed.clock
    done, length = timed.completions[index][0], clock.show_length
    verdict = _("{} is done {}").format(job.name, clock.at(done))
    if job.due:
        margin = length(abs(done - job.due[2]))
        verdict = (_("{} is {} late") if index in timed.late else _("{} has {} to spare")).format(
            job.name, margin
        )
    clauses, others = [_("Released {}").format(clock.at(job.release))], set[tuple[int, int]]()
    for _machine, group in groupby(own, key=lambda part: part.visit.machine):
        here = list(group)
        visit, machine = here[0].visit, timed.names(here[0].visit)[2]
        if held := _sum(here, Spent.HELD):
            clauses.append(_("was held {} {}").format(length(held), _holder(timed, visit, here[0].start)))
        if waited := _sum(here, Spent.QUEUE):
            ahead = (
                ahead_of(timed.likely, visit, max(here[0].start, timed.plant.now))
                or ahead_of(timed.likely, visit, 0)[-1:]
            )
            names = listed([timed.plant.jobs[other.job].name for other in reversed(ahead)], 1)
            clauses.append(_("waited {} for {} behind {}").format(length(waited), machine, names))
            others |= {(other.job, other.machine) for other in ahead}
    clauses += [words.format(length(total)) for spent, words in _SUMS.items() if (total := _sum(own, spent))]
    text = _("{}. {}: {} in the plant.").format(verdict, "; ".join(clauses), length(done - job.release))
    if _is_hopeless(timed, index):
        text += " " + _("It would be late even in an empty plant.")
    lane = {machine: lane for lane, machine in enumerate(timed.plant.flow)}
    waits = [(lane[p.visit.machine], p.start, p.end) for p in own if p.spent not in (Spent.RUN, Spent.SETUP)]
    return Story(text, waits, frozenset((item, lane[machine]) for item, machine in others))


def why_late(timed: Timed) -> Table:
    """The latest first. A row's parts add up to its time in the plant."""
    plant = timed.plant
    unit = timed.clock.symbol
    rows = list[list[Cell]]()
    waits = [0.0] * len(timed.plant.machines)
    lateness = {
        index: timed.completions[index][0] - (plant.jobs[index].due or (0.0,) * 4)[2] for index in timed.late
    }
    late = sorted(lateness, key=lateness.__getitem__, reverse=True)
    for index in late:
        own, by_machine = parts(timed.likely, index), dict[int, float]()
        for part in own:
            if part.spent is Spent.QUEUE:
                by_machine[part.visit.machine] = (
                    by_machine.get(part.visit.machine, 0.0) + part.end - part.start
                )
                waits[part.visit.machine] += part.end - part.start
        longest = plant.machines[max(by_machine, key=by_machine.__getitem__)].name if by_machine else None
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
    shares = busy_shares(timed.likely)
    busiest = shares.index(max(shares))
    remark = [
        _("The bottleneck is {}, busy for {:.0%} of its open time.").format(
            plant.machines[busiest].name, max(shares)
        )
    ]
    if any(waits):
        worst = plant.machines[waits.index(max(waits))].name
        remark.append(
            _("Late jobs wait longest for {}: {} in all.").format(worst, timed.clock.show_length(max(waits)))
        )
    if hopeless := [plant.jobs[index].name for index in late if _is_hopeless(timed, index)]:
        remark.append(_("Late even in an empty plant: {}.").format(listed(hopeless, 8)))
    else:
        remark.append(_("Each would be on time in an empty plant.") if late else _("No job is late."))
    lengths = (with_unit(heading, unit) for heading in (_("Late by"), _("In the plant"), *HEADINGS.values()))
    return Table(
        [_("Job"), *lengths, _("Longest wait for")], rows, late, remark=" ".join(remark)
    ).without_blank_columns()


def _sum(some: list[Part], spent: Spent) -> float:
    return sum(part.end - part.start for part in some if part.spent is spent)


def _holder(timed: Timed, visit: Visit, ready: float) -> str:
    if visit.machine in timed.plant.jobs[visit.job].pins:
        return _("by its pin on {}").format(timed.names(visit)[2])
    if ready < timed.plant.now:
        return _("until Now")
    return _("until {} was open for long enough").format(timed.names(visit)[2])


def _is_hopeless(timed: Timed, index: int) -> bool:
    due = timed.plant.jobs[index].due
    return bool(due and index in timed.late and alone(timed.plant, index) > due[2] + EPS)
