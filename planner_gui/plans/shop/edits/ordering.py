"""A new order, written like the earlier orders of its product."""

import re
from collections import Counter
from statistics import median_low

from planner_gui.plans.days import Order
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.lists import JOBS
from planner_gui.plans.shop.schema.matrices import TIMES
from planner_gui.plans.shop.schema.routes import LINKS, ROUTES
from planner_gui.plans.shop.views.timed import Extras
from planner_gui.sheets.book import Book, Sheet, key, natural
from planner_gui.sheets.clock import DayEnd, number_text
from planner_gui.sheets.problems import nearest
from planner_gui.words import _, listed
from solvers.shop import Plant


def products(plant: Plant, extras: Extras, book: Book) -> dict[str, Order]:
    """Whatever has times or a route, and each product of Jobs."""
    names = [*ROUTES.cells(book, "Product"), *TIMES.cells(book, "Job"), *JOBS.cells(book, "Product")]
    job, orders = _next_name(plant), _orders(plant, book)
    return {
        name: Order(
            job, name, median_low([extras.quantities[each] for each in orders.get(key(name), [])] or [1])
        )
        for name in sorted({key(name): name for name in names if name}.values(), key=natural)
    }


def with_order(plant: Plant, extras: Extras, book: Book, order: Order, due: float | None) -> Book:
    known = {key(name): name for name in products(plant, extras, book)}
    if not (product := known.get(key(order.product))):
        meant = nearest(order.product, known.values(), 0.6)
        advice = (
            _("Did you mean “{}”?").format(meant)
            if meant
            else _("Choose from: {}.").format(listed([*known.values()], 12))
        )
        raise ValueError(f"{_('“{}” has no route and no times.').format(order.product)} {advice}")
    names = SCHEMA.names(book)
    if not order.job or any(key(order.job) in names[domain] for domain in ("job", "product", "family")):
        raise ValueError(_("The order needs a name that no job, product or family has."))
    model, own = (
        _model(plant, book, product),
        {*map(key, [*ROUTES.cells(book, "Product"), *TIMES.cells(book, "Job")])},
    )
    cells = {"Job": order.job, "Quantity": number_text(order.quantity)}
    if model is None:
        cells["Family" if key(product) in map(key, TIMES.cells(book, "Job")) else "Product"] = product
    else:
        job = plant.jobs[model]
        row = [*map(key, JOBS.cells(book, "Job"))].index(key(job.name))
        cells |= {name: JOBS.cells(book, name)[row] for name in ("Product", "Family", "Deterioration")}
        if key(job.family) == key(product) != key(cells["Product"]):
            cells["Product"] = ""
        elif key(job.name) == key(product) or key(product) not in own:
            book = _with_own_rows(book, job.name, order.job)
    if order.release > plant.now:
        cells["Release"] = extras.clock.text(order.release)
    if due is not None:
        day = extras.clock.due(due)
        cells["Due"] = day.day_ended.isoformat() if isinstance(day, DayEnd) else extras.clock.text(due)
    return book.with_sheet(_with_row(book.sheet(JOBS.name), cells))


def assumed(plant: Plant, book: Book, order: Order) -> str:
    if (model := _model(plant, book, order.product)) is None:
        return ""
    job, sentences = plant.jobs[model], []
    if job.family and key(job.family) != key(order.product):
        sentences.append(_("Its Family is {}, like that of {}.").format(job.family, job.name))
    if any(plant.jobs[each].after for each in _orders(plant, book)[key(order.product)]):
        sentences.append(
            _("Other orders of {} wait for components; its own are taken to be in stock.").format(
                order.product
            )
        )
    return " ".join(sentences)


def _orders(plant: Plant, book: Book) -> dict[str, list[int]]:
    """The jobs that go by each name: their own, their product's and their family's."""
    orders, numbers = dict[str, list[int]](), {key(name): n for name, n in plant.job_index.items()}
    for names in zip(
        *(map(key, JOBS.cells(book, name)) for name in ("Job", "Product", "Family")), strict=True
    ):
        for name in {*names} - {""} if names[0] else ():
            orders.setdefault(name, []).append(numbers[names[0]])
    return orders


def _model(plant: Plant, book: Book, product: str) -> int | None:
    """The product's last order in its most usual family."""
    orders, jobs = _orders(plant, book).get(key(product), []), plant.jobs
    families = Counter(jobs[each].family for each in orders)
    return max(orders, key=lambda each: (families[jobs[each].family], each), default=None)


def _next_name(plant: Plant) -> str:
    """The most usual stem of the jobs' names, with the next number."""
    parts = [found.groups() for job in plant.jobs if (found := re.fullmatch(r"(.*?)(\d+)", job.name))]
    stem = next(iter(Counter(stem for stem, _digits in parts).most_common(1)), (_("Order "),))[0]
    last = max((digits for own, digits in parts if own == stem), key=int, default="0")
    return f"{stem}{int(last) + 1:0{len(last)}}"


def _with_own_rows(book: Book, model: str, job: str) -> Book:
    """Copies the rows and columns that say how a job is made, but not where it is planned or what it waits for."""
    for layout in SCHEMA.sheets:
        if layout.name in (LINKS.name, "Pins", "Baseline") or not (layout.matrix or layout.dependent):
            continue
        sheet = old = book.sheet(layout.name)
        if layout.matrix and "job" in layout.matrix.heading.refers:
            for place in (p for p in layout.matrix_places(old) if key(old.header[p]) == key(model)):
                texts = enumerate([job, *sheet.column(place)])
                sheet = sheet.with_cells({(row, old.width): text for row, text in texts})
        places = [
            place
            for name, place in layout.places(old).items()
            if (c := layout.column(name)) and "job" in c.refers
        ]
        copies = [
            [job if place in places and key(text) == key(model) else text for place, text in enumerate(cells)]
            for row, cells in enumerate(sheet.rows)
            if row and any(key(sheet.cell(row, place)) == key(model) for place in places)
        ]
        if copies or sheet is not old:
            book = book.with_sheet(Sheet.of(sheet.name, [*sheet.rows, *copies]))
    return book


def _with_row(sheet: Sheet, texts: dict[str, str]) -> Sheet:
    row = len(sheet.rows)
    for name, text in texts.items():
        if text:
            place = JOBS.places(sheet).get(name, sheet.width)
            sheet = sheet.with_cells({(0, place): sheet.cell(0, place) or name, (row, place): text})
    return sheet
