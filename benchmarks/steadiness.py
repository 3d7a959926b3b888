"""How little a replan changes, and what becomes of the figures that were not chosen."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.measure import THREADS, Row, Setting, book_in, plant_of, verified_front
from solvers import Budget
from solvers.shop import Planned, Plant, auto, evaluate

SECONDS, LATENESS = 10, "weighted_tardiness"
RUSH_WEIGHT, NEAR = 10, 1.05


def rush_order(setting: Setting) -> Iterator[Row]:
    """The order with the median work comes again at the start, with the shortest lead time of its product."""
    plant = _released(plant_of(book_in(setting.workbooks, "machine-shop-300"))[0])
    by_work = sorted(plant.jobs, key=lambda job: sum(step.options[0].run[0] for step in job.operations))
    usual = by_work[len(by_work) // 2]
    due = min(job.due[0] - job.release for job in plant.jobs if job.due and job.route == usual.route)
    steps = tuple(replace(step, baseline=None) for step in usual.operations)
    rush = replace(
        usual, name="Rush", operations=steps, release=0.0, due=(due,) * 4, weight=RUSH_WEIGHT, after=()
    )
    front = verified_front(replace(plant, jobs=(*plant.jobs, rush)), [LATENESS, "changes"], SECONDS)
    hours, changes = front[:, 0] * plant.hours_per_unit, front[:, 1]
    fewest = changes[hours <= NEAR * hours.min()].min()
    measured = (
        f"{hours[-1]:,.0f} h late with {changes[-1]:g} changes; within 5% of the least, {hours.min():,.0f} h, "
        f"with {fewest:g} ({fewest / len(plant.steps):.1%} of the operations)"
    )
    yield Row("machine-shop-300, a rush order", SECONDS, measured)


def ties(setting: Setting) -> Iterator[Row]:
    plant, _ = plant_of(book_in(setting.workbooks, "sheet-metal-300"))
    plant = replace(plant, jobs=plant.jobs[:80])
    budget = Budget(seconds=SECONDS, threads=THREADS)
    (alone,) = auto.solve(plant, ["cost"], budget).points
    values = evaluate(plant, alone.solution).values
    for start, how in (((), "from scratch"), ((alone.solution,), "from that plan")):
        cost, lateness = auto.solve(plant, ["cost", LATENESS], budget, start=start).points[0].values
        measured = (
            f"{values['cost'] / cost - 1:+.1%} in cost, {values[LATENESS] / lateness - 1:+.0%} in lateness"
        )
        work = f"80 sheet-metal orders by cost alone, against the cheap end of a front {how}"
        yield Row(work, SECONDS, measured)


def _released(plant: Plant) -> Plant:
    (point,) = auto.solve(plant, [LATENESS], Budget(seconds=SECONDS, threads=THREADS)).points
    jobs = []
    for job, visits in zip(plant.jobs, evaluate(plant, point.solution).likely.by_job, strict=True):
        pairs = zip(job.operations, visits, strict=True)
        steps = (replace(step, baseline=Planned(visit.machine, visit.start)) for step, visit in pairs)
        jobs.append(replace(job, operations=tuple(steps)))
    return replace(plant, jobs=tuple(jobs))
