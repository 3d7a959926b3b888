"""Schedules to start from: those of an earlier run, made to fit a plant that may have been edited since."""

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.routes import common_order, is_route, routes_of
from solvers.shop.schedule import Schedule, Sequences, numbered


def refit(plant: Plant, old: Schedule, fallback: Sequences) -> list[list[int]] | None:
    """The old sequences, where a job that is new or has lost its route goes last, as in the fallback."""
    sequences = numbered(plant, old)
    lost = {job for job, route in enumerate(routes_of(plant, sequences)) if not is_route(plant, job, route)}
    if lost:
        sequences = [
            [n for n in sequence if plant.steps[n].job not in lost]
            + [n for n in spare if plant.steps[n].job in lost]
            for sequence, spare in zip(sequences, fallback, strict=True)
        ]
    if plant.job_order is JobOrder.SAME and common_order(plant, sequences) is None:
        return None
    return sequences
