from dataclasses import replace
from threading import Event

import numpy as np
import pytest

from planner_gui.plans.variant import Variant
from planner_gui.project.run import Run
from planner_gui.project.what_if import questions
from planner_gui.project.what_if.cell import find_cell
from planner_gui.project.what_if.findings import Verdict
from planner_gui.project.what_if.noise import Sample, noise
from planner_gui.project.what_if.series import series, split
from planner_gui.project.what_if.study import Question, Study, Trial
from planner_gui.project.what_if.summary import Summary, state
from solvers import Budget, Control, Ending, Point
from tests.books import book, case_book, sound

TWO_JOBS = book(
    Stages="Stage\nCut\nPack",
    Machines="Machine|Stage\nSaw|Cut\nTable|Pack",
    Jobs="Job\nA\nB",
    Times="Job|Saw|Table\nA|6|4\nB|6|4",
)


def model(plan, method="auto", iterations=3000, **parameters):
    budget = Budget(seconds=None, iterations=iterations, threads=1, points=6)
    objectives = sound(plan).objectives
    return Run(
        number=1, book=plan, objectives=objectives, method=method, budget=budget, parameters=parameters
    )


def answered(study, control=None):
    study.solve(control or Control())
    return Summary(study)


def sweep(plan, cell, values, seeds=2, **how):
    run = model(plan, **how)
    return questions.sweep(run, seeds, find_cell(plan, run.plan_type.schema, cell), split(values))


def outline(summary):
    return [(row.trial.variant.name, row.verdict, row.sample and row.sample.mean) for row in summary.rows]


def judged(control, other, failures=0, **variant):
    """The summary of two variants whose runs came to these makespans."""
    run = model(TWO_JOBS)

    def runs(values):
        return tuple(replace(run, points=[Point((value,), {})], ending=Ending.TIME) for value in values)

    failed = (replace(run, failure="None found in the time."),) * failures
    study = Study(question=Question.ADVISE, model=run, variants=list, is_over=True)
    study.trials = [
        Trial(Variant("No change", TWO_JOBS), True, runs(control)),
        Trial(Variant("More", book(), **variant), False, runs(other), failed),
    ]
    summary = Summary(study)
    return summary, next(row for row in summary.rows if not row.trial.is_control)


def test_a_sweep_keeps_what_is_impossible_or_invalid_with_its_reason():
    summary = answered(sweep(TWO_JOBS, "makespan limit", "20, 15, soon, 16"))
    assert outline(summary) == [
        ("blank", "control", 16),
        ("20", "same", 16),
        ("15", "no_plan", None),
        ("soon", "invalid", None),
        ("16", "same", 16),
    ]
    reasons = [summary.reason(row) for row in summary.rows]
    assert reasons[2].startswith("Impossible, because no schedule can end before 16 h.")
    assert reasons[3].startswith("Settings!B") and "“soon” cannot be read" in reasons[3]
    assert state(summary.study) == "4 runs"  # What is proven needs no second seed.


def test_a_sweep_finds_the_way_out_of_a_plan_that_is_impossible():
    plan = TWO_JOBS.with_sheet(book(Settings="Setting|Value\nMakespan limit|10").sheet("Settings"))
    summary = answered(sweep(plan, "Settings!B2", "16"))
    assert outline(summary) == [("10", "no_plan", None), ("16", "better", 16)]
    assert summary.headline().startswith("As it is, there is no plan. Makespan limit = 16 does best")


def test_a_sweep_of_a_cell_puts_numbers_in_order_and_knows_the_present_value_however_it_is_written():
    summary = answered(sweep(TWO_JOBS, "times!b2", "8, 6.0, 2"))
    assert outline(summary) == [("2", "better", 12), ("6", "control", 16), ("8", "worse", 18)]
    assert summary.study.subject == "Time of A, Saw"


def test_a_cell_that_the_sheet_does_not_have_yet_can_be_swept_from_its_default():
    assert outline(answered(sweep(TWO_JOBS, "Jobs!D2", "2"))) == [("1", "control", 16), ("2", "worse", 24)]


def test_plans_in_other_units_are_not_compared():
    summary = answered(sweep(TWO_JOBS, "Time unit", "days"))
    assert summary.rows[1].verdict is Verdict.INVALID
    assert "cannot be compared" in summary.reason(summary.rows[1])


@pytest.mark.parametrize(
    ("name", "cell", "values"),
    [("cyclic-bomberger", "Products!C2", "9000"), ("aggregate-garden-tools-fractional", "Demand!B2", "9000")],
)
def test_the_other_plan_types_are_swept_alike(name, cell, values):
    now, more = answered(sweep(case_book(name), cell, values, seeds=1, iterations=2)).rows
    assert now.verdict is Verdict.CONTROL
    assert more.sample.mean > now.sample.mean


@pytest.mark.parametrize(
    ("wanted", "complaint"),
    [
        ("Makespan limt", "Did you mean “Makespan limit”"),
        ("B2", "written like Jobs!B2"),
        ("Orders!B2", "no sheet called “Orders”"),
        ("Times!B1", "not in a filled row"),
        ("Times!B4", "not in a filled row"),
        ("Times!Z2", "not in a filled row"),
        ("Stages!B2", "does not plan with the column “Notes”"),
    ],
)
def test_a_cell_that_cannot_be_swept_is_refused_with_the_reason(wanted, complaint):
    with pytest.raises(ValueError, match=complaint):
        sweep(book(Stages="Stage|Notes\nCut|old"), wanted, "1")


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("80, 90, ..., 115", ["80", "90", "100", "110", "115"]),
        ("0.3,0.2,…,0, blank", ["0.3", "0.2", "0.1", "0", ""]),
        ("1,5; Mon, Wed;", ["1,5", "Mon, Wed"]),
        ("2, 2", ["2"]),
    ],
)
def test_values_are_listed_as_a_planner_would(text, values):
    assert series(split(text)) == values


