"""Moves a plan's Start forward, carrying over the state in which a schedule leaves the plant."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from datetime import timedelta

from planner_gui.plans.shop.edits.families import lapsed_products, with_families
from planner_gui.plans.shop.edits.floor import Floor
from planner_gui.plans.shop.edits.pinning import Cells, named, with_pins
from planner_gui.plans.shop.schema import SCHEMA
from planner_gui.plans.shop.schema.crews import NEEDS
from planner_gui.plans.shop.schema.lists import JOBS, MACHINES
from planner_gui.plans.shop.schema.moments import BASELINE, MAINTENANCE
from planner_gui.plans.shop.schema.routes import ROUTES
from planner_gui.plans.shop.views.timed import Timed
from planner_gui.sheets.book import Book, Sheet, key
from planner_gui.sheets.cells import DUE, MOMENT, read_number
from planner_gui.sheets.clock import number_text
from planner_gui.sheets.edits import completed, setting, with_setting, without_rows
from solvers.shop.calendar import EPS
from solvers.shop.rules.station import Visit
from solvers.shop.schedule import AT


def new_day(timed: Timed, book: Book, moment: float) -> Book:
    """`book` is the one that the schedule was made for."""
    return _NewDay(timed, moment).applied(book)


class _NewDay:
    def __init__(self, timed: Timed, moment: float) -> None:
        self.timed, self.plant, self.moment, old = timed, timed.plant, moment, timed.clock
        self.clock = replace(
            old, start=old.start and old.start + timedelta(seconds=round(moment * old.seconds))
        )
        self.floor = Floor(timed, moment)
        self.begun = self.floor.begun

    def applied(self, book: Book) -> Book:
        book = self._with_moments_moved(book)
        if self.clock.start:
            book = with_setting(book, SCHEMA, "Start", self.clock.text(0.0))
        if setting(book, "Now") and self.plant.now <= self.moment:
            book = with_setting(book, SCHEMA, "Now", "")
        if setting(book, "Frozen until") and self.plant.frozen_until <= self.moment:
            book = with_setting(book, SCHEMA, "Frozen until", "")
        book = self._without_done_in_baseline(book)
        pins = {named(self.timed, visit): self._pin(visit) for visits in self.begun for visit in visits}
        return self._without_finished(self._with_services(self._with_setups_in_place(with_pins(book, pins))))

    def _text(self, moment: float) -> str:
        return self.clock.text(moment - self.moment)

    def _pin(self, visit: Visit) -> Cells:
        machine = self.plant.machines[visit.machine]
        if visit.end <= self.moment + EPS:
            start, end = (
                round((at - self.moment) * self.clock.seconds) / self.clock.seconds
                for at in (visit.start, visit.end)
            )
            return {
                "Machine": machine.name,
                "Start": self.clock.text(min(start, -1 / self.clock.seconds)),
                "End": self.clock.text(end),
            }
        return {
            "Machine": machine.name,
            "Start": self._text(self.floor.resumes(visit)),
            "Left": number_text(self.floor.left(visit)),
        }

    def _with_moments_moved(self, book: Book) -> Book:
        """Dates stay as they are, but numbers count from Start."""

        def moved(text: str) -> str:
            numbers = [(part, read_number(part.strip())) for part in text.split("~")]
            return "~".join(
                part if number is None else number_text(number - self.moment) for part, number in numbers
            )

        for column in SCHEMA.settings:
            if column.kind is MOMENT and (text := setting(book, column.name)):
                book = with_setting(book, SCHEMA, column.name, moved(text))
        for layout in SCHEMA.sheets:
            sheet = book.sheet(layout.name)
            places = [
                place
                for c in layout.columns
                if c.kind in (MOMENT, DUE) and (place := layout.places(sheet).get(c.name)) is not None
            ]
            if cells := {
                (row, place): moved(text)
                for place in places
                for row, text in enumerate(sheet.column(place), 1)
                if text
            }:
                book = book.with_sheet(sheet.with_cells(cells))
        return book

    def _without_done_in_baseline(self, book: Book) -> Book:
        ended = (visit for visits in self.begun for visit in visits if visit.end <= self.moment + EPS)
        done = {tuple(map(key, self.timed.operation(visit))) for visit in ended}
        listed = zip(*(map(key, BASELINE.cells(book, name)) for name in ("Job", "Step")), strict=True)
        rows = [row for row, operation in enumerate(listed, 1) if operation in done]
        return book.with_sheet(book.sheet(BASELINE.name).without(rows)) if rows else book

    def _with_setups_in_place(self, book: Book) -> Book:
        families, steps = {}, {}
        for machine, visits in zip(self.plant.machines, self.begun, strict=True):
            if visits:
                job, step = self.plant.jobs[visits[-1].job], self.timed.step(visits[-1])
                # A route that is one job's own has no other job to save a setup for.
                is_shared = (
                    step.kind and key(job.route) != key(job.name) and self.timed.option(visits[-1]).setup
                )
                steps[key(machine.name)] = AT.join(step.kind) if step.kind and is_shared else ""
                if machine.setups is not None:
                    families[key(machine.name)] = job.family or job.name
        return _with_machine_cells(_with_machine_cells(book, "Last family", families), "Last step", steps)

    def _with_services(self, book: Book) -> Book:
        """A usage row for several machines becomes one for each. What is left of a service becomes a fixed stop."""
        sheet = completed(book, SCHEMA, MAINTENANCE.name)
        places, replacements, extra = MAINTENANCE.places(sheet), dict[int, list[Sequence[str]]](), []

        def changed(cells: Sequence[str], **texts: str) -> Sequence[str]:
            return (
                Sheet("", (tuple(cells),))
                .with_cells({(0, places[name]): text for name, text in texts.items()})
                .header
            )

        for index, (machine, rows) in enumerate(zip(self.plant.machines, self.timed.usage_rows, strict=True)):
            for number, row in enumerate(rows):
                used = number_text(self.floor.used(index, number))
                replacements.setdefault(row, []).append(
                    changed(sheet.rows[row], Machine=machine.name, Used=used)
                )
            if (left := self.floor.serviced_until[index] - self.moment) > 0:
                extra.append(
                    changed(
                        (),
                        Machine=machine.name,
                        Kind="fixed",
                        Start=self.clock.text(0.0),
                        Duration=number_text(left),
                    )
                )
        kept = [each for row, cells in enumerate(sheet.rows) for each in replacements.get(row, [cells])]
        return book.with_sheet(Sheet.of(sheet.name, [*kept, *extra])) if replacements else book

    def _without_finished(self, book: Book) -> Book:
        """A job stays while its Wait runs, or that of a link to it. Names that other sheets need go to Families."""
        needed = [*self.timed.likely.completions]
        for link in (link for job in self.plant.jobs for link in job.after):
            needed[link.job] = max(needed[link.job], self.timed.likely.completions[link.job] + link.wait)
        # Pins are written to the second, so less than that is no wait.
        slack = self.moment + 1 / self.clock.seconds
        finished = {
            key(job.name)
            for job, route, until in zip(self.plant.jobs, self.timed.likely.by_job, needed, strict=True)
            if route[-1].end <= self.moment + EPS and until < slack
        }
        before, lasts = SCHEMA.names(book), set(map(key, MACHINES.cells(book, "Last family")))

        def rows_of(names: set[str]) -> set[int]:
            return {row for row, name in enumerate(JOBS.cells(book, "Job"), 1) if key(name) in names}

        book = without_rows(book, SCHEMA, book.sheet(JOBS.name), rows_of(finished - lasts))
        for layout in (each for each in SCHEMA.sheets if each.dependent):
            columns = [layout.cells(book, column.name) for column in layout.columns if "job" in column.refers]
            names = enumerate(zip(*columns, strict=True), 1)
            shared = {*before["product"], *before["family"]} if layout in (ROUTES, NEEDS) else set()
            gone = (finished & lasts) - shared
            if rows := {row for row, texts in names if not gone.isdisjoint(map(key, texts))}:
                book = book.with_sheet(book.sheet(layout.name).without(rows))
        book = book.with_sheet(book.sheet(JOBS.name).without(rows_of(finished & lasts)))
        families = before["family"] | {name: before["job"][name] for name in finished & lasts}
        return with_families(book, families | lapsed_products(before["product"], book))


def _with_machine_cells(book: Book, column: str, texts: Mapping[str, str]) -> Book:
    """`texts` are by the key of the machine's name."""
    sheet = book.sheet(MACHINES.name)
    place, names = MACHINES.places(sheet).get(column, sheet.width), map(key, MACHINES.cells(book, "Machine"))
    cells = {
        (row, place): texts[name]
        for row, name in enumerate(names, 1)
        if name in texts and texts[name] != sheet.cell(row, place)
    }
    heading = {(0, place): sheet.cell(0, place) or column}
    return book.with_sheet(sheet.with_cells(heading | cells)) if cells else book
