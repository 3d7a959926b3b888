"""The larger test workbooks: their fronts against a bound, against NSGA-II and against a longer search."""

import json
from collections.abc import Iterator

import numpy as np

from benchmarks import peer_nsga2
from benchmarks.measure import THREADS, Row, Setting, apart, book_in, plant_of, verified_front
from solvers import Budget
from solvers.front.measures import measure
from solvers.shop import auto


def known(setting: Setting) -> Iterator[Row]:
    answers = json.loads((setting.workbooks / "answers.json").read_text())
    fronts = {name: np.array(answer["front"]) for name, answer in answers.items() if "front" in answer}
    exact, slowest = 0, 0.0
    for name, front in fronts.items():
        result = auto.solve(*plant_of(book_in(setting.workbooks, name)), Budget(seconds=2, threads=THREADS))
        found = np.array([point.values for point in result.points])
        exact += found.shape == front.shape and np.allclose(found, front, rtol=0, atol=1e-5)
        slowest = max(slowest, result.seconds)
    measured = f"exactly the known front on {exact} of {len(fronts)}, the slowest in {slowest:.2f} s"
    yield Row("the small workbooks", 2, measured)


def springs(setting: Setting) -> Iterator[Row]:
    (plant, _), objectives = plant_of(book_in(setting.workbooks, "springs-150")), ("energy", "cost")
    answers = json.loads((setting.workbooks / "answers.json").read_text())
    bounds = answers["springs-150"]["lower_bound_by_energy_weight"]
    ours, peer = verified_front(plant, objectives, 3), ""
    gap = max(100 * ((ours @ [float(w), 1 - float(w)]).min() / bound - 1) for w, bound in bounds.items())
    if setting.peer_every:
        theirs = apart(peer_nsga2.front, plant, objectives, 60, THREADS)
        beaten = sum((ours <= point).all(axis=1).any() for point in theirs)
        peer = f"NSGA-II after 60 s: we dominate {beaten} of its {len(theirs)} points"
    measured = f"{len(ours)} points, within {gap:.2f}% of the bound at {len(bounds)} weights"
    yield Row("springs-150", 3, measured, peer)


def volumes(setting: Setting) -> Iterator[Row]:
    for name, third in (
        (("springs-150", ("makespan",)), ("sheet-metal-300", ())) if setting.peer_every else ()
    ):
        plant, objectives = plant_of(book_in(setting.workbooks, name))
        objectives += third
        fronts = (
            verified_front(plant, objectives, 10),
            apart(peer_nsga2.front, plant, objectives, 100, THREADS),
        )
        ours, theirs = (each.hypervolume for each in measure(fronts))
        yield Row(
            " + ".join((name, *third)), 10, f"hypervolume {ours:.3f}", f"NSGA-II after 100 s: {theirs:.3f}"
        )


def parallel(setting: Setting) -> Iterator[Row]:
    if setting.long_runs:
        plant, objectives = plant_of(book_in(setting.workbooks, "parallel-1000"))
        quick, long = (verified_front(plant, objectives, seconds)[0, 0] for seconds in (5, 120))
        yield Row("parallel-1000", 5, f"{100 * (quick / long - 1):.2f}% above our 120 s result")


def threads(setting: Setting) -> Iterator[Row]:
    """One thread and two take turns, so that a change in the machine's speed touches both."""
    plant, objectives = plant_of(book_in(setting.workbooks, "sheet-metal-300"))
    rates = {1: 0.0, 2: 0.0}
    for count in (1, 2) * 3:
        result = auto.solve(plant, objectives, Budget(seconds=5, threads=count))
        rates[count] += result.moves / result.seconds
    yield Row(
        "2 threads against 1, on sheet-metal-300", 5, f"{rates[2] / rates[1]:.2f} times the moves per second"
    )
