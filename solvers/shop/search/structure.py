"""Which strategy suits a plant. It is chosen by the plant's rules and the objectives."""

from collections.abc import Sequence
from math import inf

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.search.by_ratio import by_ratio
from solvers.shop.search.general import general
from solvers.shop.search.hybrid import hybrid
from solvers.shop.search.line import line
from solvers.shop.search.one_machine import one_machine
from solvers.shop.search.one_stage import one_stage
from solvers.shop.search.tiny import is_tiny, tiny
from solvers.shop.search.worker import Strategy

LARGEST_SETUP_TABLES = 2e7
"""The shortcuts for makespan copy every machine's setups; this many numbers take 160 MB."""


def choose_strategy(plant: Plant, objectives: Sequence[str]) -> Strategy:
    if is_tiny(plant):
        return tiny
    if any(plant.pinned):
        return general
    tables = [machine.setups for machine in plant.machines if machine.setups is not None]
    if list(objectives) == ["weighted_tardiness"] and len(plant.machines) == 1 and not tables:
        certain = all(job.due is None or job.due[0] == job.due[3] for job in plant.jobs)
        return one_machine if certain and _is_plain(plant) else general
    if list(objectives) == ["weighted_completion"] and not tables and _ends_follow_runs(plant):
        return by_ratio
    if list(objectives) != ["makespan"] or not _is_plain(plant):
        return general
    if tables and tables[0].size * len(plant.machines) > LARGEST_SETUP_TABLES:
        return general
    if len(plant.stages) == 1:
        return one_stage
    buffers = {stage.buffer for stage in plant.stages[:-1]}
    if any(len(job.options) < len(plant.machines) for job in plant.jobs):
        return general
    if len(plant.machines) == len(plant.stages):
        # With no buffers, or under `first come`, no job of a line can overtake another.
        if buffers == {0} and not tables:
            return line
        if buffers == {None} and plant.job_order is not JobOrder.FREE and (plant.setups_ahead or not tables):
            return line
    identical = all(
        len({option.run for option in s.options}) == 1 for job in plant.jobs for s in job.operations
    )
    if identical and buffers == {None} and not tables and plant.job_order is JobOrder.FREE:
        return hybrid
    return general


def needs_timing(plant: Plant, objectives: Sequence[str]) -> bool:
    """False if values follow from each machine's sequence alone, and any sequences are a schedule."""
    return (
        not set(objectives) <= {"cost", "energy", "setup_time"}
        or ("energy" in objectives and any(machine.idle_power for machine in plant.machines))
        or plant.makespan_limit < inf
        or any(plant.pinned)
        or plant.job_order is JobOrder.FIRST_COME
        or any(stage.buffer is not None for stage in plant.stages[:-1])
        or any(job.deterioration for job in plant.jobs)
        or any(machine.calendar.may_run_out for machine in plant.machines)
        or any(not plant.stages[m.stage].interruptible and not m.calendar.always_open for m in plant.machines)
    )


def _is_plain(plant: Plant) -> bool:
    """Whether nothing but runs, setups and other jobs ever holds a job up."""
    return (
        len(plant.timeline_weights) == 1
        and {machine.stage for machine in plant.machines} == set(range(len(plant.stages)))
        and all(m.calendar.always_open and not (m.usage_stops or m.repair or m.skips) for m in plant.machines)
        and all(job.release <= plant.now and not job.deterioration for job in plant.jobs)
    )


def _ends_follow_runs(plant: Plant) -> bool:
    """Whether, setups aside, the run time that a machine has done tells the moment."""
    return (
        len(plant.stages) == len(plant.timeline_weights) == 1
        and plant.stages[0].interruptible
        and plant.makespan_limit == inf
        and all(m.calendar.always_open and len(m.usage_stops) <= 1 for m in plant.machines)
        and all(job.release <= plant.now for job in plant.jobs)
        and all(option.run[0] > 0 for job in plant.jobs for option in job.options.values())
    )
