"""Tabu search on a critical path. Each move is priced by the longest path through what it shifts.

Within a block, which is a stretch of the path on one machine, the moves are N7 of Zhang, Li, Guan and Rao (2007).
Those to other machines are by Mastrolilli and Gambardella (2000).
"""

from math import inf

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import Dice, below
from solvers.compiled.jit import inner, kernel
from solvers.shop.calendar import EPS
from solvers.shop.search.shortcuts.job_shop.graph import INTO, Graph, lay_out, may_follow, may_precede, move
from solvers.shop.search.shortcuts.job_shop.stretch import EMPTY, alone, joined, longest_through

WALK = record(
    step=int, improved=int,  # the step that found the best
    span=float, best=float,
    tenure=int, machine_tenure=int,  # about how many steps a move may not be undone
    thrift=float,  # the weight of the work that another machine adds, beside the path's length
)  # fmt: skip
MOVE = record(operation=int, option=int, place=int, price=float, ties=int)
KEPT = record(option=int, rank=int, moment=float)
ALLOWED, FORBIDDEN = range(2)
PAIRS = 1 << 13
LEFT_BEHIND = 0.95
"""The weight of the path that closes up on the old machine. Below 1, the new place still breaks ties."""


class Tabu(Bundle):
    """`pairs` is a hash table of the steps until which one operation may not go ahead of another, and `options`
    has the same for changing machines again. `best` is by operation; a `moment` is halfway through its slack.
    """

    walk: Array
    moves: Array
    pairs: Array
    options: Array
    best: Array


def new_tabu(graph: Graph) -> Tabu:
    walk = np.zeros(1, WALK)
    walk["best"] = inf
    pairs, options = np.zeros(PAIRS, np.int32), np.zeros(len(graph.options), np.int32)
    return Tabu(walk, np.zeros(2, MOVE), pairs, options, np.zeros(len(graph.order), KEPT))


@kernel
def search(graph: Graph, tabu: Tabu, dice: Dice, steps: int) -> None:
    """A new `tabu` starts from the graph's order and options. When all moves are forbidden, any one is made."""
    walk, moves = tabu.walk[0], tabu.moves
    if walk.best == inf:
        lay_out(graph)
    last = _note(graph, tabu, dice)
    for _ in range(steps):
        walk.step += 1
        for kind in range(len(moves)):
            moves[kind].price, moves[kind].ties = inf, 0
        _try_path(graph, tabu, dice, last)
        chosen = moves[ALLOWED if moves[ALLOWED].ties else FORBIDDEN]
        if chosen.ties:
            _forbid_return(graph, tabu, dice, chosen)
            move(graph, chosen.operation, chosen.option, chosen.place)
        last = _note(graph, tabu, dice)


@inner
def _note(graph: Graph, tabu: Tabu, dice: Dice) -> int:
    """Keep the schedule if it is the best. Returns one of the operations that end it."""
    walk, nodes, span, last, ties = tabu.walk[0], graph.nodes, -1.0, 0, 0
    for job in range(len(graph.finals)):
        operation = graph.finals[job]
        end = nodes[operation].end + nodes[operation].wait
        if end >= span:
            span, ties = end, ties + 1 if end == span else 1
            if ties == 1 or below(dice, ties) == 0:
                last = operation
    walk.span = span
    if span < walk.best - EPS:
        walk.best, walk.improved = span, walk.step
        for operation in range(len(tabu.best)):
            node, kept = nodes[operation], tabu.best[operation]
            kept.option, kept.rank, kept.moment = node.option, node.rank, node.end - node.tail
    return last


@inner
def _try_path(graph: Graph, tabu: Tabu, dice: Dice, operation: int) -> None:
    """Back from its last operation. Where two critical paths meet, either is taken."""
    nodes, none = graph.nodes, len(graph.order)
    last = nodes[operation].place
    while operation != none:
        node = nodes[operation]
        for option in range(node.first, node.stop):
            if option != node.option:
                _try_machine(graph, tabu, dice, operation, option)
        free = nodes[node.previous].end
        if node.previous != none and (free > node.ready or (free == node.ready and below(dice, 2) == 0)):
            operation = node.previous
            continue
        if node.place < last:
            _try_block(graph, tabu, dice, node.place, last)
        operation = _feeder(graph, operation)
        last = nodes[operation].place


@inner
def _feeder(graph: Graph, operation: int) -> int:
    """The operation that its job's arrival waits for."""
    node = graph.nodes[operation]
    if node.linked:
        for row in range(graph.link_rows[INTO, operation], graph.link_rows[INTO, operation + 1]):
            link = graph.links[INTO, row]
            if graph.nodes[link.other].end + graph.nodes[link.other].wait + link.wait == node.ready:
                return int(link.other)
    return int(node.before)


