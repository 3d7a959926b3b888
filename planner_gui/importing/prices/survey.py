"""Which rows and columns of a sheet hold times and prices. It goes by the cells, as a list may have no headings."""

import re
from collections.abc import Callable, Mapping
from dataclasses import replace

from planner_gui.importing.prices.stamps import Stamp, stamps_in
from planner_gui.importing.tables.headers import HEADER_WITHIN, matched
from planner_gui.importing.tables.spellings import number_readings
from planner_gui.plans.shop.schema.tariff import TARIFF
from planner_gui.sheets.book import Row, Sheet, key
from planner_gui.sheets.problems import column_letters
from planner_gui.sheets.values import as_text, from_serial
from planner_gui.words import _

SAMPLE = 200
_HELP = {
    "Days": _("The date, where it has a column of its own."),
    "From": _("When the price begins, its whole period, or the number of its hour."),
    "To": _("When it ends."),
    "Price": _("Of a kWh or a MWh."),
    "CO2": _("What a kWh emits, in g or kg."),
}
COLUMNS = tuple(replace(column, help=_HELP[column.name]) for column in TARIFF.columns)

_PRICE = re.compile(r"pri[cjsx]|pre[ciz]|preço|cena|hinta|spot|ahead|auction|tarif|cost|[€$£]|\beur", re.I)
_ENERGY = re.compile("[km]wh", re.I)
_CARBON = re.compile("co[2₂]|carbon|emission", re.I)
_END = re.compile(r"(?<![a-z])(end(e|ing)?|to|bis|until)(?![a-z])", re.I)
_SERIAL = re.compile(r"4[5-9]\d{3}([.,]\d+)?")
_OWN_UNIT = re.compile(r"(?<=[\d\s])[^\d\s.,]*\s*/\s*[km]wh$", re.I)


def bare(text: str) -> str:
    """A number without a unit such as ct/kWh."""
    return _OWN_UNIT.sub("", text).strip() if _ENERGY.search(text) else text


