"""How good a front is, by the measures of the papers, and by hypervolume and IGD+."""

from collections.abc import Sequence
from typing import NamedTuple

import moocore
import numpy as np

from solvers.front.archive import Archive
from solvers.front.choose import Values, normalised

HYPERVOLUME_CORNER = 1.1


class Measures(NamedTuple):
    """docs/methods.md defines each."""

    onvg: int
    onvgr: float
    er: float
    gd: float
    mid: float
    spacing: float
    diversity: float
    hypervolume: float
    igd_plus: float


def union(fronts: Sequence[Values]) -> Values:
    """The points of all the fronts that none of them beats."""
    points = np.vstack(fronts)
    archive = Archive[None](points.shape[1], len(points))
    archive.add(points, [None] * len(points))
    return archive.values


def measure(fronts: Sequence[Values], reference: Values | None = None) -> list[Measures]:
    """Against the reference, or else the union. Each objective is first scaled from 0 to 1 over all the points."""
    everything = [*fronts, union(fronts) if reference is None else reference]
    cuts = np.cumsum([len(front) for front in everything])[:-1]
    *scaled, scaled_reference = np.split(normalised(np.vstack(everything).round(7)), cuts)
    return [_measure(front, scaled_reference) for front in scaled]


def _measure(front: Values, reference: Values) -> Measures:
    to_reference = np.array([np.linalg.norm(reference - point, axis=1).min() for point in front])
    neighbours = [np.sort(np.abs(front - point).sum(axis=1))[:2][-1] for point in front]
    farthest = [np.linalg.norm(front - point, axis=1).max() for point in front]
    return Measures(
        onvg=len(front),
        onvgr=len(front) / len(reference),
        er=float(np.mean(to_reference > 1e-7)),
        gd=float(np.linalg.norm(to_reference) / len(front)),
        mid=float(np.linalg.norm(front, axis=1).mean()),
        spacing=float(np.std(neighbours, ddof=1)) if len(front) > 1 else 0.0,
        diversity=float(np.sqrt(np.sum(farthest))),
        hypervolume=float(moocore.hypervolume(front, ref=[HYPERVOLUME_CORNER] * front.shape[1])),
        igd_plus=float(moocore.igd_plus(front, ref=reference)),
    )