@inner
def _try_block(graph: Graph, tabu: Tabu, dice: Dice, first: int, last: int) -> None:
    """The path only gets shorter if another operation comes to one of the block's ends, and has time to gain there."""
    nodes, sequences = graph.nodes, graph.sequences
    front, back = nodes[sequences[first]], nodes[sequences[last]]
    if front.ready > 0:
        between, free = EMPTY, nodes[front.previous].end
        for place in range(first + 1, last + 1):
            node = nodes[sequences[place]]
            following = nodes[node.next].tail
            price = longest_through(joined(joined(alone(node), alone(front)), between), free, following)
            _consider(graph, tabu, dice, sequences[place], node.option, first, price)
            between = joined(between, alone(node))
            if place > first + 1:
                price = longest_through(joined(between, alone(front)), free, following)
                _consider(graph, tabu, dice, sequences[first], front.option, place, price)
    if back.rest > 0:
        between, following = EMPTY, nodes[back.next].tail
        for place in range(last - 1, first - (front.ready == 0), -1):
            node = nodes[sequences[place]]
            free = nodes[node.previous].end
            price = longest_through(joined(between, joined(alone(back), alone(node))), free, following)
            _consider(graph, tabu, dice, sequences[place], node.option, last, price)
            between = joined(alone(node), between)
            if place < last - 1:
                price = longest_through(joined(alone(back), between), free, following)
                _consider(graph, tabu, dice, sequences[last], back.option, place, price)


@inner
def _try_machine(graph: Graph, tabu: Tabu, dice: Dice, operation: int, option: int) -> None:
    """The best place is after all that end before the job arrives, and before all whose tails are short."""
    nodes, sequences, node, other = (
        graph.nodes,
        graph.sequences,
        graph.nodes[operation],
        graph.options[option],
    )
    lane, rest = graph.lanes[other.machine], node.rest - node.wait + other.wait
    extra = other.time + tabu.walk[0].thrift * (other.time - node.time)
    if node.ready + extra + rest > tabu.moves[ALLOWED].price:
        return
    place, size = lane.first, lane.stop - lane.first + 1
    while size > 1:
        half = size >> 1
        place, size = place + half * (nodes[sequences[place + half - 1]].end <= node.ready), size - half
    while True:
        free, following = nodes[sequences[place - 1]].end, nodes[sequences[place]].tail
        price = max(node.ready, free) + extra + max(rest, following)
        price += LEFT_BEHIND * max(0.0, nodes[node.previous].end + nodes[node.next].tail - price)
        _consider(graph, tabu, dice, operation, option, place, price)
        if following <= rest:
            return
        place += 1


@inner
def _consider(
    graph: Graph, tabu: Tabu, dice: Dice, operation: int, option: int, place: int, price: float
) -> None:
    if price <= tabu.moves[ALLOWED].price:
        _weigh(graph, tabu, dice, operation, option, place, price)


@inner
def _weigh(
    graph: Graph, tabu: Tabu, dice: Dice, operation: int, option: int, place: int, price: float
) -> None:
    """A forbidden move is allowed if it promises a new best."""
    walk, node, sequences = tabu.walk[0], graph.nodes[operation], graph.sequences
    forbidden = False
    if option != node.option:
        possible = may_follow(graph, operation, sequences[place - 1]) and may_precede(
            graph, operation, sequences[place]
        )
        forbidden = tabu.options[option] > walk.step
    elif place > node.place:
        possible = may_follow(graph, operation, sequences[place])
        for passed in range(node.place + 1, place + 1):
            forbidden |= tabu.pairs[_pair(sequences[passed], operation)] > walk.step
    else:
        possible = may_precede(graph, operation, sequences[place])
        for passed in range(place, node.place):
            forbidden |= tabu.pairs[_pair(operation, sequences[passed])] > walk.step
    if not possible:
        return
    forbidden = forbidden and (option != node.option or price >= walk.best - EPS)
    chosen = tabu.moves[FORBIDDEN if forbidden else ALLOWED]
    chosen.ties = chosen.ties + 1 if forbidden or price == chosen.price else 1
    if chosen.ties == 1 or below(dice, chosen.ties) == 0:
        chosen.operation, chosen.option, chosen.place, chosen.price = operation, option, place, price


@inner
def _forbid_return(graph: Graph, tabu: Tabu, dice: Dice, chosen: Array) -> None:
    walk, node = tabu.walk[0], graph.nodes[chosen.operation]
    if chosen.option != node.option:
        until = walk.step + walk.machine_tenure // 2 + below(dice, walk.machine_tenure)
        for option in range(node.first, node.stop):
            tabu.options[option] = until
        return
    until = walk.step + 2 + below(dice, 2 * walk.tenure)
    for passed in range(node.place + 1, chosen.place + 1):
        tabu.pairs[_pair(chosen.operation, graph.sequences[passed])] = until
    for passed in range(chosen.place, node.place):
        tabu.pairs[_pair(graph.sequences[passed], chosen.operation)] = until


@inner
def _pair(ahead: int, behind: int) -> int:
    return (ahead * 5063 + behind) & (PAIRS - 1)
