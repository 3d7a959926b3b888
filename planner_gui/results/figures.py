"""The picked plan's key figures, and what it trades for what."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QFrame, QGridLayout, QScrollArea, QWidget

from planner_gui.look.widgets import (
    ElidedLabel,
    button,
    clear,
    column,
    framed,
    label,
    row,
    with_role,
    wrapped,
)
from planner_gui.project import wording
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.project.run import Offer, Run
from planner_gui.words import _

MOST_COLUMNS, GAP = 4, 6
LONGEST_BESIDE = 12
"""A longer remark stands under its figure."""


class OfferLine(QWidget):
    """A plan beside the front, in words, with a button that shows it and then leads back."""

    def __init__(self, offer: Offer, take: Callable[[], object]) -> None:
        super().__init__()
        self.offer, self.words, self.button = offer, label(wrap=True), button("", take, "quiet")
        self.setLayout(line := row(self.words, self.button, spacing=4))
        line.setStretch(0, 1)

    def say(self, words: str, run: Run) -> None:
        """With no words, it is on view."""
        self.words.setText(words and f"{wording.OFFER_NAMES[self.offer]}: {words[0].lower()}{words[1:]}")
        self.button.setText(
            _("Show it") if words else _("Back to {}").format(wording.point_name(run, run.picked))
        )
        self.show()


class FiguresPanel(QFrame):
    """No figure is ever cut: the tiles take as many columns as fit, or else give way to plain text.

    `buttons` is a row for the page to fill.
    """

    offer_taken = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.title, self.remark = label(role="heading"), ElidedLabel("muted")
        self.alarm, self.trade_off = label(role="alarm", wrap=True), label(role="lead", wrap=True)
        self.moves, self.quality = label(wrap=True), label(role="muted", wrap=True)
        self.tiles, self.buttons = list[QWidget](), row(spacing=2)
        self._grid = QGridLayout()
        self._grid.setSpacing(GAP)
        self.offers = {offer: OfferLine(offer, partial(self.offer_taken.emit, offer)) for offer in Offer}
        self._words, self.in_brief = (
            column(self.alarm, self.trade_off, self.moves, *self.offers.values(), spacing=2),
            label(wrap=True),
        )
        self.body = with_role(QScrollArea(widgetResizable=True), "bare")
        self.body.setWidget(
            framed(column(self._words, self._grid, self.in_brief, None, self.quality, spacing=GAP), "")
        )
        self.body.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.body.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.setLayout(column(row(self.title, self.remark, self.buttons), self.body, spacing=4, margin=10))
        self.clear()

    def clear(self) -> None:
        clear(self._grid)
        self.tiles = []
        for part in (self.alarm, self.moves, self.in_brief, *self.offers.values()):
            part.hide()

    def show_words(self, run: Run) -> None:
        self.title.setText(wording.plan_name(run))
        self.remark.setText(wording.pick_reason(run))
        self.trade_off.setText(wording.trade_off(run))
        self.trade_off.setVisible(bool(self.trade_off.text()))
        self.quality.setText(wording.quality(run))

    def show_figures(self, shown: PlanOnView) -> None:
        self.clear()
        run, differences = shown.run, shown.differences()
        for line, text in (
            (self.alarm, wording.alarm(run, shown.report.values)),
            (self.moves, shown.fate_of_moves),
        ):
            line.setText(text)
            line.setVisible(bool(text))
        for offer, words in shown.offers.items():
            self.offers[offer].say("" if run.offer is offer and not run.own_shown else words, run)
        for name, (value, remark) in shown.report.figures(run.objectives).items():
            objective, change = run.plan_type.term(name), differences.get(name, "")
            beside, under = ("", remark) if len(remark) > LONGEST_BESIDE else (remark, "")
            amount = row(label(value, "figure"), label(beside, "muted"), None, spacing=4)
            verdict = label(change, "error" if change.startswith("+") else "good")
            title = row(label(objective.label, "muted"), None, verdict, spacing=2)
            role = "chosen tile" if name in run.objectives else "tile"
            self.tiles.append(
                tile := framed(
                    column(title, amount, *[label(under, "muted")] * bool(under), spacing=0, margin=6), role
                )
            )
            tile.setToolTip(wrapped(f"{objective.label}: {value}. {objective.help}"))
            self._grid.addWidget(tile)
        self.in_brief.setText(shown.in_brief())
        self._arrange()

    def resizeEvent(self, _event: QResizeEvent) -> None:
        self._arrange()

    def _arrange(self) -> None:
        widths = [tile.sizeHint().width() + GAP for tile in self.tiles]
        room = self.body.width() - self.body.verticalScrollBar().sizeHint().width() + GAP
        count = MOST_COLUMNS if len(widths) > 6 else 3
        while count > 1 and sum(max(widths[place::count], default=0) for place in range(count)) > room:
            count -= 1
        heights = [tile.sizeHint().height() + GAP for tile in self.tiles]
        height = sum(max(heights[first : first + count]) for first in range(0, len(heights), count))
        words = max(self._words.heightForWidth(room - GAP), 0)
        fits = words + height <= self.body.height()
        self.in_brief.setVisible(bool(self.tiles) and not fits)
        for place, tile in enumerate(self.tiles):
            tile.setVisible(fits)
            self._grid.removeWidget(tile)
            self._grid.addWidget(tile, *divmod(place, count))
        for place in range(MOST_COLUMNS):
            self._grid.setColumnStretch(place, place < count)
