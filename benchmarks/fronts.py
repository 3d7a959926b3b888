"""The larger test workbooks: their fronts against a bound, against NSGA-II and against a longer search."""

import json
from collections.abc import Iterator
from pathlib import Path

import numpy as np

from benchmarks import peer_nsga2
from benchmarks.measure import THREADS, Row, apart, book_in, verified_front
from planner_gui.plans.shop import SHOP
from solvers import Budget
from solvers.front.measures import measure
from solvers.shop import Plant, auto


def workbook(folder: Path, name: str) -> tuple[Plant, tuple[str, ...]]:
    checked = SHOP.check(book_in(folder, name))
    if checked.case is None:
        raise SystemExit(f"{name}: {checked.errors[0]}")
    return checked.case.problem, checked.case.objectives


def known(folder: Path, _peers: bool) -> Iterator[Row]:
    answers = json.loads((folder / "answers.json").read_text())
    fronts = {name: np.array(answer["front"]) for name, answer in answers.items() if "front" in answer}
    exact, slowest = 0, 0.0
    for name, front in fronts.items():
        result = auto.solve(*workbook(folder, name), Budget(seconds=2, threads=THREADS))
        found = np.array([point.values for point in result.points])
        exact += found.shape == front.shape and np.allclose(found, front, rtol=0, atol=1e-5)
        slowest = max(slowest, result.seconds)
    measured = f"{exact} of {len(fronts)}, the slowest in {slowest:.2f} s"
    yield Row("the small workbooks", 2, "exactly the known fronts", measured, exact == len(fronts))


def springs(folder: Path, peers: bool) -> Iterator[Row]:
    (plant, _), objectives = workbook(folder, "springs-150"), ("energy", "cost")
    bounds = json.loads((folder / "answers.json").read_text())["springs-150"]["lower_bound_by_energy_weight"]
    ours = verified_front(plant, objectives, 3)
    gap = max(100 * ((ours @ [float(w), 1 - float(w)]).min() / bound - 1) for w, bound in bounds.items())
    target = f"100 points, within 0.25% of the bound at {len(bounds)} weights"
    yield Row(
        "springs-150", 3, target, f"{len(ours)} points, {gap:.2f}% at worst", len(ours) >= 100 and gap <= 0.25
    )
    if peers:
        theirs = apart(peer_nsga2.front, plant, objectives, 60, THREADS)
        left = sum(not (ours <= point).all(axis=1).any() for point in theirs)
        yield Row(
            "springs-150",
            3,
            "dominates all of NSGA-II's 60 s front",
            f"{left} of {len(theirs)} left",
            not left,
        )


def volumes(folder: Path, peers: bool) -> Iterator[Row]:
    for name, third in (("springs-150", ("makespan",)), ("sheet-metal-300", ())) if peers else ():
        plant, objectives = workbook(folder, name)
        objectives += third
        fronts = (
            verified_front(plant, objectives, 10),
            apart(peer_nsga2.front, plant, objectives, 100, THREADS),
        )
        ours, theirs = (each.hypervolume for each in measure(fronts))
        work, target = " + ".join((name, *third)), "greater hypervolume than NSGA-II after 100 s"
        yield Row(work, 10, target, f"{ours:.3f}", ours > theirs, f"{theirs:.3f}")


def parallel(folder: Path, _peers: bool) -> Iterator[Row]:
    plant, objectives = workbook(folder, "parallel-1000")
    quick, long = (verified_front(plant, objectives, seconds)[0, 0] for seconds in (5, 120))
    gap = 100 * (quick / long - 1)
    yield Row("parallel-1000", 5, "within 0.5% of our 120 s result", f"{gap:.2f}%", gap <= 0.5)


def threads(folder: Path, _peers: bool) -> Iterator[Row]:
    """One thread and two take turns, so that a change in the machine's speed touches both."""
    plant, objectives = workbook(folder, "sheet-metal-300")
    rates = {1: 0.0, 2: 0.0}
    for count in (1, 2) * 3:
        result = auto.solve(plant, objectives, Budget(seconds=5, threads=count))
        rates[count] += result.moves / result.seconds
    ratio = rates[2] / rates[1]
    yield Row(
        "2 threads against 1, on sheet-metal-300",
        5,
        "1.7 times the moves per second",
        f"{ratio:.2f}",
        ratio >= 1.7,
    )