class Survey:
    """`top` is the row of the headings, or -1, and `first` that of the first price.

    `rivals` are the other columns that might have been taken for the Price. `serials` has, by their cells, the
    timestamps that were numbers.
    """

    def __init__(self, sheet: Sheet, chosen: Mapping[str, str] | None = None, currency: str = "") -> None:
        self.serials = _serials(sheet)
        self.sheet = sheet = sheet.with_cells(self.serials)
        rows = sheet.rows[:HEADER_WITHIN]
        self.first = next((number for number, row in enumerate(rows) if _has_a_price(row)), len(sheet.rows))
        above = [n for n in range(min(self.first, len(rows))) if not any(map(stamps_in, rows[n]))]
        self.top = max(above, key=lambda n: (len({*rows[n]} - {""}), n), default=-1)
        self._below_top = [rows[n] for n in above if n >= self.top]
        sample = [*filter(_has_a_price, sheet.rows[self.first : self.first + SAMPLE])]
        self._cells = [[row[p] for row in sample if row[p:] and row[p]] for p in range(sheet.width)]
        self.rivals: list[int] = []
        self.places = self._times() if sample else {}
        self.places |= self._amounts(currency)
        if chosen:
            self._follow(chosen)

    @property
    def is_list(self) -> bool:
        return bool(self.places.keys() & {"From", "To"} and self.places.keys() & {"Price", "CO2"})

    @property
    def is_plainly_a_list(self) -> bool:
        """Any other text in it is much the same in each row, unlike the names in a list of orders."""
        if not self.is_list:
            return False
        place = self.places.get("Price", self.places.get("CO2", 0))
        others = (
            cells for cells in self._cells if not _mostly(_is_number, cells) and not _mostly(stamps_in, cells)
        )
        is_named = any(each.search(self.heading(place)) for each in (_PRICE, _ENERGY, _CARBON))
        return (is_named or self.sheet.width <= len(self.places)) and all(
            2 * len({*cells}) <= max(2, len(cells)) for cells in others
        )

    def heading(self, place: int) -> str:
        """With a unit that stands below it."""
        return " ".join(row[place] for row in self._below_top if row[place:] and row[place])

    def _times(self) -> dict[str, int]:
        """Where a list has both, local time goes before UTC."""
        stamps = {p: stamps_in(cells[0]) for p, cells in enumerate(self._cells) if _mostly(stamps_in, cells)}
        timed = [place for place in stamps if any(each.time is not None for each in self._stamps(place))]
        timed = [place for place in timed if "utc" not in key(self.heading(place))] or timed
        ends = [p for p in timed if _END.search(self.heading(p)) and len(stamps[p]) < 2]
        starts = [place for place in timed if place not in ends]
        places = dict(zip(("From",), starts or self._counting() * (not ends), strict=False))
        places |= dict(zip(("To",), ends or starts[1:], strict=False))
        if not any(each.day for place in places.values() for each in self._stamps(place)):
            places |= dict(zip(("Days",), (place for place in stamps if place not in timed), strict=False))
        has_days = any(
            each.day for row in self.sheet.rows[: self.first + 1] for t in row for each in stamps_in(t)
        )
        return places if has_days else {}

    def _amounts(self, currency: str) -> dict[str, int]:
        taken = {*self.places.values(), *self._counting()}
        numbers = [p for p, cells in enumerate(self._cells) if _mostly(_is_number, cells)]
        named = [p for p in numbers if p not in self.places.values() and _PRICE.search(self.heading(p))]
        carbon = [p for p in numbers if p not in named and _CARBON.search(self.heading(p))]
        others = [p for p in numbers if p not in carbon and p not in taken] if not carbon else []
        prices = named or [p for p in others if _ENERGY.search(self.heading(p))] or others
        if not prices and not carbon:
            prices = [place for place in numbers if place not in self.places.values()]
        prices.sort(key=lambda place: not currency or key(currency) not in key(self.heading(place)))
        self.rivals = prices[1:]
        return {name: places[0] for name, places in (("Price", prices), ("CO2", carbon)) if places}

    def _follow(self, chosen: Mapping[str, str]) -> None:
        names = {*map(key, chosen)}
        wished = [column for column in COLUMNS if key(column.name) in names]
        header = (
            self.sheet.rows[self.top] if self.top >= 0 else (*map(column_letters, range(self.sheet.width)),)
        )
        places = matched(header, wished, chosen)
        kept = {n: p for n, p in self.places.items() if key(n) not in names and p not in places.values()}
        self.places, self.rivals = kept | places, [] if "price" in names else self.rivals

    def _stamps(self, place: int) -> list[Stamp]:
        return [stamp for text in self._cells[place] for stamp in stamps_in(text)]

    def _counting(self) -> list[int]:
        """The columns that number the hours, or the rows."""
        return [p for p, cells in enumerate(self._cells) if cells[:3] in (["0", "1", "2"], ["1", "2", "3"])]


def _serials(sheet: Sheet) -> dict[tuple[int, int], str]:
    """Only in a sheet with no other dates."""
    top = sheet.rows[:HEADER_WITHIN]
    places = (place for row in top for place, text in enumerate(row) if _SERIAL.fullmatch(text))
    place = next(places, None)
    if place is None or any(stamp.day for row in top for text in row for stamp in stamps_in(text)):
        return {}
    cells = ((number, sheet.cell(number, place)) for number in range(len(sheet.rows)))
    return {
        (number, place): as_text(from_serial(float(text.replace(",", "."))))
        for number, text in cells
        if _SERIAL.fullmatch(text)
    }


def _is_number(text: str) -> bool:
    return bool(number_readings(bare(text)))


def _mostly(holds: Callable[[str], object], cells: list[str]) -> bool:
    return 2 * sum(bool(holds(text)) for text in cells) > len(cells)


def _has_a_price(row: Row) -> bool:
    return any(map(stamps_in, row)) and any(map(_is_number, row))
