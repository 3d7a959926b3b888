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


def measure(folder: Path, group: str, peer_every: int) -> Iterator[Row]:
    chosen = [instance for instance in instances(folder) if instance.group == group]
    seconds, ours, compared = 2 if group == "tardiness" else 10, [], []
    for number, instance in enumerate(chosen):
        ours.append(float(verified_front(instance.plant(), [instance.objective], seconds)[0, 0]))
        line = f"{group} {instance.name}: best known {instance.best:g}, auto {ours[-1]:g}"
        if peer_every and group in MOST_GAP and number % peer_every == 0:
            theirs = _peer(instance, seconds)
            compared.append((_gap(instance, ours[-1]), None if theirs is None else _gap(instance, theirs)))
            line += f", PyJobShop {theirs}"
        print(line, file=sys.stderr)

    if group == "tardiness":
        hits = sum(value <= instance.best for instance, value in zip(chosen, ours, strict=True))
        yield Row(
            group, seconds, f"best known on {FEWEST_HITS}", f"on {hits} of {len(chosen)}", hits >= FEWEST_HITS
        )
        return
    mean = fmean(map(_gap, chosen, ours))
    peer = _comparison(compared)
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


def _comparison(gaps: list[tuple[float, float | None]]) -> str:
    """Both means, on the instances that the peer solved."""
    solved = [(ours, theirs) for ours, theirs in gaps if theirs is not None]
    if not solved:
        return f"solved 0 of {len(gaps)}" if gaps else ""
    ours, theirs = map(fmean, zip(*solved, strict=True))
    return f"solved {len(solved)} of {len(gaps)}: {theirs:.1f}%, against our {ours:.2f}% on those"


def _gap(instance: Instance, value: float) -> float:
    return 100 * (value / instance.best - 1)
