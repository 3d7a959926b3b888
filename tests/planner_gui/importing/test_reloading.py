"""Each day's export, brought into a plan that the planner has worked on."""

from dataclasses import replace

from planner_gui.importing.attempt import attempted
from planner_gui.importing.recipe import Into, recipe_from
from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.sheets.book import Sheet
from tests.books import problems, written
from tests.imports import order_list, routes, rows, workbook

HEAD = "Order|Op|Machine|Qty|Qty done|Cycle time (min)|Due\n"
MONDAY = (
    HEAD
    + "A|10|Saw|10|0|1|2027-03-04\nA|20|Mill|10|0|2\nB|10|Mill|5|0|3|2027-03-05\nB|20|Saw|5|0|4\nC|10|Saw|1|0|9"
)


def opened(folder, text):
    order_list(folder, text)
    return exchange.load(folder / "export.csv")[0]


def edited(project, **sheets):
    book = project.book
    for sheet in written(**sheets).sheets:
        book = book.with_sheet(sheet)
    return replace(project, book=book)


def reloaded(project, folder=None, text="", into=Into.REPLACE):
    """Through a stored project, as on the next day."""
    if folder:
        order_list(folder, text)
        exchange.store(folder / "plan.shopfront", project)
        project = exchange.load(folder / "plan.shopfront")[0]
    attempt = attempted(replace(project.recipe, into=into), project.book)
    assert list(problems(attempt.changes.book).values()) == []
    return attempt.changes, Project(attempt.changes.book, recipe=attempt.outcome.settled(attempt.recipe))


def test_the_same_file_changes_nothing(tmp_path):
    project = opened(tmp_path, MONDAY)
    assert reloaded(project, tmp_path, MONDAY)[0].book == project.book


def test_progress_comes_in_and_the_planners_edits_stay(tmp_path):
    project = edited(
        opened(tmp_path, MONDAY),
        Jobs="Job|Quantity|Due|Weight\nA|10|2027-03-02|5\nB|5|2027-03-03\nC|1\nRush|1",
        Machines="Machine|Stage|Cost rate\nMill||80\nSaw\nLaser",
        Routes="Product|Step|Machine|Time|Fixed time|Wait\nA|10|Saw|1\nA|10|Laser|1\nA|20|Mill|2\nB|10|Mill|3.5||60\n"
        "B|15|Laser||7\nB|20|Saw|4\nC|10|Saw|9\nRush|10|Saw|6",
        Pins="Job|Step|Machine|Start|Left\nA|10|Saw\nA|20|Mill|0|20\nB|20|Saw\nC|10|Saw",
    )
    tuesday = HEAD + (
        "A|10|Saw|10|10|1|2027-03-04\nA|20|Mill|10|4|2\nB|5|Saw|5|0|1|2027-03-09\nB|10|Mill|5|0|3\nB|20|Saw|5|0|4\n"
        "C|10|Saw|1|1|9\nD|10|Mill|2|0|1"
    )
    changes, project = reloaded(project, tmp_path, tuesday)
    assert routes(changes) == {
        "A": "Mill 12",
        "B": "Saw 5, Mill 17.5>60, Laser 7, Saw 20",
        "Rush": "Saw 6",
        "D": "Mill 2",
    }
    assert rows(changes, "Jobs")[1:3] == ["A|10|2027-03-02|5", "B|5|2027-03-09"]
    assert (rows(changes, "Pins")[1:], rows(changes, "Machines")[1]) == (
        ["A|20|Mill|0|12", "B|20|Saw"],
        "Mill||80",
    )
    assert (changes.new, changes.changed, changes.vanished) == (["D"], ["A", "B"], ["C"])
    assert (changes.edits.replaced, changes.edits.kept[0]) == (["Jobs B: Due"], "Jobs A: Due")
    assert reloaded(project, tmp_path, tuesday)[0].book == changes.book


