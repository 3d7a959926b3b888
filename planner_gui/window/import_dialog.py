"""Shows how a file would be read, and lets the planner correct that before anything changes."""

import json
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from hashlib import sha256
from pathlib import Path
from typing import Any

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QComboBox, QDialog, QListWidget, QListWidgetItem, QPushButton, QWidget

from planner_gui.editor.problem_list import ProblemList
from planner_gui.importing.imported import Imported, imported, order_list_of, read_source
from planner_gui.importing.recipe import LEFT_OUT, ORDER_LIST, OWN, Into, Recipe, recipe_from
from planner_gui.importing.tables.headers import by_name, header_row
from planner_gui.importing.tables.layouts import roles
from planner_gui.look.widgets import action, button, column, framed, label, row, verdict_buttons, with_role
from planner_gui.runs.pool import Background
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.problems import BadFile, Problem
from planner_gui.sheets.reading.csv_files import CODE_PAGES
from planner_gui.sheets.reading.source import Source
from planner_gui.window.import_preview import Preview
from planner_gui.window.manual import show_manual
from planner_gui.words import _, counted

HABITS = {
    "date_order": (
        _("Dates"),
        {"": _("choose…"), "dmy": _("day first: 31/12"), "mdy": _("month first: 12/31")},
    ),
    "decimal": (_("Numbers"), {"": _("choose…"), "point": "1,234.5", "comma": "1.234,5"}),
    "encoding": (_("Characters"), CODE_PAGES),
}
INTO = {
    Into.NEW: _("a new plan"),
    Into.REPLACE: _("the open plan, replacing these sheets"),
    Into.UPDATE: _("the open plan, updating rows by name"),
}


def remembered(source: Source, recipe: Recipe) -> Recipe:
    """With the choices that were made the last time for a file with these sheets and headings."""
    try:
        old = recipe_from(json.loads(str(QSettings().value(_signature(source), "null"))))
    except ValueError:
        old = None
    return replace(old, path=recipe.path, alone=recipe.alone, into=recipe.into) if old else recipe


def _signature(source: Source) -> str:
    headers = [
        [*map(key, sheet.rows[header_row(sheet, by_name((), {}))])]
        for sheet in source.book.sheets
        if sheet.rows
    ]
    return f"imports/{sha256(json.dumps(headers).encode()).hexdigest()[:16]}"


