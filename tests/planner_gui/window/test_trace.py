"""What the Gantt chart draws for the job that is clicked."""

from PySide6.QtCore import QPoint, Qt
from PySide6.QtGui import QColor
from PySide6.QtTest import QTest

from planner_gui.look.theme import LIGHT
from planner_gui.plans.views import Activity, Bar, Gantt, Lane, Link, Story
from planner_gui.results.gantt.trace import hand_overs
from planner_gui.results.gantt.view import GanttView
from planner_gui.sheets.clock import Clock


def run(lane, start, end, step, item=0):
    return Bar(lane, start, end, Activity.RUN, item, f"Job {item}", item, step)


def test_a_route_is_followed_back_to_a_lane_and_through_its_pauses():
    runs = [run(0, 0, 2, "cut"), run(0, 9, 10, "trim"), run(0, 11, 12, "deburr")]
    runs += [run(1, 3, 4, "weld"), run(1, 6, 8, "weld")]
    assert [*hand_overs(runs)] == [Link(0, 2, 1, 3), Link(1, 8, 0, 9), Link(0, 10, 0, 11)]


def test_steps_that_overlap_are_joined_once_and_never_backward_in_time():
    runs = [run(0, 0, 4, "cut"), run(0, 6, 9, "cut"), run(1, 2, 4, "weld"), run(1, 6, 10, "weld")]
    assert [*hand_overs([*runs, run(2, 5, 12, "paint")])] == [Link(0, 2, 1, 2), Link(1, 4, 2, 5)]


def test_a_click_shows_links_and_rests_and_names_them_in_the_legend(app, qtbot):
    story = Story("", [(1, 6, 7)], frozenset({(1, 2)}), rests=[(1, 3, 6)], links=[Link(2, 7, 1, 7)])
    bars = [run(0, 0, 3, "cut"), run(1, 7, 10, "weld"), run(2, 1, 7, "turn", item=1)]
    lanes = [Lane("Saw"), Lane("Welder"), Lane("Lathe")]
    qtbot.addWidget(view := GanttView())
    view.resize(900, 260)
    view.show_view(Gantt(lanes, bars, frozenset(), Clock(), 10, lambda _bar: [""], story=lambda _item: story))
    view.item_clicked.connect(view.trace)
    view.show()
    frame = view.canvas.frame()

    def spot(lane, moment):
        return QPoint(round(frame.x(moment)), int(frame.y(0) + lane * frame.lane_height))

    def colours():
        image = view.canvas.viewport().grab().toImage()
        return image.pixelColor(spot(1.93, 4.5)), image.pixelColor(spot(1.93, 7))

    assert QColor(LIGHT.accent) not in colours()
    QTest.mouseClick(view.canvas.viewport(), Qt.MouseButton.LeftButton, pos=spot(0.5, 1))
    assert colours() == (QColor(LIGHT.accent), QColor(LIGHT.warning))
    assert view.legend.names == ["Run", "Waits", "Route's wait", "Link"]
