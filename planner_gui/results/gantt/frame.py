"""From moments and lanes to pixels, and back."""

from dataclasses import dataclass

from PySide6.QtCore import QRectF


@dataclass(frozen=True)
class Frame:
    """What is in view: the moments from `start` to `end`, drawn in `area`, with lanes scrolled up by `top` pixels."""

    area: QRectF
    start: float
    end: float
    lane_height: int
    top: int

    @property
    def scale(self) -> float:
        return self.area.width() / (self.end - self.start)

    def x(self, moment: float) -> float:
        return self.area.left() + (moment - self.start) * self.scale

    def y(self, lane: int) -> float:
        return self.area.top() + lane * self.lane_height - self.top

    def moment(self, x: float) -> float:
        return self.start + (x - self.area.left()) / self.scale

    def lane(self, y: float) -> int:
        return int((y - self.area.top() + self.top) // self.lane_height)
