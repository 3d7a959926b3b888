"""The files that a recipe reads: the one that it names, and those that belong to it."""

from contextlib import suppress
from pathlib import Path

from planner_gui.importing.orders.reading.parts import ORDERS
from planner_gui.importing.orders.reading.recognition import (
    completes,
    is_list,
    is_orders,
    is_routing,
    surveyed,
)
from planner_gui.importing.prices.survey import Survey
from planner_gui.importing.recipe import Recipe
from planner_gui.plans.registry import PLAN_TYPES
from planner_gui.plans.shop.schema.tariff import TARIFF
from planner_gui.sheets.book import key, own_name
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.reading import csv_files
from planner_gui.sheets.reading.source import Source
from planner_gui.sheets.reading.workbook import read_workbook
from planner_gui.words import _

PRICED = TARIFF.name
"""The sheet that takes a list of prices."""
MOST_NEIGHBOURS = 12
"""Among more CSV files than these, the other half of an export is not looked for."""


def read_source(recipe: Recipe) -> Source:
    """Raises `BadFile`."""
    path = Path(recipe.path)
    if path.is_dir():
        source = csv_files.read_csv(csv_files.files_in(path), recipe.encoding)
    else:
        source = _read(path, recipe)
        if path.suffix.lower() == ".csv" and (others := _neighbours(path, source, recipe)):
            source = csv_files.read_csv(sorted([path, *others]), recipe.encoding)
    for other in map(Path, recipe.others):
        if other.stem not in source.lengths:
            source = _joined(source, _read(other, recipe), other.stem)
    return source


def pasted_prices(into: str, text: str) -> Source | None:
    """If it is a list of prices, and not rows of Tariff: a date, two times and what follows, or its headings."""
    if into != PRICED:
        return None
    with suppress(BadFile):
        source = csv_files.read_text(_("pasted prices"), text)
        survey = Survey(sheet := source.book.sheets[0])
        has_our_times = [survey.places.get(name) for name in ("From", "To")] == [1, 2]
        is_ours = has_our_times and (survey.top < 0 or key(sheet.cell(0, 0)) == "days")
        if survey.is_list and not is_ours:
            return source
    return None


def _read(path: Path, recipe: Recipe) -> Source:
    is_text = path.suffix.lower() in csv_files.SUFFIXES
    return csv_files.read_csv([path], recipe.encoding) if is_text else read_workbook(path, recipe.encoding)


def _joined(source: Source, other: Source, stem: str) -> Source:
    """A file's only sheet goes by the file's name."""
    taken, names = [sheet.name for sheet in source.book.sheets], dict[str, str]()
    for sheet in other.book.sheets:
        name = stem if len(other.book.sheets) == 1 else sheet.name
        name = f"{stem} {name}" if key(name) in map(key, taken) else name
        names[sheet.name] = own_name(name, taken) if key(name) in map(key, taken) else name
    return source.joined(other, names)


def _is_ours(path: Path) -> bool:
    return any(each.schema.layout(path.stem).columns for each in PLAN_TYPES.values())


def _neighbours(path: Path, source: Source, recipe: Recipe) -> list[Path]:
    """A file that is named after one of a plan's sheets stands for its folder. Half an export brings its other half."""
    survey = surveyed(source.book.sheets[0], ORDERS, recipe)
    is_half = is_orders(survey) or (
        is_routing(survey) and not (is_list(survey) and survey.has("Quantity", "Due"))
    )
    is_ours = _is_ours(path) and not recipe.alone
    if not (is_half or is_ours or recipe.uses):
        return []
    others = [each for each in csv_files.files_in(path.parent) if each.name != path.name]
    wished, ours = [each for each in others if each.stem in recipe.uses], [*filter(_is_ours, others)]
    if is_ours and is_list(survey):
        return [*{*ours, *wished}]
    if is_ours and (ours or not is_half):
        return others
    is_told = wished or recipe.others or (_is_ours(path) and recipe.alone and not recipe.filled)
    if is_told or not is_half or len(others) > MOST_NEIGHBOURS:
        return wished
    sheets = {}
    for other in others:
        with suppress(BadFile):
            sheets[other] = _read(other, recipe).book.sheets[0]
    fitting = completes(survey, [*sheets.values()], recipe)
    return [other for other, sheet in sheets.items() if sheet.name in fitting]
