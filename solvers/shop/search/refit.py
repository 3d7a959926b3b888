"""Schedules to start from: those of an earlier run, made to fit a plant that may have been edited since."""

from collections.abc import Sequence

from solvers.shop.plant import JobOrder, Plant, Schedule
from solvers.shop.routes import common_order, is_route, routes_of


def refit(plant: Plant, old: Schedule, fallback: Sequence[Sequence[int]]) -> list[list[int]] | None:
    """The old sequences, where a job that is new or has lost its route goes last, as in the fallback."""
    sequences = plant.sequences(old)
    routes = routes_of(plant, sequences)
    lost = {index for index, job in enumerate(plant.jobs) if not is_route(plant, job, routes[index])}
    if lost:
        sequences = [
            [job for job in sequence if job not in lost] + [job for job in spare if job in lost]
            for sequence, spare in zip(sequences, fallback, strict=True)
        ]
    if plant.job_order is JobOrder.SAME and common_order(plant.unpinned(sequences)) is None:
        return None
    return sequences
