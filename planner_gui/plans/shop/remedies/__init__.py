"""What a shop can try: one more machine, person or tool, or one more shift."""

from collections.abc import Iterator, Sequence
from functools import partial
from typing import Any

from planner_gui.plans.shop.building.spare_names import spare_names
from planner_gui.plans.shop.remedies.machine import shared, with_copy
from planner_gui.plans.shop.remedies.shift import extra_shift
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.variant import Variant
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.clock import number_text
from planner_gui.sheets.edits import completed
from planner_gui.sheets.form import Form, Record
from planner_gui.words import _
from solvers.shop import Plant, Schedule, evaluate
from solvers.shop.analysis.explain import busy_shares, resource_shares

BUSY = 1 / 3
"""A work centre is busy if a machine of it has this much of the load of the plant's busiest."""
MOST_OF_A_KIND = 20
"""Of work centres, and of crews and tools. A plant may have hundreds of moulds."""


def remedies(book: Book, case: Any, schedule: Schedule | None) -> list[Variant]:
    """Where no schedule was found, everything counts as busy."""
    plant, form = case.problem, Form(book, SCHEMA, spare_names(book))
    timeline = evaluate(plant, schedule).likely if schedule else None
    machines = busy_shares(timeline) if timeline else [1.0] * len(plant.machines)
    resources = resource_shares(timeline) if timeline else [1.0] * len(plant.resources)
    return [*_machines(book, plant, machines), *_resources(form, plant, resources), extra_shift(form)]


def _machines(book: Book, plant: Plant, shares: Sequence[float]) -> Iterator[Variant]:
    """Each work centre's busiest machine is the model."""
    models: dict[int, int] = {}
    for machine in _busiest_first(shares):
        models.setdefault(plant.machines[machine].stage, machine)
    for rank, (stage, machine) in enumerate(models.items()):
        name = _("One more machine in {}").format(plant.stages[stage].name)
        model = plant.machines[machine].name
        if shares[machine] < BUSY * max(shares):
            why = _("It is not busy: {} works {:.0%} of its open time.").format(model, shares[machine])
            yield Variant(name, None, why)
        else:
            yield _another_machine(name, book, model) if rank < MOST_OF_A_KIND else _passed_over(name)


def _another_machine(name: str, book: Book, model: str) -> Variant:
    book, copy = with_copy(book, model)
    detail = _("Adds {}, a copy of {} in every sheet.").format(copy, model)
    return Variant(
        name,
        book,
        detail,
        "Machines",
        is_used=lambda schedule: bool(schedule.get(copy)),
        put_to_use=partial(shared, model=model, copy=copy),
    )


def _resources(form: Form, plant: Plant, shares: Sequence[float]) -> Iterator[Variant]:
    """A crew that works on several calendars is tried on each, as one person works on one."""
    options = (option for step in plant.steps for option in step.options.values())
    needed = {by for option in options for need in option.needs for by in need.resources}
    rows: dict[str, dict[str, Record]] = {}
    for sheet, column in (("Crew", "Crew"), ("Tools", "Tool")):
        for row in form.records(sheet):
            calendar = row.values.get("Calendar")
            rows.setdefault(key(row[column]), {}).setdefault(calendar[1] if calendar else "", row)
    for rank, by in enumerate(_busiest_first(shares)):
        resource = plant.resources[by]
        for calendar, row in (own := rows[key(resource.name)]).items():
            who = f"{resource.name} ({calendar})" if calendar and len(own) > 1 else resource.name
            person = _("One more person like {}") if resource.most == 1 else _("One more person in {}")
            name = (_("One more {}") if resource.is_tool else person).format(who)
            if by not in needed:
                yield Variant(name, None, _("No work needs it."))
            else:
                yield _counted_up(name, form.book, row) if rank < MOST_OF_A_KIND else _passed_over(name)


def _counted_up(name: str, book: Book, row: Record) -> Variant:
    sheet, layout = completed(book, SCHEMA, row.sheet), SCHEMA.layout(row.sheet)
    count, more = number_text(row["Count"]), number_text(row["Count"] + 1)
    book = book.with_sheet(sheet.with_cells({(row.row, layout.places(sheet)["Count"]): more}))
    detail = _("Count goes from {} to {} in row {} of {}.").format(count, more, row.row + 1, layout.name)
    return Variant(name, book, detail, layout.name)


def _passed_over(name: str) -> Variant:
    return Variant(name, None, _("Only the {} busiest are tried.").format(MOST_OF_A_KIND))


def _busiest_first(shares: Sequence[float]) -> list[int]:
    return sorted(range(len(shares)), key=lambda place: -shares[place])
