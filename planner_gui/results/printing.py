"""Hand-outs on paper: dispatch lists and the Gantt chart. Every text is drawn plain, whatever it holds."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from functools import partial
from math import ceil

import numpy as np
from PySide6.QtCore import QLineF, QMarginsF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPagedPaintDevice,
    QPageLayout,
    QPainter,
    QPen,
)

from planner_gui.look.theme import LIGHT, on_paper
from planner_gui.plans.views import Activity, Gantt, Handout
from planner_gui.results.activities import Legend
from planner_gui.results.gantt.axis import AXIS
from planner_gui.results.gantt.colour_key import ColourKey
from planner_gui.results.gantt.drawing import GanttDrawing
from planner_gui.results.gantt.frame import Frame
from planner_gui.sheets.clock import show
from planner_gui.words import _

Align = Qt.AlignmentFlag
WIDTH = 1040
"""Pages are drawn in units of which this many span the paper, about the pixels of a screen."""
HEAD, FOOT, ROW, NOTE, LANE = 66, 24, 33, 11, 24
READABLE_BAR, MOST_STRETCHES = 26, 20


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    when: str
    paint: Callable[[QPainter, QRectF], None]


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
        self.pages += [page for each in lists for page in _list_pages(each, self._body)]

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


def _font(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font())
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def _write(
    painter: QPainter,
    box: QRectF,
    text: str,
    font: QFont,
    side: Align = Align.AlignLeft,
    ink: str = LIGHT.text,
) -> None:
    painter.setFont(font)
    painter.setPen(QColor(ink))
    line = QFontMetricsF(font).elidedText(
        " ".join(text.split()), Qt.TextElideMode.ElideMiddle, box.width() + 2
    )
    painter.drawText(box, side | Align.AlignVCenter | Qt.TextFlag.TextDontClip, line)


def _paint_frame(painter: QPainter, page: Page, body: QRectF, name: str, number: str) -> None:
    _write(painter, QRectF(0, 0, 0.55 * WIDTH, 36), page.title, _font(28, bold=True))
    _write(painter, QRectF(0, 36, WIDTH, 20), page.subtitle, _font(13), ink=LIGHT.muted)
    _write(
        painter, QRectF(0.55 * WIDTH, 0, 0.45 * WIDTH, 36), page.when, _font(20, bold=True), Align.AlignRight
    )
    foot = QRectF(0, body.bottom() + 6, WIDTH, FOOT - 6)
    _write(
        painter,
        foot.adjusted(0, 0, -150, 0),
        _("{} · printed {}").format(name, show(datetime.now())),
        _font(11),
        ink=LIGHT.muted,
    )
    _write(painter, foot, number, _font(11), Align.AlignRight, LIGHT.muted)


def _row_height(handout: Handout) -> int:
    return ROW + NOTE * any(handout.notes)


def _list_pages(handout: Handout, body: QRectF) -> Iterator[Page]:
    per_page, count = max(1, int((body.height() - ROW) // _row_height(handout))), len(handout.table.rows)
    day = f"{handout.day:%A} {handout.day.day} {handout.day:%B %Y}" if handout.day else ""
    for first in range(0, count, per_page):
        sheets = (
            " · " + _("sheet {} of {}").format(first // per_page + 1, ceil(count / per_page))
            if count > per_page
            else ""
        )
        rows = range(first, min(first + per_page, count))
        yield Page(
            handout.machine,
            _("Dispatch list · {}").format(handout.stage) + sheets,
            day,
            partial(_paint_list, handout, rows),
        )


def _paint_list(handout: Handout, rows: range, painter: QPainter, body: QRectF) -> None:
    """The rows are numbered, and the last column is a box to tick."""
    table, plain, bold = handout.table, _font(15), _font(15, bold=True)
    texts = [
        ["#", *table.headings],
        *([str(number), *map(show, row)] for number, row in enumerate(table.rows, 1)),
    ]
    columns = [column for column in zip(*texts, strict=True) if any(column[1:])] + [
        (table.headings[-1],) + ("",) * len(table.rows)
    ]
    widths = np.array(
        [min(max(map(QFontMetricsF(bold).horizontalAdvance, column)), 320) + 20 for column in columns]
    )
    edges = np.append(0, widths.cumsum() * WIDTH / widths.sum()).tolist()
    painter.fillRect(QRectF(0, body.top(), WIDTH, ROW), QColor(LIGHT.closed))
    top = body.top()
    for row in (-1, *rows):
        height = ROW if row < 0 else _row_height(handout)
        for place, column in enumerate(columns):
            box = QRectF(edges[place] + 8, top, edges[place + 1] - edges[place] - 12, ROW)
            ink = LIGHT.error if row in table.flagged and place == 1 else LIGHT.text
            _write(painter, box, column[row + 1], bold if row < 0 or place == 1 else plain, ink=ink)
        if height > ROW:
            box = QRectF(edges[1] + 8, top + ROW - 8, edges[-2] - edges[1] - 12, NOTE + 5)
            _write(painter, box, handout.notes[row], _font(12), ink=LIGHT.muted)
        top += height
        painter.setPen(QPen(QColor(LIGHT.faint), 0.7))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawLine(QLineF(0, top, WIDTH, top))
        if row >= 0:
            painter.setPen(QPen(QColor(LIGHT.text), 1))
            painter.drawRect(QRectF(edges[-2] + 16, top - (height + 17) / 2, 17, 17))


def _gantt_pages(chart: Gantt, span: tuple[float, float], body: QRectF) -> Iterator[Page]:
    """Time is cut into as many stretches as a usual bar needs to be read."""
    drawing, legend, key = GanttDrawing(chart, _font(12)), Legend(), ColourKey()
    for each in (legend, key):
        each.setFont(_font(12))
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
