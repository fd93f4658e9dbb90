"""What each robot has to do in one hypercycle."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass
from fractions import Fraction
from itertools import count
from typing import Literal

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.plan import MOVE, WAIT, Plan, Recharge, RechargerPlan, WorkerPlan
from mrp.encodings.sweeps import move_sweep, primitive_sweep

RECHARGE = "recharge"


@dataclass(frozen=True, slots=True, eq=False)
class Step:
    """A charge is one step of two robots. It is listed with the worker, and names the recharger."""

    robot: str
    index: int  # among the robot's steps
    time: int  # the step of the plan
    kind: Literal["move", "charge", "wait"]
    name: str  # as in the plan: `move`, `recharge`, `wait`, or a primitive
    cell: Cell  # where it ends
    swept: tuple[Cell, ...]
    energy: Fraction = Fraction(0)  # what the worker gains; a move gains less than nothing
    recharger: str | None = None
    mode: str | None = None  # the recharger's, when it ends
    from_rest: bool = True


Steps = dict[str, list[Step]]


def list_steps(instance: Instance, plan: Plan, *, waits: bool) -> Steps:
    """The steps of a valid, replayed plan by robot, workers first, with or without idle waits."""
    steps = {w.name: list(_worker_steps(w, plan.workers[w.name], waits)) for w in instance.workers}
    charges = charges_by_recharger(steps)
    for recharger in instance.rechargers:
        name = recharger.name
        serving = {charge.time for charge in charges.get(name, ())}
        steps[name] = list(_recharger_steps(recharger, plan.rechargers[name], serving, waits))
    return steps


def charges_by_recharger(steps: Steps) -> Steps:
    """The charges that each recharger gives, earliest first."""
    charges: Steps = {}
    for step in in_planned_order(steps):
        if step.recharger is not None:
            charges.setdefault(step.recharger, []).append(step)
    return charges


def in_planned_order(steps: Steps) -> list[Step]:
    return sorted((step for own in steps.values() for step in own), key=lambda step: step.time)


def start_cells(instance: Instance, plan: Plan) -> dict[str, Cell]:
    cells = {w.name: w.loop[plan.workers[w.name].start_index or 0] for w in instance.workers}
    return cells | {r.name: plan.rechargers[r.name].start for r in instance.rechargers}


def start_energy(worker: Worker, plan: WorkerPlan) -> Fraction:
    return worker.capacity if plan.start_energy is None else plan.start_energy


def start_mode(recharger: Recharger, plan: RechargerPlan) -> str:
    return recharger.motion.rest[0] if plan.mode is None else plan.mode


def _worker_steps(worker: Worker, plan: WorkerPlan, waits: bool) -> Iterator[Step]:
    robot, indices, at = worker.name, count(), plan.start_index or 0
    for time, action in enumerate(plan.actions):
        cell = worker.loop[at]
        if isinstance(action, Recharge):
            gain, by = action.amount, action.by
            yield Step(robot, next(indices), time, "charge", RECHARGE, cell, (cell,), gain, by)
        elif action == MOVE:
            swept, cost = move_sweep(worker, at), worker.move_costs[at]
            at = (at + 1) % len(worker.loop)
            yield Step(robot, next(indices), time, "move", MOVE, worker.loop[at], swept, -cost)
        elif waits:
            yield Step(robot, next(indices), time, "wait", WAIT, cell, (cell,))


def _recharger_steps(
    recharger: Recharger, plan: RechargerPlan, serving: Collection[int], waits: bool
) -> Iterator[Step]:
    robot, indices, motion = recharger.name, count(), recharger.motion
    primitives = {(p.name, p.from_mode): p for p in motion.primitives}
    (x, y), mode = plan.start, start_mode(recharger, plan)
    for time, name in enumerate(plan.actions):
        if name != WAIT:
            primitive, from_rest = primitives[name, mode], mode in motion.rest
            swept = tuple((x + dx, y + dy) for dx, dy in primitive_sweep(primitive))
            x, y, mode = x + primitive.move[0], y + primitive.move[1], primitive.to_mode
            index = next(indices)
            yield Step(
                robot, index, time, "move", name, (x, y), swept, mode=mode, from_rest=from_rest
            )
        elif waits and time not in serving:
            yield Step(robot, next(indices), time, "wait", WAIT, (x, y), ((x, y),), mode=mode)
