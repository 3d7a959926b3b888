"""A newer export brought into a plan: what the file has changed is taken, and what the planner has changed stays."""

from collections.abc import Callable, Collection

from planner_gui.importing.orders.pins import with_pins_mended
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.crews import NEEDS
from planner_gui.plans.shop.schema.lists import ANY, JOBS, MACHINES
from planner_gui.plans.shop.schema.matrices import SETUPS, TIMES
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.edits import without_rows
from planner_gui.sheets.merging import Edits, reconciled
from planner_gui.sheets.schema import SETTINGS, Layout


def refreshed(old: Book, last: Book, new: Book, gone: Collection[str]) -> tuple[Book, Edits]:
    """`last` is what the last import gave, or empty if that is not known. `gone` are the keys of jobs to delete."""
    rows = {row for row, name in enumerate(_keys(old, JOBS, "Job"), 1) if name in gone}
    book = without_rows(old, SCHEMA, old.sheet(JOBS.name), rows) if rows else old
    book = _without_old_steps(_without_times(book, new), last, new)
    imported = {*_keys(last, ROUTES, "Product")}
    last, edits = _still_binding(last, book, new), Edits()
    for layout in SCHEMA.layouts:
        if new.find(layout.name) or (
            last.find(layout.name) and book.find(layout.name) and layout is not SETTINGS
        ):
            sheets = (each.sheet(layout.name) for each in (book, last, new))
            book = book.with_sheet(reconciled(*sheets, layout=layout, edits=edits))
    names = SCHEMA.names(book)
    owners = names["job"].keys() | names["product"].keys() | names["family"].keys()
    unused = imported - owners
    book = _without(book, ROUTES, ("Product",), lambda product: product in unused)
    return with_pins_mended(_in_the_files_order(book, new), old), edits


def _keys(book: Book, layout: Layout, column: str) -> list[str]:
    return [*map(key, layout.cells(book, column))]


def _rows(book: Book, layout: Layout, columns: tuple[str, ...]) -> list[tuple[str, ...]]:
    return [*zip(*(_keys(book, layout, column) for column in columns), strict=True)]


def _without(book: Book, layout: Layout, columns: tuple[str, ...], goes: Callable[..., bool]) -> Book:
    """Less the rows for whose keys in these columns `goes` holds."""
    rows = {row for row, keys in enumerate(_rows(book, layout, columns), 1) if goes(*keys)}
    return book.with_sheet(book.sheet(layout.name).without(rows)) if rows else book


def _without_times(book: Book, new: Book) -> Book:
    """The first release wrote an order list into Times and Setups, and those would win over its routes."""
    jobs, machines = {*_keys(new, JOBS, "Job")}, {*_keys(new, MACHINES, "Machine")}
    if jobs.isdisjoint(_keys(book, TIMES, "Job")) and (book.find(ROUTES.name) or not book.find(TIMES.name)):
        return book
    book = _without(book, TIMES, ("Job",), jobs.__contains__)
    if new.find(SETUPS.name) or any(ROUTES.cells(new, "Setup")):
        book = _without(
            book, SETUPS, ("Machine", "From"), lambda machine, name: machine in machines and name == ANY
        )
    emptied = {key(layout.name) for layout in (TIMES, SETUPS) if len(book.sheet(layout.name).rows) < 2}
    return Book(tuple(sheet for sheet in book.sheets if key(sheet.name) not in emptied))


def _without_old_steps(book: Book, last: Book, new: Book) -> Book:
    """A step that the file has dropped takes the planner's own alternatives with it.

    Where it is not known which rows are the planner's, the file's route replaces the plan's.
    """
    listed = {*_keys(new, ROUTES, "Product"), *_keys(new, JOBS, "Job")}
    rows, steps = {*_rows(new, ROUTES, ROUTES.unique)}, ("Product", "Step")
    dropped = {*_rows(last, ROUTES, steps)} - {*_rows(new, ROUTES, steps)}

    def goes(product: str, step: str, machine: str) -> bool:
        return product in listed and (
            (product, step) in dropped if last.sheets else (product, step, machine) not in rows
        )

    return _without(book, ROUTES, ROUTES.unique, goes)


def _still_binding(last: Book, book: Book, new: Book) -> Book:
    """A row of the last import that is missing now was deleted on purpose: by the planner, or in the file.

    That does not hold for the rows of an order that one of the two lacks, nor for names that other rows may need.
    """
    jobs = {*_keys(book, JOBS, "Job")} & {*_keys(new, JOBS, "Job")}
    owners = {*_keys(book, ROUTES, "Product")} & {*_keys(new, ROUTES, "Product"), *jobs}
    last = _without(last, ROUTES, ("Product",), lambda product: product not in owners)
    last = _without(last, LINKS, ("Job", "After"), lambda *both: not jobs.issuperset(both))
    mine, theirs = ({*_keys(each, JOBS, "Job"), *_keys(each, JOBS, "Product")} for each in (book, new))
    last = _without(last, NEEDS, ("Job",), (mine ^ theirs).__contains__)
    pools = {*_keys(new, MACHINES, "Stage"), *_keys(new, MACHINES, "Machine")} & {
        *_keys(new, ROUTES, "Machine")
    }
    for layout in (layout for layout in SCHEMA.layouts if layout.columns[0].defines or layout is SETUPS):
        first = layout.columns[0].name
        mine, theirs = {*_keys(book, layout, first)}, {*_keys(new, layout, first)}
        # A work centre that has fewer machines now loses the others.
        spare = {
            name
            for name, stage in _rows(last, layout, (first, "Stage"))
            if layout is MACHINES and stage in pools
        }
        binding = mine if layout is SETUPS else mine & (theirs | spare)
        last = _without(last, layout, (first,), lambda name, binding=binding: name not in binding)
    return _without(last, SETTINGS, ("Setting",), bool)


def _in_the_files_order(book: Book, new: Book) -> Book:
    """Each route's rows stand together. A step of the planner's own stays behind the one that it follows."""
    ranks = {step: rank for rank, step in enumerate(_rows(new, ROUTES, ("Product", "Step")))}
    sheet, places, latest = book.sheet(ROUTES.name), list[tuple[int, int]](), dict[str, tuple[int, int]]()
    for step in _rows(book, ROUTES, ("Product", "Step")):
        route, rank = latest.get(step[0], (len(latest), -1))
        latest[step[0]] = route, ranks.get(step, rank)
        places.append(latest[step[0]])
    rows = (row for _place, row in sorted(zip(places, sheet.rows[1:], strict=True), key=lambda each: each[0]))
    return book.with_sheet(Sheet(sheet.name, (sheet.header, *rows)))
