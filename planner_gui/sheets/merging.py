"""One sheet updated from another, by the names of its rows and columns."""

from dataclasses import dataclass, field
from itertools import zip_longest

from planner_gui.sheets.book import Sheet, key, trimmed
from planner_gui.sheets.schema import Layout


def keyed_rows(sheet: Sheet, layout: Layout) -> dict[tuple[str, ...], int]:
    places = [layout.places(sheet).get(name, sheet.width) for name in layout.unique]
    return {
        tuple(key(sheet.cell(row, place)) for place in places): row
        for row in range(1, len(sheet.rows))
        if sheet.rows[row]
    }


def updated(old: Sheet, new: Sheet, layout: Layout) -> Sheet:
    """The new sheet's columns count, blanks too. Other rows and columns stay. Rows that have no name are added."""
    if len(old.rows) < 2:
        return Sheet(old.name, new.rows)
    header = [*old.header, *[""] * (old.width - len(old.header))]
    known = {key(heading): place for place, heading in enumerate(header) if heading}
    for heading in filter(None, new.header):
        if known.setdefault(key(heading), len(header)) == len(header):
            header.append(heading)
    places = [(place, known[key(heading)]) for place, heading in enumerate(new.header) if heading]
    rows = [header, *([*row, *[""] * (len(header) - len(row))] for row in old.rows[1:])]
    before = keyed_rows(old, layout)
    present, names = set(old.rows), [layout.places(new).get(name, new.width) for name in layout.unique]
    by_turn, added = layout.ordered and not layout.unique, list[list[str]]()
    for number in (number for number in range(1, len(new.rows)) if new.rows[number]):
        # A name that comes twice is added the second time, for checking to find.
        target = before.pop(tuple(key(new.cell(number, place)) for place in names), 0) if layout.unique else 0
        cells = rows[target] if target else [""] * len(header)
        for source, place in places:
            cells[place] = new.cell(number, source)
        if not target and (layout.unique or by_turn or trimmed(cells) not in present):
            added.append(cells)
    # Where later rows win, one that comes again has to come last.
    again = {*map(trimmed, added)} if by_turn else set()
    return Sheet.of(old.name, [*(row for row in rows if trimmed(row) not in again), *added])


@dataclass
class Edits:
    """The planner's own changes to imported cells, each named by its sheet, row and column."""

    kept: list[str] = field(default_factory=list)
    replaced: list[str] = field(default_factory=list)


def reconciled(mine: Sheet, last: Sheet, new: Sheet, *, layout: Layout, edits: Edits) -> Sheet:
    """`mine` with what has changed in a file from `last` to `new`. Where both have changed a cell, the file wins."""
    theirs = [*dict.fromkeys(map(key, filter(None, (*new.header, *last.header))))]
    named = [column.name for column in layout.columns[:1] if column.defines and column.required]
    naming = [*map(key, layout.unique or named)] or theirs
    before, after = _records(last, naming), _records(new, naming)
    header = [*mine.header, *[""] * (mine.width - len(mine.header))]
    header += [heading for heading in new.header if key(heading) not in map(key, mine.header)]
    places = {key(heading): place for place, heading in reversed([*enumerate(header)])}
    rows, seen = [header], set[tuple[str, ...]]()
    for row in mine.rows[1:]:
        cells = [*row, *[""] * (len(header) - len(row))]
        seen.add(name := tuple(key(cells[places[each]]) if each in places else "" for each in naming))
        was, now = before.get(name), after.get(name)
        for column in (column for column in theirs if now and column in places and column not in naming):
            place, text, old = places[column], (now or {}).get(column, ""), (was or {}).get(column, "")
            if was and cells[place] not in (old, text):
                about = f"{mine.name} {' '.join(filter(None, map(was.get, naming)))}: {header[place]}"
                (edits.kept if old == text else edits.replaced).append(about)
            if (was and old != text) or (not was and column in (now or {})):
                cells[place] = text
        if now or not was:
            rows.append(cells)
    added = (now for name, now in after.items() if name not in seen and name not in before)
    columns = [*map(key, header)]
    return Sheet.of(mine.name, [*rows, *([now.get(column, "") for column in columns] for now in added)])


def _records(sheet: Sheet, naming: list[str]) -> dict[tuple[str, ...], dict[str, str]]:
    """Each row by the keys of its headings, under the keys of the cells that name it."""
    columns = [*map(key, sheet.header)]
    records = (dict(zip_longest(columns, row[: len(columns)], fillvalue="")) for row in sheet.rows[1:] if row)
    return {tuple(key(record.get(each, "")) for each in naming): record for record in records}
