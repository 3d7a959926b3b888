"""A schedule by names, as programs and files hold it, and by the numbers of machines and steps."""

import re
from collections.abc import Container, Mapping, Sequence
from functools import lru_cache
from types import MappingProxyType
from typing import NamedTuple

from solvers.shop.jobs import Step
from solvers.shop.plant import Plant
from solvers.shop.resources import Crewing

Schedule = Mapping[str, Sequence[str]]
"""For each machine, by name, the names of its jobs in order. `Job @ step` says which step, where that is needed.

With needs, `*` has every `Job @ step` in the order in which they get their crews and tools, and `* Anna` has
`Job @ step #2` if Anna meets the second need of that step. Whatever of this is missing or stale gets a default.

Where the plant may hold work back, `*held` has each `Job @ step: run from 12.5` or `Job @ step: setup from 12.0`.
"""

Sequences = Sequence[Sequence[int]]
"""For each machine, the numbers of its steps in order."""

AT, ORDER, BY, HELD = " @ ", "*", "* ", "*held"

_HOLD = re.compile(r"(.*): (setup|run) from (\d+\.?\d*(?:e[-+]\d+)?)", re.DOTALL)


class Hold(NamedTuple):
    """The moments before which a step's setup and its run do not begin."""

    setup: float = 0.0
    run: float = 0.0


NO_HOLD = Hold()


class Turns(NamedTuple):
    """Which work goes first, who does it and what is held back, by the numbers of steps.

    A step that is not in `order` goes when other work waits for it, or else once it is ready. One that is not
    in `who` gets whoever ends it soonest.
    """

    order: Sequence[int] = ()
    who: Mapping[int, Crewing] = MappingProxyType({})
    holds: Mapping[int, Hold] = MappingProxyType({})

    def without(self, steps: Container[int]) -> "Turns":
        who = {number: crewing for number, crewing in self.who.items() if number not in steps}
        holds = {number: hold for number, hold in self.holds.items() if number not in steps}
        return Turns([number for number in self.order if number not in steps], who, holds)


NO_TURNS = Turns()


def named(plant: Plant, sequences: Sequences, turns: Turns = NO_TURNS) -> Schedule:
    names = _names(plant)
    schedule = {
        machine.name: tuple(map(names.__getitem__, sequence))
        for machine, sequence in zip(plant.machines, sequences, strict=True)
    }
    if plant.has_needs and (turns.order or turns.who):
        full, work = _full_names(plant), dict[str, list[str]]()
        for number in dict.fromkeys([*turns.order, *turns.who]):
            for place, by in enumerate(turns.who.get(number, ()), 1):
                work.setdefault(BY + plant.resources[by].name, []).append(f"{full[number]} #{place}")
        schedule[ORDER] = tuple(full[number] for number in turns.order)
        schedule |= {name: tuple(tasks) for name, tasks in work.items()}
    if plant.may_hold and turns.holds:
        schedule[HELD] = _named_holds(plant, turns.holds)
    return schedule


def _named_holds(plant: Plant, holds: Mapping[int, Hold]) -> tuple[str, ...]:
    return tuple(
        f"{_full_names(plant)[number]}: {part} from {moment}"
        for number, hold in sorted(holds.items())
        for part, moment in hold._asdict().items()
        if moment > 0
    )


def turns_of(plant: Plant, schedule: Schedule) -> Turns:
    """As far as they suit the plant, and the machines that the schedule gives the steps."""
    holds = _holds_of(plant, schedule)
    if not plant.has_needs:
        return Turns(holds=holds) if holds else NO_TURNS
    full, who = _full_names(plant), {}
    met = {task: by for by, each in enumerate(plant.resources) for task in schedule.get(BY + each.name, ())}
    placed = {n: machine for machine, own in enumerate(numbered(plant, schedule)) for n in own}
    for number, machine in placed.items():
        needs = plant.steps[number].options[machine].needs
        crewing = tuple(met.get(f"{full[number]} #{place + 1}", -1) for place in range(len(needs)))
        if needs and all(by in need.resources for need, by in zip(needs, crewing, strict=True)):
            who[number] = crewing
    numbers = {full[number]: number for number in placed}
    order = [numbers[name] for name in dict.fromkeys(schedule.get(ORDER, ())) if name in numbers]
    return Turns(order, who, holds)


def _holds_of(plant: Plant, schedule: Schedule) -> dict[int, Hold]:
    """Pinned work is never held."""
    holds: dict[int, Hold] = {}
    entries = schedule.get(HELD, ()) if plant.may_hold else ()
    for name, part, moment in (found.groups() for found in map(_HOLD.fullmatch, entries) if found):
        for step in _by_full_name(plant).get(name, ()):
            if not step.pin:
                holds[step.number] = holds.get(step.number, NO_HOLD)._replace(**{part: float(moment)})
    return holds


def with_holds_shifted(plant: Plant, schedule: Schedule, by: float) -> Schedule:
    """For a plant whose moment 0 is so much earlier than it was."""
    holds = {
        n: Hold(*(each and each + by for each in hold)) for n, hold in _holds_of(plant, schedule).items()
    }
    return {**schedule, HELD: _named_holds(plant, holds)} if holds else schedule


def without_holds(plant: Plant, schedule: Schedule) -> Schedule:
    return {key: names for key, names in schedule.items() if not (key == HELD and is_of_turns(plant, key))}


def is_of_turns(plant: Plant, key: str) -> bool:
    """Whether a schedule's key says who does what, what goes first or what is held, and so is no machine's name."""
    return (key in (ORDER, HELD) or key.startswith(BY)) and all(key != each.name for each in plant.machines)


def numbered(plant: Plant, schedule: Schedule) -> list[list[int]]:
    """Names that the plant does not have, or not on that machine, are left out.

    A job's name alone stands for the next of its steps that may use the machine.
    """
    sequences = []
    for index, machine in enumerate(plant.machines):
        seen, sequence = dict[str, int](), []
        for name in schedule.get(machine.name, ()):
            job, count = plant.job_index.get(name), seen.get(name, 0)
            steps = _by_full_name(plant).get(name, ()) if job is None else plant.routes[job]
            sequence += [step.number for step in steps if index in step.options][count : count + 1]
            seen[name] = count + 1
        sequences.append(sequence)
    return sequences


def by_steps(plant: Plant, jobs: Sequence[Sequence[int]]) -> list[list[int]]:
    """From each machine's jobs, in a plant where none comes back."""
    return [
        [step.number for job in own for step in plant.routes[job] if machine in step.options]
        for machine, own in enumerate(jobs)
    ]


def by_jobs(plant: Plant, sequences: Sequences) -> list[list[int]]:
    return [[plant.steps[number].job for number in sequence] for sequence in sequences]


@lru_cache(4)
def _names(plant: Plant) -> list[str]:
    names = []
    for job, route in zip(plant.jobs, plant.routes, strict=True):
        comes_back = not plant.is_line and sum(len(step.options) for step in route) > len(job.options)
        names += [job.name + AT + step.name if comes_back else job.name for step in route]
    return names


@lru_cache(4)
def _full_names(plant: Plant) -> list[str]:
    return [plant.jobs[step.job].name + AT + step.name for step in plant.steps]


@lru_cache(4)
def _by_full_name(plant: Plant) -> dict[str, list[Step]]:
    return {name: [step] for name, step in zip(_full_names(plant), plant.steps, strict=True)}
