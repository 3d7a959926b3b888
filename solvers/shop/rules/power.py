"""When a machine draws its energy, and what that costs and emits."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.plant import Plant
from solvers.shop.rules.ledger import Spans
from solvers.shop.rules.timing import Timeline
from solvers.shop.rules.visit import Visit


class Draw(NamedTuple):
    """So many kW during these spans."""

    power: float
    spans: Spans


class Bill(NamedTuple):
    energy_cost: float = 0.0
    carbon: float = 0.0


def bill(plant: Plant, drawn: Iterable[Draw]) -> Bill:
    if not plant.tariff:
        return Bill()
    cost = carbon = 0.0
    for power, spans in drawn:
        price, emitted = plant.tariff.summed(spans if power else ())
        cost, carbon = cost + power * price, carbon + power * emitted
    return Bill(cost * plant.hours_per_unit, carbon * plant.hours_per_unit)


def draws(timeline: Timeline, machine: int) -> Iterator[Draw]:
    """They add up to the machine's `energy`."""
    for visit in timeline.visits[machine]:
        yield from work_draws(timeline, visit)
    yield from idle_draws(timeline, machine)


def work_draws(timeline: Timeline, visit: Visit) -> Iterator[Draw]:
    """Of the setup, and of the run, whose energy is spread over its allowance and its stops too."""
    machine = timeline.plant.machines[visit.machine]
    yield Draw(machine.setup_power, setup_spans(timeline, visit))
    if run := run_spans(timeline, visit):
        yield Draw(machine.run_power * visit.run / sum(end - start for start, end in run), run)


def idle_draws(timeline: Timeline, index: int) -> Iterator[Draw]:
    machine, visits = timeline.plant.machines[index], timeline.visits[index]
    if visits and machine.idle_power:
        work = (span for visit in visits for draw in work_draws(timeline, visit) for span in draw.spans)
        since, last = visits[0].setup_start, visits[-1].leave
        for start, end in sorted([*work, *timeline.stops[index], (last, last)]):
            if min(start, last) > since + EPS:
                yield Draw(machine.idle_power, machine.calendar.spans(since, min(start, last)))
            since = max(since, end)


def setup_spans(timeline: Timeline, visit: Visit) -> Spans:
    calendar = timeline.plant.machines[visit.machine].calendar
    if visit.who or not visit.setup:
        return visit.setup_spans
    return calendar.spans(visit.setup_start, calendar.finish(visit.setup_start, visit.setup))


def run_spans(timeline: Timeline, visit: Visit) -> Spans:
    """Work that was done while its machine was closed throughout is spread over that time."""
    spans = visit.run_spans or timeline.plant.machines[visit.machine].calendar.spans(visit.start, visit.end)
    return spans or (((visit.start, visit.end),) if visit.end > visit.start + EPS else ())
