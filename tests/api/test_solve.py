import subprocess
import sys
from fractions import Fraction

import pytest

import mrp
from tests.support import EXAMPLES, TINY

TWO_AISLES = EXAMPLES / "two-aisles.yaml"


@pytest.fixture(scope="module")
def best():
    return mrp.solve(TWO_AISLES, time_limit=10)


def test_a_result_has_a_valid_plan_and_its_history(best):
    assert (best.status, best.bound, best.metrics.work) == ("optimal", 32, 32)
    assert mrp.validate(TWO_AISLES, best.plan).metrics == best.metrics
    assert (best.history[-1].best, best.history[-1].bound) == (32, 32)
    assert "optimal" in repr(best)


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"planner": "one_shot"}, "did you mean 'one-shot'"),
        ({"backend": "cp-sat"}, "cpsat"),
        ({"horizon": 1}, "between 2 and"),
        ({"horizon": "40..30"}, "from low to high"),
        ({"horizon": 2.5}, "no whole number"),
        ({"weights": "1,1"}, "objective wait only"),
        ({"objective": "wait", "weights": "1,-1"}, "two numbers of 0 or more"),
        ({"objective": "wait", "weights": (0, 0)}, "above 0"),
        ({"time_limit": float("nan")}, "above 0 seconds"),
        ({"threads": 0}, "from 1 to"),
        ({"planner": "greedy", "cycle": "free"}, "home cycles only"),
    ],
)
def test_a_bad_option_is_named(options, message):
    with pytest.raises(mrp.InputError, match=message):
        mrp.solve(TWO_AISLES, **options)


@pytest.mark.parametrize("planner", ["auto", "one-shot", "two-shot", "greedy"])
def test_a_warm_start_is_never_lost(best, planner):
    result = mrp.solve(TWO_AISLES, planner=planner, warm_start=best.plan, time_limit=0.01)
    assert result.metrics.work_share >= best.metrics.work_share


@pytest.mark.parametrize("options", [{"cycle": "free"}, {"horizon": 25}, {"horizon": "auto"}])
def test_a_warm_start_serves_a_wider_question(best, options):
    result = mrp.solve(TWO_AISLES, warm_start=best.plan, time_limit=0.01, **options)
    assert result.metrics.work >= best.metrics.work


def test_a_warm_start_must_be_valid_and_fit(best):
    with pytest.raises(mrp.InputError, match="no valid plan"):
        mrp.solve(EXAMPLES / "warehouse.yaml", warm_start=best.plan)
    with pytest.raises(mrp.InputError, match="longer than the 20 asked for"):
        mrp.solve(TWO_AISLES, warm_start=best.plan, horizon=20)


def test_a_free_cycle_says_where_to_place_each_robot():
    result = mrp.solve(TWO_AISLES, cycle="free", time_limit=5)
    first = mrp.validate(TWO_AISLES, result.plan).replayed.workers["w2"]
    place = result.to_json()["placement"]["w2"]
    assert (tuple(place["cell"]), place["energy"]) == (first.path[0], first.energy[0])
    assert f"w2 on {place['cell']}: index {first.start_index}, energy" in repr(result)


def test_a_range_gives_the_horizon_with_the_best_share():
    def share(result):
        return Fraction(result.metrics.work if result.plan else 0, result.horizon - 1)

    path = TINY / "tiny-108.json"
    chosen = mrp.solve(path, horizon="5..12")
    assert share(chosen) == max(share(mrp.solve(path, horizon=h)) for h in range(5, 13))
    assert (chosen.status, chosen.to_json()["horizon_range"]) == ("optimal", [5, 12])


def test_a_range_without_a_plan_is_infeasible():
    assert mrp.solve(TWO_AISLES, horizon=(3, 8)).status == "infeasible"


def test_importing_the_package_loads_no_solver():
    solvers = {"ortools", "z3", "pysmt", "cvc5", "gurobipy"}
    code = "import sys, mrp; mrp.solve, mrp.validate; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert "mrp.api.solving" in loaded
    assert not solvers.intersection(loaded)
