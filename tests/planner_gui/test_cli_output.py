"""A result is not lost to a locked file or a closed pipe, and no fault goes unlogged."""

import errno
import io
import json
import os
import subprocess
import sys
from contextlib import ExitStack
from pathlib import Path

import openpyxl
import pytest

from planner_gui.cli import main
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.project.run import Run
from tests.books import CASES, book
from tests.processes import ROOT, open_in_excel

SPRINGS = str(CASES / "springs-4.xlsx")
SOLVE = ["solve", SPRINGS, "--iterations", "5000"]


@pytest.fixture
def meanwhile(monkeypatch):
    """Has something happen during the search."""

    def arrange(event):
        usual = Run.solve
        monkeypatch.setattr(Run, "solve", lambda *arguments: (event(), usual(*arguments))[1])

    return arrange


def kept_in(capsys):
    lines = capsys.readouterr().err.splitlines()
    return [Path(line.partition("kept in ")[2]) for line in lines if "The result is kept in" in line]


@pytest.mark.parametrize("option", ["--out", "--json"])
def test_a_locked_file_is_found_before_the_search(tmp_path, capsys, meanwhile, option):
    meanwhile(lambda: pytest.fail("It searched."))
    (path := tmp_path / "r.xlsx").touch()
    with open_in_excel(path):
        assert main([*SOLVE, option, str(path)]) == 2
    assert "open in Excel" in capsys.readouterr().err


def test_so_is_a_folder_that_takes_no_files(tmp_path, capsys, meanwhile, monkeypatch):
    def denied(*_arguments):
        raise PermissionError(errno.EACCES, "Access is denied")

    meanwhile(lambda: pytest.fail("It searched."))
    monkeypatch.setattr(Path, "touch", denied)
    assert main([*SOLVE, "--json", str(tmp_path / "answer")]) == 2
    assert "Access is denied" in capsys.readouterr().err


def test_a_workbook_opened_during_the_search_leaves_the_result_beside_it(tmp_path, capsys, meanwhile):
    (path := tmp_path / "r.xlsx").write_bytes(b"old")
    with ExitStack() as excel:
        meanwhile(lambda: excel.enter_context(open_in_excel(path)))
        assert main([*SOLVE, "--out", str(path)]) == 2
    (kept,) = kept_in(capsys)
    assert (kept.parent, path.read_bytes()) == (tmp_path, b"old")
    assert openpyxl.load_workbook(kept)["Front"]["B2"].value == 1172


def test_a_share_that_goes_during_the_search_leaves_both_results_at_home(
    tmp_path, capsys, meanwhile, monkeypatch
):
    (share := tmp_path / "share").mkdir()
    monkeypatch.setattr(Path, "home", lambda: tmp_path)
    meanwhile(share.rmdir)
    assert main([*SOLVE, "--out", str(share / "r.xlsx"), "--json", str(share / "r.json")]) == 2
    answer, workbook = kept_in(capsys)
    assert (answer.parent, workbook.parent, workbook.exists()) == (tmp_path, tmp_path, True)
    assert len(json.loads(answer.read_bytes())["solutions"]) == 6


def test_a_result_that_no_workbook_can_hold_is_kept_as_a_project(tmp_path, capsys):
    exchange.store(plan := tmp_path / "a.shopfront", Project(book(Notes=f"Note\n{'x' * 40_000}")))
    assert main(["solve", str(plan), "--iterations", "10", "--out", str(tmp_path / "r.xlsx")]) == 2
    (kept,) = kept_in(capsys)
    assert len(exchange.load(kept)[0].runs[0].points) == 1


def test_with_no_standard_error_the_json_is_still_all_of_the_output(capsys, monkeypatch):
    monkeypatch.setattr(sys, "stderr", None)
    assert main([*SOLVE, "--json", "-"]) == 0
    assert json.loads(capsys.readouterr().out)["proven"]


def test_with_no_streams_at_all_the_file_is_written(tmp_path, monkeypatch):
    for name in ("stdout", "stderr"):
        monkeypatch.setattr(sys, name, None)
    assert (main([*SOLVE, "--out", str(tmp_path / "r.xlsx")]), (tmp_path / "r.xlsx").exists()) == (0, True)


@pytest.mark.parametrize("closed", ["stdout", "stderr"])
def test_a_closed_pipe_gives_no_traceback_and_loses_no_file(tmp_path, closed):
    reading, writing = os.pipe()
    os.close(reading)
    command = [sys.executable, "-m", "planner_gui", *SOLVE, "--json", "-", "--out", tmp_path / "r.xlsx"]
    streams = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, closed: writing}
    done = subprocess.run(command, cwd=ROOT, **streams)
    os.close(writing)
    assert (done.returncode, (tmp_path / "r.xlsx").exists()) == (0, True)
    assert json.loads(done.stdout)["proven"] if done.stdout else b"Error" not in done.stderr


def test_output_to_a_full_disk_is_not_taken_for_written(tmp_path, capsys, monkeypatch):
    class Full(io.StringIO):
        def flush(self):
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(sys, "stdout", Full())
    assert main([*SOLVE, "--json", "-", "--out", str(tmp_path / "r.xlsx")]) == 2
    assert ("No space left" in capsys.readouterr().err, (tmp_path / "r.xlsx").exists()) == (True, True)


def test_a_library_that_does_not_load_is_logged(tmp_path):
    script = (
        "import pathlib, sys; from planner_gui import faults, __main__; faults.LOG = pathlib.Path(sys.argv.pop());"
        "sys.modules['numpy'] = sys.stderr = None; __main__.start()"
    )
    assert subprocess.run([sys.executable, "-c", script, tmp_path / "log"], cwd=ROOT).returncode == 1
    assert "import of numpy halted" in (tmp_path / "log").read_text("utf-8")
