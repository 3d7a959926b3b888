"""Files to import, and short ways to read what comes of them."""

import openpyxl

from planner_gui.importing.attempt import attempted
from planner_gui.importing.recipe import Recipe
from planner_gui.project import exchange
from planner_gui.sheets.values import as_value
from tests.books import book, sound


def folder(path, encoding="utf-8", delimiter=",", **sheets):
    """The smallest plan as CSV, but for the sheets given."""
    path.mkdir(exist_ok=True)
    for sheet in book(**sheets).sheets:
        lines = (
            delimiter.join(f'"{cell}"' if "," in cell or "\n" in cell else cell for cell in row)
            for row in sheet.rows
        )
        (path / f"{sheet.name}.csv").write_text("\r\n".join(lines), encoding=encoding, newline="")
    return path


def read(path, **recipe):
    return exchange.load(path, Recipe(**recipe))[1]


def rows(result, name):
    return ["|".join(row) for row in result.book.sheet(name).rows]


def errors(result):
    return {problem.place: problem.message for problem in result.errors}


def said(result):
    """Every note of an import, as one text."""
    return "\n".join(map(str, result.notes()))


def order_list(path, text, **recipe):
    (path / "export.csv").write_text(text.replace("|", ";"), encoding="utf-8")
    return read(path / "export.csv", **recipe)


def workbook(path, **sheets):
    """Of texts as in `book`, in which what looks like a number is one. A _ in a sheet's name is a space."""
    made = openpyxl.Workbook()
    made.remove(made.active)
    for name, text in sheets.items():
        sheet = made.create_sheet(name.replace("_", " "))
        for line in text.split("\n"):
            sheet.append([as_value(cell) for cell in line.split("|")])
    made.save(path / "export.xlsx")
    return path / "export.xlsx"


def routes(result):
    """By job, its steps in minutes: `Saw 10`, with `+5` for a setup, `>60` for a wait and `/` between alternatives."""
    assert getattr(result, "errors", []) == []
    plant = sound(result.book).problem

    def told(option):
        lengths = zip(" +>", (option.run[0], option.setup, option.wait), strict=True)
        parts = (
            f"{mark}{round(60 * plant.hours_per_unit * each, 4):g}"
            for mark, each in lengths
            if each or mark == " "
        )
        return plant.machines[option.machine].name + "".join(parts)

    return {
        job.name: ", ".join("/".join(sorted(map(told, each.options))) for each in job.operations)
        for job in plant.jobs
    }


def into(plan, path, how, **recipe):
    return attempted(Recipe(path=str(path), alone=True, into=how, **recipe), plan).changes
