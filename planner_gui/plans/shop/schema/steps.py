"""A step has a name only within its route, so a new one is carried into the other sheets job by job."""

from planner_gui.plans.shop.schema.crews import NEEDS
from planner_gui.plans.shop.schema.lists import JOBS, MACHINES, STAGES
from planner_gui.plans.shop.schema.matrices import TIMES
from planner_gui.plans.shop.schema.moments import BASELINE, PINS
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.schema import Layout
from solvers.shop.schedule import AT

_NAMING_STEPS = (BASELINE, PINS, LINKS)


def with_step_renamed(before: Book, book: Book, sheet: str, column: str, row: int) -> Book:
    """Once no row has the old name. A job with times in Times has its stages for steps."""
    if (sheet, column) not in ((ROUTES.name, "Step"), (STAGES.name, "Stage")):
        return book
    layout = ROUTES if sheet == ROUTES.name else STAGES
    old, new = (layout.cells(each, column)[row - 1] for each in (before, book))
    routes, steps = _keys(book, layout, "Product"), _keys(book, layout, column)
    if (route := routes[row - 1], key(old)) in zip(routes, steps, strict=True):
        return book
    owners = _owners(book, route)
    for other in _NAMING_STEPS:
        pairs = [*zip(_keys(book, other, "Job"), _keys(book, other, "Step"), strict=True)]
        renamed = owners - {job for job, step in pairs if step == key(new)}
        book = _with(book, other, "Step", [job in renamed and step == key(old) for job, step in pairs], new)
    book = _with_needs_renamed(book, owners, old, new)
    product = layout.cells(book, "Product")[row - 1]
    in_place = [each == key(product + AT + old) for each in _keys(book, MACHINES, "Last step")]
    return _with(book, MACHINES, "Last step", in_place, product + AT + new)


def _with_needs_renamed(book: Book, owners: set[str], old: str, new: str) -> Book:
    """A row that is for other routes too keeps its Step."""
    pairs = zip(_keys(book, NEEDS, "Job"), _keys(book, NEEDS, "Step"), strict=True)
    return _with(book, NEEDS, "Step", [job in owners and step == key(old) for job, step in pairs], new)


def _owners(book: Book, route: str) -> set[str]:
    """The jobs that follow a route, or for a blank one the stages; and the products and families of only such jobs."""
    routed, timed = {*_keys(book, ROUTES, "Product")}, {*_keys(book, TIMES, "Job")}
    own, others = set[str](), set[str]()
    for names in zip(*(_keys(book, JOBS, column) for column in ("Job", "Product", "Family")), strict=True):
        is_timed = any(name and name in timed for name in names[::2])
        followed = "" if is_timed else next((name for name in names if name and name in routed), "")
        (own if followed == route else others).update(names, ["", "*"])
    return (own - others) | ({route} - {""})


def _keys(book: Book, layout: Layout, column: str) -> list[str]:
    return [*map(key, layout.cells(book, column))]


def _with(book: Book, layout: Layout, column: str, chosen: list[bool], text: str) -> Book:
    if not any(chosen):
        return book
    sheet = book.sheet(layout.name)
    place = layout.places(sheet)[column]
    return book.with_sheet(
        sheet.with_cells({(row, place): text for row, is_so in enumerate(chosen, 1) if is_so})
    )
