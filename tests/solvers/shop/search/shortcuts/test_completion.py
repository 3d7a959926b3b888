from dataclasses import replace
from random import Random

import numpy as np
import pytest

from solvers.shop import Breakdown, UsageStop, evaluate
from solvers.shop.schedule import named
from solvers.shop.search.shortcuts.completion import kernel as completion
from solvers.shop.search.shortcuts.completion.strategy import as_cells
from tests.workers import started_worker, weighed_plant


@pytest.mark.parametrize("seed", range(20))
def test_sharing_out_has_the_reference_completion_with_usage_stops_and_repairs(seed):
    dice, plant = Random(seed), weighed_plant(seed, 1 + seed % 4)
    stops = [(), (UsageStop(10, 7, 3),), (UsageStop(6, 4, 9),)]
    machines = (
        replace(m, usage_stops=dice.choice(stops), breakdowns=dice.choice([(), (Breakdown(10, 1),)]))
        for m in plant.machines
    )
    plant = replace(plant, machines=tuple(machines))
    worker = started_worker(plant, "weighted_completion", "completion")
    cells = as_cells(worker)
    sharing = completion.new_sharing(cells, worker.best(np.ones(1)).sequences())
    total = completion.share_out(cells, sharing, worker.state.dice, 30.0, 500)
    values = evaluate(plant, named(plant, completion.sequences(sharing))).values
    assert total == pytest.approx(values["weighted_completion"])
