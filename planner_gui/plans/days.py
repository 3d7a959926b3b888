"""What a type of plan that `has_days` provides besides: plans that are released, and made anew as the day goes on."""

from typing import Any, NamedTuple

from solvers import Point


class Repaired(NamedTuple):
    """The released plan, changed no more than it must be. It `holds` if nothing in it is new or has to wait."""

    point: Point[Any]
    holds: bool
