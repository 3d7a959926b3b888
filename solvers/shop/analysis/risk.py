"""A schedule's sequences replayed with random breakdowns and triangular times, on the compiled timing."""

from contextlib import suppress
from dataclasses import replace
from math import inf

import numpy as np

from solvers.front.choose import Values
from solvers.shop.plant import HIGH, LIKELY, LOW, JobOrder, Plant
from solvers.shop.rules.max_wait import likely_timeline
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, numbered, turns_of
from solvers.shop.search.compiling import general_group, prepared
from solvers.shop.search.general.anneal import ANNEALING, anneal
from solvers.shop.search.general.front import new_front
from solvers.shop.search.general.stored import Stored
from solvers.shop.search.general.timing.flattening import flatten
from solvers.shop.search.general.timing.model import NEVER
from solvers.shop.search.general.timing.state import new_state

REPLAYS = 1000


def replay(plant: Plant, schedule: Schedule, replays: int = REPLAYS, seed: int = 0) -> Values:
    """Completions by replay and job; infinite where the sequences deadlock or open time runs out.

    Failures come as a Poisson process in run time, and each repair is exponential. Nobody foresees them, so a
    run that may not pause still starts where its allowance fits. Pins and holds mean "not before", and so does
    putting off for a Max wait. Who does what, and what goes first, stay as planned.
    """
    plant, dice = replace(plant, job_order=JobOrder.FREE), np.random.default_rng(seed)
    sequences, turns = numbered(plant, schedule), turns_of(plant, schedule)
    if plant.has_needs or plant.has_max_waits or turns.holds:
        with suppress(InvalidSchedule):
            turns = likely_timeline(plant, sequences, turns).to_replay
    prepared(general_group(plant, bool(turns.holds))).result()
    model = flatten(plant, bool(turns.holds))
    model.rules[["lines", "line_weights", "longest_hold", "priced"]] = 1, (1.0, 0.0, 0.0), inf, False
    model.max_waits[:] = inf
    stored = Stored.of(plant, model, sequences, turns)
    chosen, state, front = stored.chosen, new_state(model, dice), new_front(model, 1)
    options = model.options[chosen]
    last = np.zeros(len(plant.jobs), int)
    np.maximum.at(last, model.operations["job"][options["operation"]], options["operation"])

    failures = np.zeros((len(plant.machines), max(len(machine.breakdowns) for machine in plant.machines), 2))
    for row, machine in zip(failures, plant.machines, strict=True):
        row[: len(machine.breakdowns)] = np.reshape(
            [(1 / every, mean) for every, mean in machine.breakdowns], (-1, 2)
        )
    rates, means = failures[options["machine"]].T

    completions = np.full((replays, len(plant.jobs)), inf)
    runs, is_uncertain = options["run"][:, LIKELY], len(plant.timeline_weights) > 1
    for ends in completions:
        if is_uncertain:
            chances = dice.random(len(chosen))
            runs = model.options["run"][chosen, LIKELY] = _triangular(chances, options["run"])
            model.options["fixed"][chosen, LIKELY] = _triangular(chances, options["fixed"])
        if rates.size:
            repairs = dice.gamma(dice.poisson(rates * runs), means).sum(axis=0)
            model.options["repair"][chosen] = repairs / np.maximum(runs, 1e-12)
        if anneal(model, state, front, np.zeros(1, ANNEALING), stored.options.copy(), 0):
            ends[:] = state.slots["onward"][last, LIKELY]
    return np.where(completions < NEVER / 10, completions, inf)


def _triangular(chances: Values, runs: Values) -> Values:
    """By the inverse of the distribution, which unlike numpy's own allows a triangle of no width."""
    low, likely, high = runs[:, LOW], runs[:, LIKELY], runs[:, HIGH]
    rising = low + np.sqrt(chances * (high - low) * (likely - low))
    falling = high - np.sqrt((1 - chances) * (high - low) * (high - likely))
    return np.where(chances * (high - low) < likely - low, rising, falling)
