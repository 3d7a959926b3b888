"""The compiled twin of `ledger`. Bookings are taken back in the reverse of their order."""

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
def book_turn(model: Model, state: State, turn: Array) -> None:
    if turn.crewing != NONE:
        crewing = model.crewings[turn.crewing]
        for line in range(model.rules[0].lines):
            moments = turn.setup_start[line], turn.set_up[line], turn.start[line], turn.end[line]
            _book(model, state, crewing.setup, crewing.run, crewing.setup_clock, moments[0], moments[1], line)
            _book(
                model, state, crewing.between, crewing.stop, crewing.run_clock, moments[1], moments[2], line
            )
            _book(model, state, crewing.run, crewing.between, crewing.run_clock, moments[2], moments[3], line)
    turn.bookings = state.trial[0].bookings


@inner
def take_back(state: State, bookings: int) -> None:
    """Leave only the first so many."""
    trial, edges = state.trial[0], state.edges
    while trial.bookings > bookings:
        trial.bookings -= 1
        booking = state.bookings[trial.bookings]
        lane = state.lanes[booking.lane]
        for place in range(booking.first, booking.stop):
            edges[place].load -= booking.amount
        if booking.cut_stop:
            _join(state, lane, booking.stop)
        if booking.cut_first:
            _join(state, lane, booking.first)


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
            last = start
    return min(last, NEVER)


@inner
def _book(
    model: Model, state: State, first: int, stop: int, clock: int, start: float, end: float, line: int
) -> None:
    for row in range(first, stop if start + EPS < end < NEVER else first):
        hand = model.hands[row]
        if model.resources[hand.resource].is_tool or model.calendars[clock] == NONE:
            _add(state, 3 * hand.resource + line, hand.amount, start, end)
            continue
        index = stretch_at(model, state, clock, start)
        while model.stretches[index].opens < end - EPS:
            since, closes = max(start, model.stretches[index].opens), model.stretches[index].closes
            _add(state, 3 * hand.resource + line, hand.amount, since, min(end, closes))
            index += 1


@inner
def _add(state: State, number: int, amount: float, start: float, end: float) -> None:
    trial, lane = state.trial[0], state.lanes[number]
    if lane.stop + 2 > lane.limit or trial.bookings == len(state.bookings):
        trial.overbooked = True
        return
    booking, size = state.bookings[trial.bookings], lane.stop
    booking.lane, booking.amount, booking.first = number, amount, _cut(state, lane, start)
    booking.cut_first, size = lane.stop > size, lane.stop
    booking.stop = _cut(state, lane, end)
    booking.cut_stop = lane.stop > size
    for place in range(booking.first, booking.stop):
        state.edges[place].load += amount
    trial.bookings += 1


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
