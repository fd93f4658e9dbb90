"""A small, restricted layout whose schedules are quick to find and likely to route."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from mrp.core.grid import Cell
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.battery import model_battery, most_laps
from mrp.encodings.sweeps import move_sweep
from mrp.encodings.visits.distances import Distances
from mrp.encodings.visits.layout import Area, Layout, relaxed_layout

_STEPS_LOST_ON_A_LOOP = 2


def sketched_layout(
    problem: Problem, spare_visits: int, stands: int, deadline: Deadline, open_ends: bool = False
) -> Layout:
    """A visit per battery load and `spare_visits` more, from at most `stands` cells per site."""
    relaxed = relaxed_layout(problem, open_ends=open_ends)
    instance = problem.instance
    visits = [
        max(1, min(enough, _battery_loads(problem, w, open_ends) + spare_visits))
        for w, enough in enumerate(relaxed.visits)
    ]
    tables = [
        Distances(problem, m, deadline) for m in {r.motion: None for r in instance.rechargers}
    ]
    around = [area for (area,) in relaxed.areas.values()]
    on_loops = _cells_on_loops(problem)
    areas = dict(relaxed.areas)
    for site, (area,) in relaxed.areas.items():
        if area and tables:
            cells: list[Area] = [(cell,) for cell in area]
            steps = np.min([t.steps(cells, [*around, *relaxed.starts]) for t in tables], axis=0)
            steps += _STEPS_LOST_ON_A_LOOP * np.array([[cell in on_loops] for cell in area])
            areas[site] = tuple(cells[row] for row in _best_rows(steps, stands))
    return replace(relaxed, visits=tuple(visits), areas=areas, sketch=True).with_cells(())


def _battery_loads(problem: Problem, w: int, open_ends: bool) -> int:
    """How often the worker must stop if it drives all that it can and always runs flat first."""
    battery = model_battery(problem, problem.instance.workers[w])
    loads, energy = 0 if open_ends else 1, battery.capacity
    for cost in battery.costs * most_laps(problem, battery, open_ends):
        if cost > energy:
            loads, energy = loads + 1, battery.capacity
        energy -= cost
    return loads


def _cells_on_loops(problem: Problem) -> set[Cell]:
    if problem.instance.collisions == "ignore":
        return set()
    workers = problem.instance.workers
    return {cell for w in workers for i in range(len(w.loop)) for cell in move_sweep(w, i)}


def _best_rows(steps: NDArray[np.int64], count: int) -> list[int]:
    """Pick, one by one, the rows that most lower the sum of the columns' minima."""
    chosen = [int(steps.sum(axis=1).argmin())]
    while len(chosen) < count:
        nearest = steps[chosen].min(axis=0)
        sums = np.minimum(steps, nearest).sum(axis=1)
        if sums.min() == nearest.sum():
            break
        chosen.append(int(sums.argmin()))
    return chosen