def test_an_order_that_the_planner_removed_comes_back_whole_but_a_removed_step_does_not(tmp_path):
    project = edited(
        opened(tmp_path, MONDAY), Jobs="Job|Quantity\nA|10", Routes="Product|Step|Machine|Time\nA|20|Mill|2"
    )
    assert routes(reloaded(project, tmp_path, MONDAY)[0]) == {
        "A": "Mill 20",
        "B": "Mill 15, Saw 20",
        "C": "Saw 9",
    }


def test_an_update_leaves_the_orders_that_the_file_lacks(tmp_path):
    changes, _project = reloaded(
        opened(tmp_path, MONDAY), tmp_path, HEAD + "A|20|Mill|10|5|2\nC|10|Saw|1|1|9", Into.UPDATE
    )
    assert routes(changes) == {"A": "Mill 10", "B": "Mill 15, Saw 20"}


def test_items_work_centres_and_holidays_follow_the_file(tmp_path):
    routings = "Item|Op|Machine|Minutes\nP|10|Saw|1\nQ|10|Saw|2"

    def day(orders, saws, holiday):
        centres, holidays = f"Work centre|Count\nSaw|{saws}", f"Date\n{holiday}"
        return workbook(
            tmp_path,
            Orders=f"Order|Item|Qty\n{orders}",
            Routings=routings,
            Machines=centres,
            Holidays=holidays,
        )

    project = exchange.load(day("A|P|1", 3, "2027-05-01"))[0]
    stops = project.book.sheet("Maintenance")
    own = Sheet(stops.name, (*stops.rows, ("Saw 1", "fixed", "2027-04-01", "60")))
    day("B|Q|1", 2, "2027-05-06")
    changes, _project = reloaded(replace(project, book=project.book.with_sheet(own)))
    assert (routes(changes), rows(changes, "Routes")[1:]) == ({"B": "Saw 1 2/Saw 2 2"}, ["Q|10|Saw|2"])
    assert rows(changes, "Maintenance")[1:] == ["Saw 1|fixed|2027-04-01|60", "*|fixed|2027-05-06|1 d"]


def test_a_plan_and_a_recipe_of_the_first_release_go_on(tmp_path):
    plan = written(
        Settings="Setting|Value\nTime unit|hours",
        Stages="Stage|Buffer\nStage 1|2\nStage 2",
        Machines="Machine|Stage|Run power|Last family\nSaw|Stage 1|9|T\nMill|Stage 2",
        Jobs="Job|Family|Weight\nA|T|2\nB|U|5\nC|U",
        Times="Job|Saw|Mill\nA|1\nB|2|1\nC|3",
        Setups="Machine|From|*\nSaw|*|0.5\nMill|*|0.5",
        Pins="Job|Stage|Machine\nA|Stage 1|Saw\nB|Stage 1|Saw\nB|Stage 2|Mill",
    )
    saved = {
        "path": str(tmp_path / "export.csv"),
        "alone": False,
        "uses": {"export": "<order list>"},
        "into": "new",
    }
    saved |= {
        "columns": {"export": {"Job": "Ticket", "Time": "Effort (h)"}},
        "date_order": "",
        "decimal": "",
        "encoding": "",
    }
    text = "Ticket|Op|Machine|Tool|Effort (h)|Setup (h)\nB|2|Mill|U|1|1\nC|1|Saw|U|4|1\nD|1|Drill|U|1|1\nD|2|Mill|U|1|1"
    changes, _project = reloaded(Project(plan, recipe=recipe_from(saved)), tmp_path, text)
    assert routes(changes) == {"B": "Mill 60", "C": "Saw 240", "D": "Drill 60, Mill 60"}
    assert (rows(changes, "Jobs")[1], rows(changes, "Pins")[1:]) == ("B|U|5", ["B|Stage 2|Mill"])
    assert rows(changes, "Machines")[1:] == ["Saw|Stage 1|9|T", "Mill|Stage 2", "Drill|Stage 1"]
    assert (sorted(rows(changes, "Setups")[1:]), changes.vanished) == (
        ["Drill|*|1", "Mill|*|1", "Saw|*|1"],
        ["A"],
    )
