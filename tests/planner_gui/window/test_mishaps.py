"""Shares that deny or hang, a crash, and closing at a bad moment."""

import json
import os
import sys
import threading
from pathlib import Path

import pytest
from PySide6.QtCore import QSettings
from PySide6.QtWidgets import QMessageBox, QPushButton

from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.window import app as application
from planner_gui.window.main_window import MainWindow
from planner_gui.words import RESOURCES
from solvers import Ending
from tests.books import CASES, book, case_book

Answer = QMessageBox.StandardButton


@pytest.fixture
def share(tmp_path, monkeypatch):
    """A folder whose `answer` is called at each look into it. `lookers` has the threads that looked."""

    class Share:
        folder, lookers = tmp_path / "share", set()

        def answer(self, path):
            pass

    def watched(usual):
        def look(path, *arguments, **named):
            if str(path).startswith(str(share.folder)):
                share.lookers.add(threading.current_thread())
                share.answer(Path(path))
            return usual(path, *arguments, **named)

        return look

    share = Share()
    share.folder.mkdir()
    exchange.store(share.folder / "a.shopfront", Project(book()))
    share.lookers.clear()
    for module, name in ((os, "stat"), (os, "lstat"), (os.path, "realpath")):
        monkeypatch.setattr(module, name, watched(getattr(module, name)))
    return share


@pytest.fixture
def restart(planner):
    """The planner goes on in a new window."""
    windows = []

    def start():
        windows.append(window := MainWindow())
        window.show()
        planner.window, planner.workspace = window, window.workspace
        planner.activate()
        return window

    yield start
    for window in windows:
        window.files.name = ""
        window.close()
        window.deleteLater()


def listed(window):
    buttons = window.start_page.findChildren(QPushButton)
    return [each.text() for each in buttons if each.isVisible() and each.text().endswith(".shopfront")]


def test_a_share_that_denies_access_leaves_the_window_working(planner, share, restart, tmp_path):
    def deny(_path):
        raise PermissionError(13, "Access is denied")

    share.answer = deny
    QSettings().setValue("recent", [str(share.folder / "a.shopfront"), str(tmp_path / "deleted.shopfront")])
    window = restart()
    planner.until(lambda: listed(window) == ["a.shopfront"])
    assert window.files.folder() == Path.home()
    with planner.answering(Answer.Ok) as message:
        planner.click("a.shopfront")
    assert "Access is denied" in message.dialog_text


def test_a_share_that_hangs_holds_up_neither_the_start_nor_the_other_files(planner, share, restart, tmp_path):
    back = threading.Event()
    share.answer = lambda _path: back.wait(120)
    exchange.store(tmp_path / "b.shopfront", Project(book()))
    QSettings().setValue("recent", [str(share.folder / "a.shopfront"), str(tmp_path / "b.shopfront")])
    window = restart()
    planner.until(lambda: window.files.folder() == tmp_path)
    planner.click("b.shopfront")
    assert (window.files.name, window.files.recent_files.is_looking) == ("b", True)
    back.set()


def test_the_windows_thread_never_looks_at_a_share(planner, share, restart):
    QSettings().setValue("recent", [str(share.folder / "a.shopfront")])
    window = restart()
    planner.click("a.shopfront")
    planner.press("Ctrl+S", "Ctrl+W")
    window.menus.recent.aboutToShow.emit()
    assert share.lookers
    assert threading.main_thread() not in share.lookers


def test_a_fault_before_there_is_a_window_is_shown_and_logged(app, planner, tmp_path, monkeypatch):
    monkeypatch.setattr(application, "MainWindow", lambda: 1 / 0)
    with planner.answering(Answer.Ok) as message:
        assert application.run_window(app, None) == 1
    assert "could not start" in message.dialog_text
    assert "ZeroDivisionError" in (tmp_path / "logs" / "faults.log").read_text("utf-8")


