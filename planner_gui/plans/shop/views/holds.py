"""Work that is held back, and why, in plain words."""

from collections.abc import Iterator
from typing import Any

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Activity, Bar
from planner_gui.words import _
from solvers.shop import During
from solvers.shop.analysis.waiting import Holding, Reason
from solvers.shop.rules.visit import Visit

REASONS = {
    Reason.MAX_WAIT: _("to keep a Max wait"),
    Reason.EARLINESS: _("not to be early"),
    Reason.PRICE: _("for cheaper energy"),
    Reason.CARBON: _("for cleaner energy"),
    Reason.IDLE: _("to idle less"),
    Reason.DETERIORATION: _("to deteriorate less"),
    Reason.OTHER: _("for the plan as a whole"),
}


def bars(timed: Timed, visit: Visit, lane: int) -> Iterator[Bar]:
    name = timed.plant.jobs[visit.job].name
    for hold in _of(timed, visit):
        activity = Activity.PUT_OFF if hold.reason is Reason.MAX_WAIT else Activity.HELD
        yield Bar(lane, hold.start, hold.end, activity, visit.job, name, subject=visit)


def legend(timed: Timed) -> dict[Activity, str]:
    """It names the reason where most holds have the same."""
    reasons = [
        hold.reason for own in timed.holds.values() for hold in own if hold.reason is not Reason.MAX_WAIT
    ]
    named = {*reasons} - {Reason.OTHER}
    if len(named) != 1:
        return {}
    words = _("Held, mostly {}") if Reason.OTHER in reasons else _("Held {}")
    is_most = 2 * reasons.count(Reason.OTHER) < len(reasons)
    return {Activity.HELD: words.format(REASONS[named.pop()])} if is_most else {}


def described(timed: Timed, visit: Visit) -> Iterator[str]:
    clock = timed.clock
    for hold in _of(timed, visit):
        words = (
            _("Setup held {} until {}, {}") if hold.during is During.SETUP else _("Run held {} until {}, {}")
        )
        yield words.format(
            clock.show_length(hold.end - hold.start), clock.show(hold.end), REASONS[hold.reason]
        )


def length(timed: Timed, visit: Visit) -> float:
    return sum(hold.end - hold.start for hold in _of(timed, visit))


def why(timed: Timed, visit: Visit) -> str:
    return ", ".join(dict.fromkeys(REASONS[hold.reason] for hold in _of(timed, visit)))


def as_json(timed: Timed, visit: Visit) -> list[dict[str, Any]]:
    return [
        {
            "during": hold.during.value,
            "from": hold.start,
            "until": hold.end,
            "reason": hold.reason.name.lower(),
        }
        for hold in _of(timed, visit)
    ]


def _of(timed: Timed, visit: Visit) -> list[Holding]:
    return timed.holds.get(visit.step, [])
