"""Nothing is lost, and nothing that is damaged gets a traceback."""

import json
import subprocess
import sys
from contextlib import suppress
from random import Random
from zipfile import ZipFile

import pytest

from benchmarks import planning_plants
from planner_gui.cli import main
from planner_gui.plans.registry import FAMILIES, PLAN_TYPES, plan_type_of
from planner_gui.project import exchange
from planner_gui.project.file import FORMAT, Project
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.project.result_export import result_json
from planner_gui.project.run import Run
from planner_gui.sheets.problems import BadFile
from solvers import Budget, Control
from tests.books import CASES, SAMPLES, book, case_book, sound
from tests.planner_gui.project.test_exchange import TARGETS, TRICKY, by_name, round_trip

PROJECTS = sorted(SAMPLES.glob("*.shopfront"))
NASTY = [
    *TRICKY,
    "",
    "0",
    "-1",
    "1e9",
    "1e-12",
    "1e999",
    "nan",
    "1~",
    "1,234",
    "01/02/2027",
    "*",
    "start",
    "۵",
    "Total",
    "(",
    "200%",
]


def generated(name, seed):
    if name == "shop":
        return FAMILIES[("fuzzy-line", "parallel")[seed % 2]].make(jobs=4, machines=2, seed=seed)
    return (
        planning_plants.cyclic(3, 2, seed, 0.5, streamed=True)
        if name == "cyclic"
        else planning_plants.aggregate(2, 3, seed)
    )


def renamed(plan, dice):
    """Its jobs or products have awkward names."""
    names = plan.sheet(plan_type_of(plan).items).column(0)
    new = dict(zip(names, dice.sample([each for each in TRICKY if each != "#N/A"], len(names)), strict=True))
    for sheet in plan.sheets:
        cells = {(row, 0): new[name] for row, name in enumerate(sheet.column(0), 1) if name in new}
        plan = plan.with_sheet(sheet.with_cells(cells))
    return plan


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("name", PLAN_TYPES)
def test_export_then_import_and_save_then_open_change_nothing(tmp_path, name, seed):
    plan = renamed(generated(name, seed), Random(seed))
    for target in TARGETS:
        assert by_name(round_trip(tmp_path / target, plan)) == by_name(plan)
    run = Run(
        number=1,
        book=plan,
        objectives=sound(plan).objectives,
        method="auto",
        budget=Budget(seconds=None, iterations=5),
    )
    run.finish(run.solve(Control()))
    exchange.store(tmp_path / "a.shopfront", Project(plan, [run]))
    assert result_json(exchange.load(tmp_path / "a.shopfront")[0].runs[0]) == result_json(run)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("name", ["everything-3", "cyclic-4-streamed", "aggregate-garden-tools"])
def test_mutated_cells_give_problems_or_a_plan_and_never_a_fault(tmp_path, capsys, name, seed):
    plan, dice = case_book(name), Random(seed)
    for _ in range(1 + seed % 3):
        sheet = dice.choice(plan.sheets)
        at = dice.randrange(len(sheet.rows) + 1), dice.randrange(sheet.width + 1)
        plan = plan.with_sheet(sheet.with_cells({at: dice.choice(NASTY)}))
    exchange.store(tmp_path / "plan", Project(plan))
    code = main(
        ["solve", str(tmp_path / "plan"), "--iterations", "2", "--time", "2"]
        if seed % 2
        else ["check", str(tmp_path / "plan")]
    )
    output = capsys.readouterr()
    assert code in (0, 2, 3), output.err
    assert code != 2 or "!" in output.out + output.err


def show_all(project):
    for run in project.runs:
        with suppress(ValueError, BadFile):
            shown = PlanOnView(run)
            shown.prepare()
            shown.report.figures(run.objectives)


@pytest.mark.parametrize("seed", range(60))
@pytest.mark.parametrize("sample", PROJECTS, ids=lambda path: path.stem)
def test_a_damaged_project_is_refused_or_opens(tmp_path, sample, seed):
    dice, path = Random(seed), tmp_path / "a.shopfront"
    if seed < 15:
        content = bytearray(sample.read_bytes())
        content[dice.randrange(len(content))] ^= 1 << dice.randrange(8)
        path.write_bytes(content[: len(content) - seed % 2 * dice.randrange(len(content))])
    else:
        with ZipFile(sample) as archive:
            whole = part = json.loads(archive.read("project.json"))
        name = dice.choice([*whole, "runs", "runs", "runs", "runs"])
        while isinstance(part[name], dict | list) and part[name] and dice.random() < 0.85:
            part = part[name]
            name = dice.choice([*part] if isinstance(part, dict) else range(len(part)))
        part[name] = dice.choice([None, -1, 1e308, float("nan"), "x", [], {}, [[1]], True])
        with ZipFile(path, "w") as archive:
            archive.writestr("project.json", json.dumps(whole))
    try:
        show_all(exchange.load(path)[0])
    except BadFile as fault:
        assert "a.shopfront" in str(fault)


@pytest.mark.parametrize("seed", range(40))
def test_a_damaged_workbook_is_refused_or_opens(tmp_path, seed):
    dice, path = Random(seed), tmp_path / "a.xlsx"
    with ZipFile(CASES / "sheet-metal-4.xlsx") as source, ZipFile(path, "w") as target:
        victim = dice.choice(source.namelist())
        for name in source.namelist():
            content = bytearray(source.read(name))
            for _ in range(3 * (name == victim)):
                content[dice.randrange(len(content))] = dice.choice(b'09AZ"<>-')
            target.writestr(name, bytes(content))
    assert main(["check", str(path)]) in (0, 2)


@pytest.mark.parametrize("version", range(1, FORMAT + 1))
@pytest.mark.parametrize(
    ("name", "source", "value"),
    [
        ("shop", "sheet-metal-4", 705.46),
        ("cyclic", "cyclic-4-streamed", 12202.4),
        ("aggregate", "aggregate-garden-tools", 422660),
    ],
)
def test_a_project_of_each_format_and_plan_type_opens_whole(version, name, source, value):
    project = exchange.load(SAMPLES / f"{name}-format-{version}.shopfront")[0]
    (run,) = project.runs
    assert project.book == case_book(source)
    assert PlanOnView(run).report.values[run.objectives[0]] == pytest.approx(value)


def test_a_replanned_project_opens_with_its_own_plan_its_changes_and_its_import():
    project = exchange.load(SAMPLES / "replanned-format-1.shopfront")[0]
    run = project.runs[1]
    assert (run.plan is run.own, run.before.number, project.recipe.columns) == (
        True,
        1,
        {"Jobs": {"Job": "Order"}},
    )
    assert any(PlanOnView(run).report.timed.plant.pinned)


def test_a_kill_in_mid_save_leaves_the_old_file_whole(tmp_path):
    exchange.store(path := tmp_path / "a.shopfront", Project(book()))
    script = "import os, sys; from planner_gui.cli import main; os.fsync = lambda _: os._exit(9); main(sys.argv[1:])"
    command = [sys.executable, "-c", script, "convert", CASES / "springs-4.xlsx", path]
    assert subprocess.run(command, cwd=CASES.parents[1], check=False).returncode == 9
    assert exchange.load(path)[0].book == book()


def test_a_fault_on_the_command_line_is_logged(tmp_path, monkeypatch, capsys):
    monkeypatch.setattr(exchange, "load", lambda *_: 1 / 0)
    assert main(["check", "a.xlsx"]) == 1
    assert "ZeroDivisionError" in (tmp_path / "logs" / "faults.log").read_text()
    assert "faults.log" in capsys.readouterr().err
