"""A sheet's headings, under the letters by which messages name their columns."""

from PySide6.QtCore import QPointF, QRect, QSize, Qt, Signal
from PySide6.QtGui import QColor, QMouseEvent, QPainter
from PySide6.QtWidgets import QHeaderView, QWidget

from planner_gui.look.theme import theme
from planner_gui.sheets.problems import column_letters

ARROWS, GRIP = 18, 4
"""The width of the arrows that sort, and of the edge that resizes."""


class Header(QHeaderView):
    sort_wanted = Signal(int)

    def __init__(self, parent: QWidget) -> None:
        super().__init__(Qt.Orientation.Horizontal, parent)
        self.setSectionsClickable(True)
        self.setHighlightSections(True)

    def arrows(self, place: int) -> QRect:
        right = self.sectionViewportPosition(place) + self.sectionSize(place) - GRIP
        return QRect(right - ARROWS, 0, ARROWS, self.fontMetrics().height() + 2)

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(0, self.arrows(0).height())

    def paintSection(self, painter: QPainter, rect: QRect, place: int) -> None:
        colours, arrows = theme(), self.arrows(place)
        strip = QRect(rect.left(), rect.top(), rect.width(), arrows.height())
        painter.save()
        painter.fillRect(strip, QColor(colours.line))
        painter.fillRect(strip.adjusted(0, 0, -1, 0), QColor(colours.window))
        painter.setPen(QColor(colours.muted))
        painter.drawText(
            strip, Qt.AlignmentFlag.AlignHCenter | Qt.AlignmentFlag.AlignBottom, column_letters(place)
        )
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(QColor(colours.faint))
        centre = QPointF(arrows.center()) + QPointF(0, 2)
        for side in (-1, 1):
            painter.drawConvexPolygon(
                [centre + QPointF(x, side * y) for x, y in ((-3.5, 1), (3.5, 1), (0, 5))]
            )
        painter.restore()
        super().paintSection(painter, rect.adjusted(0, strip.height(), 0, 0), place)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if not self._sorts(event):
            super().mousePressEvent(event)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if not self._sorts(event):
            super().mouseDoubleClickEvent(event)

    def _sorts(self, event: QMouseEvent) -> bool:
        at = event.position().toPoint()
        place = self.logicalIndexAt(at)
        if (
            hit := event.button() == Qt.MouseButton.LeftButton
            and place >= 0
            and self.arrows(place).contains(at)
        ):
            self.sort_wanted.emit(place)
        return hit
