"""Labour and moulds in an export, as needs."""

from dataclasses import replace

import pytest

from planner_gui.importing.attempt import attempted
from planner_gui.importing.recipe import Into
from planner_gui.project import exchange
from tests.books import solved, written
from tests.imports import order_list, read, routes, rows, said, workbook

ORDERS = "Order|Part Code|Qty\nA|P|1\nB|Q|1"
ROUTING = (
    "Part Code|Op Seq|Res Code|Assigned Units|Setup (min)|Run time (min)\n"
    "P|10|Saw|1|5|10\nP|10|Fitter|1|5|10\nQ|10|Mill|1|5|10\nQ|10|Fitter|1|5|0"
)


def makespan(book):
    return solved(book, objectives=("makespan",), iterations=20, threads=1).points[0].values[0]


def test_a_labour_row_is_a_need_of_its_step(tmp_path):
    result = read(workbook(tmp_path, Orders=ORDERS, Routing=ROUTING))
    assert routes(result) == {"A": "Saw 10+5", "B": "Mill 10+5"}
    assert (rows(result, "Needs")[1:], rows(result, "Crew")[1:]) == (
        ["Fitter|P|10", "Fitter|Q|10|setup"],
        ["Fitter|1"],
    )
    assert "Enter in Crew how many" in said(result)
    assert makespan(result.book) == 20


def test_a_listed_crew_has_its_size_and_is_no_machine(tmp_path):
    result = read(
        workbook(
            tmp_path, Orders=ORDERS, Routing=ROUTING, Resources="Res Code|Count\nSaw|1\nMill|1\nFitter|2"
        )
    )
    assert (rows(result, "Crew")[1:], len(rows(result, "Machines")), makespan(result.book)) == (
        ["Fitter|2"],
        3,
        15,
    )


def test_a_reload_keeps_the_planners_crew(tmp_path):
    project = exchange.load(workbook(tmp_path, Orders=ORDERS, Routing=ROUTING))[0]
    plan = project.book.with_sheet(written(Crew="Crew|Count\nFitter|3").sheets[0])
    workbook(tmp_path, Orders="Order|Part Code|Qty\nC|Q|2", Routing=ROUTING)
    changes = attempted(replace(project.recipe, into=Into.REPLACE), plan).changes
    assert routes(changes) == {"C": "Mill 20+5"}
    assert (rows(changes, "Crew")[1:], rows(changes, "Needs")[1:]) == (["Fitter|3"], ["Fitter|Q|10|setup"])


@pytest.mark.parametrize(("answer", "minutes"), [("", 10), ("no", 10), ("yes", 20)])
def test_a_mould_on_two_machines_is_offered_as_a_tool(tmp_path, answer, minutes):
    result = order_list(
        tmp_path, "Order|Machine|Mould|Minutes\nA|M1|T1|10\nB|M2|T1|10\nC|M3|T2|5", tools=answer
    )
    assert (makespan(result.book), rows(result, "Jobs")[1]) == (minutes, "A|T1")
    assert ("as if each had its own: T1." in said(result)) == (not answer)
