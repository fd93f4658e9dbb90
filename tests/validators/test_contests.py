"""Workers round one or two rechargers, with stops barely long enough."""

from fractions import Fraction

from hypothesis import assume, given, settings
from hypothesis import strategies as st

from mrp.core.grid import Grid
from mrp.core.instance import Instance, Recharger
from mrp.core.motion import DIFF_DRIVE, GRID4
from mrp.core.trace import Trace, Track
from mrp.validators import validate_plan, validate_trace
from tests.validators.readings import has_valid_reading
from tests.validators.scenes import worker


def crowd(rng, steps):
    workers, rechargers, tracks = [], [], {}
    for name in "abe"[: rng.choice((1, 2, 2, 3))]:
        home, away = (rng.choice((1, 2)), 1), (rng.choice((0, 1, 3)), 0)
        loop = rng.choice(([home, away], [home, away, away], [home, away, home]))
        costs = [rng.choice((0, 1, 1, 2)) for _ in loop]
        workers.append(worker(name, loop, rng.randint(2, 4), costs))
        moves = rng.choice((len(loop), len(loop), 2 * len(loop)))
        moving = {0, *rng.sample(range(1, steps), min(moves, steps) - 1)}
        driven = [sum(step < state for step in moving) for state in range(steps + 1)]
        tracks[name] = Track(tuple(loop[index % len(loop)] for index in driven))
    for name in "cd"[: rng.choice((1, 1, 2))]:
        motion = rng.choice((GRID4, DIFF_DRIVE)) if name == "c" else GRID4
        rechargers.append(Recharger(name, motion))
        x, leaves = rng.choice((1, 2)), rng.randrange(steps)
        back = leaves + rng.choice((3, 4, steps))
        tracks[name] = Track(tuple((x + (leaves < t <= back), 1) for t in range(steps + 1)))
    floor, rate = Grid((".....",) * 2), Fraction(rng.choice((1, 2, 4)))
    instance = Instance(floor, tuple(workers), tuple(rechargers), rate, collisions="ignore")
    return instance, Trace(tracks)


@settings(max_examples=4 * settings().max_examples)
@given(st.randoms(use_true_random=True), st.sampled_from(["home", "free"]), st.booleans())
def test_the_verdict_is_that_of_trying_every_reading(rng, cycle, open_run):
    instance, trace = crowd(rng, rng.randint(4, 7))
    expected = has_valid_reading(instance, trace, cycle, open_run, most=500)
    assume(expected is not None)
    verdict = validate_trace(instance, trace, cycle=cycle, open_run=open_run)
    assert verdict.valid == expected
    assert not expected or validate_plan(instance, verdict.replayed, open_run=open_run).valid
