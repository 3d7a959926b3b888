"""Booking the crews and tools of a placed operation, and telling what it waited for."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from math import inf
from typing import NamedTuple

from solvers.shop.calendar import ALWAYS_OPEN, EPS, Calendar
from solvers.shop.resources import Crewing, During, Need
from solvers.shop.rules.ledger import Clash, Ledger, Spans
from solvers.shop.rules.visit import Held, Use, Visit, Wait


class Placement(NamedTuple):
    """Where an operation fits. `calendar` is that of its run, and `clashes` are what has put it off.

    But for crews and tools, the setup could begin at `free`, and after it the run at `earliest`.
    """

    who: Crewing
    calendar: Calendar
    setup_calendar: Calendar = ALWAYS_OPEN
    setup: float = 0.0
    run: float = 0.0
    free: float = inf
    setup_start: float = inf
    set_up: float = inf
    earliest: float = inf
    start: float = inf
    end: float = inf
    clashes: Sequence[Clash] = ()
    held: tuple[Held, ...] = ()


def staff(visit: Visit, needs: Sequence[Need], placed: Placement, machine: Calendar, ledger: Ledger) -> None:
    visit.who = placed.who
    visit.setup_spans = placed.setup_calendar.spans(placed.setup_start, placed.set_up)
    visit.run_spans = placed.calendar.spans(placed.start, placed.end)
    met = [*zip(needs, placed.who, strict=True)]
    visit.uses = tuple(
        _use(visit, n, by, ledger) for n, by in met if visit.setup or n.during is not During.SETUP
    )
    for use in visit.uses:
        ledger.book(use.by, use.need.amount, use.spans)
    gaps = [(During.SETUP, gap) for gap in _gaps(placed.earliest, visit.run_spans)]
    gaps[:0] = [(During.RUN, gap) for gap in _gaps(placed.free, visit.setup_spans)]
    visit.waits = tuple(
        wait
        for other, gap in gaps
        for span in machine.spans(*gap)
        for wait in _waits(
            [each for each in met if each[0].during is not other], span, placed.clashes, ledger
        )
    )


def _use(visit: Visit, need: Need, by: int, ledger: Ledger) -> Use:
    setup = () if need.during is During.RUN else visit.setup_spans
    run = () if need.during is During.SETUP else visit.run_spans
    cost = need.amount * (ledger.mean_rate(by, setup) * visit.setup + ledger.mean_rate(by, run) * visit.run)
    spans = ledger.held(by, setup + run)
    if setup and need.during is During.ALL and ledger.resources[by].is_tool:
        spans = ((visit.setup_start, visit.end),)
    return Use(need, by, spans, cost * ledger.hours_per_unit)


def _gaps(since: float, spans: Spans) -> list[tuple[float, float]]:
    return [(a[1], b[0]) for a, b in pairwise([(since, since), *spans]) if b[0] > a[1] + EPS]


def _waits(
    met: list[tuple[Need, int]], span: tuple[float, float], clashes: Sequence[Clash], ledger: Ledger
) -> Iterator[Wait]:
    """What is left unexplained is a run that may not pause, waiting for a stretch that holds it."""
    start, end = span
    while start < end - EPS:
        there = [next(ledger.resources[by].calendar.stretches(start), (inf, inf)) for _, by in met]
        until, place = max(((opens, place) for place, (opens, _) in enumerate(there)), default=(start, 0))
        if until > start + EPS:
            yield Wait(*met[place], start, min(end, until), True)
        else:
            until = min((closes for _, closes in there), default=end)
            own = (
                (c, each) for c in clashes for each in met if each[1] == c.resource and c.until > start + EPS
            )
            if found := next(own, None):
                until = min(until, found[0].until)
                yield Wait(*found[1], start, min(end, until), False)
        start = until
