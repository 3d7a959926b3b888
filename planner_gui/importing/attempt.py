"""An import worked out to its end without changing anything, for the planner to look at."""

from dataclasses import dataclass

from planner_gui.importing.account import account
from planner_gui.importing.imported import Imported, imported
from planner_gui.importing.recipe import Into, Recipe
from planner_gui.importing.reloading import Merged, merged
from planner_gui.importing.sources import read_source
from planner_gui.sheets.book import Book
from planner_gui.sheets.problems import Problem
from planner_gui.sheets.reading.source import Source


@dataclass(frozen=True)
class Attempt:
    """`changes` are those to the open plan, if the file goes into that. The `account` is of the plan that results."""

    recipe: Recipe
    source: Source
    outcome: Imported
    changes: Merged | None
    notes: list[Problem]
    account: list[str]


def attempted(recipe: Recipe, open_book: Book | None, earlier: Attempt | Source | None = None) -> Attempt:
    """The files are read again only if the recipe asks for other files or characters. Raises `BadFile`."""
    if isinstance(earlier, Attempt):
        is_same = (earlier.recipe.encoding, earlier.recipe.others) == (recipe.encoding, recipe.others)
        earlier = earlier.source if is_same else None
    source = earlier or read_source(recipe)
    outcome = imported(source, recipe, open_book)
    is_merged = recipe.into != Into.NEW and not outcome.errors
    changes = merged(open_book, outcome, recipe) if open_book and is_merged else None
    if outcome.errors or not outcome.tables:
        return Attempt(recipe, source, outcome, changes, outcome.notes(), [])
    checked = outcome.plan_type.check(changes.book if changes else outcome.book)
    # The problems of a merged plan are at its own cells, and are shown once it is open.
    return Attempt(
        recipe,
        source,
        outcome,
        changes,
        outcome.notes(None if changes else checked),
        account(outcome, checked),
    )
