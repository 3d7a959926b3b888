import json
from copy import deepcopy
from dataclasses import replace

import numpy as np
import pytest

from benchmarks.planning_plants import aggregate
from planner_gui.plans.aggregate import AGGREGATE, tables
from solvers import Budget, Control, NoSolution
from solvers.aggregate.encoding import Matrix
from solvers.aggregate.ledger import Ledger
from solvers.aggregate.plant import OBJECTIVES
from solvers.aggregate.verify import verified, violations
from solvers.evolution.moica import Empires, assimilated, costs_of
from solvers.front.measures import measure
from tests.books import CASES, case_book, problems, solved, sound, written

ANSWERS = json.loads((CASES / "planning-answers.json").read_text())
BY_CHANGE = ANSWERS["aggregate-8"]["least_cost_by_most_change"]


def small(product=None, period=None, settings="", demand="10|30"):
    product = {"Product": "A", "Regular cost": 1, "Labour hours": 1} | (product or {})
    period = {"Wage": 5} | (period or {})
    rows = [["Period", *period], ["Jan", *period.values()], ["Feb", *period.values()]]
    return written(
        Settings=f"Setting|Value\nHours per worker|10\n{settings}",
        Products="\n".join("|".join(map(str, row)) for row in (product, product.values())),
        Periods="\n".join("|".join(map(str, row)) for row in rows),
        Demand=f"Product|Jan|Feb\nA|{demand}",
    )


@pytest.mark.parametrize("name", ["aggregate-garden-tools", "aggregate-garden-tools-fractional"])
@pytest.mark.parametrize(("method", "objectives"), [("auto", None), ("auto", ["cost"]), ("epsilon", None)])
def test_the_least_cost_is_that_of_the_textbook(name, method, objectives):
    result = solved(case_book(name), method, objectives)
    assert (result.proven, result.points[0].values[0]) == (
        True,
        pytest.approx(ANSWERS[name]["least_cost"], abs=1e-4),
    )


def test_the_ends_come_first_and_then_the_middle_of_the_gap():
    result = solved(case_book("aggregate-8"), points=3)
    assert result.proven
    assert [point.values for point in result.points] == [(BY_CHANGE[str(cap)], cap) for cap in (500, 250, 0)]


def test_the_objectives_may_come_alone_or_in_either_order():
    plan = case_book("aggregate-garden-tools")
    assert [point.values for point in solved(plan, objectives=["workforce_change"]).points] == [(0,)]
    forward, backward = solved(plan), solved(plan, objectives=OBJECTIVES[::-1])
    assert [point.values[::-1] for point in backward.points] == [point.values for point in forward.points][
        ::-1
    ]


@pytest.mark.parametrize("method", ["nsga2", "moica"])
def test_the_metaheuristics_come_within_two_percent(method):
    assert solved(case_book("aggregate-8"), method).points[0].values[0] <= 1.02 * BY_CHANGE["10000"]


def test_revolution_keeps_moicas_colonies_from_stalling():
    case, offered = sound(case_book("aggregate-8")), AGGREGATE.methods["moica"]
    results = (
        offered.solve(
            case.problem,
            case.objectives,
            Budget(seconds=None, iterations=60),
            Control(),
            offered.tuned(changes),
        )
        for changes in ({}, {"revolution": 0})
    )
    usual, without = measure([np.array([point.values for point in each.points]) for each in results])
    assert usual.hypervolume > 1.1 * without.hypervolume


@pytest.mark.parametrize(("settings", "change"), [("", 2), ("Initial workers|0", 3)])
def test_a_new_plants_first_hires_are_paid_for_but_not_counted(settings, change):
    cheapest = solved(small({"Holding cost": 9}, {"Hiring cost": 2}, settings)).points[0]
    assert cheapest.values == (40 + 5 * (1 + 3) + 2 * 3, change)


def test_a_period_after_one_without_maintenance_loses_capacity_and_pays():
    period = {"Machine capacity": 30, "Maintenance cost": 100, "Breakdown cost": 7}
    plan = small(
        {"Machine hours": 1, "Holding cost": 1},
        period,
        "Breakdown loss|0.5\nMaintained before start|no",
        "15|15",
    )
    (point,) = solved(plan, objectives=["cost"]).points
    assert (point.values, point.solution["maintenance"]) == ((30 + 5 * 4 + 2 * 7,), [False, False])
    tighter = small({"Machine hours": 1}, period | {"Warehouse": 0}, "Breakdown loss|0.5", "15|16")
    assert solved(tighter, objectives=["cost"]).points[0].solution["maintenance"] == [True, False]


