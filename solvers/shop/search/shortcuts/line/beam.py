"""Beam search on a line, growing job orders from both ends (Libralesso, Focke, Secardin and Jost, 2022)."""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.jit import inner, kernel
from solvers.compiled.permute import copy
from solvers.shop.search.shortcuts.line.greedy import Line, advance

IDLE_BY_GAP = 200
CHILD = record(guide=float, parent=int, side=int, place=int)


class Nodes(Bundle):
    """Part-orders. `placed[node, side]` jobs stand at each end of `order`; `free` and `work` are per machine."""

    order: Array
    placed: Array
    free: Array
    work: Array


class Beam(Bundle):
    """`times[side, machine, job]` and the rows per side are single precision, to price many jobs at once."""

    children: Array
    times: Array
    total: Array
    leaves: Array
    bounds: Array
    idle: Array
    setups: Array


def new_nodes(line: Line, width: int) -> Nodes:
    _, jobs, machines = line.times.shape
    order = np.empty((width, jobs), np.int32)
    order[0] = range(jobs)
    return Nodes(
        order, np.zeros((width, 2), int), np.zeros((width, 2, machines)), np.zeros((width, 2, machines))
    )


def new_beam(line: Line, width: int) -> Beam:
    _, jobs, machines = line.times.shape
    times = np.zeros((2, machines, -(-jobs // 16) * 16), np.float32)
    times[:, :, :jobs] = line.times.transpose(0, 2, 1)
    leaves, bounds, idle, setups = np.zeros((4, 2, times.shape[2]), np.float32)
    return Beam(np.zeros(width, CHILD), times, line.times.sum(axis=1), leaves, bounds, idle, setups)


@kernel
def deepen(
    line: Line, beam: Beam, parents: Nodes, count: int, nodes: Nodes, to_beat: float, by_gap: bool
) -> int:
    """Fill `nodes` with the best children of `count` parents; return how many there are.

    A child is judged by its bound and its idle time. The bound counts for more as the order grows or,
    with `by_gap`, as it nears the makespan to beat.
    """
    jobs, found = parents.order.shape[1], 0
    depth = (parents.placed[0, 0] + parents.placed[0, 1] + 1) / jobs
    # Setups and blocking are hardly seen by the bound, so there the idle time has to tell.
    idle_weight = 1.0 if len(line.groups) or line.blocking[0] else 0.02
    for parent in range(count):
        order = parents.order[parent]
        first = parents.placed[parent, 0]
        stop = jobs - parents.placed[parent, 1]
        side, fewest = 0, inf
        for tried in range(2):
            _price(line, beam, parents, parent, tried)
            promising = total = 0.0
            for place in range(first, stop):
                bound = beam.bounds[tried, order[place]]
                promising, total = promising + (bound < to_beat), total + min(bound, to_beat)
            # Branch at the end that leaves fewer children, or else higher bounds.
            breadth = promising - total / (to_beat * jobs + 1)
            if breadth < fewest:
                side, fewest = tried, breadth
        other_idle = 0.0
        for machine in range(parents.free.shape[2]):
            other_idle += 1 - parents.work[parent, 1 - side, machine] / (
                parents.free[parent, 1 - side, machine] + 1e-9
            )
        for place in range(first, stop):
            bound = beam.bounds[side, order[place]]
            idle, gap = beam.idle[side, order[place]] + other_idle, 1 - bound / to_beat
            guide = bound * (
                1 / gap + IDLE_BY_GAP * gap * idle if by_gap else depth + (1 - depth) * idle_weight * idle
            )
            if bound < to_beat and (found < len(beam.children) or guide < beam.children[0].guide):
                child = beam.children[_make_room(beam.children, found, guide)]
                child.guide, child.parent, child.side, child.place = guide, parent, side, place
                found = min(found + 1, len(beam.children))
    for node in range(found):
        _grow(line, parents, beam.children[node], nodes, node)
    return found


@inner
def _last_job(nodes: Nodes, node: int, side: int) -> int:
    placed, jobs = nodes.placed[node, side], nodes.order.shape[1]
    return int(nodes.order[node, jobs - placed if side else placed - 1] if placed else jobs)


@inner
def _price(line: Line, beam: Beam, nodes: Nodes, node: int, side: int) -> None:
    """For every job as the next at this end: a lower bound, and the machines' shares of idle time."""
    leaves, bounds, idle, setups = beam.leaves[side], beam.bounds[side], beam.idle[side], beam.setups[side]
    free, work, last = nodes.free[node], nodes.work[node], nodes.free.shape[2] - 1
    for job in range(len(leaves)):
        leaves[job] = bounds[job] = idle[job] = 0
    for machine in range(last + 1):
        if len(line.groups):
            table = line.setups[side, line.groups[_last_job(nodes, node, side)]]
            for job in range(nodes.order.shape[1]):
                setups[job] = table[line.groups[job], machine]
        times = beam.times[side, machine]
        ready = np.float32(free[side, machine])
        done = np.float32(work[side, machine])
        held = np.float32(free[side, machine + 1] if line.blocking[0] and machine < last else 0.0)
        mirrored = last - machine
        rest = np.float32(
            beam.total[side, machine] - done - work[1 - side, mirrored] + free[1 - side, mirrored]
        )
        for job in range(len(leaves)):
            leave = max(max(leaves[job], ready + setups[job]) + times[job], held)
            leaves[job], bounds[job] = leave, max(bounds[job], leave - times[job] + rest)
            idle[job] += np.float32(1) - (done + times[job]) / (leave + np.float32(1e-9))


@inner
def _make_room(heap: Array, size: int, guide: float) -> int:
    """The place for a child in a heap that has its worst on top, which goes if the heap is full."""
    place = size
    if size < len(heap):
        while place and heap[(place - 1) // 2].guide < guide:
            heap[place] = heap[(place - 1) // 2]
            place = (place - 1) // 2
        return place
    place = 0
    while 2 * place + 1 < size:
        below = 2 * place + 1
        below += below + 1 < size and heap[below + 1].guide > heap[below].guide
        if heap[below].guide <= guide:
            break
        heap[place], place = heap[below], below
    return place


@inner
def _grow(line: Line, parents: Nodes, child: Array, nodes: Nodes, node: int) -> None:
    parent, side, order = child.parent, child.side, nodes.order[node]
    copy(parents.order[parent], order)
    for end in range(2):
        nodes.placed[node, end] = parents.placed[parent, end] + (end == side)
        copy(parents.free[parent, end], nodes.free[node, end])
        copy(parents.work[parent, end], nodes.work[node, end])
    job = int(order[child.place])
    target = len(order) - nodes.placed[node, 1] if side else parents.placed[parent, 0]
    order[child.place], order[target] = order[target], job
    advance(
        line, side, parents.free[parent, side], _last_job(parents, parent, side), job, nodes.free[node, side]
    )
    for machine in range(nodes.work.shape[2]):
        nodes.work[node, side, machine] += line.times[side, job, machine]
