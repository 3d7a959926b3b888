"""Whether the moves that a planner made by hand are still there in a later plan."""

from collections.abc import Sequence

from planner_gui.plans.views import Activity, Gantt
from planner_gui.project.run import Move
from planner_gui.words import _, listed


def fate(moves: Sequence[Move], own: Gantt, later: Gantt) -> str:
    """A move is kept if its bar is in that lane still, and on the same side of its two neighbours."""
    before, after = _sequences(own), _sequences(later)
    planned = {label for labels in after.values() for label in labels}
    made = [move for move in dict.fromkeys(moves) if move.label in planned & {*before.get(move.lane, ())}]
    lost = [move for move in made if not _is_kept(move.label, before[move.lane], after.get(move.lane, []))]
    if not lost:
        return _("Your moves by hand are kept.") if made else ""
    names = listed([_("{} on {}").format(*move) for move in lost], 2)
    return _("This plan gives up your move of {}. To keep a move, pin it.").format(names)


def _sequences(chart: Gantt) -> dict[str, list[str]]:
    labels: dict[str, dict[str, None]] = {}
    for bar in sorted((bar for bar in chart.bars if bar.activity is Activity.RUN), key=lambda bar: bar.start):
        labels.setdefault(chart.lanes[bar.lane].label, {})[bar.label] = None
    return {lane: [*each] for lane, each in labels.items()}


def _is_kept(label: str, before: list[str], after: list[str]) -> bool:
    place = before.index(label)
    around = [each for each in before[max(place - 1, 0) : place + 2] if each in after]
    return label in around and around == sorted(around, key=after.index)
