"""A small, restricted layout whose schedules are quick to find and likely to route."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from mrp.core.grid import Cell
from mrp.core.problem import Problem
from mrp.deadline import Deadline
from mrp.encodings.battery import model_battery, most_laps
from mrp.encodings.schedule import Site
from mrp.encodings.size import check_size
from mrp.encodings.sweeps import move_sweep
from mrp.encodings.visits.distances import Distances
from mrp.encodings.visits.layout import Area, Layout, relaxed_layout

_STEPS_LOST_ON_A_LOOP = 2


class Sketch(NamedTuple):
    """Visits beyond one per battery load, sites per loop, and cells to stand on per site."""

    spare_visits: int
    sites: int
    stands: int


def sketched_layout(
    problem: Problem, sketch: Sketch, deadline: Deadline, open_ends: bool = False
) -> Layout:
    relaxed = relaxed_layout(problem, open_ends=open_ends)
    sites = [_spread_sites(problem, w, sketch.sites) for w in range(len(relaxed.visits))]
    visits = tuple(
        max(1, min(enough, _battery_loads(problem, sites[w], open_ends) + sketch.spare_visits))
        for w, enough in enumerate(relaxed.visits)
    )
    check_size("visits", sum(n * len(own) for n, own in zip(visits, sites, strict=True)) ** 2)
    around = {site: relaxed.areas[site][0] for own in sites for site in own}
    stands = _stands(problem, around, relaxed.starts[0], sketch.stands, deadline)
    areas = {site: stands.get(site, ()) for site in relaxed.areas}
    return Layout(visits, areas, relaxed.starts, sketch=True).with_cells(())


def _spread_sites(problem: Problem, w: int, count: int) -> list[Site]:
    """Home and evenly spread sites, with more where a battery would not last to the next."""
    battery = model_battery(problem, problem.instance.workers[w])
    length = len(battery.costs)
    spread, indices = {i * length // count for i in range(count)}, [0]
    for index in range(1, length):
        if (
            index in spread
            or battery.spent(index + 1) - battery.spent(indices[-1]) > battery.capacity
        ):
            indices.append(index)
    return [Site(w, index) for index in indices]


def _battery_loads(problem: Problem, sites: list[Site], open_ends: bool) -> int:
    """How often a worker must stop if it drives all that it can and always stops last thing."""
    battery = model_battery(problem, problem.instance.workers[sites[0].worker])
    marks = [*(battery.spent(site.loop_index) for site in sites), battery.lap_cost]
    loads, energy = 0 if open_ends else 1, battery.capacity
    for cost in [b - a for a, b in pairwise(marks)] * most_laps(problem, battery, open_ends):
        if cost > energy:
            loads, energy = loads + 1, battery.capacity
        energy -= cost
    return loads


def _stands(
    problem: Problem, around: dict[Site, Area], starts: Area, count: int, deadline: Deadline
) -> dict[Site, tuple[Area, ...]]:
    """For each site the cells that are nearest to the other sites, and out of the workers' way."""
    motions = dict.fromkeys(recharger.motion for recharger in problem.instance.rechargers)
    tables = [Distances(problem, motion, deadline) for motion in motions]
    on_loops, targets = _cells_on_loops(problem), [*around.values(), starts]
    stands: dict[Site, tuple[Area, ...]] = {site: (area,) for site, area in around.items()}
    for site, area in around.items():
        if area and tables:
            cells = [(cell,) for cell in area]
            steps = np.min([table.steps(cells, targets) for table in tables], axis=0)
            steps += _STEPS_LOST_ON_A_LOOP * np.array([[cell in on_loops] for cell in area])
            stands[site] = tuple(cells[row] for row in _best_rows(steps, count))
    return stands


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
