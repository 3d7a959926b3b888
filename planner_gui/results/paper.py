"""A printed page, and text on it. Every text is drawn plain, whatever it holds."""

from collections.abc import Callable
from dataclasses import dataclass

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import (
    QColor,
    QFont,
    QFontMetricsF,
    QGuiApplication,
    QPainter,
)

from planner_gui.look.theme import LIGHT

Align = Qt.AlignmentFlag
WIDTH = 1040
"""Pages are drawn in units of which this many span the paper, about the pixels of a screen."""


@dataclass(frozen=True)
class Page:
    title: str
    subtitle: str
    when: str
    paint: Callable[[QPainter, QRectF], None]


def type_of(pixels: int, bold: bool = False) -> QFont:
    font = QFont(QGuiApplication.font())
    font.setPixelSize(pixels)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setWeight(QFont.Weight.DemiBold if bold else QFont.Weight.Normal)
    return font


def write(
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
