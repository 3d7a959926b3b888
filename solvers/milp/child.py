"""The process in which HiGHS runs. It reads pickled tasks, and writes each better solution and then the end.

HiGHS can take seconds to notice an interrupt, and may print whatever its options say. A process can be
killed at once, and its output thrown away.
"""

import os
import pickle
from collections.abc import Callable
from queue import SimpleQueue
from threading import Thread
from typing import Any, BinaryIO

import highspy
import numpy as np

Status = highspy.HighsModelStatus
ENDS = {
    Status.kOptimal: "solved",
    Status.kInfeasible: "infeasible",
    Status.kUnboundedOrInfeasible: "infeasible",  # every model here is bounded
}


def serve() -> None:
    # Libraries get neither pipe: they print to the one, and on Windows they cannot load while the other is read.
    source, answers = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    nowhere, tasks = os.open(os.devnull, os.O_RDWR), SimpleQueue[dict[str, Any]]()
    for stream in (0, 1):
        os.dup2(nowhere, stream)
    Thread(target=_listen, args=(source, tasks), daemon=True).start()

    def send(*answer: object) -> None:
        pickle.dump(answer, answers)
        answers.flush()

    answers.write(b"ready\n")
    answers.flush()
    while True:
        send(*solve(tasks.get(), lambda values: send("", values, -np.inf)))


def _listen(source: BinaryIO, tasks: SimpleQueue[dict[str, Any]]) -> None:
    """Ends the process when its parent is gone, even in mid-solve."""
    try:
        while True:
            tasks.put(pickle.load(source))
    finally:
        os._exit(0)


def solve(task: dict[str, Any], found: Callable[[Any], object]) -> tuple[str, Any, float]:
    """How it ended, the best solution if there is one, and a lower bound."""
    highs: Any = highspy.Highs()  # type: ignore[no-untyped-call]
    for name, value in ({"output_flag": False, "threads": 1} | task["options"]).items():
        highs.setOptionValue(name, value)
    (costs, lows, highs_, whole), (places, start) = task["columns"], task["start"]
    highs.addCols(len(costs), costs, lows, highs_, 0, [], [], [])
    highs.changeColsIntegrality(len(costs), np.arange(len(costs), dtype=np.int32), whole)
    lows, highs_, starts, columns, factors = task["rows"]
    highs.addRows(len(lows), lows, highs_, len(factors), starts, columns, factors)
    highs.changeObjectiveOffset(task["offset"])
    if len(places):
        highs.setSolution(len(places), places, start)
    highs.cbMipImprovingSolution.subscribe(lambda event: found(np.array(event.data_out.mip_solution)))
    highs.run()
    info, end = highs.getInfo(), ENDS.get(highs.getModelStatus(), "cut short")
    bound = (
        info.mip_dual_bound if whole.any() else info.objective_function_value if end == "solved" else -np.inf
    )
    return end, np.array(highs.getSolution().col_value) if info.primal_solution_status == 2 else None, bound


if __name__ == "__main__":
    serve()
