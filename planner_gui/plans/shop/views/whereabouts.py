"""Where a job is at Now, and when it will be complete."""

from planner_gui.plans.shop.views.timed import Timed
from planner_gui.words import _


def whereabouts(timed: Timed, index: int) -> str:
    job, clock, now = timed.plant.jobs[index], timed.clock, timed.plant.now
    own = ", ".join([cells[index] for cells in timed.own.jobs.values() if cells[index]][:2])
    where = _("has had all its steps")
    for visit in [visit for visit in timed.likely.by_job[index] if not timed.step(visit).is_done][:1]:
        machine = timed.names(visit)[2]
        place = _("{} for step {}").format(machine, step) if (step := timed.own_step(visit)) else machine
        if visit.start < now:
            where = _("is on {}, until {}").format(place, clock.show(visit.end))
        else:
            where = _("goes on {} next, {}").format(place, clock.at(visit.start))
    done = timed.completions[index][0]
    complete = clock.at(done)
    if job.due:
        words = _("{}, {} late") if index in timed.late else _("{}, with {} to spare")
        complete = words.format(complete, clock.show_length(abs(done - job.due[2])))
    return _("{} {}. It is complete {}.").format(f"{job.name} ({own})" if own else job.name, where, complete)
