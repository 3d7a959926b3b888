"""From moments and lanes to pixels, and back."""

from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray
from PySide6.QtCore import QRectF

Moments = NDArray[np.float64]
FAR = 1e12


class Folds:
    """Stretches of time, as rows of start and end, that each shrink to a `seam`. What is left is measured in places."""

    def __init__(self, stretches: ArrayLike = (), seam: float = 0.0) -> None:
        self.stretches = np.asarray(stretches, float).reshape(-1, 2)
        saved = np.append(0.0, (np.diff(self.stretches).ravel() - seam).cumsum())
        self._moments = np.concatenate([[-FAR], self.stretches.ravel(), [FAR]])
        self._saved = np.repeat(saved, 2)

    def places(self, moments: ArrayLike) -> Moments:
        return np.asarray(moments - np.interp(np.asarray(moments), self._moments, self._saved))

    def place(self, moment: float) -> float:
        return float(self.places(moment))

    def moment(self, place: float) -> float:
        return place + float(np.interp(place, self._moments - self._saved, self._saved))

    def hides(self, moment: float) -> bool:
        return bool(((self.stretches[:, 0] <= moment) & (moment < self.stretches[:, 1])).any())


def lulls(starts: Moments, ends: Moments, shortest: float) -> Moments:
    """The stretches from moment 0 on that no bar touches."""
    order = starts.argsort()
    gaps = np.column_stack([np.maximum.accumulate(np.append(0.0, ends[order]))[:-1], starts[order]])
    return gaps[np.diff(gaps).ravel() >= shortest]


@dataclass(frozen=True)
class Frame:
    """What is in view: the moments from `start` to `end`, drawn in `area`, with lanes scrolled up by `top` pixels."""

    area: QRectF
    start: float
    end: float
    lane_height: int
    top: int
    folds: Folds = field(default_factory=Folds)

    @cached_property
    def scale(self) -> float:
        """Pixels for a unit of time that is not folded."""
        return self.area.width() / (self.folds.place(self.end) - self._first)

    def xs(self, moments: ArrayLike) -> Moments:
        return self.area.left() + (self.folds.places(moments) - self._first) * self.scale

    def x(self, moment: float) -> float:
        return float(self.xs(moment))

    def y(self, lane: int) -> float:
        return self.area.top() + lane * self.lane_height - self.top

    def moment(self, x: float) -> float:
        return self.folds.moment(self._first + (x - self.area.left()) / self.scale)

    def lane(self, y: float) -> int:
        return int((y - self.area.top() + self.top) // self.lane_height)

    @cached_property
    def _first(self) -> float:
        return self.folds.place(self.start)
