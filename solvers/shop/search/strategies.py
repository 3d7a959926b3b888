"""Which strategy suits a plant. It is chosen by the plant's rules and the objectives."""

from collections.abc import Sequence
from math import inf

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.general.strategy import general
from solvers.shop.search.shortcuts.completion import strategy as completion
from solvers.shop.search.shortcuts.hybrid import strategy as hybrid
from solvers.shop.search.shortcuts.line import strategy as line
from solvers.shop.search.shortcuts.one_machine import strategy as one_machine
from solvers.shop.search.shortcuts.one_stage import strategy as one_stage
from solvers.shop.search.shortcuts.project import strategy as project
from solvers.shop.search.shortcuts.tiny import strategy as tiny
from solvers.shop.search.worker import Strategy

SHORTCUTS = (tiny, one_machine, completion, one_stage, line, hybrid)


def choose_strategy(plant: Plant, objectives: Sequence[str]) -> Strategy:
    if plant.has_needs:
        return project.search if project.suits(plant, objectives) else general
    return next((each.search for each in SHORTCUTS if each.suits(plant, objectives)), general)


def needs_timing(plant: Plant, objectives: Sequence[str]) -> bool:
    """False if values follow from each machine's sequence alone, and any sequences are a schedule."""
    return (
        not set(objectives) <= {"cost", "energy", "setup_time"}
        or ("energy" in objectives and any(machine.idle_power for machine in plant.machines))
        or plant.makespan_limit < inf
        or any(plant.pinned)
        or plant.has_links
        or plant.has_needs
        or not plant.is_line
        or plant.job_order is JobOrder.FIRST_COME
        or plant.has_buffers
        or any(job.deterioration for job in plant.jobs)
        or any(machine.calendar.may_run_out for machine in plant.machines)
        or any(not plant.stages[m.stage].interruptible and not m.calendar.always_open for m in plant.machines)
    )