class ImportDialog(QDialog):
    """`outcome` belongs to `recipe` whenever the Import button can be pressed."""

    def __init__(
        self, parent: QWidget, source: Source, recipe: Recipe, outcome: Imported, open_book: Book | None
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Import {}").format(Path(recipe.path).name))
        self.source, self.recipe, self.outcome, self.open_book = source, recipe, outcome, open_book
        self.background = Background(self)
        self.sheets = with_role(QListWidget(), "ticks")
        self.preview = Preview()
        self.notes = ProblemList()
        self.use = _choice(_("Read this sheet as"), {})
        self.into = _choice(_("Into"), INTO)
        self.summary = label(role="strong")
        self.habits = {
            name: (label(title, "muted"), _choice(title, options))
            for name, (title, options) in HABITS.items()
        }
        for sheet in source.book.sheets:
            QListWidgetItem(sheet.name, self.sheets)
        self.sheets.setAccessibleName(_("The file's sheets"))
        sheets = framed(column(self.sheets, margin=6))
        sheets.setFixedWidth(180)
        sheets.setVisible(len(source.book.sheets) > 1)

        buttons, into = verdict_buttons(self, _("Import")), label(_("Into"), "muted")
        for place, part in enumerate((into, self.into)):
            buttons.insertWidget(place, part)
            part.setVisible(open_book is not None)
        explain = partial(show_manual, self, "importing.md")
        action(self, _("Help"), explain, "F1")
        buttons.insertWidget(0, button(_("Help"), explain, "quiet"))
        top = row(
            label(_("Read this sheet as"), "strong"),
            self.use,
            None,
            *(part for pair in self.habits.values() for part in pair),
        )
        middle = row(sheets, column(top, framed(column(self.preview, margin=3))))
        self.setLayout(column(middle, self.summary, self.notes, buttons, margin=14))
        self.agree = next(button for button in self.findChildren(QPushButton) if button.isDefault())
        self.resize(self.screen().availableSize().boundedTo(parent.size() * 0.9))

        self.sheets.setCurrentRow(
            next((n for n, sheet in enumerate(source.book.sheets) if sheet.name in outcome.tables), 0)
        )
        self.sheets.currentRowChanged.connect(self._show)
        self.sheets.itemChanged.connect(lambda item: self._use(item.text(), self._ticked_use(item)))
        self.use.activated.connect(lambda: self._use(self._sheet_name(), self.use.currentData()))
        self.into.activated.connect(lambda: self._change(into=self.into.currentData()))
        self.preview.mapped.connect(self._map)
        self.notes.chosen.connect(self._show_problem)
        for name, (_title, box) in self.habits.items():
            box.activated.connect(lambda _at, name=name, box=box: self._change(**{name: box.currentData()}))
        self._show()

    def done(self, answer: int) -> None:
        if answer:
            QSettings().setValue(_signature(self.source), json.dumps(vars(self.recipe)))
        self.background.close()
        super().done(answer)

    def _sheet_name(self) -> str:
        return self.sheets.currentItem().text() if self.sheets.count() else ""

    def _ticked_use(self, item: QListWidgetItem) -> str | None:
        return LEFT_OUT if item.checkState() == Qt.CheckState.Unchecked else None

    def _use(self, sheet: str, use: str | None) -> None:
        """None leaves it to the sheet's name."""
        self._change(uses={name: each for name, each in {**self.recipe.uses, sheet: use}.items() if each})

    def _map(self, heading: str, ours: str) -> None:
        sheet = self._sheet_name()
        table = self.outcome.tables[sheet]
        freed = {name: "" for name, place in table.places.items() if table.theirs[place] == heading}
        chosen = {**self.recipe.columns.get(sheet, {}), **freed, **({ours: heading} if ours else {})}
        self._change(columns={**self.recipe.columns, sheet: chosen})

    def _change(self, **changes: Any) -> None:
        recipe, source, open_book = replace(self.recipe, **changes), self.source, self.open_book

        def work() -> tuple[Source, Imported]:
            fresh = read_source(recipe) if recipe.encoding and recipe.encoding != source.encoding else source
            return fresh, imported(fresh, recipe, open_book)

        def arrived(outcome: Future[tuple[Source, Imported]]) -> None:
            try:
                self.source, self.outcome = outcome.result()
            except BadFile as fault:
                self.summary.setText(str(fault))
            else:
                self._show()

        self.recipe = recipe
        self.agree.setEnabled(False)
        self.background.start(work, arrived)

    def _show(self) -> None:
        outcome, name, schema = self.outcome, self._sheet_name(), self.outcome.plan_type.schema
        self.sheets.blockSignals(True)
        for item in map(self.sheets.item, range(self.sheets.count())):
            item.setCheckState(
                Qt.CheckState.Unchecked if outcome.uses[item.text()] == LEFT_OUT else Qt.CheckState.Checked
            )
        self.sheets.blockSignals(False)
        order_list, use = order_list_of(outcome.plan_type), outcome.uses.get(name, OWN)
        uses = {ORDER_LIST: _("a list of orders")} if order_list else {}
        uses |= {layout.name: layout.name for layout in schema.layouts} | {
            OWN: _("my own notes"),
            LEFT_OUT: _("nothing"),
        }
        _fill(self.use, uses, use)
        _fill(self.into, INTO, self.recipe.into)
        for habit, (title, box) in self.habits.items():
            value = getattr(self.recipe, habit) or (self.source.encoding if habit == "encoding" else "")
            _fill(box, HABITS[habit][1], value)
            for part in (title, box):
                part.setVisible(bool(value) or any(error.asks == habit for error in outcome.errors))
        columns = order_list.columns if order_list and use == ORDER_LIST else roles(schema.layout(use))
        sheet = next((each for each in self.source.book.sheets if each.name == name), Sheet(name))
        self.preview.show_sheet(
            sheet, outcome.tables.get(name), columns, is_matrix=bool(schema.layout(use).matrix)
        )
        self.notes.show_problems([note for note in outcome.notes() if note not in outcome.findings.renamed])
        self.summary.setText(_summary(outcome))
        self.agree.setEnabled(
            bool(outcome.book.sheets and (outcome.tables or self.recipe.into != Into.NEW))
            and not outcome.errors
            and not self.background.pending
        )

    def _show_problem(self, problem: Problem) -> None:
        for item in self.sheets.findItems(problem.sheet, Qt.MatchFlag.MatchExactly):
            self.sheets.setCurrentItem(item)
            self.preview.go_to(problem.row, problem.column)


def _summary(outcome: Imported) -> str:
    if outcome.errors:
        return counted(len(outcome.errors), _("{} thing to settle first."), _("{} things to settle first."))
    if not outcome.tables:
        return _("Say what this sheet holds, and then what its columns are.")
    ours = (sheet for sheet in outcome.book.sheets if outcome.plan_type.schema.layout(sheet.name).columns)
    counts = (f"{sheet.name} ({sum(map(bool, sheet.rows[1:])):,})" for sheet in ours)
    return _("Ready to import: {}").format(", ".join(counts))


def _choice(name: str, options: Mapping[Any, str]) -> QComboBox:
    box = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
    box.setAccessibleName(name)
    _fill(box, options, "")
    return box


def _fill(box: QComboBox, options: Mapping[Any, str], chosen: str) -> None:
    box.clear()
    for value, text in options.items():
        box.addItem(text, str(value))
    box.setCurrentIndex(max(0, box.findData(str(chosen))))
