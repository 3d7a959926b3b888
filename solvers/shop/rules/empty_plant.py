"""How soon work could be done if no job were in another's way. No schedule is sooner."""

from collections import Counter
from functools import cached_property, partial
from math import inf

import numpy as np

from solvers.shop.jobs import Option, Step
from solvers.shop.plant import Plant
from solvers.shop.routes import after_their_links, best_route


class EmptyPlant:
    def __init__(self, plant: Plant) -> None:
        self.plant = plant
        self._completions: dict[int, list[float]] = {}

    def setup(self, step: Step, option: Option) -> float:
        """The least that it can be."""
        if not step.has_setup:
            return 0.0
        least = self._least_changeovers[option.machine]
        route = self.plant.routes[step.job][: step.place] if least and not self.plant.is_line else ()
        comes_back = any(option.machine in earlier.options for earlier in route)
        shared = option.setup and step.kind and self._kinds[step.kind] > 1
        return (least[step.group] if least and not comes_back else 0.0) + (0.0 if shared else option.setup)

    def completions(self, line: int) -> list[float]:
        """By job."""
        if line not in self._completions:
            ends = self._completions[line] = [0.0] * len(self.plant.jobs)
            for job in after_their_links(self.plant, range(len(ends))):
                route = self.plant.routes[job]
                ends[job] = self._through(job, route, line)
                # Batches let the next step begin sooner, but the job is not complete before each run has ended.
                for step in route[:-1] if "batch" in self.plant.option_rules else ():
                    ready = self._through(job, route[: step.place], line)
                    whole = (self._onward(line, ready, step, o, whole=True) for o in step.options.values())
                    ends[job] = max(ends[job], 0.0 if route[step.place + 1].is_done else min(whole))
        return self._completions[line]

    def arrival(self, step: Step, line: int) -> float:
        return self._linked(
            line, self._through(step.job, self.plant.routes[step.job][: step.place], line), step
        )

    def _through(self, job: int, steps: list[Step], line: int) -> float:
        return best_route(
            self.plant.machines, steps, partial(self._onward, line), self.plant.jobs[job].release
        )[0]

    def _linked(self, line: int, ready: float, step: Step) -> float:
        return max([ready, *(self.completions(line)[link.job] + link.wait for link in step.links)])

    def _onward(self, line: int, ready: float, step: Step, option: Option, whole: bool = False) -> float:
        machine = self.plant.machines[option.machine]
        share = 1.0 if whole or option.batch == 1 else option.first_batch(line)
        run = option.run[line] * share * (1 + machine.repair * (not step.is_done))
        if not step.pin:
            start = max(self._linked(line, ready, step) if step.links else ready, self.plant.now)
            setup = 0.0 if self.plant.setups_ahead else self.setup(step, option)
            return machine.calendar.finish(start, setup + run) + option.wait
        if step.pin.end is not None and share == 1:
            return step.pin.end + option.wait
        return machine.calendar.finish(step.pin.start, run) + option.wait

    @cached_property
    def _kinds(self) -> Counter[tuple[str, str] | None]:
        return Counter(
            [*(step.kind for step in self.plant.steps), *(m.last_step for m in self.plant.machines)]
        )

    @cached_property
    def _least_changeovers(self) -> list[list[float] | None]:
        """By machine and group, the least after any other job."""
        sizes = np.bincount([job.setup_group for job in self.plant.jobs])
        single, least = np.flatnonzero(sizes == 1), {}
        for table in {id(m.setups): m.setups for m in self.plant.machines if m.setups is not None}.values():
            possible = table.copy()
            possible[single, single] = inf
            least[id(table)] = possible.min(axis=0).tolist()
        return [least.get(id(machine.setups)) for machine in self.plant.machines]
