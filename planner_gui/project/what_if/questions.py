"""The three questions. Each is a study, and they differ only in their variants.

Those that take values raise ValueError, with words for the user.
"""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from itertools import product
from math import prod
from typing import Any

from planner_gui.plans.variant import Variant
from planner_gui.project.run import Run
from planner_gui.project.what_if.cell import Cell
from planner_gui.project.what_if.series import BLANK, number, refuse_too_many, same, series
from planner_gui.project.what_if.study import Question, Study
from planner_gui.sheets.clock import number_text
from planner_gui.words import _


def advise(model: Run, seeds: int, present: Run | None = None) -> Study:
    """What would help most, of all that the plan's type can try."""
    if not (remedies := model.plan_type.remedies):
        raise ValueError(_("This type of plan has nothing to add by itself. Sweep one of its cells."))

    def variants(solution: Any | None) -> list[Variant]:
        control = Variant(_("No change"), model.book, _("The plan as it is, searched as long as the others."))
        every = [control, *remedies(model.book, model.case, solution)]
        return [replace(each, parameters=model.parameters) for each in every]

    return Study(question=Question.ADVISE, model=model, variants=variants, seeds=seeds, present=present)


def sweep(model: Run, seeds: int, cell: Cell, given: Sequence[str], present: Run | None = None) -> Study:
    """Other values of a cell, beside the one that it has. Numbers are put in order."""
    if not (values := series(given)):
        raise ValueError(_("Enter the values to try, such as 10, 20, 30."))
    now = cell.text or cell.column.default
    values = [now if same(value or cell.column.default) == same(now) else value for value in values]
    values = [*dict.fromkeys(values if now in values else [now, *values])]
    if all(number(value) is not None for value in values if value):
        values.sort(key=lambda value: (not value, number(value)))

    def variant(value: str) -> Variant:
        book, name = model.book if value == now else cell.typed(value), value or BLANK
        return Variant(name, book, _("{} is {}.").format(cell.name, name), cell.sheet.name, model.parameters)

    return Study(
        question=Question.SWEEP,
        model=model,
        variants=lambda _solution: [*map(variant, values)],
        seeds=seeds,
        subject=cell.name,
        present=present,
    )


def repeat(model: Run, seeds: int, grid: Mapping[str, Sequence[float]]) -> Study:
    """The method as it is, and with every mix of these parameters. Each run starts afresh, so that seeds differ."""
    method = model.plan_type.methods[model.method]
    refuse_too_many(prod(map(len, grid.values())))
    usual = method.defaults | dict(model.parameters)
    mixes = [usual | dict(zip(grid, mix, strict=True)) for mix in product(*grid.values())]
    for mix in mixes:
        method.tuned(mix)
    varied = [name for name in grid if any(mix[name] != usual[name] for mix in mixes)]

    def variant(mix: Mapping[str, float]) -> Variant:
        name = ", ".join(f"{each} {number_text(mix[each])}" for each in varied) or model.method
        return Variant(name, model.book, parameters=mix)

    variants = [variant(usual), *(variant(mix) for mix in mixes if mix != usual)]
    (tuned := replace(model, parameters=usual)).case = model.case
    return Study(question=Question.REPEAT, model=tuned, variants=lambda _solution: variants, seeds=seeds)
