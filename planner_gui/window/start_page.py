"""The first thing a planner sees."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QGridLayout, QLabel, QPushButton, QWidget

from planner_gui.look.widgets import button, clear, column, label, row, wrapped
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.window.exports import Exports
from planner_gui.window.files import Files
from planner_gui.window.imports import Imports
from planner_gui.window.manual import FIRST_PAGE, show_manual
from planner_gui.words import RESOURCES, _

WIDTH, COLUMNS = 1240, 5
SAMPLE_EXPORT = RESOURCES / "export" / "orders.csv"


class StartPage(QWidget):
    def __init__(self, files: Files, imports: Imports, exports: Exports) -> None:
        super().__init__()
        self.files, self.recent, self.recent_title = files, _grid([]), label(_("Recent"), "heading")
        self.imports, logo = imports, QLabel()
        logo.setPixmap(QIcon(str(RESOURCES / "icon.svg")).pixmap(56))
        name = column(
            label("Shopfront", "title"), label(_("See the trade-offs. Pick the plan."), "muted"), spacing=0
        )
        guide = button(
            _("A first plan in five minutes"), partial(show_manual, files.window, FIRST_PAGE), "quiet"
        )
        begin = [
            _card(
                _("Import from Excel"),
                _("A workbook, an order list or a saved plan. Or drop it here."),
                imports.open,
            ),
            _card(
                _("Try a sample export"),
                _("See how an ERP's orders and routings are read."),
                partial(imports.open_path, SAMPLE_EXPORT),
            ),
            *(
                _card(
                    _("New {}").format(kind.title),
                    kind.summary,
                    partial(files.new, kind),
                )
                for kind in PLAN_TYPES.values()
            ),
        ]
        templates = [
            label(_("Excel templates:"), "muted"),
            *(button(kind.title, partial(exports.template, kind), "quiet") for kind in PLAN_TYPES.values()),
        ]
        examples = [
            _card(example.title, example.summary, partial(files.open_example, example))
            for kind in PLAN_TYPES.values()
            for example in kind.examples
        ]
        content = QWidget()
        content.setMaximumWidth(WIDTH)
        content.setLayout(
            column(
                row(logo, name, None, guide, spacing=14),
                column(row(label(_("Begin"), "heading"), None, *templates, spacing=0), _grid(begin)),
                column(label(_("Try an example: one click solves it"), "heading"), _grid(examples)),
                column(self.recent_title, self.recent),
                spacing=20,
            )
        )
        middle = row(None, content, None, margin=12)
        middle.setStretchFactor(content, WIDTH)  # The sides get only what it cannot use.
        self.setLayout(column(None, middle, None))
        self.setFocusProxy(begin[0])
        files.changed.connect(self._list_recent)
        self._list_recent()

    def _list_recent(self) -> None:
        clear(self.recent)
        paths: list[Path] = self.files.recent()
        self.recent_title.setVisible(bool(paths))
        for place, path in enumerate(paths):
            name = self.fontMetrics().elidedText(
                path.name, Qt.TextElideMode.ElideMiddle, WIDTH // COLUMNS - 50
            )
            entry = button(
                name.replace("&", "&&"), partial(self.imports.open_path, path), tip=wrapped(str(path))
            )
            self.recent.addWidget(entry, *divmod(place, COLUMNS))


def _card(title: str, summary: str, clicked: Callable[[], object]) -> QPushButton:
    card = button("", clicked, "card")
    card.setAccessibleName(title)
    card.setLayout(
        column(label(title, "lead"), label(summary, "muted", wrap=True), None, spacing=3, margin=12)
    )
    card.setMinimumHeight(4 * card.fontMetrics().height() + 32)
    card.setCursor(Qt.CursorShape.PointingHandCursor)
    return card


def _grid(cards: list[QPushButton]) -> QGridLayout:
    grid = QGridLayout()
    grid.setSpacing(10)
    for place in range(COLUMNS):
        grid.setColumnStretch(place, 1)
    for place, card in enumerate(cards):
        grid.addWidget(card, *divmod(place, COLUMNS))
    return grid
