from dataclasses import replace
from datetime import datetime

import numpy as np
import pytest

from planner_gui.plans.shop import SHOP
from planner_gui.plans.shop.remedies.machine import with_copy
from tests.books import MONDAY, book, case_book, routed, sound


def remedies(plan, schedule=None):
    return {each.name: each for each in SHOP.remedies(plan, sound(plan), schedule)}


def added_shifts(variant, plan):
    return variant.book.sheet("Shifts").rows[len(plan.sheet("Shifts").rows) :]


BY_NAME = routed(
    Machines="Machine|Stage|Cost rate\nLathe|Turning|5\nSpare|Turning\nOven",
    Routes="Product|Step|Machine|Time|Setup\nShaft|10|Turning|2\nShaft|10|Lathe|1|3\nShaft|20|Oven|4",
    Costs="Job|Lathe|Oven\nA|7|9",
    Eligibility="Job|Spare|Lathe\nB||no",
    Setups="Machine|From|*\nLathe|*|2\n*|*|1",
    Crew="Crew\nAnna",
    Needs="Need|Machine\nAnna|Lathe\nAnna|Oven",
    Maintenance="Machine|Kind|Start|Duration|Every\nLathe|fixed|3|1\nOven|usage||1|5",
)
PLANS = {"by name": BY_NAME} | {
    name: case_book(name) for name in ("springs-4", "everything-3", "workshop-4-crew", "parallel-6")
}


@pytest.mark.parametrize("plan", PLANS.values(), ids=PLANS)
def test_a_copy_is_like_its_model_in_every_way_and_changes_no_other_machine(plan):
    def traits(plant, name):
        (index,) = (n for n, each in enumerate(plant.machines) if each.name == name)
        machine = plant.machines[index]
        return (
            {s.number: replace(s.options[index], machine=0) for s in plant.steps if index in s.options},
            (machine.run_power, machine.setup_power, machine.idle_power, machine.skips),
            (machine.usage_stops and [stop[:2] for stop in machine.usage_stops], machine.breakdowns),
            [*machine.calendar.gaps(5000)],
            np.asarray(machine.setups).tolist(),
        )

    before = sound(plan).problem
    for model in before.machines:
        changed, copy = with_copy(plan, model.name)
        after = sound(changed).problem
        assert traits(after, copy) == traits(before, model.name)
        assert all(traits(after, each.name) == traits(before, each.name) for each in before.machines)


def test_a_copy_has_no_past_and_a_name_of_its_own():
    plan = book(
        Machines="Machine|Stage|Last family\nSaw|Cut|A\nSaw (new)|Cut",
        Maintenance="Machine|Kind|Duration|Every|Used\nSaw|usage|1|5|4",
        Pins="Job|Stage|Machine\nA|Cut|Saw",
        Baseline="Job|Step|Machine|Start\nA|Cut|Saw|0",
    )
    changed, copy = with_copy(plan, "Saw")
    assert changed.sheet("Machines").rows[2] == (copy, "Cut") == ("Saw (new 2)", "Cut")
    assert changed.sheet("Maintenance").rows[2] == (copy, "usage", "1", "5")
    assert all(changed.sheet(name) == plan.sheet(name) for name in ("Pins", "Baseline"))


def test_a_copy_starts_with_every_other_stretch_of_its_models_work_but_none_that_is_pinned():
    plan = book(
        Jobs="Job|Family\nA|Red\nB|Red\nC|Blue\nD|Blue\nE|Blue\nF|Red",
        Times="Job|Saw\nRed|2\nBlue|2",
        Setups="Machine|From|*\nSaw|*|1",
        Pins="Job|Stage|Machine\nE|Cut|Saw",
    )
    variant = remedies(plan)["One more machine in Cut"]
    start = variant.put_to_use(sound(variant.book).problem, {"Saw": [*"ABCDEF"]})
    assert start == {"Saw": (*"ABEF",), "Saw (new)": (*"CD",)}


