"""How each activity looks. No two differ by colour alone."""

from collections.abc import Sequence

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QBrush, QColor, QPainter, QPen

from planner_gui.look.theme import GREY, LIGHT, SERIES, theme
from planner_gui.plans.views import Activity
from planner_gui.plans.views.traits import COLOURS

HEIGHTS = {
    Activity.CLOSED: 1.0,
    Activity.SETUP: 0.42,
    Activity.BLOCKED: 0.42,
    Activity.RANGE: 0.9,
    Activity.WINDOW: 0.86,
    Activity.COMPLETION: 0.86,
    Activity.WAIT: 0.86,
    Activity.REST: 0.86,
}
"""As shares of a lane; the others take `USUAL_HEIGHT`."""

USUAL_HEIGHT = 0.72


def draw(
    painter: QPainter, activity: Activity, boxes: Sequence[QRectF], colour: int = 0, late: bool = False
) -> None:
    """Draw a batch of bars that look alike."""
    colours, style = theme(), Qt.BrushStyle
    painter.setPen(Qt.PenStyle.NoPen)
    if activity is Activity.RANGE:
        painter.setPen(QPen(QColor(_fill(colour)).darker(125), 2))
        painter.drawLines([QLineF(box.bottomLeft(), box.bottomRight()) for box in boxes])
        painter.drawLines(
            [QLineF(x, b.bottom() - 4, x, b.bottom()) for b in boxes for x in (b.left(), b.right())]
        )
    elif activity is Activity.DUE:
        painter.setPen(QPen(QColor(colours.surface), 1.5))
        painter.setBrush(QColor(colours.error if late else colours.text))
        for centre in (box.center() for box in boxes):
            painter.drawConvexPolygon(
                [centre + QPointF(*corner) for corner in ((0, -6), (4.5, 0), (0, 6), (-4.5, 0))]
            )
    elif activity in (Activity.WINDOW, Activity.COMPLETION):
        shares = (0.0, 0.3, 0.7, 1.0) if activity is Activity.WINDOW else (0.0, 0.5, 0.5, 1.0)
        corners = [[box.left() + share * box.width() for share in shares] for box in boxes]
        draw_trapezoids(painter, activity, boxes, corners)
    elif activity in (Activity.HELD, Activity.PUT_OFF):
        _draw_holds(painter, activity, boxes)
    elif activity is Activity.WAIT:
        painter.setPen(QPen(QColor(colours.error), 3, Qt.PenStyle.DotLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines([QLineF(box.bottomLeft(), box.bottomRight()) for box in boxes])
    elif activity is Activity.REST:
        painter.setPen(QPen(QColor(colours.accent), 3, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap))
        painter.drawLines([QLineF(box.bottomLeft(), box.bottomRight()) for box in boxes])
    elif activity is Activity.LINK:
        draw_arrows(painter, [QLineF(box.bottomLeft(), box.bottomRight()) for box in boxes])
    elif activity in (Activity.PINNED, Activity.DONE):
        _draw_marks(
            painter, activity, [box.topLeft() + QPointF(min(box.width() / 2, 10) + 3, 3) for box in boxes]
        )
    else:
        fill, hatch = {
            Activity.RUN: (_fill(colour), None),
            Activity.SETUP: (colours.faint, None),
            Activity.BLOCKED: (colours.warning_tint, QBrush(QColor(colours.warning), style.DiagCrossPattern)),
            Activity.MAINTENANCE: (colours.line, QBrush(QColor(colours.muted), style.BDiagPattern)),
            Activity.CLOSED: (colours.closed, None),
            Activity.IDLE: (colours.line, None),
        }[activity]
        painter.setBrush(QColor(fill))
        painter.drawRects(boxes)
        if hatch:
            painter.setBrush(hatch)
            painter.setPen(QPen(hatch.color(), 0))
            painter.drawRects(boxes)
        if activity is Activity.RUN and len(SERIES) <= colour < COLOURS:
            painter.setBrush(QColor(fill).darker(190))
            painter.drawRects([b.adjusted(0, b.height() - max(2, b.height() // 6), 0, 0) for b in boxes])
        if late and activity is Activity.RUN:
            # Bars have the same colours in both themes, and a white edge sets the stripe off from any of them.
            for ink, extra in ((LIGHT.surface, 1), (LIGHT.error, 0)):
                painter.setBrush(QColor(ink))
                painter.drawRects(
                    [QRectF(b.left(), b.top(), b.width(), min(4, b.height() // 4) + extra) for b in boxes]
                )


def _fill(colour: int) -> str:
    """The second time round, a dark foot tells them apart."""
    return SERIES[colour % len(SERIES)] if colour < COLOURS else GREY


def draw_trapezoids(
    painter: QPainter, activity: Activity, boxes: Sequence[QRectF], corners: Sequence[Sequence[float]]
) -> None:
    """Each has the x of its four corners, and its height from its box. What lies behind shows through."""
    is_window = activity is Activity.WINDOW
    ink = QColor(theme().accent if is_window else theme().text)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(ink, 1.2, Qt.PenStyle.DashLine if is_window else Qt.PenStyle.SolidLine))
    ink.setAlphaF(0.16)
    painter.setBrush(ink)
    for box, xs in zip(boxes, corners, strict=True):
        painter.drawConvexPolygon([*map(QPointF, xs, (box.bottom(), box.top(), box.top(), box.bottom()))])
    painter.restore()


def draw_arrows(painter: QPainter, lines: Sequence[QLineF]) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(QPen(QColor(theme().warning), 1.8))
    painter.setBrush(QColor(theme().warning))
    painter.drawLines(lines)
    for line in lines:
        barbs = (line.p2() - QLineF.fromPolar(7, line.angle() + turn).p2() for turn in (-24, 24))
        painter.drawConvexPolygon([line.p2(), *barbs])
    painter.restore()


def _draw_holds(painter: QPainter, activity: Activity, boxes: Sequence[QRectF]) -> None:
    """An arrow from where the work could have begun to where it does."""
    pays = activity is Activity.HELD
    ink = QColor(theme().accent if pays else theme().muted)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setBrush(ink)
    for box in boxes:
        y, head = box.center().y(), min(box.width(), 6.0)
        painter.setPen(QPen(ink, 1.5, Qt.PenStyle.SolidLine if pays else Qt.PenStyle.DotLine))
        painter.drawLine(QLineF(box.left(), y, box.right() - head, y))
        painter.setPen(Qt.PenStyle.NoPen)
        painter.drawRect(QRectF(box.left(), y - 4, 1.5, 8))
        painter.drawConvexPolygon(
            [QPointF(box.right(), y), *(QPointF(box.right() - head, y + dy) for dy in (-4, 4))]
        )
    painter.restore()


def _draw_marks(painter: QPainter, activity: Activity, spots: Sequence[QPointF]) -> None:
    """A pin's head, or a tick."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for spot in spots:
        painter.setPen(QPen(QColor(theme().surface), 1))
        painter.setBrush(QColor(theme().text if activity is Activity.PINNED else theme().accent))
        painter.drawEllipse(spot, *(3.5, 3.5) if activity is Activity.PINNED else (5, 5))
        if activity is Activity.DONE:
            painter.setPen(QPen(QColor(theme().on_accent), 1.3))
            painter.drawPolyline(
                [spot + QPointF(*corner) for corner in ((-2.3, 0), (-0.6, 1.8), (2.3, -1.8))]
            )
    painter.restore()
