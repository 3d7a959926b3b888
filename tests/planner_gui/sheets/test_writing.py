"""Writing on shares, beside Excel, through kills, and within what Excel allows."""

import errno
import os
import subprocess
import sys
from itertools import count
from pathlib import Path
from time import time

import openpyxl
import pytest

from planner_gui.cli import main
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets import xlsx_out
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.files import write_bytes
from planner_gui.sheets.pages import Page
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.xlsx_out import write_workbook
from tests.books import CASES, book, case_book
from tests.processes import ROOT, open_in_excel

OLD, NEW = book(), book(Jobs="Job\nB", Times="Job|Saw\nB|3", Notes="Note\nNew")
LONG_AGO = (time() - 3 * 86400,) * 2


@pytest.fixture(autouse=True)
def _no_pauses(monkeypatch):
    monkeypatch.setattr("planner_gui.sheets.files.sleep", lambda _seconds: None)


def failing(number):
    def fail(*_arguments, **_named):
        raise OSError(number, os.strerror(number))

    return fail


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.iterdir()}


def killed(patch, *arguments):
    """Runs a command in which the patch calls `die`."""
    script = (
        f"import os, sys; from planner_gui.cli import main; die = lambda *_: os._exit(9)\n{patch}\nmain()"
    )
    assert subprocess.run([sys.executable, "-c", script, *arguments], cwd=ROOT).returncode == 9


@pytest.mark.parametrize("name", ["a.shopfront", "a.xlsx", "a"])
@pytest.mark.parametrize(("call", "number"), [("chmod", errno.EPERM), ("fsync", errno.EINVAL)])
def test_a_share_that_refuses_chmod_or_fsync_takes_a_second_save(tmp_path, monkeypatch, name, call, number):
    monkeypatch.setattr(os, call, failing(number))
    for plan in (OLD, NEW):
        exchange.store(tmp_path / name, Project(plan))
    assert exchange.load(tmp_path / name)[0].book.sheet("Jobs") == NEW.sheet("Jobs")


def test_a_file_that_a_virus_scanner_holds_for_a_moment_is_written(tmp_path, monkeypatch):
    tries = iter([failing(errno.EACCES), failing(errno.EACCES), Path.replace])
    monkeypatch.setattr(Path, "replace", lambda *paths: next(tries)(*paths))
    write_bytes(tmp_path / "a", b"new")
    assert contents(tmp_path) == {"a": b"new"}


def test_a_read_only_file_is_left_alone(tmp_path):
    write_bytes(path := tmp_path / "a.xlsx", b"old")
    path.chmod(0o444)
    with pytest.raises(BadFile, match="read-only"):
        write_bytes(path, b"new")
    assert contents(tmp_path) == {"a.xlsx": b"old"}


def test_a_folder_is_not_written_over(tmp_path):
    with pytest.raises(BadFile, match="is a folder"):
        write_bytes(tmp_path, b"new")


def test_a_workbook_is_left_alone_for_as_long_as_excel_has_it(tmp_path):
    write_bytes(path := tmp_path / "é.xlsx", b"old")
    with open_in_excel(path), pytest.raises(BadFile, match="open in Excel"):
        write_bytes(path, b"never")
    assert path.read_bytes() == b"old"
    write_bytes(path, b"new")
    assert contents(tmp_path) == {"é.xlsx": b"new"}


@pytest.mark.parametrize("mark", ["~$a.xlsx", ".~lock.a.xlsx#"])
def test_a_mark_that_is_old_or_has_no_file_blocks_nothing(tmp_path, mark):
    (tmp_path / mark).touch()
    write_bytes(path := tmp_path / "a.xlsx", b"first")
    os.utime(tmp_path / mark, LONG_AGO)
    write_bytes(path, b"second")
    assert path.read_bytes() == b"second"


def test_a_fresh_mark_on_a_free_file_is_passed_over_on_windows_and_named_elsewhere(tmp_path):
    write_bytes(path := tmp_path / "a.xlsx", b"old")
    (tmp_path / "~$a.xlsx").touch()
    if sys.platform == "win32":
        write_bytes(path, b"new")
        assert path.read_bytes() == b"new"
    else:
        with pytest.raises(BadFile, match=r"delete the hidden file ~\$a\.xlsx"):
            write_bytes(path, b"new")


def test_the_draft_of_a_killed_save_goes_with_the_next_save_or_once_it_is_stale(tmp_path):
    for name in ("a.shopfront", "b.shopfront"):
        killed("os.fsync = die", "convert", CASES / "springs-4.xlsx", tmp_path / name)
    (tmp_path / ".theirs.tmp").touch()
    exchange.store(tmp_path / "a.shopfront", Project(OLD))
    assert len(contents(tmp_path)) == 3
    for path in tmp_path.iterdir():
        os.utime(path, LONG_AGO)
    exchange.store(tmp_path / "a.shopfront", Project(OLD))
    assert contents(tmp_path).keys() == {"a.shopfront", ".theirs.tmp"}


@pytest.mark.parametrize("held", ["Settings.csv", "Jobs.csv", "Times.csv"])
def test_a_csv_folder_with_one_file_open_stays_as_it_was(tmp_path, held):
    exchange.store(tmp_path, Project(OLD))
    before = contents(tmp_path)
    with open_in_excel(tmp_path / held), pytest.raises(BadFile, match=held):
        exchange.store(tmp_path, Project(NEW))
    assert contents(tmp_path) == before


