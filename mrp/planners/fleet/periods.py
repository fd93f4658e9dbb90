"""A long horizon is planned as a shorter cycle that is repeated."""

from dataclasses import replace
from math import ceil

import _mrp_fleet

from mrp.core.problem import Problem

_SHORTEST_PERIOD = 1000
_ROUNDS_PER_PERIOD = 6


def repeat_counts(problem: Problem) -> list[int]:
    """How often to repeat the cycle: the first choice, then fewer times if that gives no plan."""
    fewest = ceil(problem.steps / _mrp_fleet.MAX_STEPS)
    period = max(_SHORTEST_PERIOD, _ROUNDS_PER_PERIOD * _steps_of_a_round(problem))
    first = max(fewest, problem.steps // period)
    return sorted({first, max(fewest, first // 4), fewest}, reverse=True)


def _steps_of_a_round(problem: Problem) -> int:
    """Roughly the time in which every worker can drive a lap and be charged for it."""
    instance = problem.instance
    charges = [ceil(sum(worker.move_costs) / instance.charge_rate) for worker in instance.workers]
    laps = [len(worker.loop) for worker in instance.workers]
    return max(laps) + max(*charges, sum(charges) // max(1, len(instance.rechargers)))


def period_of(problem: Problem, repeats: int) -> Problem:
    return replace(problem, horizon=problem.steps // repeats + 1)
