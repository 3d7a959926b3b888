"""Telling a gain from luck."""

from collections.abc import Sequence
from math import inf, sqrt
from statistics import fmean, stdev
from typing import NamedTuple

_STUDENT = {
    1: 63.66,
    2: 9.93,
    3: 5.85,
    4: 4.61,
    5: 4.04,
    6: 3.71,
    8: 3.36,
    10: 3.17,
    14: 2.98,
    20: 2.85,
    40: 2.71,
}
"""By degrees of freedom, the t that luck passes once in 200 times. A study tries many variants, so it is strict."""


class Sample(NamedTuple):
    """A figure of each of a variant's runs. A proven one `is_exact`."""

    values: Sequence[float]
    is_exact: bool = False

    @property
    def mean(self) -> float:
        return fmean(self.values)

    @property
    def spread(self) -> float | None:
        """The standard deviation. One run does not show it."""
        if self.is_exact:
            return 0.0
        return stdev(self.values) if len(self.values) > 1 else None


def noise(one: Sample, other: Sample) -> float:
    """How far apart luck alone may put the two means, by Student's test. Infinite where the runs are too few."""
    squares, freedom, shares = 0.0, 0, 0.0
    for sample in (each for each in (one, other) if not each.is_exact):
        if sample.spread is None:
            return inf
        count = len(sample.values)
        squares += sample.spread**2 * (count - 1)
        freedom, shares = freedom + count - 1, shares + 1 / count
    if not freedom:
        return 0.0
    return _STUDENT[max(each for each in _STUDENT if each <= freedom)] * sqrt(squares / freedom * shares)
