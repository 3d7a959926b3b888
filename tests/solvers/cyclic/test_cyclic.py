import json
from copy import deepcopy
from dataclasses import replace
from itertools import permutations, product
from math import sqrt

import numpy as np
import pytest

from benchmarks.planning_plants import cyclic
from planner_gui.plans.cyclic import CYCLIC
from planner_gui.plans.cyclic.schema import SCHEMA
from planner_gui.plans.cyclic.stock import stock_after
from planner_gui.project import exchange
from planner_gui.sheets.edits import with_setting
from solvers import NoSolution
from solvers.compiled.chance import new_dice
from solvers.cyclic import annealing, kernel
from solvers.cyclic.cost import cost_of, cycles_within, least_cost, lower_bound, shortest_cycles
from solvers.cyclic.dispatch import dispatch
from solvers.cyclic.timing import at_best_cycle
from solvers.cyclic.verify import verified, violations
from solvers.method import Declined
from tests.books import CASES, case_book, problems, solved, sound, written
from tests.solvers.shop.test_models import optimum_of

ANSWERS = {k: v for k, v in json.loads((CASES / "planning-answers.json").read_text()).items() if "cost" in v}
ROUTING = "Product|Stage|Production rate|Setup time|Holding cost|Transfer batch|Transfer time\n"


def small(routing="A|Press|400|0.01|2", products="A|100|300", stages="Press|1\nWash|1", settings=""):
    return written(
        Settings=f"Setting|Value\n{settings}",
        Stages=f"Stage|Machines\n{stages}",
        Products=f"Product|Demand rate|Setup cost\n{products}",
        Routing=ROUTING + routing,
    )


def best(plan, **budget):
    (point,) = solved(plan, **{"iterations": 5000} | budget).points
    return point


@pytest.mark.parametrize("name", ANSWERS)
def test_auto_proves_the_known_cost_and_golden_comes_close(name):
    result = solved(case_book(name), iterations=5000)
    assert result.proven
    assert result.points[0].values[0] == pytest.approx(ANSWERS[name]["cost"], rel=1e-4)
    assert result.points[0].solution["cycle_time"] == pytest.approx(ANSWERS[name]["cycle_time"], rel=1e-2)
    assert solved(case_book(name), "golden").points[0].values[0] == pytest.approx(
        ANSWERS[name]["cost"], rel=1e-3
    )


def test_one_product_on_one_machine_gets_the_economic_production_quantity():
    assert best(small()).solution["cycle_time"] == pytest.approx(sqrt(2 * 300 / (2 * 100 * 0.75)), rel=1e-4)


def test_a_machine_with_one_product_has_to_fit_its_setup_into_the_cycle():
    assert best(small("A|Press|400|3|2")).solution["cycle_time"] == pytest.approx(3 / 0.75)


@pytest.mark.parametrize("seed", range(8))
def test_a_proof_is_the_best_of_all_sequences(seed):
    plan = cyclic(3, 2, seed, load=0.75, streamed=seed % 2 == 1)
    plant, result = sound(plan).problem, solved(plan, iterations=5000)
    points = (
        at_best_cycle(plant, [[order] for order in orders], near)
        for orders in product(*map(permutations, plant.in_stage))
        for near in (0.3, 3.0)
    )
    assert result.proven
    assert result.points[0].values[0] == pytest.approx(min(p.values[0] for p in points if p), rel=1e-5)


@pytest.mark.parametrize("streamed", [False, True])
@pytest.mark.parametrize("seed", range(3))
def test_the_cost_is_the_area_under_simulated_stock(streamed, seed):
    """The simulation moves units in small steps of time, and knows nothing of the formula."""
    plan = cyclic(5, 3, seed, load=0.6, streamed=streamed)
    plant, solution = sound(plan).problem, best(plan, iterations=30).solution
    cycle, starts, ticks = solution["cycle_time"], [start for _, start in plant.placed(solution)], 20_000
    moments = (np.arange(8 * ticks) + 0.5) * cycle / ticks
    made = [
        np.cumsum(
            step.rate * cycle / ticks * ((moments >= start) & ((moments - start) % cycle < step.load * cycle))
        )
        for step, start in zip(plant.steps, starts, strict=True)
    ]
    holding = 0.0
    for index, step in enumerate(plant.steps):
        sold = step.product.demand * (moments - starts[index]).clip(0)
        stock = (made[index] - (made[index + 1] if index in plant.links else sold))[-ticks:]
        drawn = np.interp(moments[:ticks], *stock_after(plant, solution, index, cycle))
        assert stock == pytest.approx(drawn, abs=0.01 * step.product.demand * cycle)
        holding += step.holding * stock.mean()
    assert holding == pytest.approx(sum(cost_of(plant, solution)[1:]), rel=5e-3)


@pytest.mark.parametrize(
    ("rates", "batch", "lag"),
    [
        ((400, 200), 10, 10 / 400),
        ((200, 800), 10, 90 / 200 + 10 / 200 - 90 / 800),
        ((400, 200), 500, 100 / 400),
    ],
)
def test_a_streamed_lot_never_starves_the_next_step_and_a_large_batch_is_the_whole_lot(rates, batch, lag):
    plan = small(f"A|Press|{rates[0]}||1|{batch}|0.1\nA|Wash|{rates[1]}||2", settings="Cycle time|1")
    (_, first), (_, second) = best(plan).solution["steps"]["A"]
    assert second - first == pytest.approx(lag + 0.1)


