"""The choices that were made for a file, offered again for the next one with the same headings."""

import json
from dataclasses import replace
from hashlib import sha256

from PySide6.QtCore import QSettings

from planner_gui.importing.recipe import Recipe, recipe_from
from planner_gui.importing.tables.headers import by_name, header_row
from planner_gui.sheets.book import key
from planner_gui.sheets.reading.source import Source


def remembered(source: Source, recipe: Recipe) -> Recipe:
    try:
        old = recipe_from(json.loads(str(QSettings().value(_signature(source), "null"))))
    except ValueError:
        old = None
    return replace(old, path=recipe.path, alone=recipe.alone, into=recipe.into) if old else recipe


def remember(source: Source, recipe: Recipe) -> None:
    """Without what holds for one day's file only."""
    lasting = replace(recipe, start="", others=(), filled={})
    QSettings().setValue(_signature(source), json.dumps(vars(lasting)))


def _signature(source: Source) -> str:
    sheets = (sheet for sheet in source.book.sheets if sheet.rows)
    headers = [[*map(key, sheet.rows[header_row(sheet, by_name((), {}))])] for sheet in sheets]
    return f"imports/{sha256(json.dumps(headers).encode()).hexdigest()[:16]}"
