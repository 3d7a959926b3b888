"""What the timing tells of one operation."""

from dataclasses import dataclass
from math import inf
from typing import NamedTuple

from solvers.shop.resources import Crewing, During, Need
from solvers.shop.rules.ledger import Spans


class Use(NamedTuple):
    """A need, the resource that meets it, when that is taken up, and what it costs."""

    need: Need
    by: int
    spans: Spans
    cost: float


class Wait(NamedTuple):
    """The machine is open and the work could go on, but for a resource that is `away` or else busy."""

    need: Need
    by: int
    start: float
    end: float
    away: bool


class Held(NamedTuple):
    """A setup or a run that could have begun at `since` is held back `until` then: on purpose, or for a Max wait."""

    during: During
    since: float
    until: float
    for_max_wait: bool = False


@dataclass(slots=True)
class Visit:
    """One timed operation. `setup`, `run` and `allowance` are amounts of open time.

    `step` is its number in the plant. The job is there from `arrival`, and at its next step or complete from `onward`.
    The fields after `held` are filled only if it has needs. `uses` leaves out those of a setup of no length.
    """

    job: int
    step: int
    machine: int
    arrival: float
    setup_start: float
    start: float
    end: float
    leave: float
    setup: float
    run: float
    allowance: float
    onward: float = inf
    held: tuple[Held, ...] = ()
    who: Crewing = ()
    setup_spans: Spans = ()
    run_spans: Spans = ()
    uses: tuple[Use, ...] = ()
    waits: tuple[Wait, ...] = ()

    def held_until(self, during: During) -> float:
        """The moment to which its setup or its run is held back; 0 if it is not."""
        return next((each.until for each in self.held if each.during is during), 0.0) if self.held else 0.0
