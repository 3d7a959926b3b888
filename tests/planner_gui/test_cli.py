import json
import signal
import subprocess
import sys
from itertools import pairwise

import openpyxl
import pytest

from planner_gui.cli import main
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.words import RESOURCES
from solvers.shop import OBJECTIVES
from tests.books import CASES, book, case_book

SPRINGS, SHEET_METAL = str(CASES / "springs-4.xlsx"), str(RESOURCES / "examples" / "sheet-metal")
ENOUGH = ["--iterations", "5000"]


def stored(tmp_path, plan):
    exchange.store(tmp_path / "plan.xlsx", Project(plan))
    return str(tmp_path / "plan.xlsx")


def test_json_is_all_that_goes_to_standard_output(capsys):
    assert main(["solve", SPRINGS, *ENOUGH, "--json", "-"]) == 0
    output = capsys.readouterr()
    result = json.loads(output.out)
    expected = {
        "format": 1,
        "plan_type": "shop",
        "method": "auto",
        "objectives": ["energy", "cost"],
        "proven": True,
    }
    assert result.items() >= expected.items()
    assert [solution["values"]["energy"] for solution in result["solutions"]] == [
        1172,
        1240,
        1271,
        1339,
        1443,
        1657,
    ]
    assert tuple(result["solutions"][0]["values"]) == OBJECTIVES
    assert list(result["solutions"][0]["operations"][0]) == [
        "job",
        "stage",
        "machine",
        "step",
        "setup_start",
        "start",
        "end",
        "leave",
        "needs",
    ]
    assert "%" in output.err


def test_options_choose_objectives_points_and_files(tmp_path):
    files = ["--json", str(tmp_path / "r.json"), "--out", str(tmp_path / "r.xlsx")]
    assert (
        main(
            [
                "solve",
                SPRINGS,
                *ENOUGH,
                "--objectives",
                "cost,makespan",
                "--points",
                "2",
                "--threads",
                "1",
                *files,
            ]
        )
        == 0
    )
    result = json.loads((tmp_path / "r.json").read_text())
    assert (result["objectives"], len(result["solutions"])) == (["cost", "makespan"], 2)
    assert openpyxl.load_workbook(tmp_path / "r.xlsx")["Front"]["B2"].value == 1082


@pytest.mark.parametrize("command", ["check", "solve"])
def test_bad_input_is_listed_by_cell_with_exit_code_2(tmp_path, capsys, command):
    assert main([command, stored(tmp_path, book(Jobs="Job|Weight\nA|x", Times="Job|Saw\nA|-1"))]) == 2
    said = "".join(capsys.readouterr())
    assert "Jobs!B2: error" in said
    assert "Times!B2: error" in said


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "nowhere.xlsx"], "nowhere.xlsx cannot be read"),
        (["check", __file__], "not a workbook"),
        (["solve", SPRINGS, "--method", "magic"], "Choose from: auto"),
        (["solve", SPRINGS, "--objectives", "cost,cost"], "one to three"),
        (["solve", SPRINGS, "--out", SPRINGS], "is the input"),
        (["solve", SPRINGS, "--json", "nowhere/r.json"], "folder does not exist"),
        (["convert", SPRINGS, "plan.pdf"], "no kind"),
    ],
)
def test_a_bad_command_says_why_with_exit_code_2(capsys, arguments, words):
    assert main(arguments) == 2
    assert words in capsys.readouterr().err


def test_an_impossible_limit_has_exit_code_3_and_the_shortest_makespan(tmp_path, capsys):
    assert main(["solve", stored(tmp_path, book(Settings="Setting|Value\nMakespan limit|1")), *ENOUGH]) == 3
    assert "the shortest makespan found is 2" in capsys.readouterr().err


def test_convert_goes_through_every_format_and_a_template_is_an_empty_plan(tmp_path, capsys):
    chain = [SPRINGS, *(str(tmp_path / name) for name in ("csv", "a.shopfront", "back.xlsx"))]
    assert [main(["convert", *pair]) for pair in pairwise(chain)] == [0, 0, 0]
    assert exchange.load(tmp_path / "back.xlsx")[0].book == case_book("springs-4")
    assert main(["template", "shop", str(tmp_path / "t.xlsx")]) == 0
    assert main(["check", str(tmp_path / "t.xlsx")]) == 2
    assert "4 errors" in capsys.readouterr().out