@pytest.mark.parametrize("seed", range(10))
def test_the_kernel_prices_as_the_reference_does_and_keeps_the_rules(seed):
    plant = sound(cyclic(8, 3, seed, load=0.5, streamed=seed % 2 == 1)).problem
    cycle = annealing.as_cycle(plant, dispatch(plant, 1.0))
    cycle.terms["temperature"], cycle.terms["penalty"] = 50.0, 1e5
    kernel.anneal(cycle, new_dice(np.random.default_rng(seed)), 3000)
    assert verified(plant, annealing.as_plan(plant, cycle, kernel.BEST)).values[0] == pytest.approx(
        cycle.terms["best"][0]
    )


@pytest.mark.parametrize("seed", range(6))
def test_the_bound_is_the_least_of_its_curve_and_the_range_holds_all_below_a_cost(seed):
    plant = sound(cyclic(4, 3, seed, streamed=True)).problem
    bound, cycles = lower_bound(plant)[0], np.geomspace(max(shortest_cycles(plant)), 30, 3000)
    costs = np.array([least_cost(plant, cycle) for cycle in cycles])
    assert bound <= costs.min() <= bound * 1.0001
    low, high = cycles_within(plant, 1.05 * bound)
    assert low <= cycles[costs <= 1.05 * bound].min() < cycles[costs <= 1.05 * bound].max() <= high


def test_the_verifier_finds_each_broken_rule():
    plant = sound(
        small("A|Press|400|0.1|1\nA|Wash|400||2\nB|Press|400|0.1|1", "A|100|300\nB|100|300")
    ).problem
    good = {"cycle_time": 1.0, "steps": {"A": [(0, 0.1), (0, 0.35)], "B": [(0, 0.45)]}}
    assert [*violations(plant, good)] == []
    for name, step, start, words in (
        ("B", 0, 0.44, "A is not done when B begins"),
        ("B", 0, 0.76, "B is not done when the next lot of A begins"),
        ("A", 1, 0.34, "A is needed in Wash before it arrives"),
        ("A", 0, 0.05, "earliest setup"),
    ):
        broken = deepcopy(good)
        broken["steps"][name][step] = (0, start)
        assert words in " ".join(violations(plant, broken))
    assert "not allowed" in next(violations(replace(plant, cycle_time=2.0), good))
    with pytest.raises(ValueError, match="machines"):
        verified(plant, {"cycle_time": 1.0, "steps": good["steps"] | {"B": [(1, 0.45)]}})


def test_a_large_plant_gets_a_plan_that_searching_longer_keeps():
    plan = cyclic(30, 6, seed=0)
    first = solved(plan, iterations=300)
    assert first.bounds[0] <= first.points[0].values[0] <= 1.5 * first.bounds[0]
    assert best(plan, iterations=1, start=[first.points[0].solution]).values <= first.points[0].values


@pytest.mark.parametrize("method", ["auto", "golden"])
def test_a_fixed_cycle_is_kept_and_costs_more(method):
    result = solved(
        with_setting(case_book("cyclic-5"), SCHEMA, "Cycle time", "2.26"), method, iterations=5000
    )
    assert (result.proven, result.points[0].solution["cycle_time"]) == (True, 2.26)
    assert result.points[0].values[0] > 16_500


@pytest.mark.parametrize("method", ["auto", "golden"])
@pytest.mark.parametrize(
    ("plan", "reason"),
    [
        (
            case_book("cyclic-4-overloaded"),
            "Press has a load of 101.6% on 1 machine, and Lathe .* 106.3% on 2 machines",
        ),
        (
            small("A|Press|160||1\nA|Press|160||1\nA|Press|160||1", stages="Press|2"),
            "93.8% .* cannot be shared out",
        ),
        (
            small("A|Press|400|3|2", settings="Cycle time|1"),
            "Press need a cycle of at least 4, and Cycle time is 1",
        ),
        (small("A|Press|400||1\nA|Wash|125||1\nA|Press|400||1"), "no sequences fit .* however long"),
    ],
)
def test_an_impossible_plant_is_explained(plan, reason, method):
    with pytest.raises(NoSolution, match=f"^Impossible, because .*{reason}"):
        solved(plan, method, iterations=50)


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (small("A|Press|0|0.01|2"), "Routing!C2", "above 0"),
        (small("A|Press|99|0.01|2"), "Routing!C2", "demand of 100"),
        (small("A|Press|400|0.01|0"), "Routing!E2", "longer cycle is always better"),
        (small("A|Press|400||2", "A|100"), "Routing!D2", "shorter cycle is always better"),
        (small(products="A|100|300\nB|5"), "Products!A3", "B has no route"),
        (small(stages="Press|0"), "Stages!B2", "above 0"),
        (small("A|Press|400|0.01|2|5"), "Routing!F2", "ignored"),
        (small("A|Pres|400|0.01|2"), "Routing!B2", "Did you mean “Press”"),
    ],
)
def test_bad_input_is_named_by_its_cell(plan, place, words):
    assert words in problems(plan)[place]


@pytest.mark.parametrize("suffix", [".lp", ".mps"])
@pytest.mark.parametrize("name", ["cyclic-4-tight", "cyclic-4-streamed"])
def test_the_model_at_a_given_cycle_has_the_known_cost_elsewhere(tmp_path, name, suffix):
    plan = with_setting(case_book(name), SCHEMA, "Cycle time", str(1.0001 * ANSWERS[name]["cycle_time"]))
    exchange.store_model(path := tmp_path / f"model{suffix}", CYCLIC, sound(plan))
    assert optimum_of(path) == pytest.approx(ANSWERS[name]["cost"], rel=1e-3)
    assert optimum_of(path) == pytest.approx(best(plan).values[0])


def test_with_no_cycle_time_there_is_no_model(tmp_path):
    with pytest.raises(Declined, match="Enter Cycle time"):
        exchange.store_model(tmp_path / "model.lp", CYCLIC, sound(small()))
