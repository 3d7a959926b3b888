"""Hand-outs on paper: dispatch lists and the Gantt chart."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from functools import partial

import numpy as np
from PySide6.QtCore import QMarginsF, QRectF
from PySide6.QtGui import (
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
)

from planner_gui.look.theme import LIGHT, on_paper
from planner_gui.plans.views import Activity, Gantt, Handout
from planner_gui.results.gantt.axis import AXIS
from planner_gui.results.gantt.colour_key import ColourKey
from planner_gui.results.gantt.drawing import GanttDrawing
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.legend import Legend
from planner_gui.results.paper import WIDTH, Align, Page, type_of, write
from planner_gui.results.printed_lists import list_pages
from planner_gui.sheets.clock import show
from planner_gui.words import _

HEAD, FOOT, LANE = 66, 24, 24
READABLE_BAR, MOST_STRETCHES = 26, 20


def lay_flat(device: QPagedPaintDevice) -> None:
    device.setPageOrientation(QPageLayout.Orientation.Landscape)
    device.setPageMargins(QMarginsF(12, 12, 12, 10), QPageLayout.Unit.Millimeter)


class Printout:
    """The Gantt chart from one moment to another, and then the lists, for paper of this height over its width."""

    def __init__(
        self,
        name: str,
        lists: Sequence[Handout],
        gantt: Gantt | None,
        span: tuple[float, float],
        shape: float,
    ) -> None:
        self.name, self._body = name, QRectF(0, HEAD, WIDTH, WIDTH * shape - HEAD - FOOT)
        self.pages = [*_gantt_pages(gantt, span, self._body)] if gantt else []
        self.pages += [page for each in lists for page in list_pages(each, self._body)]

    def paint(self, painter: QPainter, number: int, width: float) -> None:
        """Pages count from 1."""
        page = self.pages[number - 1]
        painter.save()
        painter.scale(width / WIDTH, width / WIDTH)
        with on_paper():
            _paint_frame(
                painter, page, self._body, self.name, _("Page {} of {}").format(number, len(self.pages))
            )
            page.paint(painter, self._body)
        painter.restore()

    def send(self, device: QPagedPaintDevice, numbers: Sequence[int]) -> bool:
        """Whether the device took them all."""
        painter = QPainter()
        if not painter.begin(device):
            return False
        try:
            for place, number in enumerate(numbers):
                if place and not device.newPage():
                    return False
                self.paint(painter, number, device.width())
        finally:
            has_ended = painter.end()
        return has_ended


def _paint_frame(painter: QPainter, page: Page, body: QRectF, name: str, number: str) -> None:
    write(painter, QRectF(0, 0, 0.55 * WIDTH, 36), page.title, type_of(28, bold=True))
    write(painter, QRectF(0, 36, WIDTH, 20), page.subtitle, type_of(13), ink=LIGHT.muted)
    write(
        painter,
        QRectF(0.55 * WIDTH, 0, 0.45 * WIDTH, 36),
        page.when,
        type_of(20, bold=True),
        Align.AlignRight,
    )
    foot = QRectF(0, body.bottom() + 6, WIDTH, FOOT - 6)
    write(
        painter,
        foot.adjusted(0, 0, -150, 0),
        _("{} · printed {}").format(name, show(datetime.now())),
        type_of(11),
        ink=LIGHT.muted,
    )
    write(painter, foot, number, type_of(11), Align.AlignRight, LIGHT.muted)


def _gantt_pages(chart: Gantt, span: tuple[float, float], body: QRectF) -> Iterator[Page]:
    """Time is cut into as many stretches as a usual bar needs to be read."""
    drawing, legend, key = GanttDrawing(chart, type_of(12)), Legend(), ColourKey()
    for each in (legend, key):
        each.setFont(type_of(12))
    key.explain(chart)
    legend.explain(chart)
    usual = (
        float(np.median([bar.end - bar.start for bar in chart.bars if bar.activity is Activity.RUN]))
        or chart.end
    )
    length = span[1] - span[0]
    stretches = min(max(1, round(length * READABLE_BAR / usual / WIDTH)), MOST_STRETCHES)
    step = length / stretches
    if chart.clock.start and step > (day := 86400 / chart.clock.seconds) / 2:
        step = max(1, round(step / day)) * day
    room = body.height() - AXIS - 26 - key.heightForWidth(WIDTH)
    lane_height = min(max(int(room / len(chart.lanes)), LANE), 2 * LANE)
    lanes = int(room // lane_height)

    def paint(start: float, first: int, painter: QPainter, _body: QRectF) -> None:
        painter.translate(0, body.top())
        area = QRectF(
            drawing.margin,
            AXIS,
            WIDTH - drawing.margin,
            min(lanes, len(chart.lanes) - first) * lane_height - 0.01,
        )
        drawing.paint(
            painter, Frame(area, start, min(start + step, span[1]), lane_height, first * lane_height), -1
        )
        painter.translate(0, area.bottom() + 6)
        legend.paint(painter)
        painter.translate(0, 20)
        key.paint(painter, WIDTH)

    for start in np.arange(span[0], span[1] - 1e-6 * length, step).tolist():
        if ((drawing.kinds == Activity.RUN) & (drawing.ends > start) & (drawing.starts < start + step)).any():
            when = f"{chart.clock.show(start)} – {chart.clock.show(min(start + step, span[1]))}"
            for first in range(0, len(chart.lanes), lanes):
                names = f"{chart.lanes[first].label} – {chart.lanes[first : first + lanes][-1].label}"
                yield Page(_("Gantt chart"), names, when, partial(paint, start, first))
