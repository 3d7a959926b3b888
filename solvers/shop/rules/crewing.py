"""Who can meet the needs of an option, and why nobody can."""

from collections.abc import Iterator, Sequence
from enum import Enum, auto
from functools import lru_cache
from itertools import islice, product
from math import inf, prod
from random import Random
from typing import NamedTuple

from solvers.shop.calendar import EPS, Calendar, overlap
from solvers.shop.jobs import Option
from solvers.shop.plant import HIGH, JobOrder, Machine, Plant
from solvers.shop.resources import SPARE, Crewing, During, Need, Resource
from solvers.shop.rules.ledger import Amounts, Ledger

MOST_CREWINGS = 200
"""Where an option's needs can be met in more ways, a sample of this many is considered."""

PATIENCE = 1000
"""Work that has not fitted after this many tries in an empty plant never does."""

MOMENT = 1e-4


class Phase(NamedTuple):
    """A setup or a run: when it can go on, and what it takes."""

    calendar: Calendar
    amounts: Amounts


class Lack(Enum):
    NOBODY = auto()
    """No crew or tool is given that could meet it."""
    TOO_FEW = auto()
    """Its amount is more than there ever is, which is `most`."""
    NEVER_THERE = auto()
    """None that could meet it is ever there while the machine is open."""
    TOO_SHORT = auto()
    """Enough of them are never there for as long as the work takes."""
    NOT_TOGETHER = auto()
    """It can be met, but not together with the needs before it."""


class Unmet(NamedTuple):
    """`place` is that of the need among the option's."""

    place: int
    lack: Lack
    most: float = 0.0


def refused(plant: Plant) -> list[str]:
    """The rules of this plant that cannot be combined with its needs."""
    rules = {"limited buffers": plant.has_buffers, "first come": plant.job_order is JobOrder.FIRST_COME}
    return [name for name, is_used in rules.items() if is_used and plant.has_needs]


def unmet(resources: Sequence[Resource], machine: Machine, may_pause: bool, option: Option) -> Unmet | None:
    """The first need that makes an option unusable. `may_pause` is that of the machine's stage."""
    work = _work(tuple(resources), machine, may_pause, option)
    if _viable(work):
        return None
    for place, need in enumerate(option.needs):
        alone, most = (
            work._replace(needs=(need,)),
            max((resources[r].most for r in need.resources), default=0),
        )
        if not need.resources:
            return Unmet(place, Lack.NOBODY)
        if not _viable(alone):
            if 0 < most < need.amount - SPARE:
                return Unmet(place, Lack.TOO_FEW, most)
            meets = any(overlap((machine.calendar, resources[r].calendar)).longest for r in need.resources)
            return Unmet(place, Lack.TOO_SHORT if meets else Lack.NEVER_THERE, most)
    places = range(len(option.needs))
    first = next(place for place in places if not _viable(work._replace(needs=option.needs[: place + 1])))
    return Unmet(first, Lack.NOT_TOGETHER)


def impossible(plant: Plant) -> str:
    """Why the needs rule out every schedule, if they plainly do."""
    if rules := refused(plant):
        return f"Crews and tools cannot be planned together with {' or '.join(rules)}."
    for step in plant.steps if plant.has_needs else ():
        if step.options and not any(not o.needs or crewings(plant, o) for o in step.options.values()):
            option = next(iter(step.options.values()))
            machine = plant.machines[option.machine]
            found = unmet(plant.resources, machine, plant.stages[machine.stage].interruptible, option)
            assert found
            where = f"{plant.jobs[step.job].name} needs {option.needs[found.place].name} on {machine.name}"
            return f"{where}, but {_CAUSES[found.lack].format(found.most)}."
    return ""


_CAUSES = {
    Lack.NOBODY: "no crew or tool can meet that need",
    Lack.TOO_FEW: "there are never more than {:g}",
    Lack.NEVER_THERE: "that is never there while the machine is open",
    Lack.TOO_SHORT: "that is never there for as long as the work takes",
    Lack.NOT_TOGETHER: "that can never be had together with its other needs",
}


