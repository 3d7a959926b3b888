"""A plant's crews and tools as flat, read-only arrays."""

from math import inf
from typing import Any, NamedTuple

import numpy as np

from solvers.compiled.bundle import Array, record
from solvers.shop.calendar import Calendar
from solvers.shop.jobs import Option
from solvers.shop.plant import HIGH, Plant
from solvers.shop.resources import Resource
from solvers.shop.rules.crewing import Phase, crewings, phases

# From each of these rows of `hands` to the next: those of the setup, of the run, and the tools held in between.
CREWING = record(setup_clock=int, run_clock=int, setup=int, run=int, between=int, stop=int)
HAND = record(resource=int, amount=float)
RESOURCE = record(
    is_tool=bool, steady=bool, one_rate=bool, count=float, rate=float,
    first=int,  # of its levels
    room=int,  # the most edges that its use can have
)  # fmt: skip
LEVEL = record(until=float, count=float, rate=float)

_NEVER_OPEN = Phase(Calendar([]), {})


class Crews(NamedTuple):
    """By an option's id, `choices` has the number of its crewings and the first of them.

    `calendars` are those of the machines, and then those that they share with crews and tools.
    """

    choices: dict[int, tuple[int, int]]
    calendars: list[Calendar]
    crewings: Array
    hands: Array
    resources: Array
    levels: Array


def flatten_crews(plant: Plant) -> Crews:
    """An option that nobody can do has one crewing, which is never there."""
    calendars = [machine.calendar for machine in plant.machines]
    clocks = {calendar: clock for clock, calendar in enumerate(calendars)}
    choices, shared = dict[int, tuple[int, int]](), dict[Any, tuple[int, int]]()
    rows, hands = list[tuple[int, ...]](), list[tuple[int, float]]()

    def clock_of(phase: Phase, machine: int) -> int:
        if phase.calendar is not calendars[machine] and phase.calendar not in clocks:
            clocks[phase.calendar] = len(calendars)
            calendars.append(phase.calendar)
        return machine if phase.calendar is calendars[machine] else clocks[phase.calendar]

    def lay_out(option: Option) -> tuple[int, int]:
        machine, able = option.machine, crewings(plant, option)
        if (key := (machine, option.needs, *able)) not in shared:
            shared[key] = max(1, len(able)), len(rows)
            each = [phases(plant.resources, calendars[machine], option.needs, who) for who in able]
            for setup, run, between in each or [(_NEVER_OPEN, _NEVER_OPEN, {})]:
                bounds = [len(hands)]
                for amounts in (setup.amounts, run.amounts, between):
                    hands.extend(amounts.items())
                    bounds.append(len(hands))
                rows.append((clock_of(setup, machine), clock_of(run, machine), *bounds))
        return shared[key]

    for step in plant.steps if plant.has_needs else ():
        choices |= {id(option): lay_out(option) for option in step.options.values() if option.needs}
    resources, levels = _resources(plant.resources if plant.has_needs else ())
    if plant.has_needs:
        resources["room"] = _rooms(plant, calendars)
    return Crews(choices, calendars, np.array(rows, CREWING), np.array(hands, HAND), resources, levels)


def _resources(resources: tuple[Resource, ...]) -> tuple[Array, Array]:
    """A crew is `steady` if all are there whenever any is. A tool is also held while it is away."""
    rows, levels = [], [np.empty(0, LEVEL)]
    for each in resources:
        steady = each.fewest == each.most and (each.calendar.always_open or not each.is_tool)
        one_rate = len({roster.cost_rate for roster in each.rosters}) <= 1
        rows.append((each.is_tool, steady, one_rate, each.most, each.least_rate, sum(map(len, levels)), 0))
        if not (steady and one_rate):
            levels.append(np.rec.fromarrays(each.levels, dtype=LEVEL))
    return np.array(rows, RESOURCE), np.concatenate(levels).astype(LEVEL)


def _rooms(plant: Plant, calendars: list[Calendar]) -> list[int]:
    """Work is booked in a piece for each open stretch. This allows for four times as many as are usual."""
    lengths = (np.subtract(each.closes[:-1][:50], each.opens[:-1][:50]) for each in calendars)
    usual = min((float(each.mean()) for each in lengths if len(each)), default=inf)
    rooms = [64] * len(plant.resources)
    for step in plant.steps:
        longest = max((option.run[HIGH] + option.setup for option in step.options.values()), default=0.0)
        for by in {by for option in step.options.values() for need in option.needs for by in need.resources}:
            rooms[by] += 12 + min(8000, int(8 * longest / usual))
    return rooms
