"""The compiled twin of `ledger`, with a linked list of edges for each resource and timeline."""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.resources import SPARE
from solvers.shop.search.general.timing.clocks import stretch_at
from solvers.shop.search.general.timing.model import NEVER, NONE, CrewedModel, Model
from solvers.shop.search.general.timing.state import State


@inner
def last_clash(
    model: Model, state: State, first: int, stop: int, clock: int, start: float, end: float, line: int
) -> float:
    """Up to when too little is free for this range of hands, in work from `start` to `end`; or 0."""
    until = 0.0
    for row in range(first, stop if end < NEVER else first):
        hand = model.hands[row]
        if model.resources[hand.resource].is_tool or model.calendars[clock] == NONE:
            until = max(until, _shortage(model, state, hand, start, end, line))
            continue
        index = stretch_at(model, state, clock, start)
        while model.stretches[index].opens < end:
            since, closes = max(start, model.stretches[index].opens), model.stretches[index].closes
            until, index = max(until, _shortage(model, state, hand, since, min(end, closes), line)), index + 1
    return until


@inner
def wages(model: Model, state: State, first: int, stop: int, clock: int, start: float, end: float) -> float:
    """The mean cost rate of this range of hands."""
    total = 0.0
    for row in range(first, stop):
        hand = model.hands[row]
        resource = model.resources[hand.resource]
        if resource.one_rate or end >= NEVER:
            total += hand.amount * resource.rate
            continue
        paid, worked, moment = 0.0, 0.0, start
        while moment < end - EPS:
            until = end
            if model.calendars[clock] != NONE:
                stretch = model.stretches[stretch_at(model, state, clock, moment)]
                moment, until = max(moment, stretch.opens), min(end, stretch.closes)
            level = model.levels[_level_at(model, state, hand.resource, moment)]
            until = max(moment, min(until, level.until))
            paid, worked, moment = paid + level.rate * (until - moment), worked + until - moment, until
        total += hand.amount * paid / worked if worked else 0.0
    return total


@inner_for(CrewedModel)
def book_turn(model: Model, state: State, turn: Array, sign: float) -> None:
    """A `sign` of -1 takes it back."""
    for line in range(0 if turn.crewing == NONE else model.rules[0].lines):
        who, set_up, start = model.crewings[turn.crewing], turn.set_up[line], turn.start[line]
        _book(model, state, who.setup, who.run, who.setup_clock, turn.setup_start[line], set_up, line, sign)
        _book(model, state, who.between, who.stop, who.run_clock, set_up, start, line, sign)
        _book(model, state, who.run, who.between, who.run_clock, start, turn.end[line], line, sign)


@inner
def book_up_to(model: Model, state: State, count: int) -> None:
    """Have the ledger hold the first so many of the kept turns, and none of a trial's."""
    trial = state.trial[0]
    for place in range(trial.tried - 1, trial.first_turn - 1, -1):
        book_turn(model, state, state.tried[place], -1.0)
    for place in range(trial.booked - 1, count - 1, -1):
        book_turn(model, state, state.turns[place], -1.0)
    for place in range(trial.booked, count):
        book_turn(model, state, state.turns[place], 1.0)
    trial.booked = trial.first_turn = trial.tried = count


@inner
def empty_ledger(state: State) -> None:
    trial = state.trial[0]
    trial.turns = trial.booked = trial.first_turn = trial.tried = trial.lifted = 0
    trial.overbooked = False
    trial.edges, trial.spare = 2 * len(state.lanes), NONE
    for number in range(len(state.lanes)):
        first, last = state.edges[2 * number], state.edges[2 * number + 1]
        first.moment, first.next, last.moment, last.previous = -inf, 2 * number + 1, inf, 2 * number
        state.lanes[number].cursor = 2 * number


@inner
def _shortage(model: Model, state: State, hand: Array, start: float, end: float, line: int) -> float:
    resource, edges, last = model.resources[hand.resource], state.edges, 0.0
    place = _edge_at(state, state.lanes[3 * hand.resource + line], start + EPS)
    level = 0 if resource.steady else _level_at(model, state, hand.resource, start)
    count, until = resource.count, inf
    while start < end - EPS:
        while edges[edges[place].next].moment <= start + EPS:
            place = edges[place].next
        if not resource.steady:
            while model.levels[level].until <= start + EPS:
                level += 1
            count, until = model.levels[level].count, model.levels[level].until
        start = min(until, edges[edges[place].next].moment)
        if 0 < count < edges[place].load + hand.amount - SPARE:
            last, state.request[0].clashed = start, True
    return min(last, NEVER)


@inner
def _book(
    model: Model,
    state: State,
    first: int,
    stop: int,
    clock: int,
    start: float,
    end: float,
    line: int,
    sign: float,
) -> None:
    for row in range(first, stop if start + EPS < end < NEVER else first):
        hand = model.hands[row]
        lane = state.lanes[3 * hand.resource + line]
        if model.resources[hand.resource].is_tool or model.calendars[clock] == NONE:
            _add(state, lane, sign * hand.amount, start, end)
            continue
        index = stretch_at(model, state, clock, start)
        while model.stretches[index].opens < end - EPS:
            since, closes = max(start, model.stretches[index].opens), model.stretches[index].closes
            _add(state, lane, sign * hand.amount, since, min(end, closes))
            index += 1


@inner
def _add(state: State, lane: Array, amount: float, start: float, end: float) -> None:
    if state.trial[0].edges + 2 > len(state.edges):
        state.trial[0].overbooked = True
        return
    first, stop = _cut(state, lane, start), _cut(state, lane, end)
    place = first
    while place != stop:
        state.edges[place].load += amount
        place = state.edges[place].next
    _join(state, lane, stop)
    if first != stop:
        _join(state, lane, first)


@inner
def _cut(state: State, lane: Array, moment: float) -> int:
    """The edge at a moment, which is made if there is none."""
    trial, edges, place = state.trial[0], state.edges, _edge_at(state, lane, moment + EPS)
    if edges[place].moment >= moment - EPS:
        return place
    new = trial.spare
    if new == NONE:
        new, trial.edges = trial.edges, trial.edges + 1
    else:
        trial.spare = edges[new].next
    edge, before = edges[new], edges[place]
    edge.moment, edge.load, edge.previous, edge.next = moment, before.load, place, before.next
    edges[before.next].previous = new
    before.next = new
    return int(new)


@inner
def _join(state: State, lane: Array, place: int) -> None:
    """Remove an edge at which nothing changes."""
    trial, edge = state.trial[0], state.edges[place]
    if abs(edge.load - state.edges[edge.previous].load) < SPARE:
        state.edges[edge.previous].next, state.edges[edge.next].previous = edge.next, edge.previous
        lane.cursor, edge.next, trial.spare = edge.previous, trial.spare, place


@inner
def _edge_at(state: State, lane: Array, moment: float) -> int:
    """The last edge up to a moment."""
    edges, place = state.edges, lane.cursor
    while edges[place].moment > moment:
        place = edges[place].previous
    while edges[edges[place].next].moment <= moment:
        place = edges[place].next
    lane.cursor = place
    return int(place)


@inner
def _level_at(model: Model, state: State, resource: int, moment: float) -> int:
    lane, levels, first = state.lanes[3 * resource], model.levels, model.resources[resource].first
    level = max(first, lane.level)
    while level > first and levels[level - 1].until > moment + EPS:
        level -= 1
    while levels[level].until <= moment + EPS:
        level += 1
    lane.level = level
    return int(level)
