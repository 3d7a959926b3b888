"""The one-off compilation of the kernels. A plan waits only for those that it needs."""

from collections import defaultdict
from collections.abc import Collection, Iterable
from concurrent.futures import Future
from dataclasses import fields
from functools import cache
from multiprocessing.process import BaseProcess
from threading import Event
from typing import Any

import numba
import numpy as np

from solvers.compiled import elsewhere
from solvers.compiled.cache import can_keep, is_cached
from solvers.compiled.jit import in_background
from solvers.shop.jobs import Job, Operation, Option
from solvers.shop.plant import Machine, Plant, Stage
from solvers.shop.search.general import anneal, decoder, window
from solvers.shop.search.general import front as front
from solvers.shop.search.general.timing.flattening import flatten, model_kind
from solvers.shop.search.general.timing.model import CrewedModel, CrewedWaitingModel, WaitingModel
from solvers.shop.search.general.timing.state import new_state
from solvers.shop.search.shortcuts.completion import kernel as completion
from solvers.shop.search.shortcuts.hybrid import kernel as hybrid
from solvers.shop.search.shortcuts.job_shop import tabu
from solvers.shop.search.shortcuts.job_shop.graph import new_graph
from solvers.shop.search.shortcuts.line import beam
from solvers.shop.search.shortcuts.line import greedy as line
from solvers.shop.search.shortcuts.no_wait import kernel as no_wait
from solvers.shop.search.shortcuts.one_machine import kernel as one_machine
from solvers.shop.search.shortcuts.one_stage import kernel as loads
from solvers.shop.search.shortcuts.project import kernel as project
from solvers.shop.search.shortcuts.tiny import kernel as exhaust
from solvers.watch import Watch

GENERAL = "general"
"""The group of kernels that every plan needs. Each shortcut's are a group too, named after its folder."""

VARIANTS: dict[type, str] = {
    CrewedModel: "crews",
    WaitingModel: "waiting",
    CrewedWaitingModel: "crews and waiting",
}
"""The general kernels again, for plants with needs, and for those with Max waits, holds or prices."""

ON_DEMAND = (VARIANTS[WaitingModel], VARIANTS[CrewedWaitingModel], "no_wait")
"""These are compiled only when a plan needs them."""

_compilers: list[BaseProcess] = []
_may_spawn = Event()


def compile_elsewhere() -> list[BaseProcess]:
    """Fill the cache from other processes. Only for programs whose main module can safely be imported again."""
    _may_spawn.set()
    if not _compilers and not _are_cached(_groups().keys() - ON_DEMAND) and can_keep():
        _compilers.extend([elsewhere.start(_compile_the_general), elsewhere.start(_compile_the_rest)])
    return _compilers


def general_group(plant: Plant, waiting: bool = False) -> str:
    return VARIANTS.get(model_kind(plant, waiting), GENERAL)


def wait_for_kernels(watch: Watch[Any], groups: Collection[str] = (GENERAL,)) -> bool:
    """False if told to stop meanwhile. The wait is not counted against the budget."""
    futures = {group: prepared(group) for group in groups}
    preparing = not _are_cached(group for group, future in futures.items() if not future.done())
    return all(watch.wait_for(future, preparing) for future in futures.values())


def prepared(group: str = GENERAL) -> Future[None]:
    """Loads or compiles a group's kernels, once."""
    return _prepared(group)


@cache
def _prepared(group: str) -> Future[None]:
    def prepare() -> None:
        if _may_spawn.is_set() and not _are_cached([group]) and can_keep():
            # What a plan is waiting for does not wait for its turn among the others.
            elsewhere.finish(_compilers[:1] if group == GENERAL else _hurry(group))
        _compile(group)

    return in_background(prepare)


def _hurry(group: str) -> list[BaseProcess]:
    """The first of the general kernels takes as long as the others together, so they have a process each."""
    parts = (slice(1), slice(1, None)) if group in VARIANTS.values() else (slice(None),)
    _compilers.extend(started := [elsewhere.start(_compile, group, part) for part in parts])
    return started


