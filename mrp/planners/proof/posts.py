"""Where a recharger can stand to charge, and the fewest steps between two charges."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger
from mrp.deadline import Deadline
from mrp.encodings.motion_graph import MotionGraph, motion_graph
from mrp.encodings.sweeps import charging_cells, primitive_sweep

Spot = tuple[int, Cell]
"""A worker and a cell of its loop."""


@dataclass(frozen=True)
class Posts:
    """A post is a rest state beside a spot; those of spot s are `first[s]` to `first[s + 1] - 1`.

    `gaps[a, b]` is the fewest steps between a charge at post a and the next at post b. It is -1
    where several ports let both fall in one step. Anything past the horizon reads as the horizon.
    """

    graph: MotionGraph
    states: list[int]
    first: list[int]
    gaps: NDArray[np.int16]


def spots_of(instance: Instance) -> list[Spot]:
    return [(w, c) for w, worker in enumerate(instance.workers) for c in dict.fromkeys(worker.loop)]


def posts_of(instance: Instance, recharger: Recharger, horizon: int, deadline: Deadline) -> Posts:
    graph = motion_graph(instance.grid, recharger.motion)
    first, states, spots = [0], list[int](), list[Spot]()
    for spot in spots_of(instance):
        around = graph.rest_states(charging_cells(spot[1], instance.collisions))
        states += around
        spots += [spot] * len(around)
        first.append(len(states))
    several_ports = recharger.ports != 1
    occupied = _occupied_cells(instance, states, spots, several_ports)
    gaps = _gaps(graph, states, occupied, horizon, deadline)
    gaps[np.equal.outer(states, states)] = -1 if several_ports else 0
    return Posts(graph, states, first, gaps)


def _occupied_cells(
    instance: Instance, states: list[int], spots: list[Spot], several_ports: bool
) -> list[Cell | None]:
    """A worker sweeps its cell in the steps before and after a charge, so those must avoid it.

    Posts that can be used in one step get no such cell: the search needs their gaps to be equal.
    """
    served: dict[int, set[int]] = {}
    for state, (worker, _) in zip(states, spots, strict=True):
        served.setdefault(state, set()).add(worker)
    return [
        None if instance.collisions == "ignore" or (several_ports and len(served[state]) > 1) else c
        for state, (_, c) in zip(states, spots, strict=True)
    ]


def _gaps(
    graph: MotionGraph,
    states: list[int],
    occupied: list[Cell | None],
    horizon: int,
    deadline: Deadline,
) -> NDArray[np.int16]:
    posts = list(zip(states, occupied, strict=True))
    # Per post and primitive, the state from which it arrives; else the post itself, for a wait.
    entries = np.array([_entries(graph, *post) for post in posts], np.int32)
    gaps = np.empty((len(posts), len(posts)), np.int16)
    for a, (state, cell) in enumerate(posts):
        deadline.check()
        exits = [int(graph.successors[state, p]) for p in _passing(graph, state, cell)]
        after_exit = graph.steps_from([state, *exits], horizon)
        steps = after_exit[entries].min(axis=1) + 2
        steps[(after_exit[states] == 0) & (entries == state).any(axis=1)] = 1
        gaps[a] = clipped(steps, horizon)
    return gaps


def _entries(graph: MotionGraph, state: int, occupied: Cell | None) -> list[int]:
    x, y = graph.cell(state)
    entries = [state] * (len(graph.motion.primitives) + 1)
    for p, primitive in enumerate(graph.motion.primitives):
        origin = (x - primitive.move[0], y - primitive.move[1])
        if graph.grid.is_free(origin):
            before = graph.state(origin, graph.modes.index(primitive.from_mode))
            if graph.successors[before, p] == state and not _sweeps(graph, before, p, occupied):
                entries[p] = before
    return entries


def _passing(graph: MotionGraph, state: int, occupied: Cell | None) -> list[int]:
    """The primitives that apply in `state` and keep off the occupied cell."""
    applicable = np.flatnonzero(graph.successors[state] >= 0).tolist()
    return [p for p in applicable if not _sweeps(graph, state, p, occupied)]


def _sweeps(graph: MotionGraph, state: int, primitive: int, cell: Cell | None) -> bool:
    if cell is None:
        return False
    x, y = graph.cell(state)
    return (cell[0] - x, cell[1] - y) in primitive_sweep(graph.motion.primitives[primitive])


def clipped(steps: NDArray[np.float64], horizon: int) -> NDArray[np.int16]:
    return np.minimum(steps, horizon).astype(np.int16)
