"""Importing a file as a new plan or into the open one, and doing that again."""

from dataclasses import replace
from pathlib import Path

from PySide6.QtGui import QUndoCommand

from planner_gui.importing.attempt import Attempt, attempted
from planner_gui.importing.recipe import PRICES, Into, Recipe
from planner_gui.importing.reloading import Merged
from planner_gui.importing.sources import PRICED, pasted_prices, read_source
from planner_gui.project.file import SUFFIX, Project
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import BadFile, Severity
from planner_gui.window import dialogs
from planner_gui.window.files import Files
from planner_gui.window.import_dialog import TABLES, ImportDialog
from planner_gui.window.import_memory import remembered
from planner_gui.words import _


class Imports:
    def __init__(self, files: Files) -> None:
        self.files, self.window, self.document = files, files.window, files.workspace.document
        files.workspace.sheet_page.grid.commands.takes = self._paste_prices

    def open(self) -> None:
        if path := self._choose(_("Open or import"), _("Plans and workbooks"), f"*{SUFFIX} {TABLES}"):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        """A workbook that is plainly a plan opens without questions."""
        if path.suffix.lower() == SUFFIX:
            self.files.open_project(path)
        else:
            self._import(Recipe(path=str(path.absolute())), always_ask=False)

    def import_(self) -> None:
        if path := self._choose(_("Import"), _("Workbooks"), TABLES):
            has_plan = bool(self.files.name)
            self._import(
                Recipe(path=str(path), alone=has_plan, into=Into.REPLACE if has_plan else Into.NEW),
                always_ask=True,
            )

    def reload(self) -> None:
        if recipe := self.files.recipe:
            self._import(
                replace(recipe, into=Into.REPLACE) if recipe.into == Into.NEW else recipe,
                always_ask=False,
                again=True,
            )

    def _choose(self, title: str, kind: str, patterns: str) -> Path | None:
        return dialogs.choose_file(
            self.window, title, self.files.folder(), f"{kind} ({patterns});;{_('All files')} (*)"
        )

    def _paste_prices(self, sheet: str, text: str) -> bool:
        """A list of prices that is pasted into Tariff is imported. Rows in Tariff's own layout are not."""
        if not (source := pasted_prices(sheet, text)):
            return False
        name, book = source.book.sheets[0].name, self.document.book
        recipe = Recipe(path=name, uses={name: PRICES}, into=Into.REPLACE)
        attempt = self.files.wait_for(lambda: attempted(recipe, book, source), _("Reading the prices…"))
        is_doubtful = any(note.severity is not Severity.NOTE for note in attempt.notes)
        if (
            agreed := self._confirmed(attempt, book, pasted=True) if is_doubtful else attempt
        ) and agreed.changes:
            self._merge_prices(agreed, agreed.changes)
        return True

    def _confirmed(self, attempt: Attempt, book: Book | None, pasted: bool = False) -> Attempt | None:
        dialog = ImportDialog(self.window, attempt, book, pasted)
        is_agreed = dialog.exec()
        dialog.deleteLater()
        return dialog.attempt if is_agreed else None

    def _import(self, recipe: Recipe, always_ask: bool, again: bool = False) -> None:
        self.files.workspace.sheet_page.grid.finish_typing()
        book, path = self.document.book if self.files.name else None, Path(recipe.path)
        try:
            attempt = self._attempt(recipe, book, again)
            if (
                attempt.outcome.is_only_prices
                and book
                and self.document.plan_type is attempt.outcome.plan_type
            ):
                attempt, always_ask = (
                    attempted(replace(attempt.recipe, into=Into.REPLACE), book, attempt),
                    True,
                )
        except BadFile as fault:
            dialogs.tell(self.window, _("The file could not be opened."), str(fault))
            return
        outcome = attempt.outcome
        if always_ask or outcome.errors or not outcome.tables or not (again or outcome.is_plain):
            if not (agreed := self._confirmed(attempt, book)):
                return
            attempt = agreed
        if attempt.changes and attempt.outcome.is_only_prices:
            self._merge_prices(attempt, attempt.changes)
            return
        if attempt.changes:
            self._merge(attempt, attempt.changes, again)
            return
        is_folder = (
            len(attempt.source.book.sheets) > 1 and path.suffix.lower() == ".csv" and not outcome.export
        )
        project = Project(attempt.outcome.book, recipe=attempt.outcome.settled(attempt.recipe))
        if self.files.begin(
            lambda: project, path.parent.name if is_folder else path.stem, attempt.outcome.remarks
        ):
            self.files.remember(path)
            self.files.said.emit(" ".join(attempt.account))

    def _attempt(self, recipe: Recipe, book: Book | None, again: bool) -> Attempt:
        doing = _("Reading {}…").format(Path(recipe.path).name)
        source = self.files.wait_for(lambda: read_source(recipe), doing)
        known = recipe if again else remembered(source, recipe)
        return self.files.wait_for(
            lambda: attempted(known, book, source if known.encoding == recipe.encoding else None), doing
        )

    def _merge_prices(self, attempt: Attempt, changes: Merged) -> None:
        """They are not the last import, so that a reload still brings the orders."""
        self.document.edit(_("adding prices"), PRICED, changes.book)
        notes = [note.message for note in attempt.notes if note.severity is Severity.NOTE]
        dialogs.inform(
            self.window, _("The prices are in Tariff."), "\n\n".join([*attempt.outcome.prices, *notes])
        )

    def _merge(self, attempt: Attempt, changes: Merged, again: bool) -> None:
        outcome, stack, title = attempt.outcome, self.document.undo_stack, _("importing")
        recipe = outcome.settled(attempt.recipe)
        if changes.book == self.document.book:
            self.files.recipe = recipe
        else:
            sheet = outcome.plan_type.items if again or outcome.export else outcome.book.sheets[-1].name
            stack.beginMacro(title)
            stack.push(_Remember(self.files, recipe))
            self.document.edit(title, sheet, changes.book)
            stack.endMacro()
        warnings = [str(note) for note in attempt.notes if note.severity is Severity.WARNING and again]
        more = [_("File ▸ Import shows the other {}.").format(len(warnings) - 5)] * (len(warnings) > 5)
        told = (changes.summary(), "\n".join(attempt.account), *warnings[:5], *more)
        name = Path(recipe.path).name
        dialogs.inform(self.window, _("{} was imported.").format(name), "\n\n".join(filter(None, told)))


class _Remember(QUndoCommand):
    """Undone with its import. Otherwise the next reload would take the older figures for the planner's edits."""

    def __init__(self, files: Files, recipe: Recipe) -> None:
        super().__init__()
        self._files, self._before, self._after = files, files.recipe, recipe

    def redo(self) -> None:
        self._files.recipe = self._after

    def undo(self) -> None:
        self._files.recipe = self._before
