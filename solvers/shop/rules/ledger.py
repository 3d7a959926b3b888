"""How much of each crew and tool is in use, as operations are placed one after another."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterable, Mapping, Sequence
from math import inf
from typing import NamedTuple

from solvers.shop.calendar import EPS
from solvers.shop.resources import SPARE, Resource

Spans = tuple[tuple[float, float], ...]
Amounts = Mapping[int, float]
"""By resource."""


class Clash(NamedTuple):
    """Too little of a resource is free, up to that moment."""

    until: float
    resource: int


class Ledger:
    """For each resource, `loads[k]` is in use from `edges[k]` to the next edge."""

    def __init__(self, resources: Sequence[Resource], hours_per_unit: float = 1.0) -> None:
        self.resources, self.hours_per_unit = resources, hours_per_unit
        self.edges = [[-inf, inf] for _ in resources]
        self.loads = [[0.0, 0.0] for _ in resources]

    def held(self, resource: int, spans: Spans) -> Spans:
        """When a resource is taken up by work that goes on in these spans."""
        return ((spans[0][0], spans[-1][1]),) if spans and self.resources[resource].is_tool else spans

    def last_clash(self, amounts: Amounts, spans: Spans) -> Clash | None:
        clashes = (
            Clash(until, resource)
            for resource, amount in amounts.items()
            for start, end in self.held(resource, spans)
            for until in self._shortages(resource, amount, start, end)
        )
        return max(clashes, default=None)

    def book(self, resource: int, amount: float, spans: Spans) -> None:
        for start, end in spans:
            for place in range(self._cut(resource, start), self._cut(resource, end)):
                self.loads[resource][place] += amount

    def mean_rate(self, resource: int, spans: Spans) -> float:
        until, _, rates = self.resources[resource].levels
        paid = total = 0.0
        for start, end in spans:
            for level in range(bisect_right(until, start), bisect_left(until, end) + 1):
                length = min(end, until[level]) - start
                paid, total, start = paid + rates[level] * length, total + length, until[level]
        return paid / total if total else 0.0

    def _shortages(self, resource: int, amount: float, start: float, end: float) -> Iterable[float]:
        """The ends of the stretches in which it is there, but too little of it is free."""
        (until, counts, _), edges = self.resources[resource].levels, self.edges[resource]
        while start < end - EPS:
            level, place = bisect_right(until, start + EPS), bisect_right(edges, start + EPS)
            start = min(until[level], edges[place])
            if 0 < counts[level] < self.loads[resource][place - 1] + amount - SPARE:
                yield start

    def _cut(self, resource: int, moment: float) -> int:
        edges, loads = self.edges[resource], self.loads[resource]
        place = bisect_left(edges, moment - EPS)
        if edges[place] > moment + EPS:
            edges.insert(place, moment)
            loads.insert(place, loads[place - 1])
        return place
