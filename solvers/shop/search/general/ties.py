"""Among schedules that are as good on the chosen objectives, the search for one that is better on the others."""

from collections.abc import Generator, Iterator, Sequence
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.front.choose import excess, suggested
from solvers.shop.plant import Plant
from solvers.shop.rules.objectives import OBJECTIVES, TIES
from solvers.shop.search.general.job_orders import search_orders
from solvers.shop.search.general.prices import new_annealing
from solvers.shop.search.general.rolling import cool, is_long, move_cost
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.model import COST, ENERGY, MAKESPAN, TARDINESS
from solvers.shop.search.worker import Worker

LATER_TIE = 0.02
"""What a per cent of a tie is worth beside a per cent of the one before it."""

ORDERS = 0.2
"""The share of a tie's time that goes to job orders."""

ENOUGH, FOR_EACH = 3000, 15
"""The most moves per operation for one plan and tie; in a small plant, so many for each operation that it has."""

SLIVER, MUCH = 0.01, 0.2
"""A bargain gives up this share of the chosen objectives at most, and saves this share of a tie at least."""


def live_ties(plant: Plant, objectives: Sequence[str]) -> list[int]:
    """Those in which this plant's schedules can differ."""
    differs = {
        "changes": any(step.baseline for step in plant.steps),
        "weighted_tardiness": any(job.due for job in plant.jobs),
        "setup_time": "setup" in plant.option_rules or any(m.setups is not None for m in plant.machines),
        "cost": any(option.cost_rate for step in plant.steps for option in step.options.values())
        or any(roster.cost_rate for each in plant.resources for roster in each.rosters),
        "energy": any(m.run_power or m.setup_power or m.idle_power for m in plant.machines),
    }
    return [OBJECTIVES.index(name) for name in TIES if name not in objectives and differs.get(name, True)]


def by_importance(values: Array, objectives: Sequence[str]) -> list[int]:
    """The rows of a front: the suggested one, the ends, and then the rest from the most sensible."""
    pick, by_excess = suggested(values, objectives), excess(values, objectives).sum(axis=1).argsort()
    return [*dict.fromkeys([pick, *values.argmin(axis=0).tolist(), *by_excess.tolist()])]


class TieBreak:
    """A strategy for the plans of a front: the suggested one first, a bargain near it, the ends, then the rest."""

    def __init__(
        self, values: Array, plans: Sequence[Stored], objectives: Sequence[str], ties: list[int]
    ) -> None:
        self._tasks = [(plans[row], 0.0) for row in by_importance(values, objectives)]
        self._tasks.insert(1, (self._tasks[0][0], SLIVER))
        self._ties, self._found = ties, dict[int, Stored]()

    def __call__(self, worker: Worker) -> Iterator[None]:
        own = range(worker.index, len(self._tasks), worker.shared.workers)
        for number in own:
            share = (0.95 - worker.pace.spent) * (1.0 if number == own[-1] else 0.6)
            if share > 1e-3 and (plan := worker.offer(self._tasks[number][0])):
                self._found[number] = plan
                yield from self._improve(worker, number, share)

    def bargain(self, pick: Stored) -> Stored | None:
        """A plan that is a sliver worse than this one, and much better on a tie that the planner may care for."""
        if not (found := self._found.get(1)):
            return None
        ties = [tie for tie in self._ties if OBJECTIVES[tie] != "changes"]
        usual = np.minimum(pick.scores, self._found.get(0, pick).scores)
        return found if (found.scores[ties] < (1 - MUCH) * usual[ties] - 1e-6).any() else None

    def _improve(self, worker: Worker, number: int, share: float) -> Iterator[None]:
        """Each tie in turn, with caps on the chosen objectives and on the ties before it."""
        pace, found, held = worker.pace, self._found, [*worker.shared.objectives]
        caps = found[number].scores + np.abs(found[number].scores) * self._tasks[number][1]
        size, until = len(worker.model.operations), pace.spent + share
        enough = pace.share_for(min(ENOUGH, FOR_EACH * size) * size, move_cost(worker))
        for place, tie in enumerate(self._ties):
            sizes = found[number].scores
            if sizes[tie] > 1e-7 and pace.spent < until:
                later = (each for each in self._ties[place:] if sizes[each] > 1e-7)
                annealing = new_annealing(
                    worker, {each: LATER_TIE**n / sizes[each] for n, each in enumerate(later)}
                )
                annealing["capped"][0, held], annealing["caps"] = True, caps + np.abs(caps) * 1e-12 + 1e-8
                part = min(enough, (until - pace.spent) * (1.0 if tie == self._ties[-1] else 0.75))
                if tie in (TARDINESS, MAKESPAN):
                    found[number] = yield from _reordered(worker, annealing, found[number], part * ORDERS)
                for length in (0.1, 0.2, 0.25, 0.25) if is_long(worker) else (1 - ORDERS,):
                    found[number] = yield from cool(worker, annealing, found[number], part * length)
            held.append(tie)
            caps[tie] = found[number].scores[tie]


def _reordered(worker: Worker, annealing: Array, plan: Stored, share: float) -> Generator[None, None, Stored]:
    """A new job order is the quick way out of wild times. Where machines decide a capped sum, they stay."""
    annealing["best"], like = inf, plan if annealing["capped"][0, [COST, ENERGY]].any() else None
    options = yield from search_orders(worker, annealing, share, like)
    found = worker.offer(Stored(worker.plant, worker.model, options)) if annealing["best"] < inf else None
    return found if found and (found.scores - plan.scores) @ annealing["weights"][0] < 0 else plan
