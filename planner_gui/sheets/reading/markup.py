"""Tables in a web page or in Excel 2003's XML, which many programs export under the name .xls."""

import re
from email import message_from_string
from html.parser import HTMLParser

from planner_gui.sheets import limits
from planner_gui.sheets.book import Book, Sheet, clean
from planner_gui.sheets.reading.source import Area, Source, Typed

_MARKUP = re.compile(r"\s*(<|MIME-Version:)", re.IGNORECASE)


def is_markup(text: str) -> bool:
    return bool(_MARKUP.match(text) and re.search(r"<(\w+:)?table\b", text, re.IGNORECASE))


def read_markup(name: str, text: str) -> Source:
    """The tables of a web page follow each other on one sheet."""
    parser = _Tables(name)
    parser.feed(text if text.lstrip().startswith("<") else _pages(text))
    parser.close()
    sheets = tuple(Sheet.of(each, rows) for each, rows in parser.sheets.items() if rows)
    return Source(Book(sheets), parser.merges, local=frozenset(parser.sheets))


def _pages(archive: str) -> str:
    parts = (
        part for part in message_from_string(archive.lstrip()).walk() if part.get_content_subtype() == "html"
    )
    return "".join(
        content.decode(part.get_content_charset("utf-8"), "replace")
        if part.get("Content-Transfer-Encoding", "").lower() in ("quoted-printable", "base64")
        and isinstance(content := part.get_payload(decode=True), bytes)
        else str(part.get_payload())
        for part in parts
    )


class _Tables(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.name, self.rows = name, list[list[str]]()
        self.sheets, self.merges = {name: self.rows}, dict[str, list[Area]]()
        self.covered_until: dict[int, int] = {}
        """By column, the first row that no cell from above reaches into."""
        self.cell: list[str] | None = None
        self.place, self.widest, self.is_typed = 0, 0, False

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        tag, given = tag.rpartition(":")[2], {name.rpartition(":")[2]: value or "" for name, value in attrs}
        numbers = {name: int(value) for name, value in given.items() if value.isdecimal() and len(value) < 9}
        if tag in ("td", "th", "cell", "tr", "row"):
            self._close_cell()
        if tag == "worksheet":
            self.name, self.covered_until = given.get("name", self.name), {}
            self.rows = self.sheets.setdefault(self.name, [])
        elif tag in ("tr", "row"):
            height = max(numbers.get("index", 0), len(self.rows) + 1)
            limits.check_cells(self.name, height * max(1, self.widest))
            self.rows += ([] for _row in range(height - len(self.rows)))
        elif tag in ("td", "th", "cell") and self.rows:
            self._open_cell(numbers)
        elif tag == "data":
            self.is_typed = given.get("type") == "Number"
        elif tag == "comment":
            self._close_cell()
        elif tag == "br":
            self.handle_data(" ")

    def handle_endtag(self, tag: str) -> None:
        if tag.rpartition(":")[2] in ("td", "th", "cell", "tr", "row", "table"):
            self._close_cell()

    def handle_data(self, data: str) -> None:
        if self.cell is not None:
            self.cell.append(data)

    def _open_cell(self, numbers: dict[str, int]) -> None:
        row, top = self.rows[-1], len(self.rows) - 1
        left = max(len(row), numbers.get("index", 1) - 1)
        while self.covered_until.get(left, 0) > top:
            left += 1
        height = numbers.get("rowspan") or numbers.get("mergedown", 0) + 1
        width = numbers.get("colspan") or numbers.get("mergeacross", 0) + 1
        self.cell, self.place, self.is_typed, self.widest = [], left, False, max(self.widest, left + width)
        limits.check_cells(self.name, len(self.rows) * self.widest)
        row += [""] * (left + width - len(row))
        if height > 1:
            self.covered_until |= dict.fromkeys(range(left, left + width), top + height)
            self.merges.setdefault(self.name, []).append(((top, left), (top + height - 1, left)))

    def _close_cell(self) -> None:
        if self.cell is not None:
            text = clean(" ".join("".join(self.cell).split()))
            self.rows[-1][self.place], self.cell = Typed(text) if self.is_typed else text, None
