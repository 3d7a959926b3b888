"""Writing what a search has found, which is not to be lost for a file that cannot be written."""

import json
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from datetime import datetime
from functools import partial
from itertools import count
from os.path import lexists
from pathlib import Path
from tempfile import gettempdir
from typing import Any

from planner_gui.cli.terminal import study_summary, summary
from planner_gui.project.file import SUFFIX, Project, save_project
from planner_gui.project.result_export import export_result, result_json
from planner_gui.project.run import Run
from planner_gui.project.what_if.export import export_study, study_json
from planner_gui.project.what_if.summary import Summary
from planner_gui.sheets.files import write_bytes
from planner_gui.sheets.problems import BadFile
from planner_gui.sheets.xlsx_out import TooLarge
from planner_gui.words import _


def deliver(run: Run, workbook: Path | None, json_name: str | None, words: str = "", **more: object) -> None:
    """`words` stand for the summary, and the JSON gains `more`."""
    write = partial(_write_workbook, workbook, run) if workbook else None
    _hand_over(words or summary(run), json_name, result_json(run) | more if json_name else {}, write)


def deliver_study(findings: Summary, workbook: Path | None, json_name: str | None) -> None:
    write = partial(_write, workbook, partial(export_study, summary=findings)) if workbook else None
    _hand_over(study_summary(findings), json_name, study_json(findings) if json_name else {}, write)


def _hand_over(
    words: str, json_name: str | None, contents: dict[str, Any], write_workbook: Callable[[], None] | None
) -> None:
    """Each form is written even if another cannot be."""
    faults: list[BadFile] = []

    @contextmanager
    def noting() -> Iterator[None]:
        try:
            yield
        except BadFile as fault:
            faults.append(fault)

    answer = json.dumps(contents)
    with noting():
        print(words, file=sys.stderr if json_name == "-" else sys.stdout)
    with noting():
        if json_name == "-":
            print(answer)
        elif json_name:
            _write(Path(json_name), lambda path: write_bytes(path, answer.encode()))
    with noting():
        if write_workbook:
            write_workbook()
    if faults:
        raise BadFile("\n".join(map(str, faults)))


def _write_workbook(path: Path, run: Run) -> None:
    try:
        _write(path, lambda path: export_result(path, run))
    except TooLarge as fault:
        project = Project(run.book, [run], run.number)
        raise _kept(fault, path.with_suffix(SUFFIX), lambda path: save_project(path, project)) from fault


def _write(path: Path, write: Callable[[Path], None]) -> None:
    try:
        write(path)
    except TooLarge:
        raise
    except BadFile as fault:
        raise _kept(fault, path, write) from fault


def _kept(fault: BadFile, path: Path, write: Callable[[Path], None]) -> BadFile:
    """The same fault, saying where the result is instead."""
    for other in _other_names(path):
        with suppress(BadFile):
            write(other)
            return BadFile(f"{fault}\n{_('The result is kept in {}').format(other)}")
    return fault


def _other_names(path: Path) -> Iterator[Path]:
    """Beside it, or else at home, or else among the temporary files."""
    stem = f"{path.stem} {datetime.now():%Y-%m-%d %H%M%S}"
    for folder in (path.parent, Path.home(), Path(gettempdir())):
        names = (folder / f"{stem}{f' ({n})' * (n > 1)}{path.suffix}" for n in count(1))
        yield next(name for name in names if not lexists(name))
