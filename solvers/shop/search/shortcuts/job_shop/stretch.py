"""Operations that follow one another on a machine, summed up so that any reordering is priced in constant time."""

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner

Stretch = tuple[float, float, float, float]
"""The longest paths that enter and leave it: both by the machine, by a route and then the machine, the reverse,
and both by routes."""

EMPTY = (0.0, 0.0, 0.0, 0.0)


@inner
def alone(node: Array) -> Stretch:
    return node.time, node.ready + node.time, node.time + node.rest, node.ready + node.time + node.rest


@inner
def joined(one: Stretch, other: Stretch) -> Stretch:
    work, end, tail, inside = one
    other_work, other_end, other_tail, other_inside = other
    return (
        work + other_work,
        max(end + other_work, other_end),
        max(tail, work + other_tail),
        max(max(inside, other_inside), end + other_tail),
    )


@inner
def longest_through(stretch: Stretch, free: float, following: float) -> float:
    """On a machine that is free from that moment, and whose next operation has that tail."""
    work, end, tail, inside = stretch
    return max(max(inside, free + tail), max(end, free + work) + following)
