"""Shows how a file would be read, and lets the planner correct that before anything changes."""

from concurrent.futures import Future
from dataclasses import replace
from functools import partial
from pathlib import Path
from typing import Any

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QDialog, QListWidget, QListWidgetItem, QPushButton, QWidget

from planner_gui.editor.problem_list import ProblemList
from planner_gui.importing.attempt import Attempt, attempted
from planner_gui.importing.recipe import LEFT_OUT, ORDER_LIST, OWN, Into
from planner_gui.importing.uses import columns_of, titles
from planner_gui.look.widgets import action, button, column, framed, label, row, verdict_buttons, with_role
from planner_gui.runs.pool import Background
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import BadFile, Problem
from planner_gui.window import dialogs
from planner_gui.window.import_memory import remember
from planner_gui.window.import_preview import Preview
from planner_gui.window.import_questions import Questions, choice, fill
from planner_gui.window.manual import show_manual
from planner_gui.words import _, counted

TABLES = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"
INTO = {
    Into.NEW: _("a new plan"),
    Into.REPLACE: _("the open plan, replacing these sheets"),
    Into.UPDATE: _("the open plan, updating rows by name"),
}
_NAME = Qt.ItemDataRole.UserRole


class ImportDialog(QDialog):
    """`attempt` belongs to `recipe` whenever the Import button can be pressed. What is `pasted` can only be prices."""

    def __init__(
        self, parent: QWidget, attempt: Attempt, open_book: Book | None, pasted: bool = False
    ) -> None:
        super().__init__(parent)
        self.setWindowTitle(_("Import {}").format(Path(attempt.recipe.path).name))
        self.attempt, self.recipe, self.open_book = attempt, attempt.recipe, open_book
        self.background = Background(self)
        self.sheets = with_role(QListWidget(), "ticks")
        self.preview, self.questions, self.notes = Preview(), Questions(), ProblemList()
        self.use, self.into = choice(_("Read this sheet as"), {}), choice(_("Into"), INTO)
        self.summary, self.account = label(role="strong", wrap=True), label(role="muted", wrap=True)
        self.sheets.setAccessibleName(_("The file's sheets"))
        self.sheets.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.side = framed(column(self.sheets, margin=6))
        self.side.setFixedWidth(230)
        self.add_file = button(
            _("Add a file…"), self._add_file, "quiet", _("Such as the routings of these orders")
        )
        self.add_file.setAutoDefault(False)
        self.use.setEnabled(not pasted)

        buttons, self._target = verdict_buttons(self, _("Import")), (label(_("Into"), "muted"), self.into)
        for place, part in enumerate(self._target):
            buttons.insertWidget(place, part)
        explain = partial(show_manual, self, "importing.md")
        action(self, _("Help"), explain, "F1")
        buttons.insertWidget(0, button(_("Help"), explain, "quiet"))
        top = row(label(_("Read this sheet as"), "strong"), self.use, None, self.add_file)
        middle = row(self.side, column(top, framed(column(self.preview, margin=3))))
        told = column(self.summary, self.account, spacing=2)
        self.setLayout(layout := column(middle, self.questions, told, self.notes, buttons, margin=14))
        layout.setStretch(0, 1)
        self.agree = next(button for button in self.findChildren(QPushButton) if button.isDefault())
        self.resize(self.screen().availableSize().boundedTo(parent.size() * 0.9))

        self.sheets.currentRowChanged.connect(self._show_sheet)
        self.sheets.itemChanged.connect(self._tick)
        self.use.activated.connect(lambda: self._use(self._sheet_name(), self.use.currentData()))
        self.into.activated.connect(lambda: self._change(into=self.into.currentData()))
        self.preview.mapped.connect(self._map)
        self.questions.answered.connect(lambda name, value: self._change(**{name: value}))
        self.notes.chosen.connect(self._show_problem)
        self._show()

    def done(self, answer: int) -> None:
        if answer:
            remember(self.attempt.source, self.recipe)
        self.background.close()
        super().done(answer)

    def _sheet_name(self) -> str:
        return item.data(_NAME) if (item := self.sheets.currentItem()) else ""

    def _tick(self, item: QListWidgetItem) -> None:
        """A sheet that is ticked again goes by its name and columns. A hidden one has to be told what it is."""
        name, is_ticked = item.data(_NAME), item.checkState() == Qt.CheckState.Checked
        self._use(
            name, LEFT_OUT if not is_ticked else OWN if name in self.attempt.source.hidden_sheets else None
        )

    def _use(self, sheet: str, use: str | None) -> None:
        """The other parts of an export stay what they are, so that a second list adds to the first."""
        outcome = self.attempt.outcome
        kept = {
            name: each
            for name, each in outcome.uses.items()
            if name in outcome.tables and outcome.export and each == use
        }
        self._change(
            uses={name: each for name, each in {**kept, **self.recipe.uses, sheet: use}.items() if each}
        )

    def _map(self, heading: str, ours: str) -> None:
        sheet = self._sheet_name()
        table = self.attempt.outcome.tables[sheet]
        freed = {name: "" for name, place in table.places.items() if table.theirs[place] == heading}
        earlier = {
            name: theirs for name, theirs in self.recipe.columns.get(sheet, {}).items() if theirs != heading
        }
        self._change(
            columns={**self.recipe.columns, sheet: {**earlier, **freed, **({ours: heading} if ours else {})}}
        )

    def _add_file(self) -> None:
        kinds = f"{_('Workbooks')} ({TABLES});;{_('All files')} (*)"
        if path := dialogs.choose_file(self, _("Add a file"), Path(self.recipe.path).parent, kinds):
            self._change(others=[*dict.fromkeys((*self.recipe.others, str(path)))])

    def _change(self, **changes: Any) -> None:
        def arrived(attempt: Future[Attempt]) -> None:
            try:
                self.attempt = attempt.result()
            except BadFile as fault:
                self.recipe = self.attempt.recipe
                self._show()
                self.summary.setText(str(fault))
            else:
                self._show()

        self.recipe = replace(self.recipe, **changes)
        self.agree.setEnabled(False)
        self.background.start(partial(attempted, self.recipe, self.open_book, self.attempt), arrived)

    def _show(self) -> None:
        attempt, outcome = self.attempt, self.attempt.outcome
        self._list_sheets()
        self._show_sheet()
        fill(self.into, INTO, self.recipe.into)
        adds_prices = outcome.is_only_prices and self.recipe.into != Into.NEW
        self.add_file.setVisible(not adds_prices)
        for part in self._target:
            part.setVisible(self.open_book is not None and not adds_prices)
        self.questions.show_for(self.recipe, outcome, attempt.source.encoding)
        renamed = set(outcome.findings.renamed)
        self.notes.show_problems([note for note in attempt.notes if note not in renamed])
        headline, *account = attempt.account or [""]
        if outcome.errors:
            headline = counted(
                len(outcome.errors), _("{} thing to settle first."), _("{} things to settle first.")
            )
        elif not outcome.tables:
            headline = _("Say what this sheet holds, and then what its columns are.")
        self.summary.setText(headline)
        self.account.setText("\n".join(account))
        self.account.setVisible(bool(account))
        is_something = bool(outcome.book.sheets and (outcome.tables or self.recipe.into != Into.NEW))
        self.agree.setEnabled(is_something and not outcome.errors and not self.background.pending)

    def _list_sheets(self) -> None:
        outcome, current = self.attempt.outcome, self._sheet_name()
        self.sheets.blockSignals(True)
        for _row in range(len(outcome.uses), self.sheets.count()):
            self.sheets.takeItem(0)
        for place, (name, use) in enumerate(outcome.uses.items()):
            item = self.sheets.item(place) or QListWidgetItem(self.sheets)
            title = titles(outcome.plan_type)[use]
            item.setText(name if title == name else _("{}\nas {}").format(name, title))
            item.setData(_NAME, name)
            item.setCheckState(Qt.CheckState.Unchecked if use == LEFT_OUT else Qt.CheckState.Checked)
        names = [*outcome.uses]
        shown = (
            place
            for wanted in ([current], outcome.tables)
            for place, name in enumerate(names)
            if name in wanted
        )
        self.sheets.setCurrentRow(next(shown, 0))
        self.sheets.blockSignals(False)
        self.side.setVisible(len(names) > 1)

    def _show_sheet(self) -> None:
        outcome, name = self.attempt.outcome, self._sheet_name()
        use, plan_type = outcome.uses.get(name, OWN), outcome.plan_type
        fill(self.use, titles(plan_type), use)
        layout = plan_type.schema.layout(use)
        is_kept = layout.columns or use == ORDER_LIST
        otherwise = _("as headed") if layout.matrix else _("kept as it is") if is_kept else _("not used")
        sheet = self.attempt.source.book.sheet(name)
        self.preview.show_sheet(sheet, outcome.tables.get(name), columns_of(use, plan_type), otherwise)

    def _show_problem(self, problem: Problem) -> None:
        if problem.sheet in (names := [*self.attempt.outcome.uses]):
            self.sheets.setCurrentRow(names.index(problem.sheet))
            self.preview.go_to(problem.row, problem.column)
