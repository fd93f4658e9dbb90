from fractions import Fraction

import pytest
from hypothesis import given, settings

import mrp
from mrp.backends.availability import availability
from mrp.backends.solver import Solver
from mrp.core.grid import Grid
from mrp.core.instance import Instance, Worker
from mrp.core.problem import Problem
from mrp.encodings.names import ENCODINGS
from mrp.experiments.generate import Recipe, generate
from mrp.planners import one_shot
from mrp.planners.drafts import Drafter
from mrp.validators import validate_plan
from tests.planners.support import EXPECTED, MORE, assert_is_the_best, job_for
from tests.strategies import problems, valid_plans
from tests.support import SHARED, TINY, needs_shared

OTHER_BACKENDS = ("z3", "pysmt-cvc5", "pysmt-z3", "highs", "scip", "gurobi")


def planned(problem, start=None, **options):
    """The record of the planner alone, without the bounds that `mrp.solve` adds."""
    job = job_for(problem, **options)
    if start is not None:
        job.record.offer(start)
    one_shot.plan(job)
    return job.record


@pytest.mark.parametrize("encoding", ENCODINGS)
@given(problem=problems())
def test_it_agrees_with_exhaustive_search(encoding, problem):
    assert_is_the_best(planned(problem, encoding=encoding))


@pytest.mark.parametrize("backend", OTHER_BACKENDS)
@pytest.mark.parametrize("encoding", ENCODINGS)
@settings(max_examples=settings().max_examples // 10)
@given(problem=problems())
def test_every_backend_agrees_with_exhaustive_search(backend, encoding, problem):
    if not availability(backend).available:
        pytest.skip(f"{backend} is not installed")
    assert_is_the_best(planned(problem, backend=backend, encoding=encoding))


@pytest.mark.parametrize("encoding", ENCODINGS)
@settings(max_examples=settings().max_examples // 4)
@given(example=valid_plans())
def test_a_plan_in_the_record_is_only_a_starting_point(encoding, example):
    assert_is_the_best(planned(*example, encoding=encoding))


@pytest.mark.parametrize("name", EXPECTED)
def test_the_tiny_instances(name):
    instance = mrp.load_instance(TINY / f"{name}.json")
    record = planned(Problem(instance, instance.horizon))
    if EXPECTED[name] is None:
        assert record.status == "infeasible"
    else:
        assert record.travel_optimal
        assert {"work": record.best, "travel": record.metrics.travel} == EXPECTED[name]


@pytest.mark.parametrize("name", list(MORE)[::2])
@pytest.mark.parametrize(
    ("key", "options"), [("fewest_waits", {"objective": "wait"}), ("free_work", {"cycle": "free"})]
)
def test_the_tiny_instances_with_other_options(name, key, options):
    instance = mrp.load_instance(TINY / f"{name}.json")
    record = planned(Problem(instance, instance.horizon, **options))
    assert record.status == ("infeasible" if MORE[name][key] is None else "optimal")
    assert record.best == MORE[name][key]


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize(("cost", "status"), [(0, "optimal"), (1, "infeasible")])
def test_without_rechargers_only_free_moves_are_possible(encoding, cost, status):
    worker = Worker("w", ((0, 0),), Fraction(1), (Fraction(cost),))
    problem = Problem(Instance(Grid((".",)), (worker,), (), Fraction(1)), 2)
    assert planned(problem, encoding=encoding).status == status


@needs_shared
@pytest.mark.parametrize("backend", ["cpsat", "highs", "gurobi"])
def test_it_proves_the_optimum_that_the_paper_gives(backend):
    if not availability(backend).available:
        pytest.skip(f"{backend} is not installed")
    instance = mrp.load_instance(SHARED / "paper" / "instances" / "warehouse-2w1r-30.json")
    record = planned(Problem(instance, 30), backend=backend)
    assert (record.status, record.best) == ("optimal", 44)
    assert {"encoding", "variables", "constraints", "build_seconds", "refinements"} <= set(
        record.details
    )


@pytest.mark.parametrize("encoding", ENCODINGS)
def test_a_model_too_large_for_memory_is_refused(encoding):
    problem = Problem(generate(Recipe(workers=100)), 1000)
    record = planned(problem, encoding=encoding)
    assert record.status == "error"
    assert "terms" in record.reason
    assert not one_shot.fits(problem)


def test_a_missing_solver_is_reported():
    instance = mrp.load_instance(TINY / "tiny-108.json")
    assert planned(Problem(instance, 9), backend="smtlib:no-such-solver").status == "unavailable"


def test_drafts_with_open_ends_give_a_valid_run_and_claim_nothing():
    job = job_for(Problem(generate(Recipe(workers=2, lap=8)), 30))
    with Solver("cpsat") as solver:
        drafter = Drafter(job, solver, open_ends=True)
        drafter.begin(job.deadline)
        drafter.improve(job.deadline)
    validation = validate_plan(job.problem.instance, drafter.plan, open_run=True)
    assert validation.valid
    assert validation.metrics.work >= 32
    assert (job.record.status, job.record.bound) == ("unknown", None)
