"""The reference timing of a whole schedule: jobs moving between machines, through buffers."""

from collections import defaultdict, deque
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from heapq import heappop, heappush
from itertools import chain
from math import inf
from operator import attrgetter

from solvers.shop.jobs import Step
from solvers.shop.plant import Plant
from solvers.shop.routes import routes_of
from solvers.shop.rules.ledger import Ledger
from solvers.shop.rules.station import Station, Visit
from solvers.shop.rules.turns import listed_turns
from solvers.shop.schedule import NO_HOLD, NO_TURNS, Hold, Sequences, Turns

TICKS = 1e6
"""Events are ordered in millionths of a time unit, so that rounding does not decide a tie."""

TAKEN, ENDED = range(2)
"""Of two events at one moment, a job taken from a buffer makes room before another asks for it."""


class InvalidSchedule(ValueError):
    """Sequences that deadlock, outlast a calendar or break a rule."""


@dataclass(frozen=True)
class Timeline:
    """For each machine, its visits in order and its usage stops as (start, end).

    With needs, `order` has the steps as they got their crews and tools. `holds` are those that were asked for.
    """

    visits: Sequence[Sequence[Visit]]
    stops: Sequence[Sequence[tuple[float, float]]]
    plant: Plant = field(repr=False)
    order: Sequence[int] = ()
    holds: Mapping[int, Hold] = field(default_factory=dict)

    @cached_property
    def turns(self) -> Turns:
        who = {visit.step: visit.who for visit in chain(*self.visits) if visit.who}
        return Turns(self.order, who, self.holds)

    @cached_property
    def to_replay(self) -> Turns:
        """For other times: whatever has been held back or put off here does not begin sooner there."""
        held = (visit for visit in chain(*self.visits) if visit.held)
        holds = {v.step: Hold(**{each.during.value: each.until for each in v.held}) for v in held}
        return self.turns._replace(holds=holds)

    @cached_property
    def by_job(self) -> list[list[Visit]]:
        """For each job, its visits in the order of its route."""
        routes: list[list[Visit]] = [[] for _ in self.plant.jobs]
        for visit in sorted(chain(*self.visits), key=attrgetter("step")):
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
    """One timeline. Machines work ahead as far as they can; only limited buffers need a clock.

    With needs, steps are timed in their turns, and each finds the crews and tools that those before it have left.
    It keeps a Max wait only as far as runs are `put_off`, which `max_wait.likely_timeline` sees to.
    """

    def __init__(
        self,
        plant: Plant,
        sequences: Sequences,
        timeline: int,
        turns: Turns = NO_TURNS,
        put_off: Mapping[int, float] | None = None,
    ) -> None:
        self.plant, self.turns, self.put_off, self.order = plant, turns, put_off or {}, list[int]()
        ledger = Ledger(plant.resources, plant.hours_per_unit)
        self.routes = routes_of(plant, sequences)
        self.queues = [deque(sequence) for sequence in sequences]
        self.stations = [Station(plant, machine, timeline, ledger) for machine in range(len(sequences))]
        self.buffers = [None if stage.buffer is None else Buffer(stage.buffer) for stage in plant.stages]
        self.done: list[list[Visit]] = [[] for _ in plant.jobs]
        self.holding: list[Visit | None] = [None] * len(sequences)
        self.waiting_for = defaultdict[int, list[int]](list)
        self.awake = plant.flow[::-1]
        self.events: list[tuple[int, int, int, int, float, Visit]] = []

    def run(self) -> Timeline:
        if self.plant.has_needs:
            self._in_turns()
        while self.awake or self.events:
            if self.awake:
                self._work(self.awake.pop())
            else:
                _, kind, _, _, moment, visit = heappop(self.events)
                self._handle(kind, moment, visit)
        if stuck := [m.name for m, queue in zip(self.plant.machines, self.queues, strict=True) if queue]:
            raise InvalidSchedule(f"The sequences deadlock at {', '.join(stuck)}.")
        visits, stops = [s.visits for s in self.stations], [s.stops for s in self.stations]
        return Timeline(visits, stops, self.plant, self.order, self.turns.holds)

    def _in_turns(self) -> None:
        """First the steps that have a turn, or else the firm ones; then the others, as they become ready."""
        for machine in listed_turns(self.plant, self.queues, self.routes, self.turns.order):
            self._take(machine)
        ready: list[tuple[float, int, int]] = []
        while self.awake or ready:
            if not self.awake:
                _, number, machine = heappop(ready)
                if self.queues[machine] and self.queues[machine][0] == number:
                    self._take(machine)
                    self.awake.append(machine)
            elif queue := self.queues[machine := self.awake.pop()]:
                step = self.plant.steps[queue[0]]
                if self._is_due(step, machine):
                    heappush(
                        ready, (max(self.stations[machine].free, self._arrival(step)), step.number, machine)
                    )

    def _work(self, machine: int) -> None:
        queue = self.queues[machine]
        while queue and not self.holding[machine] and self._is_due(self.plant.steps[queue[0]], machine):
            self._take(machine)

    def _take(self, machine: int) -> None:
        station, step = self.stations[machine], self.plant.steps[self.queues[machine].popleft()]
        route, done = self.routes[step.job], self.done[step.job]
        who, hold = self.turns.who.get(step.number), self.turns.holds.get(step.number, NO_HOLD)
        upstream, put_off = done[-1] if done else None, self.put_off.get(step.number, 0.0)
        visit = station.take(step, self._arrival(step), upstream, who, hold, put_off)
        if not visit.end < inf:
            name, needs = self.plant.jobs[step.job].name, step.options[machine].needs
            having = f" with {' and '.join(need.name for need in needs)}" if needs else ""
            raise InvalidSchedule(f"{station.machine.name} has no open time left that fits {name}{having}.")
        if self.plant.has_needs:
            self.order.append(step.number)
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
        for link in step.links:
            own = max(own, self.done[link.job][-1].onward + link.wait)
        return own

    def _complete(self, job: int) -> None:
        self.awake += self.waiting_for.pop(job, ())

    def _needs_place(self, visit: Visit) -> bool:
        return self.plant.has_buffers and self.plant.may_block(self.plant.steps[visit.step], visit.machine)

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
