"""The states and actions open to each kind of robot, less those that no plan can reach."""

from collections.abc import Iterator
from functools import cache

import numpy as np
from numpy.typing import NDArray

from mrp.core.instance import Recharger, Worker
from mrp.core.plan import MOVE, WAIT
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.battery import model_battery
from mrp.encodings.motion_graph import motion_graph
from mrp.encodings.objectives import travel_unit
from mrp.encodings.stepwise.walk import Action, Walk
from mrp.encodings.sweeps import move_sweep, primitive_sweep
from mrp.ir import Model


def worker_walk(
    model: Model, name: str, problem: Problem, worker: Worker, deadline: Deadline
) -> Walk:
    """A worker's state is its index in the loop; an action's cost is the energy that it takes."""
    length = len(worker.loop)
    costs = model_battery(problem, worker).costs
    actions = [
        (
            Action(MOVE, index, (index + 1) % length, costs[index], move_sweep(worker, index)),
            Action(WAIT, index, index, 0, (cell,)),
        )
        for index, cell in enumerate(worker.loop)
    ]

    def possible(t: int, index: int) -> bool:
        """In a `home` cycle: reached from index 0 by now, and with time left to get back."""
        return problem.cycle == "free" or (index <= t and -index % length <= problem.steps - t)

    states = [[i for i in range(length) if possible(t, i)] for t in range(problem.horizon)]
    return Walk(model, name, states, actions.__getitem__, deadline)


def recharger_walk(
    model: Model,
    name: str,
    problem: Problem,
    recharger: Recharger,
    open_ends: bool,
    deadline: Deadline,
) -> Walk:
    """A recharger's state is its cell and mode; an action's cost is its travel."""
    graph = motion_graph(problem.instance.grid, recharger.motion)
    unit = travel_unit(problem)
    primitives = [(p, int(p.cost / unit), primitive_sweep(p)) for p in recharger.motion.primitives]

    def actions_from(state: int) -> Iterator[Action]:
        x, y = graph.cell(state)
        if graph.mode(state) in recharger.motion.rest:
            yield Action(WAIT, state, state, 0, ((x, y),))
        for (primitive, cost, sweep), after in zip(
            primitives, graph.successors[state], strict=True
        ):
            if after >= 0:
                cells = tuple((x + dx, y + dy) for dx, dy in sweep)
                yield Action(primitive.name, state, int(after), cost, cells)

    first, last = recharger_windows(problem, recharger, open_ends)
    states = [np.flatnonzero((first <= t) & (t <= last)).tolist() for t in range(problem.horizon)]
    return Walk(model, name, states, cache(lambda state: list(actions_from(state))), deadline)


def recharger_windows(
    problem: Problem, recharger: Recharger, open_ends: bool
) -> tuple[NDArray[np.float64], NDArray[np.float64]]:
    """The first and last time for each state: reached from a start, with time to return to one."""
    graph = motion_graph(problem.instance.grid, recharger.motion)
    starts = graph.start_states(problem.instance.starts)
    way_back = np.zeros(graph.size) if open_ends else graph.steps_to(starts, problem.steps)
    return graph.steps_from(starts, problem.steps), problem.steps - way_back
