"""The row above a run's charts and tables: their tabs, and the field that finds in them."""

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QTabBar, QWidget

from planner_gui.look.widgets import button, row, search_field, with_role
from planner_gui.words import _


class DetailsBar(QWidget):
    enlarge_wanted = Signal()

    def __init__(self) -> None:
        super().__init__()
        self.tabs = QTabBar(drawBase=False, expanding=False)
        self.finder = with_role(search_field(_("Find (Ctrl+F)"), 124), "small")
        self.finder.setToolTip(_("A job, a product, a machine, or a value in your own columns"))
        self.enlarge = button(
            _("Enlarge"), self.enlarge_wanted.emit, "quiet", _("Hide or show the trade-offs (F11)")
        )
        self.setLayout(row(self.tabs, None, self.finder, self.enlarge, spacing=4))

    def set_tabs(self, titles: list[str], current: str) -> None:
        if titles != [self.tabs.tabText(tab) for tab in range(self.tabs.count())]:
            with QSignalBlocker(self.tabs):
                while self.tabs.count():
                    self.tabs.removeTab(0)
                for title in titles:
                    self.tabs.addTab(title)
                    if title == current:
                        self.tabs.setCurrentIndex(self.tabs.count() - 1)

    def start_finding(self) -> None:
        self.finder.setFocus()
        self.finder.selectAll()
