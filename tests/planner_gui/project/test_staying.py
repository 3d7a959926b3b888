"""The plan that is offered is one that a planner would run, and it stays from one solve to the next."""

import json
from dataclasses import replace

import pytest

from planner_gui.cli.terminal import summary
from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.generate import springs
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.project import exchange, wording
from planner_gui.project.file import Project
from planner_gui.project.result_export import result_json
from planner_gui.project.run import Offer, Run
from planner_gui.sheets.book import Sheet
from planner_gui.sheets.edits import with_setting
from solvers import Budget, Control
from tests.books import book, case_book, sound

EXAMPLES = {each.folder: exchange.example(each) for each in SHOP.examples}


def solved(plan, after=None, iterations=100, **settings):
    for name, text in settings.items():
        plan = with_setting(plan, SCHEMA, name, text)
    budget = Budget(seconds=None, iterations=iterations, threads=1)
    run = Run(number=1, book=plan, objectives=sound(plan).objectives, method="auto", budget=budget)
    if after:
        run.follow(after)
    run.finish(run.solve(Control(), [after.plan.solution] if after else []))
    return run


def report_of(run):
    return run.case.report(run.plan.solution)


def replanned(run, now):
    day = report_of(run)
    return day.steadied(day.replanned(day.released(run.book), now), None)


def first_orders(count):
    plan = case_book("sheet-metal-300")
    return plan.with_sheet(Sheet("Jobs", plan.sheet("Jobs").rows[: count + 1]))


def test_on_an_overloaded_plant_the_suggestion_is_near_the_most_punctual_plan():
    run = solved(case_book("sheet-metal-300"), iterations=30)
    lateness = run.values[:, run.objectives.index("weighted_tardiness")]
    assert lateness[run.picked] <= 1.1 * lateness.min() < lateness.max()


def test_the_example_makes_no_order_late_for_a_sliver_of_energy():
    run = solved(EXAMPLES["sheet-metal"], iterations=300)
    assert report_of(run).values["late_jobs"] == 0


@pytest.mark.parametrize(("plan", "aim"), [(first_orders(80), "cost"), (springs(20, 1), "energy")])
def test_one_objective_alone_does_not_let_the_finishing_time_run_wild(plan, aim):
    alone, both = (solved(plan, Objectives=aims, iterations=200) for aims in (aim, f"{aim}, makespan"))
    assert report_of(alone).values["makespan"] <= 1.25 * min(both.values.tolist())[1]


@pytest.mark.parametrize("share", [0, 0.3])
@pytest.mark.parametrize(
    ("name", "aims"),
    [
        ("sheet-metal", "cost"),
        ("machine-shop", "weighted_tardiness, cost"),
        ("springs-small", "cost, energy, makespan"),
    ],
)
def test_replanning_with_nothing_changed_preselects_the_same_plan(name, aims, share):
    """Even though the first search was too short, and the second finds better."""
    old = solved(EXAMPLES[name], iterations=2, Objectives=aims)
    new = solved(replanned(old, round(share * report_of(old).values["makespan"])), old, 30)
    assert new.plan.solution == old.plan.solution
    assert report_of(new).values == pytest.approx(report_of(old).values, rel=1e-3)


def test_a_corrected_pin_is_a_change_so_the_plan_is_chosen_anew():
    old = solved(book(Jobs="Job\nA\nB", Times="Job|Saw\nA|2\nB|2"))
    plan = replanned(old, 2)
    assert solved(plan, old).offer is Offer.REPAIRED
    pins = plan.sheet("Pins")
    new = solved(plan.with_sheet(pins.with_cells({(1, pins.header.index("End")): "3"})), old)
    assert (new.offer, new.offers[Offer.REPAIRED].values) == (None, (5, 0))


def test_one_more_order_among_80_changes_few_operations():
    old = solved(first_orders(80), iterations=1000, Objectives="weighted_tardiness")
    new = solved(replanned(old, 0).with_sheet(first_orders(81).sheet("Jobs")), old)
    assert new.plan.values[1] <= 0.05 * len(old.case.problem.steps)
    assert new.offers[Offer.REPAIRED].values[1] == 0


def test_the_bargain_is_said_in_words_and_kept_in_the_project_and_the_json(tmp_path):
    jobs = "".join(f"\nJ{number}|Any" for number in range(30))
    machines = "Machine|Stage|Run power\nSaw|Cut|100\nSpare|Cut|101"
    plan = book(Machines=machines, Jobs=f"Job|Family{jobs}", Times="Job|Cut\nAny|10")
    run, words = (
        solved(plan, iterations=1000, Objectives="energy"),
        "50% less time than the solver's plan, for 0.5% more energy.",
    )
    assert summary(run).endswith(f"The bargain: {words}")
    assert json.loads(json.dumps(result_json(run)))["bargain"]["values"]["makespan"] == 150
    exchange.store(
        path := tmp_path / "plan.shopfront", Project(run.book, [replace(run, offer=Offer.BARGAIN)])
    )
    (again,) = exchange.load(path)[0].runs
    assert (wording.plan_name(again), wording.trade_off(again), again.plan.values) == (
        "The bargain",
        words,
        (30150,),
    )
