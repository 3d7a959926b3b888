"""Importing a file as a new plan or into the open one, and doing that again."""

from dataclasses import replace
from pathlib import Path

from planner_gui.importing.imported import Imported, imported, read_source
from planner_gui.importing.recipe import Into, Recipe
from planner_gui.importing.reloading import merged
from planner_gui.project.file import SUFFIX, Project
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import BadFile, Severity
from planner_gui.sheets.reading.source import Source
from planner_gui.window import dialogs
from planner_gui.window.files import Files
from planner_gui.window.import_dialog import ImportDialog, remembered
from planner_gui.words import _

_TABLES = "*.xlsx *.xlsm *.xls *.ods *.csv *.tsv *.txt"


class Imports:
    def __init__(self, files: Files) -> None:
        self.files, self.window, self.document = files, files.window, files.workspace.document

    def open(self) -> None:
        if path := self._choose(_("Open or import"), _("Plans and workbooks"), f"*{SUFFIX} {_TABLES}"):
            self.open_path(path)

    def open_path(self, path: Path) -> None:
        """A workbook that is plainly a plan opens without questions."""
        if path.suffix.lower() == SUFFIX:
            self.files.open_project(path)
        else:
            self._import(Recipe(path=str(path.absolute())), always_ask=False)

    def import_(self) -> None:
        if path := self._choose(_("Import"), _("Workbooks"), _TABLES):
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

    def _import(self, recipe: Recipe, always_ask: bool, again: bool = False) -> None:
        self.files.workspace.sheet_page.grid.finish_typing()
        book, path = self.document.book if self.files.name else None, Path(recipe.path)
        try:
            source, recipe, outcome = self._read(recipe, book, again)
        except BadFile as fault:
            dialogs.tell(self.window, _("The file could not be opened."), str(fault))
            return
        if always_ask or outcome.errors or not outcome.tables or not (again or outcome.is_plain):
            dialog = ImportDialog(self.window, source, recipe, outcome, book)
            agreed, recipe, outcome = dialog.exec(), dialog.recipe, dialog.outcome
            dialog.deleteLater()
            if not agreed:
                return
        if book is None or recipe.into == Into.NEW:
            name = (
                path.parent.name
                if len(source.book.sheets) > 1 and path.suffix.lower() == ".csv"
                else path.stem
            )
            if self.files.begin(lambda: Project(outcome.book, recipe=recipe), name, outcome.remarks):
                self.files.remember(path)
            return
        changes = self.files.wait_for(lambda: merged(book, outcome, recipe.into), _("Importing…"))
        self.files.recipe = recipe
        self.document.edit(
            _("importing"), outcome.plan_type.items if again else outcome.book.sheets[-1].name, changes.book
        )
        warnings = (
            [str(note) for note in outcome.notes() if note.severity is Severity.WARNING][:5] if again else []
        )
        dialogs.inform(
            self.window, _("{} was imported.").format(path.name), "\n\n".join([changes.summary(), *warnings])
        )

    def _read(self, recipe: Recipe, book: Book | None, again: bool) -> tuple[Source, Recipe, Imported]:
        doing = _("Reading {}…").format(Path(recipe.path).name)
        source = self.files.wait_for(lambda: read_source(recipe), doing)
        known = recipe if again else remembered(source, recipe)
        if known.encoding != recipe.encoding:
            source = self.files.wait_for(lambda: read_source(known), doing)
        return source, known, self.files.wait_for(lambda: imported(source, known, book), doing)
