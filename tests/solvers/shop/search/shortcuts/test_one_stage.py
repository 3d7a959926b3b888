import pytest

from solvers.shop import evaluate
from solvers.shop.schedule import named, numbered
from solvers.shop.search.shortcuts.one_stage import kernel as loads
from solvers.shop.search.shortcuts.one_stage.strategy import as_bank
from tests.random_plants import random_schedule
from tests.workers import plain_plant, worker_for


@pytest.mark.parametrize("seed", range(20))
def test_machine_loads_equal_the_reference_after_ruin_and_recreate(seed):
    plant = plain_plant(seed, [1 + seed % 4], jobs=14, with_setups=seed > 3)
    worker = worker_for(plant)
    bank = as_bank(worker)
    search = loads.new_rebuild(bank, numbered(plant, random_schedule(plant, seed)))
    search.aim["temperature"], search.aim["step"] = 10.0, 1.0
    loads.rebuild(bank, search, worker.state.dice, 200)
    for copy in (loads.NOW, loads.BEST):
        visits = evaluate(plant, named(plant, loads.sequences(search, copy))).likely.visits
        assert search.loads[copy].tolist() == [each[-1].end if each else 0 for each in visits]