@pytest.mark.parametrize("whole", [True, False])
@pytest.mark.parametrize("seed", range(4))
def test_the_repair_gives_plans_that_the_verifier_accepts_at_the_same_values(seed, whole):
    plant = replace(sound(aggregate(6, 7, seed)).problem, whole=whole, initial_workers=[None, 60.0][seed % 2])
    encoding, dice = Matrix(plant, OBJECTIVES), np.random.default_rng(seed)
    genomes = [encoding.mutate(dice, encoding.random(dice)) for _ in range(40)]
    scores = encoding.score(genomes)
    assert (scores[:, -1] == 0).sum() >= 20
    for genes, score in zip(genomes, scores, strict=True):
        if not score[-1]:
            assert encoding.point(genes).values == pytest.approx(score[:-1])


def test_the_verifier_finds_each_broken_constraint():
    limits = {"Max workers": 4, "Machine capacity": 35, "Machine overtime share": 0.1, "Overtime share": 0.1}
    product = {"Machine hours": 1, "Backorder cost": 1, "Backorder share": 0.2, "Final stock": 2}
    plant = sound(small(product, limits | {"Warehouse": 5, "Maintenance time": 9})).problem
    good = {"regular": [[10], [32]], "overtime": [[0], [0]], "subcontracted": [[0], [0]], "workers": [4, 4]}
    good["maintenance"] = [True, False]
    assert verified(plant, good, OBJECTIVES).values == (42 + 5 * 8, 0)
    for change, words in (
        ({"workers": [5, 4]}, "Jan, the limit on workers"),
        ({"workers": [4, 3]}, "Feb, the limit on labour"),
        ({"workers": [3.5, 4]}, "not whole"),
        ({"overtime": [[-1], [1]]}, "negative"),
        ({"overtime": [[0], [4]]}, "limit on machine overtime"),
        ({"overtime": [[2], [0]], "workers": [1, 4]}, "Jan, the limit on overtime"),
        ({"maintenance": [True, True]}, "Feb, the limit on machines"),
        ({"regular": [[16], [26]]}, "Jan, the limit on warehouse"),
        ({"regular": [[7], [35]]}, "Jan, backorders are over"),
        ({"regular": [[10], [29]]}, "backorders are left at the end"),
        ({"regular": [[10], [31]]}, "final stock is short"),
        ({"subcontracted": [[1], [0]]}, "cannot be"),
    ):
        assert words in " ".join(violations(Ledger.of(plant, deepcopy(good) | change)))


@pytest.mark.parametrize("method", ["auto", "epsilon", "nsga2", "moica"])
@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        (small(period={"Max workers": 1}), "in Feb, Max workers of 1 is 2 workers short"),
        (
            small({"Machine hours": 2}, {"Machine capacity": 30}),
            "in Feb, Machine capacity of 30 is 20 machine hours short",
        ),
        (small({"Initial stock": 25}, {"Warehouse": 6}), "in Jan, Warehouse of 6 is 9 units of space short"),
    ],
)
def test_an_impossible_plan_names_the_period_the_limit_and_the_shortfall(plan, reason, method):
    with pytest.raises(NoSolution, match=rf"^Impossible, because {reason}\."):
        solved(plan, method, iterations=20)


def test_the_limits_that_bind_are_named_and_the_costs_add_up():
    plan = small({"Holding cost": 1, "Subcontract cost": 50}, {"Max workers": 2, "Warehouse": 4})
    report = sound(plan).report(solved(plan).points[0].solution)
    assert [row[1] for row in tables.limits(report.ledger).rows] == [
        "Max workers, Warehouse",
        "Max workers, Regular hours",
    ]
    total, *parts = (row[1] for row in tables.costs(report.ledger, "").rows)
    assert total == sum(parts) == report.values["cost"] == 34 + 4 + 6 * 50 + 20


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (small(demand="10|2.5"), "Demand!C2", "whole number"),
        (small(demand="10|-1"), "Demand!C2", "negative"),
        (small(demand="10"), "Periods!A3", "no figure for Feb"),
        (small(settings="Breakdown loss|10"), "Settings!B3", "from 0 to 1"),
        (small({"Labour hours": ""}), "Products!C2", "blank"),
    ],
)
def test_bad_input_is_named_by_its_cell(plan, place, words):
    assert words in problems(plan)[place]


def test_a_countrys_cost_goes_by_rank_and_then_by_its_shares():
    assert costs_of(np.array([[1.0, 6], [3, 2], [4, 7]])) == pytest.approx(
        [1 / 4 + 6 / 8, 3 / 4 + 2 / 8, 2 + 2]
    )


def test_a_colony_moves_within_the_published_reach_and_angle():
    dice, target = np.random.default_rng(0), np.array([3.0, 0, 4])
    moves = np.array([assimilated(dice, Empires(), np.zeros(3), target) for _ in range(500)])
    lengths = np.linalg.norm(moves, axis=1)
    assert 1.7 * 5 < lengths.max() <= 1.8 * 5
    assert 0.28 < np.arccos(moves @ target / lengths / 5).max() <= 0.3
