"""One cooling of the annealing. On a long horizon it rolls through the plan a window at a time."""

from collections.abc import Generator
from math import inf

import numpy as np

from solvers.compiled.bundle import Array
from solvers.shop.search.general.anneal import anneal
from solvers.shop.search.general.prices import worth_of_time
from solvers.shop.search.general.recall import recall
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.territory import territory_of
from solvers.shop.search.general.timing.model import (
    CHANGES,
    COST,
    ENERGY,
    LATE_JOBS,
    MAKESPAN,
    NONE,
    SETUP_TIME,
    TARDINESS,
)
from solvers.shop.search.general.timing.state import LAST
from solvers.shop.search.general.window import open_window
from solvers.shop.search.worker import Worker

WINDOW, PER_MACHINE, STEP = 100, 8, 0.4
"""A window has this many operations and more for each machine, and moves on by this share of them."""

THOROUGH = 15_000
"""In moves per operation: the length beyond which several coolings do better than one."""

HOTTEST, COLDEST = (0.02, 0.08), 0.002
"""The share of moves for the worse that are taken: at the start of a short and a long cooling, and at its end."""

CHILL = 0.2
"""With crews a window has few moves, and is taken back if the plan is the worse for it. So it stays colder."""

UPKEEP = 8e-7
"""The seconds, for each operation of the plan, that it takes to open and close a window."""

SURCHARGE, TRUST = 2, 5
"""Of the tolls: in what a usual job's time is worth, and in usual runs."""


def has_windows(worker: Worker) -> bool:
    """Not where a move reaches through the whole plan in any case."""
    rules = worker.model.rules[0]
    return worker.shared.timed and not (rules["simulated"] or rules["first_come"] or rules["same"])


def is_long(worker: Worker) -> bool:
    """A front with no due dates gains more by many short coolings, which windows would make too dear."""
    aims = worker.shared.objectives
    is_undated = (
        len(aims) > 1 and {*aims} <= {MAKESPAN, COST, ENERGY, SETUP_TIME} and not worker.plant.has_needs
    )
    return has_windows(worker) and len(worker.model.operations) > (5 if is_undated else 1.5) * _window(worker)


def is_vast(worker: Worker) -> bool:
    """Whether the budget would pay for little more than opening and closing the windows of a few passes."""
    windows = len(worker.model.operations) / (STEP * _window(worker))
    return is_long(worker) and windows * _upkeep(worker) > 0.25


def _upkeep(worker: Worker) -> float:
    """A window's, as a share of the budget."""
    cost = move_cost(worker)
    return worker.pace.share_for(UPKEEP * len(worker.model.operations) / cost, cost)


def move_cost(worker: Worker) -> float:
    model, rules = worker.model, worker.model.rules[0]
    if not worker.shared.timed:
        return 8e-7 + 2e-9 * float(model.stages["queue_length"].mean())
    reach = len(model.operations) * (1 if len(model.stages) > 1 else 2 / len(model.machines))
    if has_windows(worker):
        reach = min(reach, _window(worker))
    each = rules["lines"] * (8e-8 if rules["simulated"] else 2e-8)
    if rules["crews"]:
        each *= 2 if is_long(worker) else 10
    return float(5e-7 + 1e-8 * len(model.machines) + reach * each)


