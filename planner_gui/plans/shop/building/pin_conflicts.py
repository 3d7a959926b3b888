"""Pinned times that cannot be kept, in a planner's words."""

from collections.abc import Mapping
from math import inf

from planner_gui.sheets.form import Form, Record
from planner_gui.words import _, listed
from solvers.shop import Plant
from solvers.shop.jobs import Step
from solvers.shop.rules.pins import Cause, Conflict, conflicts


def check_pinned_times(form: Form, plant: Plant, rows: Mapping[tuple[str, str], Record]) -> None:
    """`rows` are by the names of the job and the step."""

    def row_of(step: Step) -> Record:
        return rows[plant.jobs[step.job].name, step.name]

    for conflict in conflicts(plant) if rows else ():
        row = row_of(conflict.step)
        names = {"job": row["Job"][1], "machine": row["Machine"][1], "when": form.clock.show(conflict.moment)}
        text = [_cause(plant, conflict).format_map(names | {"need": conflict.need})]
        if conflict.cause is Cause.AWAY and conflict.step.links:
            awaited = listed([plant.jobs[link.job].name for link in conflict.step.links])
            text.append(_("It waits for {}.").format(awaited))
        if conflict.other:
            other = row_of(conflict.other)
            text.append(
                _("Row {} pins {} on {} ahead of it.").format(
                    other.row + 1, other["Job"][1], other["Machine"][1]
                )
            )
        form.complain(row, "Start", " ".join([*text, _("Change the Start, or clear it.")]))


def _cause(plant: Plant, conflict: Conflict) -> str:
    if conflict.cause is Cause.CLOSED:
        return (
            _("{machine} is closed then. It opens at {when}.")
            if conflict.moment < inf
            else _("{machine} is closed.")
        )
    if conflict.cause is Cause.INTERRUPTED:
        return _("This run may not be interrupted, but {machine} closes at {when}.")
    if conflict.cause is Cause.UNSTAFFED:
        return _("{job} needs {need} on {machine}, which is away or busy then.")
    if conflict.cause is Cause.BUSY:
        return _("{machine} is not free and set up before {when}.")
    if all(step.pin for step in plant.routes[conflict.step.job][: conflict.step.place]):
        return _("{job} is not there and set up before {when}.")
    return _(
        "{job} cannot be ready before {when}. Its earlier operations begin at Now unless they are pinned too."
    )