@pytest.mark.parametrize("text", ["1, ..., 5", "1, 2, ...", "2, 2, ..., 5", "1, 2, ..., 0", "1, 2, ..., 1e9"])
def test_a_series_with_no_end_in_sight_is_refused(text):
    with pytest.raises(ValueError, match=r"like 10, 20|at most 100"):
        series(split(text))


def test_advice_ranks_by_gain_and_lists_what_it_did_not_try():
    summary = answered(questions.advise(model(TWO_JOBS), 2))
    assert outline(summary) == [
        ("One more machine in Cut", "better", 14),
        ("No change", "control", 16),
        ("One more machine in Pack", "same", 16),
        ("A Saturday shift", "not_tried", None),
    ]
    assert summary.headline() == "One more machine in Cut helps most: Finishing time goes from 16 h to 14 h."


def test_advice_gives_every_variant_the_present_plan_and_the_same_effort(monkeypatch):
    present, calls, usual = model(TWO_JOBS), [], Run.solve
    present.finish(present.solve(Control()))

    def solve(run, control, start):
        calls.append((run.budget, start[0]))
        return usual(run, control, start)

    monkeypatch.setattr(Run, "solve", solve)
    answered(questions.advise(model(TWO_JOBS), 1, present))
    assert calls == [(present.budget, present.plan.solution)] * 3


def test_advice_says_which_machine_an_overloaded_cyclic_plant_lacks():
    plan = case_book("cyclic-bomberger")
    products = plan.sheet("Products")
    demand = products.header.index("Demand rate")
    plan = plan.with_sheet(products.with_cells({(1, demand): "9000"}))
    more, now = answered(questions.advise(model(plan, iterations=2), 1)).rows
    assert (more.verdict, now.verdict) == (Verdict.BETTER, Verdict.NO_PLAN)
    assert more.trial.variant.detail == "Machines goes from 1 to 2."


@pytest.mark.parametrize(
    ("control", "other", "verdict"),
    [
        ([100, 102, 104], [90, 92, 94], "Better"),
        ([100, 102, 104], [110, 112, 114], "Worse"),
        ([100, 102, 104], [95, 97, 99], "Within the noise"),
        ([100, 100, 100], [70, 99, 100], "Within the noise"),
        ([100], [50], "Too few runs"),
        ([100, 101], [101, 100], "The same"),
    ],
)
def test_only_what_stands_out_from_the_noise_is_a_gain(control, other, verdict):
    summary, row = judged(control, other)
    assert summary.verdict(row) == verdict
    assert ("helps most" in summary.headline()) == (verdict == "Better")


@pytest.mark.parametrize(
    ("doubt", "verdict"), [({"is_used": lambda _plan: False}, "Not used"), ({"failures": 1}, "Unsure")]
)
def test_an_idle_machine_or_a_run_with_no_plan_spoils_a_gain(doubt, verdict):
    summary, row = judged([100, 101, 102], [50, 51, 52], **doubt)
    assert (summary.verdict(row), summary.best) == (verdict, None)


@pytest.mark.parametrize("seeds", [2, 3, 5])
def test_luck_passes_for_a_gain_once_in_200_times(seeds):
    draws = np.random.default_rng(0).normal(size=(6000, 2, seeds)).tolist()
    pairs = ((Sample(one), Sample(other)) for one, other in draws)
    assert 15 <= sum(one.mean - other.mean > noise(one, other) for one, other in pairs) <= 45


def test_a_grid_tries_every_mix_afresh_with_each_seed_and_measures_the_fronts():
    run = model(case_book("springs-5"), "nsga2", None, population=4, generations=1)
    summary = answered(questions.repeat(run, 3, {"population": [4, 30], "generations": [1, 8]}))
    runs = [each for row in summary.rows for each in row.trial.runs]
    tried = {
        (each.parameters["population"], each.parameters["generations"], each.budget.seed) for each in runs
    }
    assert tried == {(size, turns, seed) for size in (4, 30) for turns in (1, 8) for seed in range(3)}
    assert (summary.figure, summary.control.variant.name) == ("hypervolume", "population 4, generations 1")
    top = summary.rows[0]
    volumes = [summary.measures[each].hypervolume for each in top.trial.runs]
    assert top.trial.variant.name == "population 30, generations 8"
    assert (top.sample.mean, top.sample.spread) == pytest.approx((np.mean(volumes), np.std(volumes, ddof=1)))


@pytest.mark.parametrize(
    ("grid", "complaint"),
    [
        ({"size": [1]}, "no parameter “size”"),
        ({"mutation": [0.1, 7]}, "from 0 to 1"),
    ],
)
def test_a_bad_grid_is_refused_before_any_run(grid, complaint):
    with pytest.raises(ValueError, match=complaint):
        questions.repeat(model(TWO_JOBS, "nsga2"), 2, grid)


def test_stop_keeps_the_complete_runs_and_counts_none_that_was_cut_short():
    study = sweep(case_book("springs-5"), "Makespan limit", "500, 600", method="nsga2", iterations=2)
    stop, fractions = Event(), []

    def report(progress):
        fractions.append(progress.fraction)
        if study.done == 2:
            stop.set()

    summary = answered(study, Control(stop=stop, report=report))
    assert [len(row.trial.runs) for row in summary.rows] == [
        1,
        0,
        1,
    ]  # The control, which is blank, goes first.
    assert summary.reason(summary.rows[1]) == "Stopped before its turn."
    assert state(study) == "Stopped after 2 of 6 runs"
    assert fractions == sorted(fractions) and fractions[-1] == pytest.approx(2 / 6, abs=0.1)
