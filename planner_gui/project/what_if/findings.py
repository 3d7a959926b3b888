"""What a study shows of one figure: each variant's gain over the control, and whether to believe it."""

from dataclasses import dataclass
from enum import StrEnum
from functools import cached_property
from math import inf

from planner_gui.project.comparison import MEASURES
from planner_gui.project.run import Run
from planner_gui.project.what_if.noise import Sample, noise
from planner_gui.project.what_if.study import Question, Study, Trial
from solvers.front.choose import ROUNDING, ZERO

HYPERVOLUME = "hypervolume"
"""The one figure of a whole front that variants are judged by, and the one of which more is better."""


class Verdict(StrEnum):
    CONTROL = "control"
    BETTER = "better"
    WORSE = "worse"
    SAME = "same"
    UNSURE = "unsure"
    NO_PLAN = "no_plan"
    INVALID = "invalid"
    NOT_TRIED = "not_tried"


@dataclass(frozen=True)
class Finding:
    """`gain` is how much better its mean is than the control's. Luck may account for as much as `noise`."""

    trial: Trial
    verdict: Verdict
    sample: Sample | None = None
    gain: float | None = None
    noise: float = inf

    @property
    def is_idle(self) -> bool:
        """Whether no plan makes use of what was added."""
        trial = self.trial
        return not any(trial.variant.is_used(point.solution) for run in trial.runs for point in run.points)


class Findings:
    """Of the study as it stands now. With no `figure`, by the first that has something left to gain."""

    def __init__(self, study: Study, figure: str = "") -> None:
        # In this order, since the measures are set last, and are for the final trials.
        self.study, self.measures, self.trials = study, study.measures, study.trials
        self.control = next((trial for trial in self.trials if trial.is_control), None)
        self.figures = [*study.model.objectives, *[HYPERVOLUME] * bool(self.measures)]
        self.figure = figure if figure in self.figures else self._usual_figure()
        self.sign = 1 if self.figure == HYPERVOLUME else -1
        self.base = self.control and self.sample(self.control, self.figure)

    @cached_property
    def rows(self) -> list[Finding]:
        """A sweep keeps its order. Otherwise real gains come first, the largest on top, and what has no plan last."""
        rows = [*map(self._finding, self.trials)]
        if self.study.question is not Question.SWEEP:
            rows.sort(key=self._rank)
        return rows

    @property
    def best(self) -> Finding | None:
        """The largest gain that is no luck."""
        return min((row for row in self.rows if row.verdict is Verdict.BETTER), key=self._rank, default=None)

    def values(self, run: Run) -> dict[str, float]:
        """The best that it found of each objective, and the measures of its front."""
        values = dict(zip(run.objectives, run.values.min(axis=0).tolist(), strict=True))
        if measures := self.measures.get(run):
            values |= {name: getattr(measures, name) for name in ("onvg", *MEASURES)}
        return values

    def sample(self, trial: Trial, figure: str) -> Sample | None:
        runs = trial.runs[-1:] if trial.is_proven else trial.runs
        return Sample([self.values(run)[figure] for run in runs], trial.is_proven) if runs else None

    def best_run(self, trial: Trial) -> Run:
        return max(trial.runs, key=lambda run: self.sign * self.values(run)[self.figure])

    def _usual_figure(self) -> str:
        if self.study.question is Question.REPEAT and self.measures:
            return HYPERVOLUME
        samples = {
            name: self.control and self.sample(self.control, name) for name in self.study.model.objectives
        }
        return next(
            (name for name, each in samples.items() if not each or abs(each.mean) > ZERO), self.figures[0]
        )

    def _rank(self, row: Finding) -> tuple[bool, bool, float, bool]:
        level = -self.sign * row.sample.mean if row.sample else inf
        is_left_out = row.verdict is Verdict.NOT_TRIED
        return row.verdict is not Verdict.BETTER, is_left_out, level, not row.trial.is_control

    def _finding(self, trial: Trial) -> Finding:
        if not (sample := self.sample(trial, self.figure)):
            verdict = Verdict.NO_PLAN if trial.failures else Verdict.NOT_TRIED
            return Finding(trial, Verdict.INVALID if trial.error else verdict)
        if trial.is_control:
            return Finding(trial, Verdict.CONTROL, sample)
        if not (base := self.base):
            # A plan, where there can be none as things are, is a gain of no size.
            is_way_out = self.control and self.control.is_hopeless
            return Finding(trial, Verdict.BETTER if is_way_out else Verdict.UNSURE, sample)
        gain, luck = self.sign * (sample.mean - base.mean), noise(sample, base)
        if abs(gain) <= ROUNDING * abs(base.mean) + ZERO:
            return Finding(trial, Verdict.SAME, sample, 0.0, luck)
        finding = Finding(trial, Verdict.UNSURE, sample, gain, luck)
        # The mean of the runs that found a plan flatters a variant for which others found none.
        if abs(gain) <= luck or (gain > 0 and (finding.is_idle or trial.failures)):
            return finding
        return Finding(trial, Verdict.BETTER if gain > 0 else Verdict.WORSE, sample, gain, luck)
