import json
import subprocess
import sys

import pytest

import mrp
from mrp.experiments.generate import Recipe, generate
from tests.support import EXAMPLES, TINY, run_mrp

TWO_AISLES = EXAMPLES / "two-aisles.yaml"
KEYS = {
    *("status", "horizon", "work", "bound", "waits", "recharges", "travel", "travel_optimal"),
    *("work_share", "efficiency", "planner", "backend", "seconds"),
}
# Sends Ctrl-C to itself as soon as there is a plan.
INTERRUPTED = """
import os, signal, sys
from mrp.cli.main import main
from mrp.planners.record import Record

offer = Record.offer
def offer_and_interrupt(record, plan):
    first = record.plan is None
    kept = offer(record, plan)
    if first:
        os.kill(os.getpid(), signal.SIGINT)
    return kept
Record.offer = offer_and_interrupt
signal.signal(signal.SIGINT, signal.default_int_handler)
main(sys.argv[1:])
"""


@pytest.fixture
def hard(tmp_path):
    mrp.save_instance(generate(Recipe(workers=16)), tmp_path / "hard.json")
    return tmp_path / "hard.json"


def test_it_prints_a_summary_and_a_timeline(tmp_path):
    done = run_mrp("solve", TWO_AISLES, "-o", tmp_path / "plan.json", "--time-limit", 10)
    assert done.returncode == 0
    assert all(word in done.stdout for word in ("optimal", "32 (bound 32)", "w2", "c1"))
    assert mrp.validate(TWO_AISLES, tmp_path / "plan.json").valid


@pytest.mark.parametrize(
    ("arguments", "status", "code"),
    [
        ([TINY / "tiny-108.json"], "optimal", 0),
        ([TWO_AISLES, "--horizon", 5], "infeasible", 1),
        ([TWO_AISLES, "--backend", "smtlib:no-such-solver"], "unavailable", 3),
    ],
)
def test_the_json_and_the_exit_code(arguments, status, code):
    done = run_mrp("solve", *arguments, "--json")
    result = json.loads(done.stdout)
    assert (result["status"], done.returncode) == (status, code)
    assert set(result) >= KEYS


def test_it_does_not_write_over_its_input(hard):
    before = hard.read_bytes()
    done = run_mrp("solve", hard, "-o", hard)
    assert (done.returncode, hard.read_bytes()) == (2, before)
    assert "Traceback" not in done.stderr


def test_the_time_limit_ends_a_search_that_cannot_finish(hard):
    done = run_mrp("solve", hard, "--time-limit", 5, "--json", timeout=120)
    result = json.loads(done.stdout)
    assert result["status"] == "feasible"
    assert result["work"] < result["bound"]


def test_ctrl_c_writes_the_best_plan_so_far(hard, tmp_path):
    plan = tmp_path / "plan.json"
    arguments = ["solve", hard, "-o", plan, "--time-limit", "9999", "--json"]
    done = subprocess.run(
        [sys.executable, "-c", INTERRUPTED, *arguments], capture_output=True, timeout=120
    )
    assert done.returncode == 130
    assert json.loads(done.stdout)["interrupted"]
    assert mrp.validate(hard, plan).valid
