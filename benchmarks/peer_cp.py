"""A makespan instance, solved by PyJobShop on CP-SAT."""

from itertools import pairwise, permutations
from math import isfinite

from benchmarks.instances import Instance
from solvers.shop import JobOrder


def makespan(instance: Instance, seconds: float, threads: int) -> float | None:
    """None if it found no schedule. Building the model is not counted against its time."""
    from pyjobshop import Model

    plant, model = instance.plant(), Model()
    sizes = [sum(machine.stage == stage for machine in plant.machines) for stage in range(len(plant.stages))]
    # Identical machines are one resource with a capacity, which is the stronger model.
    pooled = instance.group == "hybrid"
    resources = (
        [model.add_renewable(size) for size in sizes]
        if pooled
        else [model.add_machine() for _ in plant.machines]
    )
    blocking, tasks = plant.stages[0].buffer == 0, []
    for job in plant.jobs:
        owner = model.add_job()
        route = [model.add_task(owner, allow_idle=blocking) for _ in job.operations]
        for task, step in zip(route, job.operations, strict=True):
            for option in step.options[:1] if pooled else step.options:
                model.add_mode(
                    task,
                    resources[step.stage if pooled else option.machine],
                    int(option.run[0]),
                    [int(pooled)],
                )
        for earlier, later in pairwise(route):
            (model.add_end_at_start if blocking or plant.has_max_waits else model.add_end_before_start)(
                earlier, later
            )
        tasks.append(route)
    for index, machine in enumerate(plant.machines):
        for one, other in permutations(range(len(tasks)), 2) if machine.setups is not None else ():
            setup = int(plant.setup(index, *(plant.routes[job][machine.stage] for job in (one, other))))
            model.add_setup_time(
                resources[index], tasks[one][machine.stage], tasks[other][machine.stage], setup
            )
    if plant.job_order is JobOrder.SAME and not blocking:
        for first, second in pairwise(range(len(resources))):
            model.add_same_sequence(
                resources[first], resources[second], *([route[s] for route in tasks] for s in (first, second))
            )
    objective = float(model.solve(time_limit=seconds, num_workers=threads, display=False).objective)
    return objective if isfinite(objective) else None
