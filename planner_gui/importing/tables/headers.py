"""Finding a table in a sheet: its header row, what its columns are, and the rows that are no data."""

import re
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from functools import partial

from planner_gui.importing.tables.spellings import number_readings
from planner_gui.importing.tables.units import split_heading
from planner_gui.sheets.book import Row, Sheet, key
from planner_gui.sheets.schema import Column

Match = Callable[[Row], dict[str, int]]
"""From a row of headings to the place of each of our columns."""
HEADER_WITHIN = 50
_MASS = re.compile(r"[mk]?g|t|to|lbs?|oz|tons?|tonnes?|kg/\w+")
_RULE = re.compile("[-=_+]{5,}")
_TOTAL = re.compile(r"(grand|sub)?totals?:?|(gesamt)?summe:?|sum:?|gesamt:?|جمع(کل)?|合计|总计")


def loose(name: str) -> str:
    """As `key`, and without punctuation."""
    return re.sub(r"[\W_]", "", key(name).replace("#", "no"))


def matched(header: Row, columns: Sequence[Column], chosen: Mapping[str, str]) -> dict[str, int]:
    """Each column's place. What the planner has `chosen` counts first, then a column's own name, then its synonyms.

    `chosen` has their heading for our name. A blank one leaves the column out.
    """
    spellings: dict[str, list[int]] = {}
    headed = [(place, heading) for place, heading in enumerate(header) if heading and heading[0] != "#"]
    for place, heading in headed:
        spellings.setdefault(loose(heading), []).append(place)
    for place, heading in headed:
        name, unit = split_heading(heading)
        # A mass is no Weight.
        if loose(name) != "weight" or not _MASS.fullmatch(key(unit)):
            spellings.setdefault(loose(name), []).append(place)
    places: dict[str, int] = {}

    def claim(column: Column, name: str) -> None:
        free = (place for place in spellings.get(loose(name), ()) if place not in places.values())
        if name and column.name not in places and (place := next(free, None)) is not None:
            places[column.name] = place

    wishes = {
        column.name: theirs
        for column in columns
        for ours, theirs in chosen.items()
        if is_named(column, ours, columns)
    }
    for column in columns:
        claim(column, wishes.get(column.name, ""))
    open_columns = [column for column in columns if wishes.get(column.name) != ""]
    for column in open_columns:
        claim(column, column.name)
    for column in open_columns:
        for synonym in column.aliases:
            claim(column, synonym)
    return places


def is_named(column: Column, name: str, columns: Sequence[Column]) -> bool:
    is_own_name = any(loose(each.name) == loose(name) for each in columns)
    return loose(name) in map(loose, [column.name] if is_own_name else column.aliases)


def by_name(columns: Sequence[Column], chosen: Mapping[str, str]) -> Match:
    return partial(matched, columns=columns, chosen=chosen)


def header_row(sheet: Sheet, match: Match) -> int:
    """The row that names the most columns. Of two that name as many, the one with more different headings."""
    rows = sheet.rows[:HEADER_WITHIN]
    scores = [(len(match(row)), len(set(row) - {""})) for row in rows]
    if not any(named for named, _different in scores):
        return max(range(len(rows)), key=lambda row: (scores[row][1], -row), default=0)
    best = max(range(len(rows)), key=lambda row: (scores[row][0], -row))
    # A heading that is merged downward, or a title that is a column's name, has the real header below it.
    below = [row for row in range(best, min(best + 4, len(rows))) if scores[row][0] == scores[best][0]]
    return max(
        below, key=lambda row: (scores[row][1], row if scores[best][1] == 1 < len(rows[best]) else -row)
    )


def is_total(heading: str) -> bool:
    return bool(_TOTAL.fullmatch(key(heading)))


def extra_rows(sheet: Sheet, header: int) -> set[int]:
    """Repeats of the header, ruled lines and totals. A row called Total is one if it stands apart or adds up."""
    found, start = set[int](), header + 1
    for number in range(header + 1, len(sheet.rows)):
        row = sheet.rows[number]
        label = next((text for text in row if text[:1].isalpha()), "")
        if (
            (row == sheet.rows[header] and len(set(row)) > 1)
            or (not label and _RULE.fullmatch("".join(row)))
            or (
                is_total(label)
                and (not sheet.rows[number - 1] or _adds_up(sheet, row, header, start, number, found))
            )
        ):
            found.add(number)
            start = number + 1
    return found


def _adds_up(sheet: Sheet, row: Row, header: int, start: int, end: int, left_out: set[int]) -> bool:
    def value(text: str, decimal: str) -> float:
        with suppress(KeyError):
            return float(number_readings(text)[decimal])
        return 0.0

    filled = [place for place, text in enumerate(row) if text and not text[0].isalpha()]
    return any(row[place].startswith("#UNCALCULATED") for place in filled) or any(
        value(row[place], decimal)
        and abs(
            sum(value(sheet.cell(n, place), decimal) for n in range(first, end) if n not in left_out)
            / value(row[place], decimal)
            - 1
        )
        < 1e-3
        for first in (start, header + 1)
        for place in filled
        for decimal in ("point", "comma")
    )
