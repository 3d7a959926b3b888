"""The picked plan's key figures, and what it trades for what."""

from PySide6.QtWidgets import QFrame, QGridLayout, QSizePolicy

from planner_gui.look.widgets import clear, column, framed, label, row, with_role, wrapped
from planner_gui.project import wording
from planner_gui.project.plan_on_view import PlanOnView
from planner_gui.project.run import Run
from planner_gui.words import _
from solvers.front.choose import compromise

COLUMNS = 3


class FiguresPanel(QFrame):
    """`buttons` is a row for the page to fill."""

    def __init__(self) -> None:
        super().__init__()
        with_role(self, "card")
        self.title, self.remark = label(role="heading"), label(role="muted")
        self.trade_off, self.quality = label(role="lead", wrap=True), label(role="muted", wrap=True)
        self.tiles, self.buttons = QGridLayout(), row(spacing=2)
        self.tiles.setSpacing(6)
        for place in range(COLUMNS):
            self.tiles.setColumnStretch(place, 1)
        top = row(self.title, self.remark, None, self.buttons)
        self.setLayout(column(top, self.trade_off, self.tiles, None, self.quality, spacing=6, margin=12))

    def show_words(self, run: Run) -> None:
        is_compromise = len(run.points) > 1 and not run.own_shown and run.picked == compromise(run.values)
        self.title.setText(wording.plan_name(run))
        self.remark.setText(_("best compromise") if is_compromise else "")
        self.trade_off.setText(wording.trade_off(run))
        self.trade_off.setVisible(bool(self.trade_off.text()))
        self.quality.setText(wording.quality(run))

    def show_figures(self, run: Run, shown: PlanOnView) -> None:
        clear(self.tiles)
        figures, differences = shown.report.figures(run.objectives), shown.differences()
        for place, (name, (value, remark)) in enumerate(figures.items()):
            objective = run.plan_type.term(name)
            amount = row(label(value, "figure"), label(remark, "muted"), None, spacing=6)
            change = differences.get(name, "")
            title = row(
                label(objective.label, "muted"),
                None,
                label(change, "error" if change.startswith("+") else "good"),
                spacing=2,
            )
            role = "chosen tile" if name in run.objectives else "tile"
            tile = framed(column(title, amount, spacing=0, margin=7), role)
            tile.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Fixed)
            tile.setToolTip(wrapped(f"{objective.label}: {value}. {objective.help}"))
            self.tiles.addWidget(tile, *divmod(place, COLUMNS))
