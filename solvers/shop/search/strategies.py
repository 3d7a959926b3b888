"""Which strategy suits a plant. It is chosen by the plant's rules and the objectives."""

from collections.abc import Sequence
from functools import lru_cache, partial
from itertools import product
from math import inf
from types import ModuleType

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.rules.holding import minds_the_clock
from solvers.shop.search.compiling import general_group
from solvers.shop.search.general.strategy import general
from solvers.shop.search.shortcuts.completion import strategy as completion
from solvers.shop.search.shortcuts.hybrid import strategy as hybrid
from solvers.shop.search.shortcuts.job_shop import strategy as job_shop
from solvers.shop.search.shortcuts.line import strategy as line
from solvers.shop.search.shortcuts.no_wait import strategy as no_wait
from solvers.shop.search.shortcuts.one_machine import strategy as one_machine
from solvers.shop.search.shortcuts.one_stage import strategy as one_stage
from solvers.shop.search.shortcuts.project import strategy as project
from solvers.shop.search.shortcuts.simpler import by_way_of, simpler_plants
from solvers.shop.search.shortcuts.tiny import strategy as tiny
from solvers.shop.search.worker import Strategy

SHORTCUTS = (one_machine, completion, one_stage, line, hybrid, job_shop, no_wait)


def choose_strategy(plant: Plant, objectives: Sequence[str]) -> Strategy:
    return _choose(plant, tuple(objectives))[1]


def kernels_for(plant: Plant, objectives: Sequence[str]) -> set[str]:
    """Their groups. A shortcut may work on a simpler plant, which knows neither holds nor prices."""
    groups = {general_group(plant, minds_the_clock(plant, each)) for each in _aims(plant, objectives)}
    shortcuts = shortcuts_for(plant, objectives)
    return groups | shortcuts | ({general_group(plant)} if shortcuts else set())


def shortcuts_for(plant: Plant, objectives: Sequence[str]) -> set[str]:
    chosen = (_choose(plant, each)[0] for each in _aims(plant, objectives))
    return {shortcut.__name__.split(".")[-2] for shortcut in chosen if shortcut}


def _aims(plant: Plant, objectives: Sequence[str]) -> set[tuple[str, ...]]:
    """To keep a makespan limit, it may first search for that alone."""
    return {tuple(objectives), *[("makespan",)] * (plant.makespan_limit < inf)}


@lru_cache(2)
def _choose(plant: Plant, objectives: tuple[str, ...]) -> tuple[ModuleType | None, Strategy]:
    """A shortcut for the plant as it is, or else for one of its objectives on a simpler plant."""
    for shortcut in (project,) if plant.has_needs else (tiny, *SHORTCUTS):
        if shortcut.suits(plant, objectives):
            return shortcut, shortcut.search
    # With several stages there are shortcuts for the makespan only, and a large plant takes time to simplify.
    aims = [each for each in objectives if each == "makespan" or len(plant.stages) == 1]
    for simpler in simpler_plants(plant) if aims else ():
        for aim, shortcut in product(aims, SHORTCUTS):
            if shortcut.suits(simpler, [aim]):
                return shortcut, partial(by_way_of, simpler, aim, shortcut.search)
    return None, general


def needs_timing(plant: Plant, objectives: Sequence[str]) -> bool:
    """False if values follow from each machine's sequence alone, and any sequences are a schedule."""
    return (
        not set(objectives) <= {"cost", "energy", "setup_time"}
        or ("energy" in objectives and any(machine.idle_power for machine in plant.machines))
        or plant.makespan_limit < inf
        or any(plant.pinned)
        or plant.has_links
        or plant.has_needs
        or plant.has_max_waits
        or not plant.is_line
        or plant.job_order is JobOrder.FIRST_COME
        or plant.has_buffers
        or any(job.deterioration for job in plant.jobs)
        or any(machine.calendar.may_run_out for machine in plant.machines)
        or any(not plant.stages[m.stage].interruptible and not m.calendar.always_open for m in plant.machines)
    )
