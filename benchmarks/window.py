"""How quickly the window is up, and how quickly it answers on sheet-metal-300."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory
from time import perf_counter, sleep
from timeit import repeat

from benchmarks.measure import Row, Setting, apart
from planner_gui.__main__ import collect_seldom
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.views import Activity

_UNTIL_PAINTED = """
import os
from PySide6.QtWidgets import QApplication
from planner_gui.__main__ import start
QApplication.exec = lambda *_: (QApplication.processEvents(), os._exit(0))
start()
"""


def start(_setting: Setting) -> Iterator[Row]:
    """From the start of the process until the start page is painted. The first start leaves Python's bytecode."""
    with TemporaryDirectory() as cache:
        setting = {
            "QT_QPA_PLATFORM": "offscreen",
            "PYTHONDONTWRITEBYTECODE": "",
            "PYTHONPYCACHEPREFIX": cache,
        }
        command = [sys.executable, "-c", _UNTIL_PAINTED]
        launch = partial(subprocess.run, command, env=os.environ | setting, capture_output=True, check=True)
        seconds = median(repeat(launch, number=1, repeat=6)[1:])
    yield Row("starting", round(seconds, 1), "until the window is up (median of 5)")


def answers(setting: Setting) -> Iterator[Row]:
    first, stall, stop, frame, drop, risk = apart(_use_the_window, setting.workbooks / "sheet-metal-300.xlsx")
    for measured in (
        f"first Gantt chart {first:.2f} s after Solve",
        f"longest stall while it solves {stall:.2f} s",
        f"Stop answers in {stop:.2f} s",
        f"a step of zooming is drawn in {1000 * frame:.0f} ms (median)",
        f"a dragged operation is timed and verified in {1000 * drop:.0f} ms (median)",
        f"1,000 replays in {risk:.1f} s",
    ):
        yield Row("the window, on sheet-metal-300", 10, measured)


def _use_the_window(path: Path) -> tuple[float, ...]:
    os.environ["QT_QPA_PLATFORM"] = "offscreen"
    collect_seldom()  # as the program does
    from PySide6.QtWidgets import QApplication

    from planner_gui.look.theme import follow_system
    from planner_gui.window.main_window import MainWindow

    app = QApplication([])
    app.setOrganizationName("Shopfront benchmark")
    follow_system(app)
    window = MainWindow()
    window.showNormal()
    window.resize(1366, 768)
    window.warm_up.start(PLAN_TYPES.values())
    window.imports.open_path(path)
    workspace, details, turns = window.workspace, window.workspace.result_page.details, []

    def seconds_until(action: Callable[[], object], done: Callable[[], object]) -> float:
        began = last = perf_counter()
        action()
        while not done():
            app.processEvents()
            turns.append(perf_counter() - last)
            sleep(0.002)
            last = perf_counter()
        return perf_counter() - began

    first = seconds_until(workspace.solve, lambda: details.widgets)
    seconds_until(turns.clear, lambda: workspace.runs[0].seconds > 5)
    stall, stop = max(turns), seconds_until(workspace.queue.stop, lambda: workspace.runs[0].finished)
    seconds_until(list, lambda: not details.background.pending)
    canvas, frames = next(iter(details.widgets.values())).canvas, []
    for factor in [1.1] * 20 + [1 / 1.1] * 20:
        began = perf_counter()
        canvas.time.zoom(factor)
        canvas.viewport().repaint()
        frames.append(perf_counter() - began)
    chart, drops = canvas.drawing.chart, []
    for bar in [bar for bar in chart.bars if bar.activity is Activity.RUN][::50]:
        drops.append(seconds_until(partial(chart.hands.drop, bar, bar.lane, chart.end / 2), lambda: True))
    risk = (
        seconds_until(workspace.result_page.shown.views["Risk"], lambda: True)
        if workspace.result_page.shown
        else inf
    )
    workspace.shut_down()
    return first, stall, stop, median(frames), median(drops), risk
