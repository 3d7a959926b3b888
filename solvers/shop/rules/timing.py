"""The reference timing of a whole schedule: jobs moving between machines, through buffers."""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain
from math import inf

from solvers.shop.jobs import Step
from solvers.shop.plant import Plant
from solvers.shop.routes import routes_of
from solvers.shop.rules.station import Station, Visit
from solvers.shop.schedule import Sequences

TICKS = 1e6
"""Events are ordered in millionths of a time unit, so that rounding does not decide a tie."""

TAKEN, ENDED = range(2)
"""Of two events at one moment, a job taken from a buffer makes room before another asks for it."""


class InvalidSchedule(ValueError):
    """Sequences that deadlock, outlast a calendar or break a rule."""


@dataclass(frozen=True)
class Timeline:
    """For each machine, its visits in order and its usage stops as (start, end)."""

    visits: Sequence[Sequence[Visit]]
    stops: Sequence[Sequence[tuple[float, float]]]
    plant: Plant = field(repr=False)

    @cached_property
    def by_job(self) -> list[list[Visit]]:
        """For each job, its visits in the order of its route."""
        routes: list[list[Visit]] = [[] for _ in self.plant.jobs]
        for visit in sorted(chain(*self.visits), key=lambda visit: visit.step):
            routes[visit.job].append(visit)
        return routes

    @cached_property
    def sequences(self) -> list[list[int]]:
        return [[visit.step for visit in visits] for visits in self.visits]

    @cached_property
    def completions(self) -> list[float]:
        """For each job, the end of its last run and of the wait after that."""
        return [route[-1].onward for route in self.by_job]


def taken_at(plant: Plant, visit: Visit) -> float:
    """When the machine begins work with the job itself, which frees the job's place upstream."""
    return visit.start if plant.setups_ahead else visit.setup_start


@dataclass
class Buffer:
    """The places after a stage: which jobs hold one, and which wait for one on their machines."""

    places: float
    holders: set[int] = field(default_factory=set)
    blocked: dict[int, Visit] = field(default_factory=dict)


class Simulation:
    """One timeline. Machines work ahead as far as they can; only limited buffers need a clock."""

    def __init__(self, plant: Plant, sequences: Sequences, timeline: int) -> None:
        self.plant = plant
        self.routes = routes_of(plant, sequences)
        self.queues = [deque(sequence) for sequence in sequences]
        self.stations = [Station(plant, machine, timeline) for machine in range(len(sequences))]
        self.buffers = [None if stage.buffer is None else Buffer(stage.buffer) for stage in plant.stages]
        self.done: list[list[Visit]] = [[] for _ in plant.jobs]
        self.holding: list[Visit | None] = [None] * len(sequences)
        self.waiting_for = defaultdict[int, list[int]](list)
        self.awake = plant.flow[::-1]
        self.events: list[tuple[int, int, int, int, float, Visit]] = []

    def run(self) -> Timeline:
        while self.awake or self.events:
            if self.awake:
                self._work(self.awake.pop())
            else:
                _, kind, _, _, moment, visit = heappop(self.events)
                self._handle(kind, moment, visit)
        if stuck := [m.name for m, queue in zip(self.plant.machines, self.queues, strict=True) if queue]:
            raise InvalidSchedule(f"The sequences deadlock at {', '.join(stuck)}.")
        return Timeline([s.visits for s in self.stations], [s.stops for s in self.stations], self.plant)

    def _work(self, machine: int) -> None:
        station, queue = self.stations[machine], self.queues[machine]
        while (
            queue and not self.holding[machine] and self._is_due(step := self.plant.steps[queue[0]], machine)
        ):
            queue.popleft()
            route, done = self.routes[step.job], self.done[step.job]
            visit = station.take(step, self._arrival(step), done[-1] if done else None)
            if not visit.end < inf:
                name = self.plant.jobs[step.job].name
                raise InvalidSchedule(f"{station.machine.name} has no open time left that fits {name}.")
            if done and self._needs_place(done[-1]):
                self._expect(TAKEN, taken_at(self.plant, visit), done[-1])
            done.append(visit)
            if goes_on := len(done) < len(route):
                number, following = route[len(done)]
                if (waiting := self.queues[following]) and waiting[0] == number:
                    self.awake.append(following)
            else:
                self._complete(step.job)
            if goes_on and self._needs_place(visit):
                self.holding[machine] = visit
                self._expect(ENDED, visit.end, visit)
            else:
                station.vacate(visit.end)

    def _is_due(self, step: Step, machine: int) -> bool:
        """Whether all that comes before a step has been timed. If a link has not, the machine is woken then."""
        for link in step.links:
            if len(self.done[link.job]) < len(self.routes[link.job]):
                self.waiting_for[link.job].append(machine)
                return False
        return self.routes[step.job][len(self.done[step.job])][0] == step.number

    def _arrival(self, step: Step) -> float:
        done = self.done[step.job]
        own = done[-1].onward if done else self.plant.jobs[step.job].release
        return max([own, *(self.done[link.job][-1].onward + link.wait for link in step.links)])

    def _complete(self, job: int) -> None:
        self.awake += self.waiting_for.pop(job, ())

    def _needs_place(self, visit: Visit) -> bool:
        return self.plant.may_block(self.plant.steps[visit.step], visit.machine)

    def _expect(self, kind: int, moment: float, visit: Visit) -> None:
        heappush(self.events, (round(moment * TICKS), kind, visit.machine, visit.job, moment, visit))

    def _handle(self, kind: int, moment: float, visit: Visit) -> None:
        buffer = self.buffers[self.plant.machines[visit.machine].stage]
        assert buffer
        on_machine = self.holding[visit.machine] is visit
        if kind == ENDED and on_machine:
            buffer.blocked[visit.job] = visit
        elif kind == TAKEN:
            buffer.holders.discard(visit.job)
            buffer.blocked.pop(visit.job, None)
            if on_machine:
                self._leave(visit, moment)
        if buffer.blocked and len(buffer.holders) < buffer.places:
            longest_blocked = buffer.blocked.pop(next(iter(buffer.blocked)))
            buffer.holders.add(longest_blocked.job)
            self._leave(longest_blocked, moment)

    def _leave(self, visit: Visit, moment: float) -> None:
        visit.leave = max(visit.end, moment)
        self.holding[visit.machine] = None
        self.stations[visit.machine].vacate(visit.leave)
        self.awake.append(visit.machine)
