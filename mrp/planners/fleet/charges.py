"""The exact amounts that a worker is charged, once it is settled when and by whom."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from fractions import Fraction
from itertools import groupby

from mrp.core.instance import Worker
from mrp.core.plan import MOVE, WAIT, Recharge, WorkerAction, WorkerPlan
from mrp.core.problem import Problem
from mrp.encodings.battery import Battery, scaled_battery


@dataclass(frozen=True)
class Shift:
    """For each step, whether the worker moves, and which recharger is at its service."""

    worker: Worker
    start_index: int
    moves: list[bool]
    servers: list[str | None]


def worker_plan(problem: Problem, shift: Shift) -> WorkerPlan:
    """Charges at the full rate; for `wait`, each stop's charge is spread over all its steps."""
    battery = scaled_battery(shift.worker, problem.instance.charge_rate)
    # A cycle that begins full ends with the most energy that can be kept up for ever.
    start = battery.capacity
    if problem.cycle == "free":
        start += sum(_energy_changes(battery, shift, start))
    changes = list(_energy_changes(battery, shift, start))
    gains: Sequence[int | Fraction] = changes
    if problem.objective == "wait":
        gains = list(_spread(shift, changes))
    actions = tuple(_actions(shift, gains, battery.unit))
    if problem.cycle == "home":
        return WorkerPlan(actions)
    return WorkerPlan(actions, shift.start_index, shift.worker.reserve + start * battery.unit)


def _energy_changes(battery: Battery, shift: Shift, energy: int) -> Iterator[int]:
    index = shift.start_index
    for moves, server in zip(shift.moves, shift.servers, strict=True):
        if moves:
            change = -battery.costs[index]
            index = (index + 1) % len(battery.costs)
        else:
            change = 0 if server is None else min(battery.rate, battery.capacity - energy)
        energy += change
        yield change


def _spread(shift: Shift, changes: list[int]) -> Iterator[Fraction]:
    for _, stretch in groupby(range(len(changes)), shift.moves.__getitem__):
        steps = list(stretch)
        served = sum(shift.servers[step] is not None for step in steps)
        share = Fraction(sum(changes[step] for step in steps), served or 1)
        yield from (share for _ in steps)


def _actions(
    shift: Shift, gains: Sequence[int | Fraction], unit: Fraction
) -> Iterator[WorkerAction]:
    charge, known = Recharge(unit), None
    for moves, server, gain in zip(shift.moves, shift.servers, gains, strict=True):
        if server is None or not gain:
            yield MOVE if moves else WAIT
            continue
        if (server, gain) != known:  # products of fractions are slow, and most repeat
            charge, known = Recharge(gain * unit, server), (server, gain)
        yield charge
