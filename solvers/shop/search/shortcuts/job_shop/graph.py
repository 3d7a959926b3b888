"""A schedule as a graph of operations, with the longest paths to and from each."""

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import Model

Index = np.int32
NODE = record(
    end=float,
    tail=float,  # the longest path from its start
    ready=float,  # when its job arrives
    rest=float,  # the longest path from its end, along its route and links
    time=float, wait=float, release=float,
    before=Index, after=Index,  # on its route
    previous=Index, next=Index,  # on its machine
    option=Index, machine=Index,
    place=Index,  # in `sequences`
    rank=Index,  # in `order`
    first=Index, stop=Index,  # its options
    linked=bool, marked=bool,
)  # fmt: skip
OPTION = record(machine=int, time=float, wait=float)
ARC = record(other=int, wait=float)
LANE = record(first=int, stop=int)
INTO, OUT_OF = range(2)


class Graph(Bundle):
    """The last node stands for no operation, and takes no time. Every arc leads forward in `order`.

    `links[side]` has each operation's arcs, from `link_rows[side, operation]` on. Each of `lanes` is a machine's
    range of `sequences`, with no operation just outside it. `finals` are the jobs' last operations.
    """

    nodes: Array
    options: Array
    order: Array
    lanes: Array
    sequences: Array
    links: Array
    link_rows: Array
    finals: Array
    held: Array


def new_graph(model: Model) -> Graph:
    """Moments count from now."""
    jobs, count = model.jobs, len(model.operations)
    nodes, finals = np.zeros(count + 1, NODE), jobs["stop"] - 1
    real = nodes[:count]
    real["before"], real["after"] = np.arange(count) - 1, np.arange(count) + 1
    real["before"][jobs["first"]] = real["after"][finals] = count
    real["release"][jobs["first"]] = np.maximum(0, jobs["release"] - model.rules["now"])
    real["first"], real["stop"] = model.operations["first"], model.operations["stop"]

    options, lanes = np.zeros(len(model.options), OPTION), np.zeros(len(model.machines), LANE)
    options["machine"], options["wait"] = model.options["machine"], model.options["wait"]
    options["time"] = model.options["run"][:, 0]
    room = np.bincount(options["machine"], minlength=len(lanes)) + 2
    lanes["first"] = np.cumsum(room) - room + 1

    ends = model.links["operation"], finals[model.links["job"]]
    links, link_rows = np.zeros((2, len(model.links)), ARC), np.zeros((2, count + 1), int)
    for side in (INTO, OUT_OF):
        rows = np.argsort(ends[side], kind="stable")
        links["other"][side], links["wait"][side] = ends[1 - side][rows], model.links["wait"][rows]
        link_rows[side] = np.searchsorted(ends[side][rows], np.arange(count + 1))
        real["linked"][ends[side]] = True
    order, held = np.zeros((2, count), Index)
    return Graph(nodes, options, order, lanes, np.zeros(room.sum(), Index), links, link_rows, finals, held)


@inner
def lay_out(graph: Graph) -> None:
    """Build the sequences from `order` and each node's option, and time them."""
    none = len(graph.order)
    for machine in range(len(graph.lanes)):
        lane = graph.lanes[machine]
        lane.stop = lane.first
        graph.sequences[lane.first - 1] = graph.sequences[lane.first] = none
    for rank in range(none):
        operation = graph.order[rank]
        node = graph.nodes[operation]
        node.rank = rank
        _put(graph, operation, node.option, graph.lanes[graph.options[node.option].machine].stop)
    _retime(graph, 0, none - 1)


@inner
def move(graph: Graph, operation: int, option: int, place: int) -> None:
    """To that place in the sequences without it. The move must not close a circle."""
    nodes, node, none = graph.nodes, graph.nodes[operation], len(graph.order)
    _take(graph, operation)
    _put(graph, operation, option, place)
    rank = reach = node.rank
    if node.previous != none and nodes[node.previous].rank > rank:
        reach = nodes[node.previous].rank
    elif node.next != none and nodes[node.next].rank < rank:
        reach = nodes[node.next].rank
    _reorder(graph, rank, reach)
    _retime(graph, min(rank, reach), max(rank, reach))


