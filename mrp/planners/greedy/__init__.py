"""The paper's greedy baseline, with collision-free paths and a closed cycle."""

from dataclasses import replace

from mrp.core.plan import Plan
from mrp.core.problem import Problem
from mrp.deadline import Deadline, TimeUp
from mrp.encodings.sweeps import charging_cells
from mrp.planners.greedy.attempts import Attempts
from mrp.planners.job import Job

_DRAWS = 16


def plan(job: Job) -> None:
    """Workers drive laps for the horizon given; the plan lasts until everyone is back."""
    problem, record = job.problem, job.record
    record.details["original_horizon"] = problem.horizon
    attempts = Attempts(problem, job.deadline, job.seed)
    for lap_steps in dict.fromkeys((problem.steps, problem.steps // 2, 0)):
        for number in range(_DRAWS):
            if found := attempts.run(number, lap_steps):
                if lap_steps < problem.steps:
                    record.notes.append("the robots lock each other in, so the laps end early")
                if found.horizon != problem.horizon:
                    record.change_horizon(found.horizon)
                record.offer(found)
                return
    record.reason = "the greedy rule closed no cycle from any of the start cells that it drew"


def plan_within(problem: Problem, deadline: Deadline, seed: int = 0) -> Plan | None:
    """A greedy plan of exactly the problem's horizon: the laps end early enough for that."""
    attempts = Attempts(_starting_near_homes(problem), deadline, seed)
    try:
        for number in range(_DRAWS):
            lap_steps = problem.steps
            while found := attempts.run(number, lap_steps):
                if found.horizon == problem.horizon:
                    return found
                if lap_steps == 0:
                    break
                excess = found.horizon - problem.horizon
                lap_steps = max(0, lap_steps - max(excess, (problem.steps - lap_steps) // 2))
    except TimeUp:
        pass
    return None


def _starting_near_homes(problem: Problem) -> Problem:
    """Every cycle ends with charges at the homes, so the way back is shortest from there."""
    instance = problem.instance
    near = {c for w in instance.workers for c in charging_cells(w.loop[0], instance.collisions)}
    starts = tuple(c for c in instance.starts or instance.grid.free_cells() if c in near)
    if len(starts) < 3 * len(instance.rechargers):
        return problem
    return replace(problem, instance=replace(instance, starts=starts))
