"""A schedule as users see it: timed by the reference, verified and scored."""

from dataclasses import dataclass

from solvers.shop.plant import LIKELY, Plant
from solvers.shop.routes import is_route, routes_of
from solvers.shop.rules.crewing import impossible, refused
from solvers.shop.rules.max_wait import likely_timeline
from solvers.shop.rules.objectives import score
from solvers.shop.rules.timing import InvalidSchedule, Simulation, Timeline
from solvers.shop.rules.verify import violations
from solvers.shop.schedule import Schedule, is_of_turns, numbered, turns_of


@dataclass(frozen=True)
class Timetable:
    """The likely timeline, then the low and the high one if times are uncertain; and every objective."""

    timelines: tuple[Timeline, ...]
    values: dict[str, float]

    @property
    def likely(self) -> Timeline:
        return self.timelines[LIKELY]


def evaluate(plant: Plant, schedule: Schedule) -> Timetable:
    """Time, verify and score a schedule. Raises `InvalidSchedule` if it breaks a rule."""
    if refused(plant):
        raise InvalidSchedule(impossible(plant))
    sequences = numbered(plant, schedule)
    for job, route in enumerate(routes_of(plant, sequences)):
        if not is_route(plant, job, route):
            raise InvalidSchedule(f"{plant.jobs[job].name} does not follow a route that is open to it.")
    if sum(map(len, sequences)) != sum(len(schedule[key]) for key in schedule if not is_of_turns(plant, key)):
        raise InvalidSchedule(
            "The schedule names a job or a machine that the plant does not have, or not together."
        )
    likely = likely_timeline(plant, sequences, turns_of(plant, schedule))
    others = range(LIKELY + 1, len(plant.timeline_weights))
    timelines = likely, *(Simulation(plant, sequences, line, likely.to_replay).run() for line in others)
    if faults := violations(plant, timelines):
        raise InvalidSchedule(" ".join(faults[:5]))
    return Timetable(timelines, score(plant, timelines))
