"""The import's preview, and reloading, with real clicks and keys."""

from datetime import date

from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QMessageBox

from planner_gui.project import exchange
from planner_gui.project.file import Project
from planner_gui.window.import_dialog import ImportDialog
from tests.books import CASES, MONDAY, book
from tests.imports import routes, workbook

Answer, LEFT = QMessageBox.StandardButton, Qt.MouseButton.LeftButton


def agree(dialog):
    QTest.mouseClick(dialog.agree, LEFT)


def choose(planner, dialog, box, text):
    QTest.keyClicks(box, text)
    planner.until(lambda: not dialog.background.pending)


def test_a_mapping_and_an_answer_are_remembered_and_reloading_reports_the_changes(planner, tmp_path):
    path, head = tmp_path / "export.csv", "Ticket;Wo genau;Wie lange (h);Wann\n"
    path.write_text(f"{head}1;M1;2;01.02.2031\n2;M1;3;03.02.2031", encoding="utf-8")

    def explain(dialog):
        assert not dialog.agree.isEnabled()
        choose(planner, dialog, dialog.use, "a")
        for heading, letter in (("Ticket", "J"), ("Wo genau", "M"), ("Wie lange (h)", "T"), ("Wann", "D")):
            choose(planner, dialog, dialog.preview.choices[heading], letter)
        assert not dialog.agree.isEnabled()
        assert "could be 2031-02-01 or 2031-01-02" in dialog.notes.item(0).text()
        choose(planner, dialog, dialog.questions.choices["date_order"], "d")
        agree(dialog)

    with planner.handling(ImportDialog, explain):
        planner.open(path)
    first = planner.workspace.document.book
    assert planner.rows("Jobs")[1] == ("1", "2031-02-01")

    path.write_text(f"{head}2;M1;4;03.02.2031\n3;M2;1;04.02.2031", encoding="utf-8")
    for _again_after_undoing in range(2):
        with planner.answering(Answer.Ok) as message:
            planner.press("Ctrl+Shift+R")
        told = (
            "New (1): 3",
            "Changed (1): 2",
            "pins (1): 1",
            "2 orders, 2 operations and 2 machines, with 5 h",
        )
        assert all(line in message.dialog_text for line in told)
        planner.press("Ctrl+Z")
        assert planner.workspace.document.book == first

    with planner.handling(ImportDialog, agree):
        planner.open(path)
    assert planner.rows("Jobs")[2] == ("3", "2031-02-04")


def test_routings_from_another_file_and_the_questions_that_they_raise(planner, tmp_path):
    (tmp_path / "erp").mkdir()
    routings = workbook(
        tmp_path / "erp", Sheet1="Item|Op|Machine|Run time\nP|10|Saw|1\nP|20|Plating|9\nP|30|Pack|2"
    )
    orders = workbook(tmp_path, Open="Order|Item|Qty|Due|Priority\nA|P|2|2031-02-01|1\nB|P|1|2031-02-01|2")

    def explain(dialog):
        with planner.naming(routings):
            QTest.mouseClick(dialog.add_file, LEFT)
        planner.until(dialog.agree.isEnabled)
        assert [dialog.sheets.item(row).text() for row in (0, 1)] == [
            "Open\nas a list of orders",
            "export\nas routings",
        ]
        assert "“export” is joined to “Open” by “Item”." in dialog.account.text()
        questions = dialog.questions
        assert [name for name, box in questions.choices.items() if box.isVisible()] == ["unit", "priority"]
        choose(planner, dialog, questions.choices["unit"], "h")
        choose(planner, dialog, questions.choices["priority"], "t")
        menu = questions.ticked["outside"].menu()
        menu.popup(dialog.pos())
        QTest.mouseClick(menu, LEFT, pos=menu.actionGeometry(menu.actions()[1]).center())
        planner.until(dialog.agree.isEnabled)
        QTest.keyClick(questions.start, Qt.Key.Key_Up)
        planner.until(dialog.agree.isEnabled)
        assert dialog.summary.text().startswith(
            "2 orders, 4 operations and 2 machines, with 9 h of run time."
        )
        agree(dialog)

    with planner.handling(ImportDialog, explain):
        planner.open(orders)
    assert routes(planner.workspace.document) == {"A": "Saw 120>1080, Pack 240", "B": "Saw 60>540, Pack 120"}
    assert dict(planner.rows("Settings"))["Start"].startswith(str(date.today().year + 1))
    assert [row[planner.rows("Jobs")[0].index("Weight")] for row in planner.rows("Jobs")[1:]] == ["2", "1"]


def test_a_second_list_is_added_to_the_first(planner, tmp_path):
    def explain(dialog):
        planner.click_in(dialog.notes, dialog.notes.visualItemRect(dialog.notes.item(0)).center())
        choose(planner, dialog, dialog.use, "a")
        agree(dialog)

    with planner.handling(ImportDialog, explain):
        planner.open(
            workbook(tmp_path, One="Order|Machine|Minutes\nA|S|1", Two="Order|Machine|Minutes\nB|S|2")
        )
    assert routes(planner.workspace.document) == {"A": "S 1", "B": "S 2"}


def test_a_plan_that_opens_at_once_gives_its_account_too(planner):
    planner.open(CASES / "springs-4.xlsx")
    assert planner.window.statusBar().currentMessage().startswith("4 orders, ")


def test_a_date_may_be_typed_without_its_year(planner, tmp_path):
    exchange.store(tmp_path / "a.xlsx", Project(book(Settings=MONDAY, Jobs="Job|Due\nA|2027-03-04\nB\nC\nD")))
    planner.open(tmp_path / "a.xlsx")
    planner.go_to("Jobs")
    planner.click_cell("B3")
    planner.type("11.3\n28 Dec\n14/3 6:30\n")
    assert [row[1] for row in planner.rows("Jobs")[2:]] == ["2027-03-11", "2026-12-28", "2027-03-14 06:30"]
