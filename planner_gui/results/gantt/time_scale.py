"""Which stretch of a Gantt chart's time is in view."""

from datetime import datetime, timedelta

import numpy as np
from PySide6.QtCore import QObject, Signal

from planner_gui.plans.views import Activity
from planner_gui.results.gantt.drawing import GanttDrawing
from planner_gui.results.gantt.frame import Folds, lulls
from planner_gui.sheets.clock import Clock

MOST_ZOOM = 1e4
READABLE_BAR = 30
"""The pixels that a usual bar needs for its label."""
SHORTEST_FOLD, SEAM = timedelta(hours=3), timedelta(minutes=15)
wall_clock = datetime.now


class TimeScale(QObject):
    """`stretch` has the first and last moment in view; None is the whole plan.

    Until the planner moves it, it is the coming days, as many as can be read.
    """

    changed = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.stretch: tuple[float, float] | None = None
        self.folds, self.last, self.is_moved = Folds(), 1.0, False
        self._possible_folds, self._is_folded = Folds(), False
        self._clock, self._now, self._usual, self._pixels = Clock(), 0.0, 1.0, 1.0

    @property
    def in_view(self) -> tuple[float, float]:
        return self.stretch or (0.0, self.last)

    @property
    def can_fold(self) -> bool:
        return bool(len(self._possible_folds.stretches))

    def take(self, drawing: GanttDrawing) -> None:
        chart, starts, ends = drawing.chart, drawing.starts, drawing.ends
        self._clock, self._now, self.last = chart.clock, chart.now, 1.02 * chart.end
        runs = (drawing.kinds == Activity.RUN) & (ends > starts)
        self._usual = float(np.median((ends - starts)[runs])) if runs.any() else chart.end
        if chart.clock.start:
            work = np.isin(drawing.kinds, [Activity.RUN, Activity.SETUP, Activity.MAINTENANCE])
            shortest, seam = map(chart.clock.length, (SHORTEST_FOLD, SEAM))
            self._possible_folds = Folds(lulls(starts[work], ends[work], shortest), seam)
        self.fold(self._is_folded)

    def fold(self, is_folded: bool) -> None:
        self._is_folded, self.folds = is_folded, self._possible_folds if is_folded else Folds()
        self._show(*map(self.folds.place, self.in_view))
        self.open(self._pixels)

    def open(self, pixels: float) -> None:
        """A plan that is nearly readable as a whole is shown whole."""
        self._pixels = pixels
        if not self.is_moved:
            length, whole = self._usual * pixels / READABLE_BAR, self.folds.place(self.last)
            first = self.folds.place(self._now) - 0.03 * length
            self._show(*((0.0, whole) if 1.5 * length > whole else (first, first + length)))

    def look_at(self, start: float, end: float, margin: float = 0.0) -> None:
        first, last = self.folds.place(start), self.folds.place(end)
        room = margin * max(last - first, 10 * self._usual)
        self._move(first - room, last + room)

    def fit(self) -> None:
        self.look_at(0.0, self.last)

    def zoom(self, factor: float, fixed: float = 0.5) -> None:
        """What lies at the share `fixed` of the view stays there."""
        first, last = map(self.folds.place, self.in_view)
        length = max((last - first) / factor, self.last / MOST_ZOOM)
        first += fixed * (last - first - length)
        self._move(first, first + length)

    def pan(self, share: float) -> None:
        first, last = map(self.folds.place, self.in_view)
        self._move(first + share * (last - first), last + share * (last - first))

    def centre(self, moment: float) -> None:
        first, last = map(self.folds.place, self.in_view)
        self.pan((self.folds.place(moment) - first) / (last - first) - 0.5)

    def today(self) -> None:
        """The day that it is, if that lies in the plan; or else the day of Now."""
        self._show_days(self._clock.present(self._now, self.last, wall_clock()), 1)

    def days(self, count: int) -> None:
        """From the first day that is well in view."""
        first, last = map(self.folds.place, self.in_view)
        self._show_days(self.folds.moment(first + min(0.05 * (last - first), 2 * self._usual)), count)

    def _show_days(self, moment: float, count: int) -> None:
        if isinstance(when := self._clock.when(moment), datetime):
            first = self._clock.midnight(when.date())
            self.look_at(max(first, 0.0), first + self._clock.length(timedelta(count)))

    def _move(self, first: float, last: float) -> None:
        self.is_moved = True
        self._show(first, last)

    def _show(self, first: float, last: float) -> None:
        whole = self.folds.place(self.last)
        length = min(max(last - first, whole / MOST_ZOOM), whole)
        first = min(max(first, 0.0), whole - length)
        is_whole = length >= whole * (1 - 1e-9)
        self.stretch = None if is_whole else (self.folds.moment(first), self.folds.moment(first + length))
        self.changed.emit()
