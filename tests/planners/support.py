"""What the planners' tests share."""

import json

import pytest

from mrp.deadline import Deadline
from mrp.planners import fleet
from mrp.planners.job import Job
from mrp.planners.record import Record
from tests.exhaustive import best_plan
from tests.support import TINY

EXPECTED = json.loads((TINY / "expected.json").read_text())
MORE = json.loads((TINY / "expected-more.json").read_text())

needs_compiled = pytest.mark.skipif(not fleet.AVAILABLE, reason="installed without a C++ compiler")


def job_for(problem, seconds=300, **options):
    deadline = Deadline(seconds)
    return Job(problem, Record(problem, deadline), deadline, **options)


def assert_is_the_best(record):
    """The record has checked every plan, and that no bound on the way excluded the last one."""
    best = best_plan(record.problem)
    if best is None:
        assert record.status == "infeasible"
    else:
        assert (record.status, record.bound) == ("optimal", best.value)
        assert record.problem.value(record.metrics) == best.value
        assert (record.travel_optimal, record.metrics.travel) == (True, best.travel)
