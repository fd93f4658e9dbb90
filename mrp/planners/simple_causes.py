"""Reasons why no plan exists that need no search. Each is a proof about the full model."""

from collections.abc import Iterator

import numpy as np

from mrp.core.grid import Cell
from mrp.core.instance import Instance, Worker
from mrp.core.metrics import plain_number
from mrp.core.problem import Problem
from mrp.encodings.battery import scaled_battery
from mrp.encodings.motion_graph import motion_graph
from mrp.encodings.sweeps import charging_cells, move_sweep
from mrp.planners.solo import shortest_cycle
from mrp.planners.supply import charging_steps


def cause_at_any_horizon(problem: Problem) -> str | None:
    checks = (_move_too_costly, _too_few_starts, _first_moves_collide, _out_of_reach)
    return next((cause for check in checks for cause in check(problem)), None)


def cause_at_this_horizon(problem: Problem) -> str | None:
    """Every worker drives at least one lap, and gets its energy back."""
    needed = 0
    for worker in problem.instance.workers:
        steps = shortest_cycle(scaled_battery(worker, problem.instance.charge_rate), problem.cycle)
        needed += steps - len(worker.loop)
        if steps > problem.steps:
            return (
                f"horizon {problem.horizon} is shorter than a lap of {worker.name} and its charge: "
                f"{len(worker.loop)} moves and {steps - len(worker.loop)} charging steps need a "
                f"horizon of at least {steps + 1}"
            )
    if needed > (supply := charging_steps(problem)):
        return (
            f"one lap of each worker needs {needed} charging steps in all, and the rechargers' "
            f"ports can give {supply} within horizon {problem.horizon}"
        )
    return None


def _move_too_costly(problem: Problem) -> Iterator[str]:
    for worker in problem.instance.workers:
        usable = worker.capacity - worker.reserve
        for index, cost in enumerate(worker.move_costs):
            if cost > usable:
                yield (
                    f"move {index} of {worker.name} costs {plain_number(cost)}, more than the "
                    f"{plain_number(usable)} that its battery holds"
                    + (" above the reserve" if worker.reserve else " (its capacity)")
                )


def _too_few_starts(problem: Problem) -> Iterator[str]:
    instance = problem.instance
    cells = len(set(_start_cells(instance)))
    needed = len(instance.rechargers)
    if cells < (needed if instance.collisions == "swept" else min(needed, 1)):
        yield f"{needed} rechargers cannot start on {cells} start cells"


def _first_moves_collide(problem: Problem) -> Iterator[str]:
    if problem.cycle != "home" or problem.instance.collisions == "ignore":
        return
    swept_by: dict[Cell, str] = {}
    for worker in problem.instance.workers:
        for cell in move_sweep(worker, 0):
            if swept_by.setdefault(cell, worker.name) != worker.name:
                yield (
                    f"{swept_by[cell]} and {worker.name} must both move in step 0, and both "
                    f"moves sweep {list(cell)}"
                )


def _out_of_reach(problem: Problem) -> Iterator[str]:
    """Spent energy must come back; in a `home` cycle, that of the last move comes back at home."""
    instance = problem.instance
    graphs = [motion_graph(instance.grid, m) for m in {r.motion for r in instance.rechargers}]
    if instance.starts is None:
        reachable = [np.ones(graph.size, bool) for graph in graphs]
    else:
        reachable = [np.isfinite(g.steps_from(g.rest_states(instance.starts))) for g in graphs]

    def served(cell: Cell) -> bool:
        around = charging_cells(cell, instance.collisions)
        return any(
            states[graph.rest_states(around)].any()
            for graph, states in zip(graphs, reachable, strict=True)
        )

    for worker in instance.workers:
        if _charges_at_home(problem, worker) and not served(worker.loop[0]):
            yield f"no recharger can reach the home of {worker.name} at {list(worker.loop[0])}"
        elif any(worker.move_costs) and not any(map(served, worker.loop)):
            yield f"no recharger can reach the loop of {worker.name}"


def _charges_at_home(problem: Problem, worker: Worker) -> bool:
    return problem.cycle == "home" and worker.move_costs[-1] > 0


def _start_cells(instance: Instance) -> list[Cell]:
    return instance.grid.free_cells() if instance.starts is None else list(instance.starts)
