"""A worker's way round its loop, and the rules on it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from mrp.core.instance import Worker
from mrp.core.plan import MOVE, WAIT, Recharge, WorkerAction, WorkerPlan
from mrp.core.validation import Violation
from mrp.validators.geometry import worker_sweeps
from mrp.validators.runs import Setting, WorkerRun
from mrp.validators.wording import count, number, place


def drive(
    worker: Worker,
    actions: Sequence[WorkerAction],
    start_index: int,
    start_energy: Fraction,
) -> WorkerRun:
    length = len(worker.loop)
    moves = [isinstance(action, str) and action == MOVE for action in actions]
    indices = [driven % length for driven in accumulate(moves, initial=start_index)]
    return WorkerRun(
        name=worker.name,
        worker=worker,
        actions=list(actions),
        indices=indices,
        start_energy=start_energy,
        work=sum(moves),
        cells=[worker.loop[index] for index in indices],
        sweeps=worker_sweeps(worker, indices, moves),
    )


def replay_worker(worker: Worker, plan: WorkerPlan, setting: Setting) -> WorkerRun:
    given = list(plan.actions[: setting.steps])
    actions = given + [WAIT] * (setting.steps - len(given))
    unknown = [
        step
        for step, action in enumerate(given)
        if not isinstance(action, Recharge) and action not in (MOVE, WAIT)
    ]
    lacking = -actions.count(MOVE) % len(worker.loop) if unknown else 0
    for rank, step in enumerate(unknown):  # the guess that closes the loop, if there is one
        actions[step] = MOVE if rank < lacking <= len(unknown) else WAIT
    run = drive(worker, actions, *_first_state(worker, plan, setting))
    run.faults.extend(_starts_as_the_cycle_says(run, plan, setting))
    run.faults.extend(_actions_are_known(run, given, unknown))
    if setting.cycle == "free" and plan.start_index != run.indices[0]:
        run.doubt(range(setting.steps))
    for step in unknown:
        run.doubt(range(step, step + 1))
    return run


def _first_state(worker: Worker, plan: WorkerPlan, setting: Setting) -> tuple[int, Fraction]:
    if setting.cycle == "home":
        return 0, worker.capacity
    energy = worker.capacity if plan.start_energy is None else plan.start_energy
    return (plan.start_index or 0) % len(worker.loop), energy


def _starts_as_the_cycle_says(
    run: WorkerRun, plan: WorkerPlan, setting: Setting
) -> Iterator[Violation]:
    worker, index, energy = run.worker, plan.start_index, plan.start_energy
    if setting.cycle == "home":
        if index not in (None, 0) or energy not in (None, worker.capacity):
            yield run.violation(
                "start",
                0,
                f"{run.name} must start at index 0 with {number(worker.capacity)} units in a home "
                'cycle; drop start_index and start_energy, or state "cycle": "free"',
            )
    elif index is None or energy is None:
        message = f"{run.name} needs a start_index and a start_energy in a free cycle"
        yield run.violation("start", 0, message)
    elif not 0 <= index < len(worker.loop):
        message = f"{run.name} starts at index {index}; its loop has 0 to {len(worker.loop) - 1}"
        yield run.violation("start", 0, message)


def _actions_are_known(
    run: WorkerRun, given: list[WorkerAction], unknown: list[int]
) -> Iterator[Violation]:
    first_use = {given[step]: step for step in reversed(unknown)}
    for word, step in first_use.items():
        message = f"{run.name} has no action {word!r}; a worker can move, wait or recharge"
        yield run.violation("primitive", step, message)


def first_action_is_a_move(run: WorkerRun, setting: Setting) -> Iterator[Violation]:
    at_home = setting.cycle == "home" and run.indices[0] == 0
    if at_home and run.actions[:1] != [MOVE] and 0 not in run.doubtful:
        message = f"{run.name} does not move in step 0; a home cycle begins with a move"
        yield run.violation("first-move", 0, message)


def loop_closes(run: WorkerRun, setting: Setting) -> Iterator[Violation]:
    first, last = run.indices[0], run.indices[-1]
    if not run.end_is_known:
        return
    if first != last:
        lacking = count((first - last) % len(run.worker.loop), "more move")
        message = (
            f"{run.name} ends at index {last} on {place(run.cells[-1])} but began at index "
            f"{first} on {place(run.cells[0])}; it needs {lacking} to finish the lap"
        )
        yield run.violation("closure", run.last_step, message, run.cells[-1])
    elif setting.cycle == "free" and not run.doubtful and not run.work:
        lap = count(len(run.worker.loop), "move")
        message = f"{run.name} never moves; a free cycle needs at least one lap of {lap}"
        yield run.violation("closure", run.last_step, message)