def test_the_busiest_machine_of_a_busy_work_centre_is_copied_and_an_idle_one_is_named():
    plan = book(
        Stages="Stage\nCut\nPack",
        Machines="Machine|Stage\nSpare|Cut\nSaw|Cut\nTable|Pack",
        Times="Job|Cut|Pack\nA|9|1",
    )
    found = remedies(plan, {"Saw": ["A"], "Table": ["A"]})
    cut, pack = found["One more machine in Cut"], found["One more machine in Pack"]
    assert cut.book.sheet("Machines").column(0) == ["Spare", "Saw", "Saw (new)", "Table"]
    assert cut.is_used({"Saw (new)": ["A"]})
    assert not cut.is_used({"Saw": ["A"], "Saw (new)": []})
    assert (pack.book, pack.detail) == (None, "It is not busy: Table works 10% of its open time.")
    assert remedies(plan)["One more machine in Pack"].book


def test_each_crew_gets_one_more_on_each_of_its_calendars_and_each_tool_one_more():
    plan = book(
        Settings=MONDAY,
        Shifts="Calendar|Days|From|To\n|Mon-Fri|6|22\nEarly|Mon-Fri|6|14\nLate|Mon-Fri|14|22",
        Crew="Crew|Count|Calendar\nTeam|2|Early\nTeam||Late\nPorter",
        Tools="Tool\nJig",
        Needs="Need\nTeam\nJig",
    )
    found = remedies(plan, {"Saw": ["A"]})

    def counts(name):
        return [
            [roster.count for roster in each.rosters] for each in sound(found[name].book).problem.resources
        ]

    assert counts("One more person in Team (Early)") == [[3, 1], [1], [1]]
    assert counts("One more person in Team (Late)") == [[2, 2], [1], [1]]
    assert counts("One more Jig") == [[2, 1], [1], [2]]
    assert found["One more person like Porter"].detail == "No work needs it."


def test_of_many_tools_the_rest_are_listed_as_not_tried():
    tools = "\n".join(f"Mould {n}" for n in range(23))
    found = remedies(book(Tools=f"Tool\n{tools}", Needs=f"Need\n{tools}"))
    assert [each.book is None for name, each in found.items() if "Mould" in name] == [False] * 20 + [True] * 3


@pytest.mark.parametrize(
    ("shifts", "name", "added"),
    [
        ("|Mon-Fri|6|22", "A Saturday shift", [("", "Sat", "06:00", "14:00")]),
        ("|Mon-Thu|7|12\n|Mon-Thu|13|17\n|Fri|7|11", "A Saturday shift",
         [("", "Sat", "07:00", "12:00"), ("", "Sat", "13:00", "15:00")]),
        ("|Mon-Fri|22|6", "A Saturday shift", [("", "Sat", "22:00", "06:00")]),
        ("|Mon-Fri|6|22\nEarly|Mon-Fri|5|13\nLate|Mon-Fri|14|22", "A Saturday shift",
         [("", "Sat", "06:00", "14:00"), ("Early", "Sat", "06:00", "13:00")]),
        ("|Sat-Wed|8|16", "A Thursday shift", [("", "Thu", "08:00", "16:00")]),
    ],
)  # fmt: skip
def test_the_extra_shift_is_the_first_eight_hours_of_an_ordinary_day(shifts, name, added):
    plan = book(Settings=MONDAY, Shifts=f"Calendar|Days|From|To\n{shifts}")
    assert [*added_shifts(remedies(plan)[name], plan)] == added


def test_a_saturday_shift_is_worked_by_the_machine_and_its_crew():
    plan = book(
        Settings=MONDAY,
        Shifts="Calendar|Days|From|To\n|Mon-Fri|6|22\nEarly|Mon-Fri|6|14",
        Times="Job|Saw\nA|44",
        Crew="Crew|Calendar\nAnna|Early",
        Needs="Need\nAnna",
    )
    cases = sound(plan), sound(remedies(plan)["A Saturday shift"].book)
    ends = [case.extras.clock.when(case.report({"Saw": ["A"]}).values["makespan"]) for case in cases]
    assert ends == [datetime(2027, 3, 8, 10), datetime(2027, 3, 6, 10)]


def test_a_plant_that_never_closes_has_no_shift_to_add():
    shift = remedies(book())["A Saturday shift"]
    assert (shift.book, shift.detail) == (None, "No machine has a day off.")
