"""A copy of a machine, in every sheet that names it."""

from itertools import accumulate, count

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.moments import BASELINE, PINS
from planner_gui.sheets.book import Book, Row, Sheet, key
from planner_gui.sheets.schema import Column, Layout, Names, resolve
from planner_gui.words import _
from solvers.shop import Plant, Schedule
from solvers.shop.schedule import named, numbered, turns_of

HISTORY = ("Last family", "Last step", "Used")
"""Columns that say what the model has been doing, as Pins and Baseline do. A new machine has no past."""


def with_copy(book: Book, model: str) -> tuple[Book, str]:
    """Each of the model's rows and columns gets a twin beside it. What its stage has holds for the copy anyway."""
    names = SCHEMA.names(book)
    tries = (_("{} (new)").format(model) if n == 1 else _("{} (new {})").format(model, n) for n in count(1))
    copy = next(name for name in tries if not any(key(name) in known for known in names.values()))
    for layout in SCHEMA.sheets:
        if layout not in (PINS, BASELINE) and (sheet := book.find(layout.name)):
            book = book.with_sheet(_twinned(sheet, layout, names, model, copy))
    return book, copy


def _twinned(sheet: Sheet, layout: Layout, names: Names, model: str, copy: str) -> Sheet:
    def is_model(column: Column | None, text: str) -> bool:
        if column and column.defines == "machine":
            return key(text) == key(model)
        return bool(column and resolve(column, names, text) == ("machine", model))

    places, rows = layout.places(sheet), list[Row]()
    blanks = {place: "" for name, place in places.items() if name in HISTORY}
    naming = [(place, layout.column(name)) for name, place in places.items()]
    for number, row in enumerate(sheet.rows):
        rows.append(row)
        if number and (own := {p: copy for p, column in naming if is_model(column, sheet.cell(number, p))}):
            rows.append(tuple((blanks | own).get(place, text) for place, text in enumerate(row)))
    for place in reversed(layout.matrix_places(sheet)):
        if layout.matrix and is_model(layout.matrix.heading, sheet.header[place]):
            rows = [(*row[: place + 1], *row[place:]) for row in rows]
            rows[0] = (*rows[0][: place + 1], copy, *rows[0][place + 2 :])
    return Sheet.of(sheet.name, rows)


def shared(plant: Plant, schedule: Schedule, model: str, copy: str) -> Schedule:
    """The model's work goes to the two machines in turn, and what shares a setup stays together.

    A short search that began with the copy empty would leave it nearly so, and miss much of its worth.
    """
    names, sequences = [machine.name for machine in plant.machines], numbered(plant, schedule)
    old, new = names.index(model), names.index(copy)
    steps = [plant.steps[number] for number in sequences[old]]
    setups = [plant.setup(old, before, step) > 0 for before, step in zip([None, *steps], steps, strict=False)]
    stretches = accumulate(setups if any(setups[1:]) else [True] * len(steps))
    frozen = {step.number for step in plant.frozen}
    moved = {
        step.number: step
        for step, stretch in zip(steps, stretches, strict=True)
        if stretch % 2 == 0 and new in step.options and step.number not in frozen
    }
    sequences[old], sequences[new] = [n for n in sequences[old] if n not in moved], [*moved]
    return named(plant, sequences, turns_of(plant, schedule))
