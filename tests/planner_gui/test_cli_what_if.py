import json

import openpyxl
import pytest

from planner_gui.cli import main
from tests.books import CASES

SPRINGS, QUICK = str(CASES / "springs-4-limit.xlsx"), ["--iterations", "5000", "--threads", "1"]


def test_a_sweep_of_the_makespan_limit_gives_each_value_its_proven_best(capsys, tmp_path):
    out = tmp_path / "sweep.xlsx"
    assert (
        main(["sweep", SPRINGS, "Makespan limit", "20, blank", *QUICK, "--json", "-", "--out", str(out)]) == 0
    )
    result = json.loads(capsys.readouterr().out)
    assert (result["format"], result["judged_by"]) == (1, "energy")
    short, now, free = result["variants"]
    assert (short["name"], short["verdict"], short["runs"], short["gain"]) == ("20", "no_plan", [], None)
    assert short["reason"].startswith("Impossible, because")
    assert (now["name"], now["verdict"], free["verdict"]) == ("85", "control", "better")
    assert (free["mean"]["energy"], free["mean"]["cost"], free["spread"]["cost"]) == (1172, 1082, 0)
    assert free["gain"] == now["mean"]["energy"] - 1172
    assert [(run["ending"], run["values"]["onvg"]) for run in free["runs"]] == [("proven", 6)]
    rows = [row[:2] for row in openpyxl.load_workbook(out)["Summary"].values]
    assert rows == [("Makespan limit", "Verdict"), ("20", "No plan"), ("85", "As it is"), ("blank", "Better")]


def test_advice_is_printed_with_the_reason_for_what_was_not_tried(capsys):
    assert main(["advise", str(CASES / "parallel-6.xlsx"), *QUICK, "--seeds", "2"]) == 0
    headline, _headings, best, *rest = capsys.readouterr().out.splitlines()
    assert "helps most: Total completion goes from" in headline
    assert best.startswith("One more machine in") and best.endswith("Better")
    assert rest[-1] == "A Saturday shift: No machine has a day off."


def test_a_repeat_is_the_same_as_solving_with_each_seed(capsys):
    common = [str(CASES / "springs-5.xlsx"), "--method", "nsga2", "--iterations", "1", "--json", "-"]
    assert main(["repeat", *common, "--set", "population=4,6", "--seed", "7", "--seeds", "2"]) == 0
    variants = {
        each["parameters"]["population"]: each for each in json.loads(capsys.readouterr().out)["variants"]
    }
    assert (variants.keys(), variants[150]["verdict"]) == ({4, 6, 150}, "control")
    for run, seed in zip(variants[4]["runs"], (7, 8), strict=True):
        assert main(["solve", *common, "--set", "population=4", "--seed", str(seed)]) == 0
        best = json.loads(capsys.readouterr().out)["solutions"][0]["values"]["energy"]
        assert (run["seed"], run["values"]["energy"]) == (seed, best)


@pytest.mark.parametrize(
    ("arguments", "code", "words"),
    [
        (["sweep", SPRINGS, "Jobs!B99", "1"], 2, "Jobs!B99 is not in a filled row"),
        (["sweep", SPRINGS, "Now", "1", "--out", SPRINGS], 2, "is the input"),
        (["repeat", SPRINGS, "--set", "population=1,2"], 2, "no parameter “population”"),
        (["repeat", SPRINGS, "--method", "nsga2", "--set", "mutation=0.1,x"], 2, "mutation takes numbers"),
        (["repeat", SPRINGS, "--method", "ga"], 2, "one objective"),
        (["advise", str(CASES / "aggregate-8.xlsx")], 2, "Sweep one of its cells"),
        (["repeat", str(CASES / "cyclic-4-overloaded.xlsx")], 3, "Impossible, because"),
    ],
)
def test_the_exit_code_tells_bad_input_from_no_plan(arguments, code, words, capsys):
    assert main(arguments) == code
    assert words in "".join(capsys.readouterr())
