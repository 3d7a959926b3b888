"""The public instances, against their best-known values and against PyJobShop."""

import multiprocessing
import sys
from collections.abc import Iterator
from pathlib import Path
from statistics import fmean

from benchmarks import peer_cp
from benchmarks.instances import Instance, instances
from benchmarks.measure import THREADS, Row, apart, verified_front

MOST_GAP = {"taillard": 0.35, "blocking": 1.0, "setups": 1.0, "hybrid": 1.5, "unrelated": 2.5}
FEWEST_HITS = 23
MODEL_BUILDING = 15
"""The seconds that the peer may take, beyond its time limit, to start and to build its model."""


def measure(folder: Path, group: str, peers: bool) -> Iterator[Row]:
    chosen = [instance for instance in instances(folder) if instance.group == group]
    seconds, ours, theirs = 2 if group == "tardiness" else 10, [], []
    for instance in chosen:
        ours.append(float(verified_front(instance.plant(), [instance.objective], seconds)[0, 0]))
        if peers and group in MOST_GAP:
            theirs.append(_peer(instance, seconds))
        print(
            f"{group} {instance.name}: best known {instance.best:g}, auto {ours[-1]:g}",
            *theirs[-1:],
            file=sys.stderr,
        )

    if group == "tardiness":
        hits = sum(value <= instance.best for instance, value in zip(chosen, ours, strict=True))
        yield Row(
            group, seconds, f"best known on {FEWEST_HITS}", f"on {hits} of {len(chosen)}", hits >= FEWEST_HITS
        )
        return
    mean = fmean(map(_gap, chosen, ours))
    solved = [
        _gap(instance, value) for instance, value in zip(chosen, theirs, strict=False) if value is not None
    ]
    peer = (
        f"{fmean(solved):.1f}% on the {len(solved)} of {len(chosen)} it solved"
        if solved
        else "solved none" * peers
    )
    yield Row(group, seconds, f"mean gap ≤ {MOST_GAP[group]}%", f"{mean:.2f}%", mean <= MOST_GAP[group], peer)
    published = [(i.published_peer, value) for i, value in zip(chosen, ours, strict=True) if i.published_peer]
    if published:
        worse = sum(value > peer_value for peer_value, value in published)
        yield Row(
            group,
            seconds,
            "never worse than PyJobShop's published 900 s",
            f"worse on {worse} of {len(published)}",
            not worse,
        )


def _peer(instance: Instance, seconds: float) -> float | None:
    try:
        return apart(peer_cp.makespan, instance, seconds, THREADS, patience=seconds + MODEL_BUILDING)
    except multiprocessing.TimeoutError:
        return None


def _gap(instance: Instance, value: float) -> float:
    return 100 * (value / instance.best - 1)
