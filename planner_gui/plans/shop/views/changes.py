"""What differs between a schedule and an earlier one, which may be for different sheets, or Baseline."""

from bisect import bisect_right
from collections import Counter

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.own_columns import with_own
from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Places, Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.words import _, counted, listed
from solvers.shop.rules.station import Visit

NEW, ELSEWHERE, OUT_OF_TURN = _("new"), _("other machine"), _("out of turn")


def against_plan(timed: Timed, earlier: Timed, name: str) -> Table:
    return _changes(timed, timed.visits, _on_the_clock_of(timed, earlier), _late(earlier), name)


def rearranged(timed: Timed, earlier: Timed) -> int:
    """How many operations are on another machine or out of turn."""
    return sum(note != NEW for note in _notes(timed, timed.visits, earlier.places).values())


def against_baseline(timed: Timed, earlier: Timed | None, name: str) -> Table:
    """Baseline does not tell which jobs were late, but an `earlier` plan does if it is the one that was released."""
    places = _on_the_clock_of(timed, earlier) if earlier else {}
    is_released = all(
        each in places
        and places[each][0] == machine
        and abs(places[each][1] - start) * timed.clock.seconds < 60
        for each, (machine, start) in timed.baseline.items()
    )
    visits = [visit for visit in timed.visits if not timed.step(visit).is_done]
    return _changes(timed, visits, timed.baseline, _late(earlier) if earlier and is_released else None, name)


def _changes(
    timed: Timed, visits: list[Visit], before: Places, was_late: set[str] | None, name: str
) -> Table:
    """Jobs that became late come first, and then what the floor has to do differently."""
    clock, notes = timed.clock, _notes(timed, visits, before)
    now_late = set() if was_late is None else _late(timed) - was_late
    rows, items = list[list[Cell]](), []
    for visit in sorted(
        visits, key=lambda v: (timed.names(v)[0] not in now_late, v.step not in notes, v.step)
    ):
        job, stage, machine = timed.names(visit)
        old_machine, old_start = before.get(timed.operation(visit), (None, None))
        shift = None if old_start is None else visit.start - old_start
        if visit.step in notes or abs(shift or 0) * clock.seconds > 2:
            was = [
                old_machine if old_machine != machine else None,
                None if old_start is None else clock.when(old_start),
            ]
            note = ", ".join(filter(None, [notes.get(visit.step), _("now late") * (job in now_late)])) or None
            step = [timed.own_step(visit) or None] * timed.has_steps
            rows.append([job, *step, stage, machine, clock.when(visit.start), *was, shift, note])
            items.append(visit.job)
    counts = Counter(notes.values())
    moved = counted(len(rows) - counts[NEW], _("{} operation moved"), _("{} operations moved"))
    words = _("Against {}: {}, {:,} of them to another machine and {:,} out of turn.")
    remark = [words.format(name, moved, counts[ELSEWHERE], counts[OUT_OF_TURN])]
    if was_late is not None:
        remark.append(
            _("Now late: {}.").format(listed(sorted(now_late), 8)) if now_late else _("No job became late.")
        )
        if saved := sorted((was_late - _late(timed)) & timed.plant.job_index.keys()):
            remark.append(_("No longer late: {}.").format(listed(saved, 8)))
    headings = [_("Job"), *[_("Step")] * timed.has_steps, _("Stage"), _("Machine")]
    headings += [moment_heading(timed, _("Start")), _("Was on"), moment_heading(timed, _("Was at"))]
    headings += [with_unit(_("Moved by"), clock.symbol), _("Note")]
    flagged = frozenset(row for row, cells in enumerate(rows) if cells[0] in now_late)
    return with_own(timed, Table(headings, rows, items, flagged, " ".join(remark)))


def _notes(timed: Timed, visits: list[Visit], before: Places) -> dict[int, str]:
    """By step. Those that are out of turn are the fewest whose moving would restore each machine's order."""
    notes, stayed = {}, dict[int, list[tuple[float, int]]]()
    for visit in visits:
        machine, start = before.get(timed.operation(visit), ("", 0.0))
        if machine == timed.names(visit)[2]:
            stayed.setdefault(visit.machine, []).append((start, visit.step))
        else:
            notes[visit.step] = ELSEWHERE if machine else NEW
    for own in stayed.values():
        least_ends, lengths = list[float](), []
        for start, _step in own:
            lengths.append(place := bisect_right(least_ends, start))
            least_ends[place : place + 1] = [start]
        wanted = len(least_ends) - 1
        for (_start, step), length in zip(reversed(own), reversed(lengths), strict=True):
            if length == wanted:
                wanted -= 1
            else:
                notes[step] = OUT_OF_TURN
    return notes


def _on_the_clock_of(timed: Timed, earlier: Timed) -> Places:
    clock, old = timed.clock, earlier.clock
    offset = clock.length(old.start - clock.start) if clock.start and old.start else 0.0
    return {
        operation: (machine, start * old.seconds / clock.seconds + offset)
        for operation, (machine, start) in earlier.places.items()
    }


def _late(timed: Timed) -> set[str]:
    return {timed.plant.jobs[job].name for job in timed.late}
