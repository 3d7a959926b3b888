"""One plant, written as many ERPs would write it, always gives the same plan."""

import csv
from datetime import date, timedelta
from html import escape
from random import Random

import openpyxl
import pytest

from tests.books import sound
from tests.imports import read, routes

START = date(2027, 3, 1)
HEADINGS = {
    "order": ["Order", "Prod. Order No.", "JobNum", "work_order", "Fertigungsauftrag", "WO #", "Auftragsnr."],
    "item": ["Item", "Material", "PartNum", "Part Code", "Artikelnummer"],
    "quantity": ["Qty", "Quantity Required", "ProdQty", "Auftragsmenge", "Qty To Manufacture"],
    "due": ["Due date", "Promised_Date", "Needed on", "Liefertermin", "Basic finish date", "ReqDueDate"],
    "step": ["Op", "Operation No.", "OprSeq", "Vorgang", "Sequence", "oper_seq"],
    "machine": ["Machine", "Work_Center", "wc_code", "Arbeitsplatz", "ResourceID", "Workstation"],
    "setup": ["Setup time", "Rüstzeit", "Est_Setup", "Changeover"],
    "run": ["Run time", "Bearbeitungszeit", "Processing time"],
    "done": ["Qty completed", "Gutmenge", "Confirmed yield", "QtyCompleted"],
}
UNITS = {"min": 1, "Minuten": 1, "h": 60, "hrs": 60, "Stunden": 60, "sec": 1 / 60, "s": 1 / 60}
DATES = [
    "%Y-%m-%d",
    "%d.%m.%Y",
    "%m/%d/%Y",
    "%Y%m%d",
    "%Y-%m-%d 00:00:00.000",
    "%Y-%m-%dT00:00:00Z",
    "cell",
    "serial",
]
STEPS = ["{}", "{:04}", "Op{}", "OP {}"]


def plant(chance):
    """Routes cross and come back. A day past the 12th shows whether the day or the month comes first."""
    machines = ["Saw", "Mill", "Oven", "305"]
    items = {
        item: [
            (10 * k, chance.choice(machines), chance.choice([0, 15, 30]), chance.choice([1.5, 3, 6]))
            for k in steps
        ]
        for item, steps in (("P-1", (1, 2, 10)), ("P-2", (5,)), ("4711", (2, 3, 9, 11)))
    }
    orders = [
        (f"70{n}", item, chance.choice([10, 40, 200]), START + timedelta(days=chance.randrange(13, 28)))
        for n, item in enumerate([*items, *chance.choices([*items], k=3)])
    ]
    return items, orders


