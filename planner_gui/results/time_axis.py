"""Round moments for a time axis, and their labels."""

from datetime import datetime, time, timedelta
from math import ceil, floor, log10
from typing import NamedTuple

from planner_gui.sheets.clock import Clock, show

_MINUTES = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720, 1440, 2880, 10080)


class Tick(NamedTuple):
    moment: float
    label: str
    is_day: bool = False


def ticks(clock: Clock, start: float, end: float, most: float) -> list[Tick]:
    least = (end - start) / max(most, 1)
    if clock.start is None or not isinstance(clock.when(end), datetime):
        size = 10.0 ** floor(log10(least))
        step = next(size * factor for factor in (1, 2, 5, 10) if size * factor >= least)
        return [Tick(n * step, show(n * step)) for n in range(ceil(start / step), floor(end / step) + 1)]
    minutes = least * clock.seconds / 60
    step = clock.length(
        timedelta(minutes=next((m for m in _MINUTES if m >= minutes), ceil(minutes / 10080) * 10080))
    )
    monday = clock.length(
        datetime.combine(clock.start, time()) - timedelta(clock.start.weekday()) - clock.start
    )
    found: list[Tick] = []
    for number in range(ceil((start - monday) / step), floor((end - monday) / step) + 1):
        if isinstance(when := clock.when(moment := monday + number * step), datetime):
            is_day = when.time() == time()
            found.append(
                Tick(moment, f"{when:%a} {when.day} {when:%b}" if is_day else f"{when:%H:%M}", is_day)
            )
    if found and not any(tick.is_day for tick in found):
        found[0] = Tick(found[0].moment, clock.show(found[0].moment))
    return found
