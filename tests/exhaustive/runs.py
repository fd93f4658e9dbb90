"""Every run that one robot could make alone, as a graph of steps."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from itertools import product
from math import lcm
from typing import NamedTuple

CHARGE = "charge"


class Step(NamedTuple):
    action: str
    cell: tuple[int, int]
    swept: frozenset
    cost: int
    then: "Future"


@dataclass(frozen=True, eq=False)
class Future:
    """The ways to finish a cycle from some state, and the least that any of them costs."""

    steps: tuple[Step, ...]
    least_cost: int


END = Future((), 0)


class Futures(dict):
    """Merges states with the same future, and gives None for a dead end."""

    def of(self, steps):
        steps = tuple(step for step in steps if step.then is not None)
        if steps and steps not in self:
            self[steps] = Future(steps, min(step.cost + step.then.least_cost for step in steps))
        return self.get(steps)


class Prices:
    """Both objectives as one whole number, in which the first outweighs any travel."""

    def __init__(self, problem):
        rechargers = problem.instance.rechargers
        costs = [Fraction(p.cost) for c in rechargers for p in c.motion.primitives]
        per_wait, per_travel = map(Fraction, problem.weights or (1, 0))
        self._unit = lcm(*(cost.denominator for cost in costs))
        most_travel = int(max(costs, default=0) * self._unit) * problem.steps * len(rechargers)
        first = (most_travel + 1) * self._unit * per_wait.denominator * per_travel.denominator
        self.wait = int(per_wait * first)
        self.charge = self.wait if problem.objective == "work" else 0
        self._per_travel = per_travel * first + self._unit

    def travel(self, cost):
        return int(cost * self._per_travel)


def box(a, b):
    return frozenset(product(*(range(min(p, q), max(p, q) + 1) for p, q in zip(a, b, strict=True))))


def worker_runs(problem, worker, prices):
    """The futures by start index.

    Energy is followed at its highest, with every charge at the full rate: from a start energy e it
    is min(`ceiling`, e + `gain`), and e must be at least `need`. A charge that overflows is still
    a charge, since those before it can be made smaller, unless nothing was spent before it.
    """
    instance, loop, futures = problem.instance, worker.loop, Futures()
    home = problem.cycle == "home"
    energies = (worker.capacity - worker.reserve, instance.charge_rate, *worker.move_costs)
    unit = lcm(*(Fraction(energy).denominator for energy in energies))
    full, rate, *costs = (int(energy * unit) for energy in energies)
    ends = list(zip(loop, loop[1:] + loop[:1], strict=True))
    sweeps = [box(*pair) if worker.sweep == "box" else frozenset(pair) for pair in ends]

    @cache
    def future(time, start, moves, ceiling, gain, need):
        index = (start + moves) % len(loop)
        if ceiling < 0 or need > full:
            return None
        if time == problem.steps:
            energy_closes = ceiling == full if home else gain >= 0 and ceiling >= need
            return END if moves > 0 and index == start and energy_closes else None
        cell, cost, steps = loop[index], costs[index], []
        if all(map(instance.grid.is_free, sweeps[index])):
            spent = (ceiling - cost, gain - cost, max(need, cost - gain))
            then = future(time + 1, start, moves + 1, *spent)
            steps.append(Step("move", cell, sweeps[index], 0, then))
        if time > 0 or not home:
            then = future(time + 1, start, moves, ceiling, gain, need)
            steps.append(Step("wait", cell, frozenset([cell]), prices.wait, then))
        if any(costs[:moves] if home else costs):
            then = future(time + 1, start, moves, min(full, ceiling + rate), gain + rate, need)
            steps.append(Step(CHARGE, cell, frozenset([cell]), prices.charge, then))
        return futures.of(steps)

    runs = {start: future(0, start, 0, full, 0, 0) for start in range(1 if home else len(loop))}
    return {start: run for start, run in runs.items() if run is not None}


def recharger_runs(problem, recharger, prices):
    """The futures by start cell and mode."""
    grid, motion, futures = problem.instance.grid, recharger.motion, Futures()

    @cache
    def options(cell, mode):
        found = [("wait", frozenset([cell]), 0, (cell, mode))] if mode in motion.rest else []
        for primitive in motion.primitives:
            target, swept = drive(cell, primitive)
            if primitive.from_mode == mode and all(map(grid.is_free, swept)):
                cost = prices.travel(primitive.cost)
                found.append((primitive.name, swept, cost, (target, primitive.to_mode)))
        return found

    @cache
    def future(time, start, state):
        if time == problem.steps:
            return END if state == start else None
        return futures.of(
            Step(name, state[0], swept, cost, future(time + 1, start, after))
            for name, swept, cost, after in options(*state)
        )

    cells = grid.free_cells() if problem.instance.starts is None else problem.instance.starts
    starts = product(filter(grid.is_free, cells), motion.rest)
    return {start: future(0, start, start) for start in starts}


def drive(cell, primitive):
    x, y = cell
    target = (x + primitive.move[0], y + primitive.move[1])
    if primitive.sweep is None:
        return target, box(cell, target)
    return target, frozenset({cell, target, *((x + dx, y + dy) for dx, dy in primitive.sweep)})
