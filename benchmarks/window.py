"""How quickly the window is up, and how quickly it answers on sheet-metal-300."""

import os
import subprocess
import sys
from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from pathlib import Path
from statistics import median
from time import perf_counter, sleep
from timeit import repeat

from benchmarks.measure import Row, apart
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


def start(_folder: Path, _peers: bool) -> Iterator[Row]:
    """From the start of the process until the start page is painted."""
    command, offscreen = [sys.executable, "-c", _UNTIL_PAINTED], os.environ | {"QT_QPA_PLATFORM": "offscreen"}
    launch = partial(subprocess.run, command, env=offscreen, capture_output=True, check=True)
    seconds = median(repeat(launch, number=1, repeat=5))
    yield Row("starting", 2, "the window is up in that time", f"{seconds:.1f} s (median of 5)", seconds <= 2)


def answers(folder: Path, _peers: bool) -> Iterator[Row]:
    first, stall, stop, frame, drop, risk = apart(_use_the_window, folder / "sheet-metal-300.xlsx")
    work = "the window, on sheet-metal-300"
    yield Row(work, 10, "first Gantt chart within 1 s of Solve", f"{first:.2f} s", first <= 1)
    yield Row(work, 10, "no stall over 0.25 s while it solves", f"{stall:.2f} s", stall <= 0.25)
    yield Row(work, 10, "Stop answers within 0.5 s", f"{stop:.2f} s", stop <= 0.5)
    yield Row(
        work, 10, "a step of zooming is drawn in 33 ms", f"{1000 * frame:.0f} ms (median)", frame <= 0.033
    )
    yield Row(
        work,
        10,
        "a dragged operation is timed and verified in 100 ms",
        f"{1000 * drop:.0f} ms (median)",
        drop <= 0.1,
    )
    yield Row(work, 10, "1,000 replays in 2 s", f"{risk:.1f} s", risk <= 2)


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
        canvas.zoom(factor)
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
