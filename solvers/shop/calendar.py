"""When a machine is open: its shifts, less its fixed stops."""

from bisect import bisect_left, bisect_right
from collections.abc import Iterator, Sequence
from functools import lru_cache
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

EPS = 1e-7
"""Moments closer than this are one moment, so that rounding never costs a run its last instant."""

SHIFT_REPEATS = 2_000
STOP_REPEATS = 50_000


class Span(NamedTuple):
    """A stretch of time that comes again after each `every`, if that is given."""

    start: float
    length: float
    every: float | None = None


class Calendar:
    """Open stretches from moment 0. With `shifts` of None, only the stops close the machine.

    Repeats are laid out in advance, to `SHIFT_REPEATS` (38 years of weeks) or `STOP_REPEATS`, whichever
    ends first. Work that would end after that, or after the last one-off shift, ends at infinity.
    """

    def __init__(self, shifts: Sequence[Span] | None = None, stops: Sequence[Span] = ()) -> None:
        self._given: tuple[Any, ...] = shifts, stops
        self.may_run_out = shifts is not None and not any(shift.every for shift in shifts)
        self._lay_out(_open_stretches(shifts, [stop for stop in stops if stop.length > 0]))

    def _lay_out(self, stretches: NDArray[np.float64]) -> None:
        lengths = stretches[:, 1] - stretches[:, 0]
        self.longest = float(lengths.max(initial=0.0))
        self.always_open = bool(self.longest == inf and stretches[0, 0] == 0 and len(stretches) == 1)
        # A last stretch at infinity ends every search.
        worked = np.cumsum(lengths)
        self.opens = np.append(stretches[:, 0], inf).data
        self.closes = np.append(stretches[:, 1], inf).data
        self.worked_before = np.append(0.0, worked).data
        self.worked_after = np.append(worked, inf).data
        self._last = len(stretches)

    def __reduce__(self) -> tuple[type["Calendar"], tuple[Any, ...]]:
        """Memory views, which are quicker to index than arrays, cannot be pickled or copied."""
        return type(self), self._given

    def stretches(self, start: float, end: float = inf) -> Iterator[tuple[float, float]]:
        """The open parts of the time from `start` to `end`."""
        index = bisect_right(self.closes, start + EPS, 0, self._last)
        while self.opens[index] < end:
            yield max(start, self.opens[index]), min(end, self.closes[index])
            index += 1

    def spans(self, start: float, end: float) -> tuple[tuple[float, float], ...]:
        """The `stretches` that are longer than a moment."""
        return tuple((since, until) for since, until in self.stretches(start, end) if until > since + EPS)

    def gaps(self, end: float) -> Iterator[tuple[float, float]]:
        """The closed stretches that begin before `end`."""
        closed = 0.0
        for opens, closes in self.stretches(0.0):
            if opens > closed:
                yield closed, opens
            if (closed := closes) >= end:
                return
        yield closed, end

    def first_open(self, moment: float) -> float:
        """The first open instant at or after `moment`."""
        if self.always_open:
            return moment
        opens = self.opens[bisect_right(self.closes, moment + EPS, 0, self._last)]
        return opens if opens > moment else moment

    def opening(self, moment: float) -> float:
        """When the stretch opens that `moment` is in, or else the next."""
        return self.opens[bisect_right(self.closes, moment + EPS, 0, self._last)]

    def worked(self, moment: float) -> float:
        """Open time from 0 to `moment`."""
        if self.always_open:
            return moment
        index = bisect_right(self.closes, moment + EPS, 0, self._last)
        inside = moment - self.opens[index]
        return self.worked_before[index] + (inside if inside > 0 else 0.0)

    def finish(self, start: float, work: float) -> float:
        """When `work` of open time is done, if it may begin at `start`."""
        if self.always_open or work == 0 or start == inf:
            return start + work
        index = bisect_right(self.closes, start + EPS, 0, self._last)
        begins = opens if (opens := self.opens[index]) > start else start
        if work > EPS and begins + work <= self.closes[index]:
            return begins + work
        worked = self.worked(start) + work
        index = bisect_left(self.worked_after, worked - EPS)
        if (opens := self.opens[index]) == inf:
            return inf
        end = opens + worked - self.worked_before[index]
        return end if start <= end <= self.closes[index] else max(start, min(self.closes[index], end))

    def moment_of(self, worked: float) -> float:
        """The reverse of `worked`: the first open instant with this much open time before it."""
        return self.first_open(self.finish(0.0, max(0.0, worked)))


