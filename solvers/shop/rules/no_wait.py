"""A line on which no job may wait. Each job is then one rigid block, and a schedule is a tour through them."""

from math import inf

import numpy as np
from numpy.typing import NDArray

from solvers.shop.plant import LIKELY, START, Plant

MOST_JOBS = 3000
"""The table of so many jobs' distances takes 72 MB."""


def is_rigid_line(plant: Plant) -> bool:
    """Whether each job takes every machine in turn, and only its Wait and the job before it ever hold it up."""
    return (
        plant.has_max_waits
        and plant.option_rules <= {"wait", "max_wait"}
        and plant.is_line
        and len(plant.jobs) <= MOST_JOBS
        and len(plant.timeline_weights) == 1
        and not (any(plant.pinned) or plant.frozen or plant.has_links or plant.has_needs or plant.has_skips)
        and all(m.calendar.always_open and not (m.usage_stops or m.repair) for m in plant.machines)
        and (plant.setups_ahead or not any(machine.has_changeovers for machine in plant.machines))
        and all(job.release <= plant.now and not job.deterioration for job in plant.jobs)
        and all(len(route) == len(plant.machines) for route in plant.routes)
        and all(len(step.options) == 1 for step in plant.steps)
        and all(o.max_wait == o.wait for r in plant.routes for step in r[:-1] for o in step.options.values())
    )


def distances(plant: Plant) -> NDArray[np.float64]:
    """From the start of each job to that of each other, if that is next. The last row and column stand for now,
    and for the end."""
    options = [[option for step in route for option in step.options.values()] for route in plant.routes]
    runs, waits = np.array([[(o.run[LIKELY], o.wait) for o in own] for own in options]).transpose(2, 1, 0)
    onward, groups = np.cumsum(runs + waits, axis=0), [job.setup_group for job in plant.jobs]
    table = np.zeros((len(groups) + 1, len(groups) + 1))
    for machine, ends, starts in zip(plant.flow, onward - waits, onward - waits - runs, strict=True):
        setups = plant.machines[machine].setups
        between = 0.0 if setups is None else setups[np.ix_([*groups, START], groups)]
        table[:, :-1] = np.maximum(table[:, :-1], np.append(ends, 0.0)[:, None] + between - starts)
    table[:-1, -1] = onward[-1]
    return table


def least_makespan(plant: Plant) -> float:
    """Each job is left once and reached once. With runs of no length, jobs might pass each other."""
    if not is_rigid_line(plant) or not all(o.run[LIKELY] for s in plant.steps for o in s.options.values()):
        return 0.0
    table = distances(plant)
    np.fill_diagonal(table, inf)
    leaving = table.min(axis=1, keepdims=True)
    return float(plant.now + leaving.sum() + (table - leaving).min(axis=0).sum())
