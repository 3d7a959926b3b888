"""The cheapest shifts of some moments in time, where each cost is a hinge on the distance between two of them.

That is the dual of a flow of least cost (Ahuja, Hochbaum and Orlin 2003), which is found by shortest paths.
The shifts are its potentials.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from heapq import heappop, heappush
from math import inf

FIXED = 0
"""The moment that stays where it is, and that limits by the clock refer to."""


@dataclass(slots=True)
class _Hinge:
    one: int
    other: int
    slack: float
    price: float
    flow: float = 0.0


class Shifts:
    """Each moment needs a limit to either side. `slopes` are what it costs to put each off by a unit of time."""

    def __init__(self) -> None:
        self.slopes, self._shifts, self._tiny = [0.0], [0.0], 0.0
        self._hinges: list[list[_Hinge]] = [[]]

    def add(self) -> int:
        self.slopes.append(0.0)
        self._shifts.append(0.0)
        self._hinges.append([])
        return len(self.slopes) - 1

    def limit(self, one: int, other: int, slack: float) -> None:
        """The `one` is put off by at most `slack` more than the `other`."""
        self.charge(one, other, max(0.0, slack), inf)

    def charge(self, one: int, other: int, slack: float, price: float) -> None:
        """As a limit, but it may be passed at a price for each unit of time. It may be passed already."""
        if price and slack < inf:
            hinge = _Hinge(one, other, slack, price, price if slack < 0 else 0.0)
            self._hinges[one].append(hinge)
            self._hinges[other].append(hinge)

    def cheapest(self, give_up: Callable[[], bool]) -> list[float] | None:
        """By moment; the earliest, where several are as cheap."""
        excess = [
            sum(each.flow if each.other == moment else -each.flow for each in hinges) - slope
            for moment, (slope, hinges) in enumerate(zip(self.slopes, self._hinges, strict=True))
        ]
        self._tiny = 1e-12 * max(1e-300, *map(abs, excess))
        for sign in (1, -1):
            for moment in range(len(excess) - 1, FIXED, -1):
                while sign * excess[moment] > self._tiny:
                    if give_up():
                        return None
                    self._drain(moment, sign, excess)
        room = {moment: distance for moment, distance, _ in self._nearest(FIXED, 1)}
        return [shift - room[moment] for moment, shift in enumerate(self._shifts)]

    def _drain(self, source: int, sign: int, excess: list[float]) -> None:
        """Shift a moment, with all that is in its way, until it meets one that wants to go the other way."""
        reached = {}
        for sink, length, hinge in self._nearest(source, sign):
            reached[sink] = length, hinge
            if sink == FIXED or sign * excess[sink] < -self._tiny:
                break
        for moment, (distance, _) in reached.items():
            self._shifts[moment] += sign * (length - distance)
        path, moment = [], sink
        while hinge := reached[moment][1]:
            path.append((hinge, (moment == hinge.other) == (sign > 0)))
            moment = hinge.one + hinge.other - moment
        amount = min(
            sign * excess[source],
            inf if sink == FIXED else -sign * excess[sink],
            *(hinge.price - hinge.flow if along else hinge.flow for hinge, along in path),
        )
        for hinge, along in path:
            hinge.flow += amount if along else -amount
        excess[source] -= sign * amount
        excess[sink] += sign * amount

    def _nearest(self, source: int, sign: int) -> Iterator[tuple[int, float, _Hinge | None]]:
        """Each moment by how far the source can go before it is in the way, and the hinge through which it is."""
        shifts, seen, count = self._shifts, set[int](), 0
        heap: list[tuple[float, int, int, _Hinge | None]] = [(0.0, 0, source, None)]
        while heap:
            distance, _, moment, through = heappop(heap)
            if moment in seen:
                continue
            seen.add(moment)
            yield moment, distance, through
            for hinge in self._hinges[moment]:
                along, other = (moment == hinge.one) == (sign > 0), hinge.one + hinge.other - moment
                if other not in seen and (hinge.price - hinge.flow if along else hinge.flow) > self._tiny:
                    slack, count = hinge.slack - shifts[hinge.one] + shifts[hinge.other], count + 1
                    heappush(heap, (distance + max(0.0, slack if along else -slack), count, other, hinge))
