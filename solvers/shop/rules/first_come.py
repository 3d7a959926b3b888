"""The sequences that follow from taking jobs as they come."""

from collections import defaultdict, deque
from math import inf

from solvers.shop.plant import LIKELY, JobOrder, Plant
from solvers.shop.rules.station import Visit
from solvers.shop.rules.timing import ENDED, Buffer, Simulation
from solvers.shop.schedule import Schedule, Sequences, named, numbered


def in_order_of_arrival(plant: Plant, schedule: Schedule) -> Schedule:
    """The same routes with the sequences that `first come` asks for, if the plant has that rule."""
    if plant.job_order is not JobOrder.FIRST_COME:
        return schedule
    return named(plant, _FirstCome(plant, numbered(plant, schedule)).run().sequences)


class _FirstCome(Simulation):
    """A job joins the queue of its next machine only when its run ends, and its first when its links are timed."""

    def __init__(self, plant: Plant, sequences: Sequences) -> None:
        super().__init__(plant, sequences, LIKELY)
        self.buffers = [buffer or Buffer(inf) for buffer in self.buffers]
        self.queues = [
            deque(n for n in sequence if (step := plant.steps[n]).pin or not (step.place or step.links))
            for sequence in sequences
        ]
        self.linked = {r[0].job: {link.job for link in r[0].links} for r in plant.routes if not r[0].pin}
        self.followers = defaultdict[int, list[int]](list)
        for job, others in self.linked.items():
            for other in others:
                self.followers[other].append(job)

    def _needs_place(self, visit: Visit) -> bool:
        return True

    def _join(self, number: int, machine: int) -> None:
        if not self.plant.steps[number].pin:
            self.queues[machine].append(number)
            self.awake.append(machine)

    def _complete(self, job: int) -> None:
        super()._complete(job)
        for follower in self.followers[job]:
            self.linked[follower].remove(job)
            if not self.linked[follower]:
                self._join(*self.routes[follower][0])

    def _handle(self, kind: int, moment: float, visit: Visit) -> None:
        if kind == ENDED:
            route = self.routes[visit.job]
            self._join(*route[route.index((visit.step, visit.machine)) + 1])
        if super()._needs_place(visit) or not self.plant.steps[visit.step].options[visit.machine].wait:
            super()._handle(kind, moment, visit)
        elif self.holding[visit.machine] is visit:
            self._leave(visit, visit.end)
