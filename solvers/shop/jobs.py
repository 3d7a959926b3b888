"""Jobs and their operations, as read-only data."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from math import inf
from typing import Any, ClassVar, NamedTuple, Self

from solvers.shop.resources import Need

Times = tuple[float, float, float]
"""By timeline."""


class _Unpacks:
    """Unpacks and compares as the named tuple of its `_fields` that programs may take it for."""

    __slots__ = ()
    _fields: ClassVar[tuple[str, ...]]

    def __iter__(self) -> Iterator[Any]:
        return (getattr(self, name) for name in self._fields)

    def __getitem__(self, index: int | slice) -> Any:
        return (*self,)[index]

    def __lt__(self, other: Self) -> bool:
        return (*self,) < (*other,)

    def _replace(self, **changes: Any) -> Self:
        return replace(self, **changes)  # type: ignore[type-var]


@dataclass(frozen=True, slots=True)
class Option(_Unpacks):
    """A machine that may do an operation. `run` is for the whole quantity, and `fixed` of it is not per unit.

    `setup` adds to the changeover, and `wait` passes after the job leaves. The job moves on as soon as the
    share `batch` of its quantity is done. Its next run starts at most `max_wait` after this one ends.
    `skips`, if given, takes the place of the machine's own.
    """

    _fields = ("machine", "run", "cost_rate")

    machine: int
    run: Times
    cost_rate: float = 0.0
    setup: float = 0.0
    wait: float = 0.0
    fixed: Times = (0.0, 0.0, 0.0)
    batch: float = 1.0
    needs: tuple[Need, ...] = ()
    max_wait: float = inf
    skips: frozenset[int] | None = None

    def time_for(self, batch: float, timeline: int) -> float:
        """What a share of the quantity takes, without the fixed time."""
        return batch * max(0.0, self.run[timeline] - self.fixed[timeline])

    def first_batch(self, timeline: int) -> float:
        """The share of the run that is over when the first batch is done."""
        run = self.run[timeline]
        return 1 - self.time_for(1 - self.batch, timeline) / run if run else 1.0


class Pin(NamedTuple):
    """Fixes a run's start. With an `end` it is done, and with `under_way` it needs no setup any more.

    The operation has one option, whose run for done work is the open time from start to end, less any stops.
    Done work had this `setup` right before its start, as far as there was room for it.
    """

    start: float
    end: float | None = None
    under_way: bool = False
    setup: float = 0.0

    @property
    def has_setup(self) -> bool:
        return self.end is None and not self.under_way


class Planned(NamedTuple):
    """Where and when the plan that the floor is working to has an operation's run."""

    machine: int
    start: float


@dataclass(frozen=True, slots=True)
class Operation(_Unpacks):
    """One step of a job's route. With no options, the job needs a route that skips the stage.

    With no name in `step`, it is named after its stage.
    """

    _fields = ("stage", "options")

    stage: int
    options: tuple[Option, ...]
    step: str = ""
    pin: Pin | None = None
    baseline: Planned | None = None


class Link(NamedTuple):
    """The job that has this link arrives at its `operation` no sooner than `wait` after that `job` is complete."""

    job: int
    operation: int = 0
    wait: float = 0.0


@dataclass(frozen=True, eq=False)
class Job:
    """Operations are in the order of the route. `due` is a trapezoid, whose corners coincide if it is certain.

    `pins` are by machine, for operations that have no other option. Jobs of one `route` share setups.
    """

    name: str
    operations: tuple[Operation, ...]
    family: str = ""
    setup_group: int = 0
    release: float = 0.0
    due: tuple[float, float, float, float] | None = None
    weight: float = 1.0
    early_cost: float = 0.0
    deterioration: float = 0.0
    pins: Mapping[int, Pin] = field(default_factory=dict)
    route: str = ""
    after: tuple[Link, ...] = ()

    @cached_property
    def options(self) -> dict[int, Option]:
        """By machine, the job's option there; the last one, if it may come back."""
        return {option.machine: option for operation in self.operations for option in operation.options}


@dataclass(eq=False, slots=True)
class Step:
    """An operation of one job, numbered through the plant, with all that concerns it. `options` are by machine.

    Steps of one `kind` share their own setup. Done work has no `baseline` and no needs.
    """

    number: int
    job: int
    place: int
    name: str
    stage: int
    group: int
    options: dict[int, Option]
    pin: Pin | None
    links: tuple[Link, ...]
    kind: tuple[str, str] | None
    baseline: Planned | None

    @property
    def is_done(self) -> bool:
        return self.pin is not None and self.pin.end is not None

    @property
    def has_setup(self) -> bool:
        return self.pin is None or self.pin.has_setup


def steps_of(job: Job, names: list[str], index: int = 0, first: int = 0) -> list[Step]:
    """For the job at `index`, numbered from `first`. The last step has no next one for its batches or Max wait."""
    steps = []
    for place, (operation, name) in enumerate(zip(job.operations, names, strict=True)):
        options = {option.machine: option for option in operation.options}
        if place == len(names) - 1:
            options = {
                m: replace(each, batch=1.0, max_wait=inf) if each.batch < 1 or each.max_wait < inf else each
                for m, each in options.items()
            }
        pin = operation.pin or (job.pins.get(*options) if len(options) == 1 else None)
        links = tuple(link for link in job.after if link.operation == place) if job.after else ()
        baseline = operation.baseline
        if pin and pin.end is not None:
            baseline, options = None, {m: replace(each, needs=()) for m, each in options.items()}
        kind = (job.route, name) if job.route else None
        steps.append(
            Step(
                first + place,
                index,
                place,
                name,
                operation.stage,
                job.setup_group,
                options,
                pin,
                links,
                kind,
                baseline,
            )
        )
    return steps
