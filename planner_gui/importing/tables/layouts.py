"""A source's sheet read as one of a plan's sheets: plain, settings, or a matrix in wide or long form."""

from collections.abc import Mapping, Sequence

from planner_gui.importing.tables.findings import Findings
from planner_gui.importing.tables.headers import by_name, header_row, is_total, matched
from planner_gui.importing.tables.table import Origin, Table
from planner_gui.importing.tables.units import split_heading
from planner_gui.sheets.book import Sheet, key
from planner_gui.sheets.cells import YES_NO
from planner_gui.sheets.problems import Severity
from planner_gui.sheets.schema import SETTINGS, Column, Layout, Matrix, Names, Schema, resolve
from planner_gui.words import _


def roles(layout: Layout) -> Sequence[Column]:
    """What a column of the file can be. The last two of a matrix are for its long form."""
    return (*layout.columns, layout.matrix.heading, layout.matrix.cell) if layout.matrix else layout.columns


def read_as(
    sheet: Sheet, layout: Layout, schema: Schema, names: Names, chosen: Mapping[str, str], findings: Findings
) -> tuple[Sheet, Origin, Table]:
    is_long = layout.matrix and _is_long(sheet, layout, layout.matrix, names, chosen)
    columns = roles(layout) if is_long else layout.columns
    table = Table(sheet, by_name(columns, chosen), findings)
    if layout.matrix and not is_long and not table.places:
        _name_the_corner(table, layout, names)
    table.read_columns(columns)
    if layout is SETTINGS:
        _read_settings(table, schema)
    elif layout.matrix and is_long:
        return *_widened(table, layout, layout.matrix), table
    elif layout.matrix:
        _read_matrix(table, layout.matrix, names)
    return table.sheet(layout.name), table.origin, table


def _is_long(sheet: Sheet, layout: Layout, matrix: Matrix, names: Names, chosen: Mapping[str, str]) -> bool:
    header = sheet.rows[header_row(sheet, by_name(roles(layout), chosen))] if sheet.rows else ()
    places = matched(header, roles(layout), chosen)
    if matrix.heading.name not in places or resolve(
        matrix.heading, names, header[places[matrix.heading.name]]
    ):
        return False
    is_wide = any(resolve(matrix.heading, names, heading) for heading in header)
    return matrix.cell.name in places or (matrix.cell.kind is YES_NO and not is_wide)


def _name_the_corner(table: Table, layout: Layout, names: Names) -> None:
    """A matrix often has nothing, or anything, over the names of its rows."""
    first = next((place for place, cells in enumerate(zip(*table.rows, strict=True)) if any(cells)), None)
    if (
        first is not None
        and len(layout.columns) == 1
        and any(resolve(layout.columns[0], names, row[first]) for row in table.rows[1:])
    ):
        table.rows[0][first] = layout.columns[0].name
        table.theirs, table.places = tuple(table.rows[0]), {layout.columns[0].name: first}


def _read_settings(table: Table, schema: Schema) -> None:
    if len(table.places) < len(SETTINGS.columns):
        return
    names, value = tuple(table.cell(row, "Setting") for row in range(len(table.rows))), table.places["Value"]
    rows = matched(names, schema.settings, {})
    table.findings.has_dates |= "Start" in rows and bool(table.cell(rows["Start"], "Value"))
    for name, row in rows.items():
        setting = schema.setting(name)
        assert setting
        table.read_cells(setting, [value], [row])
        if key(names[row]) != key(name):
            table.rows[row][table.places["Setting"]] = name
            table.convert(setting, value, split_heading(names[row])[1], [row])


def _read_matrix(table: Table, matrix: Matrix, names: Names) -> None:
    units = {}
    for place, heading in enumerate(table.rows[0]):
        name, unit = split_heading(heading)
        if place in table.places.values() or not heading:
            continue
        if resolve(matrix.heading, names, heading):
            units[place] = ""
        elif resolve(matrix.heading, names, name):
            table.rows[0][place], units[place] = name, unit
        elif is_total(name):
            table.rows[0][place] = f"# {heading}"
    if units:
        table.read_cells(matrix.cell, [*units])
    corner = next((split_heading(table.theirs[place])[1] for place in table.places.values()), "")
    for place, unit in units.items():
        table.convert(matrix.cell, place, unit or corner)


def _widened(table: Table, layout: Layout, matrix: Matrix) -> tuple[Sheet, Origin]:
    """With no column of values, a row is a tick. A sheet with no Machine column holds for all."""
    rows, columns = dict[tuple[str, ...], int](), dict[str, int]()
    cells = {(0, place): column.name for place, column in enumerate(layout.columns)}
    origins: dict[tuple[int, int], tuple[int, int]] = {}

    def put(at: tuple[int, int], text: str, row: int, column: Column) -> None:
        cells.setdefault(at, text)
        origins.setdefault(at, (row, table.places.get(column.name, 0)))

    for number in (number for number in range(1, len(table.rows)) if any(table.rows[number])):
        names = [
            table.cell(number, c.name) if c.name in table.places else "".join(c.words[-1:])
            for c in layout.columns
        ]
        heading = table.cell(number, matrix.heading.name)
        value = table.cell(number, matrix.cell.name) if matrix.cell.name in table.places else "x"
        row = rows.setdefault(tuple(map(key, names)), len(rows) + 1)
        place = columns.setdefault(key(heading), len(layout.columns) + len(columns))
        for index, (name, column) in enumerate(zip(names, layout.columns, strict=True)):
            put((row, index), name, number, column)
        put((0, place), heading, number, matrix.heading)
        if value:
            put((row, place), value, number, matrix.cell)
        if value and cells[row, place] != value:
            message = _("Row {} gives {} for the same {}. Delete one of the two.")
            earlier = table.numbers[origins[row, place][0]] + 1
            table.say(
                number,
                table.places[matrix.cell.name],
                message.format(earlier, cells[row, place], ", ".join([*names, heading])),
            )
    table.say(
        0, 0, _("This list was turned into a table. Any other columns of it were left out."), Severity.NOTE
    )

    def origin(row: int, column: int) -> tuple[str, int, int]:
        return table.origin(*origins.get((row, column)) or origins.get((row, 0), (0, 0)))

    return Sheet(layout.name).with_cells({at: f"{text}" for at, text in cells.items()}), origin
