"""The line of Jannatipour, Shirazi and Mahdavi as a MILP: a binary for each job and place in the one order."""

from collections.abc import Collection, Sequence
from itertools import product
from typing import NamedTuple

from pulp import lpSum

from solvers.shop.plant import JobOrder, Plant
from solvers.shop.published.features import FEATURES, honour_only, optimise_only
from solvers.shop.published.fuzzy_line import is_plain_line
from solvers.shop.published.models.base import OF_COMPLETIONS, Jobs, ShopModel, Term, check_size

MOST_PLACINGS = 2000
_OWN_RULES = ("limited buffers", "uncertain times", "deterioration")


class Moment(NamedTuple):
    """In any order of the jobs, it lies from `earliest` to `latest`."""

    term: Term
    earliest: float
    latest: float


def _one_of(by_job: Sequence[Moment]) -> Moment:
    """The terms of all jobs but one are 0."""
    terms, earliest, latest = zip(*by_job, strict=True)
    return Moment(lpSum(terms), min(earliest), max(latest))


def suits(plant: Plant, objectives: Sequence[str]) -> bool:
    is_needed = "earliness_tardiness" in objectives or any(FEATURES[name](plant) for name in _OWN_RULES)
    has_one_order = plant.job_order is JobOrder.SAME or len(plant.machines) == 1
    return is_needed and has_one_order and is_plain_line(plant)


class Places(ShopModel):
    """Each start is split among the jobs, and is 0 for all but the one in that place. So deterioration is linear."""

    def _build(self) -> None:
        plant = self.plant
        self._check()
        self.jobs = jobs = range(len(plant.jobs))
        self.choices = {(job, place): self._binary("place", job, place) for job, place in product(jobs, jobs)}
        for one in jobs:
            self.problem += lpSum(self.choices[one, place] for place in jobs) == 1
            self.problem += lpSum(self.choices[job, one] for job in jobs) == 1
        timelines = [self._time(line) for line in range(len(plant.timeline_weights))]
        self._keep_the_limit([[lpSum(ends[job, jobs[-1]] for job in jobs) for ends in timelines]])
        self.ends = [[self._variable("end", line, job) for line in range(len(timelines))] for job in jobs]
        for job, (line, ends) in product(jobs, enumerate(timelines)):
            self.problem += self.ends[job][line] == lpSum(ends[job, place] for place in jobs)

    def _time(self, line: int) -> dict[tuple[int, int], Term]:
        """By job and place, its completion in this timeline if it has that place."""
        plant, starts, ends = self.plant, dict[tuple[int, int], Moment](), dict[tuple[int, int], Moment]()
        releases, own_ends = [max(job.release, plant.now) for job in plant.jobs], list[Moment]()
        completions = {}
        for place, (stage, machine) in product(self.jobs, enumerate(plant.flow)):
            here = [self.choices[job, place] for job in self.jobs]
            if not stage:
                own_ends = [Moment(each * x, each, each) for each, x in zip(releases, here, strict=True)]
            after = [_one_of(own_ends), ends.get((stage, place - 1))]
            if (buffer := plant.stages[stage].buffer) is not None:
                # The job before leaves this machine when the next one has made room in the buffer.
                after.append(starts.get((stage + 1, place - 1 - buffer)))
            others, shares = [*filter(None, after[1:])], []
            for job, arrival in enumerate(own_ends):
                earliest, latest = (max(each[end] for each in (arrival, *others)) for end in (1, 2))
                shares.append(
                    Moment(share := self._variable("start", line, stage, place, job), earliest, latest)
                )
                self.problem += share >= arrival.term
                self.problem += share >= earliest * here[job]
                self.problem += share <= latest * here[job]
            starts[stage, place] = _one_of(shares)
            self._follow(starts[stage, place], [*filter(None, after)], line, stage, place)
            for job, (own, start) in enumerate(zip(plant.jobs, shares, strict=True)):
                growth, run = 1 + own.deterioration * bool(place and stage), own.options[machine].run[line]
                completions[job, place] = growth * start.term + run * here[job]
                own_ends[job] = Moment(completions[job, place], *(growth * each + run for each in start[1:]))
            ends[stage, place] = _one_of(own_ends)
        return completions

    def _follow(self, start: Moment, after: Sequence[Moment], *numbers: int) -> None:
        """Waiting would pay where earliness counts. A binary then says which moment the start is no later than."""
        for moment in after:
            self.problem += start.term >= moment.term
        if "earliness_tardiness" in self.names:
            last = max(after, key=lambda moment: moment.earliest)
            rivals = [moment for moment in after if moment is not last and moment.latest > last.earliest]
            causes = [self._binary("waits", *numbers, cause) for cause in range(len(rivals))]
            for moment, is_cause in zip([last, *rivals], [1 - lpSum(causes), *causes], strict=True):
                self.problem += start.term <= moment.term + (start.latest - moment.earliest) * (1 - is_cause)

    def _jobs_of(self, chosen: Collection[tuple[int, ...]]) -> Jobs:
        return [[job for job, _place in sorted(chosen, key=lambda each: each[1])]] * len(self.plant.machines)

    def _choices_of(self, jobs: Jobs) -> Collection[tuple[int, ...]]:
        return {(job, place) for place, job in enumerate(jobs[0])}

    def _completions(self, job: int) -> Sequence[Term]:
        return self.ends[job]

    def _check(self) -> None:
        plant, method = self.plant, "On this line, epsilon"
        rules = _OWN_RULES if plant.deteriorates_from_start or len(plant.stages) == 1 else _OWN_RULES[:-1]
        honour_only(method, plant, *rules, "a makespan limit")
        optimise_only(method, self.names, (*OF_COMPLETIONS, "earliness_tardiness"), most=2)
        check_size(
            len(plant.jobs) ** 2 * len(plant.stages), MOST_PLACINGS, "pairs of an operation and a place"
        )
