"""Plans in and out: workbooks, CSV folders, projects, templates and examples."""

from dataclasses import replace
from pathlib import Path

from planner_gui.importing.imported import Imported, imported
from planner_gui.importing.recipe import Recipe
from planner_gui.importing.sources import read_source
from planner_gui.importing.uses import spelt_out
from planner_gui.plans.plan_type import Case, Example, PlanType
from planner_gui.plans.registry import plan_type_of
from planner_gui.project.file import SUFFIX, Project, open_project, save_project
from planner_gui.sheets.book import Book, Sheet
from planner_gui.sheets.csv_out import write_folder
from planner_gui.sheets.edits import completed, with_setting
from planner_gui.sheets.files import write_bytes
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.xlsx_out import input_pages, write_workbook
from planner_gui.words import RESOURCES, _
from solvers.milp.export import as_file


def load(path: Path, recipe: Recipe | None = None) -> tuple[Project, Imported | None]:
    """A project; or else an import, with how it was read. The recipe's uses may be loosely spelt. Raises `BadFile`."""
    if path.suffix.lower() == SUFFIX:
        return open_project(path), None
    recipe = replace(recipe or Recipe(), path=str(path.absolute()))
    source = read_source(recipe)
    recipe = replace(recipe, uses=spelt_out(recipe.uses, source))
    result = imported(source, recipe)
    return Project(result.book, recipe=result.settled(recipe)), result


def store(path: Path, project: Project) -> None:
    """As a project, a workbook or a folder of CSV files, by the path's suffix. Only a project keeps runs."""
    plan_type = plan_type_of(project.book)
    if path.suffix.lower() == SUFFIX:
        save_project(path, project)
    elif path.suffix.lower() == ".xlsx":
        write_workbook(path, input_pages(plan_type.exported(project.book), plan_type.schema))
    elif path.is_dir() or not path.suffix:
        write_folder(path, plan_type.exported(project.book))
    else:
        raise BadFile(
            _("{} is of no kind that Shopfront writes: name an .xlsx, a .shopfront or a folder.").format(path)
        )


def store_model(path: Path, plan_type: PlanType, case: Case) -> None:
    """The plan's MILP, as LP or MPS by the path's suffix. Raises `BadFile` or `Declined`."""
    if path.suffix.lower() not in (".lp", ".mps"):
        raise BadFile(_("A model's name must end in .lp or .mps."))
    write_bytes(path, as_file(plan_type.milp(case.problem, case.objectives), path.suffix.lower()))


def blank(plan_type: PlanType) -> Book:
    """Every sheet, column and setting, and no data."""
    schema = plan_type.schema
    book = Book(tuple(Sheet.of(layout.name, [[c.name for c in layout.columns]]) for layout in schema.layouts))
    book = Book(tuple(completed(book, schema, sheet.name) for sheet in book.sheets))
    return with_setting(book, schema, "Plan type", plan_type.name)


def example(chosen: Example) -> Book:
    return load(RESOURCES / "examples" / chosen.folder)[0].book
