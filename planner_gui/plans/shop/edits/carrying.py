"""A schedule for sheets that have been edited a little, as by a pin or a report from the floor."""

from collections.abc import Iterator
from contextlib import suppress

from planner_gui.plans.shop.views.timed import Timed
from solvers.shop import InvalidSchedule, Planned, Plant, Schedule
from solvers.shop.rules.baseline import repaired
from solvers.shop.rules.first_come import in_order_of_arrival
from solvers.shop.rules.turns import by_starts, firm
from solvers.shop.schedule import named, numbered, turns_of


def carried_over(plant: Plant, earlier: Timed, schedule: Schedule) -> Iterator[Schedule]:
    """To try, the most alike first: then pinned work gets its crews first, and then other work makes way for it."""
    yield schedule
    machines, planned = {machine.name: index for index, machine in enumerate(plant.machines)}, {}
    for step in plant.steps:
        machine, start = earlier.places.get((plant.jobs[step.job].name, step.name), ("", 0.0))
        if machine in machines:
            planned[step.number] = Planned(machines[machine], step.pin.start if step.pin else start)
    turns = turns_of(plant, schedule)
    for sequences in (numbered(plant, schedule), repaired(plant, planned)):
        if plant.has_needs:
            yield named(plant, sequences, turns._replace(order=by_starts(plant, planned).order))
            yield named(plant, sequences, turns._replace(order=[*firm(plant), *turns.order]))
        else:
            with suppress(InvalidSchedule):
                yield in_order_of_arrival(plant, named(plant, sequences, turns))
