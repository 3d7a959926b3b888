"""The planner's own columns of Jobs and Routes, which are not planned with but shown."""

from collections.abc import Iterator

from planner_gui.plans.shop.views.timed import OwnColumns
from planner_gui.sheets.book import key
from planner_gui.sheets.form import Form


def own_columns(form: Form) -> OwnColumns:
    steps = [
        (key(row["Product"][1]), key(row["Step"]), key(row["Machine"][1])) for row in form.records("Routes")
    ]
    return OwnColumns(
        dict(_filled(form, "Jobs")),
        {heading: dict(zip(steps, cells, strict=True)) for heading, cells in _filled(form, "Routes")},
    )


def _filled(form: Form, name: str) -> Iterator[tuple[str, list[str]]]:
    """Each has a cell for each record. A heading that comes again is counted."""
    sheet, layout, headings = form.book.sheet(name), form.schema.layout(name), list[str]()
    for place, typed in enumerate(sheet.header):
        if not layout.column(typed):
            cells = [sheet.cell(record.row, place) for record in form.records(name)]
            if any(cells):
                headings.append(heading := typed.lstrip("# ") or typed)
                yield heading + f" ({headings.count(heading)})" * (headings.count(heading) > 1), cells
