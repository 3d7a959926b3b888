"""Why work is held back, and what that saves."""

from collections.abc import Sequence
from contextlib import suppress
from enum import Enum, auto
from itertools import chain
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.plant import Plant
from solvers.shop.resources import During
from solvers.shop.rules.power import run_spans, setup_spans
from solvers.shop.rules.timetable import Timetable, evaluate
from solvers.shop.rules.timing import InvalidSchedule, Timeline
from solvers.shop.rules.visit import Held, Visit
from solvers.shop.schedule import Schedule, without_holds


class Reason(Enum):
    MAX_WAIT = auto()
    """Or the job would wait too long for its next step."""
    EARLINESS = auto()
    """So that a job is not complete too early."""
    PRICE = auto()
    CARBON = auto()
    IDLE = auto()
    """So that a machine is switched on later, and idles less."""
    DETERIORATION = auto()
    """So that the job waits less for its next step, which makes that shorter."""
    OTHER = auto()
    """It serves other work, or a crew with a lower rate does it."""


class Holding(NamedTuple):
    """A visit's setup or run could have begun at `start`, and is held back until `end`."""

    visit: Visit
    during: During
    start: float
    end: float
    reason: Reason


def holdings(timeline: Timeline, objectives: Sequence[str]) -> list[Holding]:
    """Machine by machine, in a plan that was made for these objectives."""
    return [
        Holding(visit, held.during, held.since, held.until, reason(timeline, visit, held, objectives))
        for visit in chain(*timeline.visits)
        for held in visit.held
    ]


def reason(timeline: Timeline, visit: Visit, held: Held, objectives: Sequence[str]) -> Reason:
    """The first of the objectives that the work itself gains by."""
    if held.for_max_wait:
        return Reason.MAX_WAIT
    plant = timeline.plant
    job, machine = plant.jobs[visit.job], plant.machines[visit.machine]
    is_first = visit is timeline.visits[visit.machine][0] and (held.during is During.SETUP or not visit.setup)
    cheaper, cleaner = _is_better(timeline, visit, held)
    gains = [
        (Reason.EARLINESS, job.due and job.early_cost, {"earliness_tardiness"}),
        (Reason.PRICE, cheaper, {"energy_cost"}),
        (Reason.CARBON, cleaner, {"carbon"}),
        (Reason.IDLE, is_first and machine.idle_power, {"energy", "energy_cost", "carbon"}),
        (Reason.DETERIORATION, job.deterioration and visit is not timeline.by_job[visit.job][-1], objectives),
    ]
    return next((why for why, holds, aims in gains if holds and {*aims} & {*objectives}), Reason.OTHER)


def _is_better(timeline: Timeline, visit: Visit, held: Held) -> tuple[bool, bool]:
    """Whether the work, from the hold on, has a lower mean price than it would have had, and less carbon."""
    tariff, calendar = timeline.plant.tariff, timeline.plant.machines[visit.machine].calendar
    spans = setup_spans(timeline, visit) * (held.during is During.SETUP) or run_spans(timeline, visit)
    if not tariff:
        return False, False
    sooner = calendar.spans(held.since, calendar.finish(held.since, sum(end - start for start, end in spans)))
    (price, carbon), (price_then, carbon_then) = tariff.summed(spans), tariff.summed(sooner)
    return price < price_then - EPS, carbon < carbon_then - EPS


def saved(plant: Plant, schedule: Schedule, timetable: Timetable) -> dict[str, float]:
    """By objective, how much more the same sequences come to with no holds but those for Max wait.

    Empty if nothing is held on purpose, or if the sequences break a rule without that.
    """
    if any(not held.for_max_wait for visit in chain(*timetable.likely.visits) for held in visit.held):
        with suppress(InvalidSchedule):
            values = evaluate(plant, without_holds(plant, schedule)).values
            return {name: values[name] - value for name, value in timetable.values.items()}
    return {}
