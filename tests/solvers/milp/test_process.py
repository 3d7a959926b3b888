"""The solver's process starts slowly, dies, hangs, or loses its parent."""

import subprocess
import sys
from queue import SimpleQueue
from threading import Event
from time import perf_counter

import pytest

from solvers import Budget, Control, Ending, NoSolution
from solvers.aggregate.exact import auto
from solvers.aggregate.model import AggregateModel
from solvers.milp import process
from solvers.milp.highs import Highs
from solvers.watch import Watch
from tests.books import case_book, solved, sound
from tests.processes import ROOT, gone
from tests.solvers.aggregate.test_aggregate import small

GARDEN, LEAST_COST = case_book("aggregate-garden-tools"), 422660


@pytest.fixture
def child(monkeypatch, tmp_path):
    """Has the child run some lines first. They see `life`, which counts the children from 0, and `child`."""

    def prepare(lines):
        (tmp_path / "lives").write_text("")
        script = f"""
import os, pathlib, runpy, subprocess, sys, time
with open({str(tmp_path / "lives")!r}, "a") as lives:
    life = lives.tell()
    lives.write("x")
child = runpy.run_path({process.ARGUMENTS[-1]!r})["serve"].__globals__
solve = child["solve"]
{lines}
child["serve"]()
"""
        monkeypatch.setattr(process, "ARGUMENTS", ["-c", script])

    return prepare


def test_a_slow_start_takes_nothing_from_the_budget(child):
    child("time.sleep(4)")
    assert solved(GARDEN, objectives=["cost"], seconds=3).points


@pytest.mark.parametrize("method", ["nsga2", "moica"])
def test_nor_does_it_hide_why_a_plan_is_impossible(child, monkeypatch, method):
    child("time.sleep(4)")
    monkeypatch.setattr("solvers.aggregate.shortfall.TO_FIND_OUT", Budget(seconds=3))
    with pytest.raises(NoSolution, match=r"^Impossible, because in Feb, Max workers"):
        solved(small(period={"Max workers": 1}), method, iterations=20)


def test_what_python_prints_as_it_starts_is_not_taken_for_an_answer(child):
    child("print('Welcome', end='', flush=True)")
    assert solved(GARDEN, objectives=["cost"]).proven


def test_a_process_that_dies_once_is_replaced_and_nothing_is_lost(child):
    child("if not life: child['solve'] = lambda task, found: os._exit(7)")
    result = solved(GARDEN, objectives=["cost"])
    assert (result.proven, result.points[0].values) == (True, (LEAST_COST,))


@pytest.mark.parametrize(
    ("case", "method"), [("aggregate-8", "auto"), ("springs-4", "epsilon"), ("cyclic-5", "golden")]
)
def test_a_process_that_keeps_dying_leaves_the_points_found_and_says_so(child, caplog, case, method):
    child(
        "turns = iter(range(0 if life else 3))\n"
        "child['solve'] = lambda *task: os._exit(7) if next(turns, None) is None else solve(*task)"
    )
    result = solved(case_book(case), method)
    assert (result.ending, bool(result.points)) == (Ending.STOPPED, True)
    assert "HiGHS solver failed (exit code 7)" in caplog.text


def test_a_solution_that_came_just_before_the_death_is_kept(child):
    child("child['solve'] = lambda task, found: (life or found(solve(task, list)[1]), os._exit(7))")
    assert solved(case_book("aggregate-garden-tools-fractional"), objectives=["cost"]).points


def test_with_no_point_the_cause_is_given(child):
    child("raise MemoryError('too large')")
    with pytest.raises(NoSolution, match=r"^None found, because .*MemoryError: too large"):
        solved(GARDEN)


def test_a_cyclic_plan_is_still_searched_where_no_process_can_be_started(monkeypatch, tmp_path):
    monkeypatch.setattr(process, "_python", lambda: (str(tmp_path / "forbidden"), None))
    (point,) = solved(case_book("cyclic-5"), iterations=5000).points
    assert point.values[0] == pytest.approx(14774.8, rel=1e-3)


def test_a_process_that_never_starts_is_given_up(child, monkeypatch):
    child("time.sleep(600)")
    monkeypatch.setattr("solvers.milp.highs.SLOWEST_START", 0.5)
    with pytest.raises(NoSolution, match="did not start"):
        solved(GARDEN)


def test_stop_is_heard_while_the_process_starts(child):
    child("time.sleep(600)")
    stop = Event()
    with pytest.raises(NoSolution, match="Stopped"):
        auto(sound(GARDEN).problem, ["cost"], Budget(), Control(stop=stop, report=lambda _: stop.set()))


def test_a_pipe_that_stays_open_after_the_kill_holds_nobody_up(child, tmp_path):
    """As where the process is a launcher's child. This one holds on for a minute, or until it is let go."""
    flag = tmp_path / "hold"
    flag.touch()
    holder = f"import os, time\nfor _ in range(600): os.path.exists({str(flag)!r}) and time.sleep(0.1)"
    child(f"subprocess.Popen([sys.executable, '-c', {holder!r}], stdin=subprocess.DEVNULL, stdout=1)")
    running = process.Process()
    running.started.result(60)
    began = perf_counter()
    running.kill()
    waited = perf_counter() - began
    flag.unlink()
    assert waited < 30


def test_the_process_is_python_itself_and_no_launcher(child, tmp_path):
    child(f"pathlib.Path({str(tmp_path / 'pid')!r}).write_text(str(os.getpid()))")
    running = process.Process()
    running.started.result(60)
    running.kill()
    assert int((tmp_path / "pid").read_text()) == running._process.pid


def test_the_process_ends_when_its_parent_is_killed():
    script = (
        "import os; from solvers.milp.process import Process; child = Process(); child.started.result();"
        "print(child._process.pid, flush=True); os._exit(9)"
    )
    parent = subprocess.run([sys.executable, "-c", script], cwd=ROOT, capture_output=True, timeout=120)
    assert gone(int(parent.stdout))


def test_with_no_time_limit_it_makes_no_difference_how_fast_answers_are_read(monkeypatch):
    def heard(is_behind):
        class Answers(SimpleQueue):
            def empty(self):
                return not is_behind

        found, model = [], AggregateModel(sound(GARDEN).problem, ["cost"])
        monkeypatch.setattr(process, "SimpleQueue", Answers)
        with Highs(Watch(1, Budget(seconds=None), Control())) as highs:
            highs.minimise(
                model.problem, model.objectives[0], found=lambda values: found.append([*values.values()])
            )
        return found

    assert heard(is_behind=True) == heard(is_behind=False) != []
