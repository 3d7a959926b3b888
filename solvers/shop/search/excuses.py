"""Why a search has found no schedule, in words."""

from itertools import chain

from solvers.method import NoSolution, OverLimit
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME, Plant
from solvers.shop.rules.max_wait import Overwait, likely_timeline
from solvers.shop.rules.timing import InvalidSchedule
from solvers.shop.schedule import Schedule, numbered, turns_of
from solvers.shop.search.general.timing.model import NEVER


def why_none(plant: Plant, nearest: Schedule, shortest: float, bound: float, proven: bool) -> NoSolution:
    """From the schedule that came nearest, its makespan as the search counts it, and a bound on that."""
    beyond = bound > min(plant.makespan_limit + EPS, NEVER / 10)
    opening = "Impossible, because" if proven or beyond else "None found in the time:"
    if shortest > NEVER / 10:
        return NoSolution(f"{opening} {_broken_rule(plant, nearest)}")
    reason = (
        "no schedule can end before {0}"
        if proven or beyond
        else "every schedule tried ends later than the limit"
    )
    text = opening + " " + reason + ". The makespan limit is {1}, and the shortest makespan found is {2}."
    return OverLimit(text, shortest if proven else bound, plant.makespan_limit, shortest)


def _broken_rule(plant: Plant, schedule: Schedule) -> str:
    try:
        visits = likely_timeline(plant, numbered(plant, schedule), turns_of(plant, schedule)).visits
    except Overwait as fault:
        return f"no schedule keeps every Max wait. In the nearest, {fault.what}."
    except InvalidSchedule:
        visits = []
    missed = [
        f"{plant.jobs[visit.job].name} on {plant.machines[visit.machine].name}"
        for visit in chain(*visits)
        if (pin := plant.steps[visit.step].pin) and visit.start > pin.start + ON_TIME
    ]
    if missed:
        return (
            f"no schedule keeps all the pins. In the nearest, {', '.join(missed[:3])} cannot start in time."
        )
    if plant.frozen:
        return "no schedule keeps the frozen work in its place. Freeze a shorter stretch."
    return "the machines' open time runs out before the work is done."
