"""A study as a workbook and as JSON, and any runs with their measures as a workbook."""

from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

from planner_gui.project.comparison import MEASURES, Comparison
from planner_gui.project.run import Run
from planner_gui.project.what_if.findings import Finding
from planner_gui.project.what_if.summary import Summary
from planner_gui.sheets.pages import Page
from planner_gui.sheets.values import Value
from planner_gui.sheets.xlsx_out import write_workbook
from planner_gui.words import _
from solvers.front.measures import Measures


def export_comparison(path: Path, comparison: Comparison) -> None:
    write_workbook(path, _run_pages(comparison.runs, comparison.objectives, comparison.measures))


def export_study(path: Path, summary: Summary) -> None:
    model, trials = summary.study.model, summary.trials
    headings = _headings(model, model.objectives, bool(summary.measures))
    pairs = [
        each.format(heading) for heading in headings.values() for each in (_("{}, mean"), _("{}, spread"))
    ]
    gain = _("Gain in {}").format(headings[summary.figure])
    rows: list[list[Value]] = [
        [summary.study.subject or _("What if"), _("Verdict"), gain, _("Runs"), *pairs, _("Remark")]
    ]
    for row in summary.rows:
        samples = [summary.sample(row.trial, name) for name in headings]
        numbers = [n for each in samples for n in ((each.mean, each.spread) if each else (None, None))]
        remark = " ".join(dict.fromkeys([row.trial.variant.detail, summary.reason(row)])).strip()
        rows.append(
            [row.trial.variant.name, summary.verdict(row), row.gain, len(row.trial.runs), *numbers, remark]
        )
    runs = [run for trial in trials for run in trial.runs]
    pages = _run_pages(runs, model.objectives, summary.measures) if runs else []
    write_workbook(path, [Page(_("Summary"), rows, is_result=True), *pages])


def study_json(summary: Summary) -> dict[str, Any]:
    def written(row: Finding) -> dict[str, Any]:
        trial = row.trial
        samples = {
            name: summary.sample(trial, name) for run in trial.runs[:1] for name in summary.values(run)
        }
        return {
            "name": trial.variant.name,
            "parameters": method.defaults | dict(trial.variant.parameters),
            "verdict": row.verdict,
            "reason": summary.reason(row),
            "gain": row.gain,
            "mean": {name: each.mean for name, each in samples.items() if each},
            "spread": {name: each.spread for name, each in samples.items() if each},
            "runs": [
                {"seed": run.budget.seed, "ending": run.ending, "values": summary.values(run)}
                for run in trial.runs
            ],
        }

    model = summary.study.model
    method = model.plan_type.methods[model.method]
    return {
        "format": 1,
        "plan_type": model.plan_type.name,
        "method": model.method,
        "objectives": list(model.objectives),
        "judged_by": summary.figure,
        "variants": [*map(written, summary.rows)],
    }


def _headings(run: Run, objectives: Sequence[str], is_measured: bool) -> dict[str, str]:
    headings = {name: run.plan_type.heading(name, run.case.units) for name in objectives}
    return headings | (
        {"onvg": "ONVG"} | {name: each[0] for name, each in MEASURES.items()} if is_measured else {}
    )


def _run_pages(
    runs: Sequence[Run], objectives: Sequence[str], measures: Mapping[Run, Measures]
) -> list[Page]:
    """Each run with its best values and its measures, and every point of its front."""
    headings, shared = [*_headings(runs[0], objectives, bool(measures)).values()], Comparison(runs)
    about = [_("Run"), _("Name"), _("Seed")]
    table: list[list[Value]] = [[*about, _("Method"), _("Parameters"), _("Time (s)"), _("Ending"), *headings]]
    points: list[list[Value]] = [[*about, *headings[: len(objectives)]]]
    for run in runs:
        which: list[Value] = [run.number, run.name, run.budget.seed]
        values = shared.values(run)
        parameters = ", ".join(f"{name}={value:g}" for name, value in run.parameters.items())
        measured = [getattr(measures[run], name) for name in ("onvg", *MEASURES)] if measures else []
        best = values.min(axis=0).tolist()
        table.append([*which, run.method, parameters, run.seconds, str(run.ending), *best, *measured])
        points += [[*which, *point] for point in values.tolist()]
    return [Page(_("Runs"), table, is_result=True), Page(_("Fronts"), points, is_result=True)]
