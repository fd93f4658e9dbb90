"""Closing the cycle: the shortest horizon for which tours and their paths are found."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from mrp.backends.solver import Solver
from mrp.core.plan import WAIT, Plan, Recharge, RechargerPlan, WorkerPlan
from mrp.core.problem import Problem
from mrp.deadline import Deadline, Until
from mrp.planners.job import Job
from mrp.planners.modelling import building, solve_model
from mrp.planners.two_shot.handover import Handover
from mrp.planners.two_shot.paths import Paths
from mrp.planners.two_shot.stops import Stops
from mrp.planners.two_shot.tours import Call, Leg, Tours

_MOST_REFINEMENTS = 30


def close_cycle(job: Job, solver: Solver, handover: Handover, deadline: Deadline) -> Plan | None:
    """A leg that cannot be driven in its planned time gets more, and the tours are redone."""
    stops = Stops(job.problem, handover, deadline)
    least_steps: dict[Leg, int] = {}
    failures: Counter[Leg] = Counter()
    for _ in range(_MOST_REFINEMENTS):
        with building(job.record):
            tours = Tours(stops, least_steps)
        values = _solve(job, solver, tours, deadline)
        if values is None:
            return None
        calls = tours.calls(values)
        longer = replace(job.problem, horizon=values[tours.steps.index] + 1)
        paths = Paths(longer, handover, calls, deadline)
        blocked = paths.blocked_legs()
        if blocked is None:
            return _plan(longer, handover, calls, paths.plans)
        movable = [(a, b) for a, b in blocked if a.stop.can_move or b.stop.can_move]
        if not movable:
            return None
        a, b = min(movable, key=lambda leg: failures[leg[0].stop, leg[1].stop])
        failures[a.stop, b.stop] += 1
        least_steps[a.stop, b.stop] = b.start - a.end + 1 + failures[a.stop, b.stop] // 4
    return None


def _solve(job: Job, solver: Solver, tours: Tours, deadline: Deadline) -> Sequence[int] | None:
    """Once there is a solution, most of the time is kept for routing and further rounds."""
    patience = deadline.within(deadline.remaining / 4)
    found: list[Sequence[int]] = []
    until = Until(lambda: bool(found) and patience.expired, deadline)
    return solve_model(job.record, solver, tours.model, until, found.append).values


def _plan(
    problem: Problem, handover: Handover, calls: Sequence[list[Call]], paths: list[RechargerPlan]
) -> Plan:
    instance = problem.instance
    top_ups = {
        call.stop.worker: call for tour in calls for call in tour if call.stop.kind == "top-up"
    }
    workers = {}
    for w, (worker, laps) in enumerate(zip(instance.workers, handover.laps, strict=True)):
        actions = [*laps.actions, *[WAIT] * (problem.steps - laps.home_from)]
        if call := top_ups.get(w):
            by = instance.rechargers[call.place.recharger].name
            actions[call.start : call.end] = [Recharge(amount, by) for amount in laps.top_up]
        workers[worker.name] = WorkerPlan(tuple(actions))
    rechargers = {r.name: path for r, path in zip(instance.rechargers, paths, strict=True)}
    return Plan(problem.horizon, workers, rechargers)
