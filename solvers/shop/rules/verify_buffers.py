"""Checks the rules of limited buffers on finished times."""

from bisect import bisect_right
from collections.abc import Iterator

from solvers.shop.plant import Plant
from solvers.shop.rules.timing import Timeline, taken_at
from solvers.shop.rules.verify_times import TOLERANCE, before, differ, fault
from solvers.shop.rules.visit import Visit


def leaving_faults(plant: Plant, timeline: Timeline) -> Iterator[str]:
    """A job stays on its machine only while a limited buffer is full."""
    passing: dict[int, list[tuple[Visit, float]]] = {}
    for route in timeline.by_job:
        for visit, following in zip(route, [*route[1:], None], strict=True):
            stage = plant.machines[visit.machine].stage
            if following and plant.may_block(plant.steps[visit.step], visit.machine):
                passing.setdefault(stage, []).append((visit, taken_at(plant, following)))
            elif differ(visit.leave, visit.end):
                yield fault(plant, visit, "does not leave when its run ends")
    for stage, jobs in passing.items():
        yield from _buffer(plant, plant.stages[stage].buffer or 0, jobs)


def _buffer(plant: Plant, places: int, passing: list[tuple[Visit, float]]) -> Iterator[str]:
    stays = [(visit, taken) for visit, taken in passing if before(visit.leave, taken)]
    entering = sorted((visit for visit, _ in stays), key=lambda visit: visit.leave)
    entries, exits = [visit.leave for visit in entering], sorted(taken for _, taken in stays)

    def held_after(moment: float) -> int:
        return bisect_right(entries, moment + TOLERANCE) - bisect_right(exits, moment + TOLERANCE)

    def during(moments: list[float], visit: Visit) -> slice:
        return slice(
            bisect_right(moments, visit.end - TOLERANCE), bisect_right(moments, visit.leave - TOLERANCE)
        )

    for visit, taken in passing:
        if before(visit.leave, visit.end) or before(taken, visit.leave):
            yield fault(plant, visit, "leaves before its run ends, or after its next machine has it")
        elif held_after(visit.leave) > places:
            yield fault(plant, visit, "leaves into a full buffer")
        elif before(visit.end, visit.leave):
            if any(held_after(moment) < places for moment in [visit.end, *exits[during(exits, visit)]]):
                yield fault(plant, visit, "blocks the machine although a place is free")
            if any(_has_priority(visit, rival) for rival in entering[during(entries, visit)]):
                yield fault(plant, visit, "loses a place to a job that has been blocked for less time")


def _has_priority(visit: Visit, rival: Visit) -> bool:
    if differ(visit.end, rival.end):
        return visit.end < rival.end
    # A run of no length may only have become possible through the rival's leaving.
    return visit.machine < rival.machine and visit.start < visit.end and abs(visit.end - rival.end) < 1e-9