def _are_cached(groups: Iterable[str]) -> bool:
    return all(
        is_cached(function, arguments[0]) for group in groups for function, arguments in _groups()[group]
    )


def _compile(group: str, part: slice = slice(None)) -> None:
    for function, arguments in _groups()[group][part]:
        function.compile(tuple(map(numba.typeof, arguments)))


def _compile_the_general() -> None:
    """A plan that needs other kernels goes first."""
    elsewhere.give_way()
    _compile(GENERAL)


def _compile_the_rest() -> None:
    """The first general kernel takes the longest, so its process finds the others in the cache by then."""
    elsewhere.give_way()
    _compile(GENERAL, slice(1, None))
    elsewhere.give_way(altogether=True)  # No plan waits for this process.
    for group in _groups():
        if group not in (GENERAL, *ON_DEMAND) and not _are_cached([group]):
            _compile(group)


@cache
def _groups() -> dict[str, list[tuple[Any, tuple[Any, ...]]]]:
    groups = defaultdict(list)
    for function, arguments in _calls():
        groups[function.__module__.split(".")[-2]].append((function, arguments))
    plain = groups[GENERAL][0][1][0]
    for kind, group in VARIANTS.items():
        model = kind(**{field.name: getattr(plain, field.name) for field in fields(plain)})
        state = new_state(model, np.random.default_rng(0))
        groups[group] = [
            (function, (model, state, *arguments[2:])) for function, arguments in groups[GENERAL]
        ]
    return dict(groups)


def _calls() -> list[tuple[Any, tuple[Any, ...]]]:
    """Each kernel, with arguments of the types that the search gives it."""
    job = Job("job", (Operation(0, (Option(0, (1.0, 1.0, 1.0)),)),))
    model = flatten(Plant((Stage("stage"),), (Machine("machine", 0),), (job,)))
    state = new_state(model, np.random.default_rng(0))
    common, annealing = (model, state, front.new_front(model, 1)), np.zeros(1, anneal.ANNEALING)
    stored, numbers, table = np.zeros(1, np.int32), np.zeros(2, int), np.zeros((1, 1))
    flow_line = line.Line(np.zeros((2, 1, 1)), np.zeros((2, 1, 1, 1)), numbers, np.array([False]))
    nodes, shop = beam.new_nodes(flow_line, 1), hybrid.new_hybrid(table, np.ones(1, int))
    bank = loads.Bank(table, table.astype(int), np.zeros((1, 1, 1)), numbers)
    cells = completion.Cells(np.zeros(1, completion.CELL), table, table[0], table.astype(int), numbers)
    tasks = project.Project(*(np.zeros(1, kind) for kind in (project.TASK, project.ARC, project.DEMAND, int)))
    graph = new_graph(model)
    return [
        (anneal.anneal, (*common, annealing, stored, 0)),
        (decoder.anneal_order, (*common, annealing, decoder.new_decoder(model, numbers), 0)),
        (window.open_window, (model, state, annealing, numbers, 0, 0)),
        (exhaust.exhaust, (*common, exhaust.new_odometer(model), 0)),
        (line.iterate, (flow_line, line.new_greedy(flow_line, [0], 0), state.dice, 0)),
        (beam.deepen, (flow_line, beam.new_beam(flow_line, 1), nodes, 0, nodes, 0.0, False)),
        (hybrid.anneal_pivot, (shop, state.dice, 0)),
        (hybrid.anneal_stages, (shop, shop, state.dice, 0)),
        (tabu.search, (graph, tabu.new_tabu(graph), state.dice, 0)),
        (loads.rebuild, (bank, loads.new_rebuild(bank, [[0]]), state.dice, 0)),
        (
            one_machine.dynasearch,
            (one_machine.new_dynasearch(np.zeros(2, one_machine.TASK), numbers), state.dice, 0),
        ),
        (no_wait.shorten, (no_wait.new_tours(np.zeros((2, 2)), np.arange(2)), state.dice, 0)),
        (project.breed, (tasks, project.new_population(tasks, 1, 1), state.dice, 0.0, 0)),
        (completion.share_out, (cells, completion.new_sharing(cells, [[0]]), state.dice, 0.0, 0)),
    ]