class Overlap(Calendar):
    """Open while at least so many of its parts are."""

    def __init__(self, parts: Sequence[Calendar], least: int) -> None:
        self._given, self.may_run_out = (parts, least), any(part.may_run_out for part in parts)
        edges, is_open = common_edges(parts)
        pieces = np.column_stack([edges, np.append(edges[1:], inf)])
        self._lay_out(_joined(pieces[is_open.sum(axis=0) >= least]))


def overlap(calendars: Sequence[Calendar]) -> Calendar:
    """Open while all of them are."""
    closing = frozenset(calendar for calendar in calendars if not calendar.always_open)
    return _overlap(closing) if len(closing) > 1 else next(iter(closing), calendars[0])


@lru_cache(256)
def _overlap(calendars: frozenset[Calendar]) -> Calendar:
    return Overlap([*calendars], len(calendars))


def common_edges(calendars: Sequence[Calendar]) -> tuple[NDArray[np.float64], NDArray[np.bool_]]:
    """From 0, the moments at which any of them opens or closes; and by calendar, whether it is open from each."""
    edges = np.unique(np.concatenate([[0.0], *(np.append(each.opens, each.closes) for each in calendars)]))
    edges = edges[edges < inf]
    edges = edges[np.append(True, np.diff(edges) > EPS)]
    is_open = np.zeros((len(calendars), len(edges)), bool)
    for row, each in zip(is_open, calendars, strict=True):
        row[:] = np.asarray(each.opens)[np.searchsorted(each.closes, edges + 2 * EPS)] <= edges + 2 * EPS
    return edges, is_open


def _open_stretches(shifts: Sequence[Span] | None, stops: Sequence[Span]) -> NDArray[np.float64]:
    if shifts is None or _never_pause(shifts):
        shifts = [Span(0.0, inf)]
    horizon = min(_horizon(shifts, SHIFT_REPEATS), _horizon(stops, STOP_REPEATS))
    working = _joined(laid_out(shifts, horizon))
    breaks = np.concatenate([[-inf], working.ravel(), [inf]]).reshape(-1, 2)
    closed = _joined(np.vstack([breaks, laid_out(stops, horizon), [[-inf, 0.0], [horizon, inf]]]))
    return closed.ravel()[1:-1].reshape(-1, 2)


def _never_pause(shifts: Sequence[Span]) -> bool:
    """Whether repeating shifts alone cover a whole cycle, and so all time."""
    cycle = max((shift.every for shift in shifts if shift.every), default=None)
    repeating = [shift for shift in shifts if shift.every == cycle and shift.every]
    if cycle is None:
        return False
    return any(start <= 0 and end >= 2 * cycle for start, end in _joined(laid_out(repeating, 3 * cycle)))


def _horizon(spans: Sequence[Span], repeats: int) -> float:
    return min((max(span.start, 0) + repeats * span.every for span in spans if span.every), default=inf)


def laid_out(spans: Sequence[Span], horizon: float) -> NDArray[np.float64]:
    """A row of start and end for each time that a span comes, from 0 to the horizon."""
    rows = [np.empty((0, 2))]
    for start, length, every in spans:
        starts = np.array([start], dtype=float)
        if every:
            starts = start + every * np.arange(max(0, -(start + length) // every), (horizon - start) / every)
        rows.append(np.column_stack([starts, starts + length]))
    return np.vstack(rows)


def _joined(spans: NDArray[np.float64]) -> NDArray[np.float64]:
    """The same time as few spans as possible, in order."""
    if not len(spans):
        return spans
    starts, ends = spans[np.argsort(spans[:, 0])].T
    reach = np.maximum.accumulate(ends)
    apart = starts[1:] > reach[:-1] + EPS
    return np.column_stack([starts[np.append(True, apart)], reach[np.append(apart, True)]])


ALWAYS_OPEN = Calendar()
