"""Where a recharger can stand to charge, and the fewest steps between two charges."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Recharger, Worker
from mrp.deadline import Deadline
from mrp.encodings.motion_graph import MotionGraph, motion_graph
from mrp.encodings.sweeps import charging_cells, move_sweep, primitive_sweep

Cells = frozenset[Cell]
Gate = tuple[int, Cells]
"""A post's state, and the cells that the worker sweeps in the step before or after the charge."""


class Spot(NamedTuple):
    """A cell of a worker's loop, with the sweeps of the moves to it and from it."""

    worker: int
    cell: Cell
    coming: Cells
    going: Cells


@dataclass(frozen=True)
class Posts:
    """A post is a rest state beside a spot; those of spot s are `first[s]` to `first[s + 1] - 1`.

    The gates are the posts with the worker standing, and then again with the worker moving.
    `gaps[a, b]` is the fewest steps between a charge left by gate a and one entered by gate b. It
    is -1 where several ports let both fall in one step. Anything past the horizon reads as that.
    A gate cannot be entered, or left, if the worker then sweeps the post itself.
    """

    graph: MotionGraph
    states: list[int]
    first: list[int]
    gaps: NDArray[np.int16]
    can_enter: NDArray[np.bool_]
    can_leave: NDArray[np.bool_]


def spot_at(number: int, worker: Worker, index: int) -> Spot:
    coming, going = (move_sweep(worker, i % len(worker.loop)) for i in (index - 1, index))
    return Spot(number, worker.loop[index], frozenset(coming), frozenset(going))


def spots_of(instance: Instance) -> list[Spot]:
    workers = enumerate(instance.workers)
    spots = (spot_at(w, worker, i) for w, worker in workers for i in range(len(worker.loop)))
    return list(dict.fromkeys(spots))


def posts_of(instance: Instance, recharger: Recharger, horizon: int, deadline: Deadline) -> Posts:
    graph = motion_graph(instance.grid, recharger.motion)
    first, states, spots = [0], list[int](), list[Spot]()
    for spot in spots_of(instance):
        around = graph.rest_states(charging_cells(spot.cell, instance.collisions))
        states += around
        spots += [spot] * len(around)
        first.append(len(states))
    several_ports = recharger.ports != 1
    # Posts that can be used in one step keep clear of nothing: the search needs equal gaps.
    exempt = _shared_states(states, spots) if several_ports else set()
    if instance.collisions == "ignore":
        exempt = set(states)

    def gates(sweeps: list[Cells]) -> list[Gate]:
        swept = [frozenset([spot.cell]) for spot in spots] + sweeps
        return [(s, Cells() if s in exempt else c) for s, c in zip(states * 2, swept, strict=True)]

    exits = [_exits(graph, *gate) for gate in gates([spot.going for spot in spots])]
    entries = [_entries(graph, *gate) for gate in gates([spot.coming for spot in spots])]
    gaps = _gaps(graph, states * 2, exits, entries, horizon, deadline)
    if several_ports:
        gaps[gaps == 0] = -1
    can_enter, can_leave = (np.array(list(map(bool, ways)), bool) for ways in (entries, exits))
    return Posts(graph, states, first, gaps, can_enter, can_leave)


def _shared_states(states: list[int], spots: list[Spot]) -> set[int]:
    served: dict[int, int] = {}
    pairs = zip(states, spots, strict=True)
    return {state for state, spot in pairs if served.setdefault(state, spot.worker) != spot.worker}


def _gaps(
    graph: MotionGraph,
    states: list[int],
    exits: list[list[int]],
    entries: list[list[int]],
    horizon: int,
    deadline: Deadline,
) -> NDArray[np.int16]:
    """A way's first step is an exit and its last an entry; those may be one step, or a charge."""
    nowhere, gate_states = graph.size, np.array(states, np.intp)
    sources = np.full((len(states), len(graph.motion.primitives) + 1), nowhere)
    for row, ways in zip(sources, entries, strict=True):
        row[: len(ways)] = ways
    sources = sources[:, : max(map(len, entries), default=0) + 1]
    gaps = np.full((len(states), len(states)), horizon, np.int16)
    known: dict[tuple[int, ...], int] = {}
    for a, (state, ways) in enumerate(zip(states, exits, strict=True)):
        deadline.check()
        same = known.setdefault((state, *ways), a)
        if same != a or not ways:
            gaps[a] = gaps[same]
            continue
        after_exit = np.append(graph.steps_from(ways, horizon), np.inf)
        steps = after_exit[sources].min(axis=1) + 2
        direct = (after_exit[gate_states] == 0) & (sources == state).any(axis=1)
        steps[direct] = gate_states[direct] != state
        gaps[a] = clipped(steps, horizon)
    return gaps


def _exits(graph: MotionGraph, state: int, swept: Cells) -> list[int]:
    """The states after each action that keeps off the swept cells."""
    if graph.cell(state) in swept:
        return []
    after = enumerate(graph.successors[state].tolist())
    return [state, *(s for p, s in after if s >= 0 and _keeps_off(graph, state, p, swept))]


def _entries(graph: MotionGraph, state: int, swept: Cells) -> list[int]:
    """The states before each action that ends in `state` and keeps off the swept cells."""
    x, y = graph.cell(state)
    if (x, y) in swept:
        return []
    entries = [state]
    for p, primitive in enumerate(graph.motion.primitives):
        origin = (x - primitive.move[0], y - primitive.move[1])
        if graph.grid.is_free(origin):
            before = graph.state(origin, graph.modes.index(primitive.from_mode))
            if graph.successors[before, p] == state and _keeps_off(graph, before, p, swept):
                entries.append(before)
    return entries


def _keeps_off(graph: MotionGraph, state: int, primitive: int, swept: Cells) -> bool:
    x, y = graph.cell(state)
    offsets = primitive_sweep(graph.motion.primitives[primitive])
    return not any((cx - x, cy - y) in offsets for cx, cy in swept)


def clipped(steps: NDArray[np.float64], horizon: int) -> NDArray[np.int16]:
    return np.minimum(steps, horizon).astype(np.int16)
