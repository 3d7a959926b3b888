"""Open time, in which a calendar has no gaps. Each machine is a clock, and so is each calendar shared with a crew."""

from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.search.general.timing.model import NONE, Model
from solvers.shop.search.general.timing.state import State


@inner
def stretch_at(model: Model, state: State, clock: int, moment: float) -> int:
    """The one that is open at a moment, or else the next. A clock's cursor stays where it last looked."""
    first, index, stretches = model.calendars[clock], state.cursors[clock], model.stretches
    while index > first and stretches[index - 1].closes > moment + EPS:
        index -= 1
    while stretches[index].closes <= moment + EPS:
        index += 1
    state.cursors[clock] = index
    return int(index)


@inner
def worked(model: Model, state: State, clock: int, moment: float) -> float:
    """Open time from 0 to `moment`."""
    if model.calendars[clock] == NONE:
        return moment
    stretch = model.stretches[stretch_at(model, state, clock, moment)]
    return float(stretch.worked_before + max(0.0, moment - stretch.opens))


@inner
def by_the_clock(model: Model, state: State, clock: int, work: float, lean: float) -> float:
    """The reverse of `worked`. At a break, a `lean` of EPS gives its end and -EPS its beginning."""
    first, stretches = model.calendars[clock], model.stretches
    if first == NONE:
        return work
    index = state.cursors[clock]
    while index > first and stretches[index].worked_before > work + lean:
        index -= 1
    while stretches[index].worked_after < work + lean:
        index += 1
    state.cursors[clock] = index
    stretch = stretches[index]
    return float(min(stretch.closes, stretch.opens + max(0.0, work - stretch.worked_before)))
