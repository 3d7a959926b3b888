"""Each job's and each machine's share of the objectives. Timelines are weighed as there, so the shares add up."""

from collections.abc import Callable, Mapping, Sequence
from functools import partial

import numpy as np

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Chart, Charts, Series, Style
from planner_gui.words import _
from solvers.shop.rules import objectives
from solvers.shop.rules.objectives import Load
from solvers.shop.rules.power import Bill, bill, draws, work_draws
from solvers.shop.rules.timing import Timeline

Parts = Mapping[str, Sequence[float]]
"""By name, a number for each job or machine."""
MOST_BARS = 14
BILLED = _("Energy cost"), _("Carbon")


def job_costs(timed: Timed) -> Parts:
    plant = timed.plant

    def parts(line: Timeline, job: int) -> tuple[float, ...]:
        visits = line.by_job[job]
        rated = sum(timed.option(visit).cost_rate * (visit.setup + visit.run) for visit in visits)
        return rated * plant.hours_per_unit, sum(use.cost for visit in visits for use in visit.uses)

    return _weighed(timed, (_("Machines"), _("Crews")), range(len(plant.jobs)), parts)


def job_energy(timed: Timed) -> Parts:
    """What idle machines draw belongs to no job."""
    energy = partial(objectives.energy, timed.plant)

    def parts(line: Timeline, job: int) -> tuple[float, ...]:
        visits = line.by_job[job]
        run = sum(energy(visit.machine, Load(run=visit.run)) for visit in visits)
        return run, sum(energy(visit.machine, Load(setup=visit.setup)) for visit in visits)

    return _weighed(timed, (_("Run"), _("Setup")), range(len(timed.plant.jobs)), parts)


def job_penalties(timed: Timed) -> Parts:
    jobs = timed.plant.jobs
    misses = [*zip(jobs, map(objectives.lateness, jobs, timed.completions), strict=True)]
    return {
        _("Early"): [job.early_cost * miss.earliness for job, miss in misses],
        _("Late"): [job.weight * miss.tardiness for job, miss in misses],
    }


def machine_costs(timed: Timed) -> Parts:
    def parts(line: Timeline, machine: int) -> tuple[float, ...]:
        return objectives.cost(line, machine), objectives.wages(line, machine)

    return _weighed(timed, (_("Machine"), _("Crews")), timed.plant.flow, parts)


def machine_energy(timed: Timed) -> Parts:
    """A machine that is blocked draws as an idle one."""

    def parts(line: Timeline, machine: int) -> tuple[float, ...]:
        load = objectives.load(line, machine)
        loads = Load(run=load.run), Load(setup=load.setup), load._replace(run=0.0, setup=0.0)
        return tuple(objectives.energy(timed.plant, machine, each) for each in loads)

    return _weighed(timed, (_("Run"), _("Setup"), _("Idle")), timed.plant.flow, parts)


def job_bills(timed: Timed) -> Parts:
    def parts(line: Timeline, job: int) -> Bill:
        return bill(timed.plant, (draw for visit in line.by_job[job] for draw in work_draws(line, visit)))

    return _weighed(timed, BILLED, range(len(timed.plant.jobs)), parts)


def machine_bills(timed: Timed) -> Parts:
    return _weighed(
        timed, BILLED, timed.plant.flow, lambda line, machine: bill(timed.plant, draws(line, machine))
    )


def totals(parts: Parts) -> list[float]:
    return [*map(sum, zip(*parts.values(), strict=True))]


def charts(timed: Timed) -> Charts:
    """Those that have something to show, the objectives' first."""
    plant, values = timed.plant, timed.timetable.values
    jobs, machines = [job.name for job in plant.jobs], [plant.machines[each].name for each in plant.flow]
    cost, energy = with_unit(_("Cost"), timed.money), with_unit(_("Energy"), "kWh")
    penalty = with_unit(
        _("Weighted penalty"), _("h") if timed.clock.unit == "minutes" else timed.clock.symbol
    )
    offered = (
        ("earliness_tardiness", _("Early and late penalty by job"), _penalties_to_draw, jobs, penalty),
        ("cost", _("Cost by job"), job_costs, jobs, cost),
        ("cost", _("Cost by machine"), machine_costs, machines, cost),
        ("energy", _("Energy by job"), job_energy, jobs, energy),
        ("energy", _("Energy by machine"), machine_energy, machines, energy),
    )
    shown = sorted(
        (each for each in offered if values[each[0]]), key=lambda each: each[0] not in timed.objectives
    )
    return Charts(
        {title: partial(_chart, parts(timed), names, up) for _aim, title, parts, names, up in shown}
    )


def _penalties_to_draw(timed: Timed) -> Parts:
    """Minutes become hours."""
    scale = min(timed.plant.hours_per_unit, 1.0)
    return {name: [scale * each for each in part] for name, part in job_penalties(timed).items()}


def _chart(parts: Parts, names: Sequence[str], up: str) -> Chart:
    """Of many, the largest."""
    sums, shown, across = totals(parts), [*range(len(names))], ""
    if len(names) > MOST_BARS:
        shown = sorted(shown, key=lambda place: -sums[place])[:MOST_BARS]
        share = sum(sums[place] for place in shown) / (sum(sums) or 1.0)
        across = _("The {} largest of {:,}, with {:.0%} of the whole").format(MOST_BARS, len(names), share)
    series = [
        Series(name, [part[place] for place in shown], Style.BARS)
        for name, part in parts.items()
        if any(part)
    ]
    return Chart(series, across, up, [names[place] for place in shown])


def _weighed(
    timed: Timed,
    names: Sequence[str],
    owners: Sequence[int],
    parts: Callable[[Timeline, int], tuple[float, ...]],
) -> Parts:
    by_timeline = [[parts(line, owner) for owner in owners] for line in timed.timetable.timelines]
    weighed = np.tensordot(timed.plant.timeline_weights, by_timeline, 1)
    return dict(zip(names, weighed.T.tolist(), strict=True))
