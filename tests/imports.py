"""Files to import, and short ways to read what comes of them."""

from planner_gui.importing.imported import imported, read_source
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.reloading import merged
from planner_gui.project import exchange
from tests.books import book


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


def order_list(path, text, **recipe):
    (path / "export.csv").write_text(text.replace("|", ";"), encoding="utf-8")
    return read(path / "export.csv", **recipe)


def into(plan, path, how):
    recipe = Recipe(path=str(path), alone=True, into=how)
    return merged(plan, imported(read_source(recipe), recipe, plan), how)
