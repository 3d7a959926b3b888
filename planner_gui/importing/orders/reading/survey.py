"""A first look at a sheet as one part of an export: where its headings are, and which column is which."""

from collections.abc import Mapping
from functools import cache
from itertools import islice

from planner_gui.importing.orders.reading.parts import RUN_TIMES, Part
from planner_gui.importing.orders.vocabulary.headings import assigned, field_called
from planner_gui.importing.orders.vocabulary.values import identity
from planner_gui.importing.tables.headers import header_row
from planner_gui.sheets.book import Row, Sheet

SAMPLED = 50
UNIT_OF = {
    **{each.name: "Time unit" for each in RUN_TIMES},
    "Setup": "Setup unit",
    "Wait": "Wait unit",
    "Move time": "Move unit",
    "Lead time": "",
}
"""For each field that holds times, the one that holds their unit."""


class Survey:
    def __init__(self, sheet: Sheet, part: Part, chosen: Mapping[str, str]) -> None:
        self.sheet, self.part, self.chosen = sheet, part, chosen
        self.by_hand = {field_called(ours, part.fields) for ours in chosen}
        self.top = header_row(sheet, self.by_words)
        self.header = sheet.rows[self.top] if sheet.rows else ()
        self.sample = cache(self._sample)
        found = assigned(self.header, part.fields, chosen, self.sample)
        self.places, self.rivals, self.guessed = found.places, found.rivals, found.guessed

    def by_words(self, header: Row) -> dict[str, int]:
        return assigned(header, self.part.fields, self.chosen).places

    def has(self, *names: str) -> bool:
        """Whether it has any of these."""
        return any(name in self.places for name in names)

    @property
    def is_timed(self) -> bool:
        return self.has(*(each.name for each in RUN_TIMES))

    @property
    def free(self) -> list[int]:
        return [
            place
            for place, heading in enumerate(self.header)
            if heading and place not in self.places.values()
        ]

    def names_in(self, place: int) -> set[str]:
        return {*map(identity, {*self.sheet.column(place)[self.top :]})} - {""}

    def take(self, name: str, place: int) -> None:
        for other in [other for other, own in self.places.items() if own == place]:
            del self.places[other]
        self.places[name] = place
        self.rivals = {
            each: left for each, own in self.rivals.items() if (left := [p for p in own if p != place])
        }

    def guess(self, name: str, place: int) -> None:
        if name not in self.by_hand:
            self.take(name, place)
            self.guessed.add(name)

    def match(self, name: str, other: "Survey") -> None:
        """If the column for a field shares no name with that of the other sheet, take the one that shares most."""
        if name in self.by_hand or not other.has(name):
            return
        theirs = other.names_in(other.places[name])
        if self.has(name) and theirs & self.names_in(self.places[name]):
            return
        if shared := [
            (count, -place) for place in self.free if (count := len(theirs & self.names_in(place)))
        ]:
            self.guess(name, -max(shared)[1])

    def _sample(self, place: int) -> list[str]:
        rows = islice(self.sheet.rows, self.top + 1, None)
        return [*islice((row[place] for row in rows if place < len(row) and row[place]), SAMPLED)]
