"""A binary heap of operations, the least key first."""

from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.state import State


@inner
def push(state: State, operation: int, key: float) -> None:
    queue, place = state.queue, state.trial[0].queued
    state.trial[0].queued += 1
    while place and queue[(place - 1) >> 1].key > key:
        queue[place] = queue[(place - 1) >> 1]
        place = (place - 1) >> 1
    queue[place].key, queue[place].operation = key, operation


@inner
def pop(state: State) -> int:
    state.trial[0].queued -= 1
    queue, count, place = state.queue, state.trial[0].queued, 0
    first, key = queue[0].operation, queue[count].key
    while 2 * place + 1 < count:
        child = 2 * place + 1
        child += child + 1 < count and queue[child + 1].key < queue[child].key
        if queue[child].key >= key:
            break
        queue[place], place = queue[child], child
    queue[place] = queue[count]
    return int(first)