def cool(
    worker: Worker, annealing: Array, start: Stored, share: float, warmth: float = 1.0, together: bool = False
) -> Generator[None, None, Stored]:
    """Spend a share of the budget, or less if that is more than one cooling can use.

    Under caps, the best schedule that it has offered is returned. `together`, all workers have these weights.
    """
    pace, cost, size = worker.pace, move_cost(worker), len(worker.model.operations)
    per_operation = pace.share_for(size, cost)
    share = min(share, 1 - pace.spent, per_operation * min(THOROUGH, 50 * size))
    warmth *= CHILL if worker.plant.has_needs and is_long(worker) else 1
    hottest = warmth * float(np.clip(share / per_operation / THOROUGH, *HOTTEST))
    options, until = start.options.copy(), pace.spent + share
    ends = _window_ends(worker, annealing, options)
    if territory := territory_of(worker, ends) if together else None:
        reach = _window(worker) // 2
        ends = [end for end in ends if territory.first + reach // 2 < end < territory.stop + 1.5 * reach]
    if is_vast(worker):
        count = 1 + int(share / (3 * _upkeep(worker)))
        ends = ends[worker.random.integers(max(1, len(ends) - count + 1)) :][:count]
    timed, began, annealed = False, pace.spent, 0.0
    for left, end in zip(range(len(ends), 0, -1), ends, strict=True):
        before = options.copy()
        annealing["temperature"], annealing["rises"], annealing["least_rise"] = 0.0, 0, inf
        by_depth = _open(worker, annealing, options, end, timed) if has_windows(worker) else None
        # Opening and closing a window takes time too, which the last ones must not pay for alone.
        opened, upkeep = pace.spent, (pace.spent - began - annealed) / (len(ends) - left + 1)
        for moves, progress in pace.slices((until - opened - upkeep * (left - 1)) / left, cost):
            annealing["acceptance"] = hottest * (min(COLDEST, hottest / 4) / hottest) ** progress
            anneal(worker.model, worker.state, worker.front, annealing, options, moves)
            if pace.spent < 1:  # Or else the search would end here, before the offer.
                yield
        annealing["resume"], annealed = False, annealed + pace.spent - opened
        if territory:
            territory.splice(
                worker, options, by_depth, worker.best(annealing["weights"][0, worker.shared.objectives])
            )
        if is_long(worker) or annealing["capped"].any():
            if annealing["in_place"]:
                _keep_other_turns(worker, options)
            # The work beyond a window is timed only now, and may break a rule or a cap.
            found = worker.offer(Stored(worker.plant, worker.model, options))
            if found is None or (annealing["capped"] * (found.scores > annealing["caps"])).any():
                options = before
            elif (found.scores - start.scores) @ annealing["weights"][0] < 0:
                start = found
            if found and options is not before and annealing["in_place"]:
                is_worse = (found.scores - start.scores) @ annealing["weights"][0] > 0
                options = before if is_worse else found.options.copy()
            timed = options is not before
        if pace.spent >= 1:
            break
    return start


def _keep_other_turns(worker: Worker, options: Array) -> None:
    """Ordered by their moments, turns give nearly the same times; but outside the window nothing is to change."""
    state, places = worker.state, options.reshape(-1, len(worker.model.operations))[1]
    order = state.turns["operation"][: state.trial["turns"][0]]
    outside = ~np.isin(order, state.focus[: state.trial["focused"][0]])
    ranks = np.arange(len(order)) + np.where(state.slots["depth"][order] == inf, LAST, -len(order))
    places[order[outside]] = ranks[outside]


def _window(worker: Worker) -> int:
    return WINDOW + PER_MACHINE * len(worker.model.machines)


def _window_ends(worker: Worker, annealing: Array, options: Array) -> list[int]:
    """In operations by depth. They stop where nothing later is left to gain."""
    size, count = _window(worker), len(worker.model.operations)
    if not is_long(worker):
        return [count]
    weights = annealing["weights"][0]
    if not np.delete(weights, [TARDINESS, LATE_JOBS, CHANGES]).any():
        anneal(worker.model, worker.state, worker.front, annealing, options, 0)
        steps, slots = worker.model.operations, worker.state.slots[:count]
        moved = (
            (steps["planned_on"] != NONE) & (steps["planned_on"] != slots["machine"]) & bool(weights[CHANGES])
        )
        last = slots["depth"][moved | (slots["share"][:, TARDINESS] > 0)].max(initial=0.0)
        count = min(count, int((slots["depth"] <= last).sum()) + size // 2)
    return [*range(int(size * worker.random.uniform(0.6, 1)), count, int(size * STEP)), count]


def _open(worker: Worker, annealing: Array, options: Array, end: int, timed: bool) -> Array:
    model, state = worker.model, worker.state
    if not timed:
        anneal(model, state, worker.front, annealing, options, 0)
    slots = state.slots[: len(model.operations)]
    placed = np.flatnonzero(slots["machine"] != NONE)
    stop, weights = round(end * len(placed) / len(slots)), annealing["weights"][0]
    if stop < len(placed) and weights[TARDINESS : LATE_JOBS + 1].any() and not annealing["capped"].any():
        middle, border = np.sort(slots["depth"][placed])[[max(0, stop - _window(worker) // 2), stop]]
        if recall(worker, options, middle, border):
            anneal(model, state, worker.front, annealing, options, 0)
    first = max(0, stop - _window(worker)) if is_long(worker) else 0
    annealing["softness"] = model.options["run"][slots["option"][placed], 0].mean() + 1e-9
    annealing["trust"] = TRUST * annealing["softness"]
    annealing["surcharge"] = SURCHARGE * worth_of_time(model, annealing["weights"][0])
    annealing["in_place"] = worker.plant.has_needs and is_long(worker)
    annealing["rough"] = is_long(worker)
    by_depth = state.turns["operation"][: len(placed)].copy()
    if not worker.plant.has_needs:
        by_depth = placed[np.argsort(slots["depth"][placed])]
    open_window(model, state, annealing, by_depth, first, stop)
    annealing["resume"] = True
    return by_depth
