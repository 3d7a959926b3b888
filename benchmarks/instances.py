"""The public benchmark formats, read into ordinary plants."""

import csv
import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from math import inf
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from solvers.shop import Job, JobOrder, Machine, Operation, Option, Plant, Stage

Numbers = NDArray[np.float64]


@dataclass(frozen=True)
class Instance:
    group: str
    name: str
    path: Path
    best: float
    published_peer: float | None

    @property
    def objective(self) -> str:
        return "weighted_tardiness" if self.group == "tardiness" else "makespan"

    def plant(self) -> Plant:
        text = self.path.read_text()
        if self.group in WITH_ROUTES:
            instance = json.loads(text)
            return job_shop(instance["jobs"], instance["machines"], 0.0 if instance.get("no_wait") else inf)
        numbers = np.array([float(word) for word in text.split() if word.isdigit()])
        return READERS[self.group](numbers, self.name)

    def gap(self, value: float) -> float:
        """In percent above the best known."""
        return 100 * (value / self.best - 1)


def instances(folder: Path, group: str) -> list[Instance]:
    with (folder / "best_known.csv").open(newline="") as file:
        return [
            Instance(row["set"], row["instance"], folder / row["file"], float(row["best"]), _peer(row))
            for row in csv.DictReader(file)
            if row["set"] == group
        ]


def shop(times: Numbers, sizes: Sequence[int], setups: Numbers | None = None) -> Plant:
    """A plant from times by job and machine, stage by stage, and setups by machine and pair of jobs."""
    stage_of = np.repeat(range(len(sizes)), sizes).tolist()
    machines = tuple(
        Machine(f"M{m + 1}", stage, setups=None if setups is None else np.pad(setups[m], ((0, 1), (0, 0))))
        for m, stage in enumerate(stage_of)
    )
    jobs = []
    for job, row in enumerate(times.tolist()):
        options = [Option(machine, (time, time, time)) for machine, time in enumerate(row)]
        steps = (
            Operation(s, tuple(o for o in options if stage_of[o.machine] == s)) for s in range(len(sizes))
        )
        jobs.append(Job(f"J{job + 1}", tuple(steps), setup_group=job))
    return Plant(tuple(Stage(f"S{stage + 1}") for stage in range(len(sizes))), machines, tuple(jobs))


def job_shop(
    routes: Sequence[Sequence[Sequence[tuple[int, float]]]], machines: int, max_wait: float = inf
) -> Plant:
    """A plant from each job's steps, with each step's pairs of machine and time. Each machine is a stage."""
    jobs = []
    for number, route in enumerate(routes):
        steps = (
            Operation(
                pairs[0][0],
                tuple(Option(m, (float(time),) * 3, max_wait=max_wait) for m, time in pairs),
                str(place + 1),
            )
            for place, pairs in enumerate(route)
        )
        jobs.append(Job(f"J{number + 1}", tuple(steps)))
    names = [f"M{machine + 1}" for machine in range(machines)]
    return Plant(tuple(map(Stage, names)), tuple(map(Machine, names, range(machines))), tuple(jobs))


def _peer(row: dict[str, str]) -> float | None:
    return float(row["pyjobshop_900s"]) if row["pyjobshop_900s"] else None


def _taillard(numbers: Numbers, _name: str) -> Plant:
    jobs, machines = map(int, numbers[:2])
    return replace(shop(numbers[2:].reshape(machines, jobs).T, [1] * machines), job_order=JobOrder.SAME)


def _blocking(numbers: Numbers, name: str) -> Plant:
    plant = _taillard(numbers, name)
    return replace(plant, stages=tuple(replace(stage, buffer=0) for stage in plant.stages))


def _setups(numbers: Numbers, _name: str) -> Plant:
    jobs, machines = map(int, numbers[:2])
    times, setups = np.split(numbers[2:], [jobs * machines])
    plant = shop(times.reshape(jobs, machines), [1] * machines, setups.reshape(machines, jobs, jobs))
    return replace(plant, job_order=JobOrder.SAME, setups_ahead=True)


def _hybrid(numbers: Numbers, _name: str) -> Plant:
    jobs, stages = map(int, numbers[:2])
    sizes = numbers[2 : 2 + stages].astype(int).tolist()
    return shop(np.repeat(numbers[2 + stages :].reshape(jobs, stages), sizes, axis=1), sizes)


def _unrelated(numbers: Numbers, _name: str) -> Plant:
    jobs, machines = map(int, numbers[:2])
    pairs, setups = np.split(numbers[4:], [2 * jobs * machines])
    return shop(pairs[1::2].reshape(jobs, machines), [machines], setups.reshape(machines, jobs, jobs))


def _tardiness(numbers: Numbers, name: str) -> Plant:
    size, number = map(int, name.removeprefix("wt").split("_"))
    times, weights, dues = numbers.reshape(-1, 3, size)[number - 1].tolist()
    plant = shop(np.array([times]).T, [1])
    dated = zip(plant.jobs, weights, dues, strict=True)
    return replace(
        plant, jobs=tuple(replace(job, weight=w, due=(due, due, due, due)) for job, w, due in dated)
    )


READERS: dict[str, Callable[[Numbers, str], Plant]] = {
    "taillard": _taillard,
    "blocking": _blocking,
    "setups": _setups,
    "hybrid": _hybrid,
    "unrelated": _unrelated,
    "tardiness": _tardiness,
}
WITH_ROUTES = ("jobshop", "flexible", "industrial", "nowait")
SETS = (*READERS, *WITH_ROUTES)
