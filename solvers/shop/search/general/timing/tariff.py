"""A plant's tariff as flat, read-only arrays, from which a running total gives the bill of any stretch of work."""

from typing import NamedTuple

import numpy as np

from solvers.compiled.bundle import Array, record
from solvers.shop.tariff import Tariff

# Each pair is of the price and the carbon. `before` is their sum over all earlier time.
PERIOD = record(start=float, end=float, rates=(float, 2), before=(float, 2))
CYCLE = record(repeats_from=float, length=float, sums=(float, 2), means=(float, 2), bucket=float)


class Rates(NamedTuple):
    """`buckets` has the period at each multiple of the cycle's `bucket`, so that none is far to seek."""

    cycle: Array
    periods: Array
    buckets: Array

    def summed(self, moments: Array) -> Array:
        """From 0 to each moment, by the clock."""
        cycle = self.cycle[0]
        repeats = np.maximum(0.0, (moments - cycle["repeats_from"]) // cycle["length"])
        moments = moments - repeats * cycle["length"]
        periods = self.periods[(np.searchsorted(self.periods["start"], moments, "right") - 1).clip(0)]
        within = periods["rates"] * (moments - periods["start"])[:, None]
        return periods["before"] + within + np.outer(repeats, cycle["sums"])

    def missed(self, opens: Array, closes: Array) -> Array:
        """For each open stretch of a calendar, the sums over the closed time before it."""
        return np.cumsum(self.summed(opens) - self.summed(np.append(0.0, closes[:-1])), axis=0)


def flatten_tariff(tariff: Tariff) -> Rates:
    edges, periods = np.array(tariff.edges), np.zeros(len(tariff.levels), PERIOD)
    parts = tariff.levels * np.diff(edges)[:, None]
    periods["start"], periods["end"], periods["rates"] = edges[:-1], edges[1:], tariff.levels
    periods["before"] = np.cumsum(parts, axis=0) - parts
    cycle, count = np.zeros(1, CYCLE), 4 * len(periods)
    again = parts[edges[1:] > tariff.repeats_from + 1e-6].sum(axis=0)
    cycle[0] = tariff.repeats_from, tariff.cycle, again, parts.sum(axis=0) / edges[-1], edges[-1] / count
    buckets = np.searchsorted(edges[:-1], np.arange(count + 1) * edges[-1] / count, "right") - 1
    return Rates(cycle, periods, buckets)


FREE = flatten_tariff(Tariff(()))