def test_the_planner_is_told_when_the_solvers_process_fails(planner, tmp_path, monkeypatch):
    for module in (sys, threading):
        monkeypatch.setattr(module, "excepthook", module.excepthook)
    monkeypatch.setattr("solvers.milp.process.ARGUMENTS", ["-c", "raise MemoryError"])
    application.catch_faults(planner.window)
    planner.open(CASES / "aggregate-8.xlsx")
    with planner.answering(Answer.Ok) as message:
        planner.click("Solve")
    assert "HiGHS solver failed (MemoryError)" in message.dialog_text
    assert "MemoryError" in (tmp_path / "logs" / "faults.log").read_text("utf-8")


@pytest.fixture
def solving(planner, tmp_path):
    """A saved project, in a search that has plans and will not end by itself."""
    plan = exchange.load(RESOURCES / "examples" / "sheet-metal")[0].book
    exchange.store(path := tmp_path / "a.shopfront", Project(plan))
    planner.open(path)
    planner.iterations = 10**9
    planner.click("Solve")
    planner.until(lambda: planner.workspace.runs[0].points)
    return path


def test_closing_during_a_solve_asks_and_can_keep_the_best_so_far(planner, solving):
    with planner.answering(Answer.Cancel) as message:
        planner.press("Ctrl+Q")
    assert "still being solved" in message.dialog_text
    assert (planner.window.isVisible(), planner.workspace.runs[0].finished) == (True, False)
    with planner.answering(Answer.Save):
        planner.press("Ctrl+Q")
    (run,) = exchange.load(solving)[0].runs
    assert (planner.window.isVisible(), run.ending, bool(run.points)) == (False, Ending.STOPPED, True)


def test_so_does_opening_another_plan(planner, solving):
    with planner.answering(Answer.Discard):
        planner.open(CASES / "springs-4.xlsx")
    assert (planner.window.files.name, list(exchange.load(solving)[0].runs)) == ("springs-4", [])


@pytest.fixture
def crashed(planner, tmp_path):
    """A project, and the copy of an edit to it that a crash has left."""
    exchange.store(path := tmp_path / "a.shopfront", Project(case_book("springs-4")))
    autosave = planner.window.autosave
    autosave.timer.setInterval(0)
    planner.open(path)
    planner.click_cell("A2")
    planner.type("Winding\n")
    planner.until(lambda: autosave.copy.exists() and not autosave.background.pending)
    for suffix in (".shopfront", ".json"):
        (autosave.copy.parent / f"left{suffix}").write_bytes(autosave.copy.with_suffix(suffix).read_bytes())
    with planner.answering(Answer.Discard):
        planner.press("Ctrl+W")
    return path


def recover(planner, window):
    with planner.answering(Answer.Open):
        window.autosave.offer_recovery()


def test_after_recovering_save_goes_to_the_same_file(planner, crashed, restart):
    recover(planner, window := restart())
    assert window.files.path == crashed
    planner.press("Ctrl+S")
    assert exchange.load(crashed)[0].book.sheet("Jobs").cell(1, 0) == "Winding"


def test_but_not_unasked_if_someone_has_saved_that_since(planner, crashed, restart):
    exchange.store(crashed, Project(book()))
    recover(planner, restart())
    with planner.answering(Answer.Cancel) as message:
        planner.press("Ctrl+S")
    assert ("has changed since" in message.dialog_text, exchange.load(crashed)[0].book) == (True, book())


@pytest.mark.parametrize(
    ("note", "name"), [(json.dumps("Week 9"), "Week 9"), ("", "a plan"), ("[1]", "a plan")]
)
def test_a_copy_with_an_older_or_damaged_note_is_recovered_too(planner, crashed, restart, note, name):
    (crashed.parent / "recovery" / "left.json").write_text(note, encoding="utf-8")
    recover(planner, window := restart())
    assert (window.files.name, window.files.path) == (name, None)
