"""The `.shopfront` project: a zip of JSON that holds a plan with its runs. docs/files.md has the format."""

import json
import zlib
from collections.abc import Callable, Sequence
from dataclasses import asdict, dataclass
from datetime import datetime
from io import BytesIO
from pathlib import Path
from typing import Any, TypedDict
from zipfile import ZIP_DEFLATED, BadZipFile, ZipFile

from planner_gui.importing.json_shapes import conforms
from planner_gui.importing.recipe import Recipe, recipe_from
from planner_gui.project.preference import Preference
from planner_gui.project.run import Move, Offer, Run
from planner_gui.project.upgrades import UPGRADES
from planner_gui.sheets import limits
from planner_gui.sheets.book import Book, Sheet, clean
from planner_gui.sheets.files import replacing
from planner_gui.sheets.problems import BadFile
from planner_gui.words import _
from solvers import Budget, Ending, Point

SUFFIX = ".shopfront"
FORMAT = 2

_DAMAGE = (
    BadZipFile,
    zlib.error,
    EOFError,
    OSError,
    LookupError,
    TypeError,
    AttributeError,
    ValueError,
    ArithmeticError,
    RuntimeError,
)


class _SavedSheet(TypedDict):
    name: str
    rows: list[list[str]]


@dataclass(frozen=True)
class Project:
    """`shown` is the number of the run that was on view, and `recipe` that of the last import."""

    book: Book
    runs: Sequence[Run] = ()
    shown: int | None = None
    recipe: Recipe | None = None


def save_project(path: Path, project: Project) -> None:
    sheets: dict[Sheet, int] = {}

    def pooled(book: Book) -> list[int]:
        return [sheets.setdefault(sheet, len(sheets)) for sheet in book.sheets]

    contents: dict[str, Any] = {"format": FORMAT, "plan": pooled(project.book), "shown": project.shown}
    contents["runs"] = [_dump_run(run, pooled) for run in project.runs if run.finished]
    contents["sheets"] = [{"name": sheet.name, "rows": sheet.rows} for sheet in sheets]
    contents["recipe"] = project.recipe and vars(project.recipe)
    text = json.dumps(contents, default=dict, separators=(",", ":"))
    if len(text) > limits.MOST_UNPACKED_BYTES:
        raise BadFile(_("This plan and its runs are too large to open again. Remove some runs."))
    with replacing(path) as file, ZipFile(file, "w", ZIP_DEFLATED, compresslevel=3) as archive:
        archive.writestr("project.json", text)


def open_project(path: Path) -> Project:
    try:
        with ZipFile(BytesIO(limits.read_bytes(path))) as archive:
            limits.check_unpacked(path.name, archive)
            contents = json.loads(archive.read("project.json"))
        if contents["format"] > FORMAT:
            raise BadFile(
                _("{} was saved by a newer Shopfront. Update Shopfront to open it.").format(path.name)
            )
        for version in range(contents["format"], FORMAT):
            contents = UPGRADES[version](contents)
        if not conforms(contents["sheets"], list[_SavedSheet]):
            raise ValueError("sheets")
        sheets = [
            Sheet.of(clean(s["name"]), ([*map(clean, row)] for row in s["rows"])) for s in contents["sheets"]
        ]

        def book(numbers: list[int]) -> Book:
            return Book(tuple(sheets[number] for number in numbers))

        runs = [_load_run(run, book) for run in contents["runs"]]
        return Project(book(contents["plan"]), runs, contents["shown"], recipe_from(contents.get("recipe")))
    except _DAMAGE as fault:
        raise BadFile(_("{} is not a Shopfront project, or is damaged.").format(path.name)) from fault


def _dump_run(run: Run, pooled: Callable[[Book], list[int]]) -> dict[str, Any]:
    plain = (
        "number",
        "name",
        "moves",
        "objectives",
        "method",
        "parameters",
        "bounds",
        "history",
        "seconds",
        "ending",
        "failure",
        "pick",
        "offer",
    )
    return {name: getattr(run, name) for name in plain} | {
        "plan": pooled(run.book),
        "before": run.before and _dump_run(run.before, pooled),
        "budget": asdict(run.budget),
        "started": run.started.isoformat(),
        "points": [vars(point) for point in run.points],
        "offers": {offer: vars(point) for offer, point in run.offers.items()},
        "own": run.own and vars(run.own),
        "own_shown": run.own_shown,
        "preference": vars(run.preference),
    }


def _load_point(saved: dict[str, Any]) -> Point[Any]:
    return Point(tuple(map(float, saved["values"])), saved["solution"])


def _load_preference(saved: dict[str, Any]) -> Preference:
    by_name = [dict(saved.get(part, {})) for part in ("limits", "leaning", "held")]
    if not all(conforms([*part.values()], list[float]) for part in by_name):
        raise ValueError("preference")
    most, leaning, held = by_name
    return Preference(most, leaning, held, bool(saved.get("within_reach")))


def _load_run(saved: dict[str, Any], book: Callable[[list[int]], Book]) -> Run:
    run = Run(
        number=int(saved["number"]),
        name=clean(saved.get("name", "")),
        moves=tuple(Move(*map(clean, move)) for move in saved.get("moves", ())),
        preference=_load_preference(saved.get("preference", {})),
        book=book(saved["plan"]),
        before=_load_run(saved["before"], book) if saved.get("before") else None,
        objectives=tuple(saved["objectives"]),
        method=str(saved["method"]),
        budget=Budget(**saved["budget"]),
        parameters={name: float(value) for name, value in dict(saved.get("parameters", {})).items()},
        started=datetime.fromisoformat(saved["started"]),
        points=[*map(_load_point, saved["points"])],
        offers={Offer(name): _load_point(point) for name, point in saved.get("offers", {}).items()},
        offer=Offer(saved["offer"]) if saved.get("offer") else None,
        own=_load_point(saved["own"]) if saved.get("own") else None,
        own_shown=bool(saved.get("own") and saved["own_shown"]),
        bounds=tuple(map(float, saved["bounds"])),
        history=[(float(seconds), float(value)) for seconds, value in saved["history"]],
        seconds=float(saved["seconds"]),
        ending=saved["ending"] and Ending(saved["ending"]),
        failure=str(saved["failure"]),
        pick=saved["pick"],
    )
    plan_type, count = run.plan_type, len(run.objectives)
    points = [*run.points, *run.offers.values(), *filter(None, [run.own])]
    sound = (
        count and {*run.objectives} <= plan_type.objectives.keys() and run.method in plan_type.methods,
        run.finished and (run.failure or run.points) and isinstance(run.ending, Ending | None),
        run.pick is None or (type(run.pick) is int and 0 <= run.pick < len(run.points)),
        run.offer in (None, *run.offers),
        len(run.bounds) in (0, count) and all(len(point.values) == count for point in points),
        conforms(
            [run.seconds, *run.bounds, *(value for point in points for value in point.values)], list[float]
        ),
        all(conforms(point.solution, plan_type.solution) for point in points),
    )
    if not all(sound):
        raise ValueError(run.number)
    return run
