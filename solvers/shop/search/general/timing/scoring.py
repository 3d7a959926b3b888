"""The compiled twin of `objectives`. Each operation holds its share, so a trial sums only what it touched."""

from solvers.compiled.jit import inner
from solvers.shop.calendar import EPS
from solvers.shop.plant import ON_TIME
from solvers.shop.rules.objectives import positive_area
from solvers.shop.search.general.timing.model import (
    COMPLETION,
    EARLINESS_TARDINESS,
    LATE_JOBS,
    MAKESPAN,
    MISSED_PIN,
    OVERRUN,
    SHARES,
    TARDINESS,
    Model,
)
from solvers.shop.search.general.timing.state import State, head, last_of

_positive_area = inner(positive_area)


@inner
def clear_share(state: State, operation: int) -> None:
    for objective in range(SHARES):
        state.slots[operation].share[objective] = 0.0


@inner
def score_job(model: Model, state: State, last_operation: int) -> None:
    """Give a job's last operation the objectives that its completion decides."""
    job, slot = model.jobs[model.operations[last_operation].job], state.slots[last_operation]
    likely = low = high = slot.onward[0]
    if model.rules[0].lines > 1:
        low, high = slot.onward[1], slot.onward[2]
    slot.share[COMPLETION] = job.weight * (low + 2 * likely + high) / 4
    if not job.has_due:
        return
    d1, d2, d3, d4 = job.due[0], job.due[1], job.due[2], job.due[3]
    tardiness, earliness = max(0.0, likely - d1), max(0.0, d1 - likely)
    if d1 != d4 or model.rules[0].lines > 1:
        low, high = min(low, high), max(low, high)
        c1, c2, c3 = min(low, likely), min(max(low, likely), high), max(likely, high)
        tardiness = (_positive_area(c1 - d4, c2 - d3) + _positive_area(c3 - d1, c2 - d2)) / 2
        earliness = (_positive_area(d1 - c3, d2 - c2) + _positive_area(d4 - c1, d3 - c2)) / 2
    slot.share[TARDINESS] = job.weight * tardiness
    slot.share[EARLINESS_TARDINESS] = job.weight * tardiness + job.early_cost * earliness
    slot.share[LATE_JOBS] = 1.0 if likely > d3 + EPS else 0.0


@inner
def sum_shares(state: State) -> None:
    trial = state.trial[0]
    for objective in range(SHARES):
        trial.values[objective] = trial.kept[objective]
    for entry in range(trial.logged):
        old = state.log[entry]
        new = state.slots[old.operation]
        for objective in range(SHARES):
            trial.values[objective] += new.share[objective] - old.share[objective]


@inner
def find_makespan(model: Model, state: State) -> None:
    """A schedule that misses a pin is over any limit, and the more so the more it misses by.

    Where a window shuts out the end, that stays as it is.
    """
    rules, trial = model.rules[0], state.trial[0]
    if not trial.shut:
        trial.span = trial.mean_end = 0.0
    for line in range(0 if trial.shut else rules.lines):
        latest = total = 0.0
        for machine in range(len(model.machines)):
            end = state.slots[state.slots[head(model, machine)].previous].end[line]
            latest, total = max(latest, end), total + end
        for job in model.lingering:
            latest = max(latest, state.slots[last_of(model, state, job)].onward[line])
        trial.span += rules.line_weights[line] * latest
        trial.mean_end += rules.line_weights[line] * total / len(model.machines)
    overrun = trial.values[OVERRUN]
    trial.values[MAKESPAN] = trial.span + (MISSED_PIN + overrun * 1e3) * (overrun > ON_TIME / 2)
