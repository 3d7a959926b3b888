"""A first plan by simulation. It keeps the routes, but a machine's work may span more than a cycle."""

from heapq import heappop, heappush

from solvers.cyclic.capacity import loads
from solvers.cyclic.plant import Plan, Plant


def dispatch(plant: Plant, cycle: float) -> Plan:
    """Lots are let in evenly, a little slower than the busiest stage works, and are served as they come."""
    routes, links = list(plant.routes.values()), set(plant.links)
    interval = cycle * (2 * max(loads(plant)) + 1) / 3 / len(routes)
    arrivals = [(number * interval, route[0]) for number, route in enumerate(routes)]
    sequences: list[list[list[int]]] = [[[] for _ in range(stage.machines)] for stage in plant.stages]
    free, starts = [[0.0] * stage.machines for stage in plant.stages], [0.0] * len(plant.steps)
    while arrivals:
        arrival, index = heappop(arrivals)
        step = plant.steps[index]
        machine = free[step.stage].index(min(free[step.stage]))
        starts[index] = max(arrival, free[step.stage][machine] + step.setup)
        free[step.stage][machine] = starts[index] + step.load * cycle
        sequences[step.stage][machine].append(index)
        if index in links:
            heappush(arrivals, (starts[index] + plant.lag(index, cycle), index + 1))
    return plant.plan(cycle, sequences, starts)
