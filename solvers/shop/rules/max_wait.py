"""Max wait: a run is put off until the next step of its job can follow in time.

The likely timeline is timed in rounds. After each, every run that ends too soon is put off as far as those times
ask. Nothing is ever brought back, so the rounds end at the earliest times that keep every limit, if there are any.
"""

from collections import Counter
from collections.abc import Iterator
from itertools import pairwise
from math import inf

from solvers.shop.calendar import Calendar
from solvers.shop.plant import LIKELY, ON_TIME, Plant
from solvers.shop.rules.crewing import phases
from solvers.shop.rules.station import Station, Visit
from solvers.shop.rules.timing import InvalidSchedule, Simulation, Timeline
from solvers.shop.rules.turns import listed_turns
from solvers.shop.schedule import NO_HOLD, NO_TURNS, Sequences, Turns

PATIENCE = 128
"""A run that has been the first to end too soon this often is taken to be chasing its next step for ever."""

PutOff = dict[int, float]
"""By the numbers of steps, the moments before which their runs do not start."""


class Overwait(InvalidSchedule):
    """Sequences in which the job cannot go on from this visit within its Max wait."""

    def __init__(self, plant: Plant, visit: Visit) -> None:
        job, step = plant.jobs[visit.job].name, plant.steps[visit.step].name
        self.what = f"{job} waits longer than its Max wait after step {step}"
        super().__init__(f"{self.what}.")


def likely_timeline(plant: Plant, sequences: Sequences, turns: Turns = NO_TURNS) -> Timeline:
    """The first round settles who does what, and what goes first."""
    timeline = Simulation(plant, sequences, LIKELY, turns).run()
    if not (plant.has_max_waits and any(overwaits(timeline))):
        return timeline
    turns, chased, put_off = timeline.turns, Counter[int](), PutOff()
    if _is_monotone(plant):
        put_off = _by_rewinding(timeline)
        timeline = Simulation(plant, sequences, LIKELY, turns, put_off).run()
    while too_soon := [*overwaits(timeline)]:
        if not (movable := [visit for visit, following in too_soon if _can_help(plant, visit, following)]):
            raise Overwait(plant, too_soon[0][0])
        first = min(movable, key=lambda visit: visit.end)
        chased[first.step] += 1
        if chased[first.step] > PATIENCE:
            raise Overwait(plant, first)
        for job in {visit.job for visit in movable}:
            for following, visit in pairwise(timeline.by_job[job][::-1]):
                _put_off(plant, visit, following, put_off)
        timeline = Simulation(plant, sequences, LIKELY, turns, put_off).run()
    return timeline


def overwaits(timeline: Timeline) -> Iterator[tuple[Visit, Visit]]:
    """Each visit after which its job waits too long, with the next."""
    plant = timeline.plant
    for visit, following in (pair for route in timeline.by_job for pair in pairwise(route)):
        if following.start - visit.end > plant.max_wait(plant.steps[visit.step], visit.machine) + ON_TIME:
            yield visit, following


def _can_help(plant: Plant, visit: Visit, following: Visit) -> bool:
    """Not if the run is pinned, or if what has to happen after its end takes too long in any case."""
    step = plant.steps[visit.step]
    option = step.options[visit.machine]
    least = option.wait + following.setup * (not plant.setups_ahead) if option.batch == 1 else 0.0
    return not step.pin and least <= option.max_wait + ON_TIME


def _put_off(plant: Plant, visit: Visit, following: Visit, put_off: PutOff) -> bool:
    """Whether a run ends too soon for the next, or for the moment to which that has just been put off."""
    start = max(following.start, put_off.get(following.step, 0.0))
    end = start - plant.max_wait(plant.steps[visit.step], visit.machine)
    if (too_soon := end > visit.end + ON_TIME) and _can_help(plant, visit, following):
        calendar = plant.machines[visit.machine].calendar
        if visit.who:
            needs = plant.steps[visit.step].options[visit.machine].needs
            calendar = phases(plant.resources, calendar, needs, visit.who)[1].calendar
        put_off[visit.step] = _start_to_end_at(calendar, visit, end, plant.grain)
    return too_soon


def _start_to_end_at(calendar: Calendar, visit: Visit, end: float, grain: float) -> float:
    """A run cannot end while it is paused, so it then leaves a grain of its work for after the break."""
    length = calendar.worked(visit.end) - calendar.worked(visit.start)
    if (opens := calendar.opening(end - ON_TIME)) == inf:
        return inf
    work = max(calendar.worked(end), calendar.worked(opens) + min(length, grain))
    return calendar.moment_of(work - length)


def _is_monotone(plant: Plant) -> bool:
    """Whether nothing starts sooner because something else is put off. Any order of putting off then ends alike."""
    return not (
        plant.has_needs
        or plant.has_buffers
        or any(job.deterioration for job in plant.jobs)
        or ("batch" in plant.option_rules and not all(each.calendar.always_open for each in plant.machines))
    )


def _by_rewinding(timeline: Timeline) -> PutOff:
    """In one walk that goes back to each run that it puts off. A line with no waiting needs a round for each job."""
    plant, order, put_off = timeline.plant, _steps_together(timeline), PutOff()
    places = {visit.step: place for place, visit in enumerate(order)}
    previous = {b.step: a.step for visits in timeline.visits for a, b in pairwise(visits)}
    upstream = {b.step: a.step for route in timeline.by_job for a, b in pairwise(route)}
    after, timed = dict[int, Station](), dict[int, Visit]()
    place, reached, chased = 0, 0, Counter[int]()
    while place < len(order):
        step, machine = plant.steps[number := order[place].step], order[place].machine
        station = after[previous[number]].fork() if number in previous else Station(plant, machine, LIKELY)
        earlier = timed[upstream[number]] if number in upstream else None
        linked = (timed[timeline.by_job[link.job][-1].step].onward + link.wait for link in step.links)
        arrival = max([earlier.onward if earlier else plant.jobs[step.job].release, *linked])
        hold = timeline.holds.get(number, NO_HOLD)
        visit = timed[number] = station.take(step, arrival, earlier, None, hold, put_off.get(number, 0.0))
        if visit.end == inf:
            break
        station.vacate(visit.end)
        after[number], place = station, place + 1
        if place > reached:
            reached, chased = place, Counter()
        if earlier and _put_off(plant, earlier, visit, put_off):
            chased[earlier.step] += 1
            if not _can_help(plant, earlier, visit):
                raise Overwait(plant, earlier)
            if chased[earlier.step] > PATIENCE:
                break
            place = places[earlier.step]
    return put_off


def _steps_together(timeline: Timeline) -> list[Visit]:
    """In an order for timing that keeps the steps of a job that wait for each other as close as it can."""
    plant, queues = timeline.plant, [iter(visits) for visits in timeline.visits]
    visits = sorted((visit for own in timeline.visits for visit in own), key=lambda visit: visit.start)
    ends = [each.step for each in visits if plant.steps[each.step].options[each.machine].max_wait == inf]
    routes = [[(visit.step, visit.machine) for visit in route] for route in timeline.by_job]
    order = [*ends, *(route[-1][0] for route in routes)]
    return [next(queues[machine]) for machine in listed_turns(plant, timeline.sequences, routes, order)]
