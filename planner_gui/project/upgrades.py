"""From the contents of a project in one format to those of the next. Each is frozen, and names its own names."""

from collections.abc import Callable
from typing import Any

from planner_gui.importing.recipe import OWN
from planner_gui.sheets.book import key, own_name

Contents = dict[str, Any]


def _to_format_2(contents: Contents) -> Contents:
    """Shop plans gain sheets and columns. Whatever had one of their names was the planner's own, and stays so."""
    new_sheets = {"routes", "links", "crew", "tools", "needs", "tariff", "baseline"}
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
        elif sheet["rows"] and (columns := new_columns.get(key(name))):
            sheet["rows"][0] = [f"# {each}" if key(each) in columns else each for each in sheet["rows"][0]]
    return contents


UPGRADES: dict[int, Callable[[Contents], Contents]] = {1: _to_format_2}
"""By the format that they start from."""
