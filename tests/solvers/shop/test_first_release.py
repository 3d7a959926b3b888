"""What programs could do with the first release's library."""

from dataclasses import replace

from solvers import Budget
from solvers.shop import Job, Machine, Operation, Option, Pin, Plant, Stage, evaluate
from solvers.shop.auto import solve


def test_options_and_operations_unpack_and_compare_as_tuples():
    option = Option(1, (2, 2, 2), 5.0)
    machine, run, cost_rate = option
    stage, options = Operation(0, (option,))
    assert (machine, run, cost_rate, stage, options[0][1]) == (1, (2, 2, 2), 5.0, 0, (2, 2, 2))
    assert min(option, option._replace(machine=0)).machine == 0
    assert dict([Operation(3, ())]) == {3: ()}


def test_pins_go_by_machine_and_a_schedule_by_the_names_of_jobs():
    route = (Operation(0, (Option(0, (1, 1, 1)),)), Operation(1, (Option(1, (2, 2, 2)),)))
    jobs = (Job("A", route, pins={1: Pin(5.0)}), Job("B", route))
    plant = Plant((Stage("Cut"), Stage("Bend")), (Machine("Saw", 0), Machine("Brake", 1)), jobs)
    (point,) = solve(plant, ["weighted_completion"], Budget(seconds=None, iterations=100)).points
    assert dict(point.solution) == {"Saw": ("B", "A"), "Brake": ("B", "A")}
    assert evaluate(plant, point.solution).values["makespan"] == 7
    freed = replace(plant, jobs=(replace(jobs[0], pins={}), jobs[1]))
    assert evaluate(freed, {"Saw": ["B", "A"], "Brake": ["B", "A"]}).values["makespan"] == 5