class Layout:
    def __init__(self, chance):
        self.chance, self.names = chance, {field: chance.choice(names) for field, names in HEADINGS.items()}
        self.shape = chance.choice(["one list", "report", "by order", "by item"])
        self.file = chance.choice(["xlsx", "csv"] + ["html", "text"] * (self.shape in ("one list", "report")))
        self.date, self.step = chance.choice(DATES), chance.choice(STEPS)
        self.basis = chance.choice(
            ["/pc", "/100", " per 1000", "base", "rate"] + ["whole"] * (self.shape != "by item")
        )
        self.units = {
            field: (chance.choice([*UNITS]), chance.choice(["({})", "[{}]", "in {}", "column"]))
            for field in ("setup", "run")
        }
        self.delimiter, self.has_progress = (
            chance.choice(",;\t"),
            self.shape != "by item" and chance.random() < 0.5,
        )

    def time(self, field, value, unit):
        name, style = self.names[field], self.units[field][1]
        return (
            {name: value, f"{name} unit": unit}
            if style == "column"
            else {f"{name} {style.format(unit)}": value}
        )

    def order(self, name, item, quantity, due):
        written = (
            due
            if self.date == "cell"
            else (due - date(1899, 12, 30)).days
            if self.date == "serial"
            else due.strftime(self.date)
        )
        cells = {"order": name, "item": item, "quantity": quantity, "due": written}
        return {self.names[field]: cell for field, cell in cells.items()} | {"Customer": "Total, Inc."}

    def operation(self, step, machine, setup, each, quantity):
        setup_unit, unit = (self.units[field][0] for field in ("setup", "run"))
        row = {self.names["step"]: self.step.format(step), self.names["machine"]: machine}
        row |= self.time("setup", setup / UNITS[setup_unit], setup_unit)
        if self.basis == "rate":
            return row | self.time("run", 60 / each, "pcs/h")
        units = {"/pc": 1, "/100": 100, " per 1000": 1000, "base": 50, "whole": quantity}[self.basis]
        row |= self.time(
            "run", each * units / UNITS[unit], unit + self.basis * (self.basis not in ("base", "whole"))
        )
        return row | ({"Base qty": units} if self.basis == "base" else {})

    def sheets(self, items, orders):
        heads = [self.order(*order) for order in orders]
        if self.shape == "by item":
            rows = [
                {self.names["item"]: item} | self.operation(*step, 1)
                for item, steps in items.items()
                for step in steps
            ]
            return {"Kopf": heads, "Data": self.chance.sample(rows, len(rows))}
        rows = []
        for head, (name, item, quantity, _due) in zip(heads, orders, strict=True):
            steps = [self.operation(*step, quantity) for step in items[item]]
            if self.has_progress:
                finished = self.operation(5, "Saw", 9, 3, quantity) | {self.names["done"]: quantity}
                steps = [finished, *(step | {self.names["done"]: 0} for step in steps)]
            for place, step in enumerate(steps):
                own = {self.names["order"]: name} if self.shape == "by order" else head
                rows.append((dict.fromkeys(own, "") if self.shape == "report" and place else own) | step)
            rows += [dict.fromkeys(rows[0], "") | {self.names["order"]: f"{name} Total"}] * (
                self.shape == "report"
            )
        rows = rows if self.shape == "report" else self.chance.sample(rows, len(rows))
        return {"Kopf": heads, "Data": rows} if self.shape == "by order" else {"Data": rows}

    def table(self, rows):
        headings = self.chance.sample([*rows[0]], len(rows[0]))
        return [
            *[["Plant 20, open work"], []] * self.chance.randrange(2),
            headings,
            *([row[h] for h in headings] for row in rows),
        ]

    def text(self, cell):
        return (
            f"{cell:.10g}".replace(".", "," if self.delimiter == ";" else ".")
            if isinstance(cell, float)
            else str(cell)
        )

    def write(self, folder, items, orders):
        tables = {name: self.table(rows) for name, rows in self.sheets(items, orders).items()}
        if self.file == "xlsx":
            workbook = openpyxl.Workbook()
            for name in self.chance.sample([*tables], len(tables)):
                sheet = workbook.create_sheet(name)
                for row in tables[name]:
                    sheet.append(row)
            workbook.save(path := folder / "export.xlsx")
            return path
        for name, table in tables.items():
            path, texts = (
                folder / f"{name}.{'csv' if self.file == 'csv' else 'xls'}",
                [[*map(self.text, row)] for row in table],
            )
            with path.open(
                "w", encoding=self.chance.choice(["utf-8", "utf-8-sig", "utf-16"]), newline=""
            ) as file:
                if self.file == "html":
                    lines = ("".join(f"<td>{escape(cell)}</td>" for cell in row) for row in texts)
                    file.write(f"<html><table><tr>{'</tr><tr>'.join(lines)}</tr></table></html>")
                else:
                    csv.writer(file, delimiter=self.delimiter).writerows(texts)
        return path


@pytest.mark.parametrize("seed", range(90))
def test_every_layout_gives_the_same_plan(tmp_path, seed):
    items, orders = plant(Random(seed // 30))
    layout = Layout(Random(seed))
    result = read(
        layout.write(tmp_path, items, orders),
        start=f"{START}",
        decimal="comma" if layout.delimiter == ";" else "point",
    )
    assert routes(result) == {
        name: ", ".join(
            f"{machine} {each * quantity:g}" + f"+{setup}" * bool(setup)
            for _step, machine, setup, each in items[item]
        )
        for name, item, quantity, _due in orders
    }
    made = sound(result.book).problem
    dues = {
        job.name: START + timedelta(hours=round(job.due[0] * made.hours_per_unit) - 24) for job in made.jobs
    }
    assert dues == {name: due for name, _item, _quantity, due in orders}
