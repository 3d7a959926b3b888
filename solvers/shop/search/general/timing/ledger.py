"""The compiled twin of `ledger`."""

from math import inf

from solvers.compiled.bundle import Array
from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.resources import SPARE
from solvers.shop.search.general.timing.clocks import stretch_at
from solvers.shop.search.general.timing.model import NEVER, NONE, Model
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


@inner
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
    for number in range(len(state.lanes)):
        lane = state.lanes[number]
        lane.stop, lane.cursor = lane.first + 2, lane.first
        state.edges[lane.first].moment, state.edges[lane.first + 1].moment = -inf, inf


@inner
def _shortage(model: Model, state: State, hand: Array, start: float, end: float, line: int) -> float:
    resource, edges, last = model.resources[hand.resource], state.edges, 0.0
    place = _edge_at(state, state.lanes[3 * hand.resource + line], start + EPS)
    level = 0 if resource.steady else _level_at(model, state, hand.resource, start)
    count, until = resource.count, inf
    while start < end - EPS:
        while edges[place + 1].moment <= start + EPS:
            place += 1
        if not resource.steady:
            while model.levels[level].until <= start + EPS:
                level += 1
            count, until = model.levels[level].count, model.levels[level].until
        start = min(until, edges[place + 1].moment)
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
    if lane.stop + 2 > lane.limit:
        state.trial[0].overbooked = True
        return
    first, stop = _cut(state, lane, start), _cut(state, lane, end)
    for place in range(first, stop):
        state.edges[place].load += amount
    _join(state, lane, stop)
    if first < stop:
        _join(state, lane, first)


@inner
def _cut(state: State, lane: Array, moment: float) -> int:
    """The edge at a moment, which is made if there is none."""
    edges, place = state.edges, _edge_at(state, lane, moment + EPS)
    if edges[place].moment >= moment - EPS:
        return place
    for later in range(lane.stop, place, -1):
        edges[later] = edges[later - 1]
    edges[place + 1].moment, lane.stop = moment, lane.stop + 1
    return place + 1


@inner
def _join(state: State, lane: Array, place: int) -> None:
    """Remove an edge at which nothing changes."""
    if abs(state.edges[place].load - state.edges[place - 1].load) < SPARE:
        lane.stop -= 1
        for later in range(place, lane.stop):
            state.edges[later] = state.edges[later + 1]


@inner
def _edge_at(state: State, lane: Array, moment: float) -> int:
    """The last edge up to a moment."""
    edges, place = state.edges, min(lane.cursor, lane.stop - 2)
    while edges[place].moment > moment:
        place -= 1
    while edges[place + 1].moment <= moment:
        place += 1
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
