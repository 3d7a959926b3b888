"""Pins that no schedule could keep. Each check leaves rules out, so what it finds is certain."""

from collections.abc import Iterator
from enum import Enum, auto
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.jobs import Step
from solvers.shop.plant import LIKELY, ON_TIME, Plant
from solvers.shop.rules.crewing import crewings, phases
from solvers.shop.rules.empty_plant import EmptyPlant
from solvers.shop.rules.ledger import Clash, Ledger
from solvers.shop.rules.turns import by_starts


class Cause(Enum):
    CLOSED = auto()
    """The machine is not open at the start."""
    INTERRUPTED = auto()
    """The run may not pause, and the machine closes at the `moment`."""
    BUSY = auto()
    """The machine is not ready before the `moment`, because of the `other` pin if there is one."""
    AWAY = auto()
    """The job is not ready before the `moment`, because of the `other` pin if there is one."""
    UNSTAFFED = auto()
    """Nobody and nothing that meets the `need` is there and free, because of the `other` pin if there is one."""


class Conflict(NamedTuple):
    step: Step
    cause: Cause
    moment: float
    other: Step | None = None
    need: str = ""


def conflicts(plant: Plant) -> Iterator[Conflict]:
    empty = EmptyPlant(plant)
    for machine, pinned in enumerate(plant.pinned):
        if pinned:
            yield from _on_machine(plant, empty, machine)
    yield from _on_routes(plant, empty)
    yield from _on_resources(plant)


def earliest_end(plant: Plant, step: Step) -> float:
    """Of pinned work."""
    assert step.pin
    (option,) = step.options.values()
    machine = plant.machines[option.machine]
    run = option.run[LIKELY] * (1 + machine.repair)
    return machine.calendar.finish(step.pin.start, run) if step.pin.end is None else step.pin.end


def _on_machine(plant: Plant, empty: EmptyPlant, index: int) -> Iterator[Conflict]:
    machine, calendar = plant.machines[index], plant.machines[index].calendar
    others = (
        step.options[index].run[LIKELY] for step in plant.steps if index in step.options and not step.pin
    )
    shortest = min(others, default=inf)
    for previous, step in pairwise([None, *plant.pinned[index]]):
        assert step and step.pin
        pin, free = step.pin, earliest_end(plant, previous) if previous else 0.0
        setup = plant.setup(index, previous, step)
        if calendar.finish(max(free, plant.now), shortest) <= pin.start if shortest < inf else False:
            setup = empty.setup(step, step.options[index])
        if (ready := calendar.finish(free, setup)) > pin.start + ON_TIME:
            yield Conflict(step, Cause.BUSY, ready, previous)
        elif pin.end is None:
            opens, closes = next(calendar.stretches(pin.start), (inf, inf))
            if opens > pin.start + ON_TIME:
                yield Conflict(step, Cause.CLOSED, opens)
            elif (
                not plant.stages[machine.stage].interruptible and earliest_end(plant, step) > closes + ON_TIME
            ):
                yield Conflict(step, Cause.INTERRUPTED, closes)


def _on_resources(plant: Plant) -> Iterator[Conflict]:
    """Only runs are counted, and only those that have no choice of who does them are booked."""
    ledger, holders = Ledger(plant.resources), dict[int, Step]()
    for step in (plant.steps[number] for number in by_starts(plant, {}).order if plant.has_needs):
        assert step.pin
        (option,), start = step.options.values(), step.pin.start
        machine, lacking = plant.machines[option.machine], []
        if not option.needs or machine.calendar.first_open(start) > start + ON_TIME:
            continue
        for who in (able := crewings(plant, option)):
            _, (calendar, amounts), _ = phases(plant.resources, machine.calendar, option.needs, who)
            spans = calendar.spans(start, calendar.finish(start, option.run[LIKELY] * (1 + machine.repair)))
            away = [by for by in amounts if plant.resources[by].calendar.first_open(start) > start + ON_TIME]
            if clash := Clash(start, away[0]) if away else ledger.last_clash(amounts, spans):
                name, other = option.needs[who.index(clash.resource)].name, holders.get(clash.resource)
                lacking.append(Conflict(step, Cause.UNSTAFFED, start, None if away else other, name))
            elif len(able) == 1:
                for by, amount in amounts.items():
                    ledger.book(by, amount, ledger.held(by, spans))
                    holders[by] = step
        if lacking and len(lacking) == len(able):
            yield max(lacking, key=lambda conflict: conflict.other is not None)


def _on_routes(plant: Plant, empty: EmptyPlant) -> Iterator[Conflict]:
    for step in plant.steps:
        if not step.pin:
            continue
        (option,) = step.options.values()
        setup = 0.0 if plant.setups_ahead else empty.setup(step, option)
        ready = plant.machines[option.machine].calendar.finish(empty.arrival(step, LIKELY), setup)
        if ready > step.pin.start + ON_TIME:
            earlier = [each for each in plant.routes[step.job][: step.place] if each.pin]
            yield Conflict(step, Cause.AWAY, ready, earlier[-1] if earlier else None)
