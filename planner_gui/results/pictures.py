"""A chart as a PNG or SVG file."""

from pathlib import Path

from PySide6.QtCore import QBuffer, QPoint, QRect, QRectF, QSize
from PySide6.QtGui import QColor, QImage, QPainter
from PySide6.QtSvg import QSvgGenerator
from PySide6.QtWidgets import QLabel, QWidget

from planner_gui.look.theme import theme
from planner_gui.results.gantt.axis import AXIS
from planner_gui.results.gantt.frame import Frame
from planner_gui.results.gantt.view import GanttView
from planner_gui.results.load.view import LoadView
from planner_gui.results.plot import Plot

SHARPNESS, LARGEST = 2, 8000


def picture(chart: QWidget, path: Path) -> bytes:
    """As it is on view, but a Gantt chart with all its lanes, and a heat map whole."""
    size, buffer = _size(chart), QBuffer()
    if path.suffix.lower() == ".svg":
        svg = QSvgGenerator()
        svg.setOutputDevice(buffer)
        svg.setSize(size)
        svg.setViewBox(QRect(QPoint(), size))
        svg.setResolution(chart.logicalDpiY())
        with QPainter(svg) as painter:
            _paint(painter, chart, size)
    else:
        image = QImage(size * SHARPNESS, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(SHARPNESS)
        with QPainter(image) as painter:
            _paint(painter, chart, size)
        image.save(buffer, "PNG")  # type: ignore[call-overload]
    return bytes(buffer.data().data())


def _size(chart: QWidget) -> QSize:
    if isinstance(chart, LoadView) and chart.map:
        whole = chart.grid.whole_size() + QSize(4, chart.key.height() + 10)
        return whole.expandedTo(QSize(chart.key.width(), 0)).boundedTo(QSize(LARGEST, LARGEST))
    if not isinstance(chart, GanttView) or not chart.canvas.drawing:
        return chart.size()
    lanes = min(len(chart.canvas.drawing.chart.lanes) * chart.canvas.frame().lane_height, LARGEST)
    return QSize(chart.width(), AXIS + lanes + _foot(chart) + 4)


def _foot(chart: GanttView) -> int:
    return chart.legend.height() + chart.key.heightForWidth(chart.width() - 12)


def _paint(painter: QPainter, chart: QWidget, size: QSize) -> None:
    painter.fillRect(QRect(QPoint(), size), QColor(theme().surface))
    if isinstance(chart, GanttView) and (drawing := chart.canvas.drawing):
        seen, foot = chart.canvas.frame(), size.height() - _foot(chart)
        area = QRectF(drawing.margin, AXIS, size.width() - drawing.margin, foot - AXIS - 4)
        lane_height = max(1, int(area.height() / len(drawing.chart.lanes)))
        drawing.paint(
            painter, Frame(area, seen.start, seen.end, lane_height, 0, seen.folds), chart.canvas.traced
        )
        painter.translate(6, foot)
        chart.legend.paint(painter)
        painter.translate(0, chart.legend.height())
        chart.key.paint(painter, size.width() - 12)
    elif isinstance(chart, LoadView) and chart.map:
        chart.grid.paint_whole(painter)
        painter.translate(6, size.height() - chart.key.height() - 4)
        chart.key.paint(painter)
    else:
        # A plot is rendered from its scene, so that it stays a drawing, and with it any legend.
        plot = chart if isinstance(chart, Plot) else chart.findChild(Plot)
        if not plot:
            chart.render(painter, QPoint(), renderFlags=QWidget.RenderFlag.DrawChildren)
            return
        dots = [item for item in plot.scene().items() if hasattr(item, "setExportMode")]
        for item in dots:
            item.setExportMode(True, {"antialias": True})
        plot.render(painter, QRectF(plot.rect()))
        for item in dots:
            item.setExportMode(False)
        for key in chart.findChildren(QLabel) if plot is not chart else ():
            painter.translate(plot.width() - key.width(), key.y())
            key.render(painter, QPoint(), renderFlags=QWidget.RenderFlag.DrawChildren)
