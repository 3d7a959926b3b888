"""Variants of a plan, each solved with the same effort and the same seeds."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import StrEnum
from time import perf_counter
from typing import Any

from planner_gui.plans.plan_type import Case
from planner_gui.plans.variant import Variant
from planner_gui.project.comparison import Comparison
from planner_gui.project.failure import why_none
from planner_gui.project.run import Run
from planner_gui.project.warm_start import starting_plans
from planner_gui.words import _
from solvers import Budget, Control, Ending, NoSolution, Progress
from solvers.front.measures import Measures
from solvers.method import Declined

SEEDS = 3
"""The fewest with which a clear gain stands out from the noise."""


class Question(StrEnum):
    ADVISE = "advise"
    SWEEP = "sweep"
    REPEAT = "repeat"


@dataclass(frozen=True)
class Trial:
    """A variant's runs so far. Those in `failures` found no plan, and if it `is_hopeless` no other would.

    `error` is what is wrong with its sheets.
    """

    variant: Variant
    is_control: bool = False
    runs: tuple[Run, ...] = ()
    failures: tuple[Run, ...] = ()
    is_hopeless: bool = False
    error: str = ""

    @property
    def is_proven(self) -> bool:
        return any(run.ending is Ending.PROVEN for run in self.runs)

    @property
    def is_settled(self) -> bool:
        """Whether another seed could show nothing new."""
        return bool(self.error or not self.variant.book or self.is_proven or self.is_hopeless)


@dataclass(eq=False, kw_only=True)
class Study:
    """Every run is like the `model`, which has the plan as it is, and starts from the plans of `present`.

    `variants` is given the present plan's solution. The control is the one that changes nothing.
    `subject` is what they vary. `solve` only ever replaces fields whole, so another thread may look on.
    """

    question: Question
    model: Run
    variants: Callable[[Any | None], Sequence[Variant]]
    seeds: int = SEEDS
    subject: str = ""
    present: Run | None = None
    trials: Sequence[Trial] = ()
    measures: Mapping[Run, Measures] = field(default_factory=dict)
    done: int = 0
    seconds: float = 0.0
    is_over: bool = False
    failure: str = ""
    _cases: dict[int, Case] = field(default_factory=dict)

    @property
    def budget(self) -> Budget:
        return self.model.budget

    @property
    def finished(self) -> bool:
        return self.is_over or bool(self.failure)

    @property
    def planned(self) -> int:
        """How many runs there will have been, unless more variants are settled early."""
        unsettled = (trial for trial in self.trials if not trial.is_settled)
        return self.done + sum(self.seeds - len(trial.runs) - len(trial.failures) for trial in unsettled)

    def title(self, variant: Variant) -> str:
        return f"{self.subject} = {variant.name}" if self.subject else variant.name

    def solve(self, control: Control) -> None:
        """Seed by seed, so that an early stop leaves something of every variant, and a busy machine slows all alike."""
        present = self._present_plan(control)
        self.trials = [
            Trial(each, each.book == self.model.book and each.parameters == self.model.parameters)
            for each in self.variants(present and present.plan.solution)
        ]
        for seed in range(self.budget.seed, self.budget.seed + self.seeds):
            for place, trial in sorted(enumerate(self.trials), key=lambda each: not each[1].is_control):
                if not (trial.is_settled or control.stop.is_set()):
                    tried = self._tried(place, seed, present, control)
                    self.trials = [tried if each is trial else each for each in self.trials]
        self.measures = Comparison([run for trial in self.trials for run in trial.runs]).measures
        self.is_over = True

    def _present_plan(self, control: Control) -> Run | None:
        """Advice begins from a plan for these very sheets, so one is made if there is none."""
        present = self.present
        if self.question is not Question.ADVISE or (present and present.is_for(self.model.book)):
            return present
        run = replace(self.model, history=[])
        run.case = self.model.case
        self._solve(run, starting_plans([present] if present else [], present, run.case), control)
        return None if run.failure else run

    def _tried(self, place: int, seed: int, present: Run | None, control: Control) -> Trial:
        """With one more run. One that is cut short had less effort than the others, and does not count."""
        trial, began = self.trials[place], perf_counter()
        variant, book = trial.variant, trial.variant.book
        assert book
        if place not in self._cases and (error := self._check(place)):
            return replace(trial, error=error)
        run = replace(
            self.model, number=place + 1, name=variant.name, book=book, parameters=variant.parameters
        )
        run.budget, run.history, run.case = replace(self.budget, seed=seed), [], self._cases[place]
        is_hopeless = self._solve(run, _start(present, variant, run.case), control)
        if control.stop.is_set() and run.ending in (None, Ending.STOPPED):
            return trial
        self.done, self.seconds = self.done + 1, self.seconds + perf_counter() - began
        if run.failure:
            return replace(trial, failures=(*trial.failures, run), is_hopeless=is_hopeless)
        return replace(trial, runs=(*trial.runs, run))

    def _check(self, place: int) -> str:
        """Keeps the variant's case, or says why it has none."""
        book, model = self.trials[place].variant.book, self.model
        assert book
        if book == model.book:
            self._cases[place] = model.case
            return ""
        checked = model.plan_type.check(book)
        if not (case := checked.case):
            return f"{checked.errors[0].place}: {checked.errors[0].message}"
        if (case.objectives, case.units) != (model.case.objectives, model.case.units):
            return _("It has other objectives or units, so its plans cannot be compared.")
        self._cases[place] = case
        return ""

    def _solve(self, run: Run, start: Sequence[Any], control: Control) -> bool:
        """Returns whether no seed could find a plan. A method that declines the plan as it is ends the study."""

        def report(progress: Progress[Any]) -> None:
            if control.report:
                fraction = (self.done + progress.fraction) / self.planned if self.planned else 0.0
                control.report(replace(progress, fraction=fraction, points=(), bounds=()))

        report(Progress(fraction=0.0, seconds=0.0, points=(), bounds=()))
        try:
            run.finish(run.solve(replace(control, report=report), start))
        except (NoSolution, Declined) as reason:
            if isinstance(reason, Declined) and run.book == self.model.book:
                raise
            run.failure = why_none(run, reason)
            return isinstance(reason, Declined) or run.failure.startswith("Impossible")
        return False


def _start(present: Run | None, variant: Variant, case: Case) -> list[Any]:
    """The present plans, and those that matter most again with what the variant adds put to use."""
    if not present:
        return []
    start = starting_plans([present], present, case)
    if variant.put_to_use:
        plans = [present.plan, *(present.points[row] for row in present.values.argmin(axis=0))]
        start += [
            variant.put_to_use(case.problem, each.solution) for each in {id(p): p for p in plans}.values()
        ]
    return start
