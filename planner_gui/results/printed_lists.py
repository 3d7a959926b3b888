"""A dispatch list on paper."""

from collections.abc import Iterator, Sequence
from functools import partial
from itertools import accumulate
from math import ceil

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QPainter,
    QPen,
)

from planner_gui.look.theme import LIGHT
from planner_gui.plans.views import Handout, Table
from planner_gui.results.paper import WIDTH, Page, type_of, write
from planner_gui.sheets.clock import show
from planner_gui.words import _

ROW, NOTE = 33, 11
TYPE_SIZES = 15, 14, 13, 12


def _row_height(handout: Handout) -> int:
    return ROW + NOTE * any(handout.notes)


def list_pages(handout: Handout, body: QRectF) -> Iterator[Page]:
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


def list_layout(table: Table) -> tuple[list[Sequence[str]], int, list[float]]:
    """The columns that say something, the size of type, and the widths.

    A list that is too wide gets smaller type, and then its widest columns give way, so that names and times stay whole.
    """
    texts = [
        ["#", *table.headings],
        *([str(number), *map(show, row)] for number, row in enumerate(table.rows, 1)),
    ]
    *columns, ticks = zip(*texts, strict=True)
    kept: list[Sequence[str]] = [*(column for column in columns if any(column[1:])), ticks]
    for size in TYPE_SIZES:
        plain, bold = (QFontMetricsF(type_of(size, is_bold)).horizontalAdvance for is_bold in (False, True))
        widths = np.array(
            [
                max(bold(column[0]), *map(bold if place == 1 else plain, column)) + 14
                for place, column in enumerate(kept)
            ]
        )
        if widths.sum() <= WIDTH:
            return kept, size, (widths + (WIDTH - widths.sum()) / len(widths)).tolist()
    narrower = np.append(0.0, np.sort(widths).cumsum()[:-1])
    widest = ((WIDTH - narrower) / np.arange(len(widths), 0, -1)).max()
    return kept, size, widths.clip(max=widest).tolist()


def _write_cell(painter: QPainter, box: QRectF, text: str, font: QFont, ink: str) -> None:
    """What is too long for one line takes two small ones."""
    words = text.split()
    if QFontMetricsF(font).horizontalAdvance(text) <= box.width() + 2 or len(words) < 2:
        write(painter, box, text, font, ink=ink)
        return
    cut = min(range(1, len(words)), key=lambda cut: abs(len(" ".join(words[:cut])) - len(text) / 2))
    for line, shift in ((words[:cut], -7), (words[cut:], 4)):
        write(painter, box.translated(0, shift), " ".join(line), type_of(11, font.bold()), ink=ink)


def _paint_list(handout: Handout, rows: range, painter: QPainter, body: QRectF) -> None:
    """The rows are numbered, and the last column is a box to tick."""
    table = handout.table
    columns, size, widths = list_layout(table)
    edges, plain, bold = [0.0, *accumulate(widths)], type_of(size), type_of(size, bold=True)
    painter.fillRect(QRectF(0, body.top(), WIDTH, ROW), QColor(LIGHT.closed))
    top = body.top()
    for row in (-1, *rows):
        height = ROW if row < 0 else _row_height(handout)
        for place, column in enumerate(columns):
            box = QRectF(edges[place] + 8, top, edges[place + 1] - edges[place] - 12, ROW)
            ink = LIGHT.error if row in table.flagged and place == 1 else LIGHT.text
            _write_cell(painter, box, column[row + 1], bold if row < 0 or place == 1 else plain, ink)
        if height > ROW:
            box = QRectF(edges[1] + 8, top + ROW - 8, edges[-2] - edges[1] - 12, NOTE + 5)
            write(painter, box, handout.notes[row], type_of(12), ink=LIGHT.muted)
        top += height
        painter.setPen(QPen(QColor(LIGHT.faint), 0.7))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawLine(QLineF(0, top, WIDTH, top))
        if row >= 0:
            painter.setPen(QPen(QColor(LIGHT.text), 1))
            painter.drawRect(QRectF(edges[-2] + 16, top - (height + 17) / 2, 17, 17))
