"""From the contents of a project in one format to those of the next. Each is frozen, and names its own names."""

from collections.abc import Callable
from typing import Any

from planner_gui.importing.recipe import OWN
from planner_gui.sheets.book import key, own_name

Contents = dict[str, Any]


def _to_format_2(contents: Contents) -> Contents:
    """Shop plans gain sheets, columns and a setting. Whatever had one of their names stays the planner's own."""
    new_sheets = {"routes", "links", "crew", "tools", "needs", "tariff", "baseline", "skips"}
    new_columns = {
        "jobs": {"product"},
        "pins": {"step", "setuptook", "runtook", "crewcost"},
        "machines": {"laststep"},
    }
    names = [sheet["name"] for sheet in contents["sheets"]]
    if {"jobs", "machines"}.isdisjoint(map(key, names)):
        return contents
    for sheet in contents["sheets"]:
        if key(name := sheet["name"]) in new_sheets:
            sheet["name"] = own_name(name, names)
            if isinstance(recipe := contents.get("recipe"), dict) and isinstance(recipe.get("uses"), dict):
                recipe["uses"].setdefault(name, OWN)
        elif key(name) == "settings":
            _keep_own_waiting(sheet["rows"])
        elif sheet["rows"] and (columns := new_columns.get(key(name))):
            sheet["rows"][0] = [f"# {each}" if key(each) in columns else each for each in sheet["rows"][0]]
    return contents


def _keep_own_waiting(rows: list[list[str]]) -> None:
    for place in (
        place for header in rows[:1] for place, text in enumerate(header) if key(text) == "setting"
    ):
        names = [row[place] for row in rows if row[place:]]
        for row in (row for row in rows if row[place:] and key(row[place]) == "waiting"):
            row[place] = own_name(row[place], names)


UPGRADES: dict[int, Callable[[Contents], Contents]] = {1: _to_format_2}
"""By the format that they start from."""
