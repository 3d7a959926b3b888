"""A schedule under change: a circular list of operations per machine, with a log that undoes a trial.

Operation `n + m` is the head of machine m's list, where n is the number of operations.
"""

import numpy as np

from solvers.compiled.bundle import Array, Bundle, record
from solvers.compiled.chance import new_dice
from solvers.compiled.jit import inner
from solvers.shop.search.general.timing.model import NONE, SHARES, Model, WaitingModel

LAST = 10**9
"""The greatest number that stands for a turn."""

LOOSE = 1000
"""Added to a stored crewing that is to be given up if it would end its operation later than it last did."""

SLOT = record(
    share=(float, SHARES),  # of each objective that is a sum; in the place of the makespan, its disorder
    end=(float, 3),  # by the clock, in each timeline
    free=(float, 3),  # when the machine is rid of it, in the machine's open time
    onward=(float, 3),  # when the job is at its next step, or complete
    depth=float,  # about its end, and greater than that of everything that it waits for
    ready=float, start=float,  # when its run could start and does, in the likely timeline and in open time
    when=float,  # orders a list: the job's rank under `same`, otherwise about its end
    option=int, machine=int, previous=int, next=int, operation=int, trial=int, stale=bool,
    timed=bool, in_buffer=bool, chosen=bool, crewing=np.int32, timed_as=int,
    lag=float,  # how long after it is ready it gets its turn for crews and tools
)  # fmt: skip
SETUP, RUN = range(2)
WAITING_SLOT = record(
    **{name: SLOT[name] for name in SLOT.names or ()},
    wish=(float, 2), held=(float, 2),  # by the clock, of its `SETUP` and its `RUN`; 0 for none
    begun=float,  # when its setup or else its run starts, in the machine's open time
    run_from=float, clock=int, length=float,  # its likely run: the start by the clock, and its open time on that one
    put_off=float, chased=int, overwait=float,  # for its Max wait: to when, how often first, and what is left over
)  # fmt: skip
STATION = record(stale=bool, cursor=int, counted=int, latest=int, holding=int, blocked_since=int, pin=int)
ENTRY = record(key=float, operation=int)
PRICE = record(
    delay=float,  # about what a unit of open time costs if it starts later
    machine=float, job=float, surcharge=float, trust=float,  # beyond a window: the tolls for holding it up
)  # fmt: skip
WALK = record(seen=int, branch=int)
EVENT = record(tick=int, rank=int, moment=float)
TURN = record(
    operation=int, depth=float, crewing=int, setup_start=(float, 3), set_up=(float, 3), start=(float, 3),
    end=(float, 3),
    walk=int,  # in which it was last lifted
)  # fmt: skip
REQUEST = record(free=float, ready=float, setup=float, upstream=int, rate=float, since=float, clashed=bool)
LANE = record(cursor=int, level=int)
EDGE = record(moment=float, load=float, previous=np.int32, next=np.int32)
TRIAL = record(
    number=int, logged=int, counts=int,
    values=(float, SHARES), kept=(float, SHARES), span=float, mean_end=float, kept_mean_end=float,
    queued=int, walks=int, tangled=float, sorted=int, unsettled=int,  # of the sweep
    events=int, awake=int, blockings=int,  # of the simulation
    focused=int, shut=bool,  # of a window
    turns=int, booked=int,  # how many turns are kept, and how many of them the ledger holds
    walking=bool, first_turn=int, tried=int, since=float,  # the trial's own turns, and the depth at which they begin
    listed=bool, wished=int,  # whether turns follow `wishes`, and how many of those the decoder has made
    by_turns=bool, in_place=bool, lifted=int,  # how crews are timed, and how many holds are logged in `tried`
    rough=bool, again=bool,  # whether Max waits are timed roughly, and whether this is a later round for them
    heeding=bool, overbooked=bool, edges=int, spare=int,  # of the ledger
)  # fmt: skip


class State(Bundle):
    """`stations` are per machine. `held`, `events` and `awake` serve the simulation of buffers, and `queue`,
    `walk`, `path` and `sorted` the sweep.

    `ranking` has each operation's options, the most promising first, and `savings` what each spares its job later.
    While a window is open, moves begin in its `focus`, and work beyond it has an infinite depth.

    The ledger of crews and tools has a lane of `edges` for each resource and timeline. `turns` are the kept ones,
    `tried` those of the trial, and `turn` the one that is being timed. Work in place has its own in `holds`.
    A listed crewing is kept only if it ends the operation by its moment in `deadlines`.
    """

    trial: Array
    slots: Array
    used: Array
    log: Array
    used_log: Array
    stations: Array
    job_order: Array
    dice: Array
    held: Array
    events: Array
    awake: Array
    ranking: Array
    savings: Array
    queue: Array
    walk: Array
    path: Array
    sorted: Array
    focus: Array
    least_ends: Array
    prices: Array
    cursors: Array
    request: Array
    turn: Array
    turns: Array
    tried: Array
    wishes: Array
    lanes: Array
    edges: Array
    holds: Array
    deadlines: Array


