"""What differs between two schedules, which may be for different sheets."""

from planner_gui.plans.plan_type import with_unit
from planner_gui.plans.shop.views.tables import moment_heading
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.plans.views import Cell, Table
from planner_gui.words import _, counted, listed


def changes(timed: Timed, earlier: Timed, name: str) -> Table:
    """The operations that moved by more than a second, those of jobs that became late first."""
    clock, old_clock = timed.clock, earlier.clock
    offset = clock.length(old_clock.start - clock.start) if clock.start and old_clock.start else 0.0
    before = {
        earlier.operation(visit): (
            earlier.names(visit)[2],
            visit.start * old_clock.seconds / clock.seconds + offset,
        )
        for visits in earlier.likely.visits
        for visit in visits
    }
    late, was_late = ({each.plant.jobs[job].name for job in each.late} for each in (timed, earlier))
    rows, items, added, rerouted = list[list[Cell]](), [], 0, 0
    for route in sorted(
        timed.likely.by_job, key=lambda route: timed.names(route[0])[0] not in late - was_late
    ):
        for visit in route:
            job, stage, machine = timed.names(visit)
            old_machine, old_start = before.get(timed.operation(visit), (None, None))
            shift = None if old_start is None else visit.start - old_start
            if machine != old_machine or abs(shift or 0) * clock.seconds > 1:
                added += old_machine is None
                rerouted += old_machine not in (None, machine)
                was = [
                    old_machine if old_machine != machine else None,
                    None if old_start is None else clock.when(old_start),
                ]
                note = _("now late") if job in late - was_late else _("new") if old_machine is None else None
                step = [timed.own_step(visit) or None] * timed.has_steps
                rows.append([job, *step, stage, machine, clock.when(visit.start), *was, shift, note])
                items.append(visit.job)
    moved = counted(len(rows) - added, _("{} operation moved"), _("{} operations moved"))
    remark = [_("Against {}: {}, {:,} of them to another machine.").format(name, moved, rerouted)]
    remark.append(
        _("Now late: {}.").format(listed(sorted(late - was_late), 8))
        if late - was_late
        else _("No job became late.")
    )
    if saved := sorted((was_late - late) & timed.plant.job_index.keys()):
        remark.append(_("No longer late: {}.").format(listed(saved, 8)))
    headings = [
        _("Job"),
        *[_("Step")] * timed.has_steps,
        _("Stage"),
        _("Machine"),
        moment_heading(timed, _("Start")),
        _("Was on"),
    ]
    headings += [moment_heading(timed, _("Was at")), with_unit(_("Moved by"), clock.symbol), _("Note")]
    flagged = frozenset(row for row, cells in enumerate(rows) if cells[0] in late - was_late)
    return Table(headings, rows, items, flagged, " ".join(remark))
