"""What is shown of a schedule agrees with its timing."""

from itertools import pairwise

import numpy as np
import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.report import ShopCase
from planner_gui.plans.shop.views import charts, crews, gantt
from planner_gui.plans.shop.views.timed import Extras, OwnColumns
from planner_gui.plans.views import Activity
from planner_gui.project import exchange, wording
from planner_gui.project.run import Run
from planner_gui.sheets.clock import Clock
from solvers import Budget, Control, Ending, Point
from solvers.shop.analysis.explain import Spent, parts
from solvers.shop.rules.first_come import in_order_of_arrival
from tests.books import MONDAY, book, sound
from tests.random_plants import crewed_plant, random_plant, random_schedule


def plant_for(seed):
    return random_plant(seed) if seed % 3 else crewed_plant(seed)


def random_report(seed):
    plant = plant_for(seed)
    stops, absences = [()] * len(plant.machines), [()] * len(plant.resources)
    extras = Extras(
        Clock(), "", stops, (), (), [""] * len(plant.jobs), frozenset(), {}, absences, OwnColumns()
    )
    case = ShopCase(plant, (), {}, extras)
    return case.report(in_order_of_arrival(plant, random_schedule(plant, seed)))


@pytest.mark.parametrize("seed", range(60))
def test_bars_never_overlap_and_add_up_to_each_operation(seed):
    timed = random_report(seed).timed
    for machine, visits in enumerate(timed.likely.visits):
        pieces = sorted(timed.pieces(machine), key=lambda piece: piece[:2])
        assert all(earlier[1] <= later[0] + 1e-6 for earlier, later in pairwise(pieces))
        for visit in visits:
            for activity, length in (
                (Activity.RUN, visit.run + visit.allowance),
                (Activity.SETUP, visit.setup),
            ):
                assert sum(
                    b - a for a, b, kind, of in pieces if of is visit and kind is activity
                ) == pytest.approx(length)


@pytest.mark.parametrize("seed", [seed for seed in range(80) if len(plant_for(seed).timeline_weights) == 1])
def test_the_area_under_the_power_curve_is_the_energy(seed):
    report = random_report(seed)
    power = charts.power(report.timed)
    area = np.diff(power.moments) @ power.levels * report.timed.plant.hours_per_unit
    assert area == pytest.approx(report.values["energy"], abs=1e-3)


@pytest.mark.parametrize("seed", range(0, 120, 3))
def test_no_crew_is_shown_above_its_count_and_no_wait_for_one_is_taken_from_a_run(seed):
    timed = random_report(seed).timed
    for steps in (make() for make in crews.use_over_time(timed).by_name.values()):
        assert (np.array(steps.levels) <= np.array(steps.limits) + 1e-6)[np.diff(steps.moments) > 1e-5].all()
    for index, (job, route) in enumerate(zip(timed.plant.jobs, timed.likely.by_job, strict=True)):
        own = parts(timed.likely, index)
        assert sum(p.end - p.start for p in own) == pytest.approx(route[-1].onward - job.release, abs=1e-5)
        if "batch" not in timed.plant.option_rules:
            running = sum(p.end - p.start for p in own if p.spent is Spent.RUN)
            assert running == pytest.approx(sum(v.run + v.allowance for v in route), abs=1e-5)


def test_a_bar_is_split_by_a_night_and_by_maintenance():
    plan = book(
        Settings=MONDAY, Times="Job|Saw\nA|10", Shifts="Days|From|To\nMon-Fri|08:00|17:00",
        Maintenance="Machine|Kind|Start|Duration|Every\nSaw|fixed|10|1\nSaw|usage||1|4",
    )  # fmt: skip
    bars = gantt.by_machine(sound(plan).report({"Saw": ["A"]}).timed).bars
    spans = {kind: [(bar.start, bar.end) for bar in bars if bar.activity is kind] for kind in Activity}
    assert spans[Activity.RUN] == [(8, 10), (11, 13), (14, 17), (32, 33), (34, 36)]
    assert spans[Activity.MAINTENANCE] == [(10, 11), (13, 14), (33, 34)]
    assert spans[Activity.CLOSED][:3] == [(0, 8), (10, 11), (17, 32)]


@pytest.mark.parametrize("example", SHOP.examples, ids=lambda example: example.folder)
def test_every_example_solves_and_credits_its_data(example):
    plan = exchange.example(example)
    run = Run(
        number=1,
        book=plan,
        objectives=sound(plan).objectives,
        method="auto",
        budget=Budget(seconds=None, iterations=20),
    )
    run.finish(run.solve(Control()))
    assert len(run.case.report(run.points[run.picked].solution).tables()["Job results"].rows) == len(
        run.case.problem.jobs
    )
    assert plan.sheet("About").cell(1, 0)


def run_with(objectives, values, bounds=()):
    points = [Point(each, None) for each in values]
    return Run(
        number=1,
        book=book(),
        objectives=objectives,
        method="auto",
        budget=Budget(),
        points=points,
        bounds=bounds,
        ending=Ending.TIME,
    )


def test_the_distance_from_the_bound_is_rounded_up_and_left_out_where_the_bound_says_little():
    assert (
        wording.quality(run_with(("cost",), [(101.01,)], (100,)))
        == "This plan is at most 1.1% from the best possible."
    )
    assert wording.quality(run_with(("cost",), [(101,)], (0,))) == ""