def new_state(model: Model, generator: np.random.Generator) -> State:
    size = len(model.operations) + len(model.machines)
    used = np.zeros((size, 3, (model.machines["stop"] - model.machines["first"]).max()))
    slots = np.zeros(size, WAITING_SLOT if isinstance(model, WaitingModel) else SLOT)
    stations = np.zeros(len(model.machines), STATION)
    slots["operation"], slots["depth"][len(model.operations) :] = range(size), -1.0
    turns = size * model.rules[0]["crews"]
    return State(
        trial=np.zeros(1, TRIAL),
        slots=slots,
        used=used,
        log=slots.copy(),
        used_log=used.copy(),
        stations=stations,
        job_order=np.arange(len(model.jobs)),
        dice=new_dice(generator),
        held=np.zeros(len(model.stages), int),
        events=np.zeros(2 * size, EVENT),
        awake=np.zeros(3 * size + len(model.links), int),
        ranking=np.arange(len(model.options)),
        savings=np.zeros(len(model.options)),
        queue=np.zeros(size, ENTRY),
        walk=np.zeros(size, WALK),
        path=np.zeros(size, int),
        sorted=np.zeros(size, int),
        least_ends=np.zeros(size),
        focus=np.zeros(size, int),
        prices=np.zeros(size, PRICE),
        cursors=model.calendars.copy(),
        request=np.zeros(1, REQUEST),
        turn=np.zeros(1, TURN),
        turns=np.zeros(turns, TURN),
        tried=np.zeros(turns, TURN),
        wishes=np.zeros(turns, int),
        lanes=np.zeros(3 * len(model.resources), LANE),
        edges=np.zeros(model.resources["room"].sum() * model.rules[0]["lines"], EDGE),
        deadlines=np.zeros(turns),
        holds=np.zeros(turns, TURN),
    )


@inner
def head(model: Model, machine: int) -> int:
    return len(model.operations) + machine


@inner
def is_head(model: Model, operation: int) -> bool:
    return operation >= len(model.operations)


@inner
def is_pinned(model: Model, operation: int) -> bool:
    return bool(len(model.pins) and not is_head(model, operation) and model.operations[operation].pinned)


@inner
def earlier(model: Model, state: State, operation: int) -> int:
    """The operation before this one on the job's route, if any."""
    first = model.jobs[model.operations[operation].job].first
    operation -= 1
    while operation >= first and state.slots[operation].machine == NONE:
        operation -= 1
    return operation if operation >= first else NONE


@inner
def later(model: Model, state: State, operation: int) -> int:
    """The operation after this one on the job's route, if any."""
    stop = model.jobs[model.operations[operation].job].stop
    operation += 1
    while operation < stop and state.slots[operation].machine == NONE:
        operation += 1
    return operation if operation < stop else NONE


@inner
def last_of(model: Model, state: State, job: int) -> int:
    operation = model.jobs[job].stop - 1
    while operation > model.jobs[job].first and state.slots[operation].machine == NONE:
        operation -= 1
    return int(operation)


@inner
def is_skipped(model: Model, state: State, operation: int) -> bool:
    """Whether a machine earlier on the job's route skips this operation's stage."""
    step = model.operations[operation]
    if model.rules[0].skips:
        for before in range(model.jobs[step.job].first, operation):
            if state.slots[before].machine != NONE and model.skips[state.slots[before].option, step.stage]:
                return True
    return False


@inner
def touch(state: State, operation: int) -> None:
    """Log a slot before its first change in this trial."""
    trial, slot = state.trial[0], state.slots[operation]
    if slot.trial != trial.number:
        state.log[trial.logged] = slot
        for row in range(state.used.shape[2]):
            for line in range(3):
                state.used_log[trial.logged, line, row] = state.used[operation, line, row]
        trial.logged += 1
        slot.trial = trial.number


@inner
def spoil(state: State, operation: int) -> None:
    """Have an operation timed again."""
    touch(state, operation)
    slot = state.slots[operation]
    slot.stale = state.stations[slot.machine].stale = True


@inner
def keep(state: State) -> None:
    trial = state.trial[0]
    for objective in range(SHARES):
        trial.kept[objective] = trial.values[objective]
    trial.logged, trial.kept_mean_end = 0, trial.mean_end
    trial.number, trial.lifted, trial.heeding = trial.number + 1, 0, False
    if trial.walking:
        for place in range(trial.first_turn, trial.tried):
            state.turns[place] = state.tried[place]
        trial.turns = trial.booked = trial.first_turn = trial.tried
        trial.walking = trial.listed = False


@inner
def undo(state: State) -> None:
    for entry in range(state.trial[0].logged):
        operation = state.log[entry].operation
        state.slots[operation] = state.log[entry]
        for row in range(state.used.shape[2]):
            for line in range(3):
                state.used[operation, line, row] = state.used_log[entry, line, row]
    trial = state.trial[0]
    trial.logged, trial.mean_end, trial.walking, trial.heeding = 0, trial.kept_mean_end, False, False
    for objective in range(SHARES):
        trial.values[objective] = trial.kept[objective]


@inner
def unlink(state: State, operation: int) -> None:
    slot = state.slots[operation]
    touch(state, operation)
    touch(state, slot.previous)
    spoil(state, slot.next)
    state.slots[slot.previous].next = slot.next
    state.slots[slot.next].previous = slot.previous
    slot.machine = NONE


@inner
def link(state: State, operation: int, option: int, after: int) -> None:
    slot, anchor = state.slots[operation], state.slots[after]
    touch(state, operation)
    touch(state, after)
    spoil(state, anchor.next)
    slot.option, slot.machine, slot.stale = option, anchor.machine, True
    slot.previous, slot.next, slot.timed_as = after, anchor.next, NONE
    state.slots[anchor.next].previous = operation
    anchor.next = operation


@inner
def append(model: Model, state: State, option: int) -> None:
    """Put an option's operation last on its machine."""
    choice = model.options[option]
    link(state, choice.operation, option, state.slots[head(model, choice.machine)].previous)


@inner
def rank(model: Model, state: State, job: int, place: int) -> None:
    """Give a job its place in the one job order."""
    state.job_order[place] = job
    for operation in range(model.jobs[job].first, model.jobs[job].stop):
        state.slots[operation].when = place + 0.5
