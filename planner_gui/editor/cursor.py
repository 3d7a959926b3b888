"""Where a key takes the current cell, as in Excel. Rows count as in the grid, and hidden ones are passed over."""

from collections.abc import Callable, Sequence

from PySide6.QtCore import Qt

from planner_gui.sheets.book import Sheet

Key = Qt.Key
ARROWS = {Key.Key_Down: (1, 0), Key.Key_Up: (-1, 0), Key.Key_Left: (0, -1), Key.Key_Right: (0, 1)}
MOVES = (*ARROWS, Key.Key_Home, Key.Key_End)


def target(
    sheet: Sheet, rows: Sequence[int], at: tuple[int, int], pressed: Key, far: bool
) -> tuple[int, int]:
    """`rows` are those in view, the blank last one among them. With Ctrl a key goes `far`."""
    (row, place), last = at, max(sheet.width - 1, 0)
    used = rows[:-1] or rows
    if pressed == Key.Key_Home:
        return rows[0] if far else row, 0
    if pressed == Key.Key_End:
        return used[-1] if far else row, last
    down, across = ARROWS[pressed]
    if across:
        ahead = range(place + 1, last + 1) if across > 0 else range(place - 1, -1, -1)
        return row, _stop([place, *ahead], lambda each: sheet.cell(row + 1, each), far)
    beyond = [each for each in (used if far else rows)[::down] if (each - row) * down > 0]
    return _stop([row, *beyond], lambda each: sheet.cell(each + 1, place), far), place


def _stop(way: Sequence[int], text: Callable[[int], str], far: bool) -> int:
    """Far is the end of this block of filled cells, or else the start of the next, or else the edge."""
    if not far or len(way) == 1:
        return way[:2][-1]
    if text(way[0]) and text(way[1]):
        return next((way[n - 1] for n in range(2, len(way)) if not text(way[n])), way[-1])
    return next(filter(text, way[1:]), way[-1])
