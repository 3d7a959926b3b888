"""Where holding work back can pay, and which limits on waiting no schedule could keep."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.jobs import Option, Step
from solvers.shop.plant import LIKELY, ON_TIME, Plant
from solvers.shop.rules.empty_plant import EmptyPlant
from solvers.shop.rules.pins import earliest_end

PRICED = ("energy_cost", "carbon")
"""The objectives that follow the tariff."""


def holding_pays(plant: Plant, objectives: Sequence[str]) -> bool:
    """Whether a later start could serve one of these objectives, if the plant allowed it."""
    idles = any(machine.idle_power for machine in plant.machines)
    pays = {
        "earliness_tardiness": any(job.due and job.early_cost for job in plant.jobs),
        "energy": idles,
        "cost": plant.has_needs
        and any(len({r.cost_rate for r in each.rosters}) > 1 for each in plant.resources),
    }
    for name, rates in zip(PRICED, plant.tariff.levels.T, strict=True) if plant.tariff else ():
        pays[name] = bool(rates.min() < rates.max() or (idles and rates.any()))
    spoils = not plant.deteriorates_from_start and any(job.deterioration for job in plant.jobs)
    return any(pays.get(name) or (spoils and name not in ("setup_time", "changes")) for name in objectives)


def holds_back(plant: Plant, objectives: Sequence[str]) -> bool:
    return plant.may_hold and holding_pays(plant, objectives)


def minds_the_clock(plant: Plant, objectives: Sequence[str]) -> bool:
    """Whether a search has to know of holds or of prices."""
    return holds_back(plant, objectives) or bool(plant.tariff and {*objectives} & {*PRICED})


def unkept(plant: Plant) -> str:
    """Why a Max wait rules out every schedule, if one plainly does."""
    for step, option, least in unkeepable(plant):
        return (
            f"Impossible, because {plant.jobs[step.job].name} waits at least {least:g} after step {step.name}, "
            f"where its Max wait is {option.max_wait:g}."
        )
    return ""


class Unkeepable(NamedTuple):
    """The job waits at `least` this long after a step, on the option that comes nearest to its Max wait."""

    step: Step
    option: Option
    least: float


def unkeepable(plant: Plant) -> Iterator[Unkeepable]:
    """By the Wait and the next setup, and for pinned work by the calendars too. So what it finds is certain."""
    empty = EmptyPlant(plant)
    for route in plant.routes if plant.has_max_waits else ():
        skippable = plant.skippable(route)
        for step, following in pairwise(route):
            limits = {machine: plant.max_wait(step, machine) for machine in step.options}
            if max(limits.values(), default=inf) < inf and not {step.stage, following.stage} & skippable:
                waits = {machine: _least_wait(empty, step, machine, following) for machine in limits}
                machine = min(limits, key=lambda machine: waits[machine] - limits[machine])
                if waits[machine] > limits[machine] + ON_TIME:
                    yield Unkeepable(step, step.options[machine], waits[machine])


def _least_wait(empty: EmptyPlant, step: Step, machine: int, following: Step) -> float:
    plant, option = empty.plant, step.options[machine]
    end = earliest_end(plant, step) if step.pin else 0.0
    # Crews and usage stops can make pinned work end later than that.
    is_fixed = step.is_done or (step.pin and not (option.needs or plant.machines[machine].usage_stops))
    is_fixed = is_fixed and (step.is_done or not plant.jobs[step.job].deterioration)

    def wait_for(other: Option) -> float:
        setup = 0.0 if plant.setups_ahead else empty.setup(following, other)
        if option.batch < 1:
            return 0.0
        if not is_fixed:
            return option.wait + setup
        if following.pin:
            return following.pin.start - end
        calendar = plant.machines[other.machine].calendar
        ready = max(empty.arrival(following, LIKELY), plant.now)
        return calendar.first_open(calendar.finish(ready, setup)) - end

    return min(map(wait_for, following.options.values()), default=0.0)


def lapsed(plant: Plant) -> list[Step]:
    """The done steps whose Max wait ran out before now, with the next one still to be planned."""
    return [
        step
        for step in (plant.steps if plant.has_max_waits else ())
        if step.pin and step.pin.end is not None and not plant.is_followed_by_a_pin(step)
        if any(step.pin.end + option.max_wait < plant.now - ON_TIME for option in step.options.values())
    ]
