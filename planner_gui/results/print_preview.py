"""The pages as they will be printed, one at a time."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPageLayout, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from planner_gui.look.theme import LIGHT, theme
from planner_gui.look.widgets import button, column, label, row
from planner_gui.results.printing import Printout
from planner_gui.words import _


class PrintPreview(QWidget):
    def __init__(self, paper: QPageLayout) -> None:
        super().__init__()
        self.sheet, self.counter = _Sheet(paper), label()
        self.back = button(_("‹ Previous"), lambda: self._turn_to(self.sheet.number - 1), "quiet")
        self.forward = button(_("Next ›"), lambda: self._turn_to(self.sheet.number + 1), "quiet")
        for each, keys in ((self.back, "PgUp"), (self.forward, "PgDown")):
            each.setAutoDefault(False)
            each.setShortcut(keys)
        layout = column(self.sheet, row(None, self.back, self.counter, self.forward, None))
        layout.setStretch(0, 1)
        self.setLayout(layout)

    def show_printout(self, printout: Printout) -> None:
        self.sheet.printout = printout
        self._turn_to(1)

    def _turn_to(self, number: int) -> None:
        count = len(self.sheet.printout.pages) if self.sheet.printout else 0
        self.sheet.number = number
        self.counter.setText(
            _("Page {} of {}").format(number, count) if count else _("No work on these days")
        )
        self.back.setEnabled(number > 1)
        self.forward.setEnabled(number < count)
        self.sheet.update()


class _Sheet(QWidget):
    def __init__(self, paper: QPageLayout) -> None:
        super().__init__()
        self.paper, self.number = paper, 1
        self.printout: Printout | None = None
        self.setMinimumSize(300, 210)

    def paintEvent(self, _event: QPaintEvent) -> None:
        whole, inner = self.paper.fullRect(), self.paper.paintRect()
        box = QRectF()
        box.setSize(
            whole.size().scaled(self.width() - 2, self.height() - 2, Qt.AspectRatioMode.KeepAspectRatio)
        )
        box.moveCenter(QRectF(self.rect()).center())
        scale = box.width() / whole.width()
        with QPainter(self) as painter:
            painter.setPen(QColor(theme().faint))
            painter.setBrush(QColor(LIGHT.surface))
            painter.drawRect(box)
            if self.printout and self.printout.pages:
                painter.setRenderHint(QPainter.RenderHint.Antialiasing)
                painter.translate(box.topLeft() + inner.topLeft() * scale)
                self.printout.paint(painter, self.number, inner.width() * scale)
