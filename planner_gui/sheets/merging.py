"""One sheet updated from another, by the names of its rows and columns."""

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
    for number in (number for number in range(1, len(new.rows)) if new.rows[number]):
        # A name that comes twice is added the second time, for checking to find.
        target = before.pop(tuple(key(new.cell(number, place)) for place in names), 0) if layout.unique else 0
        cells = rows[target] if target else [""] * len(header)
        for source, place in places:
            cells[place] = new.cell(number, source)
        if not target and (layout.unique or trimmed(cells) not in present):
            rows.append(cells)
    return Sheet.of(old.name, rows)