def test_a_csv_export_that_fails_at_any_move_leaves_all_the_old_files(tmp_path, monkeypatch):
    exchange.store(tmp_path, Project(OLD))
    before, usual, moves = contents(tmp_path), Path.replace, len(OLD.sheets) + len(NEW.sheets)
    for fatal in range(moves):
        turns = count()

        def replace(*paths, turns=turns, fatal=fatal):
            return (failing(errno.EIO) if next(turns) == fatal else usual)(*paths)

        monkeypatch.setattr(Path, "replace", replace)
        with pytest.raises(BadFile, match="cannot be written"):
            exchange.store(tmp_path, Project(NEW))
        assert contents(tmp_path) == before


@pytest.mark.parametrize("moves", [2, 8])
def test_a_csv_export_that_was_killed_halfway_is_refused_until_it_is_done_again(tmp_path, capsys, moves):
    exchange.store(tmp_path, Project(OLD))
    patch = (
        f"import pathlib; steps = iter([pathlib.Path.replace] * {moves} + [die])\n"
        "pathlib.Path.replace = lambda *paths: next(steps)(*paths)"
    )
    killed(patch, "convert", CASES / "springs-4.xlsx", tmp_path)
    assert (main(["check", str(tmp_path)]), "was cut off" in capsys.readouterr().err) == (2, True)
    exchange.store(tmp_path, Project(case_book("springs-4")))
    assert main(["check", str(tmp_path)]) == 0
    assert contents(tmp_path).keys() == {f"{sheet.name}.csv" for sheet in case_book("springs-4").sheets}


def named(*names):
    return Project(Book(tuple(Sheet.of(name, [["Name"], [name]]) for name in names)))


def test_sheets_get_names_that_excel_allows_and_a_note_with_their_own(tmp_path):
    long = "Orders of the week in the north plant"
    titles = {
        "a/b": "a-b (2)",
        "a-b": "a-b",
        "History": "History (2)",
        "'Quoted'": "Quoted",
        "'": "Sheet",
        f"{long} 1": "Orders of the week in the north",
        f"{long} 2": "Orders of the week in the n (2)",
        "🔩" * 20: "🔩" * 15,
    }
    exchange.store(tmp_path / "a.xlsx", named(*titles))
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {sheet["A2"].value: sheet.title for sheet in workbook} == titles
    assert ("“a/b”" in workbook["a-b (2)"]["A1"].comment.text, workbook["a-b"]["A1"].comment) == (True, None)


def test_each_sheet_gets_a_file_of_its_own_that_windows_allows(tmp_path):
    exchange.store(tmp_path, named("a/b", "A?b", "Aux", "con.old", ".hidden", "Contacts"))
    stems = {"a-b", "A-b (2)", "Aux_", "con_.old", "-hidden", "Contacts"}
    assert contents(tmp_path).keys() == {f"{stem}.csv" for stem in stems}


@pytest.mark.parametrize("text", ["x" * 32_768, "🔩" * 16_384], ids=["letters", "emoji"])
def test_an_input_cell_too_long_for_excel_is_refused_by_its_address(tmp_path, text):
    with pytest.raises(BadFile, match=r"Notes!B2 has more than the 32,767"):
        exchange.store(tmp_path / "a.xlsx", Project(book(Notes=f"A|B\n1|{text}")))
    assert contents(tmp_path) == {}


def test_the_longest_cell_is_whole_and_a_result_cell_says_that_it_was_cut(tmp_path):
    pages = [Page("In", [["A"], ["x" * 32_767]]), Page("Out", [["A"], ["x" * 40_000]], is_result=True)]
    write_workbook(tmp_path / "a.xlsx", pages)
    whole, cut = (sheet["A2"].value for sheet in openpyxl.load_workbook(tmp_path / "a.xlsx"))
    assert (whole, len(cut), cut.endswith("(cut: Excel holds no more)")) == ("x" * 32_767, 32_767, True)


def test_a_result_with_too_many_rows_goes_on_over_further_sheets(tmp_path, monkeypatch):
    monkeypatch.setattr(xlsx_out, "MOST_ROWS", 3)
    write_workbook(tmp_path / "a.xlsx", [Page("Jobs", [["N"], *([n] for n in range(5))], is_result=True)])
    workbook = openpyxl.load_workbook(tmp_path / "a.xlsx")
    assert {sheet.title: [cell.value for cell in sheet["A"]] for sheet in workbook} == {
        "Jobs": ["N", 0, 1],
        "Jobs (2)": ["N", 2, 3],
        "Jobs (3)": ["N", 4],
    }


@pytest.mark.parametrize(
    ("rows", "words"),
    [([["x"]] * 1_048_577, "1,048,577 rows"), ([["x"] * 16_385], "16,385 columns")],
    ids=len,
)
def test_an_input_too_large_for_excel_is_refused_with_what_would_hold_it(tmp_path, rows, words):
    with pytest.raises(BadFile, match=f"Log has {words}.*CSV"):
        write_workbook(tmp_path / "a.xlsx", [Page("Log", rows)])