def test_solving_never_loads_qt():
    solving = f"from planner_gui.cli import main; main(['solve', {SPRINGS!r}])"
    script = f"import sys; {solving}; sys.exit('PySide6' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", script], capture_output=True, check=False).returncode == 0


@pytest.mark.skipif(sys.platform == "win32", reason="Windows cannot send Ctrl-C to one process")
def test_ctrl_c_reports_the_best_so_far():
    command = [
        sys.executable,
        "-m",
        "planner_gui",
        "solve",
        SHEET_METAL,
        "--time",
        "3600",
        "--points",
        "3",
        "--json",
        "-",
    ]
    with subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True) as process:
        next(line for line in process.stderr if "%" in line)
        process.send_signal(signal.SIGINT)
        result = json.loads(process.communicate(timeout=60)[0])
    assert (process.returncode, result["ending"], bool(result["solutions"])) == (0, "stopped", True)


def test_a_generated_plant_is_solved_by_a_published_method_with_changed_parameters(tmp_path, capsys):
    path = str(tmp_path / "line.xlsx")
    assert main(["generate", "fuzzy-line", path, "--jobs", "4", "--machines", "2", "--seed", "7"]) == 0
    assert main(["solve", path, "--method", "fuzzy-ga", "--set", "generations=2", "--json", "-"]) == 0
    result = json.loads(capsys.readouterr().out)
    assert (result["ending"], len(result["solutions"][0]["operations"])) == ("iterations", 8)
    assert result["parameters"].items() >= {"generations": 2, "population": 100}.items()


@pytest.mark.parametrize(
    ("arguments", "reason"),
    [
        (["solve", SHEET_METAL, "--method", "epsilon"], "epsilon cannot plan with shifts"),
        (["solve", SPRINGS, "--method", "nsga2", "--set", "population=2.5"], "whole number from 2 to 2000"),
        (["solve", SPRINGS, "--set", "population=9"], "This method has: none"),
        (["generate", "springs", "out.xlsx", "--machines", "3"], "takes no --machines"),
        (["generate", "springs", "out.xlsx", "--jobs", "9999"], "at most 300"),
        (["model", SPRINGS, "out.txt"], ".lp or .mps"),
    ],
)
def test_what_cannot_be_done_as_asked_is_bad_input(arguments, reason, capsys):
    assert main(arguments) == 2
    assert reason in capsys.readouterr().err


def test_the_model_is_written(tmp_path):
    assert main(["model", SPRINGS, str(tmp_path / "a.lp"), "--objectives", "makespan"]) == 0
    assert "Minimize\nOBJ: makespan" in (tmp_path / "a.lp").read_text()


def test_the_json_of_a_cyclic_plan(capsys):
    assert main(["solve", str(CASES / "cyclic-5.xlsx"), *ENOUGH, "--json", "-"]) == 0
    (solution,) = json.loads(capsys.readouterr().out)["solutions"]
    assert solution["values"] == pytest.approx({"cost": 14774.8, "cycle_time": 1.3875}, rel=1e-4)
    assert solution["operations"][0].keys() >= {"product", "stage", "machine", "start", "end"}
    assert main(["solve", str(CASES / "cyclic-4-overloaded.xlsx")]) == 3


def test_the_json_and_the_result_workbook_of_an_aggregate_plan(tmp_path, capsys):
    source, out = CASES / "aggregate-garden-tools.xlsx", tmp_path / "result.xlsx"
    assert main(["solve", str(source), *ENOUGH, "--points", "2", "--json", "-", "--out", str(out)]) == 0
    cheapest, _steadiest = json.loads(capsys.readouterr().out)["solutions"]
    assert cheapest["values"] == {"cost": 422660, "workforce_change": 16}
    period = cheapest["periods"][0]
    assert [*period] == [
        "period",
        "workers",
        "hired",
        "laid_off",
        "overtime_hours",
        "maintenance",
        "products",
    ]
    assert [*period["products"][0]] == [
        "product",
        "regular",
        "overtime",
        "subcontracted",
        "stock",
        "backorder",
    ]
    assert exchange.load(out)[0].book.sheet("Demand") == exchange.load(source)[0].book.sheet("Demand")
