"""Limits on waiting, just in time and tariffs: the small workbooks, and the machine shop with each of them."""

import json
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from benchmarks.measure import Row, Setting, book_in, plant_of, verified_front
from solvers.shop import Job, Plant

KNOWN = ("workshop-4-max-wait", "workshop-4-just-in-time", "workshop-4-tariff")
SECONDS, LATENESS = 10, "weighted_tardiness"

HARDENING_HOURS = 2.0
"""The longest that a job may wait for the oven."""


def known(setting: Setting) -> Iterator[Row]:
    answers, exact = json.loads((setting.workbooks / "floor-answers.json").read_text()), 0
    for name in KNOWN:
        found, front = (
            verified_front(*plant_of(book_in(setting.workbooks, name)), 5),
            np.array(answers[name]["front"]),
        )
        exact += found.shape == front.shape and np.allclose(found, front, rtol=0, atol=1e-5)
    yield Row(
        "workshop-4 with Max wait, early costs or a tariff",
        5,
        f"exactly the known front on {exact} of {len(KNOWN)}",
    )


def tariff(setting: Setting) -> Iterator[Row]:
    def front_of(plant: Plant) -> str:
        front = verified_front(plant, [LATENESS, "energy_cost"], SECONDS) * [plant.hours_per_unit, 1]
        ends = (f"{late:,.0f} h late at {cost:,.0f}" for late, cost in front[[0, -1]])
        return f"{len(front)} points, from {' to '.join(ends)}"

    plant = priced_shop(setting)
    hasty = f"Waiting never: {front_of(replace(plant, may_hold=False))}"
    yield Row("machine-shop-300 with a tariff, lateness and energy cost", SECONDS, front_of(plant), hasty)


def just_in_time(setting: Setting) -> Iterator[Row]:
    plant, hours = shop_with_early_costs(setting), []
    for each in (plant, replace(plant, may_hold=False)):
        hours.append(verified_front(each, ["earliness_tardiness"], SECONDS)[0, 0] * plant.hours_per_unit)
    yield Row(
        "machine-shop-300 just in time", SECONDS, f"{hours[0]:,.0f} h", f"Waiting never: {hours[1]:,.0f} h"
    )


def limits(setting: Setting) -> Iterator[Row]:
    plant = shop_with_limits(setting)
    count = sum(any(o.max_wait < np.inf for o in step.options.values()) for step in plant.steps)
    hours = verified_front(plant, [LATENESS], SECONDS)[0, 0] * plant.hours_per_unit
    yield Row(f"machine-shop-300 with {count} Max waits", SECONDS, f"{hours:,.0f} h late")


def priced_shop(setting: Setting) -> Plant:
    """With the small workshop's tariff, whose peaks cost two to two and a half times as much as the rest of the day."""
    prices = book_in(setting.workbooks, "workshop-4-tariff").sheet("Tariff")
    return replace(
        plant_of(book_in(setting.workbooks, "machine-shop-300").with_sheet(prices))[0], may_hold=True
    )


def shop_with_early_costs(setting: Setting) -> Plant:
    """An hour early costs a quarter of an hour late."""
    plant, _ = plant_of(book_in(setting.workbooks, "machine-shop-300"))
    return replace(
        plant, jobs=tuple(replace(job, early_cost=job.weight / 4) for job in plant.jobs), may_hold=True
    )


def shop_with_limits(setting: Setting) -> Plant:
    plant, _ = plant_of(book_in(setting.workbooks, "machine-shop-300"))

    def limited(job: Job) -> Job:
        steps = [*job.operations]
        for place, following in enumerate(job.operations[1:]):
            if not plant.stages[following.stage].interruptible:
                room = HARDENING_HOURS / plant.hours_per_unit
                options = tuple(replace(each, max_wait=each.wait + room) for each in steps[place].options)
                steps[place] = replace(steps[place], options=options)
        return replace(job, operations=tuple(steps))

    return replace(plant, jobs=tuple(map(limited, plant.jobs)))
