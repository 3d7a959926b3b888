"""Keeps a family known when its last job goes, so that its rows in other sheets stay valid."""

from collections.abc import Mapping

from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.lists import FAMILIES, JOBS
from planner_gui.plans.shop.schema.routes import ROUTES
from planner_gui.sheets.book import Book, key
from planner_gui.sheets.edits import completed, mentioned


def with_families(book: Book, families: Mapping[str, str]) -> Book:
    """`families` has names by their keys."""
    names = SCHEMA.names(book)
    missing = {
        each: name
        for each, name in families.items()
        if each not in names["family"] and each not in names["job"]
    }
    needed = mentioned(book, SCHEMA, names | {"family": missing}, "family", set(missing))
    if not (lost := [name for each, name in missing.items() if each in needed]):
        return book
    sheet = completed(book, SCHEMA, FAMILIES.name)
    place = FAMILIES.places(sheet)["Family"]
    return book.with_sheet(
        sheet.with_cells({(len(sheet.rows) + n, place): name for n, name in enumerate(lost)})
    )


def with_old_families(old: Book, new: Book) -> Book:
    names = SCHEMA.names(old)
    return with_families(new, names["family"] | lapsed_products(names["product"], new))


def lapsed_products(products: Mapping[str, str], book: Book) -> dict[str, str]:
    """Those with neither a job nor a route. Needs may still name them, and Families can keep any name known."""
    known = {*map(key, JOBS.cells(book, "Product")), *map(key, ROUTES.cells(book, "Product"))}
    return {each: name for each, name in products.items() if each not in known}
