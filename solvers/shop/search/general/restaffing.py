"""Random changes to who does an operation, and to when it has its turn for them."""

from solvers.compiled.chance import below, mostly_small, uniform
from solvers.compiled.jit import inner, inner_for
from solvers.shop.search.general.timing.graph import depth_ahead
from solvers.shop.search.general.timing.model import NONE, SETUP_TIME, CrewedModel, Model
from solvers.shop.search.general.timing.state import State, earlier, spoil

REACH = 40
"""The most turns by which an operation comes forward or falls back."""


@inner_for(CrewedModel)
def restaff(model: Model, state: State, operation: int) -> bool:
    slot, dice, trial = state.slots[operation], state.dice, state.trial[0]
    choice = model.options[slot.option]
    spoil(state, operation)
    if choice.crewings > 1 and uniform(dice) < 0.3:
        other = (slot.crewing - choice.first_crewing + 1 + below(dice, choice.crewings - 1)) % choice.crewings
        slot.chosen, slot.crewing = not slot.chosen or uniform(dice) < 0.3, choice.first_crewing + other
        return True
    if trial.in_place:
        _go_first(model, state, operation)
        return True
    place = trial.turns - 1
    while place and state.turns[place].operation != operation:
        place -= 1
    has_waited = slot.start > slot.ready + slot.share[SETUP_TIME] + 1e-6
    steps = 1 + mostly_small(dice, min(REACH, trial.turns))
    place += -steps if uniform(dice) < (0.8 if has_waited else 0.1) else steps
    turn = state.turns[min(max(place, 0), trial.turns - 1)]
    slot.lag += turn.depth - slot.depth + (uniform(dice) - 0.5) * 1e-3
    return True


@inner
def _go_first(model: Model, state: State, operation: int) -> None:
    """It is timed again before work whose end it may have waited for."""
    hold, slot = state.holds[operation], state.slots[operation]
    ahead = depth_ahead(model, state, operation, earlier(model, state, operation))
    slot.depth = ahead * (1 + 1e-15) + 1e-9
    for other in state.focus[: state.trial[0].focused]:
        rival = state.holds[other]
        if rival.crewing != NONE and state.slots[other].depth > slot.depth:
            for ends in (rival.set_up[0], rival.end[0]):
                if min(abs(ends - hold.setup_start[0]), abs(ends - hold.start[0])) < 1e-6:
                    spoil(state, other)
