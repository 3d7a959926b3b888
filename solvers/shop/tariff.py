"""What a kWh costs and emits at each moment, as read-only data."""

from bisect import bisect_right
from collections.abc import Iterator, Sequence
from math import inf
from typing import NamedTuple

import numpy as np

from solvers.shop.calendar import EPS, Span, laid_out


class Rate(NamedTuple):
    """The price of a kWh and its kg of CO2, during a span."""

    span: Span
    price: float = 0.0
    carbon: float = 0.0


class Period(NamedTuple):
    start: float
    end: float
    price: float
    carbon: float


class Tariff:
    """Later rates win over earlier ones, and where there is none a kWh is free.

    The longest `every` is the `cycle`, which the others must divide. Period k lasts from `edges[k]` to the next
    edge. After the last edge, the cycle before it comes again and again.
    """

    def __init__(self, rates: Sequence[Rate]) -> None:
        self.rates = tuple(rates)
        spans = [rate.span for rate in self.rates]
        self.cycle = max((span.every for span in spans if span.every), default=1.0)
        settled = (start + (0.0 if every or length == inf else length) for start, length, every in spans)
        self.repeats_from = max([0.0, *settled])
        end = self.repeats_from + self.cycle
        times = [laid_out([span], end).clip(0.0, end) for span in spans]
        edges = np.unique(np.concatenate([[0.0, self.repeats_from, end], *(each.ravel() for each in times)]))
        edges = edges[np.append(np.diff(edges) > EPS, True)]
        edges[0], winners = 0.0, np.full(len(edges) - 1, len(spans))
        for number, own in enumerate(times):
            for first, stop in np.searchsorted(edges, own - EPS):
                winners[first:stop] = number
        self.edges: list[float] = edges.tolist()
        self.levels = np.array([*((rate.price, rate.carbon) for rate in self.rates), (0.0, 0.0)])[winners]
        self._is_covered = winners < len(spans)

    def gaps(self) -> list[tuple[float, float]]:
        """The stretches that no rate covers, up to the end of the first cycle after the last one-off rate."""
        turns = np.flatnonzero(np.diff(np.concatenate([[True], self._is_covered, [True]])))
        return [(self.edges[first], self.edges[stop]) for first, stop in turns.reshape(-1, 2)]

    def at(self, moment: float) -> Period:
        passed = self.cycle * max(0.0, (moment + EPS - self.repeats_from) // self.cycle)
        index = min(max(bisect_right(self.edges, moment - passed + EPS), 1), len(self.levels)) - 1
        return Period(
            self.edges[index] + passed, self.edges[index + 1] + passed, *self.levels[index].tolist()
        )

    def periods(self, start: float, end: float) -> Iterator[Period]:
        """The time from `start` to `end`, cut wherever the rate may change."""
        while start < end:
            _, until, price, carbon = self.at(start)
            until = min(end, max(until, start + EPS))
            yield Period(start, until, price, carbon)
            start = until

    def summed(self, spans: Sequence[tuple[float, float]]) -> tuple[float, float]:
        """The price and the carbon, each times the time for which it holds in these spans."""
        price = carbon = 0.0
        for period in (period for span in spans for period in self.periods(*span)):
            length = period.end - period.start
            price, carbon = price + period.price * length, carbon + period.carbon * length
        return price, carbon
