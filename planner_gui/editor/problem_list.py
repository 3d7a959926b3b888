"""Problems in a list, each a click away from its cell."""

from collections.abc import Sequence

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QColor, QResizeEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from planner_gui.look.theme import theme
from planner_gui.look.widgets import wrapped
from planner_gui.sheets.problems import Problem, Severity
from planner_gui.words import _

MOST_LISTED, MOST_IN_VIEW = 500, 4


class ProblemList(QListWidget):
    chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.setAccessibleName(_("Problems"))
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setWordWrap(True)
        for signal in (self.itemClicked, self.itemActivated):
            signal.connect(lambda item: self.chosen.emit(item.data(Qt.ItemDataRole.UserRole)))

    def show_problems(self, problems: Sequence[Problem]) -> None:
        inks = {Severity.ERROR: theme().error, Severity.WARNING: theme().warning}
        self.clear()
        for problem in problems[:MOST_LISTED]:
            item = QListWidgetItem(f"{problem.place}   {problem.message}", self)
            item.setData(Qt.ItemDataRole.UserRole, problem)
            item.setToolTip(wrapped(problem.message))
            if ink := inks.get(problem.severity):
                item.setForeground(QColor(ink))
        policy = Qt.ScrollBarPolicy
        self.setVerticalScrollBarPolicy(
            policy.ScrollBarAlwaysOn if len(problems) > MOST_IN_VIEW else policy.ScrollBarAlwaysOff
        )
        self._fit()

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit()

    def _fit(self) -> None:
        self.doItemsLayout()
        shown = map(self.item, range(min(self.count(), MOST_IN_VIEW)))
        self.setFixedHeight(sum(self.visualItemRect(item).height() for item in shown) + 6)
