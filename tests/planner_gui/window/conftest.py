"""A window, and a planner's hands to work it with."""

from dataclasses import replace

import pytest
from PySide6.QtCore import QPoint, QSettings, Qt, QTimer
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QFileDialog, QLineEdit, QMessageBox, QPushButton

from planner_gui.look.theme import follow_system
from planner_gui.window.main_window import MainWindow
from planner_gui.window.solve_bar import SolveBar

LEFT = Qt.MouseButton.LeftButton
PATIENCE = 60_000


class Planner:
    def __init__(self, window, qtbot):
        self.window, self.qtbot, self.workspace = window, qtbot, window.workspace
        self.page, self.results = self.workspace.sheet_page, self.workspace.result_page
        self.grid = self.page.grid
        self.iterations = 3000

    def until(self, condition):
        self.qtbot.waitUntil(lambda: bool(condition()), timeout=PATIENCE)

    def activate(self):
        self.window.activateWindow()
        self.until(self.window.isActiveWindow)

    def listener(self):
        """With no display, nothing makes the window active again after a pop-up."""
        if not QApplication.activePopupWidget() and not QApplication.focusWidget():
            self.activate()
        popup = QApplication.activePopupWidget()
        return (popup and (popup.focusWidget() or popup)) or QApplication.focusWidget() or self.window

    def press(self, *shortcuts):
        for keys in shortcuts:
            combination = QKeySequence(keys)[0]
            QTest.keyClick(self.listener(), combination.key(), combination.keyboardModifiers())
            QApplication.processEvents()

    def type(self, text):
        for character in text:
            if character in "\t\n":
                self.press("Tab" if character == "\t" else "Return")
            else:
                QTest.keyClicks(self.listener(), character)

    def click(self, name):
        buttons = self.window.findChildren(QPushButton)
        QTest.mouseClick(
            next(b for b in buttons if b.isVisible() and name in (b.text(), b.accessibleName())), LEFT
        )

    def click_in(self, view, at, held=Qt.KeyboardModifier.NoModifier):
        QTest.mouseClick(view.viewport(), LEFT, held, at)
        QApplication.processEvents()

    def go_to(self, title):
        sidebar = self.workspace.sidebar
        (item,) = sidebar.findItems(title, Qt.MatchFlag.MatchStartsWith)
        self.click_in(sidebar, sidebar.visualItemRect(item).center())

    def click_cell(self, address, shift=False, at_arrow=False):
        cell = self.grid.visualRect(self.page.model.index(int(address[1:]) - 2, ord(address[0]) - ord("A")))
        held = Qt.KeyboardModifier.ShiftModifier if shift else Qt.KeyboardModifier.NoModifier
        self.click_in(
            self.grid, QPoint(cell.right() - 8, cell.center().y()) if at_arrow else cell.center(), held
        )

    def click_tab(self, title):
        tabs = self.results.details.tabs
        QTest.mouseClick(
            tabs, LEFT, pos=tabs.tabRect([tabs.tabText(n) for n in range(tabs.count())].index(title)).center()
        )
        return self.view()

    def rows(self, sheet):
        return self.workspace.document.book.sheet(sheet).rows

    def view(self):
        details = self.results.details
        self.until(lambda: details.widgets and not details.background.pending)
        return details.stack.currentWidget()

    def solve(self):
        self.click("Solve")
        self.until(lambda: self.workspace.queue.active is None)
        return self.workspace.runs[-1]

    def open(self, path):
        with self.naming(path):
            self.press("Ctrl+O")

    def naming(self, path):
        def answer(dialog):
            field = dialog.findChild(QLineEdit, "fileNameEdit")
            field.setText(str(path))
            QTest.keyClick(field, Qt.Key.Key_Return)

        return _Answering(self, QFileDialog, answer)

    def menu(self, text):
        (entry,) = (
            each for each in self.window.findChildren(QAction) if each.text().replace("&", "") == text
        )
        assert entry.isEnabled()
        entry.trigger()

    def handling(self, kind, answer):
        return _Answering(self, kind, answer)

    def answering(self, button):
        return _Answering(self, QMessageBox, lambda box: QTest.mouseClick(box.button(button), LEFT))


class _Answering:
    """Answers the dialog that the block opens, and fails if it opens none."""

    def __init__(self, planner, kind, answer):
        self.planner, self.kind, self.answer, self.dialog_text = planner, kind, answer, None
        self.timer = QTimer(interval=10)
        self.timer.timeout.connect(self._look)

    def _look(self):
        if isinstance(dialog := QApplication.activeModalWidget(), self.kind):
            self.timer.stop()
            self.dialog_text = dialog.text() if isinstance(dialog, QMessageBox) else dialog.windowTitle()
            try:
                self.answer(dialog)
            except BaseException:
                dialog.reject()
                raise

    def __enter__(self):
        self.timer.start()
        return self

    def __exit__(self, fault, *_details):
        if not fault:
            self.planner.until(lambda: self.dialog_text)
            if self.planner.window.isVisible() and not QApplication.activeModalWidget():
                self.planner.activate()


@pytest.fixture(scope="session")
def app(qapp):
    qapp.setOrganizationName("Shopfront tests")
    qapp.setAttribute(Qt.ApplicationAttribute.AA_DontUseNativeDialogs)
    follow_system(qapp)
    return qapp


@pytest.fixture
def planner(app, qtbot, tmp_path, monkeypatch):
    """Runs end by iterations, so that no test depends on the machine's speed."""
    QSettings.setDefaultFormat(QSettings.Format.IniFormat)
    QSettings.setPath(QSettings.Format.IniFormat, QSettings.Scope.UserScope, str(tmp_path / "settings"))
    monkeypatch.setattr("planner_gui.window.autosave.FOLDER", tmp_path / "recovery")
    window, usual = MainWindow(), SolveBar.budget
    hands = Planner(window, qtbot)
    monkeypatch.setattr(
        SolveBar, "budget", lambda bar: replace(usual(bar), seconds=None, iterations=hands.iterations)
    )
    window.showNormal()
    window.resize(1366, 740)
    hands.activate()
    yield hands
    window.files.name = ""
    window.close()
    window.deleteLater()
