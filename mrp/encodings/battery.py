"""A worker's energies as integers."""

from dataclasses import dataclass
from fractions import Fraction
from functools import cached_property
from itertools import accumulate
from math import gcd, lcm

from mrp.core.instance import Worker
from mrp.core.problem import Problem


@dataclass(frozen=True)
class Battery:
    """Energy above the reserve, counted in whole `unit`s: from 0 to `capacity`."""

    unit: Fraction
    capacity: int
    rate: int
    costs: tuple[int, ...]

    @cached_property
    def _spent(self) -> tuple[int, ...]:
        return tuple(accumulate(self.costs, initial=0))

    @property
    def lap_cost(self) -> int:
        return self._spent[-1]

    def spent(self, progress: int) -> int:
        """The energy of the first `progress` moves from index 0."""
        laps, index = divmod(progress, len(self.costs))
        return laps * self.lap_cost + self._spent[index]


def scaled_battery(worker: Worker, charge_rate: Fraction, subdivisions: int = 1) -> Battery:
    """Scale by the largest unit that divides all of the worker's energies, split further if asked.

    A step never charges more than the battery holds, so the rate is capped there.
    """
    usable = worker.capacity - worker.reserve
    energies = (usable, min(charge_rate, usable) or charge_rate, *worker.move_costs)
    denominator = lcm(*(energy.denominator for energy in energies))
    unit = Fraction(gcd(*(int(energy * denominator) for energy in energies)), denominator)
    unit /= subdivisions
    capacity, rate, *costs = (int(energy / unit) for energy in energies)
    return Battery(unit, capacity, rate, tuple(costs))


def model_battery(problem: Problem, worker: Worker) -> Battery:
    """Units in which whole charge amounts lose no plan.

    Once the actions are fixed, the energies obey difference constraints with whole constants. For
    `work` an amount may be 0, which is a wait. For `wait` it is positive: a cycle of constraints
    has fewer strict ones than the horizon, so one part in the horizon is small enough.
    """
    subdivisions = problem.horizon if problem.objective == "wait" else 1
    return scaled_battery(worker, problem.instance.charge_rate, subdivisions)


def least_amount(problem: Problem) -> int:
    """What a charging step must give, in the units of `model_battery`."""
    return 1 if problem.objective == "wait" else 0


def most_laps(problem: Problem, battery: Battery, open_ends: bool = False) -> int:
    """The laps that fit in the horizon beside the steps that charge their energy back."""
    gift = battery.capacity if open_ends else 0
    length = len(battery.costs)
    lap_steps = length * battery.rate + battery.lap_cost
    return min(problem.steps // length, (problem.steps * battery.rate + gift) // lap_steps)
