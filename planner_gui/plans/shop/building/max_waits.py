"""Limits on waiting that cannot be kept, or that no longer hold, in a planner's words."""

from collections.abc import Mapping

from planner_gui.plans.shop.building.operations import Route
from planner_gui.plans.shop.building.progress import is_past
from planner_gui.sheets.form import Form, Record
from planner_gui.sheets.problems import Severity
from planner_gui.words import _, listed
from solvers.shop import Plant
from solvers.shop.rules.holding import Unkeepable, lapsed, unkeepable

Pinned = Mapping[tuple[str, str], Record]
"""The rows of Pins, by the names of the job and the step."""


def check_max_waits(form: Form, plant: Plant, routes: Mapping[str, Route], pins: Pinned) -> None:
    """`routes` are those that some job follows, by name."""
    by_row: dict[int, tuple[Record, list[Unkeepable]]] = {}
    for each in unkeepable(plant):
        row = routes[plant.jobs[each.step.job].route].row_of(each.step.name, each.option.machine)
        by_row.setdefault(row.row, (row, []))[1].append(each)
    for row, found in by_row.values():
        form.complain(row, "Max wait", _why_not(form, plant, found, pins))
    for step in lapsed(plant):
        message = _("The Max wait of {} after step {} ran out before Now. The job is planned on without it.")
        job = plant.jobs[step.job].name
        form.complain(pins[job, step.name], "End", message.format(job, step.name), Severity.WARNING)
    _warn_of_limits_from_before_start(form, plant, routes, pins)
    for route in routes.values():
        for row in [row for row in route.steps[-1] if row["Max wait"] is not None][:1]:
            form.complain(
                row, "Max wait", _("Nothing follows this step, so Max wait is ignored."), Severity.WARNING
            )


def _why_not(form: Form, plant: Plant, found: list[Unkeepable], pins: Pinned) -> str:
    """The figures are those of the first job."""
    (step, option, least), length = found[0], form.clock.show_length
    job, following = plant.jobs[step.job].name, plant.routes[step.job][step.place + 1]
    text = _("{} waits at least {} between step {} and step {}, but its Max wait is {}.")
    text = text.format(job, length(least), step.name, following.name, length(option.max_wait))
    if step.pin and option.wait <= option.max_wait:
        rows = [str(pins[job, each.name].row + 1) for each in (step, following) if each.pin]
        cure = _("Its times are fixed in Pins, row {}. Change that, or allow more.").format(
            _(" and ").join(rows)
        )
    elif option.wait > option.max_wait:
        cure = _("The Wait of {} counts toward it. Shorten that, or allow more.").format(length(option.wait))
    else:
        cure = _("The next setup counts toward it. Allow more, or set Setup timing to “ahead”.")
    others = [plant.jobs[each.step.job].name for each in found[1:]]
    return " ".join(
        [text, cure, *[_("It cannot be kept for {} either.").format(listed(others))] * bool(others)]
    )


def _warn_of_limits_from_before_start(
    form: Form, plant: Plant, routes: Mapping[str, Route], pins: Pinned
) -> None:
    """Work that was done before Start is no part of the plant, and so nor is its limit."""
    for (job, step), pin in pins.items():
        index = plant.job_index[job]
        if not (is_past(pin) and (route := routes.get(plant.jobs[index].route))):
            continue
        names, first = [rows[0]["Step"] for rows in route.steps], plant.routes[index][0]
        (machine,) = route.stages.machines(pin["Machine"])
        most = route.row_of(step, machine)["Max wait"]
        if most is not None and not first.pin and names[names.index(step) + 1 :][:1] == [first.name]:
            message = _(
                "Step {} of {} ended before Start, so its Max wait is not planned with. It runs out {}."
            )
            form.complain(
                pin, "End", message.format(step, job, form.clock.at(pin["End"] + most)), Severity.WARNING
            )
