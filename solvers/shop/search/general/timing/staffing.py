"""Where an option with needs fits, and with whom. What is asked for is in the state's `request`."""

from math import inf

from solvers.compiled.jit import inner, inner_for
from solvers.shop.calendar import EPS
from solvers.shop.plant import MISSED, ON_TIME
from solvers.shop.search.general.timing.clocks import by_the_clock, worked
from solvers.shop.search.general.timing.holds import run_delay
from solvers.shop.search.general.timing.ledger import last_clash, wages
from solvers.shop.search.general.timing.model import COST, NONE, CrewedModel, Model
from solvers.shop.search.general.timing.runs import first_fit, not_to_starve, stopped
from solvers.shop.search.general.timing.state import State


@inner_for(CrewedModel, otherwise=(0, 0.0, 0.0))
def staff(model: Model, state: State, option: int, line: int) -> tuple[int, float, float]:
    """The run's clock, its start by that clock, and its length. The moments are left in the state's `turn`.

    The other timelines follow the likely one, and later rounds the first.
    A listed crewing counts as chosen only if it is not the default.
    """
    choice, turn, request = model.options[option], state.turn[0], state.request[0]
    slot, step = state.slots[choice.operation], model.operations[choice.operation]
    first, stop = choice.first_crewing, choice.first_crewing + choice.crewings
    is_settled = line > 0 or state.trial[0].again
    is_given = (slot.chosen or is_settled) and first <= slot.crewing < stop
    best = slot.crewing if is_given else first
    tried, start, run, request.clashed = NONE, 0.0, 0.0, False
    if not is_settled and choice.crewings > 1 and (state.trial[0].listed or not is_given):
        soonest, least, before = first, inf, inf
        for crewing in range(first, stop):
            tried, (start, run) = crewing, _place(model, state, option, crewing, 0, before)
            rank = turn.end[0] + MISSED * (step.pinned and turn.start[0] > step.start + ON_TIME)
            if crewing == best and is_given:
                is_given = rank <= state.deadlines[choice.operation]
            if rank < least - ON_TIME:
                soonest, least, before = crewing, rank, inf if step.pinned or is_given else rank
        is_given = is_given and best != soonest
        best = best if is_given else soonest
    if tried != best or turn.end[line] == inf:
        start, run = _place(model, state, option, best, line, inf)
    if not is_settled:
        slot.chosen = is_given and choice.crewings > 1
    slot.crewing = turn.crewing = best
    who, rules = model.crewings[best], model.rules[0]
    setting = wages(
        model, state, who.setup, who.run, who.setup_clock, turn.setup_start[line], turn.set_up[line]
    )
    running = wages(model, state, who.run, who.between, who.run_clock, turn.start[line], turn.end[line])
    slot.share[COST] += rules.line_weights[line] * rules.hours * (setting * request.setup + running * run)
    return who.run_clock, start, run


@inner
def _place(
    model: Model, state: State, option: int, crewing: int, line: int, before: float
) -> tuple[float, float]:
    """The setup at its first fit and then the run at its own. It ends at infinity if not `before` that moment.

    Unless the trial is `heeding` the ledger, only calendars hold it up.
    """
    choice, who, request, turn = (
        model.options[option],
        model.crewings[crewing],
        state.request[0],
        state.turn[0],
    )
    step, clock, setup = model.operations[choice.operation], who.run_clock, request.setup
    heeds, moment = state.trial[0].heeding, request.free
    fed = worked(model, state, clock, request.ready)
    if request.upstream != NONE and model.options[state.slots[request.upstream].option].batch < 1:
        fed = max(fed, not_to_starve(model, state, option, clock, request.upstream, line))
    while moment < before:
        setup_start = set_up = moment
        if setup:
            begun = worked(model, state, who.setup_clock, moment)
            setup_start = by_the_clock(model, state, who.setup_clock, begun, EPS)
            set_up = by_the_clock(model, state, who.setup_clock, begun + setup, -EPS)
            if heeds:
                moment = last_clash(
                    model, state, who.setup, who.run, who.setup_clock, setup_start, set_up, line
                )
                if moment:
                    continue
        start = max(fed, worked(model, state, clock, set_up))
        if step.pinned and start < worked(model, state, clock, step.start) + ON_TIME:
            start = worked(model, state, clock, step.start)
        start += run_delay(model, state, choice.operation, clock, start, line)
        while True:
            start, run = first_fit(model, state, option, clock, start, request.rate, request.since, line)
            length = run * (1 + choice.repair) + stopped(model, state, option, run, line)
            turn.start[line] = by_the_clock(model, state, clock, start, EPS)
            end = turn.end[line] = by_the_clock(model, state, clock, start + length, -EPS if length else EPS)
            if end >= before or not heeds:
                break
            moment = last_clash(model, state, who.run, who.between, clock, turn.start[line], end, line)
            if not moment:
                break
            start = worked(model, state, clock, moment)
        if end >= before:
            break
        if not setup:
            setup_start = set_up = turn.start[line]
        turn.setup_start[line], turn.set_up[line] = setup_start, set_up
        moment = last_clash(model, state, who.between, who.stop, clock, set_up, turn.start[line], line)
        if not (heeds and moment):
            return start, run
    turn.end[line] = inf
    return 0.0, 0.0