def crewings(plant: Plant, option: Option) -> list[Crewing]:
    """Those that could do the work in an empty plant, the cheapest first."""
    machine = plant.machines[option.machine]
    return _viable(_work(plant.resources, machine, plant.stages[machine.stage].interruptible, option))


@lru_cache(4096)
def phases(
    resources: tuple[Resource, ...], calendar: Calendar, needs: tuple[Need, ...], who: Crewing
) -> tuple[Phase, Phase, Amounts]:
    """The setup and the run on a machine with that calendar, and the tools that stay in between."""
    setup, run, between = dict[int, float](), dict[int, float](), dict[int, float]()
    for need, by in zip(needs, who, strict=True):
        both = (setup, run, between) if resources[by].is_tool else (setup, run)
        for amounts in {During.SETUP: (setup,), During.RUN: (run,), During.ALL: both}[need.during]:
            amounts[by] = amounts.get(by, 0.0) + need.amount
    first, second = (
        Phase(overlap((calendar, *(resources[by].calendar for by in amounts))), amounts)
        for amounts in (setup, run)
    )
    return first, second, between


class _Work(NamedTuple):
    resources: tuple[Resource, ...]
    calendar: Calendar
    needs: tuple[Need, ...]
    may_pause: bool
    setup: float
    run: float


def _work(resources: tuple[Resource, ...], machine: Machine, may_pause: bool, option: Option) -> _Work:
    """Lengths are left out where they cannot matter, so that many options share one answer."""
    setup = option.setup or MOMENT * machine.has_changeovers
    run = option.run[HIGH] * (1 + machine.repair)
    if may_pause and _always_enough(resources, option.needs):
        setup, run = MOMENT * (setup > 0), MOMENT * (run > 0)
    return _Work(resources, machine.calendar, option.needs, may_pause, setup, run)


@lru_cache(4096)
def _always_enough(resources: tuple[Resource, ...], needs: tuple[Need, ...]) -> bool:
    return all(
        sum(need.amount for need in needs if by in need.resources) <= resources[by].fewest + SPARE
        for by in {by for need in needs for by in need.resources}
    )


@lru_cache(16384)
def _viable(work: _Work) -> list[Crewing]:
    def can_do(who: Crewing) -> bool:
        setup, run, _ = phases(work.resources, work.calendar, work.needs, who)
        return (not work.setup or _fits(work, setup, work.setup, True)) and _fits(
            work, run, work.run, work.may_pause
        )

    def rate(who: Crewing) -> float:
        return sum(work.resources[by].least_rate * n.amount for n, by in zip(work.needs, who, strict=True))

    return sorted(islice(filter(can_do, _candidates(work.needs)), MOST_CREWINGS), key=rate)


def _candidates(needs: tuple[Need, ...]) -> Iterator[Crewing]:
    if prod(len(need.resources) for need in needs) <= MOST_CREWINGS:
        return product(*(need.resources for need in needs))
    choice = Random(0).choice
    drawn = (tuple(choice(need.resources) for need in needs) for _ in range(20 * MOST_CREWINGS))
    return iter(dict.fromkeys(drawn))


def _fits(work: _Work, phase: Phase, length: float, may_pause: bool) -> bool:
    if length and any(amount > work.resources[by].most + SPARE for by, amount in phase.amounts.items()):
        return False
    calendar, ledger, start = phase.calendar, Ledger(work.resources), 0.0
    for _ in range(PATIENCE if may_pause or length <= calendar.longest + EPS else 0):
        start = calendar.first_open(start)
        if (end := calendar.finish(start, length)) == inf:
            break
        spans = calendar.spans(start, end)
        if len(spans) > 1 and not may_pause:
            start = spans[1][0]
        elif clash := ledger.last_clash(phase.amounts, spans):
            start = clash.until
        else:
            return True
    return False