@inner
def _take(graph: Graph, operation: int) -> None:
    nodes, sequences, node = graph.nodes, graph.sequences, graph.nodes[operation]
    lane = graph.lanes[node.machine]
    nodes[node.previous].next, nodes[node.next].previous = node.next, node.previous
    for place in range(node.place, lane.stop):
        sequences[place] = sequences[place + 1]
        nodes[sequences[place]].place = place
    lane.stop -= 1


@inner
def _put(graph: Graph, operation: int, option: int, place: int) -> None:
    nodes, sequences, node, chosen = (
        graph.nodes,
        graph.sequences,
        graph.nodes[operation],
        graph.options[option],
    )
    lane = graph.lanes[chosen.machine]
    lane.stop += 1
    for later in range(lane.stop, place, -1):
        sequences[later] = sequences[later - 1]
        nodes[sequences[later]].place = later
    sequences[place], node.place, node.option = operation, place, option
    node.machine, node.time, node.wait = chosen.machine, chosen.time, chosen.wait
    node.previous, node.next = sequences[place - 1], sequences[place + 1]
    nodes[node.previous].next = nodes[node.next].previous = operation


@inner
def _reorder(graph: Graph, start: int, reach: int) -> None:
    """Carry the operation at one rank past that at another, along with all between that has to stay beyond it."""
    nodes, order, forward = graph.nodes, graph.order, reach > start
    step, side, count, free = 1 if forward else -1, INTO if forward else OUT_OF, 0, start
    for distance in range(abs(reach - start) + 1):
        operation = order[start + step * distance]
        node = nodes[operation]
        along, beside = (node.before, node.previous) if forward else (node.after, node.next)
        marked = (distance == 0) | nodes[along].marked | nodes[beside].marked
        if node.linked:
            for row in range(graph.link_rows[side, operation], graph.link_rows[side, operation + 1]):
                marked |= nodes[graph.links[side, row].other].marked
        # Both are written and one is kept, which is quicker than a branch that cannot be predicted.
        node.marked, node.rank, order[free], graph.held[count] = marked, free, operation, operation
        count, free = count + marked, free + step * (1 - marked)
    for row in range(count):
        order[free], node = graph.held[row], nodes[graph.held[row]]
        node.marked, node.rank = False, free
        free += step


@inner
def _retime(graph: Graph, first: int, last: int) -> None:
    """After a change between these ranks."""
    nodes, order, links, rows = graph.nodes, graph.order, graph.links, graph.link_rows
    for rank in range(first, len(order)):
        operation = order[rank]
        node = nodes[operation]
        ready = node.release + nodes[node.before].wait + nodes[node.before].end
        if node.linked:
            for row in range(rows[INTO, operation], rows[INTO, operation + 1]):
                source = nodes[links[INTO, row].other]
                ready = max(ready, source.end + source.wait + links[INTO, row].wait)
        node.ready, node.end = ready, max(ready, nodes[node.previous].end) + node.time
    for rank in range(last, -1, -1):
        operation = order[rank]
        node = nodes[operation]
        rest = nodes[node.after].tail
        if node.linked:
            for row in range(rows[OUT_OF, operation], rows[OUT_OF, operation + 1]):
                rest = max(rest, links[OUT_OF, row].wait + nodes[links[OUT_OF, row].other].tail)
        node.rest = rest = rest + node.wait
        node.tail = max(rest, nodes[node.next].tail) + node.time


@inner
def may_follow(graph: Graph, operation: int, other: int) -> bool:
    """Whether it is certain that no path leads to the other from the operation's route or links."""
    node, ahead = graph.nodes[operation], graph.nodes[other]
    if other == len(graph.order) or node.rest < ahead.tail:
        return True
    after = graph.nodes[node.after]
    return bool(not node.linked and node.after != other and after.tail < ahead.tail + after.time)


@inner
def may_precede(graph: Graph, operation: int, other: int) -> bool:
    """Whether it is certain that no path leads from the other to the operation's route or links."""
    node, behind = graph.nodes[operation], graph.nodes[other]
    if other == len(graph.order) or node.ready < behind.end:
        return True
    before = graph.nodes[node.before]
    return bool(not node.linked and node.before != other and before.end < behind.end + before.time)
