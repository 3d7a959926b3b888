"""The window's few questions and messages."""

from collections.abc import Mapping
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog, QMessageBox, QWidget

from planner_gui.words import _

Answer = QMessageBox.StandardButton


def tell(parent: QWidget, headline: str, text: str, details: str = "") -> None:
    box = _box(parent, headline, text, Answer.Ok)
    box.setDetailedText(details)
    box.finished.connect(box.deleteLater)
    box.open()


def inform(parent: QWidget, headline: str, text: str) -> None:
    box = _box(parent, headline, text, Answer.Ok)
    box.setIcon(QMessageBox.Icon.Information)
    box.finished.connect(box.deleteLater)
    box.open()


def ask_to_overwrite(parent: QWidget, name: str) -> Answer:
    """Yes is to write over it, and Save to choose another name."""
    headline = _("{} has changed since you opened it.").format(name)
    text = _("Someone else may have saved it.")
    box = _box(parent, headline, text, Answer.Save | Answer.Yes | Answer.Cancel)
    box.button(Answer.Save).setText(_("Save as…"))
    box.button(Answer.Yes).setText(_("Replace their changes"))
    box.setDefaultButton(Answer.Save)
    return _asked(box)


def ask_to_recover(parent: QWidget, name: str, when: str) -> Answer:
    text = _("There is a copy of your unsaved work on {}, from {}.").format(name, when)
    box = _box(
        parent, _("Shopfront did not close properly."), text, Answer.Open | Answer.Discard | Answer.Cancel
    )
    box.button(Answer.Open).setText(_("Recover"))
    box.button(Answer.Discard).setText(_("Discard"))
    box.button(Answer.Cancel).setText(_("Later"))
    return _asked(box)


def ask_to_save(parent: QWidget, name: str) -> Answer:
    box = _box(
        parent,
        _("Save the changes to {}?").format(name),
        _("Otherwise they are lost."),
        Answer.Save | Answer.Discard | Answer.Cancel,
    )
    return _asked(box)


def ask_to_stop(parent: QWidget, name: str) -> Answer:
    text = _("Stop it and save its best plans so far? Otherwise they are lost, with any unsaved changes.")
    headline = _("{} is still being solved.").format(name)
    box = _box(parent, headline, text, Answer.Save | Answer.Discard | Answer.Cancel)
    box.button(Answer.Save).setText(_("Stop and save"))
    box.button(Answer.Cancel).setText(_("Keep solving"))
    return _asked(box)


def choose_file(parent: QWidget, title: str, folder: Path, kinds: str) -> Path | None:
    dialog = QFileDialog(parent, title, str(folder), kinds)
    dialog.setFileMode(QFileDialog.FileMode.ExistingFile)
    return _chosen(dialog)


def choose_target(parent: QWidget, title: str, suggestion: Path, kinds: Mapping[str, str]) -> Path | None:
    """A path with one of the kinds' suffixes, whatever is typed: so Save can never write over a workbook."""
    suffixes = {f"{kind} (*{suffix})": suffix for suffix, kind in kinds.items()}
    dialog = QFileDialog(parent, title, str(suggestion.parent), ";;".join(suffixes))
    dialog.setAcceptMode(QFileDialog.AcceptMode.AcceptSave)
    dialog.setDefaultSuffix(suggestion.suffix)
    dialog.filterSelected.connect(lambda chosen: dialog.setDefaultSuffix(suffixes[chosen]))
    dialog.selectFile(suggestion.name)
    path = _chosen(dialog)
    return (
        path.with_name(f"{path.name}.{dialog.defaultSuffix()}")
        if path and path.suffix.lower() not in kinds
        else path
    )


def choose_folder(parent: QWidget, title: str, folder: Path) -> Path | None:
    dialog = QFileDialog(parent, title, str(folder))
    dialog.setFileMode(QFileDialog.FileMode.Directory)
    return _chosen(dialog)


def _chosen(dialog: QFileDialog) -> Path | None:
    path = Path(dialog.selectedFiles()[0]) if dialog.exec() else None
    dialog.deleteLater()
    return path


def _asked(box: QMessageBox) -> Answer:
    """Deleted only afterwards: a box that is gone before `exec` returns loses its answer."""
    answer = Answer(box.exec())
    box.deleteLater()
    return answer


def _box(parent: QWidget, headline: str, text: str, answers: Answer) -> QMessageBox:
    box = QMessageBox(QMessageBox.Icon.Warning, "Shopfront", f"{headline}\n\n{text}", answers, parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    return box
