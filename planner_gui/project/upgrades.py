"""From the contents of a project in one format to those of the next. Each is frozen, and names its own names."""

from collections.abc import Callable
from functools import cache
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


def _to_format_3(contents: Contents) -> Contents:
    """Shop plans gain Skips, Tariff, Max wait and Waiting. The runs were made without them, and stay as they were.

    The plan keeps what was written as ours is, so its runs are then out of date. The rest stays the planner's own.
    """
    sheets = contents["sheets"]
    names = [sheet["name"] for sheet in sheets]
    if {"jobs", "machines"}.isdisjoint(map(key, names)):
        return contents

    @cache
    def upgraded(place: int, in_plan: bool) -> int:
        name, rows = sheets[place]["name"], sheets[place]["rows"]
        header = [*map(key, rows[0])] if rows else []
        is_ours = in_plan and {"days", "from", "to"} <= {*header}
        if key(name) == "skips" or (key(name) == "tariff" and not is_ours):
            if isinstance(recipe := contents.get("recipe"), dict) and isinstance(recipe.get("uses"), dict):
                recipe["uses"].update({name: OWN} if in_plan and name not in recipe["uses"] else {})
            name = own_name(name, names)
        elif key(name) == "routes" and rows and not in_plan:
            is_used = "maxwait" in header and any(any(row[header.index("maxwait") :][:1]) for row in rows[1:])
            rows = [
                [f"# {each}" if key(each) == "maxwait" and is_used else each for each in rows[0]],
                *rows[1:],
            ]
        elif key(name) == "settings":
            ours = {"", "never", *(["whenitpays"] if in_plan else [])}
            rows = [_with_own_waiting(row, header, ours) for row in rows]
        if (sheet := {"name": name, "rows": rows}) == sheets[place]:
            return place
        sheets.append(sheet)
        return len(sheets) - 1

    contents["plan"] = [upgraded(place, True) for place in contents["plan"]]
    for run in contents["runs"]:
        while run:
            run["plan"], run = [upgraded(place, False) for place in run["plan"]], run.get("before")
    return contents


def _with_own_waiting(row: list[str], header: list[str], ours: set[str]) -> list[str]:
    cells = dict(zip(header, map(key, row), strict=False))
    if cells.get("setting") != "waiting" or cells.get("value", "") in ours:
        return row
    return [f"{text} (own)" if place == header.index("setting") else text for place, text in enumerate(row)]


UPGRADES: dict[int, Callable[[Contents], Contents]] = {1: _to_format_2, 2: _to_format_3}
"""By the format that they start from."""
