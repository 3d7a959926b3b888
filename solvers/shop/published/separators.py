"""The papers' encoding: a permutation of the jobs and of separators, which cut it into the first stage's sequences.

Later stages take jobs as they come, on the machine that ends them soonest.
"""

from collections.abc import Callable, Sequence
from math import inf

import numpy as np
from numpy.random import Generator

from solvers.evolution.permutations import insertion, reversal, swap
from solvers.evolution.trials import Encoding, Genes
from solvers.front.choose import Values
from solvers.method import Point
from solvers.shop.calendar import EPS
from solvers.shop.jobs import Option
from solvers.shop.plant import Plant
from solvers.shop.routes import Route, best_route
from solvers.shop.rules.objectives import OBJECTIVES
from solvers.shop.schedule import Schedule
from solvers.shop.search.general.anneal import ANNEALING
from solvers.shop.search.general.decoder import anneal_order, new_decoder
from solvers.shop.search.general.front import new_front
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.general.timing.model import MAKESPAN, NEVER, NONE
from solvers.shop.search.general.timing.state import new_state

Crossover = Callable[[Generator, Genes, Genes], Genes]
SORTED = 0.9
"""The share of changes. With usage stops the best order may be another, so that has to stay within reach."""


class Separators(Encoding[Schedule]):
    """With `by_ratio`, sorting a machine by time per weight (WSPT) is a fourth kind of mutation.

    For weighted completion, which that rule is made for, most changes are then followed by sorting every machine.
    """

    def __init__(
        self, plant: Plant, objectives: Sequence[str], crossover: Crossover, by_ratio: bool = False
    ) -> None:
        self.plant, self.crossover = plant, crossover
        self.moves = [swap, reversal, insertion, *[self._sort_a_machine] * by_ratio]
        self.sorts = by_ratio and objectives[0] == "weighted_completion"
        self.model = model = flatten(plant)
        self.jobs, self.batch = len(plant.jobs), 1 + 20_000 // len(model.options)
        self.columns = [*map(OBJECTIVES.index, objectives)]
        self.limit = min(plant.makespan_limit + EPS, NEVER / 10)
        first_stage = plant.machines[plant.flow[0]].stage
        machines = [machine for machine in plant.flow if plant.machines[machine].stage == first_stage]

        # By job and machine of the first stage. A job that begins later is at home on any.
        self.options = model.option_on[:, machines]
        self.runs = np.where(self.options == NONE, 0.0, model.options["run"][self.options, 0])
        # By gene and machine. A separator stays ahead of its machine's jobs.
        ratios = self.runs / (model.jobs["weight"][:, None] + 1e-12)
        self.ratios = np.vstack([ratios, np.full((len(machines), len(machines)), -1.0)])
        self.allowed = (self.options != NONE) | (self.options == NONE).all(axis=1, keepdims=True)
        self.cornered: dict[int, list[Route]] = {}
        for index, job in enumerate(plant.jobs):
            if not all(step.options for step in job.operations):
                self.cornered[index] = [self._route_from(index, machine) for machine in machines]
                self.allowed[index] &= [bool(route) for route in self.cornered[index]]
        self.choosy = not self.allowed.all()

        # Where jobs cannot safely overtake each other, one order holds in all stages.
        rules = model.rules[0]
        self.one_order = bool(rules["same"] or (rules["simulated"] and not rules["first_come"]))
        self.decoder = new_decoder(model, np.full(len(model.operations), NONE))
        self.decoder.greed["haste"], self.decoder.greed["patience"] = 1.0, inf if self.one_order else 0.0
        self.state, self.front = new_state(model, np.random.default_rng(0)), new_front(model, 1)
        self.annealing, self.first_operations = np.zeros(1, ANNEALING), model.jobs["first"].copy()
        self.values = self.state.trial["values"][0]

    def random(self, dice: Generator) -> Genes:
        return self.repaired(dice, dice.permutation(self.jobs + self.options.shape[1] - 1))

    def cross(self, dice: Generator, first: Genes, second: Genes) -> Genes:
        return self._settled(dice, self.crossover(dice, first, second))

    def mutate(self, dice: Generator, genes: Genes) -> Genes:
        return self._settled(dice, self.moves[int(dice.random() * len(self.moves))](dice, genes))

    def score(self, genomes: Sequence[Genes]) -> Values:
        scores = np.zeros((len(genomes), len(self.columns) + 1))
        for row, genes in zip(scores, genomes, strict=True):
            if self._decode(genes):
                row[:-1], row[-1] = self.values[self.columns], max(0.0, self.values[MAKESPAN] - self.limit)
            else:
                row[-1] = 10 * NEVER
        return scores

    def point(self, genes: Genes) -> Point[Schedule]:
        # An empty copy of the front takes whatever is decoded next.
        self.front.goal["points"] = 0
        self._decode(genes)
        stored = Stored(self.plant, self.model, self.front.stored[0].copy())
        return Point(tuple(self.values[self.columns].tolist()), stored)

    def _split(self, genes: Genes) -> tuple[Genes, Genes]:
        """The jobs in order, and the machine of each."""
        is_separator = genes >= self.jobs
        return genes[~is_separator], is_separator.cumsum()[~is_separator]

    def _decode(self, genes: Genes) -> bool:
        (order, machines), model, decoder = self._split(genes), self.model, self.decoder
        decoder.routes[self.first_operations[order]] = self.options[order, machines]
        for job, routes in self.cornered.items():
            options = model.option_on[
                job, [option.machine for _step, option in routes[machines[order == job][0]]]
            ]
            decoder.routes[model.options["operation"][options]] = options
        if self.one_order:
            before = np.append(0.0, self.runs[order, machines].cumsum())
            order = order[np.argsort(before[1:] - before[machines.searchsorted(machines)], kind="stable")]
        decoder.order[:] = order
        return anneal_order(model, self.state, self.front, self.annealing, decoder, 0) < inf

    def repaired(self, dice: Generator, genes: Genes) -> Genes:
        """A job on a machine that it may not use goes to a random place on one that it may."""
        if not self.choosy:
            return genes
        order, machines = self._split(genes)
        if not len(wrong := np.flatnonzero(~self.allowed[order, machines])):
            return genes
        keys = (genes >= self.jobs).cumsum() + np.arange(len(genes)) / len(genes)
        others = (self.allowed[order[wrong]] * (1 + dice.random((len(wrong), self.allowed.shape[1])))).argmax(
            axis=1
        )
        edges = np.concatenate([[-1], np.flatnonzero(genes >= self.jobs), [len(genes)]])
        places = dice.uniform(edges[others], edges[others + 1])
        keys[np.flatnonzero(genes < self.jobs)[wrong]] = others + places / len(genes)
        return genes[np.argsort(keys, kind="stable")]

    def _settled(self, dice: Generator, genes: Genes) -> Genes:
        genes = self.repaired(dice, genes)
        if not self.sorts or dice.random() >= SORTED:
            return genes
        machines = (genes >= self.jobs).cumsum()
        return genes[np.lexsort((self.ratios[genes, machines], machines))]

    def _sort_a_machine(self, dice: Generator, genes: Genes) -> Genes:
        machine, child = int(dice.random() * self.options.shape[1]), genes.copy()
        places = np.flatnonzero(((genes >= self.jobs).cumsum() == machine) & (genes < self.jobs))
        jobs = genes[places]
        child[places] = jobs[np.argsort(self.ratios[jobs, machine])]
        return child

    def _route_from(self, job: int, first: int) -> Route:
        """A job that has to skip a stage gets its quickest route, since greedy choices could strand it."""
        machines = self.plant.machines

        def extend(total: float, _step: object, option: Option) -> float:
            rival = option.machine != first and machines[option.machine].stage == machines[first].stage
            return inf if rival else total + option.run[0]

        return best_route(machines, self.plant.routes[job], extend)[1]
