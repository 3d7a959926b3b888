"""What checking says of Max wait."""

from math import inf

import pytest

from planner_gui.plans.shop import SHOP
from solvers import NoSolution
from tests.books import problems, routed, solved, sound

PINS = "Job|Step|Machine|Start|End\n"


def limited(first="1||0", second="3", pins="", settings="", **sheets):
    """Each of the two rows has its Fixed time, Wait, Max wait and Setup."""
    routes = f"Product|Step|Machine|Fixed time|Wait|Max wait|Setup\nShaft|10|Turning|{first}\nShaft|20|Oven|{second}"
    return routed(
        Routes=routes, Pins=PINS + pins, Settings=f"Setting|Value\nTime unit|hours\n{settings}", **sheets
    )


@pytest.mark.parametrize(("text", "most"), [("", inf), ("0", 0), ("90 min", 1.5)])
def test_blank_is_no_limit_and_0_is_no_waiting(text, most):
    plan = limited(f"1||{text}")
    assert (sound(plan).problem.steps[0].options[0].max_wait, problems(plan)) == (most, {})


@pytest.mark.parametrize(
    ("plan", "words"),
    [
        (
            limited("1|2|1"),
            "A waits at least 2 h between step 10 and step 20, but its Max wait is 1 h. The Wait of 2 h",
        ),
        (limited("1|2|1"), "It cannot be kept for B either."),
        (
            limited("1|1|1", "3|||0.5", Jobs="Job|Product\nA|Shaft"),
            "at least 1.5 h between step 10 and step 20, but its Max wait is 1 h. The next",
        ),
        (limited(pins="B|10|Lathe|0\nB|20|Oven|5"), "B waits at least 4 h"),
        (limited(pins="B|10|Lathe|0\nB|20|Oven|5"), "fixed in Pins, row 2 and 3"),
        (limited("1||-1"), "negative"),
    ],
)
def test_one_that_cannot_be_kept_is_explained_at_its_cell(plan, words):
    (error,) = SHOP.check(plan).errors
    assert error.place == "Routes!F2"
    assert words in error.message


def test_a_setup_that_is_done_ahead_does_not_count():
    assert (
        problems(limited("1|1|1", "3|||0.5", settings="Setup timing|ahead", Jobs="Job|Product\nA|Shaft"))
        == {}
    )


@pytest.mark.parametrize(
    ("plan", "place", "words"),
    [
        (limited("1", "3||0"), "Routes!F3", "Nothing follows"),
        (limited(pins="A|10|Lathe|0|1", settings="Now|2"), "Pins!E2", "of A after step 10 ran out"),
        (limited("1||5", pins="A|10|Lathe|-3|-2"), "Pins!E2", "It runs out at 3 h."),
    ],
)
def test_one_that_is_not_planned_with_is_warned_of(plan, place, words):
    sound(plan)
    assert words in problems(plan)[place]


def test_one_that_only_the_search_finds_out_of_reach_is_named_by_job_and_step():
    """One of the two jobs has to have the oven's setup."""
    with pytest.raises(NoSolution, match=r"keeps every Max wait.* [AB] waits longer .* after step 10"):
        solved(limited("1|1|1", "3|||0.5"), iterations=20)
