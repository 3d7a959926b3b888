"""A study's findings in a planner's words."""

from math import inf

from planner_gui.plans.views import Axis, Cell, Table
from planner_gui.project.comparison import MEASURES
from planner_gui.project.what_if.findings import Finding, Findings, Verdict
from planner_gui.project.what_if.noise import Sample
from planner_gui.project.what_if.study import Question, Study
from planner_gui.project.wording import percent
from planner_gui.words import _, counted
from solvers.front.choose import ROUNDING, ZERO

_VERDICTS = {
    Verdict.CONTROL: _("As it is"),
    Verdict.BETTER: _("Better"),
    Verdict.WORSE: _("Worse"),
    Verdict.SAME: _("The same"),
    Verdict.UNSURE: _("Within the noise"),
    Verdict.NO_PLAN: _("No plan"),
    Verdict.INVALID: _("Bad input"),
    Verdict.NOT_TRIED: _("Not tried"),
}


class Summary(Findings):
    def label(self, figure: str) -> str:
        return MEASURES[figure][0] if figure in MEASURES else self.study.model.plan_type.term(figure).label

    def amount(self, figure: str, value: float) -> str:
        model = self.study.model
        return (
            f"{value:.3f}" if figure in MEASURES else model.plan_type.amount(figure, value, model.case.units)
        )

    def axis(self, largest: float) -> Axis:
        model, figure = self.study.model, self.figure
        is_measure = figure in MEASURES
        return (
            Axis(self.label(figure))
            if is_measure
            else model.plan_type.axis(figure, largest, model.case.units)
        )

    def table(self) -> Table:
        rows: list[list[Cell]] = [
            [row.trial.variant.name, self.level(self.figure, row.sample), self.change(row), self.verdict(row)]
            for row in self.rows
        ]
        barred = (n for n, row in enumerate(self.rows) if row.verdict in (Verdict.NO_PLAN, Verdict.INVALID))
        headings = [self.study.subject or _("What if"), self.label(self.figure), _("Change"), _("Verdict")]
        return Table(headings, rows, flagged=frozenset(barred))

    def change(self, row: Finding) -> str:
        if not (row.gain and self.base):
            return ""
        size = self._size(abs(row.gain), abs(self.base.mean), self.figure)
        return ("+" if row.gain * self.sign > 0 else "−") + size

    def verdict(self, row: Finding) -> str:
        trial = row.trial
        if row.verdict is Verdict.NOT_TRIED and trial.variant.book and not self.study.finished:
            return _("Waiting")
        if row.verdict is Verdict.NO_PLAN and trial.is_control:
            return _("As it is: no plan")
        if row.verdict is not Verdict.UNSURE:
            return _VERDICTS[row.verdict]
        if row.is_idle:
            return _("Not used")
        if trial.failures or row.gain is None:
            return _("Unsure")
        return _("Too few runs") if row.noise == inf else _VERDICTS[row.verdict]

    def reason(self, row: Finding) -> str:
        """Why there is no plan, or what there is to know about the verdict."""
        trial, runs = row.trial, len(row.trial.runs)
        if trial.error or not trial.variant.book:
            return trial.error or trial.variant.detail
        if trial.failures:
            share = _("{} of {} runs found no plan. ").format(len(trial.failures), len(trial.failures) + runs)
            return share * bool(runs) + trial.failures[-1].failure
        if not runs:
            return _("Stopped before its turn.") if self.study.finished else ""
        if row.is_idle:
            return _("No plan that was found makes use of it.")
        basis = (
            _("Proven best.")
            if trial.is_proven
            else counted(runs, _("From {} run."), _("The mean of {} runs."))
        )
        if not row.gain or not row.noise:
            return basis
        if row.noise == inf:
            return f"{basis} {_('Only more seeds can tell a change from luck.')}"
        sizes = (self.amount(self.figure, each) for each in (abs(row.gain), row.noise))
        return f"{basis} {_('It differs by {}, and luck could account for {}.').format(*sizes)}"

    def headline(self) -> str:
        study, label, base = self.study, self.label(self.figure), self.base
        if not study.finished:
            return _("Best so far: {}").format(study.title(self.best.trial.variant)) if self.best else ""
        if study.failure or not any(row.sample for row in self.rows):
            return study.failure or (_("No plan was found.") if study.done else _("No run was completed."))
        if best := self.best:
            assert best.sample
            name = study.title(best.trial.variant)
            level = self.amount(self.figure, best.sample.mean)
            if not base:
                return _("As it is, there is no plan. {} does best: {} is {}.").format(name, label, level)
            was = self.amount(self.figure, base.mean)
            return _("{} helps most: {} goes from {} to {}.").format(name, label, was, level)
        if not base:
            return _("No plan was found for the sheets as they are.")
        if study.question is Question.REPEAT and len(self.rows) == 1:
            return self._of_seeds(base)
        if self.sign < 0 and abs(base.mean) <= ZERO:
            return _("{} is 0 already.").format(label)
        if any(row.gain and row.gain > 0 and row.noise == inf for row in self.rows):
            return _("One run each cannot tell a gain from luck.")
        if any(row.gain and row.gain > 0 for row in self.rows):
            return _("{}: no gain stands out from the noise. More seeds or longer runs may show one.").format(
                label
            )
        return _("{}: nothing that was tried does better.").format(label)

    def _of_seeds(self, sample: Sample) -> str:
        label, level = self.label(self.figure), self.level(self.figure, sample)
        if sample.is_exact:
            return _("{} is {}. That is proven best, so the seed makes no difference.").format(label, level)
        if sample.spread is None:
            return _("{} is {}. One run shows no spread.").format(label, level)
        least, most = (self.amount(self.figure, end(sample.values)) for end in (min, max))
        return _("{} is {} over {} seeds, from {} to {}.").format(
            label, level, len(sample.values), least, most
        )

    def level(self, figure: str, sample: Sample | None) -> str:
        """The mean and the spread."""
        if not sample:
            return ""
        mean, spread, whole = self.amount(figure, sample.mean), sample.spread or 0.0, abs(sample.mean)
        if spread <= ROUNDING * whole + ZERO:
            return mean
        return f"{mean} ± {self._size(spread, whole, figure)}"

    def _size(self, part: float, whole: float, figure: str) -> str:
        """As a share, if there is something to take a share of."""
        return percent(part / whole) if part < 10 * whole else self.amount(figure, part)


def state(study: Study) -> str:
    """How many runs are done, and how long the rest will take."""
    done, planned = study.done, study.planned
    if study.finished:
        whole = counted(done, _("{} run"), _("{} runs"))
        return _("Stopped after {} of {} runs").format(done, planned) if done < planned else whole
    if not planned:
        return _("Finding the present plan…") if study.question is Question.ADVISE else _("Searching…")
    each = study.seconds / done if done else study.budget.seconds
    going = _("Run {} of {}").format(min(done + 1, planned), planned)
    return _("{}, about {} left").format(going, _roughly(each * (planned - done))) if each else going


def _roughly(seconds: float) -> str:
    return (
        _("{} s").format(max(1, round(seconds))) if seconds < 90 else _("{} min").format(round(seconds / 60))
    )
