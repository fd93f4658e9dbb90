"""Valid plans that all the properties share, since finding one takes an exhaustive search."""

import random
from functools import cache

from hypothesis import settings
from hypothesis import strategies as st

from tests.exhaustive import any_plan, best_plan
from tests.strategies import FLEETS, random_problem


@cache
def _case(seed):
    rng = random.Random(seed)
    while True:
        problem = random_problem(rng, ("home", "free")[seed % 2], "work", rng.choice(FLEETS))
        if best_plan(problem) is not None:
            return problem, any_plan(problem, rng)


def pooled_plans():
    """Pairs of a problem and one of its valid plans."""
    return st.integers(1, settings().max_examples).map(_case)
