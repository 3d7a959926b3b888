"""The answers that a file leaves to the planner. Each is offered only where it would change something."""

from collections.abc import Mapping, Sequence
from functools import partial
from typing import Any

from PySide6.QtCore import QDateTime, Qt, QTime, Signal
from PySide6.QtWidgets import QComboBox, QDateTimeEdit, QGridLayout, QMenu, QPushButton, QWidget

from planner_gui.importing.imported import Imported
from planner_gui.importing.recipe import Recipe
from planner_gui.look.widgets import label
from planner_gui.sheets.book import key
from planner_gui.sheets.dates import read_date
from planner_gui.sheets.reading.csv_files import CODE_PAGES
from planner_gui.words import _, listed

IN_A_ROW = 4
_OPEN = {"": _("choose…")}
_UNITS = _OPEN | {"seconds": _("seconds"), "minutes": _("minutes"), "hours": _("hours"), "days": _("days")}
CHOICES = {
    "date_order": (_("Dates"), _OPEN | {"dmy": _("day first: 31/12"), "mdy": _("month first: 12/31")}),
    "decimal": (_("Numbers"), _OPEN | {"point": "1,234.5", "comma": "1.234,5"}),
    "encoding": (_("Characters"), CODE_PAGES),
    "unit": (_("Times are in"), _UNITS),
    "setup_unit": (_("Setups are in"), _UNITS),
    "rows": (
        _("Doubtful rows are"),
        _OPEN | {"route": _("steps of a route"), "alternatives": _("alternatives")},
    ),
    "priority": (
        _("Most urgent is"),
        _OPEN | {"low": _("the lowest number"), "high": _("the highest number")},
    ),
    "tools": (_("Of each tool there is"), _OPEN | {"yes": _("just one"), "no": _("one for every machine")}),
    "price_unit": (
        _("Prices are"),
        _OPEN | {"MWh": _("per MWh"), "kWh": _("per kWh"), "cents": _("in cents per kWh")},
    ),
    "hidden_rows": (_("Hidden rows are"), _OPEN | {"read": _("read too"), "skip": _("left out")}),
}
"""By the field of a recipe."""
TICKED = {"outside": _("Outside work"), "labour": _("Labour")}


class Questions(QWidget):
    """`answered` carries a field of the recipe, and its new value."""

    answered = Signal(str, object)

    def __init__(self) -> None:
        super().__init__()
        self.choices = {name: choice(title, options) for name, (title, options) in CHOICES.items()}
        self.ticked = {name: QPushButton(autoDefault=False) for name in TICKED}
        self.start = QDateTimeEdit(calendarPopup=True, displayFormat="yyyy-MM-dd HH:mm")
        self.start.setKeyboardTracking(False)
        titles = {name: title for name, (title, _options) in CHOICES.items()} | {"start": _("Start")} | TICKED
        fields: dict[str, QWidget] = {**self.choices, "start": self.start, **self.ticked}
        self._pairs = {name: (label(titles[name], "muted"), field) for name, field in fields.items()}
        self._grid = QGridLayout(self)
        self._grid.setContentsMargins(0, 0, 0, 0)
        self._grid.setColumnStretch(2 * IN_A_ROW, 1)
        for name, pair in self._pairs.items():
            pair[0].setAlignment(Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter)
            pair[1].setAccessibleName(titles[name])
            for part in pair:
                part.setParent(self)
        for name, box in self.choices.items():
            box.activated.connect(lambda _at, name=name, box=box: self.answered.emit(name, box.currentData()))
        for name, button in self.ticked.items():
            button.setMenu(menu := QMenu(button))
            menu.triggered.connect(partial(self._tick, name, menu))
        self.start.dateTimeChanged.connect(
            lambda when: self.answered.emit("start", when.toString("yyyy-MM-dd HH:mm"))
        )

    def show_for(self, recipe: Recipe, outcome: Imported, encoding: str) -> None:
        """`encoding` is the one that was guessed, if any."""
        asked = {note.asks for note in outcome.notes()} | {
            name for name in self._pairs if getattr(recipe, name)
        }
        for name, box in self.choices.items():
            value = getattr(recipe, name) or (encoding if name == "encoding" else "")
            options = CHOICES[name][1]
            fill(box, options if value in options else {**options, value: value}, value)
        resources = outcome.export.resources if outcome.export else []
        for name, button in self.ticked.items():
            _offer(button, resources, getattr(recipe, name))
        asked |= {"outside"} if len(resources) > 1 else set()
        asked |= {"labour"} if "rows" in asked else set()
        found, today = read_date(recipe.start), QDateTime.currentDateTime()
        today.setTime(QTime(0, 0))
        self.start.blockSignals(True)
        self.start.setDateTime(
            QDateTime.fromString(found[0].isoformat(), Qt.DateFormat.ISODate) if found else today
        )
        self.start.blockSignals(False)
        shown = [name for name in self._pairs if name in asked]
        for name, pair in self._pairs.items():
            for side, part in enumerate(pair):
                self._grid.removeWidget(part)
                if name in shown:
                    line, place = divmod(shown.index(name), IN_A_ROW)
                    pair[0].setContentsMargins(16 * bool(place), 0, 0, 0)
                    self._grid.addWidget(part, line, 2 * place + side)
                part.setVisible(name in shown)
        self.setVisible(bool(shown))

    def _tick(self, name: str, menu: QMenu, _action: object) -> None:
        self.answered.emit(name, [action.data() for action in menu.actions() if action.isChecked()])


def _offer(button: QPushButton, names: Sequence[str], chosen: Sequence[str]) -> None:
    menu, keys = button.menu(), {*map(key, chosen)}
    menu.clear()
    for name in {key(name): name for name in (*chosen, *names)}.values():
        action = menu.addAction(name.replace("&", "&&"))
        action.setData(name)
        action.setCheckable(True)
        action.setChecked(key(name) in keys)
    button.setText(listed([*chosen], 2).replace("&", "&&") or _("none"))


def choice(name: str, options: Mapping[Any, str]) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    fill(box, options, "")
    return box


def fill(box: QComboBox, options: Mapping[Any, str], chosen: str) -> None:
    box.clear()
    for value, text in options.items():
        box.addItem(text, str(value))
    box.setCurrentIndex(max(0, box.findData(str(chosen))))
