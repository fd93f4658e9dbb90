"""The four reasons for which one robot waits for another.

Every dependency points back to an earlier step of the plan, or to the previous hypercycle.
"""

from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import groupby
from typing import Literal, NamedTuple

from mrp.core.grid import Cell
from mrp.core.instance import Instance
from mrp.execution.steps import Step, Steps, charges_by_recharger, in_planned_order

Reason = Literal["sync", "rendezvous", "port", "cell"]


class Dependency(NamedTuple):
    """`step` must have finished: in this hypercycle, or with `lag` 1 in the one before."""

    step: Step
    lag: int
    reason: Reason


Edges = Iterator[tuple[Step, Dependency]]


def keep_cell_order(_instance: Instance, steps: Steps) -> Edges:
    """Robots pass through each cell in the planned order.

    Only moves need ordering: a robot stands on a cell between its move in and its move out,
    and in a valid plan nobody else sweeps the cell between those two.
    """
    sweeping: defaultdict[Cell, list[Step]] = defaultdict(list)
    for step in in_planned_order(steps):
        if step.kind == "move":
            for cell in step.swept:
                sweeping[cell].append(step)
    for moves in sweeping.values():
        yield from _take_turns(moves, "cell")


def keep_rendezvous(_instance: Instance, steps: Steps) -> Edges:
    """A charge waits until its recharger has come, and the recharger leaves when it is over."""
    for recharger, charges in charges_by_recharger(steps).items():
        own = steps[recharger]
        if not own:
            continue
        for charge in charges:
            leaving = bisect_left(own, charge.time, key=lambda step: step.time)
            yield charge, Dependency(own[leaving - 1], int(leaving == 0), "rendezvous")
            lag = int(leaving == len(own))
            yield own[leaving % len(own)], Dependency(charge, lag, "rendezvous")


def keep_ports(instance: Instance, steps: Steps) -> Edges:
    """Each charge has a port, and the charges on one port take turns."""
    charges = charges_by_recharger(steps)
    for recharger in instance.rechargers:
        if recharger.ports is not None and recharger.ports < len(instance.workers):
            for queue in _assign_ports(charges.get(recharger.name, []), recharger.ports):
                yield from _take_turns(queue, "port")


def keep_sync(instance: Instance, steps: Steps) -> Edges:
    """No robot begins a hypercycle before every recharger has finished the last one."""
    charges = charges_by_recharger(steps)
    for recharger in instance.rechargers:
        driven = steps[recharger.name][-1:]
        back_at = driven[0].time if driven else -1
        served = {c.robot: c for c in charges.get(recharger.name, ()) if c.time > back_at}
        for last in (*driven, *served.values()):
            sync = Dependency(last, 1, "sync")
            yield from ((own[0], sync) for own in steps.values() if own)


def _take_turns(queue: Sequence[Step], reason: Reason) -> Edges:
    """Each waits for the one before it, and the first for the last of the previous hypercycle."""
    for position, step in enumerate(queue):
        if queue[position - 1].robot != step.robot:
            yield step, Dependency(queue[position - 1], int(position == 0), reason)


def _assign_ports(charges: Sequence[Step], ports: int) -> list[list[Step]]:
    """A worker keeps the port that it used last; any other takes the one idle for longest."""
    queues: list[list[Step]] = [[] for _ in range(ports)]
    for _, together in groupby(charges, key=lambda charge: charge.time):
        unplaced = {charge.robot: charge for charge in together}
        idle = []
        for queue in queues:
            if queue and queue[-1].robot in unplaced:
                queue.append(unplaced.pop(queue[-1].robot))
            else:
                idle.append(queue)
        idle.sort(key=lambda queue: queue[-1].time if queue else -1)
        for queue, charge in zip(idle, unplaced.values(), strict=False):
            queue.append(charge)
    return queues
