"""Small floors, and the checks that both of the paper's heuristics must pass."""

from dataclasses import replace
from fractions import Fraction

import mrp
from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger, Worker
from mrp.core.motion import GRID4
from mrp.core.plan import Recharge
from tests.exhaustive import best_plan


def floor(rows, loops, capacity, starts=None, rechargers=1, motion=GRID4, rate=2, ports=1):
    """Every move costs 1. `capacity` is one number, or one for each loop."""
    capacities = capacity if isinstance(capacity, list) else [capacity] * len(loops)
    workers = tuple(
        Worker(f"w{w + 1}", tuple(loop), Fraction(full), (Fraction(1),) * len(loop))
        for w, (loop, full) in enumerate(zip(loops, capacities, strict=True))
    )
    fleet = tuple(Recharger(f"c{c + 1}", motion, ports) for c in range(rechargers))
    return Instance(Grid(tuple(rows)), workers, fleet, Fraction(rate), starts)


def charge_steps(plan, worker):
    return [t for t, a in enumerate(plan.workers[worker].actions) if isinstance(a, Recharge)]


def solve_and_check_claims(problem, planner):
    """Whatever the result says must be true of the horizon that it names."""
    result = mrp.solve(
        problem.instance,
        horizon=problem.horizon,
        objective=problem.objective,
        weights=problem.weights,
        planner=planner,
        time_limit=20,
        threads=1,
    )
    if result.plan is None:
        assert result.status in ("unknown", "infeasible")
        assert result.reason
        assert best_plan(problem) is None or result.status == "unknown"
        return result
    assert mrp.validate(problem.instance, result.plan).valid
    assert result.to_json()["horizon"] == result.plan.horizon >= problem.horizon
    if result.plan.horizon <= problem.horizon + 3:
        best = best_plan(replace(problem, horizon=result.plan.horizon))
        value, sign = problem.value(result.metrics), problem.sign
        assert sign * result.bound <= sign * best.value <= sign * value
        assert result.status == "feasible" or value == best.value
    return result
