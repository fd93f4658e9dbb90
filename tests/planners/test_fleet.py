"""The heuristic search alone. The record refuses any plan that is invalid."""

from dataclasses import replace

import pytest
from hypothesis import given

import mrp
from mrp.core.problem import Problem
from mrp.deadline import Until
from mrp.experiments.generate import Recipe, generate
from mrp.planners import fleet
from tests.exhaustive import best_plan
from tests.planners.support import job_for, needs_compiled
from tests.strategies import problems, valid_plans

pytestmark = needs_compiled


def searched_until(problem, enough, seconds=120):
    job = job_for(problem, seconds, threads=2)
    fleet.improve(replace(job, deadline=Until(lambda: enough(job.record), job.deadline)))
    return job.record


@given(problems())
def test_it_claims_nothing_and_never_beats_the_optimum(problem):
    record, best = searched_until(problem, lambda _: False, 0.05), best_plan(problem)
    assert record.bound is None
    assert record.plan is None or problem.sign * record.best >= problem.sign * best.value


@given(valid_plans())
def test_it_goes_on_from_any_valid_plan(example):
    problem, plan = example
    job = job_for(problem, 0.03)
    job.record.offer(plan)
    given_work = job.record.best
    fleet.improve(job)
    assert given_work <= job.record.best <= best_plan(problem).value


@pytest.mark.parametrize("cycle", ["home", "free"])
@pytest.mark.parametrize(
    "recipe",
    [
        Recipe(workers=16),
        Recipe(workers=16, loops="crossing", unlike=True),
        Recipe("room", workers=16, loops="scattered", motion="diff-drive"),
        Recipe(workers=16, aisle=1, motion="grid8"),
    ],
)
def test_it_beats_greedy_on_each_kind_of_floor(recipe, cycle):
    instance = generate(recipe)
    to_beat = mrp.solve(instance, planner="greedy").metrics.work_share

    def is_ahead(record):
        return record.plan is not None and record.metrics.work_share > to_beat

    assert is_ahead(searched_until(Problem(instance, instance.horizon, cycle), is_ahead))


def test_a_very_long_horizon_is_a_repeated_cycle():
    problem = Problem(generate(Recipe(workers=2)), 50_000)
    record = searched_until(problem, lambda r: r.plan is not None and r.metrics.work_share > 0.5)
    assert record.plan.horizon == 50_000
    assert record.metrics.work_share > 0.5
