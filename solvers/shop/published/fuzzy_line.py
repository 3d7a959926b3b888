"""The encoding of Jannatipour, Shirazi and Mahdavi: one job order, steered by their own fuzzy simulation.

Moments are triangles, held as arrays of low, likely and high with a column for each genome.
"""

from collections.abc import Sequence

import numpy as np
from numpy.random import Generator

from solvers.evolution.permutations import one_point, position_based, swap
from solvers.evolution.trials import Encoding, Genes
from solvers.front.choose import Values
from solvers.method import Declined, Point
from solvers.shop.plant import HIGH, LIKELY, LOW, JobOrder, Plant
from solvers.shop.published.features import honour_only, optimise_only
from solvers.shop.rules.objectives import lateness
from solvers.shop.rules.timetable import evaluate
from solvers.shop.schedule import Schedule, by_steps, named

MOST_OPERATIONS = 1000


class FuzzyLine(Encoding[Schedule]):
    def __init__(self, plant: Plant, objectives: Sequence[str]) -> None:
        _check(plant, objectives)
        self.plant, (self.objective,) = plant, objectives
        runs = np.array([[job.options[machine].run for machine in plant.flow] for job in plant.jobs])
        self.runs = runs[:, :, [LOW, LIKELY, HIGH]].T

    def random(self, dice: Generator) -> Genes:
        return dice.permutation(len(self.plant.jobs))

    def cross(self, dice: Generator, first: Genes, second: Genes) -> Genes:
        return (one_point if dice.random() < 0.5 else position_based)(dice, first, second)

    def mutate(self, dice: Generator, genes: Genes) -> Genes:
        return swap(dice, genes)

    def score(self, genomes: Sequence[Genes]) -> Values:
        orders, row_of = np.unique(genomes, axis=0, return_inverse=True)
        scores, early_counts = np.zeros((len(orders), 2)), self.objective == "earliness_tardiness"
        for row, order, ends in zip(
            scores, orders.tolist(), self.completions(orders).T.tolist(), strict=True
        ):
            for job, triangle in zip(map(self.plant.jobs.__getitem__, order), ends, strict=True):
                tardiness, earliness, _ = lateness(job, triangle)
                row[0] += job.weight * tardiness + early_counts * job.early_cost * earliness
        return scores[row_of.ravel()]

    def point(self, genes: Genes) -> Point[Schedule]:
        schedule = named(self.plant, by_steps(self.plant, [genes.tolist()] * len(self.plant.machines)))
        return Point((evaluate(self.plant, schedule).values[self.objective],), schedule)

    def completions(self, orders: Genes) -> Values:
        """By corner, place in the order, and genome."""
        plant, (count, size) = self.plant, orders.shape
        releases, rates = np.array([(max(job.release, plant.now), job.deterioration) for job in plant.jobs]).T
        starts, ends = np.zeros((2, len(plant.stages), 3, size, count))
        for place, jobs in enumerate(orders.T):
            moment = np.tile(releases[jobs], (3, 1))
            for stage, own in enumerate(plant.stages):
                if place:
                    moment = later(moment, ends[stage, :, place - 1])
                # The job before leaves the machine when the next one has made room in the buffer.
                if own.buffer is not None and stage + 1 < len(plant.stages) and place > own.buffer:
                    moment = later(moment, starts[stage + 1, :, place - 1 - own.buffer])
                starts[stage, :, place] = moment
                moment = moment * (1 + rates[jobs] * bool(place and stage)) + self.runs[:, stage, jobs]
                ends[stage, :, place] = moment
        completions: Values = ends[-1]
        return completions


def later(one: Values, other: Values) -> Values:
    """By Tran and Duckstein: the farther from a bound below both, or in a tie the nearer to one above both."""
    below, above = np.minimum(one[0], other[0]), np.maximum(one[2], other[2])
    lead = _distance(one, below) - _distance(other, below)
    if (tied := np.abs(lead) < 1e-9).any():
        lead = np.where(tied, _distance(other, above) - _distance(one, above), lead)
    return np.where(lead >= 0, one, other)


def _distance(triangle: Values, bound: Values) -> Values:
    """Squared."""
    left, away, right = triangle[1] - triangle[0], triangle[1] - bound, triangle[2] - triangle[1]
    squared: Values = away * (away + (right - left) / 2) + (right * right + left * left - right * left) / 9
    return squared


def is_plain_line(plant: Plant) -> bool:
    """Whether it has one machine in each stage, and every job on all of them."""
    stages = len(plant.stages)
    return (
        plant.is_line
        and len(plant.machines) == stages
        and all(len(job.options) == stages for job in plant.jobs)
        and all(len(step.options) == 1 for step in plant.steps)
    )


def _check(plant: Plant, objectives: Sequence[str]) -> None:
    if not is_plain_line(plant):
        raise Declined(
            "fuzzy-ga needs a line: one machine in each stage, and every job on all of them. Use auto."
        )
    if plant.job_order is not JobOrder.SAME:
        raise Declined("fuzzy-ga keeps one job order on all machines. Set Job order to same, or use auto.")
    on_start = ["deterioration"] if plant.deteriorates_from_start else []
    honour_only("fuzzy-ga", plant, "limited buffers", "uncertain times", *on_start)
    optimise_only("fuzzy-ga", objectives, ("earliness_tardiness", "weighted_tardiness"), most=1)
    if len(plant.steps) > MOST_OPERATIONS:
        raise Declined(
            f"This plan is too large for fuzzy-ga, which takes {MOST_OPERATIONS:,} operations. Use auto."
        )
