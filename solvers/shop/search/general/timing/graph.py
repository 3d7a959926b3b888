"""Which operations wait for which: on a machine, along a route, and through links."""

from math import inf

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.heap import push
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.state import State, earlier, is_head, last_of, later
from solvers.shop.search.general.timing.tolls import charge_toll

FINISHED = -1


@inner
def branches(model: Model, operation: int, downstream: int) -> int:
    """How many followers it has."""
    job = model.jobs[model.operations[operation].job]
    return 2 if downstream != NONE else int(1 + job.stop_follower - job.first_follower)


@inner
def follower(model: Model, state: State, operation: int, downstream: int, branch: int) -> int:
    """The next on its machine, and then on its route or else through each link. It may be a head, or skipped."""
    if branch == 0:
        return int(state.slots[operation].next)
    if downstream != NONE:
        return downstream
    return int(model.followers[model.jobs[model.operations[operation].job].first_follower + branch - 1])


@inner
def depth_ahead(model: Model, state: State, operation: int, upstream: int) -> float:
    """The greatest depth of what an operation waits for. A head's is -1."""
    slots, step = state.slots, model.operations[operation]
    depth = max(slots[slots[operation].previous].depth, -1.0 if upstream == NONE else slots[upstream].depth)
    for row in range(step.first_link, step.stop_link):
        depth = max(depth, slots[last_of(model, state, model.links[row].job)].depth)
    return float(depth)


@inner
def sort_tangle(model: Model, state: State) -> bool:
    """Put a trial's stale operations in an order for timing; false if some wait for each other in a circle.

    Depths give that order, except up to the deepest operation that a move has put ahead of a shallower one.
    Whatever a change reaches up to there is sorted, the last first, and the other stale operations are queued.
    """
    trial, slots = state.trial[0], state.slots
    trial.tangled, trial.walks = -1.0, trial.walks + 1
    for sorting in range(2):
        for entry in range(trial.logged):
            operation = state.log[entry].operation
            slot = slots[operation]
            if not slot.stale or slot.machine == NONE or is_head(model, operation):
                continue
            if not sorting:
                if slot.depth == inf:
                    charge_toll(model, state, operation)
                    continue
                ahead = depth_ahead(model, state, operation, earlier(model, state, operation))
                trial.tangled = max(trial.tangled, ahead if ahead >= slot.depth else -1.0)
            elif trial.tangled < slot.depth < inf:
                push(state, operation, slot.depth)
                trial.unsettled += slot.timed_as == NONE
            elif slot.depth < inf and state.walk[operation].seen != trial.walks:
                trial.sorted = _walk_from(model, state, operation, trial.tangled, trial.sorted)
            if trial.sorted == NONE or trial.tangled == inf:
                return False
    return True


@inner
def _walk_from(model: Model, state: State, start: int, deepest: float, count: int) -> int:
    """Depth first. An operation is sorted once all that follows it is."""
    walk, path, number, length = state.walk, state.path, state.trial[0].walks, 1
    path[0], walk[start].seen, walk[start].branch = start, number, 0
    while length:
        operation = path[length - 1]
        downstream, branch = later(model, state, operation), walk[operation].branch
        if branch == branches(model, operation, downstream):
            state.sorted[count], walk[operation].branch = operation, FINISHED
            count, length = count + 1, length - 1
            continue
        other, walk[operation].branch = follower(model, state, operation, downstream, branch), branch + 1
        if is_head(model, other) or state.slots[other].machine == NONE or state.slots[other].depth > deepest:
            continue
        if walk[other].seen != number:
            path[length], walk[other].seen, walk[other].branch = other, number, 0
            length += 1
        elif walk[other].branch != FINISHED:
            return NONE
    return count
