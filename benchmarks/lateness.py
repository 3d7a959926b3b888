"""Plants as planners bring them, with shifts, setups and due dates. Lateness is in weighted hours."""

from collections.abc import Iterator
from dataclasses import replace

from benchmarks.measure import THREADS, Arrivals, Row, Setting, book_in, plant_of, verified_front
from solvers import Budget
from solvers.shop import Job, Plant, auto, evaluate

SECONDS, SEEDS, LONGER = 10, range(5), 20
LATENESS = "weighted_tardiness"


def sheet_metal(setting: Setting) -> Iterator[Row]:
    plant, _ = plant_of(book_in(setting.workbooks, "sheet-metal-300"))
    hours = [_lateness(plant, SECONDS, seed) for seed in SEEDS]
    measured = f"{min(hours):,.0f} to {max(hours):,.0f} h, on {len(hours)} seeds"
    yield Row("sheet-metal-300, lateness", SECONDS, measured)
    punctual = verified_front(plant, [LATENESS, "energy"], SECONDS)[0, 0] * plant.hours_per_unit
    yield Row("sheet-metal-300, lateness and energy", SECONDS, f"{punctual:,.0f} h at the punctual end")


def machine_shop(setting: Setting) -> Iterator[Row]:
    arrivals = Arrivals()
    plant, objectives = plant_of(book_in(setting.workbooks, "machine-shop-300"))
    result = auto.solve(plant, objectives, Budget(seconds=SECONDS, threads=THREADS), arrivals.control)
    late = min(evaluate(plant, point.solution).values["late_jobs"] for point in result.points)
    measured = f"{late:g} orders late; {arrivals.first_schedule:.1f} s from the file to the first schedule"
    yield Row("machine-shop-300", SECONDS, measured)


def drawn_in(setting: Setting) -> Iterator[Row]:
    yield _against_longer(setting, copies=1, seconds=SECONDS)


def drawn_in_and_repeated(setting: Setting) -> Iterator[Row]:
    yield _against_longer(setting, copies=10, seconds=60)


def with_dues_drawn_in(plant: Plant) -> Plant:
    """Each order has two thirds of its lead time."""
    return replace(plant, jobs=tuple(_with_due(job, job.release / 3, scale=2 / 3) for job in plant.jobs))


def repeated(plant: Plant, copies: int) -> Plant:
    """The orders come again in the week after the last release, and so meet the same shifts."""
    week = 7 * 24 / plant.hours_per_unit
    period = week * (1 + max(job.release for job in plant.jobs) // week)
    jobs = (
        replace(
            _with_due(job, copy * period),
            name=f"{job.name}/{copy + 1}",
            release=job.release + copy * period,
            after=tuple(link._replace(job=link.job + copy * len(plant.jobs)) for link in job.after),
        )
        for copy in range(copies)
        for job in plant.jobs
    )
    return replace(plant, jobs=tuple(jobs))


def _with_due(job: Job, shift: float, scale: float = 1.0) -> Job:
    if job.due is None:
        return job
    first, second, third, fourth = (shift + scale * corner for corner in job.due)
    return replace(job, due=(first, second, third, fourth))


def _against_longer(setting: Setting, copies: int, seconds: float) -> Row:
    plant = repeated(with_dues_drawn_in(plant_of(book_in(setting.workbooks, "machine-shop-300"))[0]), copies)
    measured = f"{(quick := _lateness(plant, seconds)):,.0f} h"
    if setting.long_runs:
        long = _lateness(plant, LONGER * seconds)
        measured += f", against our own {long:,.0f} h in {LONGER} times as long"
        measured += f" ({quick / long - 1:+.1%})" if long else ""
    return Row(f"that shop with due dates drawn in by a third, {len(plant.jobs):,} orders", seconds, measured)


def _lateness(plant: Plant, seconds: float, seed: int = 0) -> float:
    return float(verified_front(plant, [LATENESS], seconds, seed)[0, 0] * plant.hours_per_unit)
