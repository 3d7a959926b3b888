"""The public instances, against their best-known values and against PyJobShop."""

import multiprocessing
import sys
from collections.abc import Iterator
from statistics import fmean

from benchmarks import peer_cp
from benchmarks.instances import Instance, instances
from benchmarks.measure import THREADS, Arrivals, Row, Setting, apart, verified_front

MODEL_BUILDING = 15
"""The seconds that the peer may take, beyond its time limit, to start and to build its model."""


def measure(group: str, setting: Setting) -> Iterator[Row]:
    chosen, seconds = instances(setting.instances, group), 2 if group == "tardiness" else 10
    ours, firsts, compared = [], [], []
    for number, instance in enumerate(chosen):
        arrivals = Arrivals()
        front = verified_front(instance.plant(), [instance.objective], seconds, control=arrivals.control)
        ours.append(float(front[0, 0]))
        firsts.append(arrivals.first_schedule)
        line = f"{group} {instance.name}: best known {instance.best:g}, auto {ours[-1]:g}"
        if setting.peer_every and group != "tardiness" and number % setting.peer_every == 0:
            theirs = _peer(instance, seconds)
            compared.append((instance.gap(ours[-1]), None if theirs is None else instance.gap(theirs)))
            line += f", PyJobShop {theirs}"
        print(line, file=sys.stderr)

    if group == "tardiness":
        hits = sum(value <= instance.best for instance, value in zip(chosen, ours, strict=True))
        yield Row(group, seconds, f"best known on {hits} of {len(chosen)}")
        return
    measured = f"mean gap {fmean(map(Instance.gap, chosen, ours)):.2f}%"
    if group == "industrial":
        measured += f", first schedule in {max(firsts):.1f} s at worst"
    published = [(i.published_peer, value) for i, value in zip(chosen, ours, strict=True) if i.published_peer]
    if published:
        worse = sum(value > peer_value for peer_value, value in published)
        measured += f"; worse than PyJobShop's published 900 s on {worse} of {len(published)}"
    yield Row(group, seconds, measured, _comparison(compared))


def _peer(instance: Instance, seconds: float) -> float | None:
    try:
        return apart(peer_cp.makespan, instance, seconds, THREADS, patience=seconds + MODEL_BUILDING)
    except multiprocessing.TimeoutError:
        return None


def _comparison(gaps: list[tuple[float, float | None]]) -> str:
    """Both means, on the instances that the peer solved."""
    solved = [(ours, theirs) for ours, theirs in gaps if theirs is not None]
    if not solved:
        return f"PyJobShop solved 0 of {len(gaps)}" if gaps else ""
    ours, theirs = map(fmean, zip(*solved, strict=True))
    return f"PyJobShop solved {len(solved)} of {len(gaps)}: {theirs:.1f}%, against our {ours:.2f}% on those"
