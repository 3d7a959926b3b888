"""Finding a table in a sheet: its header row, what its columns are, and the rows that are no data."""

import re
from collections.abc import Mapping, Sequence
from contextlib import suppress

from planner_gui.importing.tables.spellings import number_readings
from planner_gui.importing.tables.units import split_heading
from planner_gui.sheets.book import Row, Sheet, key
from planner_gui.sheets.schema import Column

HEADER_WITHIN = 50
_TOTAL = re.compile(r"(grand|sub)?totals?:?|(gesamt)?summe:?|sum:?|gesamt:?|جمع(کل)?|合计|总计")


def loose(name: str) -> str:
    """As `key`, and without punctuation."""
    return re.sub(r"[\W_]", "", key(name).replace("#", "no"))


def matched(header: Row, columns: Sequence[Column], chosen: Mapping[str, str]) -> dict[str, int]:
    """Each column's place. What the planner has `chosen` counts first, then a column's own name, then its synonyms.

    `chosen` has their heading for our name. A blank one leaves the column out.
    """
    spellings = [
        (loose(heading), loose(split_heading(heading)[0])) if heading and heading[0] != "#" else ("", "")
        for heading in header
    ]
    places: dict[str, int] = {}

    def claim(column: Column, name: str) -> None:
        for form in (0, 1):
            free = (
                p
                for p, each in enumerate(spellings)
                if name and each[form] == loose(name) and p not in places.values()
            )
            if column.name not in places and (place := next(free, None)) is not None:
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


def header_row(sheet: Sheet, columns: Sequence[Column], chosen: Mapping[str, str]) -> int:
    """The row that names the most columns. Of two that name as many, the one with more different headings."""
    rows = sheet.rows[:HEADER_WITHIN]
    scores = [(len(matched(row, columns, chosen)), len(set(row) - {""})) for row in rows]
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


def extra_rows(sheet: Sheet, header: int) -> list[int]:
    """Repeats of the header, and totals. A row called Total is one if it stands apart or adds up."""
    found, start = list[int](), header + 1
    for number in range(header + 1, len(sheet.rows)):
        row = sheet.rows[number]
        label = next((text for text in row if text[:1].isalpha()), "")
        if (row == sheet.rows[header] and len(set(row)) > 1) or (
            is_total(label)
            and (not sheet.rows[number - 1] or _adds_up(sheet, row, header, start, number, found))
        ):
            found.append(number)
            start = number + 1
    return found


def _adds_up(sheet: Sheet, row: Row, header: int, start: int, end: int, left_out: list[int]) -> bool:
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
        for place in filled
        for first in {header + 1, start}
        for decimal in ("point", "comma")
    )
