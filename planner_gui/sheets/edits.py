"""Changes to a book that reach beyond the cell that was typed in."""

from collections.abc import Iterator, Mapping

from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.cells import LIST, split_list
from planner_gui.sheets.schema import SETTINGS, Column, Names, Schema, resolve

Cells = Mapping[tuple[int, int], str]


def completed(book: Book, schema: Schema, name: str) -> Sheet:
    """A sheet with all that the planner might want to fill in: every column, every setting, every machine."""
    layout, sheet = schema.layout(name), book.sheet(name)
    places = layout.places(sheet)
    columns = [column.name for column in layout.columns if column.name not in places]
    rows: list[str] = []
    if layout is SETTINGS:
        given = sheet.column(places["Setting"]) if "Setting" in places else []
        rows = [setting.name for setting in schema.settings if not any(map(setting.is_called, given))]
    elif layout.matrix:
        rows, headings = layout.matrix.suggest(book, schema.names(book))
        present = {key(heading) for heading in sheet.header}
        columns += [heading for heading in headings if key(heading) not in present]
    if columns:
        sheet = sheet.with_cells({(0, sheet.width + index): heading for index, heading in enumerate(columns)})
    if rows:
        first = layout.places(sheet)[layout.columns[0].name]
        present = set(map(key, sheet.column(first)))
        rows = [row for row in rows if key(row) not in present]
        sheet = sheet.with_cells({(len(sheet.rows) + index, first): row for index, row in enumerate(rows)})
    return sheet


def setting(book: Book, name: str) -> str:
    sheet = book.sheet(SETTINGS.name)
    row = _setting_row(sheet, name)
    places = SETTINGS.places(sheet)
    return sheet.cell(row, places["Value"]) if row and "Value" in places else ""


def with_setting(book: Book, schema: Schema, name: str, value: str) -> Book:
    sheet = completed(book, schema, SETTINGS.name)
    return book.with_sheet(
        sheet.with_cells({(_setting_row(sheet, name), SETTINGS.places(sheet)["Value"]): value})
    )


def with_typed(book: Book, schema: Schema, sheet: Sheet, row: int, place: int, text: str) -> Book:
    """Type into one cell. If that renames something, the new name follows into every sheet."""
    layout, names, old = schema.of(book).layout(sheet.name), schema.names(book), sheet.cell(row, place)
    before, book = book, book.with_sheet(sheet.with_cells({(row, place): text}))
    column = layout.column(sheet.cell(0, place))
    if not (row and column and old and text):
        return book
    book = schema.followed(before, book, layout.name, column.name, row)
    if not (domain := column.defines):
        return book
    if column.kind is LIST:
        gone, come = (
            [n for n in split_list(a) if key(n) not in map(key, split_list(b))]
            for a, b in ((old, text), (text, old))
        )
        if not len(gone) == len(come) == 1:
            return book
        (old,), (text,) = gone, come
    if key(text) != key(old):
        if column.name in layout.unique:
            is_other = key(old) in map(key, layout.cells(book, column.name))
        else:
            # Rows may be waiting under the new name, as a route does for its product's next order.
            waiting = mentioned(before, schema, {**names, domain: {key(text): text}}, domain, {key(text)})
            is_other = bool(waiting) or key(old) in schema.names(book)[domain]
        if is_other or key(text) in names[domain]:
            return book
    for other, mentions in _mentions(book, schema, names, domain, {key(old)}):
        cells = {
            at: _relisted(other.cell(*at), old, text) if listed else text for at, listed in mentions.items()
        }
        book = book.with_sheet(other.with_cells(cells))
    return book


def without_rows(book: Book, schema: Schema, sheet: Sheet, rows: set[int]) -> Book:
    """Delete rows. What they defined takes its rows and columns in other sheets with it."""
    layout, names = schema.layout(sheet.name), schema.names(book)
    book = book.with_sheet(sheet.without(rows))
    left = schema.names(book)
    for domain in [
        column.defines for column in layout.columns if column.defines and column.name in layout.unique
    ]:
        book = without_mentions(book, schema, names, domain, names[domain].keys() - left[domain].keys())
    return book


def without_mentions(book: Book, schema: Schema, names: Names, domain: str, keys: set[str]) -> Book:
    """Delete the rows and columns that depend on these names, unless a name now means something else there."""
    left = {**schema.names(book), domain: {}}
    for other, mentions in _mentions(book, schema, names, domain, keys):
        if (layout := schema.layout(other.name)).matrix or layout.dependent:
            columns = {place: layout.column(name) for name, place in layout.places(other).items()}
            rows = {
                row
                for row, place in mentions
                if row
                and (column := columns.get(place))
                and not column.outlives
                and not (column.required and resolve(column, left, other.cell(row, place)))
            }
            book = book.with_sheet(other.without(rows, {place for row, place in mentions if not row}))
    return book


def mentioned(book: Book, schema: Schema, names: Names, domain: str, keys: set[str]) -> set[str]:
    """Those of the keys that some cell refers to."""
    return {
        key(sheet.cell(*at))
        for sheet, mentions in _mentions(book, schema, names, domain, keys)
        for at in mentions
    }


def _mentions(
    book: Book, schema: Schema, names: Names, domain: str, keys: set[str]
) -> Iterator[tuple[Sheet, dict[tuple[int, int], bool]]]:
    """By sheet, the cells that refer to these names, and whether each holds a list."""

    def refers(column: Column, text: str) -> bool:
        parts = split_list(text) if column.kind is LIST else [text]
        return any(key(p) in keys and (resolve(column, names, p) or ("",))[0] == domain for p in parts)

    def within(sheet: Sheet, column: Column | None, place: int) -> dict[tuple[int, int], bool]:
        if not column or domain not in column.refers:
            return {}
        cells = enumerate(sheet.column(place), 1)
        return {(row, place): column.kind is LIST for row, text in cells if refers(column, text)}

    for layout in schema.sheets if keys else ():
        sheet, found = book.sheet(layout.name), dict[tuple[int, int], bool]()
        for name, place in layout.places(sheet).items():
            found |= within(sheet, layout.column(name), place)
        for place in layout.matrix_places(sheet):
            assert layout.matrix
            if refers(layout.matrix.heading, sheet.header[place]):
                found[0, place] = False
            found |= within(sheet, layout.matrix.cell, place)
        if found:
            yield sheet, found


def _relisted(text: str, old: str, new: str) -> str:
    return ", ".join(new if key(name) == key(old) else name for name in split_list(text))


def _setting_row(sheet: Sheet, name: str) -> int:
    names = sheet.column(place) if (place := SETTINGS.places(sheet).get("Setting")) is not None else []
    return next((row for row, each in enumerate(names, 1) if key(each) == key(name)), 0)
